//! One instance's share of a group's result.

use crate::error::Result;
use crate::input::instance::Instance;
use crate::math::matrix::Matrix;
use crate::output::stats::Stats;
use crate::section::assemble::CapAttributes;
use crate::section::capped::{Capped, Origin};
use crate::section::geometry::plane::Plane;
use crate::section::geometry::points::{key, widen};
use crate::section::geometry::vertices::position_in;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;
use glam::{DAffine3, DVec3, Mat4};
use rustc_hash::FxHashMap;

/// Positions in a mesh's space, by the bits of an instance's matrix and of the position in the world.
pub(crate) type Originals = FxHashMap<[[u32; 4]; 4], FxHashMap<[u32; 3], [f32; 3]>>;

pub(crate) fn bits(matrix: &Matrix) -> [[u32; 4]; 4] {
    bytemuck::cast(*matrix)
}

pub(crate) fn moved(by: &DAffine3, position: [f32; 3]) -> [f32; 3] {
    by.transform_point3(widen(position)).as_vec3().into()
}

pub(crate) fn affine(matrix: &Matrix) -> DAffine3 {
    DAffine3::from_mat4(Mat4::from_cols_array_2d(matrix).as_dmat4())
}

/// The part that last took a vertex of the group's result, and the vertex's index in that part.
#[derive(Clone, Copy, Default)]
pub(crate) struct LastCopy {
    instance: Option<u32>,
    index: u32,
}

pub(crate) struct Part(pub(crate) Capped);

impl Part {
    pub(crate) fn new(instance: u32, layout: &VertexLayout) -> Self {
        Self(Capped {
            layout: layout.clone(),
            instance: Some(instance),
            words: Vec::new(),
            indices: Vec::new(),
            origins: Vec::new(),
            caps: Vec::new(),
            gap_count: 0,
            widest_gap: 0.0,
            uncapped: Vec::new(),
            stats: Stats::default(),
        })
    }

    /// Adds a triangle of `together`.
    pub(crate) fn push(&mut self, together: &Capped, place: usize, origin: Origin, copies: &mut [LastCopy]) {
        let stride: usize = together.layout.stride_words();
        for &index in &together.indices[3 * place..][..3] {
            let copy: &mut LastCopy = &mut copies[index as usize];
            if copy.instance != self.0.instance {
                *copy = LastCopy { instance: self.0.instance, index: (self.0.words.len() / stride) as u32 };
                self.0.words.extend(&together.words[index as usize * stride..][..stride]);
            }
            self.0.indices.push(copy.index);
        }
        self.0.origins.push(origin);
    }

    pub(crate) fn reverse(&mut self) {
        for triangle in self.0.indices.as_chunks_mut::<3>().0 {
            triangle.swap(1, 2);
        }
    }

    pub(crate) fn take_to_model(&mut self, matrix: &Matrix, originals: &Originals) {
        let layout = &self.0.layout;
        let to_model = affine(matrix).inverse();
        let own = &originals[&bits(matrix)];
        for vertex in self.0.words.chunks_exact_mut(layout.stride_words()) {
            let in_world: [f32; 3] = position_in(layout, vertex);
            let [x, y, z] = own.get(&key(in_world)).copied().unwrap_or_else(|| moved(&to_model, in_world));
            layout.position.store(vertex, [x, y, z, 1.0]);
        }
    }

    /// Gives the caps their normals in the mesh's space, their UVs and areas in the world, and numbers from 0.
    pub(crate) fn finish_caps(&mut self, instance: &Instance, world: &Volume, attributes: CapAttributes) -> Result<()> {
        let Capped { layout, words, indices, caps, .. } = &mut self.0;
        let to_world = affine(&instance.matrix);
        let stride = layout.stride_words();
        let mut solids: FxHashMap<u32, u32> = FxHashMap::default();
        for ((id, own), (_, in_world)) in instance.volume(world).planes()?.into_iter().zip(world.planes()?) {
            let [own, in_world] = [own, in_world].map(|plane| Plane::new(id, plane, 0.0).as_capped());
            let normal = own.outward();
            let axes = in_world.axes();
            for cap in caps.iter_mut().filter(|cap| cap.plane == id) {
                let next_solid = solids.len() as u32;
                cap.solid = *solids.entry(cap.solid).or_insert(next_solid);
                cap.normal = normal.as_vec3().into();
                cap.area = 0.0;
                for triangle in &indices.as_chunks::<3>().0[cap.triangles.clone()] {
                    let [a, b, c] = triangle.map(|index| {
                        let vertex: &mut [u32] = &mut words[index as usize * stride..][..stride];
                        let position: DVec3 = to_world.transform_point3(widen(position_in(layout, vertex)));
                        attributes.set_cap_attributes(vertex, normal, axes, position);
                        position
                    });
                    cap.area += (b - a).cross(c - a).length() / 2.0;
                }
            }
        }
        Ok(())
    }
}
