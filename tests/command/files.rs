//! Files as users have them, and what survives a conversion.

use crate::support::*;
use serde_json::json;

#[test]
fn text_formats_load_in_every_encoding_and_case() {
    let (folder, obj) =
        (Folder::new(), format!("# café \\\nmtllib C:\\absent\\\n{}", CUBE.replace("f 1 3", "f 1 \\\n  3")));
    for (name, text, triangles) in
        [("A.OBJ", obj, 12), ("A.Ply", PLY.into(), 2), ("A.STL", STL.into(), 1), ("A.GLTF", gltf(|_| ()), 1)]
    {
        for (i, bytes) in encodings(&text).into_iter().enumerate() {
            folder.write(name, bytes);
            let report = folder.load(name);
            assert_eq!(
                (&report["triangles"], report["area"].as_f64()),
                (&json!(triangles), Some(f64::from(triangles) / 2.0)),
                "{name}, encoding {i}"
            );
        }
    }
}

#[test]
fn a_concave_face_keeps_its_area_winding_and_every_corner() {
    let ring = [[0, 0], [3, 0], [6, 0], [6, 6], [6, 6], [4, 6], [4, 2], [2, 2], [2, 4], [2, 6], [0, 6]];
    for (start, sign) in (0..ring.len()).flat_map(|start| [(start, 1), (start, -1)]) {
        let vertices: String =
            (0..11).map(|k| ring[(start + k) % 11]).map(|[x, y]| format!("v {} {y} 3\n", sign * x)).collect();
        let folder = Folder::new().with("u.obj", format!("{vertices}f 1 2 3 4 5 6 7 8 9 10 11\n"));
        folder.run("clip u.obj --backend cpu -o out.obj");
        let obj = parse_obj(&folder.text("out.obj"));
        assert_eq!(
            (obj.corners.len(), obj.area, obj.volume.round(), obj.open_edges),
            (27, 28.0, f64::from(28 * sign), 10)
        );
    }
}

const DRESSED: &str = "v 0.1 0 7.038531e-26 1 0 0\nv 2 0 1e-30 0 1 0\nv 0 2 16777216 0 0.2 1\nvt 0 0\nvt 1 0.25\nvt 0.5 1\nvn 0 0.6 0.8\n\
                       usemtl a\nf 1/1/1 2/2/1 3/3/1\nl 1 2 3\np 3\n";

#[test]
fn attributes_survive_each_format_that_has_them_and_the_rest_is_reported() {
    let (folder, original) = (Folder::new().with("in.obj", DRESSED), parse_obj(DRESSED).corners);
    for (format, counts, lost) in [
        ("obj", [1, 2, 1], "materials"),
        ("glb", [1, 2, 1], "materials"),
        ("ply", [1, 2, 0], "points"),
        ("stl", [1, 0, 0], "UVs"),
    ] {
        let report = folder.json(&format!("clip in.obj --backend cpu --json -o out.{format}"));
        assert_noted(&report, lost);
        let back = folder.json(&format!("clip out.{format} --backend cpu --json -o back.obj"));
        assert_eq!([&back["triangles"], &back["lines"], &back["points"]], counts);
        for (found, expected) in parse_obj(&folder.text("back.obj")).corners.iter().zip(&original) {
            assert!(
                if format == "stl" { found[0] == expected[0][..3] } else { found == expected },
                "{format}: {found:?}"
            );
        }
    }
}

#[test]
fn attributes_are_interpolated_at_a_cut_and_caps_face_outward() {
    let folder = Folder::new().with("in.obj", "v 0 0 0\nv 2 0 0\nv 0 2 0\nv 0 0 2\nvt 0 0\nvt 1 0\nvt 0 1\nvn 0 0 -1\nf 1/1/1 3/3/1 2/2/1\nf 1/1 2/2 4/1\nf 2/2 3/3 4/1\nf 3/3 1/1 4/1\n");
    folder.run("clip in.obj --plane 2,0,0,-1 --cap -o out.obj");
    let corners = parse_obj(&folder.text("out.obj")).corners;
    let (surface, cap) = corners.split_at(9);
    assert!(surface.iter().all(|[position, uv, _]| *uv == [position[0] / 2.0, position[1] / 2.0]));
    assert!(cap.len() == 3 && cap.iter().all(|[_, _, normal]| *normal == [-1.0, 0.0, 0.0]));
}

