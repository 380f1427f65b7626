//! Runs one stage of the pipeline: logs its time, and turns a panic or a hang into an error.

use crate::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// Twice the usual stack of a main thread. Only the pages that are touched take memory.
const STACK_BYTES: usize = 16 << 20;

pub fn stage<T>(stage: &'static str, work: impl FnOnce() -> T) -> Result<T, Error> {
    let start = Instant::now();
    // Stages change nothing that outlives them.
    let result = catch_unwind(AssertUnwindSafe(work));
    log::info!(target: "orthosolid::timing", "{stage}: {:.3} ms", start.elapsed().as_secs_f64() * 1e3);
    result.map_err(|panic| {
        let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        Error::Internal { stage, cause: text.unwrap_or("no cause given").to_owned() }
    })
}

/// Runs the work on a thread of its own, which is left to finish unheeded if the time runs out. The
/// search looks at its own limit only between steps, and the parsers never do, so this is the backstop.
pub fn within<T: Send + 'static>(
    time: Duration,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(work())));
    thread.map_err(|error| Error::Internal { stage: "start", cause: format!("no thread: {error}") })?;
    receiver.recv_timeout(time).map_err(|_| Error::Overdue { seconds: time.as_secs() })?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_that_names_its_stage_and_cause() {
        let error =
            within::<()>(Duration::MAX, || stage("solve", || panic!("edge {} is lost", 7))).unwrap_err().to_string();
        assert!(error.contains("`solve`") && error.contains("edge 7 is lost"), "{error}");
    }

    #[test]
    fn a_hang_is_given_up() {
        let (_release, held) = mpsc::channel::<()>();
        assert!(matches!(within(Duration::ZERO, move || Ok(held.recv())), Err(Error::Overdue { .. })));
    }
}
