#!/usr/bin/env python3
"""Switch off each refusal of the kernel in turn, and report those whose loss no test notices.

    scripts/mutate_kernel.py WORK

One copy of the crate is built in the folder WORK, with a switch at each refusal. A mutant is a run with one switch set.
It is killed if a unit test of the kernel fails, or a file in `tests/fail` gives other errors than its marks. Only the
tests that reach a refusal are run for it. A refusal in the place of a value cannot be switched off, so a test need only
reach it. Exit status 1 means that some mutant survived, or was not reached.
"""

import argparse
import collections
import json
import os
import pathlib
import re
import shutil
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent
TIME_LIMIT_S = 30

ERROR = re.compile(
    r"self\.(?:checker\.)?(?:refuse|missing)\(|(?<!fn )(?<!\.)\brequire\(|\bErr\((?=Refusal\(|unfit\(|Problem::error|Misuse)"
)
# What keeps a rule of unification from applying, or a pattern or an occurrence from counting.
RESTRAINT = re.compile(r"return Step::Inapplicable;|\*shape = Shape::Masked;|self\.mark_mixed\(position\);")
SWITCHES = """
#[allow(dead_code)]
mod mutant {
    use std::io::Write;

    fn note(line: String) {
        if let Ok(path) = std::env::var("MUTANT_LOG") {
            let mut log = std::fs::OpenOptions::new().append(true).create(true).open(path).unwrap();
            log.write_all(line.as_bytes()).unwrap();
        }
    }

    pub(crate) fn is_off(site: u32) -> bool {
        note(format!("{site} switch\\n"));
        std::env::var("MUTANT").is_ok_and(|it| it == site.to_string())
    }

    pub(crate) fn lift<T, E>(site: u32, result: Result<T, E>) -> Result<T, E> {
        match result {
            Err(_) if std::any::type_name::<T>() != "()" => note(format!("{site} value\\n")),
            // SAFETY: `T` is `()`.
            Err(_) if is_off(site) => return Ok(unsafe { std::mem::zeroed() }),
            _ => {}
        }
        result
    }
}
"""


