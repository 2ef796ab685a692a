//! glTF 2 and GLB: the default scene, with node transforms applied.

mod accessor;
mod buffers;
mod document;
mod scene;

use super::{check_count, text};
use crate::model::{LINES, Model, POINTS, TRIANGLES, Vertex};
use crate::{Outcome, json};
use accessor::Data;
use document::{Document, Primitive, find};
use glam::{DMat3, DMat4, DVec3};
use std::path::Path;

/// Extensions that change nothing about the geometry, or that the accessors handle anyway.
const HARMLESS: [&str; 5] = ["KHR_mesh_quantization", "KHR_materials_", "KHR_texture_", "EXT_texture_", "KHR_lights_"];
const DRACO: &str = "KHR_draco_mesh_compression";

type Setter<'a> = &'a dyn Fn(&mut Vertex, [f64; 4]);

pub fn parse(bytes: &[u8], path: &Path) -> Outcome<Model> {
    let (text, embedded) = buffers::split(bytes)?;
    let document: Document = json::parse(text::decode(text).trim_end_matches('\0'))?;
    if !document.asset.version.starts_with('2') {
        return Err(
            format!("asset.version is {}, and only glTF 2 is supported", text::quote(&document.asset.version)).into()
        );
    }
    if let Some(name) =
        document.extensions_required.iter().find(|name| !HARMLESS.iter().any(|start| name.starts_with(start)))
    {
        return Err(format!("extensionsRequired: {}", unsupported(name)).into());
    }
    let instances = scene::instances(&document)?;
    check_total(&document, &instances)?;

    let data = Data { document: &document, buffers: buffers::load(&document, embedded, path)? };
    let mut model = Model::default();
    model.has.v_from_top = true;
    for (mesh, matrix) in instances {
        for (i, primitive) in document.meshes[mesh].primitives.iter().enumerate() {
            add_primitive(&mut model, &data, primitive, matrix)
                .map_err(|cause| format!("mesh {mesh}, primitive {i}: {cause}"))?;
        }
    }
    let extras = [
        (!document.materials.is_empty(), "materials"),
        (!document.animations.is_empty(), "animations"),
        (!document.skins.is_empty(), "skins"),
        (document.scenes.len() > 1, "scenes other than the default"),
        (
            document.extensions_used.iter().any(|name| name == "EXT_mesh_gpu_instancing"),
            "the instances of EXT_mesh_gpu_instancing",
        ),
    ];
    extras.iter().filter(|extra| extra.0).for_each(|extra| model.leave_out(extra.1));
    Ok(model)
}

fn unsupported(extension: &str) -> String {
    let what = if extension == DRACO { " (Draco compression)" } else { "" };
    format!("{}{what} is not supported; export the file without it", text::quote(extension))
}

/// A small file can show a large mesh many times, so the whole is counted before any of it is built.
fn check_total(document: &Document, instances: &[(usize, DMat4)]) -> Result<(), String> {
    let count = |accessor: Option<&usize>| {
        accessor.and_then(|&i| document.accessors.get(i)).map(|accessor| accessor.count as u64)
    };
    let size = |primitive: &Primitive| -> u64 {
        let vertices = primitive.attributes.values().filter_map(|accessor| count(Some(accessor))).max().unwrap_or(0);
        let corners = if primitive.mode.unwrap_or(4) == 4 { 3 } else { 1 };
        vertices.max(count(primitive.indices.as_ref()).unwrap_or(0) / corners).max(1)
    };
    let sizes: Vec<u64> =
        document.meshes.iter().map(|mesh| mesh.primitives.iter().map(size).fold(0, u64::saturating_add)).collect();
    instances.iter().try_fold(0_u64, |total, &(mesh, _)| {
        let total = total.saturating_add(*find(&sizes, mesh, "mesh")?);
        check_count(total, "vertices or primitives").map_err(|cause| format!("mesh {mesh}: {cause}")).map(|()| total)
    })?;
    Ok(())
}

