#!/usr/bin/env python3
"""Fit the weights of the estimate of Agda's cost on some libraries, and test the estimate on others.

    scripts/fit_estimate.py target/release/bantam TABLE CACHE RECORDINGS --fit NAME...

TABLE and CACHE are those of score-libraries, and RECORDINGS has Agda's times, as performance.py keeps them. A library
counts with its own modules that Agda has finished. With --fit, the weights for src/stats/estimate.rs are printed. The table is about the estimate that bantam
gave, so run it again after changing them.
"""

import argparse
import json
import math
import re
import statistics
from dataclasses import dataclass
from pathlib import Path

from common import CHECKOUT, program
from libraries import Library, read_table

# Below this many seconds, a module's time is mostly noise and start-up.
NOISE = 0.3

# Bounds in nanoseconds, for counts that libraries seldom make large on their own but that one definition can.
BOUNDS = {
    "agda_compared": (20, 1_000),
    "agda_solutions": (1_000, math.inf),
    "agda_trees": (200, math.inf),
    "agda_normalised": (0, 50_000),
    "agda_copies": (50_000, 60_000),
    "reductions": (1_000, 1_000),
}


@dataclass
class Module:
    seconds: float
    counters: dict[str, int]


def read(bantam: str, library: Library, recording: Path) -> list[Module]:
    seconds, start = json.loads(recording.read_bytes())["seconds"], library.home / library.root
    files = [record["file"] for record in library.modules(bantam, library.paths) if record["name"] in seconds]
    records = library.modules(bantam, files, "--stats")
    own = (record for record in records if (start / record["file"]).resolve().is_relative_to(library.home))
    return [Module(seconds[record["name"]], record["counters"]) for record in own if record["name"] in seconds]


def causes() -> list[str]:
    return re.findall(r'cause\("(\w+)"', (CHECKOUT / "src/stats/estimate.rs").read_text(encoding="utf8"))


def fit(modules: list[Module], names: list[str]) -> list[float]:
    """Seconds for each count: within its bounds, and with the least squared error in the logarithm of the time.

    Each round multiplies a weight by the mean error of the modules, weighted by its share in their estimates.
    """
    rows = [[float(module.counters[name]) for name in names] for module in modules]
    total = sum(module.seconds for module in modules)
    weights = [total / len(names) / max(1.0, sum(column)) for column in zip(*rows)]
    bounds = [BOUNDS.get(name, (0, math.inf)) for name in names]
    for _ in range(2000):
        errors, shares = [0.0] * len(names), [1e-9] * len(names)
        for module, row in zip(modules, rows):
            estimate = NOISE + sum(weight * count for weight, count in zip(weights, row))
            error = math.log((NOISE + module.seconds) / estimate)
            for place, (weight, count) in enumerate(zip(weights, row)):
                errors[place] += error * weight * count / estimate
                shares[place] += weight * count / estimate
        weights = [weight * math.exp(error / share) for weight, error, share in zip(weights, errors, shares)]
        weights = [min(max(weight, low / 1e9), high / 1e9) for weight, (low, high) in zip(weights, bounds)]
    return weights


def ranks(values: list[float]) -> list[float]:
    return [sum(other < value for other in values) + values.count(value) / 2 for value in values]


def rank_correlation(modules: list[Module], counter: str) -> str:
    if len(modules) < 3:
        return "–"
    figures = [float(module.counters[counter]) for module in modules]
    return f"{statistics.correlation(ranks([module.seconds for module in modules]), ranks(figures)):.2f}"


def row(name: str, modules: list[Module]) -> str:
    slow = [module for module in modules if module.seconds > 1]
    seconds = sum(module.seconds for module in modules)
    estimate = sum(module.counters["estimate"] for module in modules) / 1e6
    correlations = " | ".join(rank_correlation(slow, counter) for counter in ("work", "estimate"))
    return f"| {name} | {len(modules)} | {seconds:.0f} s | {estimate:.0f} s | {len(slow)} | {correlations} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    for name in ("table", "cache", "recordings"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--fit", nargs="+", default=[], metavar="NAME", help="the libraries to fit on")
    options = parser.parse_args()
    libraries = {
        name: read(options.bantam, library, recording)
        for name, library in read_table(options.table, options.cache.resolve()).items()
        if (recording := options.recordings / f"{name}.json").exists()
    }
    if unknown := set(options.fit) - set(libraries):
        parser.error(f"{options.recordings} has no library named {', '.join(sorted(unknown))}")
    if options.fit:
        fitted = [module for name in options.fit for module in libraries[name]]
        for name, weight in zip(causes(), fit(fitted, causes())):
            print(f"{name}: {weight * 1e9:,.0f} ns")
    print("| library | modules | Agda | estimate | over 1 s | ρ of `work` | ρ of the estimate |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, modules in libraries.items():
        print(row(f"{name} (in the fit)" if name in options.fit else name, modules))
    others = [module for name, modules in libraries.items() if name not in options.fit for module in modules]
    print(row("all that are not in the fit", others))


if __name__ == "__main__":
    main()
