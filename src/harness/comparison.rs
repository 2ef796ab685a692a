//! Shows that clipping makes no difference to the picture, and that it did happen.

use super::headless::Gpu;
use super::layer::Layer;
use super::picture::Picture;
use crate::error::{Error, Result};
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::input::mesh::Mesh;
use crate::input::options::Space;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;
use crate::volume::planes::Planes;
use std::array::from_fn;

/// Of the pixels that the original covers, one in this many may differ. Where two surfaces are at one
/// depth, a different triangulation lets the other one win.
const ALLOWED_ONE_IN: usize = 500;

/// The original and our output, each drawn from two views.
///
/// The first view is the volume's own, where the driver clips the original. A clipper that did nothing
/// would pass there. So the second is pulled back until the volume fills the middle third, and in it
/// the original is masked to the volume fragment by fragment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The mesh as it was, in the two views.
    pub original: [Picture; 2],
    /// The append buffer, in the two views.
    pub clipped: [Picture; 2],
}

impl Comparison {
    /// The [`Picture::difference`] in each view, with a radius of 1.
    pub fn differences(&self) -> [Picture; 2] {
        from_fn(|view| self.original[view].difference(&self.clipped[view], 1))
    }

    /// Whether, in each view, at most 0.2% of the pixels that the original covers differ.
    pub fn passed(&self) -> bool {
        self.differences()
            .iter()
            .zip(&self.original)
            .all(|(wrong, original)| wrong.covered_count() <= original.covered_count() / ALLOWED_ONE_IN)
    }
}

impl Gpu {
    /// Draws `mesh`, and `kept`, its clipping to `volume`, for comparison.
    /// The output must be in the input's space, with no culling.
    ///
    /// # Errors
    ///
    /// Fails if the output is in another space, has culling or negative w, or if the volume has a cutaway.
    pub fn compare(
        &self,
        size: [u32; 2],
        layout: &VertexLayout,
        mesh: &Mesh,
        volume: &Volume,
        kept: &AppendBuffer,
    ) -> Result<Comparison> {
        if kept.options.space != Space::Input || kept.options.is_culling() || kept.options.negative_w {
            return Err(Error::Options(
                "pictures are compared in the input's space, without culling or negative w".into(),
            ));
        }
        let planes = Planes::convex(volume, "use `check`")?;
        let [x, y, z, w] = planes.rows;
        let near = planes.near;
        let z: [f32; 4] = from_fn(|i| (z[i] - near * w[i]) / (1.0 - near));
        let own: [[f32; 4]; 4] = from_fn(|i| [x[i], y[i], z[i], w[i]]);
        // The volume's border falls between pixels. Near their centres, a rasterizer's snapping would decide a whole row.
        let [across, down] = size.map(|pixels| 3.0 * (pixels - pixels / 3 * 2) as f32 / pixels as f32);
        let pulled_back = own.map(|[x, y, z, w]| [across * x, down * y, z + w, 3.0 * w]);
        let user_planes = Volume { sides: 0, ..volume.clone() };
        let original = Layer::mesh(mesh.clone(), layout, kept.options.topology);
        let draw = |layer: Layer, view: [[f32; 4]; 4]| self.render(size, &[layer.with_matrix(view)]);
        Ok(Comparison {
            original: [
                draw(original.clone().with_mask(&user_planes), own)?,
                draw(original.with_mask(volume), pulled_back)?,
            ],
            clipped: [draw(Layer::clipped(kept), own)?, draw(Layer::clipped(kept), pulled_back)?],
        })
    }
}
