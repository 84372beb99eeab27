"""What the benchmark scripts share: places in the checkout, and calls of bantam."""

import argparse
import shutil
import subprocess
import tomllib
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
CORPUS = CHECKOUT / "corpus"


def program(name: str) -> str:
    """An argument that names a program. The result is absolute, so that it can be run from any folder."""
    path = shutil.which(name) or shutil.which(f"./{name}")
    if not path:
        raise argparse.ArgumentTypeError(f"{name} is not a program")
    return str(Path(path).absolute())


def families() -> dict[str, list[int]]:
    """Each generated family, with its sizes in the built-in suite."""
    suite = tomllib.loads((CHECKOUT / "src/bench/builtin.toml").read_text(encoding="utf8"))
    return {case["family"]: case["sizes"] for case in suite["case"]}


def generate(bantam: str, family: str, size: int, seed: int, folder: Path) -> Path:
    """Writes a generated program into the folder, and returns its main file."""
    command = [bantam, "gen", family, f"--size={size}", f"--seed={seed}", f"--out={folder}"]
    return Path(subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.rstrip("\n"))


def replace(path: Path, text: str) -> None:
    """Writes the file whole or not at all."""
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text, encoding="utf8")
    partial.replace(path)
