//! Splits a Bevy mesh in two closed halves, on the CPU.

use bevy::mesh::{Indices, MeshVertexAttribute, PrimitiveTopology, VertexAttributeValues};
use bevy::prelude::*;
use std::ops::Range;
use wgpu_clip::section::{Capped, Capper};
use wgpu_clip::{Error, Options, VertexLayout, Volume, plane_through, wgpu};

/// One side of a mesh that a plane has split.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeshHalf {
    /// The surface and then the caps, with all the attributes of the original. It may have no triangles.
    pub mesh: Mesh,
    /// The place among the mesh's indices at which the caps begin.
    pub first_cap_index: usize,
    /// The number of cuts that have no cap, because the mesh is no solid there.
    pub uncapped_count: usize,
}

/// Splits a triangle list by the plane through `point`. The first half is the one that `normal` points to.
///
/// Attributes are blended along each edge that is cut, and integers are copied. A cap gets its own normal and tangent,
/// and `UV_0` at the mesh's scale. Its other attributes are those of the surface round it.
///
/// # Errors
///
/// Fails if the mesh is only on the GPU, is not a triangle list, has morph targets, or has compressed positions, normals,
/// tangents or UVs. It also fails if the normal is zero.
pub fn split_mesh(mesh: &Mesh, point: Vec3, normal: Vec3) -> wgpu_clip::Result<[MeshHalf; 2]> {
    let columns: Vec<Column> = columns_of(mesh)?;
    if normal == Vec3::ZERO {
        return Err(Error::Volume("the plane's normal is zero, so it has no sides; give it one".into()));
    }
    let (layout, capper) = describe(&columns)?;
    let indices: Vec<u32> = indices_of(mesh, columns[0].values.len());
    let input =
        columns[1..].iter().fold(wgpu_clip::Mesh::new(&columns[0].padded), |all, each| all.with_buffer(&each.padded));
    let input: wgpu_clip::Mesh = input.with_indices(&indices);
    let half_toward = |normal: Vec3| -> wgpu_clip::Result<MeshHalf> {
        let volume = Volume::everything().with_plane(plane_through(point.into(), normal.into()));
        let solid: Capped = capper.cap(&layout, Options::new(), &input, &volume)?;
        let first_cap_index: usize = solid.caps().first().map_or(solid.indices().len(), |cap| 3 * cap.triangles.start);
        let vertices: Vec<Vec<u8>> = with_caps_completed(&solid, first_cap_index, &columns);
        let mut half = Mesh::new(PrimitiveTopology::TriangleList, mesh.asset_usage);
        for column in &columns {
            let bytes: Vec<u8> = vertices.iter().flat_map(|vertex| &vertex[column.bytes.clone()]).copied().collect();
            half.insert_attribute(column.attribute, values_like(column.values, &bytes));
        }
        half.insert_indices(Indices::U32(solid.indices().to_vec()));
        Ok(MeshHalf { mesh: half, first_cap_index, uncapped_count: solid.uncapped().len() })
    };
    Ok([half_toward(normal)?, half_toward(-normal)?])
}

/// The indices of a mesh, or those that a mesh with none implies.
pub(crate) fn indices_of(mesh: &Mesh, vertex_count: usize) -> Vec<u32> {
    match mesh.try_indices() {
        Ok(indices) => indices.iter().map(|index| index as u32).collect(),
        Err(_) => (0..vertex_count as u32).collect(),
    }
}

/// One attribute of all vertices.
struct Column<'a> {
    attribute: MeshVertexAttribute,
    values: &'a VertexAttributeValues,
    /// The values, each padded to whole words.
    padded: Vec<u8>,
    /// The attribute's place in an interleaved vertex, without its padding.
    bytes: Range<usize>,
}

