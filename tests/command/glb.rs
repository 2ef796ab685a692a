//! Builds glTF files, and reads GLB files, with none of the command's code.

use base64::Engine;
use glam::{DMat4, DQuat, DVec3};
use serde_json::{Value, json};

/// A cube from 0 to 2.
pub const CORNERS: [f32; 24] =
    [0., 0., 0., 2., 0., 0., 0., 2., 0., 2., 2., 0., 0., 0., 2., 2., 0., 2., 0., 2., 2., 2., 2., 2.];
pub const INDICES: [u32; 36] =
    [0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5];

pub fn data_uri(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

/// One pixel.
pub fn png(grey: u8) -> Vec<u8> {
    let mut bytes = Vec::new();
    png::Encoder::new(&mut bytes, 1, 1).write_header().unwrap().write_image_data(&[grey]).unwrap();
    bytes
}

pub fn push(list: &mut Value, item: Value) -> usize {
    if list.is_null() {
        *list = json!([]);
    }
    list.as_array_mut().unwrap().push(item);
    list.as_array().unwrap().len() - 1
}

/// Adds an accessor with a buffer of its own.
pub fn add<T: bytemuck::Pod>(document: &mut Value, component_type: u32, shape: &str, values: &[T]) -> usize {
    let bytes: &[u8] = bytemuck::cast_slice(values);
    let buffer = push(&mut document["buffers"], json!({"byteLength": bytes.len(), "uri": data_uri(bytes)}));
    let view = push(&mut document["bufferViews"], json!({"buffer": buffer, "byteLength": bytes.len()}));
    let count = values.len() / width(shape);
    push(
        &mut document["accessors"],
        json!({"bufferView": view, "componentType": component_type, "type": shape, "count": count}),
    )
}

fn width(shape: &str) -> usize {
    if shape == "MAT4" { 16 } else { shape.strip_prefix("VEC").map_or(1, |digit| digit.parse().unwrap()) }
}

/// A document whose mesh 0 is the cube, with no scene.
pub fn cube_in(nodes: Value) -> Value {
    let mut document = json!({"asset": {"version": "2.0"}, "nodes": nodes});
    add(&mut document, 5126, "VEC3", &CORNERS);
    add(&mut document, 5125, "SCALAR", &INDICES);
    document["meshes"] = json!([{"name": "cube", "primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}]);
    document
}

pub struct Glb {
    pub json: Value,
    binary: Vec<u8>,
}

impl Glb {
    pub fn new(bytes: &[u8]) -> Self {
        let end = 20 + bytemuck::pod_read_unaligned::<u32>(&bytes[12..16]) as usize;
        Self {
            json: serde_json::from_slice(&bytes[20..end]).unwrap(),
            binary: bytes.get(end + 8..).unwrap_or(&[]).to_vec(),
        }
    }

    pub fn list(&self, key: &str) -> &[Value] {
        self.json[key].as_array().map_or(&[], Vec::as_slice)
    }

    pub fn names(&self, key: &str) -> Vec<&str> {
        self.list(key).iter().map(|each| each["name"].as_str().unwrap_or("")).collect()
    }

    pub fn at(&self, key: &str, number: &Value) -> &Value {
        &self.list(key)[number.as_u64().unwrap() as usize]
    }

    pub fn node(&self, name: &str) -> &Value {
        self.list("nodes").iter().find(|node| node["name"] == name).unwrap()
    }

    pub fn primitives(&self, node: &str) -> &[Value] {
        self.at("meshes", &self.node(node)["mesh"])["primitives"].as_array().unwrap()
    }

    pub fn view(&self, number: &Value) -> &[u8] {
        let view = self.at("bufferViews", number);
        &self.binary[view["byteOffset"].as_u64().unwrap_or(0) as usize..]
            [..view["byteLength"].as_u64().unwrap() as usize]
    }

    pub fn rows(&self, number: &Value) -> Vec<Vec<f64>> {
        let accessor = self.at("accessors", number);
        let bytes = self.view(&accessor["bufferView"]);
        let numbers: Vec<f64> = match accessor["componentType"].as_u64().unwrap() {
            5123 => bytemuck::pod_collect_to_vec::<u8, u16>(bytes).into_iter().map(f64::from).collect(),
            5125 => bytemuck::pod_collect_to_vec::<u8, u32>(bytes).into_iter().map(f64::from).collect(),
            _ => bytemuck::pod_collect_to_vec::<u8, f32>(bytes).into_iter().map(f64::from).collect(),
        };
        numbers.chunks(width(accessor["type"].as_str().unwrap())).map(<[f64]>::to_vec).collect()
    }

    /// In the world, and wound as they face there.
    pub fn triangles(&self) -> Vec<[DVec3; 3]> {
        let children = |list: &Value, matrix| {
            list.as_array().into_iter().flatten().map(|n| (self.at("nodes", n), matrix)).collect::<Vec<_>>()
        };
        let mut waiting = children(&self.json["scenes"][0]["nodes"], DMat4::IDENTITY);
        let mut triangles = Vec::new();
        while let Some((node, parent)) = waiting.pop() {
            let matrix = parent * local_matrix(node);
            waiting.extend(children(&node["children"], matrix));
            for primitive in
                node.get("mesh").into_iter().flat_map(|mesh| self.at("meshes", mesh)["primitives"].as_array().unwrap())
            {
                let positions = self.rows(&primitive["attributes"]["POSITION"]);
                let order = if matrix.determinant() < 0.0 { [0, 2, 1] } else { [0, 1, 2] };
                for corners in self.rows(&primitive["indices"]).chunks(3) {
                    triangles.push(
                        order.map(|k| matrix.transform_point3(DVec3::from_slice(&positions[corners[k][0] as usize]))),
                    );
                }
            }
        }
        triangles
    }
}

fn local_matrix(node: &Value) -> DMat4 {
    let numbers = |key: &str, default: &[f64]| node.get(key).map_or(default.to_vec(), crate::support::numbers);
    DMat4::from_cols_slice(&numbers("matrix", &DMat4::IDENTITY.to_cols_array()))
        * DMat4::from_scale_rotation_translation(
            DVec3::from_slice(&numbers("scale", &[1.0; 3])),
            DQuat::from_slice(&numbers("rotation", &[0.0, 0.0, 0.0, 1.0])),
            DVec3::from_slice(&numbers("translation", &[0.0; 3])),
        )
}

pub fn volume(triangles: &[[DVec3; 3]]) -> f64 {
    let cone = |corners: &[DVec3; 3]| {
        let [a, b, c] = corners.map(|corner| corner - triangles[0][0]);
        a.dot(b.cross(c)) / 6.0
    };
    triangles.iter().map(cone).sum()
}
