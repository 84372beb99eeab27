#!/usr/bin/env python3
"""Check that no mode of the checker changes a verdict, on every case of a corpus.

scripts/mode_pairs.py target/release/bantam ../shared/corpora/conformance [--mode NAME]...
"""

import argparse
import csv
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from common import program

MODES = {
    "paper": ["--elaborate=paper"],
    # Under a budget, lazy η would stand in wherever naive η failed.
    "naive": ["--eta=naive", f"--eta-budget={2**63}"],
    "uncached": ["--no-whnf-cache", "--no-lazy-unfolding"],
    "shuffled": ["--shuffle-constraints=1"],
}
VERDICTS = {0: "accepted", 1: "rejected", 2: "misused", 3: "unsupported", 4: "past a limit"}
TIME_LIMIT_S = 60


def verdict(bantam: str, folder: Path, flags: list[str], case: dict[str, str]) -> str:
    command = [bantam, "check", "--quiet", "--no-libraries", "-j1", *case["flags"].split(), *flags, case["path"]]
    try:
        run = subprocess.run(command, cwd=folder, capture_output=True, timeout=TIME_LIMIT_S, check=False)
    except subprocess.TimeoutExpired:
        return "timed out"
    return VERDICTS.get(run.returncode, "crashed")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    parser.add_argument("folder", type=Path, help="it has a cases.tsv, with the columns `path` and `flags`")
    parser.add_argument("--mode", action="append", choices=MODES, help="compare this mode only with the default")
    options = parser.parse_args()
    try:
        with (options.folder / "cases.tsv").open(encoding="utf8") as table:
            cases = list(csv.DictReader(table, delimiter="\t", restval="", quoting=csv.QUOTE_NONE))
    except OSError as error:
        parser.error(str(error))
    if not cases:
        parser.error("the corpus has no case")

    differences = {}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        expected = list(pool.map(partial(verdict, options.bantam, options.folder, []), cases))
        for mode in options.mode or MODES:
            found = pool.map(partial(verdict, options.bantam, options.folder, MODES[mode]), cases)
            changed = [row for row in zip(cases, expected, found, strict=True) if row[1] != row[2]]
            for case, before, after in changed:
                print(f"{mode}\t{case['path']}\t{after}, but by default {before}")
            differences[mode] = len(changed)
    print(f"cases={len(cases)}", *(f"{mode}={count}" for mode, count in differences.items()))
    return int(any(differences.values()))


if __name__ == "__main__":
    sys.exit(main())
