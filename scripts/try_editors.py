#!/usr/bin/env python3
"""Set up editors with the very lines of docs/editors.md, and see that each shows an error that bantam finds.

scripts/try_editors.py BANTAM [--neovim NVIM] [--emacs EMACS AGDA] [--helix HX] [--vscode CODE_SERVER CHROMIUM]

Emacs gets `agda2-mode` from AGDA. Helix runs in tmux. VS Code needs npm, and is served on the loopback interface.
"""

import argparse
import json
import os
import re
import shlex
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from common import CHECKOUT, program

CODE = "module {} where\npostulate 𝔸 : missing\n"
SOURCES = {"Plain.agda": CODE.format("Plain"), "Prose.lagda.md": f"Prose.\n\n```agda\n{CODE.format('Prose')}```\n"}
MESSAGE = "`missing` is not in scope"
PATIENCE_S = 120

NEOVIM = """
vim.api.nvim_create_autocmd("DiagnosticChanged", { callback = function(event)
  vim.fn.writefile(vim.tbl_map(function(it) return it.message end, event.data.diagnostics), vim.env.SEEN, "a")
end })
"""
EMACS = """
(find-file (getenv "SOURCE"))
(call-interactively 'eglot)
(while t
  (flymake-start)
  (accept-process-output nil 1)
  (write-region (mapconcat 'flymake-diagnostic-text (flymake-diagnostics) "\\n") nil (getenv "SEEN")))
"""
VSCODE = """
const { languages, window, Uri } = require("vscode");
const source = Uri.file(process.env.SOURCE);
languages.onDidChangeDiagnostics(() =>
  require("fs").appendFileSync(process.env.SEEN, languages.getDiagnostics(source).map((it) => it.message).join()));
window.showTextDocument(source);
"""
OFFLINE = {"telemetry.telemetryLevel": "off", "chat.disableAIFeatures": True, "workbench.enableExperiments": False}
EXTENSION = {
    "name": "bantam",
    "publisher": "local",
    "version": "0.0.0",
    "engines": {"vscode": "^1.82.0"},
    "main": "main.js",
    "activationEvents": ["onStartupFinished"],
    "dependencies": {"vscode-languageclient": "9.0.1"},
}


def snippet(language: str) -> str:
    manual = (CHECKOUT / "docs/editors.md").read_text(encoding="utf8")
    return str(re.findall(rf"^```{language}\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)[0])


def write(path: Path, text: str) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf8")
    return path


def soon(holds: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + PATIENCE_S
    while not holds():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.2)
    return True


class Trial:
    """A new home folder, with a repository of one faulty file in it."""

    def __init__(self, home: Path, bantam: str, name: str) -> None:
        self.home, self.seen = home, write(home / "seen", "")
        self.source = write(home / "project" / name, SOURCES[name])
        subprocess.run(["git", "init", "--quiet", self.source.parent], check=True)
        (home / "bin").mkdir()
        (home / "bin/bantam").symlink_to(bantam)
        self.environment = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
        self.environment |= {"HOME": str(home), "PATH": f"{home / 'bin'}:{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
        self.environment |= {"SEEN": str(self.seen), "SOURCE": str(self.source)}

    @contextmanager
    def running(self, *command: str | Path) -> Iterator[None]:
        with (self.home / "log").open("a") as log:
            start = partial(subprocess.Popen, stdin=subprocess.PIPE, stdout=log, stderr=log, start_new_session=True)
            with start(command, cwd=self.source.parent, env=self.environment) as process:
                try:
                    yield
                finally:
                    os.killpg(process.pid, signal.SIGTERM)

    def has_seen(self) -> bool:
        return MESSAGE in self.seen.read_text(encoding="utf8")


def neovim(trial: Trial, nvim: str) -> bool:
    write(trial.home / ".config/nvim/init.lua", snippet("lua") + NEOVIM)
    with trial.running(nvim, "--headless", "-n", trial.source):
        return soon(trial.has_seen)


def emacs(trial: Trial, editor: str, agda: str) -> bool:
    (trial.home / "bin/agda").symlink_to(agda)
    mode = subprocess.run([agda, "--emacs-mode=locate"], stdout=subprocess.PIPE, text=True, check=True).stdout.strip()
    with trial.running(editor, "--batch", "-l", mode, "-l", write(trial.home / "init.el", snippet("elisp") + EMACS)):
        return soon(trial.has_seen)


def helix(trial: Trial, hx: str) -> bool:
    write(trial.home / ".config/helix/languages.toml", snippet("toml"))
    tmux = ["tmux", "-S", str(trial.home / "tmux")]
    subprocess.run([*tmux, "new", "-d", hx, trial.source], cwd=trial.source.parent, env=trial.environment, check=True)

    def is_on_screen() -> bool:
        subprocess.run([*tmux, "send-keys", "]", "D"], check=True)
        return MESSAGE.encode() in subprocess.check_output([*tmux, "capture-pane", "-p"])

    try:
        return soon(is_on_screen)
    finally:
        subprocess.run([*tmux, "kill-server"], check=False)


def vscode(trial: Trial, server: str, chromium: str) -> bool:
    # It takes its path from a login shell. Left to itself, it calls a marketplace and reports its use.
    write(trial.home / ".profile", f"export PATH={shlex.quote(trial.environment['PATH'])}\n")
    trial.environment["EXTENSIONS_GALLERY"] = "{}"
    for scope in ("User", "Machine"):
        write(trial.home / ".local/share/code-server" / scope / "settings.json", json.dumps(OFFLINE))
    extension = trial.home / "extensions/local.bantam-0.0.0"
    write(extension / "package.json", json.dumps(EXTENSION))
    write(extension / "main.js", snippet("js") + VSCODE)
    subprocess.run(["npm", "install", "--silent", "--no-audit"], cwd=extension, check=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        host, port = free.getsockname()

    def is_listening() -> bool:
        with socket.socket() as probe:
            return probe.connect_ex((host, port)) == 0

    serve = [server, "--auth=none", f"--bind-addr={host}:{port}", f"--extensions-dir={extension.parent}"]
    serve += ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust", str(trial.source.parent)]
    browse = [chromium, "--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"]
    browse += ["--disable-component-update", "--disable-sync", "--remote-debugging-port=0"]
    browse += ["--no-sandbox"] * (os.geteuid() == 0)
    with trial.running(*serve):
        if not soon(is_listening):
            return False
        with trial.running(*browse, f"http://{host}:{port}"):
            return soon(trial.has_seen)


# How to try each editor, with how many programs, and on which files. `agda2-mode` is not the mode of Markdown files.
EDITORS: dict[str, tuple[Callable[..., bool], int, list[str]]] = {
    "neovim": (neovim, 1, [*SOURCES]),
    "emacs": (emacs, 2, ["Plain.agda"]),
    "helix": (helix, 1, [*SOURCES]),
    "vscode": (vscode, 2, [*SOURCES]),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bantam", type=program)
    for editor, (_, count, _) in EDITORS.items():
        parser.add_argument(f"--{editor}", type=program, nargs=count, metavar="PROGRAM")
    options = parser.parse_args()
    results = []
    for editor, (attempt, _, names) in EDITORS.items():
        for name in names if (programs := getattr(options, editor)) else []:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
                results.append(attempt(Trial(Path(home), options.bantam, name), *programs))
                print(f"{editor} {'shows' if results[-1] else 'does not show'} the error in {name}", flush=True)
                if not results[-1] and (log := Path(home, "log")).exists():
                    print(log.read_text(encoding="utf8", errors="replace")[-2000:])
    if not results:
        parser.error("name at least one editor")
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
