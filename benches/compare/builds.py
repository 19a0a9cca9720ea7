"""What it costs to build a grammar again, once its dependencies are built."""

import json
import re
import shutil
import tempfile
import tomllib
from pathlib import Path
from statistics import median
from typing import NamedTuple

from races import lua_with
from shell import BENCHES, PLAIN, PROFILES, QUICK, ROOT, bench_profiles, corpus, grammar_command, run, scratch_crate, table


class Build(NamedTuple):
    cpu_seconds: float
    stripped_kilobytes: int


def rebuilt(source: Path, profile: str, *arguments, cwd: Path = BENCHES) -> Build:
    """Builds the package of `source` anew. A build that had to compile anything else does not count."""
    for _ in range(2):
        source.touch()
        result = run("cargo", "build", "--profile", profile, "--message-format=json-render-diagnostics", *arguments, cwd=cwd)
        compiled = [message for message in map(json.loads, result.output.splitlines()) if message.get("fresh") is False]
        if all(Path(artifact["target"]["src_path"]).parent == source.parent for artifact in compiled):
            with tempfile.TemporaryDirectory() as folder:
                run("strip", "-o", f"{folder}/stripped", compiled[-1]["executable"])
                return Build(result.cpu_seconds, Path(folder, "stripped").stat().st_size // 1000)
    raise SystemExit(f"the dependencies of {source} changed during the measurement")


def columns(row: str, profile_name: str, build: Build) -> dict:
    return {(row, f"{profile_name}, CPU s"): f"{build.cpu_seconds:.1f}", (row, f"{profile_name}, kB"): build.stripped_kilobytes}


def rebuild() -> None:
    baselines = {"ll1": None, "ll1-recover": "ll1", "ielr": "ll1", "ielr-recover": "ll1", "tenfold": "ielr"}
    cells = {}
    for profile_name, profile in PROFILES.items():
        builds = {variant: rebuilt(BENCHES / "lua/src/lib.rs", profile, "--bin=lua-check", *lua_with(variant)) for variant in baselines}
        for variant, baseline in baselines.items():
            cells |= columns(variant, profile_name, builds[variant])
            if baseline:
                ratio = builds[variant].cpu_seconds / builds[baseline].cpu_seconds
                cells[variant, f"{profile_name}, CPU s"] += f" ({ratio:.1f}× {baseline})"
    table("Rebuilding Lua, and the size of the stripped binary", cells)


def converted(command: Path, yacc_file: Path) -> str:
    """A program that calls each method of the converted grammar, so that none is optimised away."""
    text = run(command, "convert", yacc_file).output
    parser, rule = re.search(r"pub struct (\w+);", text)[1], re.search(r"pub (\w+) \{", text)[1]
    methods = ["parse", "recover"] if re.search(r"#\[parser\(.*\brecover\b", text) else ["parse"]
    calls = "".join(f"let _ = std::hint::black_box({parser}.{method}_{rule}(&text));" for method in methods)
    return f"{text}fn main() {{ let text = std::io::read_to_string(std::io::stdin()).unwrap(); {calls} }}\n"


def rebuild_real() -> None:
    yacc_files, command, cells = corpus() / "yacc", grammar_command(), {}
    programs = {"no grammar": "fn main() {}", "examples/lox": (ROOT / "examples/lox/main.rs").read_text()}
    programs |= {name: converted(command, yacc_files / name) for name in ["c11.y", "mruby.y", "postgres.y"]}
    for profile_name, profile in PROFILES.items():
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name).resolve()
            shutil.copytree(ROOT / "examples/lox", folder / "src")
            for row, main in programs.items():
                scratch_crate(folder, {"grammar": ROOT}, main, bench_profiles())
                cells |= columns(row, profile_name, rebuilt(folder / "src/main.rs", profile, cwd=folder))
    table("Rebuilding real grammars, and the size of the stripped binary", cells)


def rebuild_python() -> None:
    """The whole of `examples/python`, linked, beside Ruff's parser crate alone."""
    manifest = tomllib.loads((BENCHES / "python/Cargo.toml").read_text())["dependencies"]
    libraries = "".join(f'[dependencies.{name}]\nversion = "{manifest[name]}"\n' for name in ["memchr", "num-bigint", "unicode_names2"])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        shutil.copytree(ROOT / "examples/python", folder / "src")
        shutil.copytree(ROOT / "examples/common", folder / "common")
        scratch_crate(folder, {"grammar": ROOT}, (folder / "src/main.rs").read_text(), libraries + bench_profiles())
        ours = rebuilt(folder / "src/main.rs", PLAIN, cwd=folder).cpu_seconds
    ruff = ["--profile", PLAIN, "-p", "ruff_python_parser"]
    run("cargo", "build", *ruff)
    run("cargo", "clean", *ruff)
    theirs = run("cargo", "build", *ruff).cpu_seconds
    cells = {("examples/python", "CPU s"): f"{ours:.1f} ({ours / theirs:.2f}×)", ("ruff_python_parser", "CPU s"): f"{theirs:.1f}"}
    table("Rebuilding a Python parser in cargo's default release profile", cells)


def inline_source(kind: str) -> str:
    """The crate `grammar-ll1` as one file, with its grammars inside `grammar!`."""
    source = BENCHES / "contestants/grammar-ll1/src"
    text = re.search(r"use common::.*;", (source / "parsers.rs").read_text())[0] + "\n"
    for name in ["Json", "Lang", "Calc"]:
        text += f"grammar::grammar! {{\n#[parser({kind})]\nstruct {name};\n{(source / f'{name.lower()}.grammar').read_text()}}}\n"
    return text + (source / "entries.rs").read_text()


def inline() -> None:
    peer = "lalrpop-logos"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(BENCHES / "contestants" / peer, folder / peer)
        # LALRPOP's grammar only names the keyword, and the lexer spells it.
        edited = {peer: [folder / peer / "src/lang.lalrpop", folder / peer / "src/tokens.rs"]}
        for kind in ["ll1", "ielr"]:
            (folder / kind / "src").mkdir(parents=True)
            manifest = (BENCHES / "contestants/grammar-ll1/Cargo.toml").read_text()
            (folder / kind / "Cargo.toml").write_text(manifest.replace("y-grammar-ll1", f"y-{kind}"))
            (folder / kind / "src/lib.rs").write_text(inline_source(kind))
            edited[kind] = [folder / kind / "src/lib.rs"]
        (folder / "Cargo.toml").write_text(
            f'[workspace]\nresolver = "3"\nmembers = {json.dumps(list(edited))}\n'
            '[workspace.package]\nedition = "2024"\npublish = false\n'
            f'[workspace.dependencies]\ncommon.path = "{BENCHES / "common"}"\ngrammar.path = "{ROOT}"\n{bench_profiles()}'
        )

        samples = {crate: [] for crate in edited}
        for _ in range(2 if QUICK else 10):
            for crate, files in edited.items():
                for file in files:
                    file.write_text(re.sub(r'"(whilex*)"', r'"\1x"', file.read_text()))
                samples[crate].append(run("cargo", "build", "-p", f"y-{crate}", cwd=folder).cpu_seconds)

    # The first build of each is not a rebuild.
    seconds, cells = {crate: median(cpu[1:]) for crate, cpu in samples.items()}, {}
    for crate, cpu in seconds.items():
        cells[crate, "CPU seconds"], cells[crate, "ratio"] = f"{cpu:.2f}", f"{cpu / seconds[peer]:.2f}"
    table("Debug rebuild after respelling a keyword, with our grammars inside `grammar!`", cells)
