#!/usr/bin/env python3
"""Print the table of docs/eta.md: the share of the time that η takes, naive and lazy.

    scripts/eta_shares.py target/release/bantam STDLIB_FOLDER CORPORA_FOLDER
"""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from common import CORPUS, families, generate, program

PROTOTYPE = ["working/HierReduced", "working/Nested", "working/Record", "slow/Data", "featuremissing/Hier"]
RUNS = 3
NO_BUDGET = f"--eta-budget={2**63}"
NAIVE_SECONDS = 5


def naive_ends(bantam: str, file: Path) -> bool:
    """Whether naive η, which is exponential on some families, gives a verdict in the processor time allowed."""
    limited = ["prlimit", f"--cpu={NAIVE_SECONDS}", bantam, "check", "-j1", "--eta=naive", NO_BUDGET, str(file)]
    return subprocess.run(limited, capture_output=True, check=False).returncode in (0, 1)


def cases(bantam: str, stdlib: Path, corpora: Path, scratch: Path) -> Iterator[tuple[str, list[str]]]:
    for name in PROTOTYPE:
        yield f"prototype: `{Path(name).name}`", ["--tog", str(corpora / "tog" / f"{name}.agda")]
    for family, sizes in families().items():
        for size in reversed(sizes):
            file = generate(bantam, family, size, 0, scratch / f"{family}-{size}")
            if size == sizes[0] or naive_ends(bantam, file):
                yield f"`{family}` {size}", [str(file)]
                break
    yield "`corpus/`", [str(CORPUS)]
    root = corpora / "stdlib"
    yield "standard library", ["--no-libraries", f"-i{stdlib}", f"-i{root}", str(root / "StdlibCore.agda")]


def measure(bantam: str, mode: str, arguments: list[str]) -> Any:
    """The fastest of a few runs. One that is not accepted is not repeated."""
    command = [bantam, "profile", "--json", "-j1", f"--eta={mode}", NO_BUDGET, *arguments]
    profiles: list[Any] = []
    while len(profiles) < RUNS and all(profile["status"] == "ok" for profile in profiles):
        profiles.append(json.loads(subprocess.run(command, capture_output=True, check=False).stdout))
    return min(profiles, key=lambda profile: profile["time_ns"])


def cells(profile: Any) -> list[str]:
    time, eta = profile["time_ns"], profile["eta"]
    verdict = "" if profile["status"] == "ok" else f" ({profile['status']})"
    shares = [f"{100 * eta[part] / time:.1f}%" for part in ("step_ns", "caused_ns")]
    return [f"{time / 1e6:,.1f}{verdict}", f"{eta['steps']:,}", *shares]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    parser.add_argument("stdlib", type=Path)
    parser.add_argument("corpora", type=Path)
    options = parser.parse_args()
    print("| work | naive: ms | η steps | in steps | caused | lazy: ms | η steps | in steps | caused |")
    print("|---|" + "--:|" * 8)
    with tempfile.TemporaryDirectory() as scratch:
        for name, arguments in cases(options.bantam, options.stdlib, options.corpora, Path(scratch)):
            row = [cell for mode in ("naive", "lazy") for cell in cells(measure(options.bantam, mode, arguments))]
            print("| " + " | ".join([name, *row]) + " |", flush=True)


if __name__ == "__main__":
    main()
