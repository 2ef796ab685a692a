//! A mesh or a scene, made ready to be drawn from any side.

use super::edges::{self, Edge};
use super::view::{Extent, PRECISION};
use super::{Settings, intersections};
use crate::section::{Capped, CappedScene, Origin, key, widen};
use crate::{Error, Instance, Mesh, Options, Result, Scene, Topology, VertexLayout, matrix, planes};
use glam::{DAffine3, DVec3, Mat4};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    pub(super) corners: [u32; 3],
    pub(super) normal: [f32; 3],
    pub(super) instance: u32,
    /// Its primitive in the instance's mesh. For a cap, one of its solid.
    pub(super) source: u32,
    pub(super) material: u32,
    /// The id of its plane, if it is part of a cap.
    pub(super) cap: Option<u32>,
}

/// Triangles in the world, cut and capped, with the edges among them that may be drawn.
///
/// Corners with the same position are one vertex, whatever their indices or instances. A triangle with no area, or
/// an invalid one, is dropped. One of either winding hides what is behind it.
#[derive(Clone, Debug)]
pub struct Figure {
    pub(super) positions: Vec<[f32; 3]>,
    pub(super) triangles: Vec<Triangle>,
    pub(super) edges: Vec<Edge>,
    pub(super) extent: Extent,
    pub(super) keeps_hidden: bool,
    /// Faces whose normals have a smaller dot product meet in a crease.
    pub(super) crease_cosine: f64,
    invalid_count: u32,
    uncapped_count: usize,
}

impl Figure {
    /// From a triangle list with three-float positions.
    pub fn from_mesh(layout: &VertexLayout, mesh: &Mesh, settings: &Settings) -> Result<Self> {
        let mut scene = Scene::new();
        let number: u32 = scene.add_mesh(mesh);
        scene.add_instance(number, matrix::IDENTITY)?;
        Self::from_scene(layout, &scene, settings)
    }

    /// From the instances that are not hidden, of triangle lists. An exempt one is not cut.
    pub fn from_scene(layout: &VertexLayout, scene: &Scene, settings: &Settings) -> Result<Self> {
        crate::scene::validate(layout, Options::new())?;
        let degrees: f32 = settings.crease_degrees;
        if !(0.0..=180.0).contains(&degrees) {
            return Err(Error::Options(format!("the crease angle is {degrees}; use 0 to 180 degrees")));
        }
        let planes: Vec<(u32, [f32; 4])> = settings.volume.planes()?;
        let mut welder = Welder::default();
        let mut uncapped_count: usize = 0;
        if planes.is_empty() {
            for (number, instance) in scene.visible() {
                welder.add_whole(layout, scene, number, instance)?;
            }
        } else {
            let kept: CappedScene = settings.capper.cap_scene(layout, Options::new(), scene, &settings.volume)?;
            welder.add_kept(layout, scene, &kept)?;
            uncapped_count = kept.uncapped().len();
        }

        let Welder { positions, triangles, invalid_count, .. } = welder;
        let mut figure = Self {
            extent: Extent::of(&positions),
            positions,
            triangles,
            edges: Vec::new(),
            keeps_hidden: settings.hidden,
            // Even at 0 degrees, rounding must not make a crease of a flat face.
            crease_cosine: f64::from(degrees).to_radians().cos().min(1.0 - 1e-6),
            invalid_count,
            uncapped_count,
        };
        figure.edges = edges::find(&figure, &planes);
        if settings.intersections {
            intersections::add(&mut figure);
        }
        Ok(figure)
    }

    /// Gives each triangle the number of a material, from its instance and its primitive. All start with 0.
    ///
    /// [`ink`](super::ink) draws no line where one material goes on in the same plane, and a [`Face`](super::Face)
    /// has only one.
    pub fn set_materials(&mut self, material_of: impl Fn(u32, u32) -> u32) {
        for triangle in &mut self.triangles {
            triangle.material = material_of(triangle.instance, triangle.source);
        }
    }

    /// How many triangles it has, with its caps.
    pub fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    /// How many triangles were dropped as [invalid](crate::Stats::invalid).
    pub fn invalid_count(&self) -> u32 {
        self.invalid_count
    }

    /// How many cuts [stay open](crate::section::Capped::uncapped). They are drawn, but hide nothing.
    pub fn uncapped_count(&self) -> usize {
        self.uncapped_count
    }

    /// In the world, whatever the camera.
    pub(super) fn tolerance(&self) -> f64 {
        PRECISION * self.extent.magnitude
    }

    pub(super) fn corners_of(&self, triangle: &Triangle) -> [DVec3; 3] {
        triangle.corners.map(|vertex| widen(self.positions[vertex as usize]))
    }
}

#[derive(Default)]
struct Welder {
    positions: Vec<[f32; 3]>,
    numbers: FxHashMap<[u32; 3], u32>,
    triangles: Vec<Triangle>,
    invalid_count: u32,
}

impl Welder {
    fn add_whole(&mut self, layout: &VertexLayout, scene: &Scene, number: u32, instance: &Instance) -> Result<()> {
        let view = scene.view(instance.mesh, layout, Topology::TriangleList)?;
        let points: Vec<[f32; 4]> = (0..view.vertex_count() as u32).map(|vertex| view.position(vertex)).collect();
        self.add(number, instance, &points, &view.unrolled(), |source| (source as u32, None));
        Ok(())
    }

    fn add_kept(&mut self, layout: &VertexLayout, scene: &Scene, kept: &CappedScene) -> Result<()> {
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

    /// `origin_of` gives a triangle's source, and the plane of its cap.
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
