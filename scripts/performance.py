#!/usr/bin/env python3
"""Measure the tables of docs/performance.md. With no section named, all of them.

    scripts/performance.py target/release/bantam [SECTION ...] [--agda PATH] [--agda-2-8 PATH] [--shared FOLDER]
                           [--libraries FOLDER] [--recordings FOLDER]

A section replaces what stands between its two marks in the page. The rest of the page is kept. Use a quiet machine.
--libraries is the cache that score-libraries has filled. Agda takes minutes on each library, so its times are kept in
--recordings, and taken from there if they exist: empty that folder on another machine.
"""

import argparse
import json
import re
import statistics
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from common import CHECKOUT, families, program, replace
from libraries import Library, read_table, run_agda
from measuring import Bench, Result, cost_of

ABSENT = "not measured"
MIB = 1024 * 1024
AGDA_SECONDS = 240
LARGEST = ("unimath-2.8", "typetopology-2.8", "cubical-2.8")

# Agda takes minutes on these, runs out of memory, or does not read their dialect.
BEYOND_AGDA = ("stlc10k", "stlc_lessimpl10k", "stlc_small10k", "IdChain", "PairChain")
PROTOTYPE = ("working/HierReduced", "working/Nested", "working/Record", "slow/Data")
# Sizes of shapes.py that take Agda a few seconds.
COMPUTATIONS = {"sort": 2000, "fact": 30_000, "loop": 5_000_000, "append": 60_000, "uncons": 800_000, "fromnat": 1500}
# The smaller size of each family in the table of growth: large enough that start-up does not flatter the ratio.
GROWTH_SIZES = {"church": 300_000, "library": 10_000, "deep-pattern": 100, "imports": 100}
GROWTH_SIZE = 1000


def figure(value: float | None, unit: str = "") -> str:
    if value is None:
        return ABSENT
    return f"{value:,.{0 if value >= 99.95 else 1 if value >= 9.995 else 2}f}{unit}"


def seconds(value: float | None) -> str:
    return figure(value * 1000, " ms") if value is not None and value < 1 else figure(value, " s")


def cpu(result: Result | None) -> str:
    return seconds(result.cpu) if result and result.cpu is not None else result.verdict if result else "not run"


def memory(result: Result | None) -> str:
    return figure(ratio(result.memory, MIB) if result else None, " MiB")


def ratio(above: float | None, below: float | None) -> float | None:
    return above / below if above is not None and below else None


def speedup(result: Result) -> float | None:
    return ratio(result.agda.cpu if result.agda else None, result.cpu)


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, rule, *rows])


def recording(bench: Bench, library: Library) -> dict[str, Any]:
    path = bench.given("recordings") / f"{library.name}.json"
    if not path.exists():
        agda = bench.given("agda_2_8" if library.is_for_2_8 else "agda")
        replace(path, json.dumps(run_agda(str(agda), bench.bantam, library, AGDA_SECONDS)))
    recorded: dict[str, Any] = json.loads(path.read_bytes())
    return recorded


def library_row(bench: Bench, library: Library) -> tuple[list[str], float]:
    """The cells, and the ratio of times."""
    agda, start = recording(bench, library), library.home / library.root
    accepted = library.modules(bench.bantam, library.paths)
    files = [module["file"] for module in accepted if module["name"] in agda["seconds"]]
    runs = [cost_of([*library.command(bench.bantam, "-qj1"), *files], start) for _ in range(bench.repeats)]
    time, peak = statistics.median(run.cpu or 0 for run in runs), max(run.memory or 0 for run in runs)
    total = sum(agda["seconds"].values())
    own = library.module_times(bench.bantam, files)
    slow = {name: spent / own[name] for name, spent in agda["seconds"].items() if spent > 1 and name in own}
    worst = min(slow, key=slow.__getitem__, default=None)
    least = f"{figure(slow[worst], '×')} `{worst}`" if worst else "none is slow"
    part = "all" if agda["is_whole"] else f"{len(files):,} of"
    cells = [library.name, f"{part} {len(accepted):,}", seconds(time), seconds(total), figure(total / time, "×")]
    cells += [figure(peak / MIB, " MiB"), f"1/{agda['peak'] / peak:.0f}", least]
    return cells, total / time


def table_of_libraries(bench: Bench) -> dict[str, Library]:
    return read_table(bench.corpora() / "libraries.tsv", bench.given("libraries"))


def libraries(bench: Bench) -> str:
    rows = {name: library_row(bench, library) for name, library in table_of_libraries(bench).items()}
    mean = statistics.geometric_mean(row[1] for name, row in rows.items() if not re.match("cubical|equality", name))
    header = ["library", "modules", "bantam", "Agda", "ratio", "memory", "of Agda's", "least ratio of a slow module"]
    text = table(header, [row[0] for row in rows.values()])
    return f"{text}\nThe geometric mean of the ratios is {figure(mean, '×')}, without the three cubical libraries.\n"


