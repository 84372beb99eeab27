#!/usr/bin/env python3
"""Check that Agda accepts corpus/, and every generated family at small sizes.

scripts/agda_accepts.py target/release/bantam [--agda PATH]
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from common import CORPUS, families, generate, program

# Pairs of a size and a seed. A library's size is in lines, and it takes this many to have modules import each other.
SMALL = ((1, 0), (2, 1), (9, 2))
SMALL_LIBRARY = ((1, 0), (1300, 1))
TIME_LIMIT_S = 300


def accepts(agda: str, label: str, file: Path) -> bool:
    command = [agda, "--no-libraries", "--warning=error", "-i", ".", file.name]
    run = subprocess.run(command, cwd=file.parent, capture_output=True, timeout=TIME_LIMIT_S, check=False)
    if run.returncode:
        print(f"Agda does not accept {label}:\n{(run.stdout + run.stderr).decode(errors='replace')}")
    return run.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    parser.add_argument("--agda", type=program, default="agda")
    options = parser.parse_args()
    verdicts = []
    with tempfile.TemporaryDirectory() as scratch:
        corpus = Path(scratch, "corpus")
        shutil.copytree(CORPUS, corpus, ignore=shutil.ignore_patterns("*.agdai", "*.agda-lib", "_build"))
        verdicts += [accepts(options.agda, f"corpus/{file.name}", file) for file in sorted(corpus.glob("*.agda"))]
        for family in families():
            for size, seed in SMALL_LIBRARY if family == "library" else SMALL:
                file = generate(options.bantam, family, size, seed, Path(scratch, f"{family}-{size}"))
                verdicts.append(accepts(options.agda, f"gen {family} --size {size} --seed {seed}", file))
    print(f"Agda accepts {sum(verdicts)} of {len(verdicts)} programs")
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
