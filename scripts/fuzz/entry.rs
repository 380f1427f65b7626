//! Hands libFuzzer's inputs to the function of `orthosolid::fuzzing` that `FUZZ_TARGET` names.

use orthosolid::fuzzing;
use std::sync::LazyLock;

static TARGET: LazyLock<fn(&[u8]) -> bool> = LazyLock::new(|| match std::env::var("FUZZ_TARGET").as_deref() {
    Ok("words") => fuzzing::words,
    Ok("drawing") => fuzzing::drawing,
    Ok("plot") => fuzzing::plot,
    Ok("model") => fuzzing::model,
    Ok("settings") => fuzzing::settings,
    other => panic!("no such target: {other:?}"),
});

/// A panic cannot unwind out of this function, so it aborts, and libFuzzer keeps the input.
#[unsafe(no_mangle)]
unsafe extern "C" fn LLVMFuzzerTestOneInput(data: *const u8, length: usize) -> i32 {
    // SAFETY: libFuzzer passes a buffer of this length.
    TARGET(unsafe { std::slice::from_raw_parts(data, length) });
    0
}
