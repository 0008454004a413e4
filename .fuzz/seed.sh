#!/usr/bin/env bash
# Fills .fuzz/corpus from the repository's own designs, docs and cut lists. Takes the carpc to plan with.
set -euo pipefail
carpc=$(realpath "${1:?usage: .fuzz/seed.sh CARPC}")
cd "$(dirname "$0")"

# So that the fuzzed code has the same dependencies as the real one.
cp ../Cargo.lock .
mkdir -p corpus/{design,format,plan,import}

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
cp "$lists"/*.csv corpus/import/
printf '%s\n\f%s\n' "$(<"$lists/optimizer.csv")" "$(<"$lists/optimizer-stock.csv")" >corpus/import/both
