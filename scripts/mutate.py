#!/usr/bin/env python3
"""Make small edits to accepted Agda files, check each with Agda and with bantam, and keep the disagreements.

    scripts/mutate.py target/mutants --agda agda --library corpus --library path/to/agda-stdlib
    scripts/mutate.py target/mutants --bantam target/release/bantam

With --agda, mutants are made until the work folder holds --count, and Agda's verdicts are stored there. A run that
was stopped goes on where it was. With --bantam, the stored mutants are checked and compared with those verdicts.
Each mutant is a file of its own, under a new module name, so Agda reuses the interfaces of all that it imports.
A library has the flags of its .agda-lib file, and what it depends on must be a --library too.
Exit status 1 means a wrong acceptance, a crash or a time-out of bantam.
"""

import argparse
import collections
import hashlib
import json
import random
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import asdict, dataclass
from pathlib import Path

from agda_session import Session
from common import program
from edits import ERASING, KINDS, Edit, random_edit, without_comments, without_prose

AGDA_TIME_LIMIT_S = 5
FIRST_CHECK_TIME_LIMIT_S = 1800
BANTAM_TIME_LIMIT_S = 20
ORIGINAL = "original"
SHOWN = "shown"
OUT_OF_SCOPE = "--allow-unsolved-metas"
# The errors that Agda gives before it checks types.
EARLY = re.compile(
    r"\[(\w*Parse\w*|Syntax\.\w+|NotInScope|NoSuchModule|NotAnExpression|ClashingDefinition|MissingDefinitions"
    r"|MissingTypeSignature\.\w+|GeneralizeNotSupportedHere|IllformedProjectionPatternConcrete|InvalidPattern"
    r"|InvalidDottedExpression|RepeatedVariablesInPattern|\w+PatternSynonym)\]"
)
FAULTS = ("wrongly-accepted", "crashed", "timed-out")


@dataclass(frozen=True)
class Library:
    """A copy in the work folder, with the fields of its .agda-lib file."""

    file: Path
    fields: dict[str, list[str]]

    @property
    def name(self) -> str:
        return self.file.parent.name

    def texts(self) -> dict[str, str]:
        texts = {}
        for root in (self.file.parent / folder for folder in self.fields["include"]):
            for path in sorted(root.rglob("*.*agda*")):
                name, _, suffix = str(path.relative_to(root)).partition(".")
                if suffix in ("agda", "lagda", "lagda.md", "lagda.tex"):
                    text = path.read_text(encoding="utf8")
                    texts[name.replace("/", ".")] = text if suffix == "agda" else without_prose(text)
        return texts

    def extend_to(self, folder: Path) -> None:
        """Gives the files in a folder this library's flags and modules."""
        folder.mkdir(parents=True, exist_ok=True)
        flags = " ".join(self.fields.get("flags", []))
        text = f"include: .\ndepend: {self.fields['name'][0]}\nflags: {flags}\n"
        (folder / "mutants.agda-lib").write_text(text, encoding="utf8")


@dataclass(frozen=True)
class Module:
    library: str
    name: str
    text: str


@dataclass(frozen=True)
class Mutant:
    """A line of verdicts.jsonl. The verdict is Agda's: accept, reject, or none."""

    name: str
    library: str
    module: str
    kind: str
    line: int
    before: str
    after: str
    verdict: str
    message: str

    def path(self, work: Path) -> Path:
        return work / "mutants" / self.library / self.module / f"{self.name}.agda"


def read_verdicts(work: Path) -> dict[str, Mutant]:
    path = work / "verdicts.jsonl"
    # What follows the last newline is a line still being written, or torn by a stop.
    lines = path.read_bytes().split(b"\n")[:-1] if path.exists() else []
    mutants = [Mutant(**json.loads(line)) for line in lines]
    return {mutant.name: mutant for mutant in mutants}


def library_flags(work: Path) -> list[str]:
    return ["--no-default-libraries", f"--library-file={work / 'libraries.txt'}"]


