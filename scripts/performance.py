#!/usr/bin/env python3
"""Measure the tables of docs/performance.md. With no section named, all of them.

    scripts/performance.py target/release/bantam [SECTION ...] [--agda PATH] [--stdlib FOLDER] [--shared FOLDER]

A section replaces what stands between its two marks in the page, or is added at the end. The rest of the page is kept.
Use a quiet machine. Agda takes minutes in the sections stdlib, files and builtin, and is not run in the others.
"""

import argparse
import math
import re
import statistics
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from common import CHECKOUT, CORPUS, families, program, replace
from measuring import Bench, Entry, Result, with_flags

INTRODUCTION = """# Performance

Figures are for the whole process, cold, on one thread unless said otherwise. Times are medians of user plus system
time. Each section ends with the command that measured it.
"""
ABSENT = "not measured"
MIB = 1024 * 1024
AGDA_TIME_LIMIT_S = 1800

# Agda takes minutes on the first three, and runs out of memory on the chains.
SHARE_OF_YARDSTICK = {"smalltt/stlc10k": 8, "smalltt/stlc_lessimpl10k": 10, "smalltt/stlc_small10k": 25}
CHAINS = ("smalltt/IdChain", "smalltt/PairChain")
CONVERSIONS = ("ConvNat1M", "ConvTree20", "ConvTreeMeta20", "ForceTree20", "Vec960")
PROTOTYPE = ("working/HierReduced", "working/Nested", "working/Record", "slow/Data")
ETA_FAMILIES = ("deep-records", "wide-records", "telescopes", "singleton-towers", "higher-order-eta")
BY_THE_BOOK = ("--eta=naive", f"--eta-budget={2**63}")
NAIVE_TIME_LIMIT_S = 10
# The smaller size of each family in the scaling table: large enough that start-up does not flatter the ratio.
SCALING_SIZES = {"church": 500_000, "library": 100_000, "hidden-arguments": 5000, "postponed": 5000}
SCALING_SIZE = 1000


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


def at_least(value: float | None, target: float) -> list[str]:
    """The cells: ratio, target, met."""
    return [figure(value, "×"), f"{target:g}×", met(value is not None and value >= target)]


def met(condition: bool) -> str:
    return "yes" if condition else "**no**"


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, rule, *rows])


def family(name: str, size: int) -> Entry:
    return {"family": name, "size": size}


def stdlib(bench: Bench) -> str:
    """The standard library beside Agda"""
    ours = bench.measure(bench.standard_library(), agda=True, timeout=AGDA_TIME_LIMIT_S)
    saving = ratio(ours.agda.memory if ours.agda else None, ours.memory)
    rows = [
        ["CPU time", cpu(ours), cpu(ours.agda), *at_least(speedup(ours), 100)],
        ["peak memory", memory(ours), memory(ours.agda), *at_least(saving, 8)],
    ]
    return f"{ours.lines:,} lines of version 1.7.1.\n\n" + table(["", "bantam", "Agda", "ratio", "target", "met"], rows)


def threads(bench: Bench) -> str:
    """Two threads"""
    one, two = (with_flags(bench.standard_library(), jobs) for jobs in ("-j1", "-j2"))
    slow, fast = (run.wall for run in bench.alternate([["check", "-j1"], ["check", "-j2"]], bench.standard_library()))
    same = bench.output(["check", "--json", "--stats"], one) == bench.output(["check", "--json", "--stats"], two)
    row = ["standard library", seconds(slow), seconds(fast), *at_least(ratio(slow, fast), 1.7), met(same)]
    return table(["wall time", "`-j1`", "`-j2`", "ratio", "target", "met", "identical output"], [row])


