//! Makes a figure: it cuts and caps the scene, welds the triangles, and finds the edges.

use super::edges;
use super::intersections;
use super::settings::Settings;
use super::weld::Welder;
use super::{Extent, Figure};
use crate::error::{Error, Result};
use crate::input::mesh::Mesh;
use crate::input::options::Options;
use crate::input::scene::Scene;
use crate::math::matrix;
use crate::section::scene::CappedScene;
use crate::vertex::layout::VertexLayout;

impl Figure {
    /// Makes a figure of a triangle list with three-float positions.
    ///
    /// # Errors
    ///
    /// Fails if the input does not fit a layout with three-float positions, if a setting is out of range, or if the cut
    /// cannot be capped.
    pub fn from_mesh(layout: &VertexLayout, mesh: &Mesh, settings: &Settings) -> Result<Self> {
        let mut scene = Scene::new();
        let number: u32 = scene.add_mesh(mesh);
        scene.add_instance(number, matrix::IDENTITY)?;
        Self::from_scene(layout, &scene, settings)
    }

    /// Makes a figure of the instances that are not hidden, whose meshes are triangle lists. An exempt instance is not
    /// cut.
    ///
    /// # Errors
    ///
    /// Fails if the input does not fit a layout with three-float positions, if a setting is out of range, or if the cut
    /// cannot be capped.
    pub fn from_scene(layout: &VertexLayout, scene: &Scene, settings: &Settings) -> Result<Self> {
        crate::input::scene::validate(layout, Options::new())?;
        let degrees: f32 = settings.crease_degrees;
        if !(0.0..=180.0).contains(&degrees) {
            return Err(Error::Options(format!("the crease angle is {degrees}; use 0 to 180 degrees")));
        }
        let tolerance: f32 = settings.tolerance;
        if !(tolerance >= 0.0 && tolerance.is_finite()) {
            return Err(Error::Options(format!("the tolerance is {tolerance}; use a finite distance of 0 or more")));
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
            extent: Extent::of(&positions, tolerance.into()),
            positions,
            triangles,
            edges: Vec::new(),
            keeps_hidden: settings.hidden,
            crease_angle: f64::from(degrees).to_radians(),
            crease_cosine: f64::from(degrees).to_radians().cos(),
            invalid_count,
            uncapped_count,
        };
        figure.edges = edges::find(&figure, &planes);
        if settings.intersections {
            intersections::add(&mut figure);
        }
        Ok(figure)
    }
}
