"""Runs the benchmarks and the peers, one after another."""

import datetime
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from results import MAIN_DRIVER, Line, Results

HERE: Path = Path(__file__).parent
SCENES: list[str] = ["mixed", "inside", "window", "shuffled", "storm"]
STUDIES: list[str] = ["decals", "cutaway", "growth", "parts", "cap-drawing", "instances", "start-up"]


class Bench:
    def __init__(self, target: Path, meshes: Path, drivers: dict[str, str]) -> None:
        self.target: Path = target
        self.command: str = str(target / "release/wgpu-clip")
        self.drivers: dict[str, str] = {name: manifest for name, manifest in drivers.items() if manifest}
        files: list[Path] = [meshes / "koala.obj", meshes / "zdm2.glb"]
        self.meshes: dict[str, str] = {file.name: str(file) for file in files if file.is_file()}
        self.results: Results = Results()
        self.results.lacking += [f"the driver {name}" for name in drivers if name not in self.drivers]
        self.results.lacking += [f"the mesh {file.name}" for file in files if file.name not in self.meshes]
        if MAIN_DRIVER not in self.drivers:
            sys.exit(f"The page's figures need the lavapipe of {MAIN_DRIVER}. For another adapter, run `cargo bench`.")

    def run(self) -> Results:
        self.describe_setting()
        self.cargo_bench("compare", *SCENES, *self.meshes.values(), *STUDIES)
        for driver in [name for name in self.drivers if name != MAIN_DRIVER]:
            only: str = "--only=flat,prepared,textbook,retrofire"
            self.cargo_bench("compare", only, "mixed", "window", "storm", driver=driver)
        self.cargo_bench("caps")
        self.cargo_bench("lines")
        self.cargo_bench("drawing", *[path for name, path in self.meshes.items() if name == "zdm2.glb"])
        with tempfile.TemporaryDirectory(dir=self.target) as name:
            folder = Path(name)
            if "zdm2.glb" in self.meshes:
                self.convert(self.meshes["zdm2.glb"], folder / "level.stl")
                self.peer("Blender", "line_art.py", str(folder / "level.stl"))
            self.peer("VTK", "vtk_cut.py", self.command, name, self.meshes.get("koala.obj", ""))
            for count in [2_000_000, 20_000_000]:
                self.time_large_files(count, folder)
        return self.results

    def output_of(self, command: list[str], driver: str = MAIN_DRIVER) -> str:
        return subprocess.check_output(command, env=self.environment(driver), text=True)

    def environment(self, driver: str) -> dict[str, str]:
        manifest: str = self.drivers[driver]
        chosen: dict[str, str] = {"WGPU_BACKEND": "vulkan", "VK_ICD_FILENAMES": manifest, "VK_DRIVER_FILES": manifest}
        return {**os.environ, **chosen, "WGPU_ADAPTER_NAME": ""}

    def describe_setting(self) -> None:
        processors = Path("/proc/cpuinfo")
        model = re.search(r"model name\s*: (.*)", processors.read_text() if processors.exists() else "")
        self.results.setting["Date"] = datetime.date.today().isoformat()
        self.results.setting["Machine"] = f"{os.cpu_count()} cores of: {model[1] if model else platform.machine()}"
        for driver in self.drivers:
            self.results.setting[driver] = self.output_of([self.command, "adapters"], driver).strip("* \n")

    def add(self, output: str, driver: str = MAIN_DRIVER) -> list[Line]:
        lines: list[Line] = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
        self.results.lines += [{**line, "driver": driver} for line in lines]
        return lines

    def cargo_bench(self, name: str, *arguments: str, driver: str = MAIN_DRIVER) -> None:
        print(f"Running the benchmark {name}, with {driver}", flush=True)
        self.add(self.output_of(["cargo", "bench", "--quiet", "--bench", name, "--", "--json", *arguments], driver), driver)

    def peer(self, name: str, script: str, *arguments: str) -> None:
        print(f"Running {name}", flush=True)
        try:
            lines: list[Line] = self.add(self.output_of([sys.executable, "-B", str(HERE / script), *arguments]))
            self.results.setting[name] = next(line["version"] for line in lines if "version" in line)
        except subprocess.CalledProcessError:
            self.results.lacking.append(f"the peer {name}")

    def convert(self, source: Path | str, target: Path) -> None:
        subprocess.run([self.command, "clip", source, "--backend", "cpu", "-o", target], check=True, capture_output=True)

    def time_large_files(self, triangle_count: int, folder: Path) -> None:
        print(f"Cutting files of {triangle_count} triangles", flush=True)
        # Another process makes the torus, because a child's peak memory starts at that of its parent.
        subprocess.run([sys.executable, "-B", HERE / "meshes.py", str(triangle_count), folder / "torus.ply"], check=True)
        for extension in ["glb", "obj"]:
            self.convert(folder / "torus.ply", folder / f"torus.{extension}")
        for contender, extension, flags in [("glb", "glb", []), ("glb-cap", "glb", ["--cap"]), ("obj-cap", "obj", ["--cap"])]:
            files: list[str] = [str(folder / f"torus.{extension}"), "-o", str(folder / f"out.{extension}")]
            command: list[str] = [self.command, "clip", *files, "--plane", "x<0.1", *flags]
            # The smaller file runs twice, so that its first run fills the driver's cache of shaders.
            for _ in range(2 if triangle_count < 10_000_000 else 1):
                start: float = time.perf_counter()
                process = subprocess.Popen(command, env=self.environment(MAIN_DRIVER), stdout=subprocess.DEVNULL)
                _, status, usage = os.wait4(process.pid, 0)
                milliseconds: float = 1e3 * (time.perf_counter() - start)
                if status != 0:
                    sys.exit(f"This failed: {' '.join(command)}")
            line: Line = {"scene": f"file-{triangle_count}", "contender": contender, "median_ms": milliseconds}
            self.add(json.dumps({**line, "peak_bytes": 1024 * usage.ru_maxrss}))