def copy_library(library: Path, work: Path) -> Library:
    """Agda writes beside its input, so it only ever sees a copy. Interfaces are copied too, to be reused."""
    copy = work / "libraries" / library.resolve().name
    if not copy.exists():
        partial = work / "partial"
        shutil.rmtree(partial, ignore_errors=True)
        shutil.copytree(library, partial, ignore=shutil.ignore_patterns(".*"))
        if not any(partial.glob("*.agda-lib")):
            (partial / "folder.agda-lib").write_text(f"name: {copy.name}\ninclude: .\n", encoding="utf8")
        copy.parent.mkdir(exist_ok=True)
        partial.rename(copy)
    file = min(copy.glob("*.agda-lib"))
    text = re.sub(r"(?<!\S)--\s.*", "", file.read_text(encoding="utf8"))
    fields: dict[str, list[str]] = collections.defaultdict(list)
    for field, value in re.findall(r"^(\w+):(.*(?:\n[ \t].*)*)", text, re.MULTILINE):
        fields[field] += value.split()
    return Library(file, fields)


def cheap_modules(library: Library, others: list[Library], max_lines: int, max_imported_lines: int) -> list[Module]:
    """Cost is judged by lines and not by the clock, so that a seed gives the same mutants on every machine."""
    needs = tuple(name.rstrip(",") for name in library.fields["depend"])
    needed = [other for other in others if other.fields["name"][0].startswith(needs)]
    own = library.texts()
    texts = {name: text for other in needed for name, text in other.texts().items()} | own
    code = {name: without_comments(text) for name, text in texts.items()}
    lines = {name: sum(1 for line in text.split("\n") if line.strip()) for name, text in code.items()}
    imports = {name: set(re.findall(r"\bimport\s+([^\s;()]+)", text)) & texts.keys() for name, text in code.items()}
    out_of_scope = {name for name, text in texts.items() if OUT_OF_SCOPE in text}
    modules = []
    for name, text in own.items():
        reached, pending = {name}, [name]
        while pending:
            new = imports[pending.pop()] - reached
            reached |= new
            pending += new
        has_definitions = len(re.findall(r"\s=\s", code[name])) >= 5
        is_cheap = lines[name] <= max_lines and sum(lines[other] for other in reached) <= max_imported_lines
        if has_definitions and is_cheap and not reached & out_of_scope:
            modules.append(Module(library.name, name, text))
    return modules


def ask_agda(agda: Session, work: Path, module: Module, edit: Edit, known: dict[str, Mutant]) -> Mutant:
    name = "M" + hashlib.sha256(f"{module.library}\n{edit.text}".encode()).hexdigest()[:10]
    if name in known:
        return known[name]
    facts = (name, module.library, module.name, edit.kind, edit.line, edit.before, edit.after)
    path = Mutant(*facts, "none", "").path(work)
    header = re.compile(rf"^(module\s+){re.escape(module.name)}(?=\s)", re.MULTILINE)
    path.write_text(header.sub(rf"\g<1>{name}", edit.text, count=1), encoding="utf8")
    # Agda forgets the interfaces that it has read when its include path changes, so it sees every file in one folder.
    shown = work / SHOWN / module.library / path.name
    shutil.copyfile(path, shown)
    answer = agda.check(shown, FIRST_CHECK_TIME_LIMIT_S if edit.kind == ORIGINAL else AGDA_TIME_LIMIT_S)
    shown.unlink()
    shutil.rmtree(shown.parent / "_build", ignore_errors=True)
    message = " ".join(answer.message.replace(f"{shown.parent}/", "").split())
    known[name] = Mutant(*facts, answer.verdict, message[:400])
    with (work / "verdicts.jsonl").open("a", encoding="utf8") as log:
        log.write(json.dumps(asdict(known[name]), ensure_ascii=False) + "\n")
    return known[name]


