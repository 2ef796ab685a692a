//! Reads accessors: strided, quantized and sparse.

use super::document::{Accessor, Document, find};
use crate::read::text;
use std::borrow::Cow;

/// An accessor with no view is all zeros, so no size of a file bounds it.
const MAX_ZEROS: usize = 1 << 20;

pub struct Data<'a> {
    pub document: &'a Document,
    pub buffers: Vec<Cow<'a, [u8]>>,
}

/// Elements whose bytes are known to be there.
struct Array<'a> {
    bytes: &'a [u8],
    stride: usize,
    component_type: u32,
    width: usize,
}

fn component_size(component_type: u32) -> Result<usize, String> {
    match component_type {
        5120 | 5121 => Ok(1),
        5122 | 5123 => Ok(2),
        5125 | 5126 => Ok(4),
        _ => Err(format!("{component_type} is no component type")),
    }
}

impl Array<'_> {
    /// Missing components are 0, 0, 0 and 1.
    fn get(&self, index: usize, normalized: bool) -> [f64; 4] {
        let bytes = &self.bytes[index * self.stride..];
        let component = |i: usize| -> f64 {
            let (short, long) = (|| bytes.as_chunks::<2>().0[i], || bytes.as_chunks::<4>().0[i]);
            let (value, full): (f64, f64) = match self.component_type {
                5120 => ((bytes[i] as i8).into(), 127.0),
                5121 => (bytes[i].into(), 255.0),
                5122 => (i16::from_le_bytes(short()).into(), 32767.0),
                5123 => (u16::from_le_bytes(short()).into(), 65535.0),
                5125 => return u32::from_le_bytes(long()).into(),
                _ => return f32::from_le_bytes(long()).into(),
            };
            if normalized { (value / full).max(-1.0) } else { value }
        };
        std::array::from_fn(|i| if i < self.width { component(i) } else { f64::from(i == 3) })
    }
}

impl Data<'_> {
    fn array(
        &self,
        view_index: usize,
        offset: usize,
        count: usize,
        component_type: u32,
        width: usize,
    ) -> Result<Array<'_>, String> {
        let view = find(&self.document.buffer_views, view_index, "buffer view")?;
        let buffer = find(&self.buffers, view.buffer, "buffer")?;
        let bytes = buffer.get(view.byte_offset..).and_then(|rest| rest.get(..view.byte_length));
        let bytes = bytes
            .ok_or_else(|| format!("buffer view {view_index} ends past the {} bytes of its buffer", buffer.len()))?;
        let size = width * component_size(component_type)?;
        let stride = view.byte_stride.filter(|&stride| stride != 0).unwrap_or(size);
        let needed = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
        match bytes.get(offset..) {
            Some(bytes) if stride >= size && needed <= bytes.len() => {
                Ok(Array { bytes, stride, component_type, width })
            }
            _ => Err(format!(
                "{count} elements of {size} bytes, {stride} apart, do not fit the {} bytes of buffer view {view_index}",
                bytes.len()
            )),
        }
    }

    /// The elements of an accessor whose type is one of `shapes`.
    pub fn read(&self, index: usize, shapes: &[&str]) -> Result<Vec<[f64; 4]>, String> {
        let accessor = find(&self.document.accessors, index, "accessor")?;
        self.read_elements(accessor, shapes).map_err(|cause| format!("accessor {index}: {cause}"))
    }

    fn read_elements(&self, accessor: &Accessor, shapes: &[&str]) -> Result<Vec<[f64; 4]>, String> {
        let &Accessor { count, component_type, normalized, .. } = accessor;
        let width = ["SCALAR", "VEC2", "VEC3", "VEC4"]
            .iter()
            .position(|&shape| shape == accessor.shape && shapes.contains(&shape));
        let width = 1 + width.ok_or_else(|| {
            format!("its type is {}, and should be {}", text::quote(&accessor.shape), shapes.join(" or "))
        })?;
        let mut elements: Vec<[f64; 4]> = match accessor.buffer_view {
            Some(view) => {
                let array = self.array(view, accessor.byte_offset, count, component_type, width)?;
                (0..count).map(|i| array.get(i, normalized)).collect()
            }
            None if count <= MAX_ZEROS => vec![[0.0, 0.0, 0.0, f64::from(width < 4)]; count],
            None => return Err(format!("it has {count} elements and no data, past the limit of {MAX_ZEROS}")),
        };
        if let Some(sparse) = &accessor.sparse {
            let (places, values) = (&sparse.indices, &sparse.values);
            let places = self.array(places.buffer_view, places.byte_offset, sparse.count, places.component_type, 1)?;
            let values = self.array(values.buffer_view, values.byte_offset, sparse.count, component_type, width)?;
            for i in 0..sparse.count {
                let place = places.get(i, false)[0];
                *elements
                    .get_mut(place as usize)
                    .ok_or_else(|| format!("the sparse index {place} is past its {count} elements"))? =
                    values.get(i, normalized);
            }
        }
        Ok(elements)
    }
}
