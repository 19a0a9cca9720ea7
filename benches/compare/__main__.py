"""Reruns the comparisons in docs/performance.md, and prints their tables.

Usage: python3 benches/compare [--quick] [PART...]

--quick only shows that a part works, with the dev profile and less input. `size` and `recovery` ignore it.
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

import chart
from builds import inline, rebuild, rebuild_python, rebuild_real
from races import cliffs, deferred, glr, lua, python, toml
from shell import BENCHES, LTO, PLAIN, QUICK, ROOT, TARGET, binary, corpus, grammar_command, run, scratch_crate, table
from visits import visits

WORKLOADS = ["json", "lang", "calc"]
OURS = ["grammar-ll1", "grammar-lr"]


def race(*arguments, profile=LTO) -> dict:
    """The ratio of each median time to the hand-written parser's."""
    ratios, workload = {}, None
    if QUICK:
        arguments += ("--size", 20_000, "--rounds", 1)
    for line in run("cargo", "run", "--profile", profile, "--", "--warm", *arguments).output.splitlines():
        words = line.split()
        if words and words[0].rstrip(":") in WORKLOADS:
            workload = words[0].rstrip(":")
        elif len(words) == 6:
            ratios[words[0], workload] = words[5]
    return ratios


def extra(name: str, *arguments) -> dict:
    lines = run("cargo", "run", "--profile", LTO, "-p", "extras", "--bin", name, "--", *arguments).output.splitlines()
    return {(row, column): value for column, row, value in map(str.split, lines)}


def speed() -> None:
    ratios = race("--rounds", 31)
    table("5 MB, LTO: median time as a ratio to hand", ratios)
    shown = ["hand", *OURS, "winnow", "logos-hand", "peg", "lalrpop-ascent", "lalrpop-logos"]
    if not QUICK:
        (ROOT / "docs/performance.svg").write_text(chart.svg(ratios, shown, WORKLOADS))


def small() -> None:
    table("200 bytes, LTO", race("--size", 200, "--rounds", 20001, *OURS))


def plain() -> None:
    table("5 MB, cargo's default release profile", race("--rounds", 31, *OURS, profile=PLAIN))


def memory() -> None:
    cells = extra("memory")
    for workload in WORKLOADS:
        cells["grammar-tree, to pest", workload] = f"{int(cells['grammar-tree', workload]) / int(cells['pest', workload]):.2f}"
    table("Peak heap beyond the result, in kB", cells)


def size() -> None:
    def stripped(dependencies: dict, parse: str) -> int:
        read = "let text = std::io::read_to_string(std::io::stdin()).unwrap();"
        scratch_crate(Path(folder), dependencies, f'fn main() {{ {read} println!("{{}}", {parse}); }}')
        run("cargo", "build", "--release", "--config=profile.release.strip=true", "--config=profile.release.lto=true", cwd=folder)
        return (TARGET / "release/scratch").stat().st_size

    with tempfile.TemporaryDirectory() as folder:
        empty, cells = stripped({}, "text.is_empty()"), {}
        for name in ["hand", *OURS, "lalrpop-logos"]:
            calls = " & ".join(f"std::hint::black_box(y_{name.replace('-', '_')}::{workload}(&text)).is_some()" for workload in WORKLOADS)
            cells[name, "kB"] = (stripped({f"y-{name}": BENCHES / "contestants" / name}, calls) - empty) // 1000
    table("What the three parsers add to a stripped binary", cells)


def build() -> None:
    samples = {}

    def measure(folders: list, *environment, suffix="") -> None:
        output = run("env", *environment, "bash", "build-cost.sh", *folders).output
        for name, _, *seconds in map(str.split, output.splitlines()[1:]):
            for column, cpu in zip(["cold", "own", "touch", "edit"], seconds[1::2]):
                samples.setdefault((name + suffix, column), []).append(float(cpu))

    for _ in range(1 if QUICK else 5):
        measure([f"contestants/{name}" for name in [*OURS, "lalrpop-logos"]] + ["reference/b-regex-syntax"])
        measure(["contestants/grammar-ll1"], "CARGO_INCREMENTAL=1", suffix=", by path")
    cells = {
        (name, column): f"{median(cpu):.2f} ({median(cpu) / median(samples['lalrpop-logos', column]):.2f}×)"
        for (name, column), cpu in samples.items()
    }
    table("Median CPU seconds to build, dev profile, and the ratio to lalrpop-logos", cells)


