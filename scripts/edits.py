"""Small random edits to Agda source, for mutate.py. They work on tokens, so some results do not parse."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass

NOT_CODE = re.compile(r"\{-.*?-\}|(?<![^\s(])--[^\n]*|\"(?:\\.|[^\"\\\n])*\"", re.DOTALL)
TOKEN = re.compile(r"[(){};]|[^\s(){};]+")
RESERVED = re.compile(
    r"[=:|→←λ\\∀_;(){}⦃⦄]|->|\.\.\.|forall|abstract|constructor|data|field|in|instance|let|mutual|pattern|postulate"
    r"|private|record|rewrite|variable|where|with"
)
LITERATE_CODE = re.compile(r"^(?:```agda| *\\begin\{code\})[^\n]*(.*?)^(?:```| *\\end\{code\})", re.DOTALL | re.MULTILINE)
HEADERS = re.compile(r"\s*(open|import|module|infix[lr]?|syntax|using|hiding|renaming|public|;|\))(\s|$)")


@dataclass(frozen=True)
class Span:
    start: int
    end: int


# A part of a line and its new text.
Change = tuple[Span, str]


def without_comments(text: str) -> str:
    """The text with comments, pragmas and strings blanked out, so that every offset stays."""
    return NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " ", found.group()), text)


def without_prose(text: str) -> str:
    """The code of a literate file in TeX or Markdown, each line at its number."""
    parts = LITERATE_CODE.split(text)
    return "".join(part if index % 2 else "\n" * part.count("\n") for index, part in enumerate(parts))


def indentation(line: str) -> int:
    return len(line) - len(line.lstrip())


class Line:
    """One line of code, with its names and its atoms: the names and the bracketed terms."""

    def __init__(self, lines: list[str], index: int) -> None:
        self.text = lines[index]
        self.nearby = " ".join(lines[max(0, index - 2) : index + 3])
        following = lines[index + 1] if index + 1 < len(lines) else ""
        self.is_continued = bool(following.strip()) and indentation(following) > indentation(self.text)
        self.names: list[Span] = []
        self.atoms: list[Span] = []
        opened: list[int] = []
        for token in TOKEN.finditer(self.text):
            if token.group() in "({":
                opened.append(token.start())
            elif token.group() in ")}":
                if opened:
                    self.atoms.append(Span(opened.pop(), token.end()))
            elif is_name(token.group()):
                self.names.append(Span(*token.span()))
                self.atoms.append(Span(*token.span()))

    def __getitem__(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def neighbours(self) -> list[tuple[Span, Span]]:
        return [(a, b) for a in self.atoms for b in self.atoms if self.text[a.end : b.start].isspace()]

    def terms(self) -> list[Span]:
        """The atoms after the first `:` or `=`, which leaves out the name being declared."""
        sign = re.search(r"\s[:=]\s", self.text)
        return [atom for atom in self.atoms if atom.start > (sign.start() if sign else 0)]


def is_name(token: str) -> bool:
    """Operators are left alone: moving one nearly always gives a mere parse error."""
    is_word = (token[0].isalnum() or len(token) > 3) and not token.endswith(("⟨", "["))
    return is_word and not RESERVED.fullmatch(token)


def swap_names(line: Line) -> list[list[Change]]:
    names = [term for term in line.terms() if term in line.names]
    return [[(a, line[b]), (b, line[a])] for a in names for b in names if a.start < b.start and line[a] != line[b]]


def swap_arguments(line: Line) -> list[list[Change]]:
    arguments = {second for _, second in line.neighbours()}
    return [[(a, line[b]), (b, line[a])] for a, b in line.neighbours() if a in arguments and line[a] != line[b]]


def replace_name(line: Line) -> list[list[Change]]:
    others = sorted(set(filter(is_name, TOKEN.findall(line.nearby))))
    return [
        [(name, other)]
        for name in line.names[1:]
        for other in others
        if other != line[name] and (len(other) <= 2) == (len(line[name]) <= 2)
    ]


def drop_argument(line: Line) -> list[list[Change]]:
    return [[(Span(first.end, second.end), "")] for first, second in line.neighbours() if first in line.terms()]


def underscore(line: Line) -> list[list[Change]]:
    return [[(term, "_")] for term in line.terms() if not line[term].startswith("{") and " : " not in line[term]]


def drop_hidden(line: Line) -> list[list[Change]]:
    hidden = [term for term in line.atoms if line[term].startswith("{") and " : " not in line[term]]
    return [[(term, "")] for term in hidden if not line.text[: term.start].rstrip().endswith(("∀", "λ", "record"))]


def blank_annotation(line: Line) -> list[list[Change]]:
    binders = [(atom, re.match(r"[({][^:(){}]+ : ", line[atom])) for atom in line.atoms]
    types = [Span(atom.start + found.end(), atom.end - 1) for atom, found in binders if found]
    return [[(span, "_")] for span in types if line[span] != "_"]


def blank_signature(line: Line) -> list[list[Change]]:
    """Replaces a type, or all that follows one of its arrows."""
    start = re.match(r"\s*[^\s(){};]+\s+: ", line.text)
    if not start or line.is_continued:
        return []
    arrows = [arrow.end() for arrow in re.finditer(" → ", line.text)]
    outer = [at for at in arrows if not any(atom.start < at < atom.end for atom in line.atoms)]
    return [[(Span(at, len(line.text)), "_")] for at in [start.end(), *outer] if line.text[at:].strip() != "_"]


def change_level(line: Line) -> list[list[Change]]:
    rules = [
        (r"\bSet(?=\s*($|[)}→]|where))", "Set₁"),
        (r"\bSet[₁₂]", "Set"),
        (r"\bSet (?!where\b)[^\s(){}→]+", "Set"),
        (r"\bSet (?!where\b)[^\s(){}→]+", "Set _"),
        (r" ⊔ [^\s(){}]+", ""),
        (r"(?<=\()[^\s(){}]+ ⊔ ", ""),
        (r"(?<=Set \()l?suc ", ""),
    ]
    return [[(Span(*found.span()), new)] for old, new in rules for found in re.finditer(old, line.text)]


def recurse(line: Line) -> list[list[Change]]:
    """Makes a clause call itself with its own patterns: as its body, or in place of a call that it makes."""
    clause = re.fullmatch(r"\s*([^:|=]+?)\s+= (.+?)\s*", line.text)
    if not clause or not line.names or line.is_continued:
        return []
    if {"_", "...", "with", "rewrite", ";", "{", "let"} & set(clause.group(1).split()):
        return []
    call = " ".join(clause.group(1).split())
    inner = [term for term in line.terms() if line[term].startswith(f"({line[line.names[0]]} ")]
    return [[(Span(*clause.span(2)), call)], *([(term, f"({call})")] for term in inner)]


def drop_clause(line: Line) -> list[list[Change]]:
    is_clause = re.search(r"\s=\s|\(\)", line.text) and line.text.split()[0] not in (";", "{")
    has_siblings = is_clause and line.nearby.split().count(line.text.split()[0]) > 2
    return [[(Span(0, len(line.text)), "")]] if has_siblings and not line.is_continued else []


KINDS: dict[str, Callable[[Line], list[list[Change]]]] = {
    "swap-names": swap_names,
    "swap-arguments": swap_arguments,
    "replace-name": replace_name,
    "drop-argument": drop_argument,
    "underscore": underscore,
    "drop-hidden": drop_hidden,
    "blank-annotation": blank_annotation,
    "blank-signature": blank_signature,
    "change-level": change_level,
    "recurse": recurse,
    "drop-clause": drop_clause,
}
# The kinds that leave more to be inferred.
ERASING = ["underscore", "drop-hidden", "blank-annotation", "blank-signature"]


@dataclass(frozen=True)
class Edit:
    kind: str
    line: int
    before: str
    after: str
    text: str


def random_edit(text: str, chance: random.Random, kinds: list[str]) -> Edit | None:
    """One edit of one line, or None if the text has no place for the kind that was drawn."""
    kind = chance.choice(kinds)
    lines = text.split("\n")
    code = without_comments(text).split("\n")
    places = [index for index, line in enumerate(code) if line.strip() and not HEADERS.match(line)]
    chance.shuffle(places)
    for index in places:
        if choices := KINDS[kind](Line(code, index)):
            before = after = lines[index]
            for span, new in sorted(chance.choice(choices), key=lambda change: -change[0].start):
                after = after[: span.start] + new + after[span.end :]
            lines[index] = after
            return Edit(kind, index + 1, before.strip(), after.strip(), "\n".join(lines))
    return None
