#!/usr/bin/env python3
"""Follow bantam's advice on η in a copy of a library, and time Agda before and after.

    scripts/eta_advice.py BANTAM LIBRARY_FOLDER FILE [--records N] [--agda PATH] [--library-file FILE]

FILE is relative to the folder. The advice is about it and what it imports, and only the library's own records are
edited. Agda runs once on each copy, without the library's own interfaces. It reads and writes those of other
libraries where they are, so have it check them first. Without --agda, only bantam checks the edited copy.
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


def copy(library: Path, target: Path) -> Path:
    ignored = shutil.ignore_patterns("*.agdai", "_build", ".git")
    return Path(shutil.copytree(library, target, ignore=ignored, copy_function=shutil.copyfile))


def switch_eta_off(path: Path, line: int, directives: str) -> None:
    """Adds the directives to the record whose header starts on the line, in place of one that asks for η."""
    lines = path.read_text(encoding="utf8").split("\n")
    header_end = next(at for at in range(line - 1, len(lines)) if re.search(r"\bwhere\s*(--.*)?$", lines[at]))
    first = next(at for at in range(header_end + 1, len(lines)) if lines[at].strip())
    indentation = lines[first].removesuffix(lines[first].lstrip())
    if lines[first].strip() == "eta-equality":
        del lines[first]
    lines.insert(header_end + 1, f"{indentation}{directives}")
    path.write_text("\n".join(lines), encoding="utf8")


def follow(bantam: str, folder: Path, arguments: list[str], path: Path, line: int) -> bool:
    """Without η a record has patterns or copatterns, but not both. One that needs both is left as it is."""
    original = path.read_bytes()
    for directives in ("no-eta-equality; pattern", "no-eta-equality"):
        switch_eta_off(path, line, directives)
        if not subprocess.run([bantam, "check", *arguments], cwd=folder, capture_output=True, check=False).returncode:
            return True
        path.write_bytes(original)
    return False


def advised(bantam: str, folder: Path, arguments: list[str]) -> list[Any]:
    command = [bantam, "profile", "--json", "--advice", *arguments]
    advice = json.loads(subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=True).stdout)["advice"]
    removable, needed = (
        [record for record in advice[kind] if (folder / record["file"]).resolve().is_relative_to(folder)]
        for kind in ("removable", "needed")
    )
    print(f"Records that do not need η: {len(removable)}; that rely on it: {len(needed)}.")
    return removable


def run_agda(label: str, agda: str, folder: Path, arguments: list[str]) -> bool:
    """Bytes allocated are printed beside the time since, unlike it, they do not depend on the machine's load."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    command = [agda, "--trace-imports=0", *arguments, "+RTS", "-t", "-RTS"]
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
    parser.add_argument("file")
    parser.add_argument("--records", type=int, help="how many of the costliest to edit; by default all")
    parser.add_argument("--agda", type=program)
    parser.add_argument("--library-file", type=Path, help="lists the libraries that this one depends on")
    options = parser.parse_args()
    listed = [f"--library-file={options.library_file.resolve()}"] if options.library_file else []
    arguments = ["--no-default-libraries", *listed, options.file]
    with tempfile.TemporaryDirectory() as scratch:
        original, edited = (copy(options.library, Path(scratch).resolve() / name) for name in ("original", "edited"))
        records = advised(options.bantam, original, arguments)[: options.records]
        for record in records:
            print(f"{record['name']}: {record['naive']['steps']:,} naive steps, work {record['naive']['work']:,}")
        for record in sorted(records, key=lambda record: -record["line"]):
            path = edited / (original / record["file"]).relative_to(original)
            if not follow(options.bantam, edited, arguments, path, record["line"]):
                print(f"{record['name']} is left as it is: the library does not check with it edited")
        runs = (("after", edited), ("before", original)) if options.agda and records else ()
        return int(not all(run_agda(label, options.agda, folder, arguments) for label, folder in runs))


if __name__ == "__main__":
    sys.exit(main())
