//! The archive that an output folder belongs to. Its root stays that of the first run, so that a later run
//! on a part of it gives the same names, and one on other sheets cannot overwrite their namesakes.

use super::digest;
use super::record::Record;
use super::row::Row;
use super::store::{FOLDER, FORMAT, Store, read_json};
use super::truncation::contains;
use crate::cli::exit::Failure;
use crate::cli::files::{portable, resolve};
use crate::cli::quoting::convert_command;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const FILE: &str = "archive.json";
/// So many sheets are compared to recognise an archive. Records lie in the order of a digest, so it is a fair sample.
const SAMPLE: usize = 50;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Archive {
    format: u32,
    root: String,
    /// The same as seen from the output folder, which still holds when the two are moved together.
    route: String,
}

impl Archive {
    fn at(root: &Path, output: &Path) -> Self {
        let output = resolve(output);
        let shared = output.components().zip(root.components()).take_while(|(a, b)| a == b).count();
        let ups = output.components().skip(shared).map(|_| std::path::Component::ParentDir);
        let route: PathBuf = ups.chain(root.components().skip(shared)).collect();
        Self { format: FORMAT, root: root.display().to_string(), route: portable(&route) }
    }

    fn load(output: &Path) -> Option<Self> {
        read_json(&output.join(FOLDER).join(FILE))
    }

    pub fn check_format(output: &Path) -> Result<(), Failure> {
        match Self::load(output).is_some_and(|known| known.format > FORMAT) {
            true => Err(Failure::input(output, "a later version of orthosolid has written to this folder")),
            false => Ok(()),
        }
    }

    /// The root, if it is still where it was.
    pub fn find(output: &Path) -> Option<PathBuf> {
        let Self { root, route, .. } = Self::load(output)?;
        [root.into(), resolve(&resolve(output).join(route))].into_iter().find(|root: &PathBuf| root.is_dir())
    }
}

/// The root for inputs that all lie in `folder`.
pub fn root_for(output: &Path, folder: &Path, inputs: &[PathBuf]) -> Result<PathBuf, Failure> {
    Archive::check_format(output)?;
    let known = Archive::load(output);
    let in_place = known.as_ref().and_then(|known| {
        let by = |agree: fn(&Archive, &Archive) -> bool| {
            folder.ancestors().find(|root| agree(&Archive::at(root, output), known))
        };
        by(|a, b| a.root == b.root).or_else(|| by(|a, b| a.route == b.route))
    });
    let root = in_place.or_else(|| recognise(output, folder, inputs, known.as_ref())).ok_or_else(|| {
        let archive =
            known.as_ref().map_or("another archive".to_owned(), |known| format!("the sheets in {}", known.root));
        let cause = format!(
            "this folder holds the results of {archive}, and these inputs are not all among them; \
             give them an output folder of their own, so that no namesake is overwritten"
        );
        Failure::input(output, cause)
    })?;
    Ok(root.to_owned())
}

/// Stores the root for later runs.
pub fn keep_root(store: &Store, root: &Path) -> Result<(), Failure> {
    let archive = Archive::at(root, &store.output);
    if Archive::load(&store.output).as_ref() != Some(&archive) {
        store.write_json(&store.state_path(FILE), &archive)?;
    }
    Ok(())
}

/// Finds the root by its sheets, where the archive has moved or the state, as in format 1, does not name it.
fn recognise<'a>(output: &Path, folder: &'a Path, inputs: &[PathBuf], known: Option<&Archive>) -> Option<&'a Path> {
    let sample: Vec<Record> = Record::all(output).take(SAMPLE).collect();
    if sample.is_empty() {
        return Some(folder);
    }
    let is_still_there = known.is_some_and(|known| Path::new(&known.root).is_dir());
    let votes = folder.ancestors().filter_map(|root| {
        let (mut same, mut other) = (0, 0);
        for record in &sample {
            let path = root.join(&record.row.sheet);
            let Ok(content) = digest::of_file(&path) else { continue };
            let is_same = record.key.as_ref().is_some_and(|key| key.content == content)
                || known.is_none() && was_named_alike(output, &record.row, &path, inputs);
            *if is_same { &mut same } else { &mut other } += 1;
        }
        // Beside the original, only a full copy is the same archive.
        (same > other && (!is_still_there || same == sample.len())).then_some((same, root))
    });
    votes.min_by_key(|(same, _)| std::cmp::Reverse(*same)).map(|(_, root)| root)
}

/// Whether the sheet's page offers a command with the path that these inputs give it. The sheet is then the
/// same one, even if it has been revised since.
fn was_named_alike(output: &Path, row: &Row, path: &Path, inputs: &[PathBuf]) -> bool {
    let Ok(page) = std::fs::read(output.join(format!("{}.html", row.stem()))) else { return false };
    inputs.iter().any(|input| {
        path.strip_prefix(resolve(input)).is_ok_and(|rest| {
            let named: PathBuf = if rest.as_os_str().is_empty() { input.clone() } else { input.join(rest) };
            contains(&page, serde_json::json!(convert_command(&named, &[])).to_string().trim_end_matches('"'))
        })
    })
}

/// Those of the `earlier` rows that are of the sheets that are not among `rows`, but still in the archive.
pub fn other_rows(earlier: impl IntoIterator<Item = Row>, root: Option<&Path>, rows: &[Row]) -> Vec<Row> {
    let listed: BTreeSet<&str> = rows.iter().map(|row| &*row.link).collect();
    let has_left = |row: &Row| {
        // A name that is not Unicode cannot be looked up from its row.
        !row.sheet.contains(char::REPLACEMENT_CHARACTER)
            && root.is_some_and(|root| root.join(&row.sheet).symlink_metadata().is_err())
    };
    // A sheet has either one row, or one for each of the parts that it now has.
    let counts: BTreeMap<&str, Option<usize>> =
        rows.iter().map(|row| (&*row.sheet, row.part.map(|[_, count]| count))).collect();
    let is_superseded = |row: &Row| counts.get(&*row.sheet).is_some_and(|count| count.is_some() || row.part.is_some());
    earlier.into_iter().filter(|row| !listed.contains(&*row.link) && !has_left(row) && !is_superseded(row)).collect()
}
