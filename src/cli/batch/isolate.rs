//! Runs a process within limits on time and memory, and says how it ended.

use serde::{Deserialize, Serialize};
use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub timeout: Duration,
    pub megabytes: u32,
}

impl Limits {
    /// Those of a run without `--timeout` and `--memory`.
    pub const DEFAULT: Self = Self { timeout: Duration::from_secs(120), megabytes: 4096 };
}

#[derive(Debug, PartialEq)]
pub enum Ending {
    /// It exited normally, and this is the last line that it printed.
    Answered(String),
    /// It broke down or passed a limit, as it would again.
    BrokeDown(String),
    /// Something else ended it, so that another try may succeed.
    Interrupted(String),
    /// Its answer was no longer wanted.
    Withdrawn,
}

/// How often it is asked whether the answer is still wanted: sooner than a person would notice.
const GLANCE: Duration = Duration::from_millis(100);

/// Runs `command` with the line `request` on its standard input, which then stays open until it ends.
pub fn run(mut command: Command, request: &str, limits: Limits, is_wanted: &dyn Fn() -> bool) -> io::Result<Ending> {
    let (mut printed, sink) = io::pipe()?;
    let mut child = command.stdin(Stdio::piped()).stdout(sink.try_clone()?).stderr(sink).spawn()?;
    // The command holds copies of the pipe's writing end, which would keep it from ever closing.
    drop(command);
    let mut lifeline = child.stdin.take();
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        let _ = printed.read_to_end(&mut bytes);
        let _ = sender.send(String::from_utf8_lossy(&bytes).into_owned());
    });
    if let Some(input) = &mut lifeline {
        // If the child is dead already, its exit status says why.
        let _ = writeln!(input, "{request}");
    }
    let deadline = Instant::now() + limits.timeout;
    let ending = loop {
        match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now()).min(GLANCE)) {
            Ok(text) => return Ok(explain(child.wait()?, &text, limits)),
            Err(_) if Instant::now() >= deadline => {
                let seconds = limits.timeout.as_secs_f64();
                break Ending::BrokeDown(format!("the sheet was given up after {seconds} s; --timeout allows more"));
            }
            Err(_) if !is_wanted() => break Ending::Withdrawn,
            Err(_) => {}
        }
    };
    child.kill()?;
    child.wait()?;
    Ok(ending)
}

fn explain(status: ExitStatus, printed: &str, limits: Limits) -> Ending {
    let mut lines = printed.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("note:"));
    let last_line = lines.next_back().unwrap_or_default();
    if status.success() {
        Ending::Answered(last_line.to_owned())
    } else if printed.contains("memory allocation of") {
        Ending::BrokeDown(format!("the sheet needs over {} MB of memory; --memory allows more", limits.megabytes))
    } else if was_told_to_stop(status) {
        Ending::Interrupted(format!("the conversion was stopped from outside ({status})"))
    } else {
        Ending::BrokeDown(format!("the conversion crashed ({status}) {last_line}").trim_end().to_owned())
    }
}

#[cfg(unix)]
fn was_told_to_stop(status: ExitStatus) -> bool {
    use std::os::unix::process::ExitStatusExt;
    // SIGHUP, SIGINT, SIGQUIT, SIGKILL and SIGTERM, whose numbers POSIX fixes.
    matches!(status.signal(), Some(1 | 2 | 3 | 9 | 15))
}

#[cfg(not(unix))]
fn was_told_to_stop(status: ExitStatus) -> bool {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    status.code() == Some(STATUS_CONTROL_C_EXIT.cast_signed())
}

/// The child's side: ends this process when the parent is gone, and caps its memory.
pub fn confine(limits: Limits) {
    std::thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        std::process::exit(1);
    });
    if let Err(error) = cap_memory(u64::from(limits.megabytes) << 20) {
        log::debug!("memory is not capped: {error}");
    }
}

#[cfg(unix)]
fn cap_memory(bytes: u64) -> io::Result<()> {
    // A core file for each sheet that runs out of memory would fill the disk.
    rlimit::Resource::CORE.set(0, 0)?;
    rlimit::Resource::DATA.set(bytes, bytes)
}

#[cfg(not(unix))]
fn cap_memory(_bytes: u64) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn ending_of(script: &str, timeout: Duration) -> Ending {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        run(command, "hello", Limits { timeout, megabytes: 100 }, &|| true).unwrap()
    }

    const AMPLE: Duration = Duration::from_secs(600);

    #[test]
    fn the_last_line_is_the_answer() {
        assert_eq!(ending_of("read word; echo noise >&2; echo $word", AMPLE), Ending::Answered("hello".to_owned()));
    }

    #[test]
    fn an_abort_is_recorded_with_its_last_words() {
        let ending = ending_of("ulimit -c 0; echo stack overflow >&2; kill -ABRT $$", AMPLE);
        assert!(matches!(&ending, Ending::BrokeDown(why) if why.contains("SIGABRT") && why.contains("stack overflow")));
    }

    #[test]
    fn a_hang_is_cut_short() {
        let ending = ending_of("read first; read never", Duration::from_millis(50));
        assert!(matches!(&ending, Ending::BrokeDown(why) if why.contains("--timeout")), "{ending:?}");
    }

    #[test]
    fn an_answer_that_is_no_longer_wanted_is_not_waited_for() {
        let mut command = Command::new("sh");
        command.args(["-c", "read first; read never"]);
        assert_eq!(run(command, "", Limits { timeout: AMPLE, megabytes: 100 }, &|| false).unwrap(), Ending::Withdrawn);
    }

    #[test]
    fn a_request_to_stop_is_not_blamed_on_the_sheet() {
        assert!(matches!(ending_of("kill -TERM $$", AMPLE), Ending::Interrupted(_)));
    }
}
