//! Other people's files, which are not part of this repository.
//! `WGPU_CLIP_MESHES=FOLDER cargo test -- --ignored public_meshes` runs these.

use crate::glb::Glb;
use crate::support::*;
use std::collections::BTreeSet;
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Batch, Clipper, Format, Interpolation, Mesh, Options, VertexLayout, Volume};

fn source(name: &str) -> std::path::PathBuf {
    std::path::Path::new(
        &std::env::var_os("WGPU_CLIP_MESHES").expect("set WGPU_CLIP_MESHES to the folder of public meshes"),
    )
    .join(name)
}

/// A copy of the file and its neighbours, and its name.
fn fetch(path: &str) -> (Folder, String) {
    let (folder, path) = (Folder::new(), source(path));
    for entry in std::fs::read_dir(path.parent().unwrap()).unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    (folder, path.file_name().unwrap().to_str().unwrap().to_owned())
}

fn rows(table: &str) -> Vec<Vec<String>> {
    let rows: Vec<Vec<String>> = std::fs::read_to_string(source(table))
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect();
    assert!(rows.len() > 3);
    rows
}

#[test]
#[ignore = "needs WGPU_CLIP_MESHES"]
fn every_file_loads_with_the_right_counts_area_and_bounds() {
    for row in rows("expected.tsv") {
        let (folder, name) = fetch(&row[0]);
        let report = folder.json(&format!("clip {name} --backend cpu --json -o out.obj"));
        folder.run(&format!("clip {name} --backend cpu --plane=1,1,1,-0.3 --cap -o out.glb"));
        let found = ["triangles", "lines", "points", "area", "bounds"].iter().flat_map(|key| numbers(&report[key]));
        let obj = parse_obj(&folder.text("out.obj"));
        for (column, found) in
            (1..11).zip(found).chain([(12, obj.volume)]).filter(|&(column, _)| !row[column].is_empty())
        {
            assert_near(
                found,
                row[column].parse().unwrap(),
                if column < 4 { 0.0 } else { 1e-5 },
                &format!("{name}, column {column}"),
            );
        }
        assert!(row[11] != "yes" || obj.open_edges == 0, "{name} is open");
    }
}

#[test]
#[ignore = "needs WGPU_CLIP_MESHES"]
fn compressed_and_sloppy_files_load_and_are_written_again_whole() {
    for row in rows("scenes.tsv") {
        let (folder, name) = fetch(&row[0]);
        for report in [folder.json(&format!("clip {name} --backend cpu --json -o out.glb")), folder.load("out.glb")] {
            assert!(row[1].is_empty() || report["triangles"] == row[1].parse::<u64>().unwrap(), "{name}");
            assert_near(report["area"].as_f64().unwrap(), row[2].parse().unwrap(), 1e-4, &name);
        }
    }
}

#[test]
#[ignore = "needs WGPU_CLIP_MESHES"]
fn assemblies_keep_their_nodes_materials_and_images() {
    for path in
        ["rough/2CylinderEngine.glb", "scenes/CesiumMilkTruck.glb", "scenes/Ingenuity.glb", "models/cakeBirthday.glb"]
    {
        let (folder, name) = fetch(path);
        let whole = folder.json(&format!("clip {name} --backend cpu --json -o whole.glb"));
        let [before, after] = [&name, "whole.glb"].map(|name| Glb::new(&folder.bytes(name)));
        // The cake has one node that is in no scene.
        assert_eq!(before.names("nodes")[usize::from(name.starts_with("cake"))..], after.names("nodes"));
        // The file also has four meshes that no node uses.
        let used: std::collections::BTreeSet<u64> =
            before.list("nodes").iter().filter_map(|node| node["mesh"].as_u64()).collect();
        assert_eq!(used.len(), after.list("meshes").len(), "meshes of {name}");
        for key in ["materials", "images"] {
            assert_eq!(before.list(key).len(), after.list(key).len(), "{key} of {name}");
        }
        let bounds = numbers(&whole["bounds"]);
        let line = format!("clip {name} --plane=0,0,-1,{} --cap --check --json", 0.47 * bounds[2] + 0.53 * bounds[5]);
        let report = folder.json(&format!("{line} -o a.glb --rest b.glb"));
        let mut surface = 0.0;
        for (side, file) in [(&report, "a.glb"), (&report["rest"], "b.glb")] {
            assert_near(folder.load(file)["area"].as_f64().unwrap(), side["area"].as_f64().unwrap(), 1e-5, &name);
            surface += side["area"].as_f64().unwrap() - side["caps"]["area"].as_f64().unwrap();
        }
        assert_near(surface, whole["area"].as_f64().unwrap(), 1e-5, &name);
    }
}

