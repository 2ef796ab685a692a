//! Works out the normals that a file lacks, from its faces.

use super::submesh::{Attribute, Kind, NORMAL, Submesh, area_vector};
use glam::DVec3;
use rustc_hash::FxHashMap;

/// Stands for the normal of a vertex that has none.
pub const NO_NORMAL: [f32; 3] = [0.0; 3];

/// The area-weighted normal of each vertex. Each triangle comes as its vertices and their positions.
pub fn face_normals(vertex_count: usize, triangles: impl Iterator<Item = ([usize; 3], [DVec3; 3])>) -> Vec<[f32; 3]> {
    let mut sums: Vec<DVec3> = vec![DVec3::ZERO; vertex_count];
    for (vertices, positions) in triangles {
        for vertex in vertices {
            sums[vertex] += area_vector(positions);
        }
    }
    sums.into_iter().map(|sum| sum.normalize_or(DVec3::Z).as_vec3().into()).collect()
}

/// Gives each vertex that lacks a normal that of its faces, if other vertices of the submesh have normals.
pub fn complete_normals(submesh: &mut Submesh) {
    let lacks_some = |each: &Attribute| each.name == NORMAL && each.values.as_chunks().0.contains(&NO_NORMAL);
    let Some(place) = submesh.attributes.iter().position(lacks_some) else { return };
    let of_faces: Vec<[f32; 3]> = face_normals(submesh.positions.len(), triangles_of(submesh));
    for (normal, of_faces) in submesh.attributes[place].values.as_chunks_mut().0.iter_mut().zip(of_faces) {
        if *normal == NO_NORMAL {
            *normal = of_faces;
        }
    }
}

/// Gives the submeshes of one mesh the normals that their smoothing groups stand for, unless they have normals.
pub fn bake_smoothing_groups(submeshes: &mut [Submesh]) {
    let key = |position: DVec3, group: u32| ((position + 0.0).to_array().map(f64::to_bits), group);
    let mut smooth: Vec<&mut Submesh> = submeshes.iter_mut().filter(|submesh| is_smooth_by_groups(submesh)).collect();
    let mut sums: FxHashMap<([u64; 3], u32), DVec3> = FxHashMap::default();
    for submesh in &smooth {
        for ((_, corners), &group) in triangles_of(submesh).zip(&submesh.smoothing_groups).filter(|pair| *pair.1 != 0) {
            for corner in corners {
                *sums.entry(key(corner, group)).or_default() += area_vector(corners);
            }
        }
    }
    for submesh in &mut smooth {
        let mut normals: Vec<f32> = Vec::with_capacity(3 * submesh.indices.len());
        for ((_, corners), &group) in triangles_of(submesh).zip(&submesh.smoothing_groups) {
            let flat: DVec3 = area_vector(corners).normalize_or(DVec3::Z);
            let normal_at = |corner: DVec3| sums.get(&key(corner, group)).map_or(flat, |sum| sum.normalize_or(flat));
            normals.extend(corners.into_iter().flat_map(|corner| normal_at(corner).as_vec3().to_array()));
        }
        let one_for_each_corner: Vec<u32> = (0..submesh.indices.len() as u32).collect();
        let mut apart: Submesh = submesh.with_vertices(Kind::Triangles, &submesh.indices, one_for_each_corner);
        apart.attributes.push(Attribute::new(NORMAL, 3, normals));
        **submesh = apart.welded();
    }
}

/// Whether smoothing groups decide how a submesh is shaded. They do not if it has normals.
pub fn is_smooth_by_groups(submesh: &Submesh) -> bool {
    !submesh.smoothing_groups.is_empty() && submesh.attribute(NORMAL).is_none()
}

fn triangles_of(submesh: &Submesh) -> impl Iterator<Item = ([usize; 3], [DVec3; 3])> {
    let triangles = submesh.indices.as_chunks::<3>().0.iter().filter(|_| submesh.kind == Kind::Triangles);
    let vertices = triangles.map(|corners| corners.map(|vertex| vertex as usize));
    vertices.map(|corners| (corners, corners.map(|vertex| submesh.positions[vertex])))
}
