"""The lines of JSON that one run of all benchmarks gives."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Line = dict[str, Any]

# The driver of every figure that names none. Work on the CPU is filed under it too.
MAIN_DRIVER: str = "Mesa 25"


@dataclass
class Results:
    lines: list[Line] = field(default_factory=list)
    # The machine, the drivers and the peers, each with its version.
    setting: dict[str, str] = field(default_factory=dict)
    lacking: list[str] = field(default_factory=list)

    def get(self, scene: str, contender: str, key: str = "median_ms", driver: str = MAIN_DRIVER) -> float | None:
        """Looks up a number. A mesh file's scene goes by the name of the file."""
        for line in self.lines:
            if (Path(line["scene"]).name, line["contender"], line["driver"]) == (scene, contender, driver):
                return line.get(key)
        return None

    def save(self, path: Path) -> None:
        path.write_text("".join(json.dumps(line) + "\n" for line in self.lines))


def digits(value: float | None) -> str:
    """Writes a number with two or three significant digits, or a dash for one that was not measured."""
    if value is None:
        return "-"
    return f"{value:,.0f}" if value >= 20 else f"{value:.1f}" if value >= 1 else f"{value:.2f}"
