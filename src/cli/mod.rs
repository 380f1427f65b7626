//! Arguments, batch runs, progress and messages.

mod audit;
mod batch;
mod convert;
mod destination;
mod diagnostics;
mod exit;
mod files;
mod options;
mod page;
mod parts;
mod project;
mod quoting;
mod review;
mod terminal;
mod usage;
mod wildcards;

use clap::{ArgAction, ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use exit::{Exit, Failure};
use log::LevelFilter;
use std::process::ExitCode;
use terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  orthosolid convert bracket.dwg                     write bracket.step
  orthosolid audit bracket.dxf --fixed fixed.dxf     list the drafting mistakes and mend them
  orthosolid batch archive/ -o solids/               convert a whole archive
  orthosolid review solids/                          correct and sign off its results in a browser
  orthosolid project bracket.step -o bracket.svg     draw a solid as a sheet

Exit status:
  0  done
  1  no solid, an audit with findings, or --strict with a status other than exact
  2  bad usage, or a file that cannot be read or written";

/// Turns 2D engineering sheets (DXF, DWG, PDF) into exact STEP solids
#[derive(Parser)]
#[command(name = "orthosolid", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Log each stage and its time; twice for more detail
    #[arg(short, long, action = ArgAction::Count, global = true, help_heading = "Messages", display_order = 900)]
    verbose: u8,
    /// Print only failures
    #[arg(short, long, global = true, help_heading = "Messages", display_order = 901)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Convert a sheet to a solid
    Convert(convert::Args),
    /// List the drafting mistakes on sheets
    Audit(audit::Args),
    /// Convert or audit whole folders, resuming where an earlier run stopped
    Batch(batch::Args),
    /// Join the shards of a batch run into one summary
    Combine(batch::CombineArgs),
    /// Correct and sign off the results of a batch in a browser
    Review(review::Args),
    /// Draw a STEP solid as a sheet with hidden lines
    Project(project::Args),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  orthosolid completions bash > ~/.local/share/bash-completion/completions/orthosolid"
    )]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
    /// Handle one sheet of a batch run
    #[command(hide = true)]
    Worker(batch::WorkerArgs),
}

pub fn run() -> ExitCode {
    let matches = Cli::command().try_get_matches().unwrap_or_else(|error| usage::exit(&error));
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| usage::exit(&error));
    start_logging(cli.verbose);
    let terminal = Terminal { quiet: cli.quiet };
    let exit = dispatch(cli.command, &matches, terminal).unwrap_or_else(|failure| {
        terminal.error(&failure.to_string());
        Exit::Refused
    });
    ExitCode::from(exit as u8)
}

fn dispatch(command: Command, matches: &ArgMatches, terminal: Terminal) -> Result<Exit, Failure> {
    let flags = || matches.subcommand().map(|(_, given)| options::flags_given(given)).unwrap_or_default();
    match command {
        Command::Convert(args) => convert::run(args, &flags(), terminal),
        Command::Audit(args) => audit::run(args, &flags(), terminal),
        Command::Batch(args) => batch::run(&args, flags(), terminal),
        Command::Combine(args) => batch::combine(&args, terminal),
        Command::Review(args) => review::run(args, terminal),
        Command::Project(args) => project::run(args, terminal),
        Command::Worker(args) => batch::work(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "orthosolid", &mut script);
            terminal.data(&script);
            Ok(Exit::Done)
        }
    }
}

fn start_logging(verbosity: u8) {
    let level = match verbosity {
        0 => LevelFilter::Warn,
        1 => LevelFilter::Info,
        2 => LevelFilter::Debug,
        _ => LevelFilter::Trace,
    };
    env_logger::Builder::new().filter_module("orthosolid", level).format_target(false).init();
    // On the library's threads a panic ends in a message of its own, or is a parser's way to refuse a record.
    std::panic::set_hook(Box::new(|panic| {
        let is_ours = std::thread::current().name() == Some("main");
        log::log!(if is_ours { log::Level::Error } else { log::Level::Info }, "{panic}");
    }));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_consistent() {
        Cli::command().debug_assert();
    }
}
