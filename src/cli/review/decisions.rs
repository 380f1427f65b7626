//! Stores what a reviewer decides. Each decision names the revision that it was made on, and is refused if
//! somebody else has decided since.

use super::folder::Folder;
use super::reply::Refusal;
use super::sheet::{Means, Sheet};
use crate::cli::batch::lock::{self, Lock};
use crate::cli::batch::sign_off::{self, Entry, Log, Verdict};
use crate::cli::batch::store::remove_if_present;
use crate::cli::batch::{digest, own_settings, run};
use crate::cli::exit::Failure;
use crate::cli::files::write_lasting;
use orthosolid::{Settings, Status};
use oxhttp::model::StatusCode;
use serde::Deserialize;
use std::path::Path;

/// In characters: what a cell of the summary still shows.
const LONGEST_NAME: usize = 100;
const LONGEST_COMMENT: usize = 2000;

#[derive(Deserialize)]
pub struct Correction {
    revision: String,
    settings: Settings,
}

#[derive(Deserialize)]
pub struct Signature {
    revision: String,
    verdict: Verdict,
    name: String,
    #[serde(default)]
    comment: String,
    /// The fingerprint of the solid on the reviewer's screen.
    solid: Option<String>,
}

/// Nobody else decides while the lock that is returned is held.
pub fn save_settings(
    folder: &Folder,
    link: &str,
    Correction { revision, settings }: Correction,
) -> Result<Lock, Refusal> {
    settings.check().map_err(Refusal::unusable)?;
    let (sheet, turn) = take_turn(folder, link, &revision)?;
    sheet.check_confined()?;
    sheet.means().map_err(Refusal::unusable)?;
    let (old, old_bytes) = sheet.settings().map_err(Refusal::unusable)?;
    let old_text = String::from_utf8_lossy(&old_bytes);
    let comments: String =
        old_text.lines().filter(|line| line.trim_start().starts_with('#')).map(|line| format!("{line}\n")).collect();
    if !old_bytes.is_empty() && old_text != comments.clone() + &old.to_toml() {
        store(folder, &sheet.settings_backup(), &old_bytes)?;
    }
    let path = sheet.file(own_settings::EXTENSION);
    if settings == Settings::default() && comments.is_empty() {
        remove_if_present(&path)?;
    } else {
        store(folder, &path, (comments + &settings.to_toml()).as_bytes())?;
    }
    Ok(turn)
}

/// As for [`save_settings`].
pub fn sign(folder: &Folder, link: &str, signature: Signature) -> Result<Lock, Refusal> {
    let Signature { revision, verdict, name, comment, solid } = signature;
    let (name, comment) = (name.trim().to_owned(), comment.trim().to_owned());
    if !(1..=LONGEST_NAME).contains(&name.chars().count()) {
        return Err(Refusal::unusable(format!("a sign-off needs a name, of up to {LONGEST_NAME} characters")));
    }
    if !(usize::from(verdict == Verdict::Comment)..=LONGEST_COMMENT).contains(&comment.chars().count()) {
        return Err(Refusal::unusable(format!("a comment needs a text, of up to {LONGEST_COMMENT} characters")));
    }
    let (sheet, turn) = take_turn(folder, link, &revision)?;
    let is_accepted = verdict == Verdict::Accepted;
    if solid != sheet.row().solid || is_accepted && sheet.is_stale() == Ok(true) {
        return Err(Refusal::new(StatusCode::CONFLICT, "the result has changed since it was shown"));
    }
    match sheet.row().status {
        Status::Failed if is_accepted => return Err(Refusal::unusable("a sheet that failed has no solid to accept")),
        Status::Failed => {}
        _ if solid.is_none() => return Err(Refusal::unusable("the sheet must be converted by this release first")),
        _ => {}
    }
    let mut log = Log::load(&sheet.stem()).map_err(Refusal::unusable)?;
    let time = chrono::Utc::now().to_rfc3339_opts(chrono::SecondsFormat::Secs, true);
    log.entries.push(Entry { verdict, name, time, solid, comment });
    let text = serde_json::to_string_pretty(&log).map_err(Refusal::unusable)? + "\n";
    store(folder, &sheet.file(sign_off::EXTENSION), text.as_bytes())?;
    Ok(turn)
}

/// Brings the sheet's results up to date, unless its settings change again meanwhile.
pub fn convert(folder: &Folder, link: &str) -> Result<(), Refusal> {
    let own = format!("sheet-{}", digest::of(Sheet::find(folder, link)?.row().link.as_bytes()));
    let _turn = lock::wait_for(folder.path(), &own)?;
    let sheet = Sheet::find(folder, link)?;
    let settings = sheet.digest_of(own_settings::EXTENSION);
    if !sheet.is_stale().map_err(Refusal::unusable)? {
        return Ok(());
    }
    sheet.check_confined()?;
    let _claim = lock::beside_others(folder.path())?;
    let Means { drawing, job, part } = sheet.means().map_err(Refusal::unusable)?;
    let is_wanted = || sheet.digest_of(own_settings::EXTENSION) == settings;
    match run::one(&drawing, &job, part, &folder.store, &is_wanted) {
        Err(failure) if is_wanted() => Err(failure.into()),
        _ => Ok(()),
    }
}

/// The lock is a file's, so it also holds against a server on another machine that shares the folder.
fn take_turn<'a>(folder: &'a Folder, link: &str, revision: &str) -> Result<(Sheet<'a>, Lock), Refusal> {
    let turn = lock::wait_for(folder.path(), "decisions")?;
    let sheet = Sheet::find(folder, link)?;
    if sheet.revision() != revision {
        return Err(Refusal::new(StatusCode::CONFLICT, "somebody else has changed this sheet since it was shown"));
    }
    Ok((sheet, turn))
}

fn store(folder: &Folder, path: &Path, content: &[u8]) -> Result<(), Failure> {
    write_lasting(&folder.store.staging, path, content).map_err(|cause| Failure::output(path, cause))
}
