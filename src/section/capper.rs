//! The public entry points for a capped cut, and their settings.

use super::assemble::{CapAttributes, assemble};
use super::capped::Capped;
use super::cut::slice::Crossings;
use super::job::Job;
use crate::error::{Error, Result};
use crate::gpu::clipper::Clipper;
use crate::gpu::sync::submit::{Waiting, finish};
use crate::input::mesh::Mesh;
use crate::input::options::{Options, Topology};
use crate::output::clipped::Clipped;
use crate::reference;
use crate::vertex::attribute::Attribute;
use crate::vertex::format::Kind;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;

/// Cuts and caps a solid on the CPU, with the default [`Capper`].
///
/// # Errors
///
/// Fails unless the mesh has triangles or polygons that fit a layout with three-float positions. It also fails if the
/// volume or a setting of the capper is not valid, or if an outline crosses itself too often.
pub fn cap(layout: &VertexLayout, options: Options, mesh: &Mesh, volume: &Volume) -> Result<Capped> {
    Capper::new().cap(layout, options, mesh, volume)
}

/// Cuts and caps a solid as [`cap`] does, with the edges cut by [`Clipper::clip_blocking`].
///
/// # Errors
///
/// Fails as [`Capper::cap`] does, or if the device fails.
#[cfg(not(target_arch = "wasm32"))]
pub fn cap_blocking(clipper: &Clipper, queue: &wgpu::Queue, mesh: &Mesh, volume: &Volume) -> Result<Capped> {
    Capper::new().cap_blocking(clipper, queue, mesh, volume)
}

/// The clipper that cuts the edges which cross a plane.
#[derive(Clone, Copy)]
pub(crate) enum Cutter<'a> {
    Cpu,
    Gpu(&'a Clipper, &'a wgpu::Queue, Waiting),
}

impl Cutter<'_> {
    async fn clip(self, layout: &VertexLayout, options: Options, lines: &Mesh<'_>, half: &Volume) -> Result<Clipped> {
        match self {
            Self::Cpu => reference::clip(layout, options, lines, half),
            Self::Gpu(clipper, queue, waiting) => {
                clipper.reconfigured(layout, options)?.clip_slices(queue, lines, half, waiting, |_| {}).await
            }
        }
    }
}

/// Settings for capped cuts. By default a gap of any width is bridged, and caps have no attributes.
///
/// ```
/// use wgpu_clip::{Format, Interpolation, Mesh, Options, VertexLayout, Volume, section::Capper};
///
/// let corners = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1_f32]].map(|position| [position, [0.; 3]]);
/// let layout = VertexLayout::xyz(24, 0).with_attribute(12, Format::Float32x3, Interpolation::Perspective);
/// let tetrahedron = Mesh::new(&corners).with_indices(&[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
/// let tip = Volume::everything().with_plane([0.0, 0.0, 1.0, -0.5]);
///
/// let solid = Capper::new().with_max_gap(0.01).with_normal(0).cap(&layout, Options::new(), &tetrahedron, &tip)?;
/// let vertices: &[[[f32; 3]; 2]] = bytemuck::cast_slice(solid.vertex_bytes());
/// assert_eq!(vertices[vertices.len() - 1][1], [0.0, 0.0, -1.0]);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Capper {
    max_gap: Option<f64>,
    normal: Option<usize>,
    uv: Option<usize>,
}

impl Capper {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Leaves a cut open where closing it would take a bridge wider than `width`. A width of 0 allows no bridge.
    #[must_use]
    pub fn with_max_gap(self, width: f64) -> Self {
        Self { max_gap: Some(width), ..self }
    }

    /// Gives each cap its plane's unit normal, in the attribute with this number: three or four floats, half
    /// floats or signed normalised numbers.
    #[must_use]
    pub fn with_normal(self, attribute: usize) -> Self {
        Self { normal: Some(attribute), ..self }
    }

    /// Gives each cap UVs at world scale, in the attribute with this number: two or more floats or half floats.
    ///
    /// Seen from outside, u runs to the right and v up. Up is y for a cut across z, and otherwise z.
    #[must_use]
    pub fn with_uv(self, attribute: usize) -> Self {
        Self { uv: Some(attribute), ..self }
    }

    /// Cuts and caps a solid on the CPU. Of the options, the topology and the precision apply.
    ///
    /// A face that lies in a plane stays if its solid is on the kept side, and goes otherwise.
    ///
    /// # Errors
    ///
    /// Fails unless the mesh has triangles or polygons that fit a layout with three-float positions. It also fails if
    /// the volume or a setting of the capper is not valid, or if an outline crosses itself too often.
    pub fn cap(&self, layout: &VertexLayout, options: Options, mesh: &Mesh, volume: &Volume) -> Result<Capped> {
        finish(self.run(layout, options, mesh, volume, Cutter::Cpu))
    }

