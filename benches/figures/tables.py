"""The tables of the manual, in Markdown."""

from results import Line, Results, digits

CLIPPED_SCENES: list[str] = ["mixed", "inside", "window", "shuffled", "storm", "koala.obj", "zdm2.glb"]
OUR_CONTENDERS: list[str] = ["flat", "clip-space", "flat-any-order", "high", "prepared", "prepared-outlines", "prepare"]
OTHER_CONTENDERS: list[str] = ["retrofire", "textbook", "driver", "gather", "reference"]


def table(heads: list[str], rows: list[list[str]], text_count: int = 1) -> str:
    """Makes a table whose columns after the first `text_count` are numbers."""
    rule: str = "|" + "---|" * text_count + "---:|" * (len(heads) - text_count)
    first, *rest = ["| " + " | ".join(cells) + " |" for cells in [heads, *rows]]
    return "\n".join([first, rule, *rest])


def scaled(value: float | None, factor: float) -> str:
    return digits(value and value * factor)


def setting(results: Results) -> str:
    rows: list[list[str]] = [[name, value] for name, value in results.setting.items()]
    return table(["Part of the run", "Is"], rows + [["Not measured", what] for what in results.lacking], 2)


def clipping(results: Results) -> str:
    def row(contender: str) -> list[str]:
        return [f"`{contender}`", *[digits(results.get(scene, contender)) for scene in CLIPPED_SCENES]]

    return table(["Milliseconds", *CLIPPED_SCENES], [row(contender) for contender in OUR_CONTENDERS + OTHER_CONTENDERS])


def drivers(results: Results) -> str:
    columns = [(driver, scene) for driver in ["Mesa 22", "SwiftShader"] for scene in ["mixed", "window", "storm"]]

    def row(contender: str) -> list[str]:
        return [f"`{contender}`", *[digits(results.get(scene, contender, driver=driver)) for driver, scene in columns]]

    heads: list[str] = ["Milliseconds", *[f"{driver}: {scene}" for driver, scene in columns]]
    return table(heads, [row(contender) for contender in ["flat", "prepared", "retrofire", "textbook"]])


def studies(results: Results) -> str:
    rows: list[list[str]] = []
    for scene in ["start-up", "cutaway", "decals", "growth", "cap-drawing"]:
        lines = [line for line in results.lines if line["scene"] == scene]
        rows.append([f"`{scene}`", "; ".join(f"`{line['contender']}` {digits(line['median_ms'])}" for line in lines)])
    return table(["Study", "Milliseconds"], rows, 2)


def scenes(results: Results) -> str:
    def row(line: Line) -> list[str]:
        megabytes: float = (line["scratch_bytes"] + line["output_bytes"]) / 1e6
        return [f"`{line['scene']}`", f"`{line['contender']}`", *map(digits, [line["median_ms"], line["recording_ms"], megabytes])]

    heads: list[str] = ["Study", "Contender", "Milliseconds", "Of which recording, on the CPU", "GPU memory, MB"]
    return table(heads, [row(line) for line in results.lines if line["scene"] in ["parts", "instances"]], 2)


def drawings(results: Results) -> str:
    names: dict[str, str] = {
        "whole": "From an indexed mesh in memory to inked polylines",
        "blender": "The same by Blender's Line Art",
        "figure": "Our first step, the figure",
        "recording": "Our second, one recording",
        "ink": "Our third, `ink`",
        "unindexed": "From a mesh with no indices to inked polylines",
        "faces": "`faces`",
    }
    rows = [[name, digits(results.get("drawing", key)), digits(results.get("drawing-10x", key))] for key, name in names.items()]
    alone, with_rail = (digits(results.get("fence", contender)) for contender in ["alone", "with-rail"])
    fence: str = f"A fence of 16,000 pickets takes {alone} ms to trace, and {with_rail} ms with one long edge behind it."
    return table(["Milliseconds", "zdm2.glb", "Ten copies"], rows) + "\n\n" + fence


def caps(results: Results) -> str:
    solids: dict[str, str] = {"cap-torus": "A torus", "cap-koala": "koala.obj, subdivided twice"}

    def row(scene: str) -> list[str]:
        times: list[str] = [digits(results.get(scene, contender)) for contender in ["cpu", "gpu", "vtk"]]
        return [solids[scene], digits(results.get(scene, "cpu", "count")), *times]

    return table(["Milliseconds", "Triangles", "`--backend cpu`", "`--backend gpu`", "VTK"], [row(scene) for scene in solids])


def cap_growth(results: Results) -> str:
    def row(scene: str) -> list[str]:
        times: list[str] = [digits(results.get(scene, contender)) for contender in ["whole", "tenth"]]
        return [f"{digits(results.get(scene, 'whole', 'count'))} {scene}", *times]

    kinds: list[str] = ["triangles", "triangles in a scene", "loose ends", "crossing loops"]
    return table(["Input", "Milliseconds", "With a tenth as many"], [row(scene) for scene in kinds])


def files(results: Results) -> str:
    def cell(scene: str, contender: str) -> str:
        return f"{scaled(results.get(scene, contender), 1e-3)} s, {scaled(results.get(scene, contender, 'peak_bytes'), 1e-6)} MB"

    names: dict[str, str] = {"glb": "GLB to GLB", "glb-cap": "GLB to GLB with `--cap`", "obj-cap": "OBJ to OBJ with `--cap`"}
    rows = [[name, cell("file-2000000", key), cell("file-20000000", key)] for key, name in names.items()]
    return table(["Files", "2 million triangles", "20 million"], rows)


def lines(results: Results) -> str:
    kinds: dict[str, str] = {"inside": "Short, inside", "mostly-outside": "Short, mostly outside", "crossing": "Long, often crossing"}
    algorithms: list[str] = ["Cohen-Sutherland", "Liang-Barsky", "Nicholl-Lee-Nicholl"]
    # The benchmark gives the milliseconds for a thousand segments.
    rows = [[name, *[scaled(results.get(kind, each.lower()), 1e3) for each in algorithms]] for kind, name in kinds.items()]
    return table(["Segments", *algorithms], rows)


def blocks(results: Results) -> dict[str, str]:
    """Each table, by the name that marks its place in a page."""
    makers = [setting, clipping, drivers, studies, scenes, drawings, caps, cap_growth, files, lines]
    return {make.__name__: make(results) for make in makers}
