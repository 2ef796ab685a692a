//! Reads accessors: strided, quantized, sparse, and in compressed views.

use super::document::{Accessor, Document, find};
use super::meshopt::Compressed;
use crate::formats::limits::{Budget, MAX_FILE_BYTES};
use crate::support::text;
use glam::DVec3;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::cell::OnceCell;

/// The most elements of an accessor that has no view. It is all zeros, so the size of the file does not bound it.
const MAX_ZEROS: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Component {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl Component {
    pub fn from_code(code: u32) -> Result<Self, String> {
        Ok(match code {
            5120 => Self::I8,
            5121 => Self::U8,
            5122 => Self::I16,
            5123 => Self::U16,
            5125 => Self::U32,
            5126 => Self::F32,
            _ => return Err(format!("{code} is no component type")),
        })
    }

    fn size_bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    fn read(self, bytes: &[u8]) -> f64 {
        match self {
            Self::I8 => (bytes[0] as i8).into(),
            Self::U8 => bytes[0].into(),
            Self::I16 => i16::from_le_bytes(bytes.as_chunks().0[0]).into(),
            Self::U16 => u16::from_le_bytes(bytes.as_chunks().0[0]).into(),
            Self::U32 => u32::from_le_bytes(bytes.as_chunks().0[0]).into(),
            Self::F32 => f32::from_le_bytes(bytes.as_chunks().0[0]).into(),
        }
    }

    /// Converts a stored number of a normalized accessor to the value that it stands for.
    pub fn normalize(self, stored: f64) -> f64 {
        match self {
            Self::I8 => (stored / f64::from(i8::MAX)).max(-1.0),
            Self::U8 => stored / f64::from(u8::MAX),
            Self::I16 => (stored / f64::from(i16::MAX)).max(-1.0),
            Self::U16 => stored / f64::from(u16::MAX),
            Self::U32 | Self::F32 => stored,
        }
    }
}

/// Rows of numbers.
pub struct Table {
    pub width: usize,
    pub values: Vec<f64>,
}

impl Table {
    pub fn row(&self, number: usize) -> &[f64] {
        &self.values[number * self.width..][..self.width]
    }

    pub fn vector(&self, number: usize) -> DVec3 {
        DVec3::from_slice(self.row(number))
    }
}

/// Elements whose bytes are known to be there.
struct Array<'a> {
    bytes: &'a [u8],
    stride: usize,
    component: Component,
}

impl Array<'_> {
    fn get(&self, element: usize, component: usize) -> f64 {
        self.component.read(&self.bytes[element * self.stride + component * self.component.size_bytes()..])
    }
}

pub struct Data<'a> {
    pub document: &'a Document,
    pub budget: Budget,
    buffers: Vec<Cow<'a, [u8]>>,
    /// The stream of each view that is compressed. It is decoded when it is first read.
    compressed: Vec<Option<(Compressed, OnceCell<Decoded>)>>,
}

type Decoded = Result<Vec<u8>, String>;

/// Maps each element that a sparse accessor replaces to the index of its replacement.
type Places = FxHashMap<usize, usize>;

impl<'a> Data<'a> {
    pub fn new(document: &'a Document, buffers: Vec<Cow<'a, [u8]>>, budget: Budget) -> Result<Self, String> {
        let mut data = Self { document, budget, buffers, compressed: Vec::new() };
        let mut decoded_bytes: u64 = 0;
        for (number, view) in document.buffer_views.iter().enumerate() {
            let found = Compressed::of(view).map_err(|cause| format!("buffer view {number}: {cause}"))?;
            decoded_bytes = decoded_bytes.saturating_add(found.as_ref().map_or(0, Compressed::decoded_bytes));
            data.compressed.push(found.map(|found| (found, OnceCell::new())));
        }
        if decoded_bytes > MAX_FILE_BYTES {
            let limit: u64 = MAX_FILE_BYTES >> 20;
            return Err(format!("buffer views: they decode to {decoded_bytes} bytes, past the limit of {limit} MiB"));
        }
        Ok(data)
    }

    pub fn view(&self, number: usize) -> Result<&[u8], String> {
        let view = find(&self.document.buffer_views, number, "buffer view")?;
        let part = |buffer: usize, offset: usize, length: usize| -> Result<&[u8], String> {
            let buffer: &[u8] = find(&self.buffers, buffer, "buffer")?;
            let bytes: Option<&[u8]> = buffer.get(offset..).and_then(|rest| rest.get(..length));
            bytes.ok_or_else(|| format!("buffer view {number} ends past the {} bytes of its buffer", buffer.len()))
        };
        let Some((stream, decoded)) = &self.compressed[number] else {
            return part(view.buffer, view.byte_offset, view.byte_length);
        };
        let bytes: &[u8] = part(stream.buffer, stream.byte_offset, stream.byte_length)?;
        decoded
            .get_or_init(|| stream.decode(bytes, &self.budget))
            .as_deref()
            .map_err(|cause| format!("buffer view {number}: {cause}"))
    }

