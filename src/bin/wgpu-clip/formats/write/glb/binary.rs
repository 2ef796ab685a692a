//! The one buffer of a GLB, with its views and accessors.

use crate::model::bounds::Bounds;
use crate::support::json;
use crate::support::json::{Properties, put_list};
use glam::Vec3;
use serde_json::{Value, json};

const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// The buffer of a GLB. Each `add_` method returns the index of what it adds.
#[derive(Default)]
pub struct Binary {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl Binary {
    pub fn add_view(&mut self, bytes: impl Iterator<Item = u8>) -> usize {
        let start: usize = self.bytes.len();
        self.bytes.extend(bytes);
        self.views.push(json!({"buffer": 0, "byteOffset": start, "byteLength": self.bytes.len() - start}));
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.len() - 1
    }

    pub fn add_floats(&mut self, values: &[f32], width: usize) -> usize {
        let view: usize = self.add_view(values.iter().flat_map(|value| value.to_le_bytes()));
        self.add_accessor(view, FLOAT, width, values.len() / width)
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
        let (view, component_type) = match vertex_count < usize::from(u16::MAX) {
            true => (self.add_view(indices.iter().flat_map(|&index| (index as u16).to_le_bytes())), UNSIGNED_SHORT),
            false => (self.add_view(indices.iter().flat_map(|index| index.to_le_bytes())), UNSIGNED_INT),
        };
        self.add_accessor(view, component_type, 1, indices.len())
    }

    fn add_accessor(&mut self, view: usize, component_type: u32, width: usize, count: usize) -> usize {
        let shape: &str = ["SCALAR", "VEC2", "VEC3", "VEC4"][width - 1];
        self.views[view]["target"] = if component_type == FLOAT { ARRAY_BUFFER } else { ELEMENT_ARRAY_BUFFER }.into();
        self.accessors
            .push(json!({"bufferView": view, "componentType": component_type, "type": shape, "count": count}));
        self.accessors.len() - 1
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
