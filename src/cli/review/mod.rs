//! `orthosolid review`: serves the results of a batch on this machine, to be corrected and signed off.

mod decisions;
mod folder;
mod gate;
mod publisher;
mod reply;
mod routes;
mod sheet;

use super::exit::{Exit, Failure};
use super::terminal::{Terminal, printable};
use folder::Folder;
use gate::Gate;
use oxhttp::{ListeningServer, Server};
use publisher::Publisher;
use routes::Site;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  orthosolid review solids/                          open the results of a batch in the browser
  orthosolid review solids/ --name \"J. Checker\"      sign under this name
  orthosolid review solids/ --port 8420 --no-open    print the address, as for a tunnel";

/// A browser keeps six connections to a server. This leaves room for many, and bounds the threads.
const MOST_CONNECTIONS: usize = 128;
/// Longer than a browser keeps an idle connection, so that it is the browser that closes it.
const IDLE: Duration = Duration::from_secs(600);
/// Another program may take a free port between finding and using it.
const PORTS_TRIED: usize = 5;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The output folder of a batch run
    #[arg(value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    output: PathBuf,
    /// The name to sign with, which the page lets you change [default: your user name]
    #[arg(long)]
    name: Option<String>,
    /// The port to listen on, at 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
}

pub fn run(args: Args, terminal: Terminal) -> Result<Exit, Failure> {
    let folder = Arc::new(Folder::open(&args.output)?);
    let login = || ["USER", "USERNAME"].into_iter().find_map(|name| std::env::var(name).ok());
    let reviewer = args.name.or_else(login).unwrap_or_default();
    let publisher = Publisher::start(folder.clone(), terminal);
    let (gate, server) = listen(&Arc::new(Site { folder, publisher, reviewer }), args.port.filter(|port| *port > 0))?;
    // The address is needed even by those who asked for quiet.
    terminal.data(format!("{}\n", gate.address()).as_bytes());
    terminal.say(&format!(
        "reviewing {}; each decision is saved at once, and Ctrl-C stops",
        printable(args.output.display())
    ));
    if !args.no_open
        && let Err(error) = open::that_detached(gate.address_for_one_visit())
    {
        terminal.warn(&format!("no browser could be started ({error}); open the address above in one"));
    }
    server.join().map_err(|error| Failure::Usage(format!("the server stopped: {error}")))?;
    Ok(Exit::Done)
}

fn listen(site: &Arc<Site>, wanted: Option<u16>) -> Result<(Arc<Gate>, ListeningServer), Failure> {
    let attempt = || -> io::Result<_> {
        let free = || Ok::<_, io::Error>(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port());
        let port = wanted.map_or_else(free, Ok)?;
        let gate = Arc::new(Gate::new(port)?);
        let (own_gate, site) = (gate.clone(), site.clone());
        let server = Server::new(move |request| {
            own_gate.admit(request).and_then(|visit| site.answer(&visit)).unwrap_or_else(reply::Refusal::into_response)
        });
        let server = server.with_max_concurrent_connections(MOST_CONNECTIONS).with_global_timeout(IDLE);
        Ok((gate, server.bind((Ipv4Addr::LOCALHOST, port)).spawn()?))
    };
    let outcome = (1..PORTS_TRIED).fold(attempt(), |outcome, _| outcome.or_else(|_| attempt()));
    let place = wanted.map_or("this machine".to_owned(), |port| format!("port {port}"));
    outcome.map_err(|error| Failure::Usage(format!("cannot listen on {place}: {error}")))
}
