"""meshes.py TRIANGLES OUT.ply: writes a torus. The peers use its functions too."""

import math
import sys
from pathlib import Path

import numpy as np

# The positions, and three indices for each triangle.
Mesh = tuple[np.ndarray, np.ndarray]


def torus(triangle_count: int) -> Mesh:
    steps: int = math.isqrt(triangle_count // 2)
    turns = np.exp(2j * np.pi * np.arange(steps) / steps)
    across = np.outer(2 + 0.7 * turns.real, turns).ravel()
    positions = np.column_stack([across.real, across.imag, np.repeat(0.7 * turns.imag, steps)])
    here = np.arange(steps * steps, dtype=np.int32).reshape(steps, steps)
    right, above = np.roll(here, -1, axis=1), np.roll(here, -1, axis=0)
    diagonal = np.roll(right, -1, axis=0)
    return positions.astype(np.float32), np.stack([here, right, diagonal, here, diagonal, above], axis=-1).reshape(-1, 3)


def read_stl(path: Path) -> Mesh:
    """Reads a binary STL, and gives each position one vertex, in the order of their first use."""
    facets = np.fromfile(path, dtype=[("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("extra", "<u2")], offset=84)
    positions, first_uses, numbers = np.unique(facets["corners"].reshape(-1, 3), axis=0, return_index=True, return_inverse=True)
    order = np.argsort(first_uses)
    return positions[order], np.argsort(order)[numbers].reshape(-1, 3)


def write_ply(mesh: Mesh, path: Path) -> None:
    positions, triangles = mesh
    faces = np.empty(len(triangles), dtype=[("count", "u1"), ("corners", "<i4", 3)])
    faces["count"], faces["corners"] = 3, triangles
    header: list[str] = ["ply", "format binary_little_endian 1.0", f"element vertex {len(positions)}"]
    header += [f"property float {axis}" for axis in "xyz"]
    header += [f"element face {len(faces)}", "property list uchar int vertex_indices", "end_header\n"]
    with path.open("wb") as file:
        file.write("\n".join(header).encode())
        positions.astype("<f4").tofile(file)
        faces.tofile(file)


if __name__ == "__main__":
    write_ply(torus(int(sys.argv[1])), Path(sys.argv[2]))