def threads(bench: Bench) -> str:
    rows = []
    for library in map(table_of_libraries(bench).__getitem__, LARGEST):
        commands = [[*library.command(bench.bantam, "-q", jobs), *library.paths] for jobs in ("-j1", "-j2")]
        # In turns, so that a change in the machine's load falls on both.
        runs = [[cost_of(each, library.home / library.root).wall or 0 for each in commands] for _ in range(bench.repeats)]
        one, two = map(statistics.median, zip(*runs, strict=True))
        rows.append([library.name, seconds(one), seconds(two), figure(one / two, "×")])
    return table(["whole library", "`-j1`", "`-j2`", "ratio"], rows)


def files(bench: Bench) -> str:
    cases = {"an empty module": bench.written("Empty", "")}
    cases |= {f"`{name}`": entry for name, entry in bench.accepted_cases("speed").items()}
    cases |= {f"`{shape}` {size:,}": bench.shape(shape, size) for shape, size in COMPUTATIONS.items()}
    beyond = {f"`smalltt/{name}`": cases.pop(f"`smalltt/{name}`") for name in BEYOND_AGDA}
    beyond |= {f"`tog/{name}`": bench.accepted_cases("tog")[name] for name in PROTOTYPE}
    results = {name: bench.measure(entry, agda=True, timeout=120) for name, entry in cases.items()}
    rows = [
        [name, cpu(result), cpu(result.agda), figure(speedup(result), "×"), memory(result), memory(result.agda)]
        for name, result in results.items()
        if name == "an empty module" or not result.agda or (result.agda.cpu or 1) >= 1
    ]
    yardstick = results["`smalltt/stlc1k`"].agda
    for name, entry in beyond.items():
        result = bench.measure(entry)
        times = figure(ratio(yardstick.cpu if yardstick else None, result.cpu), "×")
        rows.append([name, cpu(result), "on `stlc1k`", times, memory(result), ""])
    return table(["file", "bantam", "Agda", "ratio", "bantam's memory", "Agda's memory"], rows)


def growth(bench: Bench) -> str:
    rows = []
    for name in families():
        size = GROWTH_SIZES.get(name, GROWTH_SIZE)
        small, large = (bench.measure({"family": name, "size": n}, timeout=120) for n in (size, 10 * size))
        nodes = ratio(large.counters.get("nodes"), small.counters.get("nodes"))
        factors = [figure(value, "×") for value in (ratio(large.cpu, small.cpu), ratio(large.memory, small.memory), nodes)]
        rows.append([f"`{name}`", f"{size:,}", cpu(large), memory(large), *factors])
    return table(["family", "N", "time at 10 N", "memory at 10 N", "time", "memory", "nodes"], rows)


# Each section's table maker, and the arguments that it needs.
SECTIONS: dict[str, tuple[Callable[[Bench], str], str]] = {
    "libraries": (libraries, "--agda AGDA --agda-2-8 AGDA --shared ../shared --libraries CACHE --recordings FOLDER"),
    "threads": (threads, "--shared ../shared --libraries CACHE"),
    "files": (files, "--agda AGDA --shared ../shared"),
    "growth": (growth, ""),
}


def splice(page: str, name: str, text: str) -> str:
    opening, closing = f"<!-- section {name} -->", "<!-- end of section -->"
    marked = f"{opening}\n{text}{closing}"
    spliced, count = re.subn(f"{opening}.*?{closing}", lambda _: marked, page, count=1, flags=re.DOTALL)
    return spliced if count else f"{page}\n{marked}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    parser.add_argument("sections", nargs="*", help=", ".join(SECTIONS))
    parser.add_argument("--agda", type=program, help="Agda 2.7.0")
    parser.add_argument("--agda-2-8", type=program, help="Agda 2.8.0")
    parser.add_argument("--shared", type=Path, help="the folder that holds corpora/")
    parser.add_argument("--libraries", type=Path)
    parser.add_argument("--recordings", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--page", type=Path, default=CHECKOUT / "docs/performance.md")
    options = parser.parse_intermixed_args()
    paths: dict[str, Path] = {}
    for name in options.sections or SECTIONS:
        if name not in SECTIONS:
            parser.error(f"there is no section {name}")
        for flag in SECTIONS[name][1].split()[::2]:
            key = flag.removeprefix("--").replace("-", "_")
            if not (value := getattr(options, key)) or not Path(value).exists():
                parser.error(f"the section {name} needs {flag}, with a path that exists")
            paths[key] = Path(value).absolute()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.bantam, paths, options.repeats, Path(scratch))
        for name in options.sections or SECTIONS:
            make, arguments = SECTIONS[name]
            command = f"scripts/performance.py target/release/bantam {name} {arguments}".rstrip()
            text = f"{make(bench)}\n`{command}` on {bench.describe_machine()}.\n"
            page = options.page.read_text(encoding="utf8") if options.page.exists() else ""
            replace(options.page, splice(page, name, text))
            print(text)
            sys.stdout.flush()


if __name__ == "__main__":
    main()
