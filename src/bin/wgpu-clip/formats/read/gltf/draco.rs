//! Decodes primitives that are compressed with Draco.

use super::accessor::{Component, Data, Table, width_of};
use super::document::{Accessor, Primitive, extension, find};
use crate::formats::limits::MAX_FILE_BYTES;
use draco_core::{DecodeLimits, DecoderBuffer, Mesh, MeshDecoder};
use serde::Deserialize;
use std::collections::BTreeMap;

pub const EXTENSION: &str = "KHR_draco_mesh_compression";

/// A stream may hold this many times what its accessors claim. Encoders split and merge vertices, and not all of them
/// update those counts, which the limits have been checked against.
const SLACK: u64 = 4;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stream {
    buffer_view: usize,
    /// The id of each attribute in the stream.
    attributes: BTreeMap<String, u32>,
}

pub fn is_used_by(primitive: &Primitive) -> bool {
    primitive.properties.get("extensions").is_some_and(|all| all.get(EXTENSION).is_some())
}

pub struct Decoded {
    mesh: Mesh,
    ids: BTreeMap<String, u32>,
}

impl Decoded {
    /// Decodes a primitive. Returns `None` if it is not compressed.
    pub fn new(data: &Data, primitive: &Primitive, positions: &Accessor) -> Result<Option<Self>, String> {
        let Some(Stream { buffer_view, attributes }) = extension(&primitive.properties, EXTENSION)? else {
            return Ok(None);
        };
        let indices: &Accessor =
            primitive.indices.map_or(Ok(positions), |i| find(&data.document.accessors, i, "accessor"))?;
        let max_points: u64 = SLACK * positions.count as u64;
        let max_bytes: u64 = max_points * attributes.len().max(16) as u64 * size_of::<[f32; 4]>() as u64;
        data.budget.spend(positions.count, attributes.len().max(1) * size_of::<[f64; 4]>(), "Draco streams")?;
        data.budget.spend(indices.count, size_of::<u64>(), "Draco streams")?;
        let limits = DecodeLimits::default()
            .with_max_points(max_points)
            .with_max_faces(SLACK * indices.count as u64 / 3)
            .with_max_decoded_bytes(max_bytes.min(MAX_FILE_BYTES));
        let mut buffer = DecoderBuffer::new(data.view(buffer_view)?).with_limits(limits);
        let mut mesh = Mesh::new();
        MeshDecoder::new()
            .decode(&mut buffer, &mut mesh)
            .map_err(|error| format!("its Draco stream is damaged, or larger than its accessors say: {error}"))?;
        if mesh.num_points() as u64 > max_points {
            return Err(format!(
                "its Draco stream has {} vertices, and POSITION {}",
                mesh.num_points(),
                positions.count
            ));
        }
        Ok(Some(Self { mesh, ids: attributes }))
    }

    pub fn vertex_count(&self) -> usize {
        self.mesh.num_points()
    }

    pub fn indices(&self) -> Vec<u32> {
        self.mesh.faces().iter().flatten().map(|corner| corner.0).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        self.ids.contains_key(name)
    }

    /// Reads an attribute that the stream has, as [`Data::read`] does an accessor.
    pub fn read(
        &self,
        name: &str,
        accessor: &Accessor,
        shapes: &[&str],
        used_indices: &[u32],
    ) -> Result<Table, String> {
        let width = width_of(accessor, shapes)?;
        let component = Component::from_code(accessor.component_type)?;
        let attribute =
            self.mesh.attribute_by_unique_id(self.ids[name]).ok_or(format!("its Draco stream lacks {name}"))?;
        let is_normalized: bool = accessor.normalized && attribute.data_type() != draco_core::DataType::Float32;
        let value = |&stored: &f32| if is_normalized { component.normalize(stored.into()) } else { stored.into() };
        let all: Vec<f32> = attribute.read_f32s(self.vertex_count(), width);
        let values: Vec<f64> =
            used_indices.iter().flat_map(|&pick| &all[pick as usize * width..][..width]).map(value).collect();
        Ok(Table { width, values })
    }
}
