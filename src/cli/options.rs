//! The flags that several commands share.

use super::exit::Failure;
use clap::parser::ValueSource;
use clap::{ArgMatches, Args, ValueHint};
use orthosolid::{LineRole, Options, Prefer, Projection, Settings, SettingsError, Units, ViewRegion, parse_scale};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Args)]
#[command(next_help_heading = "Reading the sheet")]
pub struct ReadingArgs {
    /// A TOML file of settings; a flag overrides it
    #[arg(long, value_name = "FILE.toml", value_hint = ValueHint::FilePath)]
    settings: Option<PathBuf>,
    /// The drawing's unit: mm, cm, m, in or ft
    #[arg(long, value_name = "UNIT")]
    units: Option<Units>,
    /// Drawn size to true size, such as 2:1 or 0.5
    #[arg(long, value_name = "A:B", value_parser = parse_scale)]
    scale: Option<f64>,
    /// How the views are laid out: first or third angle
    #[arg(long, value_name = "first|third")]
    projection: Option<Projection>,
    /// Points this many millimetres apart are the same
    #[arg(long, value_name = "MM")]
    tolerance: Option<f64>,
    /// The thickness of a plate that is drawn in one view, in millimetres
    #[arg(long, value_name = "MM")]
    thickness: Option<f64>,
    /// What the solid follows where a figure and its line differ [default: figures]
    #[arg(long, value_name = "figures|lines")]
    prefer: Option<Prefer>,
    /// Report the features that no dimension sizes or locates
    #[arg(long)]
    list_undimensioned: bool,
    /// Read a layer's lines as visible, hidden or centre, or ignore them; may be repeated
    #[arg(long, value_name = "NAME=ROLE", value_parser = name_and_role)]
    layer: Vec<(String, LineRole)>,
    /// The same for a linetype
    #[arg(long, value_name = "NAME=ROLE", value_parser = name_and_role)]
    linetype: Vec<(String, LineRole)>,
    /// Where a view lies on the sheet, such as front=0,0,120,80; give one for each view
    #[arg(long, value_name = "NAME=X0,Y0,X1,Y1")]
    view: Vec<ViewRegion>,
    /// Read every line as an edge of unknown visibility
    #[arg(long)]
    wireframe: bool,
    /// Admit solids that touch only along an edge or at a point, or fall into pieces
    #[arg(long)]
    non_manifold: bool,
    /// Fail if no solid fits the sheet as drawn
    #[arg(long)]
    no_repair: bool,
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help = time_limit_help())]
    time_limit: Option<Duration>,
}

fn time_limit_help() -> String {
    format!("How long to search for solids [default: {}]", Options::default().time_limit.as_secs_f64())
}

impl ReadingArgs {
    pub fn settings_file(&self) -> Option<&PathBuf> {
        self.settings.as_ref()
    }

    pub fn options(&self) -> Result<Options, Failure> {
        let mut options = Options::default();
        options.settings = self.settings()?;
        options.wireframe = self.wireframe;
        options.non_manifold = self.non_manifold;
        options.repair = !self.no_repair;
        options.time_limit = self.time_limit.unwrap_or(options.time_limit);
        Ok(options)
    }

    fn settings(&self) -> Result<Settings, Failure> {
        let mut settings = self.settings.as_deref().map(read_settings).transpose()?.unwrap_or_default();
        let mut flags = Settings::default();
        (flags.units, flags.scale, flags.projection) = (self.units, self.scale, self.projection);
        (flags.tolerance, flags.thickness, flags.prefer) = (self.tolerance, self.thickness, self.prefer);
        (flags.list_undimensioned, flags.views) = (self.list_undimensioned, self.view.clone());
        (flags.layers, flags.linetypes) =
            (self.layer.iter().cloned().collect(), self.linetype.iter().cloned().collect());
        settings.overlay(flags);
        settings.check().map_err(|error| Failure::Usage(error.to_string()))?;
        Ok(settings)
    }
}

fn read_settings(path: &Path) -> Result<Settings, Failure> {
    let bytes = std::fs::read(path).map_err(|error| Failure::input(path, error))?;
    Settings::from_bytes(&bytes).map_err(|error| Failure::input(path, error))
}

