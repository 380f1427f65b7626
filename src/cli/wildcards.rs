//! Wildcards in the names of inputs, which the shells of Windows leave to each program.

use super::terminal::Terminal;
use glob::{MatchOptions, Pattern};
use std::path::{Path, PathBuf};

/// Puts the files that match in the place of each name with a `*` or a `?` that is not a file itself.
pub fn expand(inputs: &[PathBuf], terminal: Terminal) -> Vec<PathBuf> {
    let expanded = |input: &PathBuf| {
        let found = matches(input);
        if found.as_ref().is_some_and(Vec::is_empty) {
            terminal.warn(&format!("no file matches {}", input.display()));
        }
        found.filter(|found| !found.is_empty()).unwrap_or_else(|| vec![input.clone()])
    };
    inputs.iter().flat_map(expanded).collect()
}

/// `None` if the name is no pattern.
fn matches(input: &Path) -> Option<Vec<PathBuf>> {
    let has_wildcard = |part: &std::path::Component| matches!(part, std::path::Component::Normal(name) if name.to_string_lossy().contains(['*', '?']));
    let first =
        input.components().position(|part| has_wildcard(&part)).filter(|_| input.symlink_metadata().is_err())?;
    let mut found = vec![PathBuf::from_iter(input.components().take(first))];
    for part in input.components().skip(first) {
        let name = part.as_os_str();
        found = match has_wildcard(&part) {
            true => {
                let pattern = pattern(name.to_str()?)?;
                found.iter().flat_map(|folder| within(folder, &pattern)).collect()
            }
            false => found.iter().map(|folder| folder.join(name)).filter(|path| path.exists()).collect(),
        };
    }
    Some(found)
}

/// Brackets are common in the names of drawings, and mean nothing to Windows.
fn pattern(name: &str) -> Option<Pattern> {
    let mut characters: Vec<char> = name.chars().collect();
    characters.dedup_by(|a, b| [*a, *b] == ['*'; 2]);
    let literal = |c: char| if "*?".contains(c) { c.to_string() } else { Pattern::escape(&c.to_string()) };
    Pattern::new(&String::from_iter(characters.into_iter().map(literal))).ok()
}

fn within(folder: &Path, pattern: &Pattern) -> Vec<PathBuf> {
    let options =
        MatchOptions { case_sensitive: !cfg!(windows), require_literal_leading_dot: true, ..MatchOptions::new() };
    let listed = std::fs::read_dir(if folder == Path::new("") { Path::new(".") } else { folder });
    let names = listed.into_iter().flatten().flatten().map(|entry| entry.file_name());
    let fitting = names.filter(|name| pattern.matches_with(&name.to_string_lossy(), options));
    let mut paths = Vec::from_iter(fitting.map(|name| folder.join(name)));
    paths.sort();
    paths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stars_and_question_marks_match_and_brackets_are_letters() {
        let top = tempfile::tempdir().unwrap();
        for name in ["x/a[1].dxf", "x/a1.dxf", "y/b.dxf", "y/b.txt"] {
            std::fs::create_dir_all(top.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(top.path().join(name), "").unwrap();
        }
        let found = |name: &str| {
            let below = |path: PathBuf| super::super::files::portable(path.strip_prefix(top.path()).unwrap());
            matches(&top.path().join(name)).map(|paths| Vec::from_iter(paths.into_iter().map(below)).join(" "))
        };
        assert_eq!(found("?/**.dxf").unwrap(), "x/a1.dxf x/a[1].dxf y/b.dxf");
        assert_eq!(found("x/a[1]*").unwrap(), "x/a[1].dxf");
        assert_eq!([found("*/b.txt"), found("z*"), found("x/a1.dxf")], [Some("y/b.txt".into()), Some("".into()), None]);
    }
}
