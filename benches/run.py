#!/usr/bin/env python3
"""Measures carpc and prints Markdown tables. docs/performance.md gives the method."""

import argparse
import math
import os
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import limits
import material
import models
import quality
import speed
from runs import Runner
from suite import Suite
from tables import placed

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "performance.md"

#: In the order that they run, which leaves the slowest to the last.
SECTIONS: dict[str, Callable[[Suite], object]] = {
    "folders": material.folders,
    "savings": quality.savings,
    "latency": speed.latency,
    "limits": limits.limits,
    "growth": speed.growth,
    "models": models.growth,
    "model-limits": models.limits,
    "exhaustive": quality.exhaustive,
    "examples": speed.examples,
    "threads": speed.threads,
    "ablation": quality.ablation,
    "nested": quality.nested,
    "convergence": quality.convergence,
}


def sections(text: str) -> list[str]:
    names = text.split(",")
    if unknown := [name for name in names if name not in SECTIONS]:
        raise argparse.ArgumentTypeError(f"no section `{unknown[0]}`: use {', '.join(SECTIONS)}")
    return names


def designs(text: str) -> tuple[str, list[Path]]:
    """The name of a folder or a design, and the designs in it."""
    path = Path(text).resolve()
    found = [path] if path.is_file() else sorted(path.glob("*.carp"))
    if not found:
        raise argparse.ArgumentTypeError(f"no design in {text}")
    return path.stem, found


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=designs, metavar="FOLDER", help="designs to price")
    add("--only", type=sections, default=list(SECTIONS), help=f"any of {','.join(SECTIONS)}")
    add(
        "--examples",
        type=designs,
        default=str(ROOT / "examples"),
        metavar="FOLDER",
        help="in place of examples/",
    )
    add("--carpc", type=Path, metavar="FILE", help="the binary, in place of a release build")
    add("--solver", default=sys.executable, metavar="PYTHON", help="one that has packingsolver")
    add("--minutes", type=float, default=math.inf, help="stop measuring after so long")
    add(
        "--journal",
        type=Path,
        default=ROOT / "target" / "bench.jsonl",
        metavar="FILE",
        help="where results are kept; delete it to measure again",
    )
    add("--write", action="store_true", help="put the tables in docs/performance.md")
    given = parser.parse_args()
    if given.carpc and not given.carpc.is_file():
        parser.error(f"{given.carpc} is not a file")
    return given


def release_build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "carpc"


def solver_version(python: str) -> str:
    ask = "import importlib.metadata as it; print(it.version('packingsolver'))"
    try:
        return subprocess.run([python, "-c", ask], capture_output=True, text=True).stdout.strip()
    except OSError as error:
        sys.exit(f"cannot run {python}: {error.strerror}")


def machine(solver: str) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    processor = model[1] if model else platform.machine()
    beside = f"PackingSolver {solver}" if solver else "PackingSolver was not installed"
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}. {beside}."


def main() -> None:
    given = arguments()
    carpc = given.carpc.resolve() if given.carpc else release_build()
    solver = solver_version(given.solver)
    given.journal.parent.mkdir(parents=True, exist_ok=True)
    runner = Runner(carpc, given.solver, given.journal, 60 * given.minutes)

    def show(name: str, text: str, is_kept: bool) -> None:
        print(f"## {name}\n\n{text}\n", flush=True)
        if given.write and is_kept:
            draft = PAGE.with_suffix(".draft")
            draft.write_text(placed(PAGE.read_text(), name, text))
            draft.replace(PAGE)

    show("machine", machine(solver), bool(given.folders))
    with tempfile.TemporaryDirectory() as scratch:
        suite = Suite(runner, dict(given.folders), given.examples[1], Path(scratch), bool(solver))
        for name in given.only:
            show(name, str(SECTIONS[name](suite)), name != "folders" or bool(given.folders))


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("stopped: the same command goes on from here")
