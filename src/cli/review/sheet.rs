//! One row of the folder, and what the page needs to know of it.

use super::folder::Folder;
use super::reply::Refusal;
use crate::cli::batch::archive::Archive;
use crate::cli::batch::job::Job;
use crate::cli::batch::outputs::{Output, name_of_part, stem_of};
use crate::cli::batch::own_settings::{self, read_regular};
use crate::cli::batch::plan::Order;
use crate::cli::batch::record::Record;
use crate::cli::batch::row::Row;
use crate::cli::batch::sign_off::{self, Log, Standing};
use crate::cli::batch::store::record_path;
use crate::cli::batch::{digest, link, walk};
use crate::cli::files::is_absent;
use crate::cli::options::sheet_settings;
use orthosolid::{Settings, Status};
use serde_json::{Value, json};
use std::num::NonZeroUsize;
use std::path::{Component, Path, PathBuf};

/// The version of a page's data that the workbench shows.
const PAGE_FORMAT: u32 = 1;

pub struct Sheet<'a> {
    folder: &'a Folder,
    record: Record,
    /// What its record and its outputs go by, below the folder.
    name: PathBuf,
}

/// What it takes to convert a sheet again.
pub struct Means {
    pub drawing: walk::Sheet,
    pub job: Job,
    pub part: Option<(NonZeroUsize, usize)>,
}

impl<'a> Sheet<'a> {
    pub fn find(folder: &'a Folder, link: &str) -> Result<Self, Refusal> {
        let stem = link::path(link).ok_or_else(Refusal::unknown)?;
        let load = |name: PathBuf| Some((Record::load(folder.path(), &name)?, name));
        // The name of a sheet whose stem was shortened is only in its row.
        let by_row = || {
            let mut rows = link.contains('~').then(|| Record::rows(folder.path())).into_iter().flatten();
            let row = rows.find(|row| link::path(&row.link).as_ref() == Some(&stem))?;
            load(part_of(&row).map_or(PathBuf::from(&row.sheet), |(part, _)| name_of_part(Path::new(&row.sheet), part)))
        };
        let found = load(stem.clone()).or_else(by_row);
        let found = found.filter(|(record, name)| stem_of(name) == stem && record.row.link == link::of(&stem));
        let (record, name) = found.ok_or_else(Refusal::unknown)?;
        let sheet = Self { folder, record, name };
        let own = [own_settings::EXTENSION, sign_off::EXTENSION].map(|extension| sheet.file(extension));
        own.iter().try_for_each(|path| folder.check_holds(path))?;
        Ok(sheet)
    }

    pub fn row(&self) -> &Row {
        &self.record.row
    }

    pub fn stem(&self) -> PathBuf {
        self.folder.path().join(stem_of(&self.name))
    }

    pub fn file(&self, extension: &str) -> PathBuf {
        self.stem().with_added_extension(extension)
    }

    /// Where the text of its settings goes if the page cannot keep all of it.
    pub fn settings_backup(&self) -> PathBuf {
        self.folder.store.backup_path(&stem_of(&self.name).with_added_extension(own_settings::EXTENSION))
    }

    /// Refuses where a link would have a conversion write outside the folder.
    pub fn check_confined(&self) -> Result<(), Refusal> {
        let places =
            [record_path(self.folder.path(), &self.name), self.settings_backup(), self.folder.store.state_path("jobs")];
        places.iter().try_for_each(|path| self.folder.check_holds(path))
    }

    /// Changes with every decision on the sheet, whoever makes it.
    pub fn revision(&self) -> String {
        [own_settings::EXTENSION, sign_off::EXTENSION].map(|extension| self.digest_of(extension)).concat()
    }

    pub fn digest_of(&self, extension: &str) -> String {
        digest::of(&read_regular(&self.file(extension)).unwrap_or_default())
    }

