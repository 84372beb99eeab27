#!/usr/bin/env python3
"""Shorten the checker's folded stacks, from standard input to standard output.

Only the checker's own frames and the leaf are kept, and a call of a function that is already on the stack is
charged to that earlier frame. The checker is deeply recursive, so its raw stacks hardly ever merge.
"""

import re
import sys
from collections import Counter


def short_name(frame: str) -> str:
    """`bantam::unify::eta::<impl Solver>::contract::{{closure}}` becomes `unify::eta::contract`."""
    return re.sub(r"<impl [^>]*>+::|::\{\{closure\}\}|^bantam::", "", frame)


def fold(frames: list[str]) -> str:
    kept: list[str] = []
    for frame in [*(frame for frame in frames[:-1] if "bantam::" in frame), frames[-1]]:
        name = short_name(frame)
        if name in kept:
            del kept[kept.index(name) :]
        kept.append(name)
    return ";".join(kept)


def main() -> None:
    weights: Counter[str] = Counter()
    for line in sys.stdin:
        stack, weight = line.rsplit(" ", 1)
        weights[fold(stack.split(";"))] += int(weight)
    for stack, total in sorted(weights.items()):
        print(stack, total)


if __name__ == "__main__":
    main()
