#!/usr/bin/env bash
# Checks the files out as git does on Windows, which must change no byte of them.
set -euo pipefail
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

git -c core.autocrlf=false checkout-index --all --prefix="$scratch/unix/"
git -c core.autocrlf=true -c core.eol=crlf -c core.symlinks=false \
  checkout-index --all --prefix="$scratch/windows/"
diff --recursive --brief "$scratch/unix" "$scratch/windows"
echo "a Windows checkout has the same bytes"
