"""The time to import a 3D model, as it grows and past the limits."""

import json
from collections.abc import Callable
from pathlib import Path

from model_files import WRITERS, archive, shelving
from runs import REPEATS
from suite import Suite
from tables import Table

FEW, MANY = 50, 500


def written(suite: Suite, extension: str, contents: bytes) -> Path:
    path = suite.scratch / f"model.{extension}"
    path.write_bytes(contents)
    return path


def growth(suite: Suite) -> Table:
    table = Table("Format", f"{FEW} parts, s", f"{MANY} parts, s", "Times as long")

    def seconds(extension: str, parts: int) -> float:
        model = written(suite, extension, WRITERS[extension](shelving(parts)))
        return min(suite.runner.import_model(model, repeat).seconds for repeat in range(REPEATS))

    def row(extension: str) -> list[str]:
        few, many = seconds(extension, FEW), seconds(extension, MANY)
        table.hold("Imported in under 2 s", many < 2)
        table.hold("Ten times the parts in at most 15 times as long", many <= 15 * few)
        return [f"{few:.3f}", f"{many:.3f}", f"{many / few:.1f}"]

    table.fill(WRITERS, row)
    return table


def doubling() -> bytes:
    """Each of 40 groups holds the next one twice."""
    document = json.loads(WRITERS["gltf"](shelving(1)))
    document["nodes"] = [{"children": [at, at]} for at in range(1, 41)] + document["nodes"]
    return json.dumps(document).encode()


def boards(extension: str, parts: int) -> tuple[str, Callable[[], bytes]]:
    return extension, lambda: WRITERS[extension](shelving(parts))


#: For each limit: an extension, and a file that is past it.
PAST: dict[str, tuple[str, Callable[[], bytes]]] = {
    "64 MB": ("stl", lambda: bytes(70_000_000)),
    "64 MB unpacked": ("3mf", lambda: archive({"3D/3dmodel.model": bytes(200_000_000)})),
    "500,000 triangles, STL": boards("stl", 42_000),
    "500,000 triangles, 3MF": boards("3mf", 42_000),
    **{f"20,000 bodies, {extension}": boards(extension, 20_001) for extension in WRITERS},
    "Groups that double 40 times": ("gltf", doubling),
}


def limits(suite: Suite) -> Table:
    table = Table("Past", "Refused, s", "Refused, MB")

    def row(name: str) -> list[str]:
        extension, contents = PAST[name]
        run = suite.runner.refuse_model(written(suite, extension, contents()))
        table.hold("Refused in under a second", run.seconds < 1)
        return [f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]

    table.fill(PAST, row)
    return table
