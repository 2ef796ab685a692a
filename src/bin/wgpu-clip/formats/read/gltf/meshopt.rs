//! Buffer views that are compressed with meshoptimizer.
//!
//! The decoders take any bytes, but they panic on a stride or a count that the format does not allow. This file
//! checks both first.

use super::document::{View, extension};
use crate::formats::limits::Budget;
use bytemuck::Pod;
use optimesh::{indexcodec, vertexcodec, vertexfilter};
use serde::Deserialize;

pub const EXTENSIONS: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

/// No stream decodes to more than this many times its length: two bits can stand for 256 bytes.
const MAX_COMPRESSION_RATIO: u64 = 1024;

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    #[default]
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Compressed {
    pub buffer: usize,
    #[serde(default)]
    pub byte_offset: usize,
    pub byte_length: usize,
    byte_stride: usize,
    count: usize,
    mode: Mode,
    #[serde(default)]
    filter: Filter,
}

impl Compressed {
    pub fn of(view: &View) -> Result<Option<Self>, String> {
        let [older, newer] = EXTENSIONS.map(|name| extension::<Self>(&view.properties, name));
        Ok(newer?.or(older?))
    }

    pub fn decoded_bytes(&self) -> u64 {
        (self.count as u64).saturating_mul(self.byte_stride as u64)
    }

    pub fn decode(&self, stream: &[u8], budget: &Budget) -> Result<Vec<u8>, String> {
        let &Self { byte_stride, count, mode, filter, .. } = self;
        let damaged = || "its meshopt stream is damaged, or cut short".to_owned();
        if self.decoded_bytes() > MAX_COMPRESSION_RATIO * stream.len() as u64 {
            return Err(damaged());
        }
        budget.spend(count, byte_stride, "compressed views")?;
        let mut bytes: Vec<u8> = vec![0; count * byte_stride];
        let are_triangles: bool = count.is_multiple_of(3);
        let is_intact: bool = match (mode, byte_stride) {
            (Mode::Attributes, 4..=256) if byte_stride.is_multiple_of(4) => {
                vertexcodec::decode_vertex_buffer(&mut bytes, count, byte_stride, stream).is_ok()
            }
            (Mode::Triangles, 2) if are_triangles => {
                edit_as(&mut bytes, |indices| indexcodec::decode_index_buffer::<u16>(indices, stream)).is_ok()
            }
            (Mode::Triangles, 4) if are_triangles => {
                edit_as(&mut bytes, |indices| indexcodec::decode_index_buffer::<u32>(indices, stream)).is_ok()
            }
            (Mode::Indices, 2) => {
                edit_as(&mut bytes, |indices| indexcodec::decode_index_sequence::<u16>(indices, stream)).is_ok()
            }
            (Mode::Indices, 4) => {
                edit_as(&mut bytes, |indices| indexcodec::decode_index_sequence::<u32>(indices, stream)).is_ok()
            }
            _ => return Err(format!("meshopt's mode {mode:?} cannot have {count} elements of {byte_stride} bytes")),
        };
        if !is_intact {
            return Err(damaged());
        }
        match (filter, byte_stride) {
            (Filter::None, _) => {}
            (Filter::Octahedral, 4) => edit_as(&mut bytes, vertexfilter::decode_filter_oct8),
            (Filter::Octahedral, 8) => edit_as(&mut bytes, vertexfilter::decode_filter_oct16),
            (Filter::Quaternion, 8) => edit_as(&mut bytes, vertexfilter::decode_filter_quat),
            (Filter::Color, 4) => edit_as(&mut bytes, vertexfilter::decode_filter_color8),
            (Filter::Color, 8) => edit_as(&mut bytes, vertexfilter::decode_filter_color16),
            (Filter::Exponential, 4..) => edit_as(&mut bytes, vertexfilter::decode_filter_exp),
            _ => return Err(format!("meshopt's filter {filter:?} cannot have elements of {byte_stride} bytes")),
        }
        Ok(bytes)
    }
}

/// Lets `edit` change the bytes as numbers of a wider type, whatever their alignment is.
fn edit_as<T: Pod, R>(bytes: &mut [u8], edit: impl FnOnce(&mut [T]) -> R) -> R {
    let mut numbers: Vec<T> = bytemuck::pod_collect_to_vec(bytes);
    let result: R = edit(&mut numbers);
    bytes.copy_from_slice(bytemuck::cast_slice(&numbers));
    result
}
