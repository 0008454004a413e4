"""The price of the stock for folders of designs, beside known figures and PackingSolver's."""

import math
import re
from pathlib import Path

import cut_list
from suite import Suite
from tables import Table

#: The seconds that both solvers have for sheets, and that PackingSolver has for lumber.
LIMIT = 1
CENT = 0.005


def folders(suite: Suite) -> str:
    tables = (f"**{name}**\n\n{folder(suite, designs)}" for name, designs in suite.folders.items())
    return "\n\n".join(tables) or "No folder was given."


def folder(suite: Suite, designs: list[Path]) -> Table:
    table = Table("Design", "Material", "Bound", "Known", "PackingSolver", "Seconds", "MB")
    #: Ours and PackingSolver's, for the sheet designs of each family.
    families: dict[str, list[tuple[float, float]]] = {}

    def row(design: Path) -> list[str] | None:
        text, plain = design.read_text(errors="replace"), cut_list.read(design)
        if re.search(r"^// expect error", text, re.M):
            return None
        flags = " ".join(re.findall(r"^// run (.*)", text, re.M)).split()
        is_timed = plain is not None and plain.is_sheet
        run = suite.runner.compile(design, *flags, *["--time-limit", str(LIMIT)] * is_timed)
        theirs = suite.runner.solve(design, LIMIT).material if plain and suite.has_solver else None
        if is_timed and theirs is not None and math.isfinite(theirs):
            families.setdefault(design.stem.split("-")[0], []).append((run.material, theirs))
        known = re.search(r"^// expect material <?= ([\d.]+)", text, re.M)
        if known:
            table.hold("No dearer than the known figure", run.material < float(known[1]) + CENT)
        if not is_timed:
            most = 3 if plain else 2
            table.hold(f"Under {most} s and 500 MB", run.seconds < most and run.megabytes < 500)
        prices = [run.material, run.bound, float(known[1]) if known else None, theirs]
        return [*map(price, prices), f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]

    table.fill(designs, row)
    for name, pairs in families.items():
        ours, theirs = (sum(column) for column in zip(*pairs, strict=True))
        if len(pairs) > 1:
            table.rows.append([f"**all {len(pairs)} {name}**", price(ours), "", "", price(theirs)])
        table.hold("A total no higher than PackingSolver's", ours < theirs + CENT)
    return table


def price(amount: float | None) -> str:
    if amount is None:
        return ""
    return "no plan" if math.isinf(amount) else f"{amount:,.2f}".removesuffix(".00")
