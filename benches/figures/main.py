"""Measures everything once, and writes the figures into the manual. `scripts/figures` runs this.

`measure` runs the benchmarks, and the peers in `vtk_cut` and `line_art`. `tables` and `chart` present the `results`.
"""

import argparse
import re
from pathlib import Path

import chart
import tables
from measure import Bench
from results import Results

PAGES: list[Path] = [Path("docs/performance.md"), Path("docs/planar.md")]


def fill(page: Path, blocks: dict[str, str]) -> None:
    """Replaces what is between each `<!-- figures: NAME -->` and the next `<!-- end -->`."""
    pattern = re.compile(r"(<!-- figures: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
    page.write_text(pattern.sub(lambda found: f"{found[1]}\n{blocks[found[2]]}\n\n{found[3]}", page.read_text()))


def main() -> None:
    parser = argparse.ArgumentParser()
    for flag in ["--target", "--meshes", "--mesa-25", "--mesa-22", "--swiftshader"]:
        parser.add_argument(flag, required=True)
    flags = parser.parse_args()
    drivers: dict[str, str] = {"Mesa 25": flags.mesa_25, "Mesa 22": flags.mesa_22, "SwiftShader": flags.swiftshader}
    results: Results = Bench(Path(flags.target), Path(flags.meshes), drivers).run()
    record: Path = Path(flags.target) / "figures.jsonl"
    results.save(record)
    for page in PAGES:
        fill(page, tables.blocks(results))
    Path("docs/images/figures.svg").write_text(chart.draw(results))
    print(f"Wrote the tables and the chart. Every time is in {record}.")
    for what in results.lacking:
        print(f"NOT MEASURED: {what}")


if __name__ == "__main__":
    main()
