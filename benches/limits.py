"""Time and memory just under each of the compiler's limits, and past it."""

from collections.abc import Callable

import generate
from suite import Suite
from tables import Table

PART = "part p: wood { length = 600mm }\n"
VARIANTS = "{ variant a { }, variant b { } }"


def source(size: int) -> str:
    lines = (f"let value_{index:07} = {index:07}mm / 1000\n" for index in range(size // 37))
    return PART + "".join(lines)


#: For each limit: a size under it, one past it, and the design of a size.
LIMITS: dict[str, tuple[int, int, Callable[[int], str]]] = {
    "16 MB of source": (16_000_000, 17_000_000, source),
    "Nesting 256 deep": (250, 100_000, lambda n: f"{PART}let a = {'(' * n}1{')' * n}"),
    "A chain of 256 operators": (250, 100_000, lambda n: f"{PART}let a = 1{' + 1' * n}"),
    "1,000,000 pieces by `count`": (
        1_000_000,
        1_000_001,
        lambda n: f"part p: wood {{ length = 600mm, count = {n} }}",
    ),
    "1,000,000 pieces by `for`": (1_000_000, 1_000_001, lambda n: f"for i in 1..{n} {{ {PART} }}"),
    "10,000 connectors": (
        10_000,
        10_001,
        lambda n: f"{PART}for i in 1..{n} {{ connector c {VARIANTS} }}",
    ),
    "A length of 1 km": (
        1_000,
        1_001,
        lambda n: f"stock wood {{ length = {n}m, price = 9 }}\npart p: wood {{ length = 999m }}",
    ),
}


def limits(suite: Suite) -> Table:
    table = Table("Limit", "Refused, s", "Refused, MB", "Checked, s", "Checked, MB")

    def row(name: str) -> list[str]:
        under, past, text = LIMITS[name]
        refused = suite.runner.refuse(suite.design("past", generate.LUMBER + text(past)))
        checked = suite.runner.check(suite.design("under", generate.LUMBER + text(under)), 0)
        table.hold("Refused in under a second", refused.seconds < 1)
        figures = ([f"{run.seconds:.2f}", f"{run.megabytes:.0f}"] for run in (refused, checked))
        return [figure for pair in figures for figure in pair]

    table.fill(LIMITS, row)
    return table
