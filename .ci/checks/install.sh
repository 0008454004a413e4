#!/usr/bin/env bash
# Installs from the crate that `cargo package` builds, and uses the binary outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/../.."

target=${CARGO_TARGET_DIR:-$PWD/target}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# `cargo install --git` gives up if it finds a second package with binaries outside a hidden folder.
if git grep -l -F '[[bin]]' -- '[!.]*/Cargo.toml'; then
  echo "move that package into a folder whose name starts with a dot" >&2
  exit 1
fi

cargo package --locked --allow-dirty --no-verify
version=$(cargo pkgid | sed 's/.*[#@]//')
tar -xzf "$target/package/carpc-$version.crate" -C "$scratch"

# A debug build in the usual folder reuses the dependencies that the tests were built with.
cargo install --locked --debug --path "$scratch/carpc-$version" --root "$scratch" --target-dir "$target"

# The binary must need none of its source.
rm -r "$scratch/carpc-$version"
cd "$scratch"
bin/carpc new frame.carp
bin/carpc frame.carp -o frame.cut
bin/carpc verify frame.carp frame.cut
