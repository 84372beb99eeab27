#!/usr/bin/env python3
"""Measures how fast `bantam lsp` answers an edit, beside Agda's reload, and its memory over many edits. Linux only.

The library is copied, with any interfaces that Agda has made of it, and must depend on no other. The modules are drawn from those that the given files import, or
from all. Times are processor time of the whole process.
"""

import argparse
import ctypes
import json
import os
import random
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from agda_session import Session
from common import program

FLAGS = ["--no-default-libraries"]
EDITS_PER_MODULE = 3
STARTS_PER_MODULE = 3
AGDA_PATIENCE_S = 1800


def processor_time(process: "subprocess.Popen[bytes]") -> float:
    clock = ctypes.c_int()
    if ctypes.CDLL(None).clock_getcpuclockid(process.pid, ctypes.byref(clock)):
        sys.exit(f"{process.args!r} has ended")
    return time.clock_gettime(clock.value)


def timed(process: "subprocess.Popen[bytes]", work: Callable[[], object]) -> float:
    before = processor_time(process)
    work()
    return processor_time(process) - before


def resident_mib(process: "subprocess.Popen[bytes]") -> float:
    pages = int(Path(f"/proc/{process.pid}/statm").read_text(encoding="ascii").split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


class Server:
    """`bantam lsp` with one document."""

    def __init__(self, bantam: str, root: Path, file: Path) -> None:
        self.process = subprocess.Popen([bantam, "lsp", *FLAGS], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.uri, self.text, self.version = file.as_uri(), file.read_text(encoding="utf8"), 0
        self.send("initialize", {"rootUri": root.as_uri(), "capabilities": {}}, id=0)
        document = {"uri": self.uri, "languageId": "agda", "version": 0, "text": self.text}
        self.send("textDocument/didOpen", {"textDocument": document})
        self.await_diagnostics()

    def send(self, method: str, params: Any, **more: int) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def await_diagnostics(self) -> None:
        assert self.process.stdout
        while header := self.process.stdout.readline():
            params = json.loads(self.process.stdout.read(int(header.split(b":")[1]) + 2)).get("params", {})
            if params.get("version") == self.version:
                if errors := [found for found in params["diagnostics"] if found["severity"] == 1]:
                    sys.exit(f"{self.uri}: {errors[0]['message']}")
                return
        sys.exit("the server has ended")

    def edit(self) -> None:
        """Any edit has the whole module checked, so one that changes no meaning will do."""
        self.version += 1
        document = {"uri": self.uri, "version": self.version}
        change = {"text": self.text + "\n" * (1 + self.version % 2)}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
        self.await_diagnostics()

    def close(self) -> None:
        self.process.communicate()


def accepted_files(bantam: str, root: Path, entries: Sequence[str]) -> list[Path]:
    """Each comes after its imports."""
    run = subprocess.run([bantam, "check", "--json", *FLAGS, *entries], cwd=root, stdout=subprocess.PIPE, check=False)
    modules = [record for line in run.stdout.splitlines() if (record := json.loads(line))["kind"] == "module"]
    return [root / module["file"] for module in modules if module["status"] == "ok" and not module["builtin"]]


def cold_check(bantam: str, root: Path, file: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([bantam, "check", *FLAGS, file], cwd=root, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def first_answer(bantam: str, root: Path, file: Path) -> float:
    """After its answer the server goes on to watch the files, so a clock that is read late shows too much."""
    server = Server(bantam, root, file)
    seconds = processor_time(server.process)
    server.close()
    return seconds


def agda_reload(session: Session, file: Path) -> float:
    """The process stays, so the imports are in its memory."""

    def load() -> None:
        if (answer := session.check(file, AGDA_PATIENCE_S)).verdict != "accept":
            sys.exit(f"Agda on {file}: {answer.message}")

    load()
    file.write_text(file.read_text(encoding="utf8") + "\n", encoding="utf8")
    assert session.process
    return timed(session.process, load)


def memory_of_server(server: Server, edits: int) -> list[float]:
    sizes = []
    for _ in range(edits):
        server.edit()
        sizes.append(resident_mib(server.process))
    server.close()
    return sizes


def memory_of_watch(bantam: str, root: Path, file: Path, edits: int) -> list[float]:
    command = [bantam, "check", "--watch", *FLAGS, str(file)]
    text, sizes = file.read_text(encoding="utf8"), []
    with subprocess.Popen(command, cwd=root, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        assert process.stderr
        for count in range(edits):
            process.stderr.readline()
            sizes.append(resident_mib(process))
            file.write_text(text + "\n" * (1 + count % 2), encoding="utf8")
        process.terminate()
    return sizes


def row(title: str, values: Sequence[float], show: Callable[[float], str]) -> None:
    print(f"| {title} | {show(statistics.median(values))} | {show(max(values))} |")


def measure(arguments: argparse.Namespace, root: Path) -> None:
    bantam = arguments.bantam
    pool = accepted_files(bantam, root, arguments.files)
    if not pool:
        sys.exit("no module is accepted")
    chosen = set(random.Random(arguments.seed).sample(pool, min(arguments.count, len(pool))))
    files = [file for file in pool if file in chosen]
    session = Session(arguments.agda, [])
    session.flags = FLAGS
    edits, firsts, reloads = [], [], []
    for file in files:
        starts = [(first_answer(bantam, root, file), cold_check(bantam, root, file)) for _ in range(STARTS_PER_MODULE)]
        firsts.append(min(first for first, _ in starts) / min(cold for _, cold in starts))
        server = Server(bantam, root, file)
        # The first edit would pay for setting the watches.
        server.edit()
        edits.append(statistics.median(timed(server.process, server.edit) for _ in range(EDITS_PER_MODULE)))
        server.close()
        if arguments.agda:
            reloads.append(agda_reload(session, file))
        print(file.relative_to(root), *(f"{seconds:.4f} s" for seconds in edits[-1:] + reloads[-1:]), file=sys.stderr)
    session.close()

    print(f"{len(files)} of {len(pool)} accepted modules\n\n| | median | worst |\n|---|--:|--:|")
    row("an edit", edits, lambda seconds: f"{1000 * seconds:.1f} ms")
    if reloads:
        row("Agda's reload", reloads, lambda seconds: f"{1000 * seconds:,.0f} ms")
        shares = [edit / reload for edit, reload in zip(edits, reloads, strict=True)]
        row("an edit, as a share of Agda's reload", shares, lambda share: f"1/{1 / share:.0f}")
    row("the first answer, as a share of a cold `check`", firsts, lambda share: f"{share:.2f}")
    sys.stdout.flush()
    if arguments.edits:
        file, count = files[-1], arguments.edits
        served = memory_of_server(Server(bantam, root, file), count)
        for name, sizes in [("lsp", served), ("check --watch", memory_of_watch(bantam, root, file, count))]:
            early, late = max(sizes[: count // 10 + 1]), max(sizes[-(count // 10 + 1) :])
            print(f"\n`{name}`, {count} edits: {early:.1f} MiB in the first tenth, {late:.1f} in the last")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bantam", type=program)
    parser.add_argument("library", type=Path, help="the folder of its .agda-lib file")
    parser.add_argument("files", nargs="*", help="relative to that folder")
    parser.add_argument("--agda", type=program, help="without it, only bantam is measured")
    parser.add_argument("--count", type=int, default=100, help="modules to measure")
    parser.add_argument("--edits", type=int, default=1000, help="edits over which memory is followed")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch).resolve() / "library"
        shutil.copytree(arguments.library, root, ignore=shutil.ignore_patterns(".git"))
        measure(arguments, root)


if __name__ == "__main__":
    main()