def collect(agda: Session, work: Path, modules: list[Module], count: int, seed: int, erode: bool) -> None:
    log = work / "verdicts.jsonl"
    if log.exists():
        with log.open("r+b") as file:
            file.truncate(file.read().rfind(b"\n") + 1)
    known = read_verdicts(work)
    made: set[str] = set()
    eroded: dict[Module, str] = {}
    kinds = ERASING if erode else sorted(KINDS)
    for attempt in range(count * 20):
        chance = random.Random(f"{seed} {attempt}")
        module = chance.choice(modules)
        edit = random_edit(eroded.get(module, module.text), chance, kinds)
        if not edit or ask_agda(agda, work, module, Edit(ORIGINAL, 0, "", "", module.text), known).verdict != "accept":
            continue
        mutant = ask_agda(agda, work, module, edit, known)
        if erode and mutant.verdict == "accept":
            eroded[module] = edit.text
        if mutant.verdict != "none" and mutant.kind != ORIGINAL and mutant.name not in made:
            made.add(mutant.name)
            if len(made) % 100 == 0 or len(made) == count:
                print(f"{module.library}: {len(made)} of {count} mutants have Agda's verdict", file=sys.stderr)
            if len(made) == count:
                return
    sys.exit(f"{modules[0].library} gave only {len(made)} different mutants")


def ask_bantam(bantam: list[str], work: Path, mutants: list[Mutant]) -> list[tuple[str, str]]:
    """The status and first error of each mutant. One run takes them all, so that imports are checked once."""
    folder = mutants[0].path(work).parent
    command = [*bantam, *(mutant.path(work).name for mutant in mutants)]
    statuses: dict[str, str] = {}
    errors: dict[str, str] = {}
    try:
        limit = BANTAM_TIME_LIMIT_S + len(mutants)
        run = subprocess.run(command, cwd=folder, capture_output=True, timeout=limit, check=False)
        failure = ("crashed", run.stderr.decode(errors="replace").strip()[-200:])
        for record in map(json.loads, run.stdout.splitlines() if run.returncode in range(5) else []):
            if record["kind"] == "module":
                statuses[record["name"]] = record["status"]
            elif record.get("severity") == "error":
                message = " ".join(f"{record['line']}: [{record['code']}] {record['message']}".split())
                errors.setdefault(Path(record["file"] or "").stem, message[:400])
    except subprocess.TimeoutExpired:
        failure = ("timed-out", "")
    if len(mutants) > 1 and any(mutant.name not in statuses for mutant in mutants):
        return [ask_bantam(bantam, work, [mutant])[0] for mutant in mutants]
    found = [(statuses[m.name], errors.get(m.name, "")) if m.name in statuses else failure for m in mutants]
    return [("crashed", error) if "[internal" in error else (status, error) for status, error in found]


def outcomes(bantam: list[str], work: Path, mutants: list[Mutant]) -> list[tuple[str, Mutant, str]]:
    """Compares the mutants of one module. A rejection only counts when bantam accepts the unedited module."""
    originals = [mutant for mutant in mutants if mutant.kind == ORIGINAL]
    edited = [mutant for mutant in mutants if mutant.kind != ORIGINAL]
    if not edited:
        return []
    status, error = ask_bantam(bantam, work, originals[:1])[0]
    if status != "ok":
        return [(f"original-{status}", originals[0], error), *(("skipped", mutant, "") for mutant in edited)]
    names = {
        ("ok", "accept"): "both-accept",
        ("ok", "reject"): "wrongly-accepted",
        ("rejected", "accept"): "wrongly-rejected",
        ("rejected", "reject"): "both-reject",
        ("blocked", "reject"): "both-reject",
    }
    answers = zip(edited, ask_bantam(bantam, work, edited), strict=True)
    return [(names.get((status, mutant.verdict), status), mutant, error) for mutant, (status, error) in answers]