    /// Cuts and caps a solid as [`Self::cap`] does, with the edges cut by [`Clipper::clip_blocking`].
    ///
    /// # Errors
    ///
    /// Fails as [`Capper::cap`] does, or if the device fails.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn cap_blocking(&self, clipper: &Clipper, queue: &wgpu::Queue, mesh: &Mesh, volume: &Volume) -> Result<Capped> {
        finish(self.run(&clipper.layout, clipper.options, mesh, volume, Cutter::Gpu(clipper, queue, Waiting::Block)))
    }

    /// Cuts and caps a solid as [`Self::cap`] does, with the edges cut by [`Clipper::clip_async`].
    ///
    /// # Errors
    ///
    /// Fails as [`Capper::cap`] does, or if the device fails.
    pub async fn cap_async(
        &self,
        clipper: &Clipper,
        queue: &wgpu::Queue,
        mesh: &Mesh<'_>,
        volume: &Volume,
    ) -> Result<Capped> {
        self.run(&clipper.layout, clipper.options, mesh, volume, Cutter::Gpu(clipper, queue, Waiting::Yield)).await
    }

    pub(crate) async fn run(
        &self,
        layout: &VertexLayout,
        options: Options,
        mesh: &Mesh<'_>,
        volume: &Volume,
        cutter: Cutter<'_>,
    ) -> Result<Capped> {
        let attributes: CapAttributes = self.attributes(layout, options)?;
        let interleaved: VertexLayout = layout.interleaved();
        let for_lines =
            Options::new().with_topology(Topology::LineList).with_precision(options.precision).with_source_ids(true);
        let mut job = Job::new(layout, options, mesh, volume, self.max_gap()?)?;
        for plane_index in 0..job.planes.len() {
            job.prepare(plane_index);
            let crossings = Crossings::find(&job.faces, &job.vertices, &job.planes[plane_index]);
            let lines: Vec<u32> = crossings.lines(&job.vertices);
            let half = Volume::everything().with_plane(job.planes[plane_index].coefficients);
            let mut clipped: Option<Clipped> = None;
            if !lines.is_empty() {
                clipped = Some(cutter.clip(&interleaved, for_lines, &Mesh::new(&lines), &half).await?);
            }
            job.cut(plane_index, &crossings, clipped.as_ref())?;
        }
        job.finish();
        Ok(assemble(job, attributes))
    }

    pub(crate) fn max_gap(&self) -> Result<f64> {
        match self.max_gap.unwrap_or(f64::INFINITY) {
            width @ 0.0.. => Ok(width),
            width => Err(Error::Options(format!("the widest gap to bridge is {width}; use 0 or more"))),
        }
    }

    /// Checks that this layout and these options can have caps, and finds the attributes in which caps get a value.
    pub(crate) fn attributes(&self, layout: &VertexLayout, options: Options) -> Result<CapAttributes> {
        if layout.has_w() || options.topology.corner_count() != 3 {
            return Err(Error::Options(
                "caps need triangles or polygons with three-float positions; use `VertexLayout::xyz`".into(),
            ));
        }
        if self.normal.is_some() && self.normal == self.uv {
            return Err(Error::Options("the caps' normal and UVs are one attribute; give each its own".into()));
        }
        let normal =
            self.normal.map(|number| find(layout, number, "normal", 3, &[Kind::Float, Kind::Half, Kind::Snorm]));
        let uv = self.uv.map(|number| find(layout, number, "UVs", 2, &[Kind::Float, Kind::Half]));
        Ok(CapAttributes { normal: normal.transpose()?, uv: uv.transpose()? })
    }
}

/// Finds the attribute with this number, and checks that it can hold `what`: `float_count` numbers of one of these
/// kinds.
fn find(layout: &VertexLayout, number: usize, what: &str, float_count: usize, kinds: &[Kind]) -> Result<Attribute> {
    let Some(&found) = layout.attributes.get(number) else {
        let message = format!("it has no attribute {number} for the caps' {what}; attributes are numbered from 0");
        return Err(Error::Layout(message));
    };
    if found.format.component_count() < float_count || !kinds.contains(&found.format.kind()) {
        return Err(Error::Layout(format!(
            "attribute {number} is {:?}, and cannot hold the caps' {what}; use {float_count} floats or more",
            found.format
        )));
    }
    Ok(found)
}
