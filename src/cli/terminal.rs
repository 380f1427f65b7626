//! Printing. A closed pipe is no error, and text from a drawing cannot steer the terminal.

use super::files::is_standard_output;
use anstyle::{AnsiColor, Style};
use orthosolid::{Severity, Status};
use std::io::Write;
use std::path::PathBuf;

#[derive(Clone, Copy)]
pub struct Terminal {
    pub quiet: bool,
}

impl Terminal {
    /// Quiet if one of the outputs is standard output, so that no summary gets into it.
    pub fn beside<'a>(self, outputs: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        Self { quiet: self.quiet || outputs.into_iter().any(|path| is_standard_output(path)) }
    }

    /// A line of results. Untrusted text in it must have passed through [`printable`].
    pub fn say(self, line: &str) {
        if !self.quiet {
            let _ = writeln!(anstream::stdout(), "{line}");
        }
    }

    /// A line that is printed even when quiet.
    pub fn complain(self, line: &str) {
        let _ = writeln!(anstream::stderr(), "{line}");
    }

    /// Printed even when quiet, since it says that something was not done as asked.
    pub fn warn(self, message: &str) {
        self.complain(&format!("{}: {}", painted(AnsiColor::Yellow, "warning"), printable(message)));
    }

    pub fn error(self, message: &str) {
        let lines: Vec<String> = message.lines().map(printable).collect();
        self.complain(&format!("{}: {}", painted(AnsiColor::Red, "error"), lines.join("\n")));
    }

    pub fn data(self, bytes: &[u8]) {
        let _ = std::io::stdout().write_all(bytes);
    }
}

/// The text with its control characters spelled out.
pub fn printable(text: impl ToString) -> String {
    let spelled = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    text.to_string().chars().map(spelled).collect()
}

pub fn status_label(status: Status) -> String {
    let colour = match status {
        Status::Exact => AnsiColor::Green,
        Status::Failed => AnsiColor::Red,
        _ => AnsiColor::Yellow,
    };
    painted(colour, status.name())
}

pub fn severity_label(severity: Severity, code: &str) -> String {
    let (colour, name) = match severity {
        Severity::Error => (AnsiColor::Red, "error"),
        Severity::Warning => (AnsiColor::Yellow, "warning"),
        _ => (AnsiColor::Cyan, "note"),
    };
    painted(colour, &format!("{name}[{code}]"))
}

fn painted(colour: AnsiColor, text: &str) -> String {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    format!("{style}{text}{style:#}")
}

/// "1 sheet", "2 sheets".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A number to three decimals, without trailing zeros.
pub fn number(value: f64) -> String {
    ((value * 1e3).round() / 1e3 + 0.0).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("a\x1b[2J\nЖ"), "a\\u{1b}[2J\\nЖ");
    }

    #[test]
    fn numbers_are_short() {
        assert_eq!([number(40.0), number(12.34567), number(-1e-9)], ["40", "12.346", "0"]);
    }
}
