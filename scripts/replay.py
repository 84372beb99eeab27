#!/usr/bin/env python3
"""Replay a library's history through the gate: each commit that touches a folder against the one before it.

    scripts/replay.py target/release/bantam REPOSITORY LAST_COMMIT FOLDER RESULTS [--commits N] [-- CHECK FLAGS]

Each commit is measured once, into RESULTS, where a later run finds it. The repository is only read.
"""

import argparse
import subprocess
import tempfile
from collections import Counter
from itertools import pairwise
from pathlib import Path

from common import program


def git(repository: Path, *arguments: str) -> bytes:
    return subprocess.run(["git", "-C", repository, *arguments], stdout=subprocess.PIPE, check=True).stdout


def measure(options: argparse.Namespace, commit: str) -> Path:
    result: Path = options.results.absolute() / f"{commit}.json"
    if not result.exists():
        with tempfile.TemporaryDirectory() as scratch:
            sources = git(options.repository, "archive", commit, ":(glob)**/*.*agda*")
            subprocess.run(["tar", "-x", "-C", scratch], input=sources, check=True)
            command = [options.bantam, "bench", "--counters-only", f"--commit={commit}", f"--out={result}"]
            command += [options.folder, "--", *options.flags]
            subprocess.run(command, cwd=scratch, stdout=subprocess.DEVNULL, check=False)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    parser.add_argument("repository", type=Path)
    parser.add_argument("last")
    parser.add_argument("folder")
    parser.add_argument("results", type=Path)
    parser.add_argument("flags", nargs="*")
    parser.add_argument("--commits", type=int, default=30)
    options = parser.parse_args()
    options.results.mkdir(parents=True, exist_ok=True)
    log = ["log", "--first-parent", "--reverse", "--format=%h", f"-{options.commits + 1}", options.last]
    commits = git(options.repository, *log, "--", options.folder).decode().split()
    statuses: Counter[int] = Counter()
    for old, new in pairwise(commits):
        command = [options.bantam, "compare", str(measure(options, old)), str(measure(options, new))]
        run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
        statuses[run.returncode] += 1
        coverage = next((line for line in run.stdout.splitlines() if "could not be" in line), "")
        print(f"{old}..{new} exits {run.returncode}: {run.stdout if run.returncode else coverage}", flush=True)
    print(f"Passed: {statuses[0]}; flagged: {statuses[1]}; not compared: {statuses[2]}.")


if __name__ == "__main__":
    main()
