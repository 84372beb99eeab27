#!/usr/bin/env python3
"""Follow bantam's advice on η in a copy of a library, and time Agda before and after.

    scripts/eta_advice.py target/release/bantam LIBRARY_FOLDER ROOT.agda [--records N] [--agda PATH]

ROOT.agda imports the modules that are to be checked. Agda runs cold, once on each copy.
"""

import argparse
import json
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from common import program


def copy(library: Path, root: Path, target: Path) -> Path:
    shutil.copytree(library, target, ignore=shutil.ignore_patterns("*.agdai", "_build"), copy_function=shutil.copyfile)
    shutil.copyfile(root, target / root.name)
    return target


def switch_eta_off(path: Path, line: int) -> None:
    """Adds the directive to the record whose header starts on the line; `pattern` too if it names a constructor."""
    lines = path.read_text(encoding="utf8").split("\n")
    header_end = next(at for at in range(line - 1, len(lines)) if re.search(r"\bwhere\s*(--.*)?$", lines[at]))
    first = next(text for text in lines[header_end + 1 :] if text.strip())
    indentation = first[: len(first) - len(first.lstrip())]
    directive = "no-eta-equality; pattern" if first.split()[0] == "constructor" else "no-eta-equality"
    lines.insert(header_end + 1, indentation + directive)
    path.write_text("\n".join(lines), encoding="utf8")


def advised(bantam: str, folder: Path, root: str) -> list[Any]:
    command = [bantam, "profile", "--json", "--advice", "--no-libraries", root]
    profile = json.loads(subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=True).stdout)
    advice = profile["advice"]
    print(f"Records that do not need η: {len(advice['removable'])}; that rely on it: {len(advice['needed'])}.")
    return list(advice["removable"])


def run_agda(label: str, agda: str, folder: Path, root: str) -> bool:
    """Bytes allocated are printed beside the time since, unlike it, they do not depend on the machine's load."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    command = [agda, "--no-libraries", "--trace-imports=0", root, "+RTS", "-t", "-RTS"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
    allocated = re.search(r"<<ghc: (\d+) bytes", run.stderr)
    memory = f", {int(allocated[1]) / 1e9:.1f} GB allocated" if allocated else ""
    print(f"Agda {label}: {'rejected' if run.returncode else 'accepted'}, {seconds:.1f} s{memory}", flush=True)
    if run.returncode:
        print(run.stdout[-2000:])
    return run.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    parser.add_argument("library", type=Path)
    parser.add_argument("root", type=Path)
    parser.add_argument("--records", type=int, default=5, help="how many of the costliest to edit")
    parser.add_argument("--agda", type=program, default="agda")
    options = parser.parse_args()
    root = options.root.name
    with tempfile.TemporaryDirectory() as scratch:
        original, edited = (copy(options.library, options.root, Path(scratch, name)) for name in ("original", "edited"))
        records = advised(options.bantam, original, root)[: options.records]
        for record in records:
            print(f"{record['name']}: {record['naive']['steps']:,} naive steps, work {record['naive']['work']:,}")
        for record in sorted(records, key=lambda record: -record["line"]):
            switch_eta_off(edited / record["file"], record["line"])
        subprocess.run([options.bantam, "check", "--quiet", "--no-libraries", root], cwd=edited, check=True)
        accepted = run_agda("after", options.agda, edited, root) and run_agda("before", options.agda, original, root)
    return int(not accepted)


if __name__ == "__main__":
    sys.exit(main())