/// The content of a file of one sheet's settings. `a.dwg.part2.toml` is for part 2 without saying so.
pub fn sheet_settings(path: &Path, bytes: &[u8]) -> Result<Settings, SettingsError> {
    let mut settings = Settings::from_bytes(bytes)?;
    let named =
        path.file_stem().and_then(|stem| Path::new(stem).extension()?.to_str()?.strip_prefix("part")?.parse().ok());
    if named.is_some() && settings != Settings::default() {
        (settings.part, settings.one_part) = (named, false);
    }
    Ok(settings)
}

#[derive(Args)]
#[command(next_help_heading = "Choosing among several solids")]
pub struct ChoiceArgs {
    /// Take the Nth part of a file that holds several
    #[arg(long, value_name = "N")]
    pub part: Option<NonZeroUsize>,
    /// A point that is in the material, in the solid's coordinates; may be repeated
    #[arg(long, value_name = "X,Y,Z", value_parser = triple, allow_hyphen_values = true)]
    inside: Vec<[f64; 3]>,
    /// A point that is not
    #[arg(long, value_name = "X,Y,Z", value_parser = triple, allow_hyphen_values = true)]
    outside: Vec<[f64; 3]>,
    /// Take the Nth likeliest solid
    #[arg(long, value_name = "N")]
    pick: Option<NonZeroUsize>,
    /// What was decided about this sheet, such as `review` saves; it overrides all else, and may be repeated
    #[arg(long, value_name = "FILE.toml", value_hint = ValueHint::FilePath)]
    pub sheet_settings: Vec<PathBuf>,
}

impl ChoiceArgs {
    pub fn apply(&self, options: &mut Options) -> Result<(), Failure> {
        options.inside.clone_from(&self.inside);
        options.outside.clone_from(&self.outside);
        options.pick = self.pick;
        options.part = self.part;
        for path in &self.sheet_settings {
            let bytes = std::fs::read(path).map_err(|error| Failure::input(path, error))?;
            let settings = sheet_settings(path, &bytes).map_err(|error| Failure::input(path, error))?;
            if self.part.is_none() || settings.part.is_none() || settings.part == self.part {
                options.settings.overlay(settings);
            }
        }
        Ok(())
    }
}

fn name_and_role(text: &str) -> Result<(String, LineRole), String> {
    let (name, role) = text.rsplit_once('=').ok_or("expected NAME=ROLE, such as PH-1=hidden")?;
    Ok((name.to_owned(), role.parse::<LineRole>().map_err(|error| error.to_string())?))
}

pub fn triple(text: &str) -> Result<[f64; 3], &'static str> {
    let number = |part: &str| part.trim().parse::<f64>().ok().filter(|value| value.is_finite());
    let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("expected three numbers, such as 10,2.5,-4")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    /// Some thirty years: longer times cannot be added to the clock everywhere.
    const FOREVER: f64 = 1e9;
    let positive = text.parse::<f64>().ok().filter(|seconds| *seconds > 0.0);
    positive.map(|seconds| Duration::from_secs_f64(seconds.min(FOREVER))).ok_or("expected a positive number of seconds")
}

/// The flags that decide which solids fit, as they were typed. `--pick` is left for a review page to add.
pub fn flags_given(given: &ArgMatches) -> Vec<String> {
    let shared = ChoiceArgs::augment_args(ReadingArgs::augment_args(clap::Command::new("")));
    let mut flags = Vec::new();
    for argument in shared.get_arguments().filter(|argument| argument.get_id() != "pick") {
        let (id, long) = (argument.get_id().as_str(), argument.get_long().unwrap_or_default());
        if !given.ids().any(|known| known == id) || given.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        if argument.get_action().takes_values() {
            let values = given.get_raw(id).into_iter().flatten();
            flags.extend(values.map(|value| format!("--{long}={}", value.display())));
        } else {
            flags.push(format!("--{long}"));
        }
    }
    flags
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_has_three_finite_numbers() {
        assert_eq!(triple("-1, 2.5,3"), Ok([-1.0, 2.5, 3.0]));
        assert!(["1,2", "1,2,3,4", "1,2,nan", "a,b,c"].into_iter().all(|text| triple(text).is_err()));
    }
}