    fn array(&self, view: usize, offset: usize, count: usize, code: u32, width: usize) -> Result<Array<'_>, String> {
        let all = self.view(view)?;
        let component = Component::from_code(code)?;
        let size: usize = width * component.size_bytes();
        let stride: usize = self.document.buffer_views[view].byte_stride.filter(|&stride| stride != 0).unwrap_or(size);
        let needed: usize = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
        match all.get(offset..) {
            Some(bytes) if stride >= size && needed <= bytes.len() => Ok(Array { bytes, stride, component }),
            _ => Err(format!(
                "{count} elements of {size} bytes, {stride} apart, do not fit the {} bytes of buffer view {view}",
                all.len()
            )),
        }
    }

    /// Reads an accessor whose type is one of `shapes`: all of its elements, or only those at `used_indices`.
    pub fn read(&self, number: usize, shapes: &[&str], used_indices: Option<&[u32]>) -> Result<Table, String> {
        let accessor: &Accessor = find(&self.document.accessors, number, "accessor")?;
        self.read_elements(accessor, shapes, used_indices).map_err(|cause| format!("accessor {number}: {cause}"))
    }

    fn read_elements(
        &self,
        accessor: &Accessor,
        shapes: &[&str],
        used_indices: Option<&[u32]>,
    ) -> Result<Table, String> {
        let &Accessor { count, component_type, normalized, .. } = accessor;
        let width: usize = width_of(accessor, shapes)?;
        let dense: Option<Array> = match accessor.buffer_view {
            Some(view) => Some(self.array(view, accessor.byte_offset, count, component_type, width)?),
            None if count <= MAX_ZEROS => None,
            None => return Err(format!("it has {count} elements and no data, past the limit of {MAX_ZEROS}")),
        };
        let sparse: Option<(Places, Array)> = self.sparse(accessor, width)?;

        let row_count: usize = used_indices.map_or(count, <[u32]>::len);
        self.budget.spend(row_count, width * size_of::<f64>(), "uses of accessors")?;
        let mut values: Vec<f64> = Vec::with_capacity(row_count * width);
        for row in 0..row_count {
            let element: usize = used_indices.map_or(row, |used_indices| used_indices[row] as usize);
            if element >= count {
                return Err(format!("it has {count} elements, which is fewer than POSITION has"));
            }
            let replaced = sparse.as_ref().and_then(|(places, array)| Some((array, *places.get(&element)?)));
            match replaced.or(dense.as_ref().map(|array| (array, element))) {
                Some((array, element)) => values.extend((0..width).map(|component| array.get(element, component))),
                None => values.resize(values.len() + width, 0.0),
            }
        }
        if normalized {
            let component = Component::from_code(component_type)?;
            for value in &mut values {
                *value = component.normalize(*value);
            }
        }
        Ok(Table { width, values })
    }

    fn sparse(&self, accessor: &Accessor, width: usize) -> Result<Option<(Places, Array<'_>)>, String> {
        let Some(sparse) = &accessor.sparse else { return Ok(None) };
        let indices = &sparse.indices;
        let values = &sparse.values;
        let indices = self.array(indices.buffer_view, indices.byte_offset, sparse.count, indices.component_type, 1)?;
        let values =
            self.array(values.buffer_view, values.byte_offset, sparse.count, accessor.component_type, width)?;
        self.budget.spend(sparse.count, 4 * size_of::<usize>(), "uses of sparse accessors")?;
        let mut places = Places::default();
        for place in 0..sparse.count {
            let element: f64 = indices.get(place, 0);
            if element as usize >= accessor.count {
                return Err(format!("the sparse index {element} is past its {} elements", accessor.count));
            }
            places.insert(element as usize, place);
        }
        Ok(Some((places, values)))
    }
}

/// The number of components of an element. It is an error if the type is not one of `shapes`.
pub fn width_of(accessor: &Accessor, shapes: &[&str]) -> Result<usize, String> {
    let widths: [(&str, usize); 5] = [("SCALAR", 1), ("VEC2", 2), ("VEC3", 3), ("VEC4", 4), ("MAT4", 16)];
    match widths.into_iter().find(|&(shape, _)| shape == accessor.shape && shapes.contains(&shape)) {
        Some((_, width)) => Ok(width),
        None => Err(format!("its type is {}, and should be {}", text::quote(&accessor.shape), shapes.join(" or "))),
    }
}
