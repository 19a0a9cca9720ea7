"""Named attributes: what one visit costs, and how several grow with the input."""

from races import ratios
from shell import PLAIN, QUICK, binary, run, table

SIZE = 200_000 if QUICK else 5_000_000


def visits() -> None:
    pairs = [("named", "tuple"), ("named-list", "tuple-list"), ("named-walk", "tuple-walk"), ("twice", "named-walk")]
    ratios("Named attributes: time as a ratio", ["-p", "visits"], pairs)
    cells = {}
    for size in [SIZE, 10 * SIZE]:
        result = run(binary("visits", PLAIN), "--size", size, "twice")
        milliseconds = float(result.output.splitlines()[-1].split()[1])
        cells[f"{size:,} bytes", "ns a byte"] = f"{milliseconds * 1e6 / size:.1f}"
        cells[f"{size:,} bytes", "peak bytes a byte"] = f"{result.peak_megabytes * 2**20 / size:.1f}"
    table("Two visits to every node", cells)
