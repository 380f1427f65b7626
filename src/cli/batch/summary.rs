//! `summary.csv`, and the closing lines of a run.

use super::index;
use super::outputs::Output;
use super::row::Row;
use super::state::State;
use crate::cli::exit::Failure;
use crate::cli::terminal::{Terminal, counted, number, printable, status_label};
use orthosolid::Status;
use std::io::{self, Write};

const COLUMNS: [&str; 15] = [
    "sheet",
    "status",
    "message",
    "solutions",
    "volume",
    "size_x",
    "size_y",
    "size_z",
    "errors",
    "warnings",
    "notes",
    "codes",
    "step",
    "report",
    "page",
];

/// One order, whether the rows come from one run or from shards.
pub fn sort(rows: &mut [Row]) {
    rows.sort_unstable_by(|a, b| (&a.sheet, &a.link).cmp(&(&b.sheet, &b.link)));
}

pub fn publish(rows: &[Row], state: &State, terminal: Terminal) -> Result<(), Failure> {
    let (table, page) = (state.output.join("summary.csv"), state.output.join("index.html"));
    state.write(&table, |file| write_csv(rows, file))?;
    state.write(&page, |file| index::write(rows, file))?;
    terminal.say(&tally(rows));
    terminal.say(&printable(format!("wrote {} and {}", table.display(), page.display())));
    Ok(())
}

/// "12 sheets: 10 exact, 0 ambiguous, 1 repaired, 1 failed"
pub fn tally(rows: &[Row]) -> String {
    let counts = [Status::Exact, Status::Ambiguous, Status::Repaired, Status::Failed]
        .map(|status| format!("{} {}", rows.iter().filter(|row| row.status == status).count(), status_label(status)));
    format!("{}: {}", counted(rows.len(), "sheet"), counts.join(", "))
}

fn write_csv(rows: &[Row], file: &mut dyn Write) -> io::Result<()> {
    // Without a byte-order mark, Excel reads the file in the local code page.
    file.write_all("\u{FEFF}".as_bytes())?;
    let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(file);
    table.write_record(COLUMNS)?;
    for row in rows {
        let mut cells = vec![as_text(&row.sheet), row.status.name().to_owned(), as_text(&row.message)];
        cells.push(row.solution_count.to_string());
        let size = [0, 1, 2].map(|axis| row.size.map(|size| size[axis]));
        cells.extend([row.volume].into_iter().chain(size).map(|value| value.map(number).unwrap_or_default()));
        cells.extend(row.findings.map(|count| count.to_string()));
        cells.push(row.codes.clone());
        let paths = [Output::Step, Output::Report, Output::Page].map(|output| row.path_of(output));
        cells.extend(paths.map(|path| as_text(&path.unwrap_or_default())));
        table.write_record(cells)?;
    }
    table.flush()
}

/// Keeps a cell on one line, and keeps a spreadsheet from taking it for a formula. Where the list
/// separator is a semicolon, each semicolon starts a new cell.
fn as_text(text: &str) -> String {
    let guard = |piece: &str| {
        let is_formula = piece.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        format!("{}{piece}", if is_formula { "'" } else { "" })
    };
    printable(text).split(';').map(guard).collect::<Vec<_>>().join(";")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_never_becomes_a_formula() {
        assert_eq!(as_text("=1+1.dxf"), "'=1+1.dxf");
        assert_eq!(as_text(" @SUM(A1);-2"), "' @SUM(A1);'-2");
        assert_eq!(as_text("\t=1\n=2"), "\\t=1\\n=2");
        assert_eq!(as_text("a-b; c = 2"), "a-b; c = 2");
    }
}