/// The attributes of a mesh that can be split. The position is the first.
fn columns_of(mesh: &Mesh) -> wgpu_clip::Result<Vec<Column<'_>>> {
    let refuse = |fault: &str| Err(Error::Input(format!("the mesh {fault}")));
    let Ok(attributes) = mesh.try_attributes() else {
        return refuse("is only on the GPU; add `MAIN_WORLD` to its `RenderAssetUsages`");
    };
    if mesh.primitive_topology() != PrimitiveTopology::TriangleList {
        return refuse("is not a triangle list; convert it first");
    }
    if mesh.try_has_morph_targets().unwrap_or(false) {
        return refuse("has morph targets, which cannot be split; apply or remove them first");
    }
    let plain = [
        Mesh::ATTRIBUTE_POSITION,
        Mesh::ATTRIBUTE_NORMAL,
        Mesh::ATTRIBUTE_TANGENT,
        Mesh::ATTRIBUTE_UV_0,
        Mesh::ATTRIBUTE_UV_1,
    ];
    let mut columns: Vec<Column> = Vec::new();
    for (&attribute, values) in attributes {
        if plain.iter().any(|usual| usual.id == attribute.id && usual.format != attribute.format) {
            return refuse(&format!("has a compressed {}; compress it after it is split", attribute.name));
        }
        let size = attribute.format.size() as usize;
        let padding: &[u8] = &[0; 3][..size.next_multiple_of(4) - size];
        let padded: Vec<u8> =
            values.get_bytes().chunks(size).flat_map(|value| value.iter().chain(padding)).copied().collect();
        let start: usize = columns.last().map_or(0, |last| last.bytes.end.next_multiple_of(4));
        columns.push(Column { attribute, values, padded, bytes: start..start + size });
    }
    if columns.first().is_none_or(|first| first.attribute.id != Mesh::ATTRIBUTE_POSITION.id) {
        return refuse("has no positions");
    }
    Ok(columns)
}

/// The layout of the columns, and a capper that knows which of them are the normal and the UVs.
fn describe(columns: &[Column]) -> wgpu_clip::Result<(VertexLayout, Capper)> {
    let attribute_at = |(shader_location, column): (u32, &Column)| {
        [wgpu::VertexAttribute { format: column.attribute.format, offset: 0, shader_location }]
    };
    let attributes: Vec<[wgpu::VertexAttribute; 1]> = (0..).zip(columns).map(attribute_at).collect();
    let mut buffers: Vec<wgpu::VertexBufferLayout> = Vec::new();
    let mut capper = Capper::new();
    for (column, attributes) in columns.iter().zip(&attributes) {
        // The capper numbers the attributes that are described, from the one after the position.
        let number: usize = buffers.iter().skip(1).map(|buffer| buffer.attributes.len()).sum();
        if column.attribute.id == Mesh::ATTRIBUTE_NORMAL.id {
            capper = capper.with_normal(number);
        } else if column.attribute.id == Mesh::ATTRIBUTE_UV_0.id {
            capper = capper.with_uv(number);
        }
        let array_stride = column.bytes.len().next_multiple_of(4) as u64;
        let buffer = wgpu::VertexBufferLayout { array_stride, step_mode: wgpu::VertexStepMode::Vertex, attributes };
        // The bytes of a format that wgpu-clip does not know are left undescribed, and so are copied.
        let is_known: bool =
            buffers.first().is_none_or(|first| VertexLayout::from_wgpu(&[first.clone(), buffer.clone()], 0).is_ok());
        buffers.push(wgpu::VertexBufferLayout { attributes: if is_known { attributes } else { &[] }, ..buffer });
    }
    Ok((VertexLayout::from_wgpu(&buffers, 0)?, capper))
}

