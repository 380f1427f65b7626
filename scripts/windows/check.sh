#!/usr/bin/env bash
# Cross-builds orthosolid for Windows, and runs convert, a resumed batch and review under Wine.
# For Debian 12, after: apt-get install rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64 wine wine64
# Debian's Rust is used because it comes with the source of the standard library, which is built for Windows too.
# CARGO_PROFILE_QUICK_OPT_LEVEL=0 makes the build much quicker.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
checkout=$(dirname "$(dirname "$here")")
target=x86_64-pc-windows-gnu
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target/windows}

for tool in /usr/bin/cargo /usr/bin/rustc x86_64-w64-mingw32-gcc wine; do
  command -v "$tool" >/dev/null || { echo "$tool is missing; see the head of $0" >&2; exit 2; }
done

RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo build --profile quick --locked --target "$target" \
  -Zbuild-std=std,panic_unwind --manifest-path "$checkout/Cargo.toml"

programs=$CARGO_TARGET_DIR/$target/quick
x86_64-w64-mingw32-gcc -shared -o "$programs/bcryptprimitives.dll" "$here/process_prng.c" -ladvapi32
x86_64-w64-mingw32-gcc -o "$programs/hold_open.exe" "$here/hold_open.c"

export WINEPREFIX=$CARGO_TARGET_DIR/wine WINEDEBUG=-all LC_ALL=C.UTF-8
# Wine's services would otherwise hold on to the output of the first command that starts them.
wineboot --init </dev/null >/dev/null 2>&1
wineserver --wait
wineserver --persistent
trap 'wineserver --kill' EXIT
wineboot </dev/null >/dev/null 2>&1
python3 -B "$here/scenario.py" "$programs"
