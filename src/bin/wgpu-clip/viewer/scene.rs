//! Turns a model into a scene to show. The scene is in *unit space*, where the model fits the unit sphere.

use crate::model::bounds::Bounds;
use crate::model::kept::Kept;
use crate::model::scene_graph::{Mesh, Model};
use crate::model::submesh::{Kind, NORMAL, Submesh};
use crate::support::result::CliResult;
use glam::{DAffine3, DMat4, DVec3, Vec3};
use rustc_hash::FxHashMap;
use wgpu_clip::{Format, Interpolation, Scene, VertexLayout};

/// The colours that are given in turn to the parts that have none of their own.
const PALETTE: [[f32; 3]; 6] =
    [[0.55, 0.68, 0.9], [0.93, 0.7, 0.42], [0.52, 0.8, 0.62], [0.87, 0.55, 0.58], [0.7, 0.6, 0.88], [0.82, 0.8, 0.5]];

#[repr(C)]
#[derive(Clone, Copy, bytemuck::NoUninit)]
struct Vertex {
    position: [f32; 3],
    /// The normal, which is zero where the file has none.
    normal: [i8; 4],
    color: [u8; 4],
}

pub fn layout() -> VertexLayout {
    VertexLayout::xyz(size_of::<Vertex>() as u32, 0)
        .with_attribute(12, Format::Snorm8x4, Interpolation::Perspective)
        .with_attribute(16, Format::Unorm8x4, Interpolation::Perspective)
}

/// The mapping from unit space to the world.
#[derive(Clone, Copy)]
pub struct UnitSpace {
    pub center: DVec3,
    pub radius: f64,
}

impl UnitSpace {
    pub fn to_world(self, point: DVec3) -> DVec3 {
        self.center + self.radius * point
    }
}

pub struct ViewerScene {
    pub unit_space: UnitSpace,
    /// The bounds of the model, in unit space.
    pub bounds: Bounds,
    /// The scene has an instance for each part. All submeshes of a part are one mesh, since together they are its
    /// solid.
    pub scene: Scene,
    /// The factor on the vertex colours of each part.
    pub tints: Vec<Vec3>,
    /// The colour of the caps of each part.
    pub cap_colors: Vec<Vec3>,
}

impl ViewerScene {
    pub fn new(model: &Model) -> CliResult<Self> {
        let whole = Kept::whole(model);
        if whole.count(Kind::Triangles) == 0 {
            return Err("it has no triangles, and the viewer shows no lines or points".into());
        }
        let in_world: Bounds = whole.bounds();
        let unit_space = UnitSpace { center: in_world.center(), radius: in_world.radius() };
        let to_unit_space: DAffine3 = DAffine3::from_scale(DVec3::splat(1.0 / unit_space.radius))
            * DAffine3::from_translation(-unit_space.center);
        let mut scene_data = Self {
            unit_space,
            bounds: in_world.moved(&to_unit_space),
            scene: Scene::new(),
            tints: Vec::new(),
            cap_colors: Vec::new(),
        };
        let mut known: FxHashMap<usize, (u32, Option<Vec3>)> = FxHashMap::default();
        for (number, part) in model.parts.iter().enumerate() {
            // Parts that are not moved may share vertices, which must round alike.
            let pivot: DVec3 = if part.is_moved() { part.bounds.center() } else { unit_space.center };
            let (mesh, color) = match known.get(&part.mesh).filter(|_| part.is_moved()) {
                Some(&shared) => shared,
                None => add_mesh(&mut scene_data.scene, model, &model.meshes[part.mesh], pivot),
            };
            if part.is_moved() {
                known.insert(part.mesh, (mesh, color));
            }
            let matrix: DMat4 = (to_unit_space * part.to_world * DAffine3::from_translation(pivot)).into();
            scene_data.scene.add_instance(mesh, matrix.as_mat4().to_cols_array_2d())?;
            let tint: Vec3 = if color.is_some() { Vec3::ONE } else { PALETTE[number % PALETTE.len()].into() };
            scene_data.tints.push(tint);
            scene_data.cap_colors.push(color.unwrap_or(tint));
        }
        Ok(scene_data)
    }
}

/// Adds a mesh to the scene. Returns its index, and the colour of its largest submesh if the file gives one.
fn add_mesh(scene: &mut Scene, model: &Model, mesh: &Mesh, pivot: DVec3) -> (u32, Option<Vec3>) {
    let submeshes = || mesh.submeshes.iter().filter(|submesh| submesh.kind == Kind::Triangles);
    let mut vertices: Vec<Vertex> = Vec::new();
    let mut indices: Vec<u32> = Vec::new();
    for submesh in submeshes() {
        indices.extend(submesh.indices.iter().map(|index| vertices.len() as u32 + index));
        for (vertex, &position) in submesh.positions.iter().enumerate() {
            let normal: Vec3 = submesh.attribute(NORMAL).map_or(Vec3::ZERO, |normals| normals.get(vertex).into());
            let color: Vec3 = color_of(model, submesh, vertex).unwrap_or(Vec3::ONE);
            vertices.push(Vertex {
                position: (position - pivot).as_vec3().into(),
                normal: normal.normalize_or_zero().extend(0.0).to_array().map(|c| (127.0 * c).round() as i8),
                color: color.extend(1.0).to_array().map(|channel| (255.0 * channel).round() as u8),
            });
        }
    }
    let color: Option<Vec3> =
        submeshes().max_by_key(|submesh| submesh.count()).and_then(|submesh| color_of(model, submesh, 0));
    (scene.add_mesh(&wgpu_clip::Mesh::new(&vertices).with_indices(&indices)), color)
}

/// The colour of a vertex in sRGB, lightened so that shading and hatching show on it.
fn color_of(model: &Model, submesh: &Submesh, vertex: usize) -> Option<Vec3> {
    let of_vertex: Option<Vec3> = model.vertex_color(submesh, vertex).map(|color| Vec3::from_slice(&color));
    let of_material: Option<Vec3> = model.color_of(submesh).map(|color| Vec3::from_slice(&color));
    let color: Vec3 = [of_vertex, of_material].into_iter().flatten().reduce(|a, b| a * b)?.clamp(Vec3::ZERO, Vec3::ONE);
    Some(0.2 + 0.72 * color)
}
