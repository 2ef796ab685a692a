"""line_art.py MESH.stl: times Blender's Line Art, with the view and the crease angle of `benches/drawing.rs`."""

import json
import math
import statistics
import sys
import time
from pathlib import Path

import bpy
import meshes
from mathutils import Vector

DIRECTION: Vector = Vector((-0.5377, -0.4131, -0.7349))
CREASE_DEGREES: float = 50
ROUND_COUNT: int = 7


def place(data: bpy.types.ID) -> bpy.types.Object:
    holder = bpy.data.objects.new(data.name, data)
    bpy.context.scene.collection.objects.link(holder)
    return holder


def add_camera(least: Vector, most: Vector) -> None:
    """Adds an orthographic camera with all of the bounds in its square view."""
    diagonal: float = (most - least).length
    camera = place(bpy.data.cameras.new("camera"))
    camera.data.type = "ORTHO"
    camera.data.ortho_scale = diagonal
    camera.data.clip_end = 3 * diagonal
    camera.location = least.lerp(most, 0.5) - diagonal * DIRECTION
    camera.rotation_euler = DIRECTION.to_track_quat("-Z", "Y").to_euler()
    scene = bpy.context.scene
    scene.camera = camera
    scene.render.resolution_x = scene.render.resolution_y = 1024


def add_line_art() -> bpy.types.Object:
    material = bpy.data.materials.new("pen")
    bpy.data.materials.create_gpencil_data(material)
    sheet = place(bpy.data.grease_pencils.new("sheet"))
    sheet.data.materials.append(material)
    layer = sheet.data.layers.new("strokes")
    layer.frames.new(bpy.context.scene.frame_current)
    modifier = sheet.modifiers.new("line art", "LINEART")
    modifier.source_type = "SCENE"
    modifier.target_layer = layer.name
    modifier.target_material = material
    # Blender measures the angle between the faces, and not between their normals.
    modifier.crease_threshold = math.pi - math.radians(CREASE_DEGREES)
    modifier.use_crease_on_sharp = False
    modifier.use_crease_on_smooth = True
    # Our side draws no intersections, and joins no strokes across gaps.
    modifier.use_intersection = False
    modifier.chaining_image_threshold = 0
    return sheet


def main(path: Path) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    positions, triangles = meshes.read_stl(path)
    place(bpy.data.meshes.new("model")).data.from_pydata(positions.tolist(), [], triangles.tolist())
    add_camera(Vector(positions.min(axis=0)), Vector(positions.max(axis=0)))
    sheet = add_line_art()
    graph = bpy.context.evaluated_depsgraph_get()
    times: list[float] = []
    for _ in range(ROUND_COUNT):
        sheet.update_tag()
        start: float = time.perf_counter()
        graph.update()
        times.append(1e3 * (time.perf_counter() - start))
    stroke_count: int = len(sheet.evaluated_get(graph).data.layers[0].frames[0].drawing.strokes)
    if stroke_count == 0:
        sys.exit("Line Art drew nothing")
    line = {"scene": "drawing", "contender": "blender", "median_ms": statistics.median(times)}
    print(json.dumps({**line, "strokes": stroke_count, "version": bpy.app.version_string}), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
