//! Buffer views that are compressed with meshoptimizer.
//!
//! Its decoders are safe on any bytes, but abort on a stride or a count that they do not take. So those are checked.

use super::document::{View, extension};
use bytemuck::{Pod, Zeroable};
use serde::Deserialize;

pub const EXTENSIONS: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

/// No stream decodes to more than this many times its length: two bits can stand for 256 bytes.
const BEST_RATIO: u64 = 1024;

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

    pub fn decode(&self, stream: &[u8]) -> Result<Vec<u8>, String> {
        let &Self { byte_stride, count, mode, filter, .. } = self;
        let damaged = || "its meshopt stream is damaged, or cut short".to_owned();
        if self.decoded_bytes() > BEST_RATIO * stream.len() as u64 {
            return Err(damaged());
        }
        let are_triangles: bool = count.is_multiple_of(3);
        let decoded: Option<meshopt::Result<Vec<u8>>> = match (mode, byte_stride) {
            (Mode::Attributes, _) => decode_vertices(stream, count, byte_stride),
            (Mode::Triangles, 2) if are_triangles => {
                Some(meshopt::decode_index_buffer::<u16>(stream, count).map(bytes_of))
            }
            (Mode::Triangles, 4) if are_triangles => {
                Some(meshopt::decode_index_buffer::<u32>(stream, count).map(bytes_of))
            }
            (Mode::Indices, 2) => Some(meshopt::decode_index_sequence::<u16>(stream, count).map(bytes_of)),
            (Mode::Indices, 4) => Some(meshopt::decode_index_sequence::<u32>(stream, count).map(bytes_of)),
            _ => None,
        };
        let bytes: Vec<u8> = decoded
            .ok_or_else(|| format!("meshopt's mode {mode:?} cannot have {count} elements of {byte_stride} bytes"))?
            .map_err(|_| damaged())?;
        Ok(match (filter, byte_stride) {
            (Filter::None, _) => bytes,
            (Filter::Octahedral, 4) => filtered(&bytes, meshopt::decode_filter_oct::<i8>),
            (Filter::Octahedral, 8) => filtered(&bytes, meshopt::decode_filter_oct::<i16>),
            (Filter::Quaternion, 8) => filtered(&bytes, meshopt::decode_filter_quat),
            (Filter::Color, 4) => filtered(&bytes, meshopt::decode_filter_color::<u8>),
            (Filter::Color, 8) => filtered(&bytes, meshopt::decode_filter_color::<u16>),
            (Filter::Exponential, 4..) => filtered(&bytes, meshopt::decode_filter_exp::<1>),
            _ => return Err(format!("meshopt's filter {filter:?} cannot have elements of {byte_stride} bytes")),
        })
    }
}

fn bytes_of<T: Pod>(elements: Vec<T>) -> Vec<u8> {
    bytemuck::cast_slice(&elements).to_vec()
}

fn filtered<T: Pod>(bytes: &[u8], filter: fn(&mut [T])) -> Vec<u8> {
    let mut elements: Vec<T> = bytemuck::pod_collect_to_vec(bytes);
    filter(&mut elements);
    bytes_of(elements)
}

/// The decoder takes the stride as the size of a type.
#[repr(transparent)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Words<const N: usize>([u32; N]);

impl<const N: usize> Default for Words<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

fn decode_vertices(stream: &[u8], count: usize, stride_bytes: usize) -> Option<meshopt::Result<Vec<u8>>> {
    macro_rules! for_word_counts {
        ($($words:literal)+) => {
            $(if stride_bytes == 4 * $words {
                return Some(meshopt::decode_vertex_buffer::<Words<$words>>(stream, count).map(bytes_of));
            })+
        };
    }
    for_word_counts!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);
    for_word_counts!(33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64);
    None
}
