//! Splitting a mesh, which needs no app.

use bevy::mesh::{MeshVertexAttribute, VertexAttributeValues, VertexFormat};
use bevy::prelude::*;
use bevy_wgpu_clip::split_mesh;

const LABEL: MeshVertexAttribute = MeshVertexAttribute::new("Label", 900, VertexFormat::Uint8);

fn volume_of(mesh: &Mesh) -> f32 {
    mesh.triangles().unwrap().map(|Triangle3d { vertices: [a, b, c] }| a.dot(b.cross(c)) / 6.0).sum()
}

fn floats<const N: usize>(mesh: &Mesh, attribute: MeshVertexAttribute) -> Vec<[f32; N]> {
    let all: Vec<f32> = bytemuck::pod_collect_to_vec(mesh.attribute(attribute).unwrap().get_bytes());
    all.as_chunks().0.to_vec()
}

#[test]
fn both_halves_are_closed_and_have_every_attribute_on_their_caps_too() {
    for shape in [Mesh::from(Cylinder::default()), Torus::default().into(), Capsule3d::default().into()] {
        let positions = floats::<3>(&shape, Mesh::ATTRIBUTE_POSITION);
        let shape = shape
            .with_inserted_attribute(
                Mesh::ATTRIBUTE_COLOR,
                positions.iter().map(|&[x, y, z]| [x, y, z, 1.0]).collect::<Vec<_>>(),
            )
            .with_inserted_attribute(Mesh::ATTRIBUTE_TANGENT, vec![[1.0_f32, 0.0, 0.0, 1.0]; positions.len()])
            .with_inserted_attribute(LABEL, VertexAttributeValues::Uint8(vec![7; positions.len()]));
        for (point, normal) in [(Vec3::ZERO, Vec3::Z), (Vec3::new(0.1, 0.05, 0.0), Vec3::new(0.6, 0.8, 0.0))] {
            let halves = split_mesh(&shape, point, normal).unwrap();
            assert!((halves.iter().map(|half| volume_of(&half.mesh)).sum::<f32>() - volume_of(&shape)).abs() < 1e-4);
            for (half, inward) in halves.iter().zip([normal, -normal]) {
                let mesh = &half.mesh;
                let area: Vec3 =
                    mesh.triangles().unwrap().map(|Triangle3d { vertices: [a, b, c] }| (b - a).cross(c - a)).sum();
                assert!(area.length() < 1e-4 && half.uncapped_count == 0 && mesh.attributes().count() == 6);
                assert!(mesh.attribute(LABEL).unwrap().get_bytes().iter().all(|&label| label == 7));
                let [positions, normals] =
                    [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL].map(|each| floats::<3>(mesh, each));
                let [colors, tangents] =
                    [Mesh::ATTRIBUTE_COLOR, Mesh::ATTRIBUTE_TANGENT].map(|each| floats::<4>(mesh, each));
                for (&position, color) in positions.iter().zip(colors) {
                    assert!(inward.dot(Vec3::from(position) - point) > -1e-5);
                    assert!(
                        Vec3::from(position).extend(1.0).distance(color.into()) < 1e-5,
                        "{color:?} at {position:?}"
                    );
                }
                let uvs = floats::<2>(mesh, Mesh::ATTRIBUTE_UV_0);
                let of_caps: Vec<usize> = mesh.indices().unwrap().iter().skip(half.first_cap_index).collect();
                assert!(!of_caps.is_empty());
                for index in of_caps {
                    assert!(Vec3::from(normals[index]).distance(-inward) < 1e-5);
                    assert!(
                        (Vec3::from_slice(&tangents[index]).dot(positions[index].into()) - uvs[index][0]).abs() < 1e-5
                    );
                }
            }
        }
    }
}

#[test]
fn a_mesh_that_cannot_be_split_says_why() {
    let says = |mesh: &Mesh, normal: Vec3| split_mesh(mesh, Vec3::ZERO, normal).unwrap_err().to_string();
    let mut cube = Mesh::from(Cuboid::default());
    assert!(says(&cube, Vec3::ZERO).contains("normal is zero"));
    assert!(says(&Segment3d::default().into(), Vec3::Z).contains("not a triangle list"));
    assert!(says(&cube.clone().with_removed_attribute(Mesh::ATTRIBUTE_POSITION), Vec3::Z).contains("no positions"));
    assert!(says(cube.compress_normals().unwrap(), Vec3::Z).contains("compressed Vertex_Normal"));
}
