#!/usr/bin/env bash
# Reads the PDF, DXF and SVG back with other people's readers, and holds them to the JSON.
set -euo pipefail
cd "$(dirname "$0")/../.."

tools=target/readers
if ! "$tools/bin/python" -c 'import ezdxf, pdfplumber' 2>/dev/null; then
  python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check ezdxf==1.4.5 pdfplumber==0.11.11
fi

"$tools/bin/python" -B tests/readers/read_back.py "${CARPC:-target/debug/carpc}" \
  tests/it/output/{sampler,rails,cautious}.carp examples/{frame,bench,bookcase}.carp
