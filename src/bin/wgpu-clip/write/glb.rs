//! Binary glTF: one mesh, with a primitive each for triangles, lines and points.

use crate::json;
use crate::model::Model;
use glam::Vec3;
use serde_json::{Value, json};
use std::io::{Error, Result, Write};

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;

#[derive(Default)]
struct Builder {
    binary: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl Builder {
    /// Adds an accessor with a view of its own, and returns its index.
    fn add(&mut self, component_type: u32, width: usize, words: impl Iterator<Item = u32>) -> usize {
        let (start, index) = (self.binary.len(), self.accessors.len());
        self.binary.extend(words.flat_map(u32::to_le_bytes));
        let (length, target) = (self.binary.len() - start, if component_type == FLOAT { 34962 } else { 34963 });
        let shape = ["SCALAR", "VEC2", "VEC3", "VEC4"][width - 1];
        self.views.push(json!({"buffer": 0, "byteOffset": start, "byteLength": length, "target": target}));
        self.accessors.push(
            json!({"bufferView": index, "componentType": component_type, "type": shape, "count": length / 4 / width}),
        );
        index
    }

    fn add_floats<const N: usize>(&mut self, values: impl Iterator<Item = [f32; N]>) -> Value {
        self.add(FLOAT, N, values.flatten().map(f32::to_bits)).into()
    }
}

pub fn write(model: &Model, name: &str, out: &mut dyn Write) -> Result<()> {
    let mut builder = Builder::default();
    let mut document = json!({"asset": {"version": "2.0", "generator": "wgpu-clip"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"name": name}]});
    // glTF allows no empty array, so nothing is a node with no mesh.
    if let Some(bounds) = model.bounds() {
        let vertices = || model.vertices.iter();
        let mut attributes = json!({"POSITION": builder.add_floats(vertices().map(|vertex| vertex.position))});
        builder.accessors[0]["min"] = json::numbers(&bounds[0].to_array());
        builder.accessors[0]["max"] = json::numbers(&bounds[1].to_array());
        if model.has.normals {
            let unit =
                |normal: Vec3| if (normal.length() - 1.0).abs() < 1e-5 { normal } else { normal.normalize_or(Vec3::Z) };
            attributes["NORMAL"] = builder.add_floats(vertices().map(|vertex| unit(vertex.normal.into()).to_array()));
        }
        if model.has.uvs {
            attributes["TEXCOORD_0"] = builder.add_floats(vertices().map(|vertex| model.uv(vertex, true)));
        }
        if model.has.colors {
            attributes["COLOR_0"] = builder.add_floats(vertices().map(|vertex| vertex.color));
        }
        let primitive = |(indices, mode): (&Vec<u32>, u32)| json!({"attributes": attributes, "indices": builder.add(UNSIGNED_INT, 1, indices.iter().copied()), "mode": mode});
        let primitives: Value = model
            .indices
            .iter()
            .zip([0, 1, 4])
            .rev()
            .filter(|(indices, _)| !indices.is_empty())
            .map(primitive)
            .collect();
        document["nodes"][0]["mesh"] = 0.into();
        document["meshes"] = json!([{"primitives": primitives}]);
        document["buffers"] = json!([{"byteLength": builder.binary.len()}]);
        document["bufferViews"] = builder.views.into();
        document["accessors"] = builder.accessors.into();
    }

    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let chunks: Vec<(&[u8; 4], &Vec<u8>)> =
        [(b"JSON", &text), (b"BIN\0", &builder.binary)].into_iter().filter(|chunk| !chunk.1.is_empty()).collect();
    let total = u32::try_from(12 + chunks.iter().map(|chunk| 8 + chunk.1.len()).sum::<usize>());
    let total = total.map_err(|_| Error::other("a GLB holds at most 4 GiB; write PLY instead"))?;
    out.write_all([*b"glTF", 2_u32.to_le_bytes(), total.to_le_bytes()].as_flattened())?;
    for (kind, data) in chunks {
        out.write_all([(data.len() as u32).to_le_bytes(), *kind].as_flattened())?;
        out.write_all(data)?;
    }
    Ok(())
}