    /// Those of its own file, and the file's content. An error is a sentence.
    pub fn settings(&self) -> Result<(Settings, Vec<u8>), String> {
        let path = self.file(own_settings::EXTENSION);
        let unusable = |cause: String| format!("the settings in {} cannot be used: {cause}", path.display());
        let bytes = match read_regular(&path) {
            Err(error) if is_absent(&error) => Vec::new(),
            bytes => bytes.map_err(|error| unusable(error.to_string()))?,
        };
        Ok((sheet_settings(&path, &bytes).map_err(|error| unusable(error.to_string()))?, bytes))
    }

    /// An error says why the sheet can be looked at but not corrected.
    pub fn means(&self) -> Result<Means, String> {
        const ADVICE: &str = "run the `orthosolid batch` command for this folder once more";
        let output = self.folder.path();
        let root = Archive::find(output).ok_or_else(|| format!("the archive is not found; {ADVICE}"))?;
        let part = part_of(self.row());
        let name = if part.is_some() { self.name.with_extension("") } else { self.name.clone() };
        let path = root.join(&name);
        if !path.is_file() || !name.components().all(|part| matches!(part, Component::Normal(_))) {
            return Err(format!("the drawing is not found at {}", path.display()));
        }
        let job = self.record.recipe().and_then(|recipe| Job::recall(output, recipe));
        let job =
            job.ok_or_else(|| format!("the options that the sheet was converted with are not stored; {ADVICE}"))?;
        let job = part.map(|(part, _)| part).or(job.options.part).map_or(job.clone(), |part| job.for_part(part));
        Ok(Means { drawing: walk::Sheet { path, name, obstacle: None }, job, part })
    }

    /// Whether a conversion would change its results. An error says why none can be made.
    pub fn is_stale(&self) -> Result<bool, String> {
        let Means { drawing, job, .. } = self.means()?;
        let Order { key, .. } = Order::new(&drawing, &job, self.folder.path())?;
        let holds = self.record.holds(self.folder.path(), &self.name, &key, job.limits);
        let lacks_fingerprint = self.row().solid.is_none() && self.row().status != Status::Failed;
        Ok(!holds || lacks_fingerprint || self.page_data().is_none())
    }

    /// The stored page holds all that is to be shown, so that opening a sheet needs no conversion.
    fn page_data(&self) -> Option<Value> {
        let page = self.folder.read(&self.file(&self.row().extension_of(Output::Page))).ok()?;
        let (_, rest) = str::from_utf8(&page).ok()?.split_once("type=\"application/json\">")?;
        let data: Value = serde_json::from_str(rest.split_once("</script>")?.0).ok()?;
        (data["format"] == PAGE_FORMAT).then_some(data)
    }

    /// The revision is read first, so that a decision made meanwhile makes the state seem old and never new.
    pub fn state(&self, with_page: bool) -> Value {
        let (revision, row, settings) = (self.revision(), self.row(), self.settings());
        let staleness = settings.clone().and_then(|_| self.is_stale());
        let files = row.outputs.iter().map(|output| (output.extension().to_owned(), json!(row.extension_of(*output))));
        json!({
            "revision": revision,
            "name": row.stem(),
            "is_part": row.part.is_some(),
            "status": row.status,
            "message": row.message,
            "cautions": Vec::from_iter(row.cautions()),
            "solid": row.solid,
            "files": serde_json::Map::from_iter(files),
            "settings": settings.ok().map(|(settings, _)| settings),
            "is_stale": staleness == Ok(true),
            "obstacle": staleness.err(),
            "review": Standing::load(&self.stem(), row.solid.as_deref()),
            "entries": Log::load(&self.stem()).map(|log| log.entries).unwrap_or_default(),
            "page": with_page.then(|| self.page_data()).flatten(),
        })
    }
}

fn part_of(row: &Row) -> Option<(NonZeroUsize, usize)> {
    row.part.and_then(|[number, count]| Some((NonZeroUsize::new(number)?, count)))
}
