"""Reads carpc's PDF, DXF and SVG with independent readers: read_back.py CARPC DESIGN..."""

import json
import math
import re
import subprocess
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import pdfplumber

MILLIMETRES = {"mm": 1, "cm": 10, "in": 25.4}
NUMBER = r"~?(\d+ \d+/\d+|\d+/\d+|[\d.]+)"


def extents(points):
    return [max(axis) - min(axis) for axis in list(zip(*points, strict=True))[:2]]


def face(points, scale=1):
    return tuple(round(side * scale + 1e-4, 2) for side in extents(points))


def parts_of(plan):
    return [part for stock in plan["stock"] for part in stock["parts"]]


def check_dxf(path, plan, unit):
    """Each layout, as many times as its heading says, gives the plan's stock and parts."""
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.has_errors and not audit.has_fixes
    assert document.dxfversion == ezdxf.const.DXF2000
    assert max(map(len, path.read_text().splitlines())) <= 255
    assert document.header["$INSUNITS"] == {"in": 1, "mm": 4, "cm": 5}[unit]
    found, labels, layers = Counter(), [], Counter()
    for entity in document.modelspace():
        layer = entity.dxf.layer
        assert layer in document.layers
        if layer == "LABELS":
            labels.append(ezdxf.decode_dxf_unicode(entity.dxf.text))
            if heading := re.match(r"[A-Z]+: (\d+) × ", labels[-1]):
                count = int(heading[1])
        elif layer == "PARTS":
            assert entity.is_closed
            found[face([point.xyz for point in entity.points()], MILLIMETRES[unit])] += count
        elif layer.startswith("CUTS_"):
            layers["cuts"] += count
    assert found == Counter(face(part["corners"]) for part in parts_of(plan)), found
    assert layers["cuts"] == sum(len(step.get("cuts", [])) for step in plan["steps"])
    names = {re.sub(r"\[.*?]", "", label.split()[0]) for label in labels}
    assert {re.sub(r"\[.*?]", "", part["name"]) for part in parts_of(plan)} <= names


def labels_of(page):
    """The lines of each label on a page of them."""
    boxes = [box for box in page.rects + page.curves if 170 < box["width"] < 200]
    cells = [page.crop((box["x0"], box["top"], box["x1"], box["bottom"])) for box in boxes]
    return [cell.extract_text().splitlines() for cell in cells]


def check_pdf(path, plan, unit):
    """Each piece has a label with its name and size, and is drawn to scale."""
    with pdfplumber.open(path) as document:
        paper = (612, 792) if unit == "in" else (595, 842)
        assert {(round(page.width), round(page.height)) for page in document.pages} == {paper}
        pages = [(page, page.extract_text()) for page in document.pages]
        labels = [
            lines
            for page, text in pages
            if not re.search(r"\d+ of \d+$", text)
            for lines in labels_of(page)
        ]
        shapes = [shape for page, _ in pages for shape in page.rects + page.curves]
        upright = [char for char in document.chars if char["upright"]]
        assert min(max(char["height"], char["width"]) for char in upright) > 7
    sizes = {lines[0]: re.fullmatch(f"{NUMBER} × {NUMBER} {unit}", lines[1]) for lines in labels}
    assert len(sizes) == len(labels) == len(parts_of(plan))
    half_a_mark = 25.4 / 32 if unit == "in" else 0.5
    for part in parts_of(plan):
        name = part["name"] + (f" #{part['number']}" if part["number"] else "")
        for text, size in zip(sizes[name].groups(), part["size"], strict=False):
            read = float(sum(map(Fraction, text.split()))) * MILLIMETRES[unit]
            marks = size / (25.4 / 64 if unit == "in" else 0.5)
            slack = 0 if abs(marks - round(marks)) < 1e-6 else half_a_mark
            assert abs(read - size) <= slack + 1e-6, (name, text, size)
    drawn = [(shape["width"], shape["height"]) for shape in shapes if shape["fill"]]
    check_scale([sorted(sides) for sides in drawn], plan, slack=0.02)


def squeezed(text):
    """Lines of the PDF break anywhere, and a space comes before its units."""
    return "".join(text.lower().split())


def check_cautions(path, cut):
    """What the plan's comments say is in the PDF's steps, set-up by set-up."""
    with pdfplumber.open(path) as document:
        text = "".join(char["text"] for char in document.chars)
    rest = squeezed(text[text.index("A3 is cut 3") :])
    for stage in cut.read_text().split("\nsetup "):
        comments = re.findall(r"\S  // (.*)", re.sub(r"(?m)^choose .*", "", stage))
        clauses = {clause for comment in comments for clause in re.split("[,;] ", comment)}
        cautions = [squeezed(clause) for clause in clauses if not re.match(r"~|-?\d", clause)]
        assert all(caution in rest for caution in cautions), (cautions, rest)
        rest = rest[min(map(rest.index, cautions), default=0) :]


def check_scale(drawn, plan, slack):
    """At the scale of some drawing of each stock, each of its parts is drawn too."""

    def is_drawn(sides, scale):
        low, high = (side * scale for side in sorted(sides))
        return any(math.dist((low, high), shape) < slack for shape in drawn)

    for stock in plan["stock"]:
        sizes = [stock["size"][:2]] + [extents(part["corners"]) for part in stock["parts"]]
        scales = {high / max(sizes[0]) for _, high in drawn if high > 100}
        assert any(all(is_drawn(size, scale) for size in sizes) for scale in scales), stock["id"]


def check_svg(path, plan, _unit):
    drawn = []
    for element in ElementTree.parse(path).iterfind(".//{*}path"):
        if element.get("class") in ("waste", "part"):
            numbers = [float(number) for number in re.findall(r"[\d.]+", element.get("d"))]
            drawn.append(sorted(extents(zip(numbers[::2], numbers[1::2], strict=True))))
    check_scale(drawn, plan, slack=0.25)


def main(carpc, *designs):
    checks = {"dxf": check_dxf, "pdf": check_pdf, "svg": check_svg}
    for design in designs:
        with tempfile.TemporaryDirectory() as scratch:
            paths = {ending: Path(scratch, f"plan.{ending}") for ending in [*checks, "cut"]}
            command = [carpc, design, "--effort", "0.05", "--emit", "json"]
            command += [f"--output={path}" for path in paths.values()]
            front = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
            plan = front["plans"][front["picked"]]
            for extension, check in checks.items():
                check(paths[extension], plan, front["unit"])
            check_cautions(paths["pdf"], paths["cut"])
        print(f"{design}: {len(parts_of(plan))} parts read back")


if __name__ == "__main__":
    main(*sys.argv[1:])
