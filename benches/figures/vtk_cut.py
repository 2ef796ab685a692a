"""vtk_cut.py COMMAND FOLDER [KOALA]: times one slanted, capped cut by VTK and by the command, which take turns."""

import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

import meshes
import vtk

NORMAL: tuple[float, float, float] = (0.36, 0.48, 0.8)
ROUND_COUNT: int = 7


def output_of(algorithm: vtk.vtkAlgorithm) -> vtk.vtkDataSet:
    algorithm.Update()
    return algorithm.GetOutput()


def area_of(surface: vtk.vtkPolyData) -> float:
    sums: vtk.vtkDataSet = output_of(vtk.vtkIntegrateAttributes(input_data=surface))
    return sums.GetCellData().GetArray("Area").GetValue(0)


def compare(command: str, scene: str, path: Path) -> None:
    solid: vtk.vtkPolyData = output_of(vtk.vtkPLYReader(file_name=str(path)))
    center: tuple[float, ...] = solid.GetCenter()
    plane: str = ",".join(map(str, [*NORMAL, -vtk.vtkMath.Dot(NORMAL, center)]))
    times: dict[str, list[float]] = {"vtk": [], "cpu": [], "gpu": []}
    for _ in range(ROUND_COUNT):
        start: float = time.perf_counter()
        clipper = vtk.vtkPolyDataPlaneClipper(input_data=solid, plane=vtk.vtkPlane(origin=center, normal=NORMAL), capping=True)
        clipper.Update()
        times["vtk"].append(1e3 * (time.perf_counter() - start))
        for backend in ["cpu", "gpu"]:
            flags: list[str] = [f"--plane={plane}", "--cap", "--json", "--backend", backend]
            report = json.loads(subprocess.check_output([command, "clip", path, *flags]))
            times[backend].append(report["time_ms"])
    area: float = area_of(clipper.GetOutput()) + area_of(clipper.GetCap())
    if abs(area / report["area"] - 1) > 1e-3:
        sys.exit(f"VTK keeps an area of {area} of {scene}, and the command {report['area']}")
    for contender, samples in times.items():
        line = {"scene": scene, "contender": contender, "median_ms": statistics.median(samples)}
        print(json.dumps({**line, "count": solid.GetNumberOfPolys(), "version": vtk.vtkVersion.GetVTKVersion()}))


def main(command: str, folder: Path, koala: str) -> None:
    path: Path = folder / "solid.ply"
    meshes.write_ply(meshes.torus(2_000_000), path)
    compare(command, "cap-torus", path)
    if koala:
        subprocess.run([command, "clip", koala, "--backend", "cpu", "-o", folder / "koala.stl"], check=True, capture_output=True)
        meshes.write_ply(meshes.read_stl(folder / "koala.stl"), path)
        coarse: vtk.vtkPolyData = output_of(vtk.vtkPLYReader(file_name=str(path)))
        fine: vtk.vtkPolyData = output_of(vtk.vtkLinearSubdivisionFilter(input_data=coarse, number_of_subdivisions=2))
        vtk.vtkPLYWriter(file_name=str(path), input_data=fine).Write()
        compare(command, "cap-koala", path)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), sys.argv[3])
