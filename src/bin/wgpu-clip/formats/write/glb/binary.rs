//! The one buffer of a GLB, with its views and accessors.

use crate::model::bounds::Bounds;
use crate::support::json;
use crate::support::json::{Properties, put_list};
use glam::Vec3;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::{Value, json};
use std::hash::BuildHasher;
use std::ops::Range;

const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// What the bytes of a view are. Two views that agree in this and in their bytes are written once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Contents {
    Image,
    /// The elements of an accessor, with their component type and their number of components.
    Elements(u32, usize),
}

/// The buffer of a GLB. Each `add_` method returns the index of what it adds, or of the same that was added before.
#[derive(Default)]
pub struct Binary {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    /// The first view that has each hash, and its place in the buffer.
    known_views: FxHashMap<(Contents, u64), (usize, Range<usize>)>,
    accessor_of_view: FxHashMap<usize, usize>,
}

impl Binary {
    pub fn add_image(&mut self, bytes: &[u8]) -> usize {
        self.add_view(Contents::Image, bytes.iter().copied())
    }

    fn add_view(&mut self, contents: Contents, bytes: impl Iterator<Item = u8>) -> usize {
        let start: usize = self.bytes.len();
        self.bytes.extend(bytes);
        let key = (contents, FxBuildHasher.hash_one(&self.bytes[start..]));
        let (view, place) = self.known_views.entry(key).or_insert((self.views.len(), start..self.bytes.len())).clone();
        if view < self.views.len() && self.bytes[place] == self.bytes[start..] {
            self.bytes.truncate(start);
            return view;
        }
        self.views.push(json!({"buffer": 0, "byteOffset": start, "byteLength": self.bytes.len() - start}));
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.len() - 1
    }

    pub fn add_floats(&mut self, values: &[f32], width: usize) -> usize {
        self.add_accessor(FLOAT, width, values.len() / width, values.iter().flat_map(|value| value.to_le_bytes()))
    }

    pub fn add_positions(&mut self, positions: &[[f32; 3]]) -> usize {
        let number: usize = self.add_floats(positions.as_flattened(), 3);
        let bounds = Bounds::of(positions.iter().map(|&position| Vec3::from(position).as_dvec3()));
        self.accessors[number]["min"] = json::numbers(&bounds.min.as_vec3().to_array());
        self.accessors[number]["max"] = json::numbers(&bounds.max.as_vec3().to_array());
        number
    }

    pub fn add_indices(&mut self, indices: &[u32], vertex_count: usize) -> usize {
        // The greatest index of a type restarts a strip, and may not be used.
        if vertex_count < usize::from(u16::MAX) {
            self.add_accessor(
                UNSIGNED_SHORT,
                1,
                indices.len(),
                indices.iter().flat_map(|&index| (index as u16).to_le_bytes()),
            )
        } else {
            self.add_accessor(UNSIGNED_INT, 1, indices.len(), indices.iter().flat_map(|index| index.to_le_bytes()))
        }
    }

    fn add_accessor(
        &mut self,
        component_type: u32,
        width: usize,
        count: usize,
        bytes: impl Iterator<Item = u8>,
    ) -> usize {
        let view: usize = self.add_view(Contents::Elements(component_type, width), bytes);
        *self.accessor_of_view.entry(view).or_insert_with(|| {
            let shape: &str = ["SCALAR", "VEC2", "VEC3", "VEC4"][width - 1];
            self.views[view]["target"] =
                if component_type == FLOAT { ARRAY_BUFFER } else { ELEMENT_ARRAY_BUFFER }.into();
            self.accessors
                .push(json!({"bufferView": view, "componentType": component_type, "type": shape, "count": count}));
            self.accessors.len() - 1
        })
    }

    pub fn finish(self, document: &mut Properties) -> Vec<u8> {
        if !self.bytes.is_empty() {
            put_list(document, "buffers", vec![json!({"byteLength": self.bytes.len()})]);
        }
        put_list(document, "bufferViews", self.views);
        put_list(document, "accessors", self.accessors);
        self.bytes
    }
}
