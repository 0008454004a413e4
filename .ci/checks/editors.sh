#!/usr/bin/env bash
# Runs the editors' own engines over our files, lints what is in editors/, and packs the extension.
set -euo pipefail
cd "$(dirname "$0")/../.."

command -v vim >/dev/null || bash .ci/apt.sh vim
(cd editors/vscode && npm ci --no-audit --no-fund && npx tsc && npm run --silent package)

tools=target/vim-lint
if [ ! -x "$tools/bin/vint" ]; then
  python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check vim-vint==0.3.21 'setuptools<81'
fi
"$tools/bin/vint" editors/vim editors/tests

driver=(--manifest-path editors/tests/.tree-sitter/Cargo.toml)
cargo fmt "${driver[@]}" --check
cargo clippy "${driver[@]}" --locked --target-dir target/tree-sitter -- -D warnings
# That build generated the parsers again, and editors use the committed ones.
git diff --exit-code --stat editors/tree-sitter

cargo test --locked --test it editor::engines -- --ignored