def files(bench: Bench) -> str:
    """Single files beside Agda"""
    results = {
        "an empty module": bench.measure(bench.written("Empty", ""), agda=True),
        "`import Agda.Builtin.Nat`": bench.measure(bench.written("Small", "import Agda.Builtin.Nat\n"), agda=True),
    }
    rows = [[name, cpu(result), cpu(result.agda), *at_least(speedup(result), 30)] for name, result in results.items()]
    cases = bench.accepted_cases("speed")
    for name, entry in cases.items():
        if name in SHARE_OF_YARDSTICK or name in CHAINS:
            continue
        result = results[name] = bench.measure(entry, agda=True, timeout=120)
        cells = at_least(speedup(result), 30 if Path(name).name in CONVERSIONS else 20)
        if result.agda and result.agda.cpu and result.agda.cpu < 1 and Path(name).name not in CONVERSIONS:
            cells[1:] = ["", ""]
        rows.append([f"`{name}`", cpu(result), cpu(result.agda), *cells])

    def against(name: str, entry: Entry, label: str, yardstick: Result | None, target: float) -> list[str]:
        result = bench.measure(entry)
        times = ratio(yardstick.cpu if yardstick else None, result.cpu)
        return [f"`{name}`", cpu(result), f"{label}: {cpu(yardstick)}", *at_least(times, target)]

    stlc, empty = results["smalltt/stlc1k"].agda, results["an empty module"].agda
    prototype = bench.accepted_cases("tog")
    others = [against(name, cases[name], "`stlc1k`", stlc, share) for name, share in SHARE_OF_YARDSTICK.items()]
    others += [against(f"tog/{name}", prototype[name], "`stlc1k`", stlc, 120) for name in PROTOTYPE]
    others += [against(name, cases[name], "empty module", empty, 1) for name in CHAINS]
    return (
        "The files are smalltt's and Agda's own benchmarks. Most that take Agda under a second have no target.\n\n"
        + table(["file", "bantam", "Agda", "ratio", "target", "met"], rows)
        + "\nAgda takes minutes on these, does not finish them, or does not read their dialect. They are held to its\n"
        "time on another file, in the same run.\n\n"
        + table(["file", "bantam", "Agda's time on", "ratio", "target", "met"], others)
    )


def builtin(bench: Bench) -> str:
    """The built-in suite beside Agda"""
    programs = sorted(path for path in CORPUS.glob("*.agda") if path.stem != "Prelude")
    cases = {f"corpus/{path.stem}": {"path": str(path), "flags": ["-i", str(CORPUS)]} for path in programs}
    cases |= {f"{name}/{sizes[-1]}": family(name, sizes[-1]) for name, sizes in families().items()}
    results = {name: bench.measure(entry, agda=True) for name, entry in cases.items()}
    rows = [
        [f"`{name}`", cpu(result), cpu(result.agda), figure(speedup(result), "×"), memory(result), memory(result.agda)]
        for name, result in results.items()
    ]
    return table(["case", "bantam", "Agda", "ratio", "bantam's memory", "Agda's memory"], rows)


def identity_chain(bench: Bench, length: int) -> Entry:
    body = "same : {A : Set} → A → A\nsame x = x\nchain : {A : Set} → A → A\nchain =\n" + "  same\n" * length
    return bench.written(f"Identities{length}", body)


def pair_chain(bench: Bench, length: int) -> Entry:
    twice = "Twice : Set → Set\nTwice A = (R : Set) → (A → A → R) → R\n"
    copy = "copy : {A : Set} → A → Twice A\ncopy x R k = k x x\n"
    bindings = "".join(f"    p{index + 1} = copy p{index}\n" for index in range(length))
    body = f"{twice}{copy}chain =\n  let\n    p0 = Set\n{bindings}  in p{length}\n"
    return with_flags(bench.written(f"Pairs{length}", body), "--type-in-type")


def scaling(bench: Bench) -> str:
    """Ten times the size"""
    makers: dict[str, Callable[[int], Entry]] = {
        "like `IdChain`": lambda size: identity_chain(bench, size),
        "like `PairChain`": lambda size: pair_chain(bench, size),
    }
    rows, largest = [], {}
    for name in [*families(), *makers]:
        size = SCALING_SIZES.get(name, SCALING_SIZE)
        entries = [makers[name](n) if name in makers else family(name, n) for n in (size, 10 * size)]
        small, large = (bench.measure(entry, repeats=min(3, bench.repeats), timeout=120) for entry in entries)
        largest[name] = large
        growth = [ratio(large.cpu, small.cpu), ratio(large.memory, small.memory)]
        nodes = ratio(large.counters.get("nodes"), small.counters.get("nodes"))
        is_linear = all(value is not None and value <= 13 for value in growth)
        cells = [figure(value, "×") for value in [*growth, nodes]]
        rows.append([name, f"{size:,}", cpu(small), cpu(large), memory(large), *cells, met(is_linear)])
    million = largest["library"]
    fits = million.memory is not None and million.memory < 2048 * MIB
    return table(
        ["family", "N", "at N", "at 10 N", "memory at 10 N", "time", "memory", "nodes", "within 13×"], rows
    ) + (f"\nThe library of {million.lines:,} lines takes {memory(million)}. Under 2 GiB: {met(fits)}.\n")


