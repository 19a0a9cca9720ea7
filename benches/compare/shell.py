"""Running programs, and printing tables."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

BENCHES = Path(__file__).resolve().parent.parent
ROOT = BENCHES.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", BENCHES / "target")).resolve()

QUICK = "--quick" in sys.argv
# Profiles of Cargo.toml: cargo's default for a release, and LTO with one codegen unit.
PLAIN, LTO = ("dev", "dev") if QUICK else ("plain", "release")
PROFILES = {"dev": "dev"} if QUICK else {"release": PLAIN, "LTO": LTO}


class Run(NamedTuple):
    output: str
    cpu_seconds: float
    peak_megabytes: float


def run(*command, cwd=BENCHES, stdin=os.devnull, statuses=(0,)) -> Run:
    """Runs a command to its end. Its figures cover its child processes too."""
    environment = {**os.environ, "CARGO_TARGET_DIR": str(TARGET)}
    with open(stdin) as source, tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        child = subprocess.Popen(list(map(str, command)), cwd=cwd, env=environment, stdin=source, stdout=out, stderr=err)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if child.returncode not in statuses:
            raise SystemExit(f"{command} failed:\n{err.read()}")
        return Run(out.read(), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def corpus() -> Path:
    if "GRAMMAR_CORPUS" not in os.environ:
        raise SystemExit("this part needs GRAMMAR_CORPUS; see README.md")
    return Path(os.environ["GRAMMAR_CORPUS"]).resolve()


def binary(name: str, profile: str) -> Path:
    return TARGET / ("debug" if profile == "dev" else profile) / name


def grammar_command() -> Path:
    profile = "dev" if QUICK else "release"
    run("cargo", "build", "--profile", profile, "-p", "grammar-cli", cwd=ROOT)
    return binary("grammar", profile)


def bench_profiles() -> str:
    """The end of Cargo.toml, for a package outside this workspace."""
    manifest = (BENCHES / "Cargo.toml").read_text()
    return manifest[manifest.index("[profile.") :]


def scratch_crate(folder: Path, dependencies: dict, main: str, manifest_end: str = "") -> None:
    """Writes a package called `scratch`. Its profiles are cargo's defaults, unless `manifest_end` has some."""
    (folder / "src").mkdir(exist_ok=True)
    (folder / "src/main.rs").write_text(main)
    paths = "".join(f'{name}.path = "{path}"\n' for name, path in dependencies.items())
    (folder / "Cargo.toml").write_text(f'[package]\nname = "scratch"\nedition = "2024"\n[dependencies]\n{paths}[workspace]\n{manifest_end}')


def table(title: str, cells: dict) -> None:
    """Prints {(row, column): value} as Markdown."""
    rows, columns = (list(dict.fromkeys(key[axis] for key in cells)) for axis in (0, 1))
    print(f"\n{title}\n\n| | {' | '.join(columns)} |\n|---|{'---:|' * len(columns)}")
    for row in rows:
        print(f"| {row} | {' | '.join(str(cells.get((row, column), '')) for column in columns)} |", flush=True)