fn add_primitive(model: &mut Model, data: &Data, primitive: &Primitive, matrix: DMat4) -> Result<(), String> {
    let Some(&positions) = primitive.attributes.get("POSITION") else { return Ok(()) };
    if primitive.extensions.contains_key(DRACO)
        && find(&data.document.accessors, positions, "accessor")?.buffer_view.is_none()
    {
        return Err(unsupported(DRACO));
    }
    let (first, is_moved) = (model.vertices.len(), matrix != DMat4::IDENTITY);
    let place = |p: DVec3| if is_moved { matrix.transform_point3(p) } else { p };
    model.vertices.extend(
        data.read(positions, &["VEC3"])?.iter().map(|p| Vertex::at(place(DVec3::from_slice(p)).as_vec3().into())),
    );
    let (count, normal_matrix) = (model.vertices.len() - first, DMat3::from_mat4(matrix).inverse().transpose());
    let turn = |n: DVec3| if is_moved { (normal_matrix * n).normalize_or_zero() } else { n };

    for (name, &accessor) in primitive.attributes.iter().filter(|(name, _)| *name != "POSITION") {
        let (has, shapes, set): (&mut bool, &[&str], Setter) = match name.as_str() {
            "NORMAL" => (&mut model.has.normals, &["VEC3"], &|vertex, n| {
                vertex.normal = turn(DVec3::from_slice(&n)).as_vec3().into()
            }),
            "TEXCOORD_0" => (&mut model.has.uvs, &["VEC2"], &|vertex, [u, v, ..]| vertex.uv = [u as f32, v as f32]),
            "COLOR_0" => {
                (&mut model.has.colors, &["VEC3", "VEC4"], &|vertex, color| vertex.color = color.map(|c| c as f32))
            }
            _ => {
                model.leave_out(&format!("the attribute {}", text::quote(name)));
                continue;
            }
        };
        let values = data.read(accessor, shapes)?;
        if values.len() != count {
            return Err(format!("{name} has {} elements, and POSITION has {count}", values.len()));
        }
        *has = true;
        model.vertices[first..].iter_mut().zip(values).for_each(|(vertex, value)| set(vertex, value));
    }
    if !primitive.targets.is_empty() {
        model.leave_out("morph targets");
    }

    let checked = |&[index, ..]: &[f64; 4]| match (0.0..count as f64).contains(&index) {
        true => Ok((first + index as usize) as u32),
        false => Err(format!("the index {index} is out of range; there are {count} vertices")),
    };
    let ids: Vec<u32> = match primitive.indices {
        Some(accessor) => data.read(accessor, &["SCALAR"])?.iter().map(checked).collect::<Result<_, _>>()?,
        None => (first as u32..(first + count) as u32).collect(),
    };
    assemble(model, primitive.mode.unwrap_or(4), &ids, matrix.determinant() < 0.0)
}

/// A mirror would turn the faces inside out, so it reverses their winding.
fn assemble(model: &mut Model, mode: u32, ids: &[u32], is_mirrored: bool) -> Result<(), String> {
    let triangle = |[a, b, c]: [usize; 3]| if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|k| ids[k]);
    let count = ids.len();
    match mode {
        0 => model.indices[POINTS].extend(ids),
        1 => model.indices[LINES].extend(&ids[..count / 2 * 2]),
        2 if count > 1 => model.indices[LINES].extend((0..count).flat_map(|i| [ids[i], ids[(i + 1) % count]])),
        2 | 3 => model.indices[LINES].extend(ids.windows(2).flatten()),
        4 => model.indices[TRIANGLES].extend((0..count / 3).flat_map(|i| triangle([3 * i, 3 * i + 1, 3 * i + 2]))),
        5 => model.indices[TRIANGLES].extend((2..count).flat_map(|i| triangle([i - 2, i - 1 + i % 2, i - i % 2]))),
        6 => model.indices[TRIANGLES].extend((2..count).flat_map(|i| triangle([i - 1, i, 0]))),
        _ => return Err(format!("{mode} is no primitive mode")),
    }
    Ok(())
}