#[test]
fn gltf_nodes_nest_mirror_and_use_files_beside_them() {
    let document = gltf(|document| {
        document["nodes"] =
            json!([{"children": [1], "translation": [0, 0, 3]}, {"mesh": 0, "scale": [-2, 1, 1]}, {"mesh": 0}]);
        document["buffers"][0]["uri"] = "two%20words.bin".into();
    });
    let folder = Folder::new()
        .with("a.gltf", document)
        .with("two words.bin", bytemuck::cast_slice::<f32, u8>(&[0., 0., 0., 1., 0., 0., 0., 1., 0.]));
    assert_eq!(
        numbers(&folder.json("clip a.gltf --backend cpu --json -o out.obj")["bounds"]),
        [-2.0, 0.0, 3.0, 0.0, 1.0, 3.0]
    );
    assert_eq!(parse_obj(&folder.text("out.obj")).volume, 1.0);
}

#[test]
fn ply_faces_may_come_first_and_carry_their_own_uvs_and_colours() {
    let ply = "ply\nformat ascii 1.0\nelement face 1\nproperty list uchar uint vertex_index\nproperty list uchar float texcoord\nproperty uchar green\n\
               element vertex 3\nproperty double x\nproperty short y\nproperty float z\nelement tristrips 1\nproperty list int int vertex_indices\n\
               end_header\n3 0 1 2 6 0 0 1 0 0 0.5 51\n0 0 0\n1 0 0\n0 1 0\n5 0 1 -1 2 1\n";
    let folder = Folder::new().with("a.ply", ply);
    folder.run("clip a.ply --backend cpu -o out.obj");
    let corners = parse_obj(&folder.text("out.obj")).corners;
    assert_eq!(
        (corners.len(), &corners[2][..2]),
        (3, &[vec![0.0, 1.0, 0.0, 1.0, 0.2_f32.into(), 1.0], vec![0.0, 0.5]][..])
    );
}

#[test]
fn zero_and_negative_zero_are_one_point() {
    let folder = Folder::new().with("a.obj", CUBE.replace("f 1 3 4 2", "v -0 0 -0\nf 9 3 4 2"));
    folder.run("clip a.obj --backend cpu -o out.obj");
    assert_eq!(parse_obj(&folder.text("out.obj")).open_edges, 0);
}

#[cfg(unix)]
#[test]
fn names_stay_text() {
    let name = "a\nv 9 9 9\n<script>&\"\\.obj";
    let folder = Folder::new().with(name, CUBE);
    for format in ["obj", "glb"] {
        let output = folder
            .command(&format!("clip --backend cpu --json --plane 0,0,1,-0.5 --outline out.svg -o out.{format}"))
            .arg(name)
            .output()
            .unwrap();
        assert_eq!(serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["file"], name);
        assert_eq!(folder.load(&format!("out.{format}"))["area"], 3.0);
    }
    assert!(!folder.text("out.obj").contains("v 9") && folder.text("out.svg").contains("&lt;script&gt;&amp;"));
}

#[test]
fn a_failure_leaves_existing_files_untouched_and_no_other_behind() {
    let folder = Folder::new().with("cube.obj", CUBE).with("short.obj", "v 0 0").with("out.obj", "before");
    folder.refuses("clip short.obj --backend cpu -o out.obj", &["short.obj", "line 1"]);
    folder.refuses("clip cube.obj --backend cpu -o out.obj --png absent/a.png", &["a.png"]);
    assert_refused(
        folder.command("clip cube.obj --backend cpu -o out.obj --png a.png").env("WGPU_ADAPTER_NAME", "no such name"),
        &["adapter"],
    );
    assert_eq!((folder.text("out.obj").as_str(), std::fs::read_dir(folder.path("")).unwrap().count()), ("before", 3));
    folder.run("clip cube.obj --backend cpu --plane 0,0,1,-0.5 -o cube.obj");
    assert_eq!(folder.load("cube.obj")["area"], 3.0);
}
