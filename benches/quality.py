"""How good the fronts are, and what each part of the search adds."""

from pathlib import Path

import fronts
import generate
from runs import Run
from suite import Suite
from tables import Table

SEEDS = 5
REFERENCE_EFFORT = ("--effort", "50")
#: A reference point this near the front makes far more of a small difference.
NEAR = 1.1
NESTED_SECONDS = 20
SMALL_DESIGNS = 20


def seeded(suite: Suite, design: Path) -> list[Run]:
    others = [suite.runner.compile(design, "--seed", str(seed)) for seed in range(1, SEEDS)]
    return [suite.runner.compile(design), *others]


def savings(suite: Suite) -> Table:
    table = Table("Example", "Designs", "Bags", "Plans", "Material", "Time", "Error", "Total")

    def row(design: Path) -> list[str]:
        run = suite.runner.compile(design)
        bags = "uncounted" if run.bags is None else f"{run.bags:,}"
        cells = [f"{run.designs:,.0f}" if run.designs < 1e12 else f"{run.designs:.1e}", bags]
        cells.append(str(len(run.front)))
        if not run.as_drawn:
            return [*cells, "cannot be made as drawn"]
        ours, drawn = (least(front, run.rate) for front in (run.front, run.as_drawn))
        return cells + [f"{1 - a / b if b else 0:.1%}" for a, b in zip(ours, drawn, strict=True)]

    table.fill(suite.examples, row)
    return table


def least(front: fronts.Front, rate: float) -> list[float]:
    """The least of each cost, and the least total at an hourly rate."""
    total = min(material + seconds * rate / 3600 for material, seconds, _ in front)
    return [*(min(column) for column in zip(*front, strict=True)), total]


def convergence(suite: Suite) -> Table:
    table = Table("Example", "Worst seed", "Best seed", f"Worst seed, reference at {NEAR}")
    suite.runner.prepare_untimed(suite.examples, *REFERENCE_EFFORT)

    def row(design: Path) -> list[str]:
        best = suite.runner.compile_untimed(design, *REFERENCE_EFFORT).front
        runs = seeded(suite, design)
        shares = [fronts.share(run.front, best) for run in runs]
        near = min(fronts.share(run.front, best, NEAR) for run in runs)
        table.hold("At least 99.5% on every seed", min(shares) >= 0.995)
        return [f"{share:.2%}" for share in (min(shares), max(shares), near)]

    table.fill(suite.examples, row)
    return table


def exhaustive(suite: Suite) -> Table:
    table = Table("Parts", "Designs compared", "With the same front")
    texts = [generate.small(seed) for seed in range(SMALL_DESIGNS)]

    def row(parts: int) -> list[str]:
        own = [text for text in texts if text.count("\npart ") == parts]
        same = 0
        for text in own:
            design = suite.design("small", text)
            oracle = suite.runner.compile(design, "--search", "exhaustive")
            is_same = sorted(suite.runner.compile(design).front) == sorted(oracle.front)
            table.hold("The same front", is_same)
            same += is_same
        return [str(len(own)), str(same)]

    table.fill([2, 3, 4], row)
    return table


def nested(suite: Suite) -> Table:
    table = Table("Example", "ICEE, s", "Nested, s", "Ratio", "Nested's last hypervolume")

    def row(design: Path) -> list[str] | None:
        bags = suite.runner.compile(design).bags
        if bags is not None and bags < 1000:
            return None
        limit = ("--effort", "1", "--time-limit", str(NESTED_SECONDS))
        icee = suite.runner.compile(design, "--trace")
        baseline = suite.runner.compile(design, "--trace", "--search", "nested", *limit)
        if not (icee.trace and baseline.trace):
            return ["no round finished"]
        (ours, our_peak), (theirs, their_peak) = fronts.race([icee.trace, baseline.trace])
        table.hold("At least 10 times as quick", theirs >= 10 * ours)
        ratio, share = theirs / ours, their_peak / our_peak
        return [f"{ours:.3f}", f"{theirs:.2f}", f"{ratio:.1f}", f"{share:.2%}"]

    table.fill(suite.examples, row)
    return table


def ablation(suite: Suite) -> Table:
    kinds = ["Most nodes", "Seconds", "Hypervolume"]
    headings = [f"{kind}, no contraction" for kind in kinds]
    table = Table(
        "Example", *headings, "Designs, no sharing", *(f"{k}, no sharing" for k in kinds[1:])
    )

    def row(design: Path) -> list[str]:
        usual, cells = suite.runner.compile(design), []
        for flag, count in [
            ("--no-contraction", "nodes before contraction"),
            ("--no-sharing", "designs explored"),
        ]:
            run = suite.runner.compile(design, flag)
            cells.append(f"{run.stats[count] / max(usual.stats[count], 1):.2f}×")
            cells.append(f"{run.seconds / usual.seconds:.2f}×")
            cells.append(f"{fronts.share(run.front, usual.front):.2%}")
        return cells

    table.fill(suite.examples, row)
    return table
