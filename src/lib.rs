//! Turns 2D engineering sheets (DXF, DWG, PDF) into exact STEP solids, and finds their drafting mistakes.
//!
//! ```
//! use orthosolid::{Options, Status};
//!
//! let conversion = orthosolid::convert_file("fixtures/bracket.dxf", &Options::default())?;
//! for finding in &conversion.report().findings {
//!     println!("{}: {}", finding.code, finding.message);
//! }
//! assert_eq!(conversion.status(), Status::Exact);
//! let step = conversion.solutions()[0].step("bracket")?;
//! assert!(step.contains("CYLINDRICAL_SURFACE"));
//! # Ok::<(), orthosolid::Error>(())
//! ```
//!
//! [`convert`] and [`convert_file`] give a [`Conversion`], from which come the report, the solids,
//! the review page and the marked-up or fixed drawing. [`project()`] does the reverse job.
//!
//! The library writes no file and prints nothing. It tells the [`log`] crate what it does, with the
//! time of each stage under the target `orthosolid::timing`.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod conversion;
mod effort;
mod error;
mod export;
mod features;
mod finding;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod geom;
mod goal;
mod options;
mod parts;
mod pipeline;
mod project;
mod read;
mod reconstruct;
mod repair;
mod search;
mod settings;
mod sheet;
mod solid;
mod stage;
#[cfg(test)]
mod tests;
mod verify;
mod views;

pub use conversion::{Conversion, Solution};
pub use error::Error;
pub use export::{Hole, Measures, PartLabel, PartialMeasures, Recess, Redrawing, Report};
pub use finding::{Finding, Kind, Severity};
pub use options::Options;
pub use pipeline::{SheetFile, convert, convert_file};
pub use settings::{
    LineRole, Prefer, Projection, Settings, SettingsError, SheetLine, Units, ViewName, ViewRegion, parse_scale,
};
pub use sheet::{Size, TitleBlock};
pub use verify::Status;
pub use views::{Views, project};
