"""Time and memory."""

import statistics
from collections.abc import Callable
from pathlib import Path

import editor
import generate
from quality import seeded
from runs import Run
from suite import Suite
from tables import Table

COUNTS = {
    "Rounds": "rounds",
    "Designs": "designs explored",
    "Arrangements": "arrangements",
    "Most nodes": "nodes before contraction",
    "Last nodes": "nodes after contraction",
}
JOBS: dict[str, Callable[[int], str]] = {"boards": generate.boards, "panels": generate.panels}
SIZES = (100, 1_000, 10_000)
LIMIT = 0.5
CHECKS = 9


def examples(suite: Suite) -> Table:
    table = Table("Example", "Seconds", "MB", *COUNTS)

    def row(design: Path) -> list[str]:
        runs = seeded(suite, design)
        seconds, megabytes = max(run.seconds for run in runs), max(run.megabytes for run in runs)
        table.hold("Under 2 s and 200 MB", seconds < 2 and megabytes < 200)
        counts = (f"{runs[0].stats[name]:,.0f}" for name in COUNTS.values())
        return [f"{seconds:.2f}", f"{megabytes:.0f}", *counts]

    table.fill(suite.examples, row)
    return table


def job(suite: Suite, kind: str, size: int) -> Path:
    return suite.design(f"{size}-{kind}", JOBS[kind](size))


def growth(suite: Suite) -> Table:
    table = Table(
        "Job", "Seconds", "MB", "Time over a tenth's", "Memory over a tenth's", "Over the bound"
    )
    jobs = {job(suite, kind, size): (kind, size) for kind in JOBS for size in SIZES}

    def row(design: Path) -> list[str]:
        run, (kind, size), ratios = suite.runner.compile(design), jobs[design], ["", ""]
        if size == 1_000:
            table.hold("1,000 different parts in under 10 s", run.seconds < 10)
        if size > SIZES[0]:
            tenth = suite.runner.compile(job(suite, kind, size // 10))
            factors = [run.seconds / tenth.seconds, run.megabytes / tenth.megabytes]
            table.hold("At most 15 times the time and memory", max(factors) <= 15)
            ratios = [f"{factor:.1f}×" for factor in factors]
        excess = f"{run.material / run.bound - 1:.1%}"
        return [f"{run.seconds:.2f}", f"{run.megabytes:.0f}", *ratios, excess]

    table.fill(jobs, row)
    return table


def threads(suite: Suite) -> Table:
    table = Table("Design", "One thread, s", "Two threads, s", "Ratio")

    def row(design: Path) -> list[str] | None:
        # Two threads take no less CPU than one takes time.
        if suite.runner.compile(design).cpu < 1:
            return None
        one, two = suite.runner.quickest(design, [1, 2])
        if one.seconds < 1:
            return None
        table.hold("At least 1.6 times as quick", one.seconds >= 1.6 * two.seconds)
        table.hold("The same front", one.front == two.front)
        return [f"{one.seconds:.2f}", f"{two.seconds:.2f}", f"{one.seconds / two.seconds:.2f}"]

    table.fill([*suite.examples, *(job(suite, kind, 1_000) for kind in JOBS)], row)
    return table


def latency(suite: Suite) -> Table:
    table = Table("What", "Milliseconds")

    texts = {
        "`carpc check` on 10,000 lines of parts": generate.boards(10_000),
        "`carpc check` on 10,000 lines of frames": generate.frames(10_000),
    }

    def check(name: str) -> list[str]:
        design = suite.design("long", texts[name])
        runs: list[Run] = [suite.runner.check(design, repeat) for repeat in range(CHECKS)]
        seconds = statistics.median(run.seconds for run in runs)
        table.hold("Checked in under 50 ms", seconds < 0.05)
        return [f"{1000 * seconds:.0f}"]

    def overrun(_: str) -> list[str]:
        runs = [suite.runner.compile(it, "--time-limit", str(LIMIT)) for it in suite.examples]
        seconds = max(run.seconds for run in runs)
        table.hold("The limit kept to within 100 ms", seconds <= LIMIT + 0.1)
        return [f"{1000 * seconds:.0f}"]

    def answer(_: str) -> list[str]:
        seconds = max(editor.slowest_answer(suite.runner.carpc, it) for it in suite.examples)
        table.hold("The language server answers in under 50 ms", seconds < 0.05)
        return [f"{1000 * seconds:.0f}"]

    table.fill(texts, check)
    table.fill(["The language server's slowest answer"] * bool(suite.examples), answer)
    table.fill([f"`--time-limit {LIMIT}`, the slowest example"] * bool(suite.examples), overrun)
    return table