def blanked(text: str) -> str:
    """The text with spaces for its strings, characters and comments."""
    return re.sub(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|//.*""", lambda it: " " * len(it[0]), text)


def closing(code: str, start: int) -> int:
    """The place after the bracket that closes the first one from `start` on."""
    depth = 0
    for bracket in re.compile(r"[()]").finditer(code, start):
        depth += 1 if bracket[0] == "(" else -1
        if depth == 0:
            return bracket.end()
    raise ValueError("unbalanced brackets")


def ends_an_if(code: str, start: int, end: int) -> bool:
    """Whether a statement is the last of an `if` without `else`, so that the code can go on without it."""
    if not re.match(r"\s*}(?!\s*else)", code[end:]):
        return False
    indent = start - code.rfind("\n", 0, start) - 1 - 4
    headers = re.findall(rf"^ {{{indent}}}(?:}} else )?(\w+)", code[:start], re.MULTILINE)
    return headers[-1:] == ["if"]


def instrument(path: pathlib.Path, sites: list[str]) -> str:
    text = path.read_text()
    code, edits = blanked(text), []
    for found in sorted([*ERROR.finditer(code), *RESTRAINT.finditer(code)], key=lambda it: it.start()):
        start, number = found.start(), len(sites)
        end = found.end() if found.re is RESTRAINT else closing(code, start)
        if found.re is ERROR and code[:start].endswith("return ") and ends_an_if(code, start - 7, end + 1):
            start, end, is_statement = start - 7, end + 1, True
        else:
            is_statement = found.re is RESTRAINT
            if found[0].startswith("return") and not ends_an_if(code, start, end):
                continue
        own = text[start:end]
        switched = (
            f"if !crate::mutant::is_off({number}) {{ {own} }}"
            if is_statement
            else f"crate::mutant::lift({number}, {own})"
        )
        edits.append((start, end, switched))
        sites.append(f"{path.relative_to(ROOT)}:{text.count(chr(10), 0, start) + 1}: {' '.join(own.split())[:110]}")
    for start, end, switched in reversed(edits):
        text = text[:start] + switched + text[end:]
    return text


def build(work: pathlib.Path) -> tuple[list[str], str, str]:
    """The sites, the program, and the program of the unit tests."""
    crate = work / "crate"
    sites: list[str] = []
    shutil.copytree(ROOT, crate, dirs_exist_ok=True, ignore=shutil.ignore_patterns("target", ".git"))
    for path in sorted((ROOT / "src/kernel").rglob("*.rs")):
        if "tests" not in path.relative_to(ROOT).parts:
            (crate / path.relative_to(ROOT)).write_text(instrument(path, sites))
    (crate / "src/lib.rs").write_text((ROOT / "src/lib.rs").read_text() + SWITCHES)

    def executable(*command: str) -> str:
        settings = [
            "--config",
            "profile.dev.package.bantam.opt-level=0",
            "--config",
            "profile.dev.package.bantam.debug=false",
        ]
        output = subprocess.run(
            ["cargo", *command, *settings, "--message-format=json-render-diagnostics"],
            cwd=crate,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout
        return [str(found) for line in output.splitlines() if (found := json.loads(line).get("executable"))][-1]

    return sites, executable("build", "--bin", "bantam"), executable("test", "--lib", "--no-run")


def run(command: list[str], **variables: str) -> subprocess.CompletedProcess[str] | None:
    try:
        return subprocess.run(
            command,
            cwd=ROOT,
            env=os.environ | variables,
            capture_output=True,
            text=True,
            check=False,
            timeout=TIME_LIMIT_S,
        )
    except subprocess.TimeoutExpired:
        return None


def case_passes(program: str, case: pathlib.Path, **variables: str) -> bool:
    lines = case.read_text().splitlines()
    flags = [word for line in lines if line.startswith("-- flags:") for word in line.split()[2:]]
    marks = [(number, code) for number, line in enumerate(lines, 1) for code in line.partition("-- error:")[2].split()]
    result = run([program, "check", "--json", "--no-libraries", *flags, str(case)], **variables)
    if result is None or result.returncode != 1:
        return False
    errors = [it for it in map(json.loads, result.stdout.splitlines()) if it.get("severity") == "error"]
    return sorted((it.get("line") or 0, it["code"]) for it in errors) == sorted(marks)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("work", type=pathlib.Path)
    work = parser.parse_args().work.resolve()
    sites, program, units = build(work)

    def passes(test: pathlib.Path | None, **variables: str) -> bool:
        if test:
            return case_passes(program, test, **variables)
        return (
            result := run([units, "kernel::", "--test-threads=1"], **variables)
        ) is not None and result.returncode == 0

    cases = [it for it in sorted((ROOT / "tests/fail").rglob("*.agda")) if "Aux" not in it.parts]
    reaching, valued, log = collections.defaultdict(list), set(), work / "reached"
    for test in [None, *cases]:
        log.write_text("")
        if not passes(test, MUTANT_LOG=str(log)):
            print(f"left out, since it fails or is too slow without a mutant: {test or 'the unit tests'}")
            continue
        for number, kind in map(str.split, set(log.read_text().splitlines())):
            reaching[int(number)].append(test)
            valued.update([int(number)] if kind == "value" else [])
    counts: collections.Counter[str] = collections.Counter()
    for site, name in enumerate(sites):
        if site in valued:
            outcome = "reached, in the place of a value"
        elif any(not passes(test, MUTANT=str(site)) for test in reaching[site]):
            outcome = "killed"
        else:
            outcome = "survived" if reaching[site] else "not reached"
            print(f"{outcome}: {name}", flush=True)
        counts[outcome] += 1
    print(f"{len(sites)} sites:", "; ".join(f"{count} {outcome}" for outcome, count in counts.most_common()))
    return int(counts["survived"] + counts["not reached"] > 0)


if __name__ == "__main__":
    sys.exit(main())
