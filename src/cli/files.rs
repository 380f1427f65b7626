//! Outputs appear whole or not at all, and never in place of an input.

use super::exit::Failure;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, path};
use tempfile::NamedTempFile;

/// Writes a file beside `path`, then moves it into place.
pub fn write_whole(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Failure> {
    let written = if is_standard_output(path) {
        io::stdout().write_all(content.as_ref()).and_then(|()| io::stdout().flush())
    } else if is_stream(path) {
        fs::OpenOptions::new().append(true).open(path).and_then(|mut stream| stream.write_all(content.as_ref()))
    } else {
        let target = resolve(path);
        write_via(target.parent().unwrap_or(Path::new(".")), &target, |file| file.write_all(content.as_ref()))
    };
    written.map_err(|cause| Failure::output(path, cause))
}

/// The same, for content that the library may have failed to make.
pub fn write_made(path: &Path, content: Result<impl AsRef<[u8]>, orthosolid::Error>) -> Result<(), Failure> {
    write_whole(path, content.map_err(|error| Failure::output(path, io::Error::other(error)))?)
}

/// Fills a file in the folder `staging`, then moves it to `path`. Missing folders are made, and a file
/// that is replaced hands on its permissions.
pub fn write_via(staging: &Path, path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    move_into_place(staged(staging, path, fill)?, path)
}

/// The same for what no run can make again, which must outlast a power cut too.
pub fn write_lasting(staging: &Path, path: &Path, content: &[u8]) -> io::Result<()> {
    let staged = staged(staging, path, |file| file.write_all(content))?;
    staged.as_file().sync_all()?;
    move_into_place(staged, path)?;
    // Windows cannot open a folder, and some file systems cannot force one to the disk.
    let _ = path.parent().map(|folder| fs::File::open(folder)?.sync_all());
    Ok(())
}

fn staged(
    staging: &Path,
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<NamedTempFile> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    // Created by hand, since a temporary file would otherwise be readable by its owner alone.
    let mut staged = tempfile::Builder::new().prefix(".orthosolid-").make_in(staging, |at| fs::File::create_new(at))?;
    if let Some(old) = fs::metadata(path).ok().filter(fs::Metadata::is_file) {
        inherit_access(staged.as_file(), &old);
    }
    let mut buffer = io::BufWriter::new(staged.as_file_mut());
    fill(&mut buffer)?;
    buffer.into_inner()?;
    Ok(staged)
}

/// Unlike `persist`, the standard library's `rename` takes the long paths of Windows, and replaces a file
/// there that is being read.
fn move_into_place(staged: NamedTempFile, path: &Path) -> io::Result<()> {
    let mut staged = staged.into_temp_path();
    patiently(|| fs::rename(&staged, path))?;
    staged.disable_cleanup(true);
    Ok(())
}

/// On Windows a virus scanner or an indexer holds a file for a moment after each change.
pub fn patiently(change: impl Fn() -> io::Result<()>) -> io::Result<()> {
    /// Access denied, a sharing violation and a lock violation.
    const IN_USE: [i32; 3] = [5, 32, 33];
    const PAUSES_MS: [u64; 5] = [10, 30, 100, 300, 600];
    for pause in PAUSES_MS.into_iter().filter(|_| cfg!(windows)) {
        match change() {
            Err(error) if error.raw_os_error().is_some_and(|code| IN_USE.contains(&code)) => {
                std::thread::sleep(Duration::from_millis(pause));
            }
            outcome => return outcome,
        }
    }
    change()
}

/// Whether the error says that there is no such file, or can be none.
pub fn is_absent(error: &io::Error) -> bool {
    use io::ErrorKind::{InvalidFilename, NotADirectory, NotFound};
    matches!(error.kind(), NotFound | NotADirectory | InvalidFilename)
}

/// A relative path as it is stored and shown: with forward slashes, so that any system can use the results.
pub fn portable(path: &Path) -> String {
    path.display().to_string().replace(path::MAIN_SEPARATOR, "/")
}

/// As far as the file system and the user's rights allow: only root may give a file away.
#[cfg(unix)]
fn inherit_access(new: &fs::File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
    let _ = new.set_permissions(old.permissions());
}

/// Elsewhere a file takes its access rights from its folder, and one that is read-only cannot be replaced.
#[cfg(not(unix))]
fn inherit_access(_new: &fs::File, _old: &fs::Metadata) {}

/// Refuses an output that is also an input, or is named twice.
pub fn check_distinct<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    let inputs: Vec<PathBuf> = inputs.into_iter().map(|input| resolve(input)).collect();
    let mut seen = std::collections::BTreeSet::new();
    for output in outputs.into_iter().filter(|output| !is_stream(output)) {
        let target = resolve(output);
        if inputs.contains(&target) {
            return Err(Failure::Usage(format!("{} is an input, and inputs are never overwritten", output.display())));
        }
        if !seen.insert(target) {
            return Err(Failure::Usage(format!("{} is named for two outputs", output.display())));
        }
    }
    Ok(())
}

/// `--report *.dxf` would otherwise write the report over the first drawing.
pub fn check_not_drawings<'a>(outputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    match outputs.into_iter().find(|path| is_drawing(path)) {
        Some(path) => Err(Failure::Usage(format!("{} names a drawing, which this output is not", path.display()))),
        None => Ok(()),
    }
}

pub fn is_drawing(path: &Path) -> bool {
    has_extension(path, "dxf") || has_extension(path, "dwg")
}

/// Whether the path ends in this extension, in either case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// The name that a part takes from its file.
pub fn part_name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}

/// A device or a pipe must be written to and not replaced.
pub fn is_stream(path: &Path) -> bool {
    is_standard_output(path)
        || cfg!(windows) && is_windows_device(path)
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Such as `NUL`, which has no metadata.
fn is_windows_device(path: &Path) -> bool {
    path::absolute(path).is_ok_and(|full| match full.components().next() {
        Some(path::Component::Prefix(start)) => {
            matches!(start.kind(), path::Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
        }
        _ => false,
    })
}

/// The absolute path with no links or `..` in it, whether or not the file exists yet.
pub fn resolve(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for part in path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        if part == path::Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
            if resolved.has_root()
                && let Ok(real) = dunce::canonicalize(&resolved)
            {
                resolved = real;
            }
        }
    }
    resolved
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_midway_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("part.step");
        write_whole(&path, "old").unwrap();
        let outcome = write_via(folder.path(), &path, |file| {
            file.write_all(&[0; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(Failure::output(&path, outcome.unwrap_err()).is_full_disk());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn an_input_is_recognised_by_another_route() {
        let folder = tempfile::tempdir().unwrap();
        let sheet = folder.path().join("a.dxf");
        fs::write(&sheet, "").unwrap();
        assert!(check_distinct([&sheet], [&folder.path().join("new/../a.dxf")]).is_err());
        assert!(check_distinct([&sheet], [&folder.path().join("new/a.dxf")]).is_ok());
    }
}
