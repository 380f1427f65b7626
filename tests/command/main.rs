//! Runs the `orthosolid` command as a user would.
//!
//! The ignored tests need Chromium or GNU parallel on the PATH; `-- --ignored` runs them.

mod audit;
mod batch;
mod browser;
mod convert;
mod desk;
#[cfg(target_os = "linux")]
mod limits;
mod partial;
mod parts;
mod pdf;
mod pdf_files;
mod redraw;
mod released;
mod selection;
mod server;
mod several_parts;
mod sheet_settings;
mod sheets;
mod users_files;
mod words;
