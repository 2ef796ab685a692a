//! A cut glTF is still the same scene.

use crate::glb::*;
use crate::support::*;
use glam::{DMat4, DVec3};
use serde_json::{Value, json};

fn cut(document: &Value, flags: &str) -> (Value, Glb) {
    let folder = Folder::new().with("in.gltf", document.to_string());
    let backend = if flags.contains("--backend") { "" } else { "--backend cpu" };
    let report = folder.json(&format!("clip in.gltf {flags} {backend} --check --json -o out.glb"));
    (report, Glb::new(&folder.bytes("out.glb")))
}

#[test]
fn the_two_sample_files_keep_their_names_materials_and_image() {
    for backend in BACKENDS {
        let folder = with_case("parts.gltf");
        let report =
            folder.json(&format!("clip parts.gltf --plane=0,0,-1,1 --cap -o out.glb --json --backend {backend}"));
        let part = |name| json!({"name": name, "state": "cut", "area": 16.0, "cap_area": 4.0, "volume": 4.0});
        assert_eq!((&report["parts"], &report["notes"]), (&json!([part("brick"), part("steel")]), &json!([])));
        let glb = Glb::new(&folder.bytes("out.glb"));
        for (name, color) in [("brick", [1, 0, 0, 1]), ("steel", [0, 0, 1, 1])] {
            let [primitive] = glb.primitives(name) else { panic!("the cap has a primitive of its own") };
            assert_eq!(
                glb.at("materials", &primitive["material"])["pbrMetallicRoughness"]["baseColorFactor"],
                json!(color)
            );
        }
        assert_eq!((numbers(&glb.node("steel")["translation"]), volume(&glb.triangles())), (vec![3.0, 0.0, 0.0], 8.0));

        let folder = with_case("textured.gltf");
        folder.run(&format!("clip textured.gltf --plane=0,0,-1,1 --cap -o out.glb --backend {backend}"));
        let glb = Glb::new(&folder.bytes("out.glb"));
        let image = glb.view(&glb.json["images"][0]["bufferView"]);
        assert!(image.len() == 79 && image.starts_with(b"\x89PNG"));
        assert_eq!(glb.json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]["index"], 0);
    }
}

#[test]
fn whole_instances_stay_shared_and_removed_parts_take_what_only_they_used() {
    let mut document = cube_in(json!([
        {"name": "root", "children": [1, 2, 3, 4, 6, 7], "rotation": [0.6, 0, 0, 0.8], "extras": {"id": 7}},
        {"name": "a", "mesh": 0, "translation": [-8, 0, 0]},
        {"name": "b", "mesh": 0, "translation": [-4, 0, 0]},
        {"name": "mirrored", "mesh": 0, "matrix": [-1, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1, 0, 0.5, 0, 0, 1]},
        {"name": "emptied", "children": [5]},
        {"name": "gone", "mesh": 1, "translation": [4, 0, 0]},
        {"name": "eye", "camera": 0, "translation": [9, 0, 0]},
        {"name": "lamp", "extensions": {"KHR_lights_punctual": {"light": 0}, "MSFT_lod": {"ids": [1]}}},
    ]));
    let second = document["meshes"][0].clone();
    push(&mut document["meshes"], second);
    document["meshes"][0]["primitives"][0]["material"] = 1.into();
    document["meshes"][1]["primitives"][0]["material"] = 0.into();
    let varnish = |index| json!({"clearcoatTexture": {"index": index, "extensions": {"KHR_texture_transform": {"scale": [2, 2]}}}});
    document["materials"] = json!([
        {"name": "lost", "emissiveTexture": {"index": 0}, "extensions": {"KHR_materials_unlit": {}}},
        {"name": "kept", "extensions": {"KHR_materials_clearcoat": varnish(1)}, "occlusionTexture": {"index": 2}},
    ]);
    document["textures"] = json!([{"source": 0, "sampler": 0}, {"source": 1, "sampler": 1}, {"source": 2}]);
    document["samplers"] = json!([{"wrapS": 33071}, {"wrapS": 33648}]);
    document["images"] =
        json!([{"uri": data_uri(&png(1))}, {"uri": data_uri(&png(2)), "name": "coat"}, {"uri": "absent.png"}]);
    document["cameras"] = json!([{"type": "perspective", "perspective": {"yfov": 1, "znear": 1}}]);
    document["extensions"] = json!({"KHR_lights_punctual": {"lights": [{"type": "point"}]}});

    for flags in ["--backend gpu", "--backend gpu --cap", "--cap"] {
        let (report, glb) = cut(&document, &format!("--plane=-1,0,0,0 {flags}"));
        assert_eq!(glb.names("nodes"), ["root", "a", "b", "mirrored", "eye", "lamp"]);
        assert_eq!(
            glb.node("root"),
            &json!({"name": "root", "children": [1, 2, 3, 4, 5], "rotation": [0.6, 0.0, 0.0, 0.8], "extras": {"id": 7}})
        );
        assert!(glb.node("a")["mesh"] == glb.node("b")["mesh"] && glb.names("meshes") == ["cube", "cube"]);
        assert_eq!(
            glb.json["materials"],
            json!([{"name": "kept", "extensions": {"KHR_materials_clearcoat": varnish(0)}}])
        );
        assert_eq!(
            [&glb.json["textures"], &glb.json["samplers"]],
            [&json!([{"source": 0, "sampler": 0}]), &json!([{"wrapS": 33648}])]
        );
        assert_eq!((glb.names("images"), glb.view(&glb.json["images"][0]["bufferView"])), (vec!["coat"], &png(2)[..]));
        assert_eq!(
            glb.json["extensionsUsed"],
            json!(["KHR_lights_punctual", "KHR_materials_clearcoat", "KHR_texture_transform"])
        );
        assert_noted(&report, "absent.png");
        assert_noted(&report, "MSFT_lod");
        let states: Vec<&Value> = report["parts"].as_array().unwrap().iter().map(|part| &part["state"]).collect();
        assert_eq!(states, ["whole", "whole", "cut", "removed"]);
        assert_eq!(report["stats"]["input"], 48);
        if flags.contains("--cap") {
            assert_near(volume(&glb.triangles()), 8.0 + 8.0 + 18.0, 1e-6, "the file's volume");
            assert_near(report["caps"]["volume"].as_f64().unwrap(), 34.0, 1e-6, "the reported volume");
        } else {
            assert_eq!(report["stats"]["needed"], report["triangles"]);
        }
    }
}

