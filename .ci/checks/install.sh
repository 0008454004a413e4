#!/usr/bin/env bash
# Installs from the crate that `cargo package` builds, and uses the binary outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/../.."

target=${CARGO_TARGET_DIR:-$PWD/target}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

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
