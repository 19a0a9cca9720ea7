"""The speed of real grammars, and of `deferred` beside its release."""

import shutil
import tempfile
from pathlib import Path

from shell import BENCHES, LTO, PROFILES, QUICK, ROOT, bench_profiles, run, scratch_crate, table

RELEASED = "625f5af"


def ratios(title: str, package: list, pairs: list) -> None:
    """Runs a `stopwatch` race in each profile, and prints each pair of contestants' times as a ratio."""
    cells = {}
    amount = ["--size", 200_000, "--rounds", 1] if QUICK else ["--rounds", 11]
    for column, profile in PROFILES.items():
        lines = run("cargo", "run", "--profile", profile, *package, "--", *amount).output.splitlines()
        times = {name: float(milliseconds) for name, milliseconds, *_ in map(str.split, lines[2:])}
        for name, baseline in pairs:
            cells[f"{name}, to {baseline}", column] = f"{times[name] / times[baseline]:.2f}"
    table(title, cells)


def lua_with(*features: str) -> list:
    return ["-p", "lua", "--no-default-features", "--features", ",".join(features)]


def python() -> None:
    pairs = [("parse", "ruff"), ("recover", "ruff"), ("tree", "tree-sitter"), ("external", "ruff")]
    ratios("Python's standard library: time as a ratio", ["-p", "python-race"], pairs)


def toml() -> None:
    ratios("The .toml files of cargo's registry: time as a ratio", ["-p", "toml-race"], [("grammar", "toml"), ("grammar", "toml-borrowed")])


def lua() -> None:
    pairs = [("ielr", "ll1")]
    for kind in ["ll1", "ielr"]:
        pairs += [(f"{kind}-recover", f"{kind}-recover-parse"), (f"{kind}-recover-parse", kind)]
    ratios("Valid Lua: time as a ratio", lua_with("ll1", "ielr", "ll1-recover", "ielr-recover"), pairs)


def cliffs() -> None:
    variants = ["soft", "inherited", "states", "tenfold"]
    ratios("Lua's grammar after a change: time as a ratio to before", lua_with("ielr", *variants), [(name, "ielr") for name in variants])


def glr() -> None:
    ratios("Lua, which has no conflict: time as a ratio", lua_with("ielr", "glr"), [("glr", "ielr")])
    ratios("Looking ahead: time as a ratio", ["-p", "glr"], [("undecided", "covered"), ("deep", "shallow")])


def deferred() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, contestants = Path(name), BENCHES / "contestants"
        released = folder / "released"
        shutil.copytree(contestants / "grammar-ll1/src", folder / "grammar-ll1/src")
        shutil.copytree(contestants / "grammar-deferred/src", released / "src")
        (released / "Cargo.toml").write_text(
            f'[package]\nname = "released"\nedition = "2024"\n[dependencies]\ncommon.path = "{BENCHES / "common"}"\n'
            f'grammar = {{ git = "{ROOT.as_uri()}", rev = "{RELEASED}" }}\n'
        )
        dependencies = {"common": BENCHES / "common", "released": released, "y-grammar-deferred": contestants / "grammar-deferred"}
        scratch_crate(folder, dependencies, (BENCHES / "deferred/driver.rs").read_text(), bench_profiles())
        output = run("cargo", "run", "--profile", LTO, "--", 20_000 if QUICK else 5_000_000, cwd=folder).output
    cells = {("deferred", workload): ratio for workload, ratio in map(str.split, output.splitlines())}
    table(f"Time as a ratio to that of commit {RELEASED}", cells)