#[test]
fn every_attribute_is_kept_and_blended_but_for_ids() {
    let mut document = cube_in(json!([{"name": "cube", "mesh": 0, "scale": [1, 1, 4]}]));
    let per_corner = |of: fn(&[f32]) -> Vec<f32>| CORNERS.chunks(3).flat_map(of).collect::<Vec<f32>>();
    let attributes = json!({
        "POSITION": 0,
        "NORMAL": add(&mut document, 5126, "VEC3", &per_corner(|p| p.iter().map(|c| (c - 1.0) / 3_f32.sqrt()).collect())),
        "TANGENT": add(&mut document, 5126, "VEC4", &per_corner(|_| vec![1.0, 0.0, 0.0, -1.0])),
        "TEXCOORD_0": add(&mut document, 5126, "VEC2", &per_corner(|p| vec![p[0], p[1]])),
        "TEXCOORD_1": add(&mut document, 5126, "VEC2", &per_corner(|p| vec![p[2], p[1]])),
        "COLOR_0": add(&mut document, 5126, "VEC3", &per_corner(|p| vec![p[2] / 2.0; 3])),
        "_HEAT": add(&mut document, 5126, "SCALAR", &per_corner(|p| vec![100.0 * p[2]])),
        "_FEATURE_ID_0": add(&mut document, 5123, "SCALAR", &[3_u16, 3, 3, 3, 9, 9, 9, 9]),
    });
    document["meshes"][0]["primitives"][0]["attributes"] = attributes.clone();
    for flags in ["--backend gpu", "--cap"] {
        let (report, glb) = cut(&document, &format!("--plane=0,0,-1,2 {flags}"));
        let written = &glb.primitives("cube")[0]["attributes"];
        assert!(
            written.as_object().unwrap().keys().eq(attributes.as_object().unwrap().keys())
                && report["notes"] == json!([])
        );
        let [positions, normals, uvs, heat, ids] =
            ["POSITION", "NORMAL", "TEXCOORD_1", "_HEAT", "_FEATURE_ID_0"].map(|name| glb.rows(&written[name]));
        let is_cap = |vertex: usize| normals[vertex] == [0.0, 0.0, 1.0];
        for (vertex, position) in positions.iter().enumerate() {
            assert!([0.0, 0.5].contains(&position[2]) && [3.0, 9.0].contains(&ids[vertex][0]));
            assert!(
                is_cap(vertex) || (uvs[vertex] == [position[2], position[1]] && heat[vertex][0] == 100.0 * position[2])
            );
        }
        assert_eq!((0..positions.len()).any(is_cap), flags == "--cap");
    }
}

