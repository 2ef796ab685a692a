//! What a section should look like: the same parts cut on the CPU with real caps, and drawn by Bevy alone.

use crate::stage::*;
use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy_wgpu_clip::wgpu_clip::section::Capper;
use bevy_wgpu_clip::wgpu_clip::{self as clip, Format, Interpolation, Options, VertexLayout, Volume};
use bevy_wgpu_clip::{CutPart, Section};

pub fn behind(z: f32) -> Volume {
    Volume::everything().with_plane([0.0, 0.0, -1.0, z])
}

/// Hides each section, and takes a picture with real cuts of its visible parts in its place.
pub fn real_picture(stage: &mut Stage, volume: &Volume, name: &str) -> Picture {
    let world = stage.world();
    let mut parts = world.query::<(&Mesh3d, &CutPart, &GlobalTransform, &InheritedVisibility)>();
    let real_cut = |(mesh, part, at, _): (&Mesh3d, &CutPart, &GlobalTransform, _)| {
        let mesh = world.resource::<Assets<Mesh>>().get(mesh).unwrap();
        let in_own_space = volume.clone().in_model_space(at.to_matrix().to_cols_array_2d());
        (capped(mesh, &in_own_space), part.material().clone(), at.compute_transform())
    };
    let cuts: Vec<_> = parts.iter(world).filter(|part| part.3.get()).map(real_cut).collect();
    let root = stage.world().spawn((Transform::IDENTITY, Visibility::Visible)).id();
    for (mesh, material, at) in cuts.into_iter().filter(|cut| cut.0.count_vertices() > 0) {
        let mesh = Mesh3d(stage.add(mesh));
        stage.world().spawn((mesh, MeshMaterial3d(material), at, ChildOf(root)));
    }
    set_sections(stage.world(), Visibility::Hidden);
    let picture = stage.settled_picture(&format!("{name}-real"));
    set_sections(stage.world(), Visibility::Inherited);
    stage.world().despawn(root);
    stage.step();
    picture
}

fn set_sections(world: &mut World, to: Visibility) {
    world
        .query_filtered::<&mut Visibility, With<Section>>()
        .iter_mut(world)
        .for_each(|mut visibility| *visibility = to);
}

fn capped(mesh: &Mesh, volume: &Volume) -> Mesh {
    let attributes = [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL];
    let [positions, normals] = attributes.map(|attribute| mesh.attribute(attribute).unwrap().as_float3().unwrap());
    let indices: Vec<u32> = mesh.indices().unwrap().iter().map(|index| index as u32).collect();
    let layout =
        VertexLayout::xyz(12, 0).with_buffer(12).with_attribute(0, Format::Float32x3, Interpolation::Perspective);
    let input = clip::Mesh::new(positions).with_buffer(normals).with_indices(&indices);
    let solid = Capper::new().with_normal(0).cap(&layout, Options::new(), &input, volume).unwrap();
    assert_eq!(solid.uncapped(), []);
    let vertices: &[[[f32; 3]; 2]] = bytemuck::cast_slice(solid.vertex_bytes());
    let mut real = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default());
    for (column, attribute) in attributes.into_iter().enumerate() {
        real.insert_attribute(attribute, vertices.iter().map(|vertex| vertex[column]).collect::<Vec<_>>());
    }
    real.with_inserted_indices(Indices::U32(solid.indices().to_vec()))
}

#[track_caller]
pub fn assert_is_real(stage: &mut Stage, found: &Picture, volume: &Volume, name: &str) {
    let expected = real_picture(stage, volume, name);
    let wrong_count = difference(found, &expected, 6);
    assert!(wrong_count <= 2 && covered_count(&expected) > 400, "{name}: {wrong_count} pixels differ from real caps");
}

#[track_caller]
pub fn assert_settles_as_real(stage: &mut Stage, volume: &Volume, name: &str) {
    let found = stage.settled_picture(name);
    assert_is_real(stage, &found, volume, name);
}
