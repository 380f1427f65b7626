#!/usr/bin/env bash
# Fuzzes our own parsers with coverage guidance. Needs Debian's libfuzzer-14-dev.
#     scripts/fuzz/run.sh SECONDS [words|drawing|plot|model|settings]...
# An input that panics, hangs or takes too much memory is kept in target/fuzz/found.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:?how many seconds for each target?}
shift
(($#)) || set -- words drawing plot model settings
work=target/fuzz
mkdir -p "$work/found"

# Only this crate is instrumented, so the coverage is that of our code.
guidance=(-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-{level=3,inline-8bit-counters,pc-table,trace-compares})
library=$(cargo rustc --profile quick --lib --message-format json-render-diagnostics -- \
  --cfg fuzzing -Copt-level=1 -Coverflow-checks "${guidance[@]}" | grep -o '[^"]*/liborthosolid[^"]*\.rlib' | tail -1)
rustc --edition 2024 --crate-type staticlib scripts/fuzz/entry.rs -o "$work/entry.a" \
  --extern "orthosolid=$library" -L target/quick/deps
c++ /usr/lib/llvm-14/lib/libFuzzer.a "$work/entry.a" -Wl,--gc-sections -lpthread -ldl -o "$work/fuzzer"

status=0
for target; do
  mkdir -p "$work/$target"
  case $target in
    words) cp scripts/fuzz/words.txt "$work/$target" && longest=400 ;;
    drawing) cp fixtures/{puzzles/*,roller.dxf,viewports.dxf,*.pdf} "$work/$target" && longest=40000 ;;
    plot) cp scripts/fuzz/plot.txt "$work/$target" && longest=4000 ;;
    model) cp fixtures/models/{assembly,button,oval}.step "$work/$target" && longest=20000 ;;
    settings) find tests -name '*.toml' -exec cp {} "$work/$target" \; && longest=2000 ;;
  esac
  FUZZ_TARGET=$target "$work/fuzzer" "$work/$target" -max_len="$longest" -max_total_time="$seconds" -timeout=10 \
    -artifact_prefix="$work/found/$target-" 2>"$work/$target.log" || status=1
  echo "$target: $(tail -1 "$work/$target.log")"
done
exit $status
