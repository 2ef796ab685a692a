//! A model as a figure of the library's, with an instance for each part.

use super::request::Request;
use crate::model::kept::Kept;
use crate::model::origins::{is_f32, origin_near};
use crate::model::scene_graph::Model;
use crate::model::submesh::Kind;
use crate::support::result::CliResult;
use glam::{DVec3, Mat4};
use wgpu_clip::drawing::Figure;
use wgpu_clip::{Mesh, Scene, VertexLayout};

pub struct Subject<'a> {
    pub model: &'a Model,
    pub name: &'a str,
    /// The point that the figure's positions are measured from.
    pub origin: DVec3,
    pub figure: Figure,
    /// The model's number for each material of the figure.
    materials: Vec<Option<usize>>,
}

impl<'a> Subject<'a> {
    pub fn new(model: &'a Model, name: &'a str, request: &Request) -> CliResult<Self> {
        let whole = Kept::whole(model);
        let origin: DVec3 = origin_near(whole.bounds(), || whole.placed().all(|placed| placed.positions().all(is_f32)));
        let mut scene = Scene::new();
        let mut materials: Vec<Option<usize>> =
            std::iter::once(None).chain((0..model.materials.len()).map(Some)).collect();
        // This lists, for each part, the first triangle of each submesh and its material in the figure.
        let mut runs: Vec<Vec<(u32, u32)>> = Vec::new();
        for part in 0..model.parts.len() {
            let mut positions: Vec<[f32; 3]> = Vec::new();
            let mut indices: Vec<u32> = Vec::new();
            let mut own_runs: Vec<(u32, u32)> = Vec::new();
            for placed in whole.placed_part(part).filter(|placed| placed.submesh.kind == Kind::Triangles) {
                let mut material: usize = placed.submesh.material.map_or(0, |number| number + 1);
                if request.keeps_seams {
                    material = materials.len();
                    materials.push(placed.submesh.material);
                }
                own_runs.push((indices.len() as u32 / 3, material as u32));
                indices.extend(placed.triangles().flatten().map(|vertex| (positions.len() + vertex) as u32));
                positions.extend(placed.positions().map(|position| (position - origin).as_vec3().to_array()));
            }
            let mesh: u32 = scene.add_mesh(&Mesh::new(&positions).with_indices(&indices));
            scene.add_instance(mesh, Mat4::IDENTITY.to_cols_array_2d())?;
            runs.push(own_runs);
        }
        let settings = request.settings.clone().with_volume(request.region.volume(origin));
        let mut figure = Figure::from_scene(&VertexLayout::xyz(12, 0), &scene, &settings)?;
        figure.set_materials(|part, source| {
            let runs: &[(u32, u32)] = &runs[part as usize];
            runs[runs.partition_point(|&(first, _)| first <= source) - 1].1
        });
        Ok(Self { model, name, origin, figure, materials })
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes: Vec<String> = self.model.notes.clone();
        if Kept::whole(self.model).submeshes().any(|submesh| submesh.kind != Kind::Triangles) {
            notes.push("left out: the file's own lines and points".to_owned());
        }
        if let count @ 1.. = self.figure.uncapped_count() {
            notes.push(format!("cuts that could not be capped, and so are not hatched: {count}"));
        }
        notes
    }

    pub fn name_of(&self, instance: u32) -> String {
        self.model.name_to_write(instance as usize, self.name)
    }

    pub fn color_of(&self, material: u32) -> Option<[f32; 4]> {
        self.model.materials[self.materials[material as usize]?].color
    }
}
