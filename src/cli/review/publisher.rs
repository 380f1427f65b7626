//! Keeps `summary.csv` and `index.html` up to date, without making a reviewer wait for a large archive.

use super::folder::Folder;
use crate::cli::batch::{lock, summary};
use crate::cli::exit::Failure;
use crate::cli::terminal::Terminal;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

/// A decision waits so long for the summary, which is time enough for some thousand rows.
const PATIENCE: Duration = Duration::from_millis(200);
/// Between tries, while a run has the folder or a spreadsheet the table.
const RETRY: Duration = Duration::from_secs(5);

/// Each request is a channel that is closed once it has been seen to.
pub struct Publisher(Sender<Sender<()>>);

impl Publisher {
    pub fn start(folder: Arc<Folder>, terminal: Terminal) -> Self {
        let (sender, requests) = mpsc::channel();
        std::thread::spawn(move || serve(&folder, &requests, terminal));
        Self(sender)
    }

    pub fn refresh(&self) {
        let (done, wait) = mpsc::channel();
        let _ = self.0.send(done);
        let _ = wait.recv_timeout(PATIENCE);
    }
}

fn serve(folder: &Folder, requests: &Receiver<Sender<()>>, terminal: Terminal) {
    // An earlier review may have been stopped between a decision and its summary.
    let rows = summary::reviewed_in_order(summary::current_rows(folder.path()), folder.path());
    let mut is_due =
        rows.iter().any(|row| row.corrected || !row.review.state.is_empty() || !row.review.comment.is_empty());
    let (mut waiting, mut has_warned) = (Vec::new(), false);
    loop {
        waiting.extend(requests.try_iter());
        if is_due || !waiting.is_empty() {
            let failure = publish(folder).err();
            if let Some(failure) = failure.as_ref().filter(|_| !has_warned) {
                let cause = failure.to_string();
                terminal
                    .warn(&format!("the summary will be written later: {}", cause.lines().next().unwrap_or_default()));
            }
            (is_due, has_warned) = (failure.is_some(), failure.is_some());
            waiting.clear();
        }
        match requests.recv_timeout(RETRY) {
            Ok(request) => waiting.push(request),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

fn publish(folder: &Folder) -> Result<(), Failure> {
    let _locks = (lock::wait_for(folder.path(), "summary")?, lock::beside_others(folder.path())?);
    summary::prepare(&folder.store)?;
    summary::publish(summary::current_rows(folder.path()), &folder.store, Terminal { quiet: true })
}
