"""Markdown tables with a verdict under them, and their places in the docs."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from runs import NotRun

Subject = TypeVar("Subject")


class Table:
    def __init__(self, *headings: str) -> None:
        self.headings = headings
        self.rows: list[Sequence[str]] = []
        self.gaps = 0
        #: For each target, whether each row that it concerns meets it.
        self.targets: dict[str, list[bool]] = {}

    def fill(
        self,
        subjects: Iterable[Subject],
        row: Callable[[Subject], Sequence[str] | None],
    ) -> None:
        """Adds each subject's row, if it has one, or the reason that it could not be measured."""
        for subject in subjects:
            try:
                cells = row(subject)
            except NotRun as reason:
                cells = [str(reason)]
                self.gaps += 1
            if cells is not None:
                self.rows.append(
                    [subject.stem if isinstance(subject, Path) else str(subject), *cells]
                )

    def hold(self, target: str, is_met: bool) -> None:
        self.targets.setdefault(target, []).append(is_met)

    def __str__(self) -> str:
        if not self.rows:
            return "No design was measured."
        width = len(self.headings)
        rule = ["---"] + ["--:"] * (width - 1)
        full = ([*row, *[""] * (width - len(row))] for row in [self.headings, rule, *self.rows])
        lines = ["| " + " | ".join(row) + " |" for row in full]
        verdicts = [f"- {target}: {verdict(results)}." for target, results in self.targets.items()]
        if self.gaps:
            verdicts.append(f"- **Rows with no figure: {self.gaps}.**")
        return "\n".join(lines + [""] * bool(verdicts) + verdicts)


def verdict(results: list[bool]) -> str:
    """
    >>> verdict([True]), verdict([True, False, True])
    ('met', '**missed** on 1 of 3')
    """
    if len(results) == 1:
        return "met" if results[0] else "**missed**"
    if all(results):
        return f"met on all {len(results)}"
    return f"**missed** on {results.count(False)} of {len(results)}"


def placed(page: str, section: str, text: str) -> str:
    """The page with `text` between the section's marks."""
    start, end = f"<!-- bench {section} -->\n", "<!-- end -->"
    marked = re.compile(re.escape(start) + ".*?" + re.escape(end), re.S)
    page, count = marked.subn(lambda _: f"{start}{text}\n{end}", page)
    if count != 1:
        raise ValueError(f"the page must have one `{start.strip()}`")
    return page
