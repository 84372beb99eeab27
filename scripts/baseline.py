#!/usr/bin/env python3
"""Gate on the counters of the built-in suite, or refresh the committed baseline that they are held to.

scripts/baseline.py check target/release/bantam
scripts/baseline.py refresh target/release/bantam
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from common import CHECKOUT, program, replace

BASELINE = CHECKOUT / "benches/baseline.json"
THRESHOLD_PERCENT = 2


def brief(case: dict[str, Any]) -> dict[str, Any]:
    """Keeps what names the culprit: the work of each module and, but in generated code, of each definition."""

    def work(part: dict[str, Any]) -> dict[str, Any]:
        return {"name": part["name"], "counters": {"work": part["counters"].get("work", 0)}}

    def module(part: dict[str, Any]) -> dict[str, Any]:
        return work(part) | {"definitions": [] if case["sweep"] else list(map(work, part["definitions"]))}

    kept = ("name", "input", "sweep", "expected", "verdict", "lines", "counters")
    return {key: case[key] for key in kept} | {"modules": list(map(module, case["modules"]))}


def baseline_text(run: dict[str, Any]) -> str:
    """A line for each case, and no date or commit, so that a diff shows only what moved."""
    cases = ",\n".join(json.dumps(brief(case), ensure_ascii=False, separators=(",", ":")) for case in run["cases"])
    return f'{{\n"format":{run["format"]},"version":{json.dumps(run["version"])},"cases":[\n{cases}\n]}}\n'


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=["check", "refresh"])
    parser.add_argument("bantam", type=program)
    options = parser.parse_args()
    if options.action == "check" and not BASELINE.exists():
        sys.exit(f"there is no {BASELINE}: make it with `refresh`")
    with tempfile.TemporaryDirectory() as scratch:
        results = Path(scratch, "results.json")
        command = [options.bantam, "bench", "--counters-only", "--no-libraries", "--timeout=60", f"--out={results}"]
        measured = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        if measured.returncode:
            print(measured.stdout)
            sys.exit("the built-in suite does not pass")
        run = json.loads(results.read_bytes())
        if options.action == "refresh":
            BASELINE.parent.mkdir(exist_ok=True)
            replace(BASELINE, baseline_text(run))
            print(f"wrote {len(run['cases'])} cases to {BASELINE}")
            return 0
        replace(results, baseline_text(run))
        command = [options.bantam, "compare", str(BASELINE), str(results), f"--threshold={THRESHOLD_PERCENT}"]
        status = subprocess.run(command, check=False).returncode
    if [case["name"] for case in json.loads(BASELINE.read_bytes())["cases"]] != [case["name"] for case in run["cases"]]:
        print("The suite's cases are not the baseline's.")
        status = status or 1
    if status:
        print("If this is intended, run scripts/baseline.py refresh and commit the result.")
    return status


if __name__ == "__main__":
    sys.exit(main())
