//! `index.html`: the rows as data, and a script that shows those in sight.

use super::outputs::Output;
use super::row::Row;
use std::io::{self, Write};

const PAGE: &str = include_str!("index.html");

pub fn write(rows: &[Row], file: &mut dyn Write) -> io::Result<()> {
    let (before, after) = PAGE.split_once("{{rows}}").unwrap_or((PAGE, ""));
    write!(file, "{before}[")?;
    for (position, row) in rows.iter().enumerate() {
        let extensions: Vec<&str> = row.outputs.iter().copied().map(Output::extension).collect();
        let cells = (&row.sheet, &row.link, row.status, &row.message, row.findings, &row.codes, row.size, extensions);
        // With no `<` in the data, no text can end the script element that holds it.
        let json = serde_json::to_string(&cells)?.replace('<', "\\u003c");
        writeln!(file, "{}{json}", if position > 0 { "," } else { "" })?;
    }
    write!(file, "]{after}")
}
