#!/usr/bin/env bash
# Lints all JavaScript, and type-checks the report's.
set -euo pipefail
cd "$(dirname "$0")/../.."

bash .ci/js/install.sh
mapfile -t files < <(git ls-files '*.js' '*.mjs' '*.cjs')
.ci/js/node_modules/.bin/eslint --config .ci/js/eslint.config.js --max-warnings 0 "${files[@]}"
.ci/js/node_modules/.bin/tsc --project .ci/js
