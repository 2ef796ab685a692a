//! Gives the faces of a PLY file the images that its header names.

use crate::formats::read::linked_files;
use crate::formats::read::obj::mtl;
use crate::model::material::MtlLine;
use crate::model::scene_graph::Model;
use crate::model::submesh::{Kind, Submesh};
use crate::support::text;
use std::collections::BTreeMap;
use std::path::Path;

/// Adds a material for each file, and splits the triangles of the model's only mesh by the number of their texture.
pub fn add(ply: &Path, files: &[String], numbers: &[i32], model: &mut Model) {
    for name in files {
        // MeshLab lets a name refer to that of the model.
        let name: String = name.replace("<this>", &ply.file_stem().unwrap_or_default().to_string_lossy());
        let found = linked_files::find(ply, ply, name.trim_matches('"'));
        if let Err(cause) = &found {
            model.notes.push(format!("the image {} cannot be read: {cause}", text::quote(&name)));
        }
        let white = MtlLine { text: "Kd 1 1 1".to_owned(), image: None };
        let texture = MtlLine { text: "map_Kd".to_owned(), image: Some((name, found.ok())) };
        model.materials.push(mtl::material(None, vec![white, texture]));
    }
    if files.is_empty() {
        return;
    }
    let split = |submesh: Submesh| -> Vec<Submesh> {
        if submesh.kind != Kind::Triangles {
            return vec![Submesh { material: Some(0).filter(|_| numbers.is_empty()), ..submesh }];
        }
        let mut lists: BTreeMap<Option<usize>, Vec<u32>> = BTreeMap::new();
        for (corners, &number) in submesh.indices.chunks(3).zip(numbers) {
            lists
                .entry(usize::try_from(number).ok().filter(|&number| number < files.len()))
                .or_default()
                .extend(corners);
        }
        let with_material =
            |(material, indices)| Submesh { material, ..submesh.with_indices(Kind::Triangles, indices) };
        lists.into_iter().map(with_material).collect()
    };
    model.meshes[0].submeshes = std::mem::take(&mut model.meshes[0].submeshes).into_iter().flat_map(split).collect();
}
