"""The README's chart, as SVG. Each piece of work has a group of bars, with a scale of its own."""

from results import Results, digits

OURS: str = "wgpu-clip"
CLIPPERS: dict[str, str] = {"flat": OURS, "retrofire": "retrofire, on one core", "textbook": "a textbook compute shader"}
CAPPERS: dict[str, str] = {"cpu": f"{OURS}, on the CPU", "vtk": "VTK"}
# A title, a scene, and the label of each of its contenders.
GROUPS: list[tuple[str, str, dict[str, str]]] = [
    ("A million small triangles, 44% of them in view", "mixed", {"prepared": f"{OURS}, prepared once", **CLIPPERS}),
    ("131,072 large triangles, most of them cut", "storm", CLIPPERS),
    ("A model of 100,000 triangles", "koala.obj", CLIPPERS),
    ("The first result, with compiling", "start-up", {"flat": OURS, "textbook": CLIPPERS["textbook"]}),
    ("A capped cut of a model of 1.6 million triangles", "cap-koala", CAPPERS),
    ("A capped cut of a torus of 2 million triangles", "cap-torus", CAPPERS),
    ("A line drawing of 59,000 triangles", "drawing", {"whole": OURS, "blender": "Blender's Line Art"}),
]
WIDTH: int = 680
BARS_LEFT: int = 200
LONGEST_BAR: int = 390
ROW_HEIGHT: int = 19


def draw(results: Results) -> str:
    shapes: list[str] = []
    y: int = 4
    for title, scene, labels in GROUPS:
        times: dict[str, float] = {label: time for key, label in labels.items() if (time := results.get(scene, key))}
        if not times:
            continue
        y += ROW_HEIGHT + 6
        shapes.append(f'<text x="14" y="{y}" font-weight="bold">{title}</text>')
        for label, time in times.items():
            y += ROW_HEIGHT
            length: float = LONGEST_BAR * time / max(times.values())
            color: str = "#2f6fd0" if label.startswith(OURS) else "#a6adb8"
            shapes.append(f'<text x="{BARS_LEFT - 8}" y="{y}" text-anchor="end">{label}</text>')
            shapes.append(f'<rect x="{BARS_LEFT}" y="{y - 12}" width="{length:.1f}" height="15" fill="{color}"/>')
            shapes.append(f'<text x="{BARS_LEFT + length + 6:.1f}" y="{y}">{digits(time)} ms</text>')
    y += ROW_HEIGHT + 10
    shapes.append(f'<text x="14" y="{y}" fill="#555">Shorter is faster. The adapter is lavapipe (Mesa 25), a software driver.</text>')
    size: str = f'width="{WIDTH}" height="{y + 12}"'
    start: str = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    return "\n".join([start, f'<rect {size} fill="white"/>', *shapes, "</svg>\n"])
