//! `summary.csv`, and the closing lines of a run.

use super::archive::{Archive, other_rows};
use super::delivery::Delivery;
use super::index;
use super::ledger::{Entry, Ledger, content_at};
use super::outputs::Output;
use super::record::{FIRST_FORMAT, Record};
use super::row::{Row, kept_notice};
use super::sign_off::Standing;
use super::store::{FOLDER, Store, read_json};
use crate::cli::exit::Failure;
use crate::cli::terminal::{Terminal, counted, number, printable, status_label};
use orthosolid::{Status, TitleBlock};
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A file that concerns the whole archive.
#[derive(Clone, Copy)]
struct Overview {
    stem: &'static str,
    extension: &'static str,
}

const TABLE: Overview = Overview { stem: "summary", extension: "csv" };
const INDEX: Overview = Overview { stem: "index", extension: "html" };

/// The file of the state that says which rows the summary has, since a sheet's parts and the whole may both have records.
const LISTED: &str = "listed.json";

/// How many bytes an index of state format 1 has outside its rows.
const FIRST_INDEX_FRAME: usize = 8111;

const COLUMNS: [&str; 24] = [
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
    "number",
    "name",
    "material",
    "revision",
    "corrected",
    "review",
    "reviewer",
    "reviewed",
    "comment",
];
/// How many of them a table of state format 1 has.
const FIRST_COLUMNS: usize = 15;

/// Starts the ledgers, before any record is replaced. State format 1 has none, so its table is held against
/// its records, and its index against the page that the rows were put in.
pub fn prepare(store: &Store) -> Result<(), Failure> {
    if TABLE.ledger_path(store).exists() {
        return Ok(());
    }
    let records = Record::all(&store.output).filter(|record| record.format == FIRST_FORMAT);
    let known: BTreeMap<String, Vec<String>> =
        records.map(|record| (as_text(&record.row.sheet), cells(&record.row))).collect();
    let presume = |file: Overview, seems_unchanged: &dyn Fn(&[u8]) -> bool| {
        let content = content_at(&store.output.join(file.name())).ok().flatten();
        let entry = content.filter(|content| seems_unchanged(content)).map(|old| Entry::new(file.extension, &old));
        // Another shard may have got here first.
        if file.ledger_path(store).exists() {
            return Ok(());
        }
        store.write_json(&file.ledger_path(store), &Ledger { presumed: Vec::from_iter(entry), ..Ledger::default() })
    };
    presume(INDEX, &|page| index_frame(page) == Some(FIRST_INDEX_FRAME))?;
    presume(TABLE, &|table| !known.is_empty() && has_only(table, &known))
}

fn index_frame(page: &[u8]) -> Option<usize> {
    let (before, rest) = str::from_utf8(page).ok()?.split_once("application/json\">")?;
    let (rows, _) = rest.split_once("</script>")?;
    before.contains("<title>orthosolid batch<").then(|| page.len() - rows.len())
}

/// Format 1 has no record of a sheet that failed through no fault of its own.
fn has_only(table: &[u8], known: &BTreeMap<String, Vec<String>>) -> bool {
    let mut table = csv::Reader::from_reader(table);
    let is_known = |line: csv::StringRecord| {
        known.get(&line[0]).map_or(&line[1] == "failed", |cells| line == cells[..FIRST_COLUMNS])
    };
    table.headers().is_ok_and(|headers| *headers == COLUMNS[..FIRST_COLUMNS])
        && table.records().all(|line| line.is_ok_and(is_known))
}

/// Writes the index even if the table cannot be replaced, as when a spreadsheet has it open.
pub fn publish(rows: Vec<Row>, store: &Store, terminal: Terminal) -> Result<(), Failure> {
    let rows = reviewed_in_order(rows, &store.output);
    store.write_json(&store.state_path(LISTED), &Vec::from_iter(rows.iter().map(|row| &row.link)))?;
    let table = TABLE.deliver(store, terminal, |file| write_csv(&rows, file));
    let link = table.as_ref().ok().cloned().flatten().unwrap_or_else(|| TABLE.name());
    let page = INDEX.deliver(store, terminal, |file| index::write(&rows, &link, file));
    terminal.say(&tally(&rows));
    progress_of_review(&rows).iter().for_each(|progress| terminal.say(progress));
    let written =
        [&table, &page].into_iter().flatten().flatten().map(|name| printable(store.output.join(name).display()));
    if let written @ [_, ..] = &Vec::from_iter(written)[..] {
        terminal.say(&format!("wrote {}", written.join(" and ")));
    }
    table.and(page).map(drop).map_err(|failure| {
        Failure::Usage(format!("{failure}\nif a program has it open, close it there and run the same command again"))
    })
}

