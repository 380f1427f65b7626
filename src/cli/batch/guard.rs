//! Keeps the other commands, too, from replacing a batch output that the user has changed.

use super::ledger::{Entry, content_at};
use super::outputs::{Output, beside};
use super::record::Record;
use super::store::records_folder;
use super::truncation::is_cut_short;
use crate::cli::exit::Failure;
use crate::cli::files::{is_stream, resolve};
use std::path::{Path, PathBuf};

pub fn check_not_edited<'a>(outputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    match outputs.into_iter().find(|path| !is_stream(path) && is_edited(&resolve(path))) {
        Some(path) => Err(Failure::Usage(format!(
            "{} is a batch output that has been changed since, and is kept; move it away or choose another name",
            path.display()
        ))),
        None => Ok(()),
    }
}

fn is_edited(path: &Path) -> bool {
    let mut folders = path.ancestors().skip(1).filter(|folder| records_folder(folder).is_dir());
    folders.any(|folder| {
        let Some(name) = path.strip_prefix(folder).ok().and_then(Path::to_str) else { return false };
        let mut extensions =
            Output::ALL.map(Output::extension).into_iter().flat_map(|own| [own.to_owned(), beside(own)]);
        extensions.any(|extension| is_edited_as(folder, name, &extension).unwrap_or(false))
    })
}

fn is_edited_as(folder: &Path, name: &str, extension: &str) -> Option<bool> {
    let record = Record::load(folder, Path::new(name.strip_suffix(extension)?.strip_suffix('.')?))?;
    let content = content_at(&folder.join(name)).ok()??;
    Some(!record.files.owns(&Entry::new(extension, &content)) && !is_cut_short(extension, &content))
}
