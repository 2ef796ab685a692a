//! Models that are far from the origin.

use crate::glb::*;
use crate::obj_scenes::cube;
use crate::support::*;
use serde_json::json;

const FAR: [f64; 3] = [500_000.1, -5_400_000.3, 0.7];

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_building_far_away_is_cut_as_well_as_one_at_zero_and_every_format_but_stl_holds_it() {
    let [x, y, z] = FAR;
    let folder = Folder::new().with("far.obj", cube(FAR, 0.2, false));
    let regions = [
        (format!("--plane=0,-1,0,{}", y + 0.05), 0.002),
        (format!("--plane=-0.6,-0.6,0,{}", 0.6 * (x + y + 0.2)), 0.004),
        (format!("--box={},{},0,6e5,0,9", x + 0.1, y + 0.15), 0.001),
        (format!("--eye={},{},{} --near 0.45", x + 0.1, y - 0.4, z + 0.1), 0.006),
    ];
    for ((flags, expected), backend) in regions.iter().flat_map(|region| BACKENDS.map(|backend| (region, backend))) {
        let line = format!("clip far.obj {flags} --cap --json --backend {backend}");
        let near =
            |found: f64, what: &str| assert!((found / expected - 1.0).abs() < 1e-5, "{line}: {what} has {found}");
        let report = folder.json(&format!("{line} -o out.obj"));
        near(report["caps"]["volume"].as_f64().unwrap(), "the report");
        near(volume(&precise_triangles(&folder.text("out.obj"))), "the OBJ");
        assert_eq!(report["notes"], json!([]));
        if backend == "cpu" {
            folder.run(&format!("{line} --check -o out.glb"));
            near(volume(&Glb::new(&folder.bytes("out.glb")).triangles()), "the GLB");
            folder.run(&format!("{line} -o out.ply"));
            near(folder.load("out.ply")["parts"][0]["volume"].as_f64().unwrap(), "the PLY");
            assert_noted(&folder.json(&format!("{line} -o out.stl")), "STL's 32-bit floats");
        }
    }
    folder.run("clip far.obj --backend cpu -o out.obj");
    assert!(folder.text("out.obj").contains("v 500000.1 -5400000.3 0.7\n"));
}

#[test]
fn far_nodes_and_far_vertices_of_a_gltf_are_cut_precisely() {
    let far_node = cube_in(
        json!([{"translation": [5_000_000.1, 0, 0], "children": [1]}, {"mesh": 0, "translation": [-0.1, 0, 0]}]),
    );
    let mut far_vertices = cube_in(json!([{"mesh": 0, "children": [1], "scale": [1, 2, 0.5]}, {"name": "marker"}]));
    let corners: Vec<f32> = CORNERS.chunks(3).flat_map(|corner| [corner[0] + 5e6, corner[1], corner[2]]).collect();
    far_vertices["meshes"][0]["primitives"][0]["attributes"]["POSITION"] =
        add(&mut far_vertices, 5126, "VEC3", &corners).into();
    for document in [far_node, far_vertices] {
        let folder = Folder::new().with("a.gltf", document.to_string());
        folder.run("clip a.gltf --plane=-1,0,0,5000000.3 --cap --backend cpu -o out.glb");
        let glb = Glb::new(&folder.bytes("out.glb"));
        assert_near(volume(&glb.triangles()), 1.2, 1e-6, "the slice");
        assert!(glb.triangles().as_flattened().iter().all(|corner| (4_999_999.999..5_000_000.301).contains(&corner.x)));
    }
}

#[test]
fn parts_that_are_far_apart_each_get_an_origin_and_one_part_that_spans_both_gets_a_note() {
    let [here, there] = [[0.1; 3], FAR].map(|corner| cube(corner, 0.2, false));
    let folder =
        Folder::new().with("two.obj", format!("o here\n{here}o there\n{there}")).with("one.obj", here + &there);
    let report = folder.load("two.obj");
    for part in 0..2 {
        assert!((report["parts"][part]["volume"].as_f64().unwrap() - 0.008).abs() < 1e-8, "{report}");
    }
    assert_noted(&folder.load("one.obj"), "too large for its detail");
}

#[test]
fn positions_that_f32_holds_come_back_with_the_same_bits() {
    for corner in [[100.0, 0.5, -3.0], [4_000_000.5, 1e-20_f32.into(), -70_000.007_812_5]] {
        let folder = Folder::new().with("a.obj", cube(corner, 2.0, false));
        let expected: Vec<f32> = [corner, corner.map(|c| c + 2.0)].concat().into_iter().map(|c| c as f32).collect();
        for format in ["obj", "ply", "glb", "stl"] {
            let report = folder.json(&format!("clip a.obj --backend cpu --json -o out.{format}"));
            let bounds = numbers(&folder.load(&format!("out.{format}"))["bounds"]);
            assert!(bounds.iter().map(|&c| c as f32).eq(expected.iter().copied()), "{format}: {bounds:?}");
            assert_eq!(report["notes"], json!([]));
        }
        assert!(String::from_utf8_lossy(&folder.bytes("out.ply")).contains("property float x"));
        assert!(Glb::new(&folder.bytes("out.glb")).json["nodes"][0].get("translation").is_none());
    }
}
