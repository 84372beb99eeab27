"""Takes measurements, mostly through `bantam bench`, for performance.py."""

import csv
import json
import resource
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


def cost_of(command: list[str], folder: Path) -> Result:
    """One run of a command that must succeed. GNU time starts it, since a child's peak memory includes its parent's."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    run = subprocess.run(["time", "--format=%M", *command], cwd=folder, capture_output=True, check=False)
    wall, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    if run.returncode:
        sys.exit(f"exit status {run.returncode} from {command[0]} in {folder}")
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Result("ok", cpu, wall, int(run.stderr.splitlines()[-1]) * 1024)


@dataclass
class Bench:
    bantam: str
    # By the name of their flag.
    paths: dict[str, Path]
    repeats: int
    scratch: Path
    # Known after the first measurement.
    machine: str = ""

    def describe_machine(self) -> str:
        if not self.machine:
            self.measure(self.written("Empty", ""), repeats=1)
        return self.machine

    def given(self, name: str) -> Path:
        return self.paths.get(name) or sys.exit(f"this section needs --{name.replace('_', '-')}")

    def corpora(self) -> Path:
        return self.given("shared").resolve() / "corpora"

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

    def shape(self, name: str, size: int) -> Entry:
        path = self.scratch / name / "M.agda"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(subprocess.check_output([sys.executable, self.corpora() / "shapes.py", name, str(size)]))
        return {"path": str(path), "flags": ["-i", str(path.parent)]}

    def measure(self, entry: Entry, *, agda: bool = False, repeats: int | None = None, timeout: float = 60) -> Result:
        print("measuring", *entry.values(), file=sys.stderr)
        suite, out = self.scratch / "suite.toml", self.scratch / "results.json"
        fields = "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in entry.items())
        suite.write_text(f"[[case]]\n{fields}", encoding="utf8")
        command = [self.bantam, "bench", str(suite), "--no-libraries", f"--out={out}", f"--timeout={timeout}"]
        command.append(f"--repeats={repeats or self.repeats}")
        if agda:
            command.append(f"--peer=agda={self.given('agda')}")
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode not in (0, 1):
            sys.exit("bantam bench failed")
        run = json.loads(out.read_bytes())
        self.machine = "{processor}, {cores} cores, {system}, {build} build".format(**run["machine"])
        return Result.of(run["cases"][0])