def largest_naive(bench: Bench, name: str) -> tuple[int, Result]:
    """Doubles the size until naive η runs out of time or passes a limit, then tries halfway back."""

    def attempt(size: int) -> Result:
        return bench.measure(with_flags(family(name, size), *BY_THE_BOOK), repeats=1, timeout=NAIVE_TIME_LIMIT_S)

    size, best = 10, attempt(10)
    while best.cpu is not None and (result := attempt(2 * size)).cpu is not None:
        size, best = 2 * size, result
    result = attempt(3 * size // 2)
    return (3 * size // 2, result) if result.cpu is not None else (size, best)


def eta(bench: Bench) -> str:
    """Lazy η against naive η"""
    rows = []
    for name in ETA_FAMILIES:
        size, naive = largest_naive(bench, name)
        lazy = bench.measure(family(name, size))
        rows.append([name, f"{size:,}", cpu(lazy), cpu(naive), *at_least(ratio(naive.cpu, lazy.cpu), 20)])
    return (
        f"Each family is at the largest size that `--eta=naive` ends in {NAIVE_TIME_LIMIT_S} s, to a factor of 1.5.\n\n"
        + table(["family", "size", "lazy", "naive", "ratio", "target", "met"], rows)
    )


def eta_share(bench: Bench) -> str:
    """η on real code"""
    library = bench.standard_library()
    corpora = {
        "standard library": [library],
        "`corpus/`": [{"path": str(CORPUS), "flags": ["-i", str(CORPUS)]}],
        "smalltt's and Agda's benchmarks": list(bench.accepted_cases("speed").values()),
        "the prototype's examples": list(bench.accepted_cases("tog").values()),
    }
    rows = []
    for name, entries in corpora.items():
        pairs = [(bench.measure(e), bench.measure(with_flags(e, "--eta=naive"), timeout=30)) for e in entries]
        times = [(lazy.cpu, naive.cpu) for lazy, naive in pairs if lazy.cpu and naive.cpu]
        lazy_sum, naive_sum = sum(pair[0] for pair in times), sum(pair[1] for pair in times)
        worst = min((naive / lazy for lazy, naive in times), default=None)
        cells = [seconds(lazy_sum), seconds(naive_sum), figure(ratio(naive_sum, lazy_sum), "×"), figure(worst, "×")]
        rows.append([name, f"{len(times)} of {len(pairs)}", *cells, met(bool(times) and lazy_sum <= naive_sum)])
    return (
        "Total time on the cases that both modes finish. η's share of the time is in [eta.md](eta.md).\n\n"
        + table(["corpus", "cases", "lazy", "naive", "ratio", "least ratio of a case", "lazy is no slower"], rows)
    )


def switches(bench: Bench) -> str:
    """What each part of the design earns"""
    flags = ("--no-whnf-cache", "--no-lazy-unfolding", "--eta=naive")
    speed, prototype = bench.accepted_cases("speed"), bench.accepted_cases("tog")
    chosen = ("smalltt/stlc1k", "smalltt/ConvTree20", "smalltt/Vec960", "agda/cwf/CwF", "agda/ac/AC")
    cases = {
        "standard library": bench.standard_library(),
        "`corpus/`": {"path": str(CORPUS), "flags": ["-i", str(CORPUS)]},
        **{f"`{name}`": speed[name] for name in chosen},
        **{f"`tog/{name}`": prototype[name] for name in ("working/HierReduced", "slow/Data")},
    }
    effects, sharing = [], []
    for name, entry in cases.items():
        default = bench.measure(entry)
        without = [bench.measure(with_flags(entry, flag), repeats=min(3, bench.repeats), timeout=30) for flag in flags]
        cells = [figure(ratio(result.cpu, default.cpu), "×") if result.cpu else result.verdict for result in without]
        effects.append([name, cpu(default), *cells])
        asked, made, whnf, hits = (default.counters.get(key, 0) for key in ("interned", "nodes", "whnf", "whnf_hits"))
        shares = [figure(ratio(asked, made), "×"), figure(ratio(100 * hits, whnf), "%")]
        sharing.append([name, f"{asked:,}", f"{made:,}", *shares])
    return (
        "Time with one part switched off, over the default's. A run is stopped after 30 s.\n\n"
        + table(["case", "default", *(f"`{flag}`" for flag in flags)], effects)
        + "\nHash-consing: how many nodes and spines were asked for, and how many were new.\n\n"
        + table(["case", "asked for", "made", "sharing", "whnf cache hits"], sharing)
    )


def correlation(bench: Bench) -> str:
    """The work counter and time"""
    library = bench.standard_library()
    whole = bench.measure(library, repeats=1)
    runs = [{module["name"]: module for module in bench.profile(library)["modules"]} for _ in range(bench.repeats)]
    names = [name for name, module in runs[0].items() if module["counters"]["work"] and not name.startswith("Agda.")]
    work = [float(runs[0][name]["counters"]["work"]) for name in names]
    time = [float(statistics.median(run[name]["time_ns"] for run in runs)) for name in names]
    logarithmic = statistics.correlation(list(map(math.log, work)), list(map(math.log, time)))
    step = figure(ratio((whole.cpu or 0) * 1e9, whole.counters.get("work")), " ns")
    row = ["standard library", str(len(names)), f"{statistics.correlation(work, time):.3f}", f"{logarithmic:.3f}", step]
    return "Each module's `work` counter against its CPU time in `bantam profile`.\n\n" + table(
        ["corpus", "modules", "Pearson's r", "r of the logarithms", "time of a step in `check`"], [row]
    )


def profiling(bench: Bench) -> str:
    """The cost of profiling"""
    cases = {
        "standard library": bench.standard_library(),
        "`corpus/`": {"path": str(CORPUS), "flags": ["-i", str(CORPUS)]},
        "`smalltt/stlc10k`": bench.accepted_cases("speed")["smalltt/stlc10k"],
    }
    rows = []
    for name, entry in cases.items():
        check, profile = bench.alternate([["check", "-j1"], ["profile", "-j1"]], entry)
        cost = ratio(profile.cpu, check.cpu)
        rows.append([name, cpu(check), cpu(profile), figure(cost, "×"), met(cost is not None and cost <= 1.25)])
    return table(["case", "`check`", "`profile`", "ratio", "within 1.25×"], rows)


AGDA, STDLIB, SHARED = " --agda AGDA", " --stdlib STDLIB", " --shared ../shared"
# Each section's table maker, whose docstring is the heading, and the arguments that it needs.
SECTIONS: dict[str, tuple[Callable[[Bench], str], str]] = {
    "stdlib": (stdlib, AGDA + STDLIB + SHARED),
    "threads": (threads, STDLIB + SHARED),
    "files": (files, AGDA + SHARED),
    "builtin": (builtin, AGDA),
    "scaling": (scaling, ""),
    "eta": (eta, ""),
    "eta-share": (eta_share, STDLIB + SHARED),
    "switches": (switches, STDLIB + SHARED),
    "correlation": (correlation, STDLIB + SHARED),
    "profiling": (profiling, STDLIB + SHARED),
}


def splice(page: str, name: str, heading: str, text: str) -> str:
    opening, closing = f"<!-- section {name} -->", "<!-- end of section -->"
    marked = f"{opening}\n{text}{closing}"
    spliced, count = re.subn(f"{opening}.*?{closing}", lambda _: marked, page, count=1, flags=re.DOTALL)
    return spliced if count else f"{page}\n## {heading}\n\n{marked}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    parser.add_argument("sections", nargs="*", help=", ".join(SECTIONS))
    parser.add_argument("--agda", type=program)
    parser.add_argument("--stdlib", type=Path, help="the folder that holds the standard library's modules")
    parser.add_argument("--shared", type=Path, help="the folder that holds corpora/")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--page", type=Path, default=CHECKOUT / "docs/performance.md")
    options = parser.parse_intermixed_args()
    names = options.sections or list(SECTIONS)
    for name in names:
        if name not in SECTIONS:
            parser.error(f"there is no section {name}")
        for flag in SECTIONS[name][1].split()[::2]:
            value = getattr(options, flag.removeprefix("--"))
            if not value or not Path(value).exists():
                parser.error(f"the section {name} needs {flag}, with a path that exists")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.bantam, options.agda, options.stdlib, options.shared, options.repeats, Path(scratch))
        for name in names:
            make, arguments = SECTIONS[name]
            text = make(bench)
            text += f"\n`scripts/performance.py target/release/bantam {name}{arguments}` on {bench.describe_machine()}.\n"
            page = options.page.read_text(encoding="utf8") if options.page.exists() else INTRODUCTION
            replace(options.page, splice(page, name, make.__doc__ or name, text))
            print(text)
            sys.stdout.flush()


if __name__ == "__main__":
    main()