def documents() -> None:
    table("JSON documents: median time as a ratio to hand", extra("documents", *sorted((corpus() / "json/large").iterdir())))


def yacc() -> None:
    grammar, postgres, cells = grammar_command(), corpus() / "yacc/postgres.y", {}

    def record(row: str, result, peer=None) -> None:
        cells[row, "CPU seconds"], cells[row, "peak MB"] = f"{result.cpu_seconds:.2f}", f"{result.peak_megabytes:.0f}"
        cells[row, "ratio to Bison"] = f"{result.cpu_seconds / peer.cpu_seconds:.2f}" if peer else ""

    with tempfile.TemporaryDirectory() as name:
        folder, bison = Path(name), {}
        for kind in ["ielr", "lalr"]:
            bison[kind] = run("bison", f"-Dlr.type={kind}", "--token-table", "-o", folder / "parser.c", postgres)
            record(f"bison, {kind}", bison[kind])
            record(f"grammar check, {kind}", run(grammar, "check", "--parser", kind, postgres), bison[kind])
        record("grammar check awk.y, every example", run(grammar, "check", "--format=json", corpus() / "yacc/awk.y", statuses=(0, 1)))

        scratch_crate(folder, {"grammar": ROOT}, (BENCHES / "yacc/driver.rs").read_text())
        (folder / "src/postgres.rs").write_text(run(grammar, "convert", postgres).output)
        run("cargo", "build", "-p", "grammar", cwd=folder)
        record("cargo build of the converted grammar", run("cargo", "build", cwd=folder), bison["lalr"])
        table("postgres.y beside Bison", cells)

        sentences = folder / "sentences"
        sentences.write_text(run(grammar, "generate", postgres, "--count", 200 if QUICK else 20000, "--seed", 1).output)
        declarations = "int yylex(void); void yyerror(const char *);\n"
        (folder / "all.c").write_text(declarations + (folder / "parser.c").read_text() + (BENCHES / "yacc/driver.c").read_text())
        run("cc", "-O2", "-o", folder / "bison", folder / "all.c")
        profile = "dev" if QUICK else "release"
        run("cargo", "build", "--profile", profile, cwd=folder)
        theirs, ours = (float(run(program, stdin=sentences).output) for program in [folder / "bison", binary("scratch", profile)])
        megabytes = sentences.stat().st_size / 1e6
        rows = {("Bison's C parser", "MB/s"): f"{megabytes / theirs:.0f}", ("grammar", "MB/s"): f"{megabytes / ours:.0f}"}
        table("Generated sentences", rows | {("grammar", "time as a ratio"): f"{ours / theirs:.2f}"})


def recovery() -> None:
    corpus()
    for part in ["quality", "locality", "scale"]:
        print("\n" + run("cargo", "run", "--release", "-p", "recovery", "--", part).output, flush=True)


SMALL_GRAMMARS = [speed, small, plain, deferred, visits, memory, size, build, inline, documents]
REAL_GRAMMARS = [python, rebuild_python, toml, lua, cliffs, glr, rebuild, rebuild_real, yacc, recovery]
PARTS = {part.__name__.replace("_", "-"): part for part in SMALL_GRAMMARS + REAL_GRAMMARS}

chosen = [argument for argument in sys.argv[1:] if argument != "--quick"]
if not set(chosen) <= set(PARTS):
    raise SystemExit(f"{__doc__}Parts: {' '.join(PARTS)}")
for part_name in chosen or PARTS:
    PARTS[part_name]()
