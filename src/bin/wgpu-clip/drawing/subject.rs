//! A model as a figure of the library's, with an instance for each part.

use super::request::Request;
use crate::model::kept::Kept;
use crate::model::origins::{is_f32, origin_near};
use crate::model::precision;
use crate::model::scene_graph::Model;
use crate::model::submesh::Kind;
use crate::support::result::CliResult;
use crate::support::text::quote;
use glam::{DVec3, Mat4};
use wgpu_clip::drawing::Figure;
use wgpu_clip::{Mesh, Scene, VertexLayout};

pub struct Subject<'a> {
    pub model: &'a Model,
    pub name: &'a str,
    /// The point that the figure's positions are measured from.
    pub origin: DVec3,
    pub figure: Figure,
    /// The distance within which points count as one, where that is more than `f32` alone calls for.
    pub tolerance: f64,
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
        for name in &request.uncut {
            parts_named(model, name)?.into_iter().try_for_each(|part| scene.set_exempt(part as u32, true))?;
        }
        let tolerance: f64 = request.tolerance.unwrap_or_else(|| precision::tolerance_of(model));
        let settings =
            request.settings.clone().with_volume(request.region.volume(origin)).with_tolerance(tolerance as f32);
        let mut figure = Figure::from_scene(&VertexLayout::xyz(12, 0), &scene, &settings)?;
        figure.set_materials(|part, source| {
            let runs: &[(u32, u32)] = &runs[part as usize];
            runs[runs.partition_point(|&(first, _)| first <= source) - 1].1
        });
        // Parts with no material need not be of one substance, so each gets its own where it is cut.
        let first_of_caps = materials.len() as u32;
        materials.extend(model.parts.iter().map(|_| None));
        figure.set_cap_materials(|part, material| if material == 0 { first_of_caps + part } else { material });
        Ok(Self { model, name, origin, figure, tolerance, materials })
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

/// The parts that have a name, or are below a node that has it. A `*` in the name stands for any text.
fn parts_named(model: &Model, pattern: &str) -> Result<Vec<usize>, String> {
    let matches = |name: Option<&str>| name.is_some_and(|name| fits_pattern(name, pattern));
    let mut is_chosen: Vec<bool> = vec![false; model.nodes.len()];
    let mut waiting: Vec<usize> =
        (0..model.nodes.len()).filter(|&node| matches(model.nodes[node].name.as_deref())).collect();
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut is_chosen[node], true) {
            waiting.extend(&model.nodes[node].children);
        }
    }
    let is_named = |&part: &usize| is_chosen[model.parts[part].node] || matches(model.name_of(&model.parts[part]));
    let parts: Vec<usize> = (0..model.parts.len()).filter(is_named).collect();
    if parts.is_empty() {
        let names: Vec<String> =
            model.parts.iter().filter_map(|part| model.name_of(part)).take(10).map(quote).collect();
        let known: String =
            if names.is_empty() { "none has a name".into() } else { format!("some are {}", names.join(", ")) };
        return Err(format!("--uncut: no part is called {}; {known}", quote(pattern)));
    }
    Ok(parts)
}

fn fits_pattern(name: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return name == pattern };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between: Option<&str> = name.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
    between.and_then(|text| middle.split('*').try_fold(text, |text, piece| Some(text.split_once(piece)?.1))).is_some()
}
