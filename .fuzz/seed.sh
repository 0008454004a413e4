#!/usr/bin/env bash
# Fills .fuzz/corpus from the repository's own designs, docs and cut lists. Takes the carpc to plan with.
set -euo pipefail
carpc=$(realpath "${1:?usage: .fuzz/seed.sh CARPC}")
cd "$(dirname "$0")"

# So that the fuzzed code has the same dependencies as the real one.
cp ../Cargo.lock .
mkdir -p corpus/{design,format,plan,import,model}

cp ../examples/*.carp ../stdlib/{joints,metals,shops/garage}.carp corpus/design/
for page in ../docs/*.md; do
  awk -v stem="corpus/design/$(basename "$page" .md)" '
    /^```/ { file = /^```carp/ ? stem "-" NR ".carp" : ""; next }
    file { print > file }' "$page"
done
cp corpus/design/*.carp corpus/format/

for design in corpus/design/*.carp; do
  if plan=$("$carpc" "$design" --as-drawn --effort 0.01 2>/dev/null); then
    printf '%s\n\f%s\n' "$(<"$design")" "$plan" | sed 's| *//.*||; /^$/d' \
      >"corpus/plan/$(basename "$design" .carp)"
  fi
done

lists=../tests/it/import/lists
cp "$lists"/*.csv "$lists"/{page.md,content.xml} corpus/import/
printf '%s\f%s\f%s\f%s\f%s\n' \
  '<workbook><sheets><sheet name="Box" id="a"/></sheets></workbook>' '<Relationship Id="a" Target="1"/>' \
  "<sst>$(printf '<si><t>%s</t></si>' Part Material Length Width Qty Side)</sst>" \
  '<styleSheet><cellXfs><xf numFmtId="16"/><xf numFmtId="0"/></cellXfs></styleSheet>' \
  "$(<"$lists/sheet.xml")" >corpus/import/xlsx
printf '%s\n\f%s\n' "$(<"$lists/optimizer.csv")" "$(<"$lists/optimizer-stock.csv")" >corpus/import/both

# The last byte of a model is the place of its format in `Format::ALL`.
python3 -B - <<'END'
import pathlib, sys, zipfile, io
sys.path.insert(0, "../benches")
from model_files import WRITERS, shelving

formats = ["step", "stl", "obj", "gltf", "3mf", "FCStd"]
files = pathlib.Path("../tests/it/model_files/files")
seeds = {f"boards.{kind}": write(shelving(2)) for kind, write in WRITERS.items()}
for name in ("boards.3mf", "boards.FCStd"):
    archive = zipfile.ZipFile(io.BytesIO(seeds[name]))
    seeds[name] = b"\f".join(map(archive.read, archive.namelist()))
document = seeds["boards.FCStd"].split(b"\f")[0]
seeds |= {f"{path.stem}.FCStd": document + b"\f" + path.read_bytes() for path in files.glob("*.brp")}
seeds |= {path.name: path.read_bytes() for path in files.glob("*.step")}
for name, seed in seeds.items():
    pathlib.Path("corpus/model", name).write_bytes(seed + bytes([formats.index(name.split(".")[1])]))
END
