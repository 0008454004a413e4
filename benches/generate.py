"""Designs that are made to measure. Each is the same on every run."""

import random

LUMBER = """\
material wood { kind = lumber, thickness = 38mm, width = 89mm }
stock wood { length = 2400mm, price = 6.20 }
stock wood { length = 3600mm, price = 9.10 }
"""
SHEETS = """\
material wood { kind = sheet, thickness = 18mm, grain = true }
stock wood { length = 2440mm, width = 1220mm, price = 64, trim = 10mm }
"""


def boards(count: int) -> str:
    """So many different lengths, in the default shop."""
    tenths = random.Random(count).sample(range(2_000, 20_000), count)
    parts = (f"part p{i}: wood {{ length = {size / 10}mm }}\n" for i, size in enumerate(tenths))
    return LUMBER + "".join(parts)


def panels(count: int) -> str:
    """So many different rectangles, of which half may turn, in the default shop."""
    text = SHEETS
    for index, size in enumerate(random.Random(count).sample(range(1_000 * 600), count)):
        length, width = 200 + size // 600, 100 + size % 600
        free = ", grain = false" if index % 2 else ""
        text += f"part p{index}: wood {{ length = {length}mm, width = {width}mm{free} }}\n"
    return text


def frames(lines: int) -> str:
    """So many lines of frames, each with its own size, parts and connectors."""
    text = ["use std.joints", *LUMBER.splitlines()]
    while len(text) < lines:
        n = len(text)
        text.append(f"let side{n} = 400mm + {n / 10}mm")
        text += [f"part {this}{n}: wood {{ length = side{n} }}" for this in "abcd"]
        for this, after in ("ab", "bc", "cd", "da"):
            text.append(f"connector {this}{after}{n} = corner({this}{n}.end, {after}{n}.start)")
    return "\n".join(text) + "\n"


def small(seed: int) -> str:
    """A chain of a few boards with open corners, small enough to search exhaustively."""
    chance = random.Random(seed)
    text = f"""\
use std.joints
tool saw {{ kind = miter_saw, kerf = 3mm, stack = {chance.randint(1, 2)} }}
material wood {{ kind = lumber, thickness = 20mm, width = {chance.randint(30, 70)}mm }}
stock wood {{ length = 1000mm, price = {chance.randint(4, 6)} }}
stock wood {{ length = 1800mm, price = {chance.randint(7, 11)} }}
"""
    for index in range(chance.randint(2, 4)):
        text += f"part p{index}: wood {{ length = {50 * chance.randint(6, 13)}mm }}\n"
        if 0 < index < 3:
            text += f"connector c{index} = corner(p{index - 1}.end, p{index}.start)\n"
    return text