/// The rows that the summary would have now.
pub fn current_rows(output: &Path) -> Vec<Row> {
    let listed: Option<BTreeSet<String>> = read_json(&output.join(FOLDER).join(LISTED));
    let (mut rows, others): (Vec<Row>, Vec<Row>) =
        Record::rows(output).partition(|row| listed.as_ref().is_some_and(|listed| listed.contains(&row.link)));
    rows.extend(other_rows(others, Archive::find(output).as_deref(), &rows));
    rows
}

/// One order, whether the rows come from one run or from shards.
pub fn reviewed_in_order(mut rows: Vec<Row>, output: &Path) -> Vec<Row> {
    rows.sort_unstable_by(|a, b| (&a.sheet, &a.link).cmp(&(&b.sheet, &b.link)));
    rows.into_iter().map(|row| row.with_review(output)).collect()
}

/// "review: 7 accepted, 1 rejected, 1 lapsed, 3 unchecked", once there is any verdict.
fn progress_of_review(rows: &[Row]) -> Option<String> {
    let [accepted, rejected, lapsed] =
        ["accepted", "rejected", "lapsed"].map(|state| rows.iter().filter(|row| row.review.state == state).count());
    let left = rows.len() - accepted - rejected - lapsed;
    (left < rows.len())
        .then(|| format!("review: {accepted} accepted, {rejected} rejected, {lapsed} lapsed, {left} unchecked"))
}

impl Overview {
    fn name(self) -> String {
        format!("{}.{}", self.stem, self.extension)
    }

    fn ledger_path(self, store: &Store) -> PathBuf {
        store.state_path(&format!("{}.json", self.stem))
    }

    /// Gives the name under which it is found.
    fn deliver(
        self,
        store: &Store,
        terminal: Terminal,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Option<String>, Failure> {
        let ledger_path = self.ledger_path(store);
        let mut delivery = Delivery::new(store, Path::new(self.stem), read_json(&ledger_path).unwrap_or_default());
        let mut content = Vec::new();
        fill(&mut content).map_err(|cause| Failure::output(&delivery.path(self.extension), cause))?;
        let name = delivery.offer(self.extension, content)?.map(|extension| format!("{}.{extension}", self.stem));
        delivery.withdraw_rest(&[])?;
        for kept in delivery.kept().iter().map(|extension| format!("{}.{extension}", self.stem)) {
            terminal.warn(&kept_notice(&kept, name.as_deref().filter(|name| *name != kept)));
        }
        let save = |ledger: Ledger| store.write_json(&ledger_path, &ledger);
        save(delivery.carry_out(save)?)?;
        Ok(name)
    }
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
    rows.iter().try_for_each(|row| table.write_record(cells(row)))?;
    table.flush()
}

fn cells(row: &Row) -> Vec<String> {
    let mut cells = vec![as_text(&row.sheet), row.status.name().to_owned(), as_text(&row.full_message())];
    cells.push(row.solution_count.to_string());
    let size = [0, 1, 2].map(|axis| row.size.map(|size| size[axis]));
    cells.extend([row.volume].into_iter().chain(size).map(|value| value.map(number).unwrap_or_default()));
    cells.extend(row.findings.map(|count| count.to_string()));
    cells.push(row.codes.clone());
    let paths = [Output::Step, Output::Report, Output::Page].map(|output| row.path_of(output));
    cells.extend(paths.map(|path| as_text(&path.unwrap_or_default())));
    let TitleBlock { number, name, material, revision, .. } = &row.title_block;
    cells.extend([number, name, material, revision].map(|field| as_text(field.as_deref().unwrap_or_default())));
    let Standing { state, name, time, comment } = &row.review;
    cells.extend([if row.corrected { "yes" } else { "" }, state, name, time, comment].map(as_text));
    cells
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