/// The bytes of each vertex. Those of the caps get the attributes that the capper leaves at zero.
fn with_caps_completed(solid: &Capped, first_cap_index: usize, columns: &[Column]) -> Vec<Vec<u8>> {
    let stride = solid.layout().stride_bytes() as usize;
    let original: Vec<&[u8]> = solid.vertex_bytes().chunks(stride).collect();
    let mut vertices: Vec<Vec<u8>> = original.iter().map(|vertex| vertex.to_vec()).collect();
    let position_of = |index: u32| {
        Vec3::from_array(bytemuck::pod_read_unaligned(&original[index as usize][columns[0].bytes.clone()]))
    };
    let surface = Sweep::new(solid.indices()[..first_cap_index].iter().map(|&index| (position_of(index), index)));
    let own = [Mesh::ATTRIBUTE_POSITION.id, Mesh::ATTRIBUTE_NORMAL.id, Mesh::ATTRIBUTE_UV_0.id];
    for cap in solid.caps() {
        // This is the direction of u. The fourth number is the one that Bevy's own tangents have for such UVs.
        let normal = Vec3::from(cap.normal);
        let up: Vec3 = if normal.abs().max_position() == 2 { Vec3::Y } else { Vec3::Z };
        let tangent: [f32; 4] = up.cross(normal).normalize().extend(-1.0).into();
        let indices: &[u32] = &solid.indices()[3 * cap.triangles.start..3 * cap.triangles.end];
        for &index in indices {
            let neighbour: u32 = surface.nearest_to(position_of(index)).unwrap_or(index);
            for column in columns.iter().filter(|column| !own.contains(&column.attribute.id)) {
                let is_tangent: bool = column.attribute.id == Mesh::ATTRIBUTE_TANGENT.id;
                let value: &[u8] = if is_tangent {
                    bytemuck::bytes_of(&tangent)
                } else {
                    &original[neighbour as usize][column.bytes.clone()]
                };
                vertices[index as usize][column.bytes.clone()].copy_from_slice(value);
            }
        }
    }
    vertices
}

/// Vertices in their order along a line, to find the nearest. A vertex of a cap lies on one of the surface, unless it
/// bridges a gap.
struct Sweep(Vec<(f32, Vec3, u32)>);

impl Sweep {
    /// A unit vector that few meshes have a flat face across.
    const DIRECTION: Vec3 = Vec3::new(0.48, 0.6, 0.64);

    fn new(vertices: impl Iterator<Item = (Vec3, u32)>) -> Self {
        let mut sorted: Vec<(f32, Vec3, u32)> =
            vertices.map(|(at, index)| (at.dot(Self::DIRECTION), at, index)).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.2.cmp(&b.2)));
        sorted.dedup_by_key(|vertex| vertex.2);
        Self(sorted)
    }

    fn nearest_to(&self, point: Vec3) -> Option<u32> {
        let along: f32 = point.dot(Self::DIRECTION);
        let (before, after) = self.0.split_at(self.0.partition_point(|vertex| vertex.0 < along));
        let (mut least, mut nearest) = (f32::INFINITY, None);
        let sides: [&mut dyn Iterator<Item = &(f32, Vec3, u32)>; 2] = [&mut after.iter(), &mut before.iter().rev()];
        for side in sides {
            for &(place, at, index) in side {
                if (place - along).abs() >= least {
                    break;
                }
                if at.distance(point) < least {
                    (least, nearest) = (at.distance(point), Some(index));
                }
            }
        }
        nearest
    }
}

/// Values of the same format as `model`, from their bytes.
fn values_like(model: &VertexAttributeValues, bytes: &[u8]) -> VertexAttributeValues {
    macro_rules! among {
        ($($format:ident)+) => {
            match model {
                $(VertexAttributeValues::$format(_) => VertexAttributeValues::$format(bytemuck::pod_collect_to_vec(bytes)),)+
            }
        };
    }
    among!(
        Uint8 Uint8x2 Uint8x4 Sint8 Sint8x2 Sint8x4 Unorm8 Unorm8x2 Unorm8x4 Snorm8 Snorm8x2 Snorm8x4
        Uint16 Uint16x2 Uint16x4 Sint16 Sint16x2 Sint16x4 Unorm16 Unorm16x2 Unorm16x4 Snorm16 Snorm16x2 Snorm16x4
        Float16 Float16x2 Float16x4 Float32 Float32x2 Float32x3 Float32x4 Float64 Float64x2 Float64x3 Float64x4
        Uint32 Uint32x2 Uint32x3 Uint32x4 Sint32 Sint32x2 Sint32x3 Sint32x4 Unorm10_10_10_2 Unorm8x4Bgra
    )
}
