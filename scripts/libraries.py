"""Whole libraries, laid out by `score-libraries --cache FOLDER`: how to check one, and what it costs Agda."""

import csv
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ENTRY = "MeasuredModules"
# A module must have these options to import one that has them.
INFECTIVE = "--erasure --erased-matches --guardedness --sized-types --rewriting --prop --two-level --flat-split"
CUBICAL = re.compile(r"--(erased-)?cubical\s")
PROGRESS = re.compile(r"( *)(Checking|Finished) (\S+?)\.?(?: \(.*)?$")


@dataclass(frozen=True)
class Library:
    name: str
    home: Path
    root: str
    paths: list[str]

    @property
    def is_for_2_8(self) -> bool:
        return self.name.endswith("-2.8") or self.name == "equality"

    def command(self, bantam: str, *flags: str, subcommand: str = "check") -> list[str]:
        return [bantam, subcommand, "--no-default-libraries", f"--library-file={self.home / 'libraries'}", *flags]

    def modules(self, bantam: str, paths: Iterable[str], *flags: str) -> list[dict[str, Any]]:
        """The records of the accepted modules, with their imports."""
        command = [*self.command(bantam, "--json", *flags), *paths]
        run = subprocess.run(command, cwd=self.home / self.root, capture_output=True, check=False)
        records = map(json.loads, run.stdout.splitlines())
        return [each for each in records if each["kind"] == "module" and each["status"] == "ok" and not each["builtin"]]

    def module_times(self, bantam: str, paths: Iterable[str]) -> dict[str, float]:
        command = [*self.command(bantam, "--json", "-j1", subcommand="profile"), *paths]
        profile = json.loads(subprocess.check_output(command, cwd=self.home / self.root, stderr=subprocess.DEVNULL))
        return {module["name"]: module["time_ns"] / 1e9 for module in profile["modules"]}


def read_table(table: Path, cache: Path) -> dict[str, Library]:
    with table.open(encoding="utf8") as lines:
        rows = [row for row in csv.DictReader(lines, delimiter="\t", restval="") if row["paths"]]
    return {row["name"]: Library(row["name"], cache / row["name"], row["root"], row["paths"].split()) for row in rows}


def copy_sources(library: Library, folder: Path) -> Path:
    """Copies a library and those that it needs, so that Agda finds no interface. Returns the list of libraries."""
    cache = library.home.parent
    listed = [Path(line).relative_to(cache) for line in (library.home / "libraries").read_text().splitlines()]
    for name in {library.name, *(file.parts[0] for file in listed)}:
        shutil.copytree(cache / name, folder / name, ignore=shutil.ignore_patterns("*.agdai"))
    (folder / "libraries").write_text("".join(f"{folder / file}\n" for file in listed))
    return folder / "libraries"


def usage(process: int) -> tuple[float, int]:
    """The processor time and the peak memory of a running process."""
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    peak = re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process}/status").read_text())
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"), int(peak[1]) * 1024 if peak else 0


def follow(command: list[str], folder: Path, limit: float) -> tuple[dict[str, float], int]:
    """Runs Agda until it has used `limit` seconds. Returns the time of each finished module, and the peak memory."""
    finished: dict[str, float] = {}
    stack: list[tuple[str, float]] = []
    before, peak = 0.0, 0
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True, errors="replace") as agda:
        for line in agda.stdout or []:
            if not (event := PROGRESS.match(line)):
                sys.stderr.write(line)
                continue
            now, memory = usage(agda.pid)
            if stack:
                stack[-1] = (stack[-1][0], stack[-1][1] + now - before)
            before, peak = now, max(peak, memory)
            # Agda does not say that it has finished a module with warnings, but the next line's depth does.
            while len(stack) > len(event[1]):
                finished.update([stack.pop()])
            if event[2] == "Checking":
                stack.append((event[3], 0.0))
            if sum(finished.values()) > limit:
                agda.kill()
                break
    finished.pop(ENTRY, None)
    return finished, peak


def run_agda(agda: str, bantam: str, library: Library, limit: float) -> dict[str, Any]:
    """Has Agda check a library's modules in a random order, cold, each with its imports, for about `limit` seconds."""
    accepted = library.modules(bantam, library.paths)
    start = library.home / library.root
    sources = {each["name"]: (start / each["file"]).resolve() for each in accepted}
    own = sorted(name for name, file in sources.items() if file.is_relative_to(library.home))
    random.Random(0).shuffle(own)
    # No module can import both cubical ones and those that use K, and Agda stops soon after the first such import.
    own.sort(key=lambda name: bool(CUBICAL.search(sources[name].read_text(encoding="utf8"))))
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        command = [agda, "--trace-imports=2", "--no-default-libraries", "-i.", f"{ENTRY}.agda"]
        command.append(f"--library-file={copy_sources(library, folder)}")
        files = [file.read_text(encoding="utf8") for file in start.glob("*.agda-lib")]
        names = [name for text in files for name in re.findall(r"^name: *(\S+)", text, re.MULTILINE)]
        command += [f"--library={name}" for name in names] or [f"-i{folder / library.name / library.root}"]
        imports = "".join(f"import {name}\n" for name in own)
        options = INFECTIVE + " --cubical" * any(map(CUBICAL.search, files))
        (folder / f"{ENTRY}.agda").write_text(f"{{-# OPTIONS {options} #-}}\n{imports}", encoding="utf8")
        seconds, peak = follow(command, folder, limit)
    version = subprocess.run([agda, "--numeric-version"], capture_output=True, text=True, check=True).stdout.strip()
    return {"version": version, "seconds": seconds, "peak": peak, "is_whole": set(own) <= set(seconds)}
