#!/usr/bin/env bash
# Installs orthosolid outside the checkout in both supported ways, and converts a sheet with each copy.
# The Git route builds the last commit; the package route builds the files as they are.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# One target directory, so that the dependencies are built at most once.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}

# Optimising the crate twice more would take minutes, and prove nothing about installing it.
install=(cargo install --locked --profile quick --config profile.quick.package.orthosolid.opt-level=0)

converts_a_sheet() {
  local root=$1
  cp "$checkout/fixtures/bracket.dxf" "$root"
  (cd "$root" && bin/orthosolid convert bracket.dxf --strict --html bracket.html)
  grep -q MANIFOLD_SOLID_BREP "$root/bracket.step"
  test -s "$root/bracket.html"
}

cd "$scratch"

echo "Installing from Git"
"${install[@]}" --git "file://$checkout" --rev "$(git -C "$checkout" rev-parse HEAD)" --root from-git orthosolid
converts_a_sheet "$scratch/from-git"

echo "Installing from the package"
rm -f "$CARGO_TARGET_DIR"/package/orthosolid-*.crate
cargo package --locked --no-verify --allow-dirty --manifest-path "$checkout/Cargo.toml"
mkdir source
tar -xzf "$CARGO_TARGET_DIR"/package/orthosolid-*.crate -C source --strip-components 1 --touch
"${install[@]}" --path source --root from-package
converts_a_sheet "$scratch/from-package"

echo "Both installations convert a sheet."
