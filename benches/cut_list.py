"""Reads a design that is a plain cut list, which is all that another solver can be given."""

import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

NANOMETRES = {"mm": 10**6, "cm": 10**7, "m": 10**9, "in": 25_400_000, "ft": 304_800_000}

#: The fields that each statement may have.
FIELDS = {
    "tool": {"kind", "kerf", "stack"},
    "material": {"kind", "thickness", "width", "grain"},
    "stock": {"length", "width", "price", "count", "trim"},
    "part": {"length", "width", "count", "grain"},
}
STATEMENT = re.compile(r"(\w+)\s+([^{}]*?)\s*\{([^{}]*)\}")


@dataclass
class Stock:
    size: list[int]
    price: float
    count: int | None


@dataclass
class Part:
    size: list[int]
    count: int
    may_turn: bool


@dataclass
class CutList:
    """Sizes are nanometres: one for lumber, two for sheets.

    Each has a kerf added and the trim taken off, so that parts may touch.
    """

    stock: list[Stock]
    parts: list[Part]

    @property
    def is_sheet(self) -> bool:
        return len(self.stock[0].size) == 2


def length(text: str) -> int:
    """
    >>> length("1 1/2 in")
    38100000
    """
    number = text.rstrip("abcdefghijklmnopqrstuvwxyz")
    return round(sum(map(Fraction, number.split())) * NANOMETRES[text[len(number) :]])


def read(design: Path) -> CutList | None:
    """The cut list, if the design is one tool, one material, stock and square parts."""
    try:
        return _parse(re.sub(r"//.*", "", design.read_text()))
    except (KeyError, ValueError):
        return None


def _parse(text: str) -> CutList | None:
    found: dict[str, list[dict[str, str]]] = {keyword: [] for keyword in FIELDS}
    for keyword, names, body in STATEMENT.findall(text):
        pairs = [field.split("=") for field in re.split(r"[,\n]", body) if field.strip()]
        fields = {name.strip(): value.strip() for name, value in pairs}
        if not fields.keys() <= FIELDS[keyword]:
            return None
        found[keyword] += [fields] * (1 + names.count(","))
    if STATEMENT.sub("", text).strip() or not found["stock"]:
        return None
    (tool,), (material,) = found["tool"], found["material"]
    sides = ["length", "width"] if material["kind"] == "sheet" else ["length"]
    if len(sides) == 1 and any("width" in part for part in found["part"]):
        return None

    def size(fields: dict[str, str]) -> list[int]:
        growth = length(tool["kerf"]) - 2 * length(fields.get("trim", "0mm"))
        return [length(fields[side]) + growth for side in sides]

    def stock(fields: dict[str, str]) -> Stock:
        count = int(fields["count"]) if "count" in fields else None
        return Stock(size(fields), float(fields["price"]), count)

    def part(fields: dict[str, str]) -> Part:
        has_grain = material.get("grain") == "true" and fields.get("grain") != "false"
        return Part(size(fields), int(fields.get("count", 1)), not has_grain)

    return CutList([stock(one) for one in found["stock"]], [part(one) for one in found["part"]])
