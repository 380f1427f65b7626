//! `orthosolid project`

use super::batch::check_not_edited;
use super::destination::SHEET;
use super::exit::{Exit, Failure};
use super::files::{check_distinct, has_extension, write_whole};
use super::options::triple;
use super::terminal::{Terminal, printable};
use clap::ValueHint;
use orthosolid::{Projection, Views};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  orthosolid project bracket.step -o bracket.dxf                     three views with hidden lines
  orthosolid project bracket.step -o bracket.svg --projection first  laid out in first angle
  orthosolid project bracket.step -o turned.dxf --rotate 0,0,30      turned about Z first";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The STEP file
    #[arg(value_name = "MODEL.step", value_hint = ValueHint::FilePath)]
    model: PathBuf,
    /// Where to write the sheet
    #[arg(short, long, value_name = "SHEET.dxf|.svg")]
    output: PathBuf,
    /// Turn the solid by these degrees about X, then Y, then Z
    #[arg(long, value_name = "X,Y,Z", default_value = "0,0,0", value_parser = triple, allow_hyphen_values = true)]
    rotate: [f64; 3],
    /// How to lay out the views: first or third angle
    #[arg(long, value_name = "first|third", default_value = "third")]
    projection: Projection,
}

pub fn run(mut args: Args, terminal: Terminal) -> Result<Exit, Failure> {
    SHEET.complete(&mut args.output, &args.model);
    let Args { model, output, rotate, projection } = &args;
    let format = match output {
        _ if has_extension(output, "dxf") => Views::dxf,
        _ if has_extension(output, "svg") => Views::svg,
        _ => return Err(Failure::Usage(format!("{} must end in .dxf or .svg", output.display()))),
    };
    check_distinct([model], [output])?;
    check_not_edited([output])?;
    let step = std::fs::read(model).map_err(|error| Failure::input(model, orthosolid::Error::from(error)))?;
    let views = orthosolid::project(&step, *rotate, *projection).map_err(|error| Failure::input(model, error))?;
    write_whole(output, format(&views))?;
    terminal.say(&format!("wrote {}", printable(output.display())));
    Ok(Exit::Done)
}
