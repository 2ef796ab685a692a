//! Converts between a [`VertexLayout`] and the layouts that a render pipeline takes.

use super::attribute::{Attribute, Interpolation};
use super::format::Format;
use super::layout::VertexLayout;
use crate::error::{Error, Result};

impl VertexLayout {
    /// The layout of the buffers that your own pipeline draws from, with the position at `position_location`.
    ///
    /// The other attributes are numbered in the order in which they are listed. Integers are flat, and the rest
    /// [perspective](Interpolation::Perspective). All keep their shader locations in
    /// [the output](crate::AppendBuffer::buffer_layout). Leave out any buffer that steps by instance.
    ///
    /// ```
    /// use wgpu_clip::{VertexLayout, wgpu};
    ///
    /// let step_mode = wgpu::VertexStepMode::Vertex;
    /// let positions = wgpu::vertex_attr_array![0 => Float32x3];
    /// let normals_and_uvs = wgpu::vertex_attr_array![1 => Snorm8x4, 2 => Float16x2];
    /// let buffers = [
    ///     wgpu::VertexBufferLayout { array_stride: 12, step_mode, attributes: &positions },
    ///     wgpu::VertexBufferLayout { array_stride: 8, step_mode, attributes: &normals_and_uvs },
    /// ];
    /// assert_eq!(VertexLayout::from_wgpu(&buffers, 0)?.stride_bytes(), 20);
    /// # Ok::<(), wgpu_clip::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a buffer steps by instance, if a location is used twice, if a format is not supported, or if the
    /// position is missing or is not three or four floats.
    pub fn from_wgpu(buffers: &[wgpu::VertexBufferLayout], position_location: u32) -> Result<Self> {
        let narrow = |bytes: u64| u32::try_from(bytes).unwrap_or(u32::MAX);
        let mut parts: Vec<(u32, Attribute)> = Vec::new();
        let mut start: u32 = 0;
        for (buffer, layout) in buffers.iter().enumerate() {
            if layout.step_mode != wgpu::VertexStepMode::Vertex {
                return Err(Error::Layout(format!("buffer {buffer} steps by instance; leave it out")));
            }
            for &wgpu::VertexAttribute { format, offset, shader_location } in layout.attributes {
                let Some(format) = Format::from_wgpu(format) else {
                    let message = format!("location {shader_location} is {format:?}; leave it out, and it stays flat");
                    return Err(Error::Layout(message));
                };
                if parts.iter().any(|&(taken, _)| taken == shader_location) {
                    return Err(Error::Layout(format!(
                        "two attributes are at location {shader_location}; give each its own"
                    )));
                }
                let interpolation = if format.is_integer() { Interpolation::Flat } else { Interpolation::Perspective };
                let offset_bytes: u32 = start.saturating_add(narrow(offset));
                parts.push((shader_location, Attribute { offset_bytes, format, interpolation, buffer }));
            }
            start = start.saturating_add(narrow(layout.array_stride));
        }
        let position: usize = find(&parts, position_location)?;
        parts[..=position].rotate_right(1);
        let format: Format = parts[0].1.format;
        if !matches!(format, Format::Float32x3 | Format::Float32x4) {
            return Err(Error::Layout(format!("the position is {format:?}; use `Float32x3` or `Float32x4`")));
        }
        let layout = Self::from_parts(buffers.iter().map(|layout| narrow(layout.array_stride)).collect(), parts);
        layout.validate()?;
        Ok(layout)
    }

    /// Changes how the attribute at a shader location is interpolated.
    ///
    /// # Errors
    ///
    /// Fails if that location has the position, or nothing.
    pub fn with_interpolation(self, shader_location: u32, interpolation: Interpolation) -> Result<Self> {
        let mut parts: Vec<(u32, Attribute)> = self.parts().collect();
        match find(&parts, shader_location)? {
            0 => return Err(Error::Layout(format!("location {shader_location} is the position; name an attribute"))),
            found => parts[found].1.interpolation = interpolation,
        }
        Ok(Self::from_parts(self.buffer_strides, parts))
    }

    /// The attributes of the interleaved vertex, as wgpu describes them.
    pub(crate) fn wgpu_attributes(&self) -> Vec<wgpu::VertexAttribute> {
        let attribute = |(shader_location, part): (u32, Attribute)| wgpu::VertexAttribute {
            format: part.format.to_wgpu(),
            offset: part.offset_bytes.into(),
            shader_location,
        };
        self.parts().map(attribute).collect()
    }
}

fn find(parts: &[(u32, Attribute)], shader_location: u32) -> Result<usize> {
    parts.iter().position(|&(location, _)| location == shader_location).ok_or_else(|| {
        let locations: Vec<u32> = parts.iter().map(|&(location, _)| location).collect();
        Error::Layout(format!("it has nothing at shader location {shader_location}; use one of {locations:?}"))
    })
}
