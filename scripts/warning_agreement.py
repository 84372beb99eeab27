#!/usr/bin/env python3
"""Compare bantam's warnings with Agda's, by kind and place.

scripts/warning_agreement.py BANTAM corpus FOLDER --agda AGDA --work DIR
scripts/warning_agreement.py BANTAM log AGDA_OUTPUT [--skip NAME]... -- ARGUMENTS_OF_CHECK

`corpus` runs both with `-W all` on each case of FOLDER/cases.tsv that both accept. Agda runs on a copy in DIR, where
its output is kept for the next time. `log` takes the output of a cold run of Agda on a library, and checks the same
files with bantam. A warning is shared if the other gives one of its kind on one of its lines.
"""

import argparse
import csv
import json
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from common import program, replace

# Agda 2.8.0 writes `file:1.2-3.4: warning:`, and 2.7.0 `file:1,2-3,4` with the rest on the next line.
AGDA_WARNING = re.compile(r"^(/.*?):(\d+)[.,]\d+(?:-(?:(\d+)[.,])?\d+)?:?\swarning: -W\[no\](\w+)", re.MULTILINE)
AGDA_FILE = re.compile(r"^ *Checking \S+ \((.*)\)\.$", re.MULTILINE)
TIME_LIMIT_S = 60


@dataclass(frozen=True, order=True)
class Given:
    file: Path
    first: int
    last: int
    code: str

    def is_among(self, others: set["Given"]) -> bool:
        return any(
            (other.file, other.code) == (self.file, self.code) and other.first <= self.last and self.first <= other.last
            for other in others
        )


def warning_codes(bantam: str) -> dict[str, str]:
    """The code of each name. Names that share a code, and codes that share a name, are one kind."""
    listing = subprocess.run([bantam, "--help=warning"], stdout=subprocess.PIPE, text=True, check=True).stdout
    kinds: dict[str, str] = {}
    for name, code in re.findall(r"^(\w+) +(?:on|off) +(\S+)$", listing, re.MULTILINE):
        kinds[name] = kinds[code] = kinds.get(name) or kinds.get(code) or code
    return kinds


def agdas(output: str, kinds: dict[str, str]) -> set[Given]:
    found = AGDA_WARNING.findall(output)
    return {
        Given(Path(file), int(first), int(last or first), kinds[name])
        for file, first, last, name in found
        if name in kinds
    }


def bantams(bantam: str, arguments: list[str], folder: Path, kinds: dict[str, str]) -> tuple[set[Given], set[Path]]:
    """Its warnings, and the files that it accepts."""
    run = subprocess.run([bantam, "check", "--json", *arguments], cwd=folder, stdout=subprocess.PIPE, check=False)
    records = [json.loads(line) for line in run.stdout.splitlines()]
    warnings = {
        Given((folder / record["file"]).resolve(), record["line"], record["end_line"], kinds[record["code"]])
        for record in records
        if record.get("severity") == "warning" and record["code"] in kinds and record["line"]
    }
    modules = (record for record in records if record["kind"] == "module" and record["status"] == "ok")
    return warnings, {(folder / module["file"]).resolve() for module in modules}


def agda_output(agda: str, arguments: list[str], folder: Path, kept: Path) -> str:
    """Empty if Agda does not accept the file."""
    if not kept.exists():
        try:
            run = subprocess.run([agda, *arguments], cwd=folder, capture_output=True, timeout=TIME_LIMIT_S, check=False)
            replace(kept, "" if run.returncode else f"accepted\n{run.stdout.decode(errors='replace')}")
        except subprocess.TimeoutExpired:
            replace(kept, "")
    return kept.read_text(encoding="utf8")


def on_corpus(options: argparse.Namespace, kinds: dict[str, str]) -> tuple[set[Path], set[Given], set[Given]]:
    copy = options.work.resolve()
    if not copy.exists():
        shutil.copytree(options.folder, copy)
    with (copy / "cases.tsv").open(encoding="utf8") as table:
        cases = list(csv.DictReader(table, delimiter="\t", restval="", quoting=csv.QUOTE_NONE))
    files, theirs, ours = set(), set(), set()
    for case in (case for case in cases if case["verdict"] == "accept"):
        file, arguments = copy / case["path"], ["--no-libraries", *case["flags"].split(), "-Wall", case["path"]]
        warnings, accepted = bantams(options.bantam, arguments, copy, kinds)
        if file in accepted and (output := agda_output(options.agda, arguments, copy, Path(f"{file}.output"))):
            files.add(file)
            theirs |= {warning for warning in agdas(output, kinds) if warning.file == file}
            ours |= {warning for warning in warnings if warning.file == file}
    return files, theirs, ours


def on_log(options: argparse.Namespace, kinds: dict[str, str]) -> tuple[set[Path], set[Given], set[Given]]:
    output = options.output.read_text(encoding="utf8")
    kinds = {name: kind for name, kind in kinds.items() if kind not in map(kinds.get, options.skip)}
    ours, accepted = bantams(options.bantam, options.arguments, Path.cwd(), kinds)
    return accepted & set(map(Path, AGDA_FILE.findall(output))), agdas(output, kinds), ours


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    commands = parser.add_subparsers(required=True)
    corpus = commands.add_parser("corpus")
    corpus.add_argument("folder", type=Path)
    corpus.add_argument("--agda", type=program, required=True)
    corpus.add_argument("--work", type=Path, required=True)
    corpus.set_defaults(gather=on_corpus)
    log = commands.add_parser("log")
    log.add_argument("output", type=Path)
    log.add_argument("--skip", action="append", default=[], help="a warning that this version of Agda lacks")
    log.add_argument("arguments", nargs="+")
    log.set_defaults(gather=on_log)
    options = parser.parse_args()

    files, theirs, ours = options.gather(options, warning_codes(options.bantam))
    if not files:
        parser.error("no file is accepted by both")
    counts: Counter[str] = Counter()
    for side, warnings, others in (("agda", theirs, ours), ("bantam", ours, theirs)):
        for warning in sorted(warning for warning in warnings if warning.file in files):
            counts[side] += 1
            if not warning.is_among(others):
                counts[f"only-{side}"] += 1
                print(f"only {side}\t{warning.code}\t{warning.file}:{warning.first}")
    differing = {file for file, _ in {(it.file, it.code) for it in theirs} ^ {(it.file, it.code) for it in ours}}
    figures = (f"{name}={counts[name]}" for name in ("agda", "only-agda", "bantam", "only-bantam"))
    print(f"files={len(files)} same-kinds={len(files - differing)}", *figures)
    return 0


if __name__ == "__main__":
    sys.exit(main())
