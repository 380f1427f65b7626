//! The commands that are printed for the user to run, quoted for the system's shell.

use std::path::Path;

/// The review page puts a file of this name beside itself, where it can do the archive no harm.
pub const BESIDE_THE_PAGE: [&str; 2] = ["-o", "picked.step"];

/// The command that converts this sheet.
pub fn convert_command(sheet: &Path, flags: &[String]) -> String {
    let words = Vec::from_iter([path_word(sheet)].into_iter().chain(flags.iter().map(|flag| quoted(flag))));
    format!("orthosolid convert {}", words.join(" "))
}

/// A path as one word that cannot be taken for a flag.
pub fn path_word(path: &Path) -> String {
    let text = path.display().to_string();
    quoted(&if text.starts_with('-') { Path::new(".").join(path).display().to_string() } else { text })
}

fn quoted(word: &str) -> String {
    if cfg!(windows) { for_windows(word) } else { for_posix(word) }
}

fn for_posix(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_=.,:/+".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// Double quotes serve both the command prompt and PowerShell. Backslashes are doubled only before a quote.
fn for_windows(word: &str) -> String {
    if word.chars().all(|c| c.is_alphanumeric() || r"-_=.:/\+".contains(c)) {
        return word.to_owned();
    }
    let doubled = |piece: &str| format!("{piece}{}", &piece[piece.trim_end_matches('\\').len()..]);
    format!("\"{}\"", Vec::from_iter(word.split('"').map(doubled)).join("\"\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn a_command_keeps_its_words_whole() {
        let command = convert_command(Path::new("-it's $5.dxf"), &["--layer=A B=hidden".into(), "--scale=2:1".into()]);
        assert_eq!(command, r"orthosolid convert './-it'\''s $5.dxf' '--layer=A B=hidden' --scale=2:1");
    }

    #[test]
    fn windows_gets_double_quotes() {
        let words = [r"C:\a\b.dwg", r"D:\R&D parts\", "it's", "--view=front=0,0,1,1", r#"3/4" a\"b"#];
        let expected =
            [r"C:\a\b.dwg", r#""D:\R&D parts\\""#, "\"it's\"", "\"--view=front=0,0,1,1\"", r#""3/4"" a\\""b""#];
        assert_eq!(words.map(for_windows), expected);
    }
}