#[test]
fn a_solid_that_is_six_instances_of_one_face_stays_closed() {
    let tilt = DMat4::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), 0.7);
    let axes = [DVec3::X, DVec3::Y, DVec3::Z];
    let mut nodes = json!([{"matrix": tilt.to_cols_array(), "children": [1, 2, 3, 4, 5, 6]}]);
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        let [u, v, normal] = [1, 2, 0].map(|step| (sign * axes[(axis + step) % 3]).extend(0.0));
        push(
            &mut nodes,
            json!({"mesh": 0, "matrix": DMat4::from_cols(u, v, normal, normal.with_w(1.0)).to_cols_array()}),
        );
    }
    let mut document = cube_in(nodes);
    let square: [f32; 18] = [-1., -1., 0., 1., -1., 0., 1., 1., 0., -1., -1., 0., 1., 1., 0., -1., 1., 0.];
    document["meshes"][0]["primitives"] =
        json!([{"attributes": {"POSITION": add(&mut document, 5126, "VEC3", &square)}}]);
    for backend in BACKENDS {
        let (report, glb) = cut(&document, &format!("--plane=0.3,0.1,-1,0 --cap --backend {backend}"));
        assert_eq!(report["caps"]["open_edges"], 0);
        assert_near(report["caps"]["volume"].as_f64().unwrap(), 4.0, 1e-6, "half of the cube");
        assert_near(volume(&glb.triangles()), 4.0, 1e-6, "the file");
    }
}

#[test]
fn rest_is_the_other_side_and_the_two_add_up() {
    let folder = with_case("instances.gltf");
    for flags in ["--plane=-1,-0.2,0,4", "--box=1,1,1,4,9,9", "--box=1,1,1,4,9,9 --invert"] {
        let report = folder
            .json(&format!("clip instances.gltf {flags} --cap --check --json --backend cpu -o a.glb --rest b.glb"));
        let [kept, rest] = ["a.glb", "b.glb"].map(|name| volume(&Glb::new(&folder.bytes(name)).triangles()));
        assert!(kept > 1.0 && rest > 1.0);
        assert_near(kept + rest, 24.0, 1e-6, flags);
        assert_near(report["rest"]["caps"]["volume"].as_f64().unwrap(), rest, 1e-6, flags);
    }
    folder.run("clip instances.gltf --plane=-1,0,0,1 --backend cpu --rest alone.stl");
    assert_eq!(folder.load("alone.stl")["area"], 60.0);
    folder.refuses("clip instances.gltf --backend cpu -o same.stl --rest ./same.stl", &["same file"]);
    folder.refuses("clip instances.gltf --backend cpu -o new.stl --rest absent/b.stl", &["b.stl"]);
    assert!(!folder.path("new.stl").exists());
}

#[test]
fn gpu_instances_are_placed_under_their_node_and_share_their_mesh() {
    let mut document = cube_in(json!([{"name": "row", "mesh": 0, "translation": [0, 0, 10]}]));
    let attributes = json!({
        "TRANSLATION": add(&mut document, 5126, "VEC3", &[0_f32, 0., 0., 10., 0., 0.]),
        "ROTATION": add(&mut document, 5122, "VEC4", &[0_i16, 0, 0, 32767, 0, 0, 32767, 0]),
        "SCALE": add(&mut document, 5126, "VEC3", &[1_f32, 1., 1., 1., 2., 3.]),
    });
    document["accessors"][3]["normalized"] = true.into();
    document["nodes"][0]["extensions"] = json!({"EXT_mesh_gpu_instancing": {"attributes": attributes}});
    document["extensionsRequired"] = json!(["EXT_mesh_gpu_instancing"]);
    let (report, glb) = cut(&document, "");
    assert_eq!(numbers(&report["bounds"]), [0.0, -4.0, 10.0, 10.0, 2.0, 16.0]);
    assert_eq!((glb.list("meshes").len(), volume(&glb.triangles()).round()), (1, 56.0));

    document["accessors"][2] = json!({"componentType": 5126, "type": "VEC3", "count": 9_000_000});
    Folder::new().with("a.gltf", document.to_string()).refuses("clip a.gltf --backend cpu", &["limit"]);
}

