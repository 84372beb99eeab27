"""Takes measurements through `bantam bench` and `bantam profile`, for performance.py."""

import csv
import json
import resource
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

# A suite file's [[case]].
Entry = dict[str, Any]


@dataclass(frozen=True)
class Result:
    """One checker on one case. A run that failed has no figures."""

    verdict: str
    cpu: float | None = None
    wall: float | None = None
    memory: float | None = None
    lines: int = 0
    counters: dict[str, int] = field(default_factory=dict)
    agda: "Result | None" = None

    @staticmethod
    def of(outcome: dict[str, Any]) -> "Result":
        cost, agda = outcome["cost"], outcome.get("peers", {}).get("agda")
        if not cost:
            return Result(outcome["verdict"])
        cpu, wall, memory = (cost[figure]["median"] for figure in ("cpu_seconds", "wall_seconds", "peak_bytes"))
        lines, counters = outcome.get("lines", 0), outcome.get("counters", {})
        return Result(outcome["verdict"], cpu, wall, memory, lines, counters, Result.of(agda) if agda else None)


def with_flags(entry: Entry, *flags: str) -> Entry:
    return entry | {"flags": [*entry.get("flags", []), *flags]}


@dataclass
class Bench:
    bantam: str
    agda: str | None
    stdlib: Path | None
    shared: Path | None
    repeats: int
    scratch: Path
    # Known after the first measurement.
    machine: str = ""

    def describe_machine(self) -> str:
        if not self.machine:
            self.measure(self.written("Empty", ""), repeats=1)
        return self.machine

    def corpora(self) -> Path:
        if not self.shared:
            sys.exit("this section needs --shared")
        return self.shared.resolve() / "corpora"

    def standard_library(self) -> Entry:
        if not self.stdlib:
            sys.exit("this section needs --stdlib")
        folder = self.corpora() / "stdlib"
        return {"path": str(folder / "StdlibCore.agda"), "flags": ["-i", str(self.stdlib.resolve()), "-i", str(folder)]}

    def accepted_cases(self, corpus: str) -> dict[str, Entry]:
        """By path without the extension."""
        folder = self.corpora() / corpus
        with (folder / "cases.tsv").open(encoding="utf8") as table:
            rows = [row for row in csv.DictReader(table, delimiter="\t") if row["verdict"] == "accept"]
        return {
            row["path"].removesuffix(".agda"): {
                "path": str(folder / row["path"]),
                "flags": [word if word.startswith("-") else str(folder / word) for word in row["flags"].split()],
            }
            for row in rows
        }

    def written(self, module: str, body: str) -> Entry:
        path = self.scratch / module / f"{module}.agda"
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"module {module} where\n{body}", encoding="utf8")
        return {"path": str(path), "flags": ["-i", str(path.parent)]}

    def measure(self, entry: Entry, *, agda: bool = False, repeats: int | None = None, timeout: float = 60) -> Result:
        print("measuring", *entry.values(), file=sys.stderr)
        suite, out = self.scratch / "suite.toml", self.scratch / "results.json"
        fields = "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in entry.items())
        suite.write_text(f"[[case]]\n{fields}", encoding="utf8")
        command = [self.bantam, "bench", str(suite), "--no-libraries", f"--out={out}", f"--timeout={timeout}"]
        command.append(f"--repeats={repeats or self.repeats}")
        if agda:
            command.append(f"--peer=agda={self.agda or sys.exit('this section needs --agda')}")
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode not in (0, 1):
            sys.exit("bantam bench failed")
        run = json.loads(out.read_bytes())
        self.machine = "{processor}, {cores} cores, {system}, {build} build".format(**run["machine"])
        return Result.of(run["cases"][0])

    def output(self, arguments: list[str], entry: Entry) -> bytes:
        """What a subcommand prints for a case that must be accepted."""
        command = [self.bantam, *arguments, "--no-libraries", *entry["flags"], entry["path"]]
        run = subprocess.run(command, stdout=subprocess.PIPE, check=False)
        if run.returncode:
            sys.exit(f"exit status {run.returncode} from {' '.join(command)}")
        return run.stdout

    def alternate(self, commands: list[list[str]], entry: Entry) -> list[Result]:
        """Times subcommands in turns, so that a change in the machine's load falls on all of them."""

        def clocks() -> tuple[float, float]:
            usage = resource.getrusage(resource.RUSAGE_CHILDREN)
            return usage.ru_utime + usage.ru_stime, time.perf_counter()

        runs: list[list[tuple[float, float]]] = [[] for _ in commands]
        for _ in range(2 * self.repeats + 1):
            for arguments, own in zip(commands, runs, strict=True):
                cpu, wall = clocks()
                self.output([*arguments, "--quiet"], entry)
                later_cpu, later_wall = clocks()
                own.append((later_cpu - cpu, later_wall - wall))
        return [
            Result("ok", statistics.median(run[0] for run in own), statistics.median(run[1] for run in own))
            for own in runs
        ]

    def profile(self, entry: Entry) -> dict[str, Any]:
        profile: dict[str, Any] = json.loads(self.output(["profile", "--json", "-j1"], entry))
        return profile
