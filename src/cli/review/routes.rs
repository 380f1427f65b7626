//! What each address gives. Results have the addresses that `index.html` links them by.

use super::decisions;
use super::folder::Folder;
use super::gate::Visit;
use super::publisher::Publisher;
use super::reply::{self, Refusal, Reply};
use super::sheet::Sheet;
use crate::cli::batch::outputs::{Output, beside};
use crate::cli::batch::{index, summary};
use serde::de::DeserializeOwned;
use std::sync::Arc;

/// Starts the addresses that are no results. In the folder, it is the name of the state.
const OWN: &str = ".orthosolid/";
const TABLES: [&str; 2] = ["summary.new.csv", "summary.csv"];

const WORKBENCH: &str = include_str!("page/workbench.html");
const PANES: &str = include_str!("../../export/review/panes.html");
const STYLE: &str = concat!(include_str!("../../export/review/page.css"), include_str!("page/workbench.css"));
const SCRIPT: &str = concat!(
    "\"use strict\";\n",
    include_str!("../../export/review/dom.js"),
    include_str!("../../export/review/lines.js"),
    include_str!("../../export/review/sheet.js"),
    include_str!("../../export/review/model.js"),
    include_str!("../../export/review/raster.js"),
    include_str!("../../export/review/solid.js"),
    include_str!("../../export/review/measure.js"),
    include_str!("../../export/review/links.js"),
    include_str!("../../export/review/page.js"),
    include_str!("page/session.js"),
    include_str!("page/snap.js"),
    include_str!("page/corrections.js"),
    include_str!("page/tools.js"),
    include_str!("page/sizing.js"),
    include_str!("page/signing.js"),
    include_str!("page/workbench.js"),
);

pub struct Site {
    pub folder: Arc<Folder>,
    pub publisher: Publisher,
    /// The name that the page offers for signing.
    pub reviewer: String,
}

impl Site {
    pub fn answer(&self, Visit { base, path, body }: &Visit) -> Result<Reply, Refusal> {
        let own = path.strip_prefix(OWN).map(|own| own.split_once('/').unwrap_or((own, "")));
        match (own, body) {
            (None, None) if path.is_empty() || path == "index.html" => self.index(),
            (None, None) if TABLES.contains(&&**path) => {
                self.folder.read(&self.folder.path().join(path)).map(reply::download)
            }
            (None, None) => self.result(base, path),
            (Some(("review.js", "")), None) => Ok(reply::content("text/javascript; charset=utf-8", SCRIPT)),
            (Some(("review.css", "")), None) => Ok(reply::content("text/css; charset=utf-8", STYLE)),
            (Some(("sheet", link)), None) => self.state(link, true),
            (Some((action, link)), Some(body)) => self.act(action, link, body),
            _ => Err(Refusal::unknown()),
        }
    }

    fn act(&self, action: &str, link: &str, body: &[u8]) -> Result<Reply, Refusal> {
        match action {
            "settings" => {
                let _turn = decisions::save_settings(&self.folder, link, parsed(body)?)?;
                self.state(link, false)
            }
            "sign" => {
                let turn = decisions::sign(&self.folder, link, parsed(body)?)?;
                let state = self.state(link, false);
                drop(turn);
                self.publisher.refresh();
                state
            }
            "convert" => {
                decisions::convert(&self.folder, link)?;
                self.publisher.refresh();
                self.state(link, true)
            }
            _ => Err(Refusal::unknown()),
        }
    }

    fn state(&self, link: &str, with_page: bool) -> Result<Reply, Refusal> {
        let mut state = Sheet::find(&self.folder, link)?.state(with_page);
        state["reviewer"] = self.reviewer.as_str().into();
        Ok(reply::json(&state))
    }

    fn index(&self) -> Result<Reply, Refusal> {
        let output = self.folder.path();
        let table = TABLES.into_iter().find(|name| output.join(name).exists()).unwrap_or(TABLES[1]);
        let (rows, mut page) = (summary::reviewed_in_order(summary::current_rows(output), output), Vec::new());
        index::write(&rows, table, &mut page).map_err(Refusal::unusable)?;
        Ok(reply::page(page, "'unsafe-inline'"))
    }

    /// Only what a sheet's record lists is served. Its stored page is not: the workbench takes that address.
    fn result(&self, base: &str, path: &str) -> Result<Reply, Refusal> {
        let places = Output::ALL
            .map(|output| [output.extension().to_owned(), beside(output.extension())].map(|own| (output, own)));
        for (output, extension) in places.into_iter().flatten() {
            let Some(link) = path.strip_suffix(&extension).and_then(|rest| rest.strip_suffix('.')) else { continue };
            let sheet = match Sheet::find(&self.folder, link) {
                Err(Refusal::Plain(oxhttp::model::StatusCode::NOT_FOUND, _)) => continue,
                found => found?,
            };
            if output == Output::Page {
                let parts = [("{{panes}}", PANES), ("{{base}}", base), ("{{link}}", &sheet.row().link)];
                let page =
                    parts.into_iter().fold(WORKBENCH.to_owned(), |page, (place, part)| page.replace(place, part));
                return Ok(reply::page(page, "'self'"));
            }
            if sheet.row().extensions().any(|own| own == extension) {
                let content = self.folder.read(&sheet.file(&extension))?;
                return Ok(match output {
                    Output::Thumbnail => reply::content("image/svg+xml", content),
                    Output::Report => reply::content("application/json", content),
                    _ => reply::download(content),
                });
            }
        }
        Err(Refusal::unknown())
    }
}

fn parsed<T: DeserializeOwned>(body: &[u8]) -> Result<T, Refusal> {
    serde_json::from_slice(body).map_err(Refusal::unusable)
}
