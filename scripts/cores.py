#!/usr/bin/env python3
"""Simulate a check on many cores, from the module times on one, and say what limits the gain.

scripts/cores.py target/release/bantam [--cores 2,8,32] -- [FLAG...] PATH...

Every module must be accepted. Start-up counts as serial, though bantam reads files on several threads, and the cores
are taken not to slow each other down.
"""

import argparse
import heapq
import json
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from common import program

START_UP_RUNS = 5
SHOWN = 5


class Module(NamedTuple):
    name: str
    seconds: float
    size: int
    # Each is the place of an earlier module.
    imports: Sequence[int]


def remaining(modules: Sequence[Module], weights: Sequence[float]) -> list[float]:
    """The weight of the heaviest way from each module to one that nothing imports.

    >>> remaining([Module("a", 0, 0, []), Module("b", 0, 0, [0]), Module("c", 0, 0, [0])], [1, 2, 5])
    [6.0, 2.0, 5.0]
    """
    after = [0.0] * len(modules)
    for place in reversed(range(len(modules))):
        after[place] += weights[place]
        for imported in modules[place].imports:
            after[imported] = max(after[imported], after[place])
    return after


def simulate(modules: Sequence[Module], weights: Sequence[float], cores: int) -> float:
    """When the last module is done, if a free core takes the ready module with the most weight after it.

    >>> modules = [Module("a", 2, 0, []), Module("b", 2, 0, []), Module("c", 1, 0, []), Module("d", 3, 0, [2])]
    >>> [simulate(modules, [2, 2, 1, 3], cores) for cores in (1, 2, 9)]
    [8.0, 4.0, 4.0]

    Weights that misjudge the times leave the long chain for last:

    >>> simulate(modules, [9, 9, 1, 1], 2)
    6.0
    """
    priority, waiting = remaining(modules, weights), [len(module.imports) for module in modules]
    importers: list[list[int]] = [[] for _ in modules]
    for place, module in enumerate(modules):
        for imported in module.imports:
            importers[imported].append(place)
    ready = sorted((-priority[place], place) for place, count in enumerate(waiting) if not count)
    running: list[tuple[float, int]] = []
    now = 0.0
    while ready or running:
        while ready and len(running) < cores:
            place = heapq.heappop(ready)[1]
            heapq.heappush(running, (now + modules[place].seconds, place))
        now, done = heapq.heappop(running)
        for place in importers[done]:
            waiting[place] -= 1
            if not waiting[place]:
                heapq.heappush(ready, (-priority[place], place))
    return now


def critical_path(modules: Sequence[Module]) -> list[Module]:
    """The chain of imports that takes longest, from its last module to its first.

    >>> [it.name for it in critical_path([Module("a", 1, 0, []), Module("b", 2, 0, []), Module("c", 1, 0, [0, 1])])]
    ['c', 'b']
    """
    ends: list[float] = []
    for module in modules:
        ends.append(module.seconds + max((ends[place] for place in module.imports), default=0))
    path: list[Module] = []
    choices: Sequence[int] = range(len(modules))
    while choices:
        path.append(modules[max(choices, key=ends.__getitem__)])
        choices = path[-1].imports
    return path


def start_up(command: list[str]) -> float:
    """The time until the first module is done."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout
        process.stdout.readline()
        elapsed = time.perf_counter() - started
        process.kill()
    return elapsed


def measure(bantam: str, arguments: list[str]) -> tuple[float, list[Module]]:
    """The serial time and the modules. A profile gives their shares, and a plain check gives their sum."""
    with tempfile.TemporaryDirectory() as scratch:
        graph = Path(scratch, "imports.dot")
        if subprocess.run([bantam, "check", "-qj1", f"--dependency-graph={graph}", *arguments], check=False).returncode:
            sys.exit("every module must be accepted")
        text = graph.read_text(encoding="utf8")
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    serial = min(start_up([bantam, "check", "-j1", "--json", *arguments]) for _ in range(START_UP_RUNS))
    profile = subprocess.run([bantam, "profile", "-j1", "--json", *arguments], stdout=subprocess.PIPE, check=True)
    rows = {row["name"]: row for row in json.loads(profile.stdout)["modules"]}
    scale = max(usage.ru_utime + usage.ru_stime - serial, 0) / sum(row["time_ns"] for row in rows.values())
    names = [name.replace("\\\\", "\\") for name in re.findall(r'\[label="(.*)"\]', text)]
    imports: list[list[int]] = [[] for _ in names]
    for importer, imported in re.findall(r"m(\d+) -> m(\d+)", text):
        imports[int(importer)].append(int(imported))

    def module(name: str, imported: list[int]) -> Module:
        file = Path(rows[name]["file"])
        return Module(name, rows[name]["time_ns"] * scale, file.stat().st_size if file.is_file() else 0, imported)

    return serial, list(map(module, names, imports))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    parser.add_argument("--cores", type=lambda text: [int(word) for word in text.split(",")], default=[2, 4, 8, 32])
    parser.add_argument("arguments", nargs="+", help="for `bantam check`")
    options = parser.parse_args()
    serial, modules = measure(options.bantam, options.arguments)
    path = critical_path(modules)
    work, chain = sum(module.seconds for module in modules), sum(module.seconds for module in path)
    print(f"{len(modules)} modules in {work:.3f} s, after {serial:.3f} s of start-up")
    print(f"critical path: {len(path)} modules in {chain:.3f} s, of which the costliest are")
    for module in sorted(path, key=lambda module: -module.seconds)[:SHOWN]:
        print(f"  {module.seconds:.3f} s  {module.name}")
    print("\n| cores | time | gain | gain if times were known | most time is lost to |\n|---|---|---|---|---|")
    for cores in options.cores:
        by_size = serial + simulate(modules, [module.size for module in modules], cores)
        by_time = serial + simulate(modules, [module.seconds for module in modules], cores)
        losses = {
            "start-up": serial - serial / cores,
            "chains of imports": by_time - serial - work / cores,
            "sizes that misjudge times": by_size - by_time,
        }
        gains = f"{(serial + work) / by_size:.2f} | {(serial + work) / by_time:.2f}"
        print(f"| {cores} | {by_size:.3f} s | {gains} | {max(losses, key=losses.__getitem__)} |")


if __name__ == "__main__":
    main()
