//! Finds the sheets of a run.

use super::selection::Selection;
use crate::cli::exit::Failure;
use crate::cli::files::resolve;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

pub struct Sheet {
    /// Where it is, as the user named it.
    pub path: PathBuf,
    /// Its path below the archive's root. The output tree mirrors this.
    pub name: PathBuf,
    /// Why it cannot be opened, if the walk already knows. A folder that cannot be listed gets a row this way.
    pub obstacle: Option<String>,
}

/// The nearest folder that holds all the inputs.
pub fn common_folder(inputs: &[PathBuf]) -> Result<PathBuf, Failure> {
    let places: Vec<PathBuf> = inputs.iter().map(|input| place_of(input)).collect::<Result<_, _>>()?;
    let folders = places.iter().map(|place| if place.is_dir() { place } else { place.parent().unwrap_or(place) });
    Ok(folders.reduce(common_ancestor).unwrap_or(Path::new("")).to_owned())
}

/// The sheets, each once, in order of their name below `root`.
pub fn sheets(inputs: &[PathBuf], root: &Path, selection: &Selection) -> Result<Vec<Sheet>, Failure> {
    let mut sheets = Vec::new();
    for input in inputs {
        let place = place_of(input)?;
        let name: PathBuf = place.components().skip(root.components().count()).filter(is_name).collect();
        if input.is_dir() {
            sheets.extend(sheets_in(input, &name, selection));
        } else {
            sheets.push(Sheet { path: input.clone(), name, obstacle: None });
        }
    }
    if sheets.is_empty() {
        return Err(selection.nothing_found());
    }
    sheets.sort_by(|a, b| a.name.cmp(&b.name));
    sheets.dedup_by(|a, b| a.name == b.name);
    Ok(sheets)
}

fn is_name(component: &std::path::Component) -> bool {
    matches!(component, std::path::Component::Normal(_))
}

/// A link to a file keeps its own name.
fn place_of(input: &Path) -> Result<PathBuf, Failure> {
    let unreadable = |error| Failure::input(input, error);
    if input.is_dir() {
        return std::fs::read_dir(input).map(|_| resolve(input)).map_err(unreadable);
    }
    // Windows takes a name in any case, and the file's own spelling is what its results go by.
    if !input.symlink_metadata().map_err(unreadable)?.is_symlink() {
        return Ok(resolve(input));
    }
    let folder = input.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    Ok(resolve(folder).join(input.file_name().unwrap_or_default()))
}

fn common_ancestor<'a>(a: &'a Path, b: &'a Path) -> &'a Path {
    a.ancestors().find(|ancestor| b.starts_with(ancestor)).unwrap_or(Path::new(""))
}

fn sheets_in<'a>(
    folder: &'a Path,
    folder_name: &'a Path,
    selection: &'a Selection,
) -> impl Iterator<Item = Sheet> + 'a {
    WalkDir::new(folder).follow_links(true).into_iter().filter_map(move |entry| {
        let (path, obstacle) = match entry {
            Ok(entry) if entry.file_type().is_dir() || !selection.is_sheet(entry.path()) => return None,
            Ok(entry) => (entry.into_path(), None),
            // A link back to a folder above has no I/O error, and hides no sheet.
            Err(error) => {
                let (path, cause) = (error.path()?, error.io_error()?);
                let what = if path.is_dir() { "folder" } else { selection.is_sheet(path).then_some("file")? };
                (path.to_owned(), Some(format!("the {what} cannot be read: {cause}")))
            }
        };
        let name = folder_name.join(path.strip_prefix(folder).ok()?);
        Some(Sheet { path, name, obstacle })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn namesakes_from_different_folders_keep_their_folders() {
        let top = tempfile::tempdir().unwrap();
        for name in ["x/a.dxf", "y/deep/a.DWG", "y/notes.txt"] {
            let path = top.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, "").unwrap();
        }
        let names = |inputs: &[&str]| -> Vec<PathBuf> {
            let inputs: Vec<PathBuf> = inputs.iter().map(|input| top.path().join(input)).collect();
            sheets(&inputs, &common_folder(&inputs).unwrap(), &Selection::default())
                .unwrap()
                .into_iter()
                .map(|sheet| sheet.name)
                .collect()
        };
        assert_eq!(names(&["y"]), [Path::new("deep/a.DWG")]);
        assert_eq!(names(&["x/a.dxf"]), [Path::new("a.dxf")]);
        assert_eq!(names(&["y", "x/a.dxf", "x"]), [Path::new("x/a.dxf"), Path::new("y/deep/a.DWG")]);
    }
}
