//! A progress bar on a terminal, and a plain line for each sheet anywhere else.

use super::row::Row;
use crate::cli::terminal::{Terminal, counted, printable};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

pub struct Progress {
    /// Counts only the sheets that need work, so that those already done do not flatter the time remaining.
    bar: ProgressBar,
    total: AtomicU64,
    terminal: Terminal,
}

impl Progress {
    pub fn new(total: usize, terminal: Terminal) -> Self {
        let total = total as u64;
        let bar = if std::io::stderr().is_terminal() && !terminal.quiet {
            let style = ProgressStyle::with_template("{bar:30} {pos}/{len}, {eta} left  {wide_msg}");
            let bar = ProgressBar::new(total).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            bar.enable_steady_tick(Duration::from_secs(1));
            bar
        } else {
            ProgressBar::hidden()
        };
        bar.set_length(total);
        Self { bar, total: total.into(), terminal }
    }

    /// A further part that a sheet turns out to hold.
    pub fn add_one(&self) {
        self.bar.inc_length(1);
        self.total.fetch_add(1, Ordering::Relaxed);
    }

    /// A sheet that an earlier run finished.
    pub fn skip(&self) {
        self.bar.dec_length(1);
    }

    pub fn advance(&self, row: &Row) {
        self.bar.inc(1);
        let news = format!("{}: {}", printable(&row.sheet), row.status.name());
        if !self.bar.is_hidden() {
            self.bar.set_message(news);
        } else if !self.terminal.quiet {
            let (done, left) = (self.bar.position() + self.skipped(), HumanDuration(self.bar.eta()));
            self.terminal.complain(&format!("[{done}/{}, {left:#} left] {news}", self.total()));
        }
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
        if self.skipped() > 0 {
            self.terminal.say(&format!("{} unchanged since an earlier run", counted(self.skipped() as usize, "sheet")));
        }
    }

    fn skipped(&self) -> u64 {
        self.total().saturating_sub(self.bar.length().unwrap_or(self.total()))
    }

    fn total(&self) -> u64 {
        self.total.load(Ordering::Relaxed)
    }
}