def compare(bantam: list[str], work: Path, report: Path, only: str, jobs: int) -> int:
    groups = collections.defaultdict(list)
    for mutant in read_verdicts(work).values():
        if mutant.verdict != "none" and re.search(only, f"{mutant.library}/{mutant.module}"):
            groups[mutant.library, mutant.module].append(mutant)
    with ThreadPoolExecutor(jobs) as pool:
        results = [
            row for rows in pool.map(lambda group: outcomes(bantam, work, group), groups.values()) for row in rows
        ]
    if not results:
        sys.exit(f"{work} holds no such mutants: make some with --agda and --library")
    kept = [row for row in results if row[0] not in ("both-accept", "both-reject", "skipped")]
    kept.sort(key=lambda row: (row[0] not in FAULTS, row[0], row[1].kind, row[1].module))
    report.write_text(
        "".join(
            f"{outcome} {mutant.kind} {mutant.path(work)}\n"
            f"  line {mutant.line}\n  - {mutant.before}\n  + {mutant.after}\n"
            f"  Agda: {mutant.message or mutant.verdict}\n  bantam: {error}\n\n"
            for outcome, mutant, error in kept
        ),
        encoding="utf8",
    )
    print(f"{len(kept)} disagreements are in {report}")
    for library in [*sorted({library for library, _ in groups}), None]:
        rows = [(outcome, mutant) for outcome, mutant, _ in results if library in (None, mutant.library)]
        tally = sorted(collections.Counter(outcome for outcome, _ in rows).items())
        edited = [mutant for _, mutant in rows if mutant.kind != ORIGINAL]
        early = sum(bool(EARLY.search(mutant.message)) for mutant in edited)
        print(f"{library or 'all'}: mutants={len(edited)} parse-or-scope={early}", *(f"{k}={n}" for k, n in tally))
    return int(any(outcome.endswith(FAULTS) for outcome, _, _ in kept))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("work", type=Path, help="the folder that holds mutants and verdicts")
    parser.add_argument("--agda", type=program)
    parser.add_argument("--library", type=Path, action="append", default=[], help="a folder with modules to edit")
    parser.add_argument("--count", type=int, default=1000, help="of mutants, for each library")
    parser.add_argument("--modules", type=int, default=40, help="to edit at most, in each library")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--erode", action="store_true", help="only erase, and keep each edit that Agda accepts")
    parser.add_argument("--max-lines", type=int, default=300, help="of code, in a module to edit")
    parser.add_argument("--max-imported-lines", type=int, default=6000, help="in it and all that it imports")
    parser.add_argument("--bantam", type=program)
    parser.add_argument("--flag", action="append", default=[], help="for bantam check, as in --flag=--eta=naive")
    parser.add_argument("--only", default="", help="compare the mutants whose LIBRARY/MODULE matches this regex")
    parser.add_argument("--report", type=Path, help="where disagreements go (default: WORK/disagreements.txt)")
    parser.add_argument("--jobs", type=int, default=1, help="runs of bantam at a time")
    options = parser.parse_args()
    work: Path = options.work.resolve()
    if not options.agda and not options.bantam:
        parser.error("give --agda, --bantam or both")
    if options.agda:
        if not options.library or not all(library.is_dir() for library in options.library):
            parser.error("--agda needs --library, and each must be a folder")
        work.mkdir(parents=True, exist_ok=True)
        libraries = [copy_library(library, work) for library in options.library]
        listed = sorted(work.glob("libraries/*/*.agda-lib"))
        (work / "libraries.txt").write_text("".join(f"{file}\n" for file in listed), encoding="utf8")
        for library in libraries:
            modules = cheap_modules(library, libraries, options.max_lines, options.max_imported_lines)
            if not modules:
                parser.error(f"no module of {library.name} is within --max-lines and --max-imported-lines")
            modules = random.Random(options.seed).sample(modules, min(len(modules), options.modules))
            library.extend_to(work / SHOWN / library.name)
            for module in modules:
                library.extend_to(work / "mutants" / library.name / module.name)
            with closing(Session(options.agda, library_flags(work))) as agda:
                collect(agda, work, modules, options.count, options.seed, options.erode)
    if not options.bantam:
        return 0
    bantam = [options.bantam, "check", "--json", *library_flags(work), "-j1", *options.flag]
    return compare(bantam, work, options.report or work / "disagreements.txt", options.only, options.jobs)


if __name__ == "__main__":
    sys.exit(main())
