"""Runs carpc and PackingSolver, and remembers each result, so that a benchmark can be resumed."""

import hashlib
import json
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path

from fronts import Front

HERE = Path(__file__).resolve().parent
OBJECTIVES = ("material", "time", "precision")
THREADS = 2
REPEATS = 5
#: The seconds after which a run at the usual effort counts as failed.
PATIENCE = 60.0


class NotRun(Exception):
    """There is no figure. The message says why."""


@dataclass
class Run:
    """What one process took, and what it found. Costs are in the order of `OBJECTIVES`."""

    fault: str = ""
    seconds: float = 0.0
    cpu: float = 0.0
    megabytes: float = 0.0
    front: Front = field(default_factory=list)
    as_drawn: Front = field(default_factory=list)
    bound: float = 0.0
    rate: float = 0.0
    designs: float = 0.0
    bags: int | None = None
    stats: dict[str, float] = field(default_factory=dict)
    #: The seconds at the end of each round, and the front then.
    trace: list[tuple[float, Front]] = field(default_factory=list)

    @property
    def material(self) -> float:
        return min(cost[0] for cost in self.front)


#: Fills in a run from its standard output and standard error.
Reader = Callable[[Run, str, str], None]


def digest(*paths: Path) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:16]


def sources(design: Path) -> list[Path]:
    """A design, and the files that it uses."""
    found = [design.resolve()]
    for path in found:
        names = re.findall(r'^\s*use\s+"([^"]+)"', path.read_text(errors="replace"), re.M)
        used = ((path.parent / name).resolve() for name in names)
        found.extend([one for one in used if one.is_file() and one not in found])
    return found


def read_front(run: Run, output: str, errors: str) -> None:
    found = json.loads(output)
    run.front = [[plan["cost"][name] for name in OBJECTIVES] for plan in found["plans"]]
    run.as_drawn = [[cost[name] for name in OBJECTIVES] for cost in found["as_drawn"]]
    run.bound, run.rate = found["material_bound"], found["rate"]
    run.designs, run.bags = found["design_space"]["designs"], found["design_space"]["bags"]
    counts = re.findall(r"^([a-z][a-z ]*[a-z]) +([\d.]+)$", errors, re.M)
    run.stats = {name: float(count) for name, count in counts}
    for seconds, costs in re.findall(r"^trace (\S+)(.*)$", errors, re.M):
        front = [[float(cost) for cost in plan.split(",")] for plan in costs.split()]
        run.trace.append((float(seconds), front))


def read_cost(run: Run, output: str, _errors: str) -> None:
    run.front = [[float(output.split()[-1])]]


class Runner:
    def __init__(self, carpc: Path, solver: str, journal: Path, seconds: float) -> None:
        self.carpc, self.solver, self.journal = carpc, solver, journal
        self.version = digest(carpc)
        self.deadline = time.monotonic() + seconds
        self.lock = threading.Lock()
        lines = journal.read_text().splitlines() if journal.exists() else []
        whole = (json.loads(line) for line in lines if line.endswith("}]"))
        self.known = {key: Run(**run) for key, run in whole}

    def compile(self, design: Path, *flags: str, jobs: int = THREADS) -> Run:
        return self._compile(design, [*flags, "--jobs", str(jobs)], PATIENCE)

    def quickest(self, design: Path, threads: Sequence[int]) -> list[Run]:
        """For each number of threads, the quickest of a few runs, taken in turn."""
        rounds = [
            [self._compile(design, ["--jobs", str(jobs)], PATIENCE, repeat) for jobs in threads]
            for repeat in range(REPEATS)
        ]
        return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]

    def compile_untimed(self, design: Path, *flags: str) -> Run:
        """A long run on one thread, of which only the plans count."""
        return self._compile(design, [*flags, "--jobs", "1"], 20 * PATIENCE)

    def prepare_untimed(self, designs: Sequence[Path], *flags: str) -> None:
        """Does those runs side by side."""
        with ThreadPoolExecutor(THREADS) as pool:
            for design in designs:
                pool.submit(self.compile_untimed, design, *flags)

    def check(self, design: Path, repeat: int) -> Run:
        key = f"{self.version} {digest(design)} check {repeat}"
        return self._run(key, [str(self.carpc), "check", str(design)], PATIENCE, lambda *_: None)

    def refuse(self, design: Path) -> Run:
        """A check that must fail."""
        command = [str(self.carpc), "check", str(design)]
        return self._run(f"{self.version} {digest(design)} refuse", command, PATIENCE, None)

    def import_model(self, model: Path, repeat: int) -> Run:
        key = f"{self.version} {digest(model)} import {repeat}"
        return self._run(key, self._import(model), PATIENCE, lambda *_: None)

    def refuse_model(self, model: Path) -> Run:
        """An import that must fail."""
        key = f"{self.version} {digest(model)} refuse"
        return self._run(key, self._import(model), PATIENCE, None)

    def _import(self, model: Path) -> list[str]:
        unit = ["--unit", "mm"] if model.suffix in (".stl", ".obj") else []
        return [str(self.carpc), "import", str(model), *unit]

    def solve(self, design: Path, seconds: float) -> Run:
        """PackingSolver's answer. It is asked again for each build, to compare like runs."""
        key = f"{self.version} {digest(design)} solver {seconds}"
        command = [self.solver, "-B", str(HERE / "solver.py"), str(design), str(seconds)]
        return self._run(key, command, PATIENCE, read_cost)

    def _compile(self, design: Path, flags: list[str], patience: float, repeat: int = 0) -> Run:
        key = " ".join([self.version, digest(*sources(design)), *flags, str(repeat)])
        command = [str(self.carpc), str(design), "--emit", "json", "--stats", *flags]
        return self._run(key, command, patience, read_front)

    def _run(self, key: str, command: list[str], patience: float, read: Reader | None) -> Run:
        if key not in self.known:
            self.known[key] = self._measure(command, patience, read)
            with self.lock, self.journal.open("a") as journal:
                journal.write(json.dumps([key, asdict(self.known[key])]) + "\n")
        if self.known[key].fault:
            raise NotRun(self.known[key].fault)
        return self.known[key]

    def _measure(self, command: list[str], patience: float, read: Reader | None) -> Run:
        """With nothing to `read`, the command is to refuse its design."""
        allowed = min(patience, self.deadline - time.monotonic())
        if allowed <= 0:
            raise NotRun("not run")
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "output")
            meter = [
                sys.executable,
                "-I",
                "-S",
                str(HERE / "measure.py"),
                str(allowed),
                str(output),
            ]
            done = subprocess.run([*meter, *command], capture_output=True, text=True, check=True)
            status, seconds, cpu, megabytes = map(float, done.stdout.split())
            run = Run(seconds=seconds, cpu=cpu, megabytes=megabytes)
            if status == -signal.SIGKILL and seconds >= allowed:
                if allowed < patience:
                    raise NotRun("not run")
                run.fault = f"over {patience:g} s"
            elif status != (0 if read else 1):
                print(" ".join(command), done.stderr[-2000:], sep="\n", file=sys.stderr)
                run.fault = "failed"
            elif read:
                read(run, output.read_text(), done.stderr)
        return run
