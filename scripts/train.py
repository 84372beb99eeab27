#!/usr/bin/env python3
"""Make the profile that guides a release build with this compiler, in .cargo/.

    scripts/train.py ../shared LIBRARIES

LIBRARIES is the cache that score-libraries has filled. It needs `rustup component add llvm-tools`.
A function that has changed since is compiled without guidance, so run this again after a large change.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from common import CHECKOUT, CORPUS, families, generate
from libraries import read_table
from measuring import Bench
from performance import COMPUTATIONS

# The other rows of the table show what the profile does for code that it has not seen.
TRAINED = ("stdlib", "typetopology-2.8", "unimath-2.8", "cubical-2.8", "categories", "meta", "prelude")


def output(*command: str) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def exercise(bench: Bench, cache: Path) -> None:
    """On one thread, since the counters are not atomic."""
    table, check = read_table(bench.corpora() / "libraries.tsv", cache), [bench.bantam, "check", "-qj1"]
    for library in map(table.__getitem__, TRAINED):
        command = [*library.command(bench.bantam, "-qj1"), *library.paths]
        subprocess.run(command, cwd=library.home / library.root, capture_output=True, check=False)
    entries = [*bench.accepted_cases("speed").values(), *(bench.shape(*shape) for shape in COMPUTATIONS.items())]
    for entry in entries:
        subprocess.run([*check, *entry["flags"], entry["path"]], capture_output=True, check=True)
    for family, sizes in families().items():
        main = generate(bench.bantam, family, sizes[-1], 0, bench.scratch / family)
        subprocess.run([*check, str(main)], capture_output=True, check=True)
    subprocess.run([bench.bantam, "profile", "-j1", "--json", str(CORPUS)], capture_output=True, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shared", type=Path, help="the folder that holds corpora/")
    parser.add_argument("libraries", type=Path)
    options = parser.parse_args()
    facts = dict(re.findall(r"^(\w+): (.*)$", output("rustc", "-vV"), re.MULTILINE))
    merger = Path(output("rustc", "--print=sysroot").strip(), "lib/rustlib", facts["host"], "bin/llvm-profdata")
    if not merger.exists():
        sys.exit("this needs `rustup component add llvm-tools`")
    target = CHECKOUT / "target/training"
    with tempfile.TemporaryDirectory() as scratch:
        build = ["cargo", "build", "--release", "--locked", f"--target-dir={target}"]
        subprocess.run(build, cwd=CHECKOUT, env={**os.environ, "BANTAM_TRAINING": "1"}, check=True)
        os.environ["LLVM_PROFILE_FILE"] = f"{scratch}/counts/%m.profraw"
        bench = Bench(str(target / "release/bantam"), {"shared": options.shared}, 1, Path(scratch))
        exercise(bench, options.libraries.resolve())
        profile = CHECKOUT / f".cargo/{facts['host']}-{facts['release']}.profdata"
        partial = profile.with_suffix(".partial")
        output(str(merger), "merge", "--sparse", f"--output={partial}", f"{scratch}/counts")
        partial.replace(profile)
    print(f"wrote {profile}; `cargo clean --release -p bantam` makes the next build use it")


if __name__ == "__main__":
    main()
