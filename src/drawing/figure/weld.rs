//! Takes a scene's triangles to the world, and welds the corners that have the same position.

use super::Triangle;
use crate::error::Result;
use crate::input::instance::Instance;
use crate::input::options::Topology;
use crate::input::scene::Scene;
use crate::section::capped::{Capped, Origin};
use crate::section::geometry::points::{key, widen};
use crate::section::scene::CappedScene;
use crate::vertex::layout::VertexLayout;
use crate::volume::planes;
use glam::{DAffine3, Mat4};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Welder {
    pub(crate) positions: Vec<[f32; 3]>,
    numbers: FxHashMap<[u32; 3], u32>,
    pub(crate) triangles: Vec<Triangle>,
    pub(crate) invalid_count: u32,
}

impl Welder {
    pub(crate) fn add_whole(
        &mut self,
        layout: &VertexLayout,
        scene: &Scene,
        number: u32,
        instance: &Instance,
    ) -> Result<()> {
        let view = scene.view(instance.mesh, layout, Topology::TriangleList)?;
        let points: Vec<[f32; 4]> = (0..view.vertex_count() as u32).map(|vertex| view.position(vertex)).collect();
        self.add(number, instance, &points, &view.unrolled(), |source| (source as u32, None));
        Ok(())
    }

    pub(crate) fn add_kept(&mut self, layout: &VertexLayout, scene: &Scene, kept: &CappedScene) -> Result<()> {
        for (number, instance) in scene.visible() {
            if kept.whole().binary_search(&number).is_ok() {
                self.add_whole(layout, scene, number, instance)?;
            } else if let Ok(place) = kept.cut().binary_search_by_key(&Some(number), Capped::instance) {
                self.add_cut(number, instance, &kept.cut()[place]);
            }
        }
        self.invalid_count = self.invalid_count.max(kept.stats().invalid);
        Ok(())
    }

    fn add_cut(&mut self, number: u32, instance: &Instance, solid: &Capped) {
        let words: &[u32] = bytemuck::cast_slice(solid.vertex_bytes());
        let layout: &VertexLayout = solid.layout();
        let points: Vec<[f32; 4]> =
            words.chunks_exact(layout.stride_words()).map(|vertex| layout.position_of(vertex)).collect();
        let origin_of = |place: usize| match solid.origins()[place] {
            Origin::Surface(source) => (source, None),
            Origin::Cap(plane) => {
                let cap: usize = solid.caps().partition_point(|cap| cap.triangles.end <= place);
                (solid.caps()[cap].source, Some(plane))
            }
        };
        self.add(number, instance, &points, solid.indices(), origin_of);
    }

    /// Adds the triangles of one instance. `origin_of` gives a triangle's source, and the plane of its cap.
    fn add(
        &mut self,
        number: u32,
        instance: &Instance,
        points: &[[f32; 4]],
        indices: &[u32],
        origin_of: impl Fn(usize) -> (u32, Option<u32>),
    ) {
        let to_world = DAffine3::from_mat4(Mat4::from_cols_array_2d(&instance.matrix).as_dmat4());
        let place =
            |&[x, y, z, _]: &[f32; 4]| to_world.transform_point3(widen([x, y, z])).as_vec3().extend(1.0).to_array();
        let placed: Vec<[f32; 4]> = points.iter().map(place).collect();
        let mut welded: Vec<Option<u32>> = vec![None; points.len()];
        self.numbers.reserve(points.len());
        for (place, corners) in indices.as_chunks::<3>().0.iter().enumerate() {
            let valid = |index: u32| {
                placed.get(index as usize).filter(|&&point| planes::is_valid(point)).map(|&[x, y, z, _]| [x, y, z])
            };
            let [Some(a), Some(b), Some(c)] = corners.map(valid) else {
                self.invalid_count += 1;
                continue;
            };
            let Some(normal) = (widen(b) - widen(a)).cross(widen(c) - widen(a)).try_normalize() else { continue };
            let mut weld = |k: usize| *welded[corners[k] as usize].get_or_insert_with(|| self.number_of([a, b, c][k]));
            let corners: [u32; 3] = [weld(0), weld(1), weld(2)];
            let (source, cap) = origin_of(place);
            self.triangles.push(Triangle {
                corners,
                normal: normal.as_vec3().into(),
                instance: number,
                source,
                material: 0,
                cap,
            });
        }
    }

    fn number_of(&mut self, position: [f32; 3]) -> u32 {
        *self.numbers.entry(key(position)).or_insert_with(|| {
            self.positions.push(position);
            self.positions.len() as u32 - 1
        })
    }
}
