"""One Agda process that checks many files, so that it starts once and reads each interface once."""

import json
import os
import select
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PROMPT = b"JSON> "
# Agda's memory grows with each file.
FILES_PER_PROCESS = 300


@dataclass(frozen=True)
class Answer:
    """The verdict is accept, reject, or none if Agda gave none in time."""

    verdict: str
    message: str = ""
    unsolved_lines: tuple[int, ...] = ()


def answer_in(responses: list[Any]) -> Answer:
    """What `agda FILE` would say: unlike an editor, it takes a hole or an unsolved meta for an error."""
    for info in (response["info"] for response in responses if response["kind"] == "DisplayInfo"):
        if info["kind"] == "Error":
            return Answer("reject", info["error"]["message"])
        if info["kind"] == "AllGoalsWarnings":
            goals = info["visibleGoals"] + info["invisibleGoals"]
            places = [place for goal in goals for place in goal["constraintObj"]["range"]]
            lines = tuple(sorted({place["start"]["line"] for place in places}))
            messages = [error["message"] for error in info["errors"]] + [f"Unsolved on lines {lines}"] * bool(goals)
            return Answer("reject" if messages else "accept", "\n".join(messages), lines)
    return Answer("none", "no verdict")


class Session:
    def __init__(self, agda: str, flags: Sequence[str]) -> None:
        self.agda = agda
        self.flags = list(flags)
        self.process: subprocess.Popen[bytes] | None = None
        self.files = 0

    def check(self, file: Path, time_limit_s: float) -> Answer:
        deadline = time.monotonic() + time_limit_s
        if self.files == FILES_PER_PROCESS:
            self.close()
        if not self.process:
            command = [self.agda, "--interaction-json", *self.flags]
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
            self.read_until_prompt(deadline)
        self.files += 1
        name, flags = (json.dumps(value, ensure_ascii=False) for value in (str(file), self.flags))
        assert self.process.stdin
        self.process.stdin.write(f"IOTCM {name} None Direct (Cmd_load {name} {flags})\n".encode())
        output = self.read_until_prompt(deadline)
        if output is None:
            self.close()
            return Answer("none", "timed out or ended")
        return answer_in([json.loads(line) for line in output.split(b"\n") if line.startswith(b'{"')])

    def read_until_prompt(self, deadline: float) -> bytes | None:
        assert self.process and self.process.stdout
        output, pipe = bytearray(), self.process.stdout
        while not output.endswith(PROMPT):
            is_ready = select.select([pipe], [], [], max(0, deadline - time.monotonic()))[0]
            if not is_ready or not (chunk := os.read(pipe.fileno(), 1 << 16)):
                return None
            output += chunk
        return bytes(output)

    def close(self) -> None:
        if self.process:
            self.process.kill()
            self.process.communicate()
        self.process, self.files = None, 0
