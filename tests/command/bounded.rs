//! Small files that name something large many times. Only Linux enforces the cap on memory that they run under.
#![cfg(target_os = "linux")]

use crate::glb::*;
use crate::support::*;
use serde_json::{Value, json};
use std::process::Command;

fn within_a_gibibyte(folder: &Folder, arguments: &str) -> Command {
    let mut command = Command::new("sh");
    let line = format!("ulimit -v 1048576 && exec \"$0\" clip {arguments} --backend cpu --json");
    command.current_dir(folder.path("")).args(["-c", &line, env!("CARGO_BIN_EXE_wgpu-clip")]);
    command
}

fn zeros(document: &mut Value, shape: &str, count: usize) -> usize {
    push(&mut document["accessors"], json!({"componentType": 5126, "type": shape, "count": count}))
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn each_product_of_two_counts_is_refused_before_it_is_made() {
    let instanced = |document: &mut Value, count: usize| {
        let places = zeros(document, "VEC3", count);
        document["nodes"][0]["extensions"] =
            json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": places}}});
    };
    type Change = fn(&mut Value) -> usize;
    let changes: [(&str, Change); 8] = [
        ("instances", |_| 1_000_000),
        ("instances", |document| {
            document["meshes"][0]["name"] = "n".repeat(30_000).into();
            50_000
        }),
        ("instances", |document| {
            document["meshes"][0]["primitives"][0]["extras"] = json!(vec![0; 5000]);
            20_000
        }),
        ("instances", |document| {
            document["materials"] = json!([{"name": "n".repeat(30_000)}]);
            document["meshes"][0]["primitives"][0]["material"] = json!(0);
            50_000
        }),
        ("instances", |document| {
            document["meshes"][0]["primitives"] = json!(vec![document["meshes"][0]["primitives"][0].clone(); 300]);
            20_000
        }),
        ("joints", |document| {
            document["skins"] = json!([{"joints": vec![0; 10_000]}]);
            document["nodes"] = json!(vec![json!({"mesh": 0, "skin": 0}); 1000]);
            1
        }),
        ("accessors", |document| {
            let positions = zeros(document, "VEC3", 999_999);
            document["meshes"][0]["primitives"] = json!(vec![json!({"attributes": {"POSITION": positions}}); 90]);
            1
        }),
        ("images", |document| {
            add(document, 5121, "SCALAR", &[png(0), vec![0; 300_000]].concat());
            let view = document["bufferViews"][2].clone();
            let image = |_| json!({"bufferView": push(&mut document["bufferViews"], view.clone())});
            document["images"] = (0..5000).map(image).collect();
            1
        }),
    ];
    let folder = with_file_cases();
    for (word, change) in changes {
        let mut document = cube_in(json!([{"mesh": 0}]));
        let count = change(&mut document);
        instanced(&mut document, count);
        folder.write("a.gltf", document.to_string());
        assert_refused(&mut within_a_gibibyte(&folder, "a.gltf --plane=0,0,-1,1 -o out.glb"), &[word, "limit"]);
    }
    let groups: String = (0..10_000).map(|number| format!("g {number}\nf 1 2 3\n")).collect();
    folder.write("a.obj", format!("usemtl {}\n{CUBE}{groups}", "n".repeat(200_000)));
    for (name, word) in
        [("a.obj", "names of materials"), ("long-names.gltf", "names"), ("many-morphs.gltf", "accessors")]
    {
        assert_refused(&mut within_a_gibibyte(&folder, &format!("{name} -o out.obj")), &[word, "limit"]);
    }
}

#[test]
fn instances_share_a_mesh_that_has_an_invalid_vertex_and_images_share_a_view() {
    let mut document = cube_in(json!(vec![json!({"mesh": 0}); 400]));
    let mut positions = [0.0_f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0].repeat(1000);
    positions[0] = f32::NAN;
    let positions = add(&mut document, 5126, "VEC3", &positions);
    add(&mut document, 5121, "SCALAR", &[png(0), vec![0; 300_000]].concat());
    document["meshes"][0]["primitives"] = json!([{"attributes": {"POSITION": positions}}]);
    document["images"] = json!(vec![json!({"bufferView": 3}); 5000]);
    let folder = Folder::new().with("a.gltf", document.to_string());
    let output = within_a_gibibyte(&folder, "a.gltf -o out.glb").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (&report["stats"]["invalid"], Glb::new(&folder.bytes("out.glb")).list("meshes").len()),
        (&json!(400), 1)
    );
}
