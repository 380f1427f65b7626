//! `index.html`: the rows as data, and a script that shows those in sight.

use super::row::Row;
use super::sign_off::Standing;
use std::io::{self, Write};

const PAGE: &str = include_str!("index.html");

/// `table` is the name of the summary, which the page links to.
pub fn write(rows: &[Row], table: &str, file: &mut dyn Write) -> io::Result<()> {
    let (before, after) = PAGE.split_once("{{rows}}").unwrap_or((PAGE, ""));
    write!(file, "{}[", before.replace("{{table}}", table))?;
    for (position, row) in rows.iter().enumerate() {
        let (message, extensions) = (row.full_message(), Vec::from_iter(row.extensions()));
        let cells = (&row.sheet, &row.link, row.status, message, row.findings, &row.codes, row.size, extensions);
        let Standing { state, name, time, comment } = &row.review;
        let cells = (cells, row.corrected, [*state, name, time, comment]);
        // With no `<` in the data, no text can end the script element that holds it.
        let json = serde_json::to_string(&cells)?.replace('<', "\\u003c");
        writeln!(file, "{}{json}", if position > 0 { "," } else { "" })?;
    }
    write!(file, "]{after}")
}