#[test]
#[ignore = "needs WGPU_CLIP_MESHES"]
fn drawings_have_the_lengths_and_areas_that_ray_casting_gives() {
    for row in rows("drawings.tsv") {
        let (folder, name) = fetch(&row[0]);
        folder.run(&format!("draw {name} {} --crease=50 --faces --check -o out.obj", row[1]));
        let text = folder.text("out.obj");
        assert_near(crate::draw::line_length(&text), row[2].parse().unwrap(), 5e-3, &name);
        if let Some(view) = row[1].strip_prefix("--view=") {
            let view =
                glam::DVec3::from_slice(&view.split(',').map(|c| c.parse().unwrap()).collect::<Vec<_>>()).normalize();
            let normals: Vec<_> =
                precise_triangles(&text).into_iter().map(|[a, b, c]| (b - a).cross(c - a) / 2.0).collect();
            assert_near(normals.iter().map(|n| n.dot(view).abs()).sum(), row[3].parse().unwrap(), 1e-3, &name);
            assert_near(
                normals.iter().map(|n| (n.dot(view) * n.normalize_or_zero().dot(view)).abs()).sum(),
                row[4].parse().unwrap(),
                1e-3,
                &name,
            );
        }
    }
    let (folder, name) = fetch("rough/2CylinderEngine.glb");
    folder.run(&format!("draw {name} --view front --plane=0,0,-1,0 --hidden -o out.dxf"));
}

#[test]
#[ignore = "needs WGPU_CLIP_MESHES"]
fn every_cut_matches_in_area_and_capped_volume() {
    for (row, backend) in rows("cuts.tsv").iter().flat_map(|row| BACKENDS.map(|backend| (row, backend))) {
        let (folder, name) = fetch(&row[0]);
        let line = format!("clip {name} {} --backend {backend} -o out.obj", row[1]);
        folder.run(&format!("{line} --check"));
        assert_near(parse_obj(&folder.text("out.obj")).area, row[2].parse().unwrap(), 1e-4, &line);
        folder.run(&format!("{line} --cap"));
        if !row[3].is_empty() {
            let obj = parse_obj(&folder.text("out.obj"));
            assert_eq!((obj.open_edges, obj.crowded_edges), (0, 0), "{line}");
            assert_near(obj.area, row[3].parse().unwrap(), 1e-4, &line);
            assert_near(obj.volume, row[4].parse().unwrap(), 1e-4, &line);
        }
    }
}

#[test]
#[ignore = "needs WGPU_CLIP_MESHES"]
fn each_capped_cut_and_its_cutaway_add_up_to_the_whole() {
    for row in rows("cuts.tsv").iter().filter(|row| !row[3].is_empty()) {
        let (folder, name) = fetch(&row[0]);
        let measure = |flags: &str| {
            let report = folder.json(&format!("clip {name} {flags} --cap --json -o out.obj"));
            let obj = parse_obj(&folder.text("out.obj"));
            assert_eq!((obj.open_edges, obj.crowded_edges), (0, 0), "{name} {flags}");
            (obj.area - report["caps"]["area"].as_f64().unwrap(), obj.volume)
        };
        let (whole, inside) = (measure("--backend cpu"), measure(&format!("{} --backend cpu", row[1])));
        for backend in BACKENDS {
            let flags = format!("{} --invert --check --backend {backend}", row[1]);
            let outside = measure(&flags);
            assert_near(inside.0 + outside.0, whole.0, 1e-5, &format!("the area of {name} {flags}"));
            assert_near(inside.1 + outside.1, whole.1, 1e-5, &format!("the volume of {name} {flags}"));
        }
    }
}

