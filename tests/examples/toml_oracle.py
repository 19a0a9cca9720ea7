"""Compares the `toml` example with tomllib, on the .toml files that cargo has fetched and on mutations of them.

Usage: toml_oracle.py BINARY [MUTATIONS [SEED]]
"""

import json
import os
import random
import re
import subprocess
import sys
import tomllib
from collections import Counter
from datetime import date, datetime, time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
REGISTRY = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo")) / "registry/src"
MOST_FILES = 1000

FRAGMENTS = [*"\"'[]{}=.,#\\_-+:0 9eTZ\t\n\r\0\x7fé", '"""', "'''", "[[", "]]", "\r\n", "\\\n", "\\u00e9", "\\uD800"]
# Manifests have few values but strings.
VALUES = [
    *"0 -1_000 0xdead_BEEF 0o17 0b10 1.5 -2e-3 6.0_2E+23 inf -nan true 07:32:00.25 2024-02-29 2023-02-28T23:59:59".split(),
    *["1979-05-27 00:32:00.999999-07:00", "1979-05-27T07:32:00Z", '"""\na\\\n  b\r\n"" """', "'''\n'a'\\'''"],
    *["[[1], [\n2, # c\n]]", "{ a.b = 1, a.c = [{}] }"],
]
READERS = {
    "string": str,
    "integer": int,
    "float": float,
    "bool": {"true": True, "false": False}.get,
    "datetime": datetime.fromisoformat,
    "datetime-local": datetime.fromisoformat,
    "date-local": date.fromisoformat,
    "time-local": time.fromisoformat,
}


def typed(value: object) -> object:
    """The value with its types named, in a form where nan equals itself and 0.0 is not -0.0."""
    if isinstance(value, dict):
        return {key: typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [typed(item) for item in value]
    if isinstance(value, datetime):
        return "datetime" if value.tzinfo else "datetime-local", value.isoformat()
    if type(value) is int and not -(2**63) <= value < 2**63:
        raise OverflowError("the example, as TOML allows, refuses what Python takes as a long integer")
    names = {str: "string", int: "integer", float: "float", bool: "bool", date: "date-local", time: "time-local"}
    return names[type(value)], repr(value)


def theirs(text: str) -> object:
    try:
        return typed(tomllib.loads(text.removeprefix("\ufeff")))
    except (tomllib.TOMLDecodeError, OverflowError):
        return None


def ours(binary: str, text: str) -> object:
    def read(node: list | dict) -> object:
        if isinstance(node, list):
            return [read(item) for item in node]
        if not isinstance(node.get("type"), str):
            return {key: read(item) for key, item in node.items()}
        name, value = typed(READERS[node["type"]](node["value"]))
        assert name == node["type"], node
        return name, value

    ran = subprocess.run([binary, "-"], input=text.encode(), capture_output=True)
    if ran.returncode == 1 and b"^" in ran.stderr:
        return None
    assert ran.returncode == 0, (text, ran.stderr)
    return read(json.loads(ran.stdout))


def mutated(text: str, rng: random.Random) -> str:
    """A few lines of the text, after up to three changes."""
    lines = text.split("\n")
    start = rng.randrange(len(lines))
    lines = lines[start : start + rng.randint(1, 20)]
    row = rng.randrange(len(lines))
    if rng.random() < 0.5:
        lines[row] = f"{rng.choice(['v', 'true', '1.5', '2024-01-01'])} = {rng.choice(VALUES)}"
    for _ in range(rng.randint(0, 3)):
        line = lines[row]
        at = rng.randint(0, len(line))
        match rng.randrange(5):
            case 0:
                lines[row] = line[:at] + line[at + 1 :]
            case 1 | 2:
                lines[row] = line[:at] + rng.choice(FRAGMENTS) + line[at + rng.randint(0, 1) :]
            case 3:
                lines.insert(rng.randint(0, len(lines)), rng.choice(lines))
            case 4:
                rng.shuffle(lines)
    return "\n".join(lines)


def clashing(rng: random.Random) -> str:
    """Headers and pairs over so few keys that they meet."""

    def key() -> str:
        return ".".join(rng.choices("ab", k=rng.randint(1, 3)))

    def line() -> str:
        value = rng.choice(["1", "[]", "[{}]", "{}", f"{{ {key()} = {{}}, {key()} = 1 }}"])
        return rng.choice([f"[{key()}]", f"[[{key()}]]", f"{key()} = {value}"])

    return "\n".join(line() for _ in range(rng.randint(2, 6)))


def main(binary: str, mutations: str = "3000", seed: str = "1") -> None:
    rng = random.Random(int(seed))
    paths = [ROOT / "Cargo.toml", ROOT / "examples/toml/sample.toml", *sorted(REGISTRY.rglob("*.toml*"))]
    files = [path.read_bytes().decode(errors="replace") for path in paths[:MOST_FILES] if path.is_file()]
    groups = {
        "files": files,
        "mutations": [mutated(rng.choice(files), rng) for _ in range(int(mutations))],
        "clashes": [clashing(rng) for _ in range(int(mutations) // 3)],
    }
    for name, texts in groups.items():
        verdicts = Counter()
        for text in texts:
            # TOML has leap seconds and a year 0, and Python does not.
            if not re.search(r"\d\d:\d\d:60|0000-\d\d-\d\d", text):
                expected, found = theirs(text), ours(binary, text)
                assert found == expected, f"{text!r}\n tomllib: {expected}\n example: {found}"
                verdicts["invalid" if expected is None else "valid"] += 1
        print(f"{name}: {verdicts['valid']} valid, {verdicts['invalid']} invalid")


main(*sys.argv[1:])
