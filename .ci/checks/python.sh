#!/usr/bin/env bash
# Lints and type-checks all Python, and runs the quick sections of the benchmark.
set -euo pipefail
cd "$(dirname "$0")/../.."

tools=target/python-lint
if [ ! -x "$tools/bin/mypy" ]; then
  python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check ruff==0.17.8 mypy==2.5.0
fi

mapfile -t files < <(git ls-files '*.py')
"$tools/bin/ruff" check --no-cache "${files[@]}"
"$tools/bin/ruff" format --no-cache --check "${files[@]}"
mapfile -t sources < <(git ls-files '*.py' ':!tests/')
"$tools/bin/mypy" --strict --ignore-missing-imports --cache-dir "$tools/cache" "${sources[@]}"

python3 -B -m doctest benches/{cut_list,fronts,tables}.py
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
python3 -B benches/run.py examples/frame.carp --examples examples/frame.carp \
  --carpc target/debug/carpc --journal "$scratch/journal" --only folders,savings,ablation >"$scratch/tables"
[ "$(grep -c '^| frame | [0-9]' "$scratch/tables")" = 3 ]