#[test]
#[ignore = "needs WGPU_CLIP_MESHES"]
fn a_cad_part_cut_at_each_of_its_face_heights_stays_closed() {
    let (folder, name) = fetch("models/featuretype.ply");
    folder.run(&format!("clip {name} --backend cpu -o whole.obj"));
    let whole = parse_obj(&folder.text("whole.obj"));
    let level =
        whole.corners.chunks(3).filter(|face| face.iter().all(|corner| (corner[0][2] - face[0][0][2]).abs() < 1e-6));
    let heights: BTreeSet<String> = level.flatten().map(|corner| (corner[0][2] as f32).to_string()).collect();
    assert!(heights.len() > 5);
    for (height, backend) in
        heights.iter().flat_map(|height| BACKENDS.map(|backend| (height.parse::<f32>().unwrap(), backend)))
    {
        let halves = [1.0, -1.0].map(|sign: f32| {
            folder.run(&format!(
                "clip {name} --plane 0,0,{sign},{} --cap --backend {backend} -o out.obj",
                -sign * height
            ));
            parse_obj(&folder.text("out.obj"))
        });
        assert!(halves.iter().all(|half| half.open_edges == 0 && half.crowded_edges == 0), "z = {height} on {backend}");
        assert_near(halves[0].volume + halves[1].volume, whole.volume, 1e-6, &format!("z = {height}"));
    }
}

#[test]
#[ignore = "needs WGPU_CLIP_MESHES"]
fn rooms_seen_from_inside_pass_the_check_and_the_picture_comparison() {
    let (gpu, layout) = (
        Gpu::new().unwrap(),
        VertexLayout::xyz(24, 0).with_attribute(12, Format::Float32x3, Interpolation::Perspective),
    );
    let clipper = Clipper::with_options(gpu.device(), &layout, Options::new().with_source_ids(true)).unwrap();
    for (path, eye) in [
        ("models/zdm2.glb", [4.7, -1.2, 0.5]),
        ("models/zdm2.glb", [-6.9, -1.2, -8.4]),
        ("models/living_room.glb", [0.0, 1.2, 4.8]),
    ] {
        let (folder, name) = fetch(path);
        folder.run(&format!("clip {name} --eye={},{},{} --check", eye[0], eye[1], eye[2]));
        folder.run(&format!("clip {name} --backend cpu -o whole.obj"));
        let positions =
            parse_obj(&folder.text("whole.obj")).corners.into_iter().map(|[p, ..]| [0, 1, 2].map(|i| p[i] as f32));
        let vertices: Vec<[[f32; 3]; 2]> = positions.map(|p| [p, p.map(|c| 0.5 + 0.5 * c.sin())]).collect();
        let (buffer, mut kept) = (gpu.buffer(&vertices).unwrap(), clipper.append_buffer(100_000).unwrap());
        for direction in [[1.0, -0.2, 0.3], [-1.0, 0.3, 0.1], [0.2, -0.4, 1.0], [0.1, 0.1, -1.0]] {
            let view = glam::camera::rh::view::look_to_mat4(
                eye.into(),
                glam::Vec3::from(direction).normalize(),
                glam::Vec3::Y,
            );
            let volume = Volume::from_matrix(
                (glam::camera::rh::proj::directx::perspective(1.2, 1.0, 0.2, 30.0) * view).to_cols_array_2d(),
            );
            let clipped = gpu.read(|encoder| {
                clipper.record(encoder, &Batch::new(&buffer, vertices.len() as u32), &volume, &mut kept)?;
                kept.read(encoder)
            });
            let report = wgpu_clip::check(&layout, &Mesh::new(&vertices), &volume, &clipped.unwrap()[0]).unwrap();
            let pictures = gpu.compare([256, 256], &layout, &Mesh::new(&vertices), &volume, &kept).unwrap();
            let differing = pictures.differences().map(|difference| difference.covered_count());
            if !pictures.passed() {
                let row = |view: usize| {
                    pictures.clipped[view].beside(&pictures.original[view]).beside(&pictures.differences()[view])
                };
                let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/room.png");
                row(0).beside(&row(1)).write_png(std::fs::File::create(path).unwrap()).unwrap();
                println!("actual, expected and difference are in {path}");
            }
            println!("{name} toward {direction:?}: {differing:?} pixels differ on {}", gpu.name());
            assert!(
                report.passed() && pictures.passed() && pictures.original[0].covered_count() > 30_000,
                "{report}; {differing:?} pixels differ"
            );
        }
    }
}
