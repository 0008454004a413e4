"""What the sections of the benchmark are given."""

from dataclasses import dataclass
from pathlib import Path

from runs import Runner


@dataclass
class Suite:
    runner: Runner
    #: The designs of each folder that was named.
    folders: dict[str, list[Path]]
    examples: list[Path]
    #: Where generated designs go.
    scratch: Path
    has_solver: bool

    def design(self, name: str, text: str) -> Path:
        path = self.scratch / f"{name}.carp"
        path.write_text(text)
        return path
