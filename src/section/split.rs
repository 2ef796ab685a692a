//! Splits a solid in two closed halves.

use super::capped::{Capped, Origin};
use super::capper::Capper;
use super::contour::Contour;
use crate::error::{Error, Result};
use crate::input::mesh::Mesh;
use crate::input::options::Options;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;

/// One side of a solid that a plane has split, with its caps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Half<V> {
    /// The vertices, all of which are used.
    pub vertices: Vec<V>,
    /// Three indices for each triangle: those of the surface, and then those of the caps.
    pub indices: Vec<u32>,
    /// The place in `indices` at which the caps begin, so that they can have a material of their own.
    pub first_cap_index: usize,
    /// The number of gaps in the mesh that were bridged to make the caps.
    pub gap_count: usize,
    /// The cuts that have no cap: see [`Capped::uncapped`].
    pub uncapped: Vec<Contour>,
}

/// Splits a triangle list in two closed halves, with the default [`Capper`]: see [`Capper::split`].
///
/// ```
/// use wgpu_clip::{Mesh, VertexLayout, plane_through, section};
///
/// let corners: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
/// let tetrahedron = Mesh::new(&corners).with_indices(&[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
/// let plane = plane_through([0.0, 0.0, 0.5], [0.0, 0.0, 1.0]);
/// let [tip, base] = section::split::<[f32; 3]>(&VertexLayout::xyz(12, 0), &tetrahedron, plane)?;
/// assert!(tip.vertices.iter().all(|vertex| vertex[2] >= 0.5) && base.vertices.iter().all(|vertex| vertex[2] <= 0.5));
/// assert!(tip.first_cap_index < tip.indices.len() && tip.uncapped.is_empty());
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
///
/// # Errors
///
/// Fails as [`Capper::split`] does.
pub fn split<V: bytemuck::Pod>(layout: &VertexLayout, mesh: &Mesh, plane: [f32; 4]) -> Result<[Half<V>; 2]> {
    Capper::new().split(layout, mesh, plane)
}

impl Capper {
    /// Splits a triangle list in two closed halves on the CPU: what `plane` keeps, and the rest.
    ///
    /// `V` is the type of one vertex. If the layout has several buffers, it has the bytes of each in turn.
    ///
    /// # Errors
    ///
    /// Fails if `V` does not have the size of the layout's stride, if the plane has no normal, or as [`Self::cap`] does.
    pub fn split<V: bytemuck::Pod>(&self, layout: &VertexLayout, mesh: &Mesh, plane: [f32; 4]) -> Result<[Half<V>; 2]> {
        let (size, stride) = (size_of::<V>(), layout.stride_bytes());
        if size != stride as usize {
            let name: &str = std::any::type_name::<V>();
            return Err(Error::Layout(format!(
                "its stride is {stride} bytes, and `{name}` has {size}; make them agree"
            )));
        }
        if plane[..3] == [0.0; 3] {
            return Err(Error::Volume(format!("the plane {plane:?} has no normal, and so no sides; give it one")));
        }
        let half_within = |plane: [f32; 4]| {
            self.cap(layout, Options::new(), mesh, &Volume::everything().with_plane(plane)).map(Half::from_capped)
        };
        Ok([half_within(plane)?, half_within(plane.map(|coefficient| 0.0 - coefficient))?])
    }
}

impl<V: bytemuck::Pod> Half<V> {
    fn from_capped(solid: Capped) -> Self {
        Self {
            vertices: bytemuck::pod_collect_to_vec(&solid.words),
            first_cap_index: 3 * solid.origins.partition_point(|origin| matches!(origin, Origin::Surface(_))),
            indices: solid.indices,
            gap_count: solid.gap_count,
            uncapped: solid.uncapped,
        }
    }
}