#[test]
fn morph_targets_and_skins_are_in_their_default_pose() {
    let mut document = cube_in(json!([{"mesh": 0}, {"mesh": 0, "weights": [2.0]}]));
    let lift: Vec<f32> = CORNERS.chunks(3).flat_map(|corner| [0.0, 0.0, corner[2]]).collect();
    document["meshes"][0]["primitives"][0]["targets"] = json!([{"POSITION": add(&mut document, 5126, "VEC3", &lift)}]);
    document["meshes"][0]["weights"] = json!([0.5]);
    let (report, _) = cut(&document, "");
    assert_eq!([0, 1].map(|part| report["parts"][part]["volume"].as_f64().unwrap().round()), [12.0, 24.0]);

    // The transform of a skinned node counts for nothing. The top of the cube hangs half from each joint.
    document["nodes"] = json!([
        {"mesh": 0, "skin": 0, "translation": [100, 0, 0], "scale": [3, 3, 3]},
        {"translation": [1, 0, 0], "children": [2]},
        {"translation": [0, 0, 6]},
    ]);
    let binds =
        [glam::Mat4::IDENTITY, glam::Mat4::from_translation([0.0, 0.0, -2.0].into())].map(|bind| bind.to_cols_array());
    document["skins"] =
        json!([{"joints": [1, 2], "inverseBindMatrices": add(&mut document, 5126, "MAT4", binds.as_flattened())}]);
    let weights: Vec<f32> =
        CORNERS.chunks(3).flat_map(|corner| [1.0 - corner[2] / 4.0, corner[2] / 4.0, 0.0, 0.0]).collect();
    document["meshes"][0]["primitives"][0]["attributes"] = json!({
        "POSITION": 0,
        "JOINTS_0": add(&mut document, 5121, "VEC4", &[0_u8, 1, 0, 0].repeat(8)),
        "WEIGHTS_0": add(&mut document, 5126, "VEC4", &weights),
    });
    let (report, glb) = cut(&document, "");
    for (found, expected) in numbers(&report["bounds"]).into_iter().zip([1.0, 0.0, 0.0, 3.0, 2.0, 5.0]) {
        assert_near(found, expected, 1e-6, "the posed bounds");
    }
    assert_near(volume(&glb.triangles()), 20.0, 1e-4, "the posed volume");
    assert_noted(&report, "skins");
}

#[test]
fn invalid_triangles_and_flattened_nodes_leave_a_valid_file() {
    let mut document =
        cube_in(json!([{"mesh": 0, "scale": [1, 0, 1]}, {"mesh": 1}, {"mesh": 0, "scale": [1e38, 1, 1]}]));
    let mut corners = CORNERS;
    corners[3] = f32::NAN;
    let damaged =
        json!({"primitives": [{"attributes": {"POSITION": add(&mut document, 5126, "VEC3", &corners)}, "indices": 1}]});
    push(&mut document["meshes"], damaged);
    for flags in ["", "--plane=0,0,-1,1"] {
        let (report, glb) = cut(&document, flags);
        assert_eq!([&report["stats"]["input"], &report["stats"]["invalid"]], [36, 14]);
        let area: f64 = glb.triangles().iter().map(|&[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum();
        assert_near(area, report["area"].as_f64().unwrap(), 1e-6, flags);
    }
}

#[cfg(unix)]
#[test]
fn nothing_is_read_from_outside_the_folder() {
    let mut document = cube_in(json!([{"mesh": 0}]));
    document["meshes"][0]["primitives"][0]["material"] = 0.into();
    document["materials"] = json!([{"emissiveTexture": {"index": 0}}]);
    document["textures"] = json!([{"source": 0}]);
    let folder = Folder::new()
        .with("secret.png", png(7))
        .with("secret.mtl", "newmtl a\nKd 0.123 0 0\n")
        .with("in/below/own.png", png(8));
    for name in ["png", "mtl"] {
        std::os::unix::fs::symlink(folder.path(&format!("secret.{name}")), folder.path(&format!("in/link.{name}")))
            .unwrap();
    }
    let absolute = folder.path("secret.png").display().to_string();
    for uri in [
        "../secret.png",
        "%2e%2e/secret.png",
        "below/../../secret.png",
        "link.png",
        &absolute,
        "below/../below/own.png",
    ] {
        document["images"] = json!([{"uri": uri}]);
        folder.write("in/a.gltf", document.to_string());
        let report = folder.json("clip in/a.gltf --backend cpu --json -o out.glb");
        let is_own = uri.ends_with("own.png");
        assert_eq!(Glb::new(&folder.bytes("out.glb")).list("images").len(), usize::from(is_own), "{uri}");
        assert_eq!(report["notes"].to_string().contains("own folder"), !is_own, "{uri}");
    }
    for name in ["../secret.mtl", "link.mtl"] {
        folder.write("in/a.obj", format!("mtllib {name}\nusemtl a\n{CUBE}"));
        assert_noted(&folder.json("clip in/a.obj --backend cpu --json -o out.obj"), "own folder");
        assert!(!folder.text("out.mtl").contains("0.123"));
    }
}
