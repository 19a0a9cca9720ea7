"""Compares the `python` example with the parser of the CPython 3.11 that runs this script.

Usage: python_oracle.py BINARY files [FOLDER]
       python_oracle.py BINARY mutations [COUNT [SEED [FOLDER]]]

`files` compares the nodes, places and values of every UTF-8 file. `mutations` changes one token of a top-level
statement, and compares whether that is accepted, and if so the nodes. The folder is the standard library by default.
"""

import ast
import io
import keyword
import random
import re
import subprocess
import sys
import sysconfig
import token
import tokenize
import unicodedata
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

# The library seldom uses the newest syntax, so the tests of that get a fifth of the mutations.
RICH = {"test_fstring.py", "test_grammar.py", "test_patma.py", "test_with.py", "test_named_expressions.py"}
MOST_LINES = 150
TOKENS = [
    *keyword.kwlist,
    *keyword.softkwlist,
    *token.EXACT_TOKEN_TYPES,
    *"x 0 1_0 01 0x 1.5 2j 'a' b'a' f'{x}' ' \" ''' ! !r ? \\ # é".split(),
    *["\n", "\n    ", "\\\n"],
]
ESCAPES = {"\t": r"\t", "\n": r"\n", "\r": r"\r", "'": r"\'", '"': r"\"", "\\": r"\\"}


def parsed(source: bytes) -> ast.Module | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source)
    except (SyntaxError, ValueError):
        return None


def spelled(value: object) -> str:
    """A constant, as the example prints it."""
    match value:
        case str():
            text = re.sub("[\ud800-\udfff]", "\ufffd", value)
            return '"' + re.sub(r"""[^ -~]|['"\\]""", lambda c: ESCAPES.get(c[0]) or f"\\u{{{ord(c[0]):x}}}", text) + '"'
        case bytes():
            text = value.decode("latin-1")
            return 'b"' + re.sub(r"""[^ -~]|['"\\]""", lambda c: ESCAPES.get(c[0]) or f"\\x{ord(c[0]):02x}", text) + '"'
        case bool():
            return str(value)
        case int():
            return hex(value) if value >> 64 else str(value)
        case float():
            return re.sub(r"e\+?(-?)0*", r"e\1", repr(value))
        case complex():
            return spelled(value.imag) + "j"
    return "..." if value is ... else "None"


def listings(module: ast.Module) -> tuple[list[str], list[str]]:
    """What the example prints with no option, and with `--values`."""
    places, values, pending = [], [], [(module, False)]
    while pending:
        node, in_f_string = pending.pop()
        name, children = type(node).__name__, ast.iter_child_nodes(node)
        if isinstance(node, (ast.stmt, ast.expr, ast.pattern)):
            if not in_f_string:
                places.append(f"{name} {node.lineno} {node.col_offset} {node.end_lineno} {node.end_col_offset}")
            if name == "Name":
                name, children = f"Name {node.id}", ()
            elif name in ("Constant", "MatchSingleton"):
                name += " " + spelled(node.value)
            elif name == "FormattedValue":
                name += f" !{chr(node.conversion)}" if node.conversion > 0 else ""
                children = [node.value, *(node.format_spec.values if node.format_spec else ())]
            values.append(name)
        pending += [(child, in_f_string or name == "JoinedStr") for child in children]
    return places, values


def disagreement(binary: str, source: bytes) -> str | None:
    module = parsed(source)
    for options, expected in zip([[], ["--values"]], listings(module) if module else [None]):
        ran = subprocess.run([binary, *options, "-"], input=source, capture_output=True)
        if ran.returncode != (0 if module else 1) or not (module or ran.stderr):
            return f"CPython {'accepts' if module else 'refuses'} it, and the status is {ran.returncode}\n{ran.stderr.decode()[:600]}"
        if module:
            # The example keeps a name as it is written.
            ours, theirs = Counter(unicodedata.normalize("NFKC", ran.stdout.decode()).splitlines()), Counter(expected)
            if ours != theirs:
                return f"only ours: {list(ours - theirs)[:3]}, only CPython's: {list(theirs - ours)[:3]}"
    return None


