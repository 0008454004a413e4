#!/usr/bin/env bash
# Runs the editors' own engines over our files, lints what is in editors/, and packs the extension.
set -euo pipefail
cd "$(dirname "$0")/../.."

command -v vim >/dev/null || bash .ci/apt.sh vim
(cd editors/vscode && npm ci --no-audit --no-fund && npx tsc && npm run --silent package >/dev/null)

tools=target/vim-lint
if [ ! -x "$tools/bin/vint" ]; then
  python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check vim-vint==0.3.21 'setuptools<81'
fi
# One at a time, since vint carries what it has seen from file to file.
find editors/vim editors/tests -name '*.vim' -print0 | xargs -0 -n 1 "$tools/bin/vint"

driver=(--manifest-path editors/tests/.tree-sitter/Cargo.toml)
cargo fmt "${driver[@]}" --check
cargo clippy "${driver[@]}" --locked --target-dir target/tree-sitter -- -D warnings
# That build generated the parsers again, and editors use the committed ones.
git diff --exit-code --stat editors/tree-sitter

extension=(--manifest-path editors/zed/Cargo.toml)
cargo fmt "${extension[@]}" --check
cargo clippy "${extension[@]}" --locked --target-dir target/zed -- -D warnings

cargo test --locked --test it editor::engines -- --ignored
