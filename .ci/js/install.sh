#!/usr/bin/env bash
# Installs the tools for JavaScript, unless they are there already.
set -euo pipefail
cd "$(dirname "$0")"

if ! cmp -s package-lock.json node_modules/installed.json; then
  npm ci --no-audit --no-fund --ignore-scripts
  cp package-lock.json node_modules/installed.json
fi