def sources(folder: str | None) -> list[Path]:
    def is_utf8(path: Path) -> bool:
        return path.is_file() and path.read_bytes().decode(errors="replace").encode() == path.read_bytes()

    root = Path(folder or sysconfig.get_path("stdlib"))
    return sorted(path for path in root.rglob("*.py") if "site-packages" not in path.relative_to(root).parts and is_utf8(path))


def compare_file(binary: str, path: Path) -> list[tuple[str, str | None]]:
    fault = disagreement(binary, path.read_bytes())
    return [("compared", fault and f"{path}: {fault}")]


def excerpts(text: str, body: list[ast.stmt], heading: str = "") -> list[str]:
    """The text of each statement. A long class gives its members, each under a heading of its own."""
    lines, found = io.StringIO(text, newline="").readlines(), []
    for statement in body:
        first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", ())])
        if statement.end_lineno - first < MOST_LINES:
            found.append(heading + "".join(lines[first - 1 : statement.end_lineno]))
        elif isinstance(statement, ast.ClassDef):
            found += excerpts(text, statement.body, "class C:\n")
    return found


def token_spans(text: str) -> list[tuple[int, int]]:
    """Where the tokens are. To Python 3.11 an f-string is one, so its words and signs are added."""
    starts, spans = [0], []
    for line in io.StringIO(text):
        starts.append(starts[-1] + len(line))
    for each in tokenize.generate_tokens(io.StringIO(text).readline):
        if each.string and each.type not in (token.COMMENT, token.NL):
            start, end = (starts[line - 1] + column for line, column in (each.start, each.end))
            spans.append((start, end))
            if re.match("""r?fr?['"]""", each.string, re.IGNORECASE):
                spans += [(start + part.start(), start + part.end()) for part in re.finditer(r"\w+|\S", each.string)]
    return spans


def mutated(text: str, dice: random.Random) -> str:
    spans = token_spans(text)
    (start, end), other = dice.choice(spans), dice.choice([dice.choice(TOKENS), text[slice(*dice.choice(spans))]])
    old, gap = text[start:end], dice.choice(["", " ", " "])
    return text[:start] + dice.choice(["", other, other + gap + old, old + gap + other]) + text[end:]


def compare_mutations(binary: str, seed: str, path: Path, count: int) -> list[tuple[str, str | None]]:
    text, dice = path.read_bytes().decode("utf-8-sig"), random.Random(f"{seed} {path.name} {count}")
    module = parsed(text.encode()) if text.strip() else None
    whole = excerpts(text, module.body) if module else []
    # A statement's text is valid alone unless it shares a line.
    chosen = [it for it in dice.choices(whole, k=count) if parsed(it.encode())] if whole else []
    mutants = [mutant.encode() for it in chosen if (mutant := mutated(it, dice)) != it]
    results = []
    for mutant in mutants:
        fault = disagreement(binary, mutant)
        results.append(("valid" if parsed(mutant) else "invalid", fault and f"from {path}: {fault}\n{mutant.decode()}"))
    return results


def main(binary: str, task: str, *options: str) -> None:
    tally, faults = Counter(), []

    def add(batches) -> None:
        for batch in batches:
            tally.update(sort for sort, _ in batch)
            faults.extend(fault for _, fault in batch if fault)

    with ProcessPoolExecutor() as pool:
        if task == "files":
            add(pool.map(partial(compare_file, binary), sources(*options or [None])))
        else:
            count, seed, folder = (*options, *("10000", "1", None)[len(options) :])
            paths, dice = sources(folder), random.Random(seed)
            rich = [path for path in paths if path.name in RICH] or paths
            while (left := int(count) - tally.total()) > 0:
                shares = Counter(dice.choices(paths, k=left * 4 // 5) + dice.choices(rich, k=left // 5 + 1))
                add(pool.map(partial(compare_mutations, binary, f"{seed} {dice.random()}"), shares, shares.values()))
    print(*faults[:20], f"{task}: {dict(tally)}, {len(faults)} disagreements", sep="\n\n")
    sys.exit(1 if faults or not tally else 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
