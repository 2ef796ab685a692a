//! Gives each cap to a submesh of the material that most of its rim has. That submesh may be in another part, since
//! files often split one solid among parts.

use super::group_scene::GroupScene;
use super::output::Output;
use crate::model::submesh::Submesh;
use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use wgpu_clip::section::Cap;

/// A triangle of the surface, whose submesh a cap joins.
#[derive(Clone, Copy)]
pub struct Owner {
    /// The place of the triangle's part among the outputs.
    pub output: usize,
    pub source: u32,
}

type Point = [u32; 3];

/// Each cap, with the output that it is in and the owner that it should have.
pub fn find<'a>(parts: &GroupScene, outputs: &'a [Output<'a>]) -> Vec<(&'a Output<'a>, &'a Cap, Owner)> {
    let rims: Option<Rims> = Rims::new(parts, outputs);
    let mut owners: Vec<(&Output, &Cap, Owner)> = Vec::new();
    for (place, output) in outputs.iter().enumerate() {
        for cap in output.caps {
            let given = Owner { output: place, source: cap.source };
            owners.push((output, cap, rims.as_ref().map_or(given, |rims| rims.owner_of(cap, given))));
        }
    }
    owners
}

/// The edges of the surface that caps may border on.
struct Rims<'a> {
    outputs: &'a [Output<'a>],
    stride_words: usize,
    /// For each output, the first triangle and the material of each of its submeshes.
    materials: Vec<Vec<(u32, Option<usize>)>>,
    /// A triangle that has each edge: one of a given output, and under `None` one of any.
    edges: FxHashMap<(Option<usize>, [Point; 2]), Owner>,
}

impl<'a> Rims<'a> {
    /// Returns `None` if there is no choice to make.
    fn new(parts: &GroupScene, outputs: &'a [Output<'a>]) -> Option<Self> {
        if outputs.iter().all(|output| output.caps.is_empty()) {
            return None;
        }
        let materials_of = |output: &Output| -> Vec<(u32, Option<usize>)> {
            let mut end: u32 = 0;
            let submeshes = parts.submeshes(parts.member(output.instance)).map(|(_, submesh)| submesh);
            let with_first = |submesh: &Submesh| {
                let first: u32 = end;
                end += submesh.count() as u32;
                (first, submesh.material)
            };
            submeshes.map(with_first).collect()
        };
        let materials: Vec<Vec<(u32, Option<usize>)>> = outputs.iter().map(materials_of).collect();
        let first: Option<usize> = materials.iter().flatten().next()?.1;
        if materials.iter().flatten().all(|each| each.1 == first) {
            return None;
        }
        let stride_words: usize = parts.packing.stride_words();
        let mut rims = Self { outputs, stride_words, materials, edges: FxHashMap::default() };
        let mut on_caps: FxHashSet<Point> = FxHashSet::default();
        for output in outputs {
            let corners = output.caps.iter().flat_map(|cap| output.triangles_of(cap).as_flattened());
            on_caps.extend(corners.map(|&index| rims.point(output, index)));
        }
        // Only the parts that were copied have their positions in one space.
        for (place, output) in outputs.iter().enumerate().filter(|(_, output)| parts.member(output.instance).is_copied)
        {
            rims.add_edges(place, output, &on_caps);
        }
        Some(rims)
    }

    fn add_edges(&mut self, place: usize, output: &Output, on_caps: &FxHashSet<Point>) {
        let vertices = 0..(output.words.len() / self.stride_words) as u32;
        let is_on_a_cap: Vec<bool> = vertices.map(|index| on_caps.contains(&self.point(output, index))).collect();
        for (&[a, b, c], source) in output.surface() {
            for edge in
                [[a, b], [b, c], [c, a]].into_iter().filter(|edge| edge.iter().all(|&end| is_on_a_cap[end as usize]))
            {
                let ends: [Point; 2] = edge.map(|end| self.point(output, end));
                for within in [Some(place), None] {
                    self.edges.entry((within, ends)).or_insert(Owner { output: place, source });
                }
            }
        }
    }

    fn point(&self, output: &Output, index: u32) -> Point {
        output.position(index, self.stride_words).map(|coordinate| (coordinate + 0.0).to_bits())
    }

    fn material_of(&self, Owner { output, source }: Owner) -> Option<usize> {
        let submeshes: &[(u32, Option<usize>)] = &self.materials[output];
        submeshes[submeshes.partition_point(|&(first, _)| first <= source) - 1].1
    }

    /// The owner that the library has given a cap, unless another material has more of the rim.
    fn owner_of(&self, cap: &Cap, given: Owner) -> Owner {
        let output: &Output = &self.outputs[given.output];
        let mut lengths: BTreeMap<Option<usize>, (f32, Owner)> =
            BTreeMap::from([(self.material_of(given), (0.0, given))]);
        // The surface has each edge of the rim in the other direction.
        for edge in output.triangles_of(cap).iter().flat_map(|&[a, b, c]| [[b, a], [c, b], [a, c]]) {
            let ends: [Point; 2] = edge.map(|end| self.point(output, end));
            if let Some(&owner) = self.edges.get(&(Some(given.output), ends)).or_else(|| self.edges.get(&(None, ends)))
            {
                let [from, to] = edge.map(|end| Vec3::from(output.position(end, self.stride_words)));
                lengths.entry(self.material_of(owner)).or_insert((0.0, owner)).0 += from.distance(to);
            }
        }
        let of_given: (f32, Owner) = lengths[&self.material_of(given)];
        lengths.into_values().fold(of_given, |best, each| if each.0 > best.0 { each } else { best }).1
    }
}
