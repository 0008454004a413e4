#!/usr/bin/env bash
# Lints the fuzz targets, which also shows that the library builds without the command line's dependencies.
set -euo pipefail
cd "$(dirname "$0")/../.."

cp Cargo.lock .fuzz/
cargo fmt --manifest-path .fuzz/Cargo.toml --check
cargo clippy --manifest-path .fuzz/Cargo.toml --target-dir target --no-default-features -- -D warnings
