//! The small files in `tests/cases/files`, each of which has a known result, and others of their kinds.

use crate::glb::*;
use crate::ply::{Ply, values};
use crate::support::*;
use serde_json::{Value, json};

fn convert(folder: &Folder, line: &str) -> Value {
    folder.json(&format!("clip {line} --backend cpu --json"))
}

fn to_glb(folder: &Folder, line: &str) -> Glb {
    convert(folder, &format!("{line} -o out.glb"));
    Glb::new(&folder.bytes("out.glb"))
}

fn first_primitive(glb: &Glb) -> &Value {
    &glb.json["meshes"][0]["primitives"][0]
}

fn colors_as_ply(folder: &Folder, name: &str) -> Vec<f64> {
    convert(folder, &format!("{name} -o out.ply"));
    Ply::new(&folder.bytes("out.ply")).elements["vertex"]
        .iter()
        .flat_map(|each| values(each, "red green blue alpha"))
        .collect()
}

#[test]
fn colours_are_converted_and_have_one_range_in_a_file() {
    let folder = with_file_cases();
    let glb = to_glb(&folder, "grey-scan.ply");
    for (found, expected) in
        glb.rows(&first_primitive(&glb)["attributes"]["COLOR_0"])[0].iter().zip([0.216, 0.051, 0.014])
    {
        assert!((found - expected).abs() < 0.001, "{found}");
    }
    let grey = [128.0, 64.0, 32.0, 255.0].repeat(3);
    assert_eq!(colors_as_ply(&folder, "out.glb"), grey);
    folder.write("floats.ply", folder.text("grey-scan.ply").replace("property uchar", "property float"));
    assert_eq!(colors_as_ply(&folder, "floats.ply"), grey);
    assert_eq!(
        colors_as_ply(&folder, "byte-colours.obj"),
        [200, 100, 50, 255, 1, 1, 1, 255, 2, 1, 0, 255].map(f64::from)
    );
    folder.write("some.obj", "v 0 0 0\nv 1 0 0 1 1 1\nv 0 1 0 200 0 0\nf 1 2 3\n");
    assert_eq!(colors_as_ply(&folder, "some.obj"), [255, 255, 255, 255, 1, 1, 1, 255, 200, 0, 0, 255].map(f64::from));
}

#[test]
fn a_texture_transform_is_part_of_the_uvs_and_caps_allow_for_it() {
    let folder = with_file_cases();
    let largest_u =
        |name: &str| parse_obj(&folder.text(name)).corners.iter().map(|corner| corner[1][0]).fold(0.0, f64::max);
    convert(&folder, "quantized-crate.glb -o out.obj");
    assert_near(largest_u("out.obj"), 1.0, 1e-6, "u");

    let glb = to_glb(&folder, "quantized-crate.glb --plane=0,0,-1,0 --cap");
    let rows = |name: &str| glb.rows(&first_primitive(&glb)["attributes"][name]);
    let of_cap: Vec<f64> =
        rows("TEXCOORD_0").iter().zip(rows("NORMAL")).filter(|pair| pair.1[2] > 0.99).map(|pair| pair.0[0]).collect();
    let span = of_cap.iter().copied().fold(f64::MIN, f64::max) - of_cap.iter().copied().fold(f64::MAX, f64::min);
    assert_near(span / 4095.0, 2.0, 1e-3, "the cap's span");

    // A quarter turn takes the u of the extension's own example to -v.
    let mut document = cube_in(json!([{"mesh": 0}]));
    let uvs = add(&mut document, 5126, "VEC2", &[1.0_f32, 0.0].repeat(8));
    document["meshes"][0]["primitives"][0] =
        json!({"attributes": {"POSITION": 0, "TEXCOORD_1": uvs}, "indices": 1, "material": 0});
    let transform =
        json!({"rotation": std::f64::consts::FRAC_PI_2, "scale": [2, 1], "offset": [0.25, 0.5], "texCoord": 1});
    document["materials"] =
        json!([{"normalTexture": {"index": 0, "extensions": {"KHR_texture_transform": transform}}}]);
    folder.write("turned.gltf", document.to_string());
    convert(&folder, "turned.gltf -o out.obj");
    assert_eq!(parse_obj(&folder.text("out.obj")).corners[0][1], [0.25, 2.5]);
}

#[test]
fn a_texture_goes_to_glb_and_back_again() {
    let folder = with_file_cases();
    let image = folder.bytes("checks.png");
    for (name, expected) in [("textured-scan.ply", &image), ("tile.obj", &image), ("decimal-index.gltf", &Vec::new())] {
        let glb = to_glb(&folder, name);
        let texture =
            &glb.at("materials", &first_primitive(&glb)["material"])["pbrMetallicRoughness"]["baseColorTexture"];
        let found = glb.view(&glb.at("images", &glb.at("textures", &texture["index"])["source"])["bufferView"]);
        assert!(found.starts_with(b"\x89PNG") && found.starts_with(expected), "{name}");
        convert(&folder, "out.glb -o back.ply");
        assert_eq!(folder.bytes(&Ply::new(&folder.bytes("back.ply")).textures[0]), found);
        convert(&folder, "out.glb -o back.obj");
        assert_eq!(folder.bytes(folder.text("back.mtl").split("map_Kd ").nth(1).unwrap().trim()), found);
    }
    folder.write("checks.png", "BM is how a bitmap begins");
    assert_noted(&convert(&folder, "tile.obj -o out.glb"), "neither PNG nor JPEG");
    std::fs::remove_file(folder.path("checks.png")).unwrap();
    assert_noted(&convert(&folder, "textured-scan.ply -o out.glb"), "checks.png");
}

#[test]
fn smoothing_groups_stay_in_an_obj_and_become_normals_in_a_glb() {
    let folder =
        with_file_cases().with("cube.obj", CUBE.replace("f 1 3", "s 4\nf 1 3").replace("f 1 5", "s off\nf 1 5"));
    let groups_of_faces = |line: &str| {
        convert(&folder, &format!("{line} -o out.obj"));
        let (text, mut group) = (folder.text("out.obj"), "off");
        let mut groups = Vec::new();
        for line in text.lines() {
            group = line.strip_prefix("s ").unwrap_or(group);
            groups.extend(line.starts_with("f ").then(|| group.to_owned()));
        }
        groups
    };
    assert_eq!(groups_of_faces("quads.obj --plane=-1,0,0,2"), ["1"; 5]);
    let mut groups = groups_of_faces("cube.obj --plane=z<0.5 --cap");
    groups.dedup();
    assert_eq!(groups, ["4", "off"]);

    let glb = to_glb(&folder, "quads.obj");
    let rows = |name: &str| glb.rows(&first_primitive(&glb)["attributes"][name]);
    assert_eq!(rows("POSITION").len(), 6);
    for (position, normal) in rows("POSITION").iter().zip(rows("NORMAL")) {
        let slope = -normal[0] / normal[2];
        assert!(if position[0] == 1.0 {
            slope > 0.1 && slope < 0.49
        } else {
            (slope - position[0] / 6.0).abs() < 1e-6
        });
    }
    assert_noted(&convert(&folder, "quads.obj -o out.ply"), "smoothing groups");
}

#[test]
fn a_cap_has_the_material_of_most_of_its_rim_even_from_another_part() {
    let folder = with_file_cases();
    let glb = to_glb(&folder, "two-materials.glb --plane=0,0,-1,5 --cap");
    let counts = |glb: &Glb| -> Vec<usize> {
        let primitives = glb.list("meshes").iter().flat_map(|mesh| mesh["primitives"].as_array().unwrap());
        primitives.map(|primitive| glb.rows(&primitive["indices"]).len() / 3).collect()
    };
    let uncapped = counts(&to_glb(&folder, "two-materials.glb --plane=0,0,-1,5"));
    let largest = uncapped.iter().max().unwrap();
    assert!(counts(&glb).iter().zip(&uncapped).all(|(found, before)| (found > before) == (before == largest)));

    let (vertices, faces) = CUBE.split_at(CUBE.find('f').unwrap());
    for label in 2..6 {
        let part =
            |(number, face)| format!("o {number}\nusemtl {}\n{face}\n", if number == label { "label" } else { "body" });
        folder.write("parts.obj", vertices.to_owned() + &faces.lines().enumerate().map(part).collect::<String>());
        let report = convert(&folder, "parts.obj --plane=z<0.5 --cap");
        assert_eq!((&report["caps"]["volume"], &report["parts"][label]["cap_area"]), (&json!(0.5), &json!(0.0)));
    }
}

#[test]
fn what_a_viewer_would_show_is_measured() {
    let folder = with_file_cases();
    for name in ["invisible.gltf", "skin-scaled.gltf", "nan-normal.obj", "comment-first.stl"] {
        assert_eq!(convert(&folder, &format!("{name} -o out.glb"))["area"], 0.5, "{name}");
        assert_eq!(folder.load("out.glb")["area"], 0.5, "{name}");
    }
    let glb = to_glb(&folder, "invisible.gltf");
    assert!(glb.list("nodes").iter().any(|node| node["extensions"]["KHR_node_visibility"]["visible"] == false));
}

#[test]
fn no_index_that_is_written_points_at_nothing() {
    let folder = with_file_cases();
    assert_noted(&convert(&folder, "material-lod.gltf -o out.glb"), "MSFT_lod");
    assert!(!Glb::new(&folder.bytes("out.glb")).json.to_string().contains("MSFT_lod"));
    let document = gltf(|document| {
        document["nodes"][0] = json!({"mesh": 0, "camera": 0, "extensions": {"KHR_lights_punctual": {"light": 2}}});
        document["materials"] = json!([{"extensions": {"ACME_layers": {"layers": [{"maskTexture": {"index": 3}}]}, "ACME_gloss": {"level": 2}}}]);
        document["meshes"][0]["primitives"][0]["material"] = json!(0);
        document["meshes"][0]["primitives"][0]["extensions"] =
            json!({"KHR_materials_variants": {"mappings": [{"material": 5, "variants": [0]}]}});
    });
    folder.write("stale.gltf", document);
    assert_noted(&convert(&folder, "stale.gltf -o out.glb"), "that the file lacks");
    let text = Glb::new(&folder.bytes("out.glb")).json.to_string();
    assert!(
        ["camera", "light", "ACME_layers", "mappings"].iter().all(|word| !text.contains(word))
            && text.contains("ACME_gloss"),
        "{text}"
    );
}

#[test]
fn data_that_was_shared_stays_shared() {
    let folder = with_file_cases();
    let position_count = |glb: &Glb| glb.list("accessors").iter().filter(|accessor| accessor["min"].is_array()).count();
    assert_eq!(position_count(&to_glb(&folder, "shared-accessor.gltf")), 1);

    let mut document = cube_in(json!([{"mesh": 0}, {"mesh": 1, "translation": [5, 0, 0]}]));
    let reversed: Vec<u32> = INDICES.chunks(3).rev().take(9).flatten().copied().collect();
    let indices = add(&mut document, 5125, "SCALAR", &reversed);
    push(&mut document["meshes"], json!({"primitives": [{"attributes": {"POSITION": 0}, "indices": indices}]}));
    folder.write("levels.gltf", document.to_string());
    let glb = to_glb(&folder, "levels.gltf");
    assert_eq!((position_count(&glb), &folder.load("out.glb")["area"]), (1, &json!(42.0)));
}

#[test]
fn the_spellings_of_other_tools_are_read() {
    let folder = with_file_cases();
    let decimals = gltf(|document| {
        document["nodes"][0]["mesh"] = json!(0.0);
        document["scenes"][0]["nodes"] = json!([0.0]);
        document["accessors"][0] = json!({"bufferView": 0.0, "componentType": 5126.0, "count": 3.0, "type": "VEC3"});
        document["meshes"][0]["primitives"][0] = json!({"attributes": {"POSITION": 0.0}, "mode": 4.0});
    });
    let ply = PLY
        .replace("face 1", "Faces 1.0")
        .replace("vertex_indices", "vertex_indexes")
        .replace("4 0 1 2 3", "3.0 0.0 1 2");
    for (name, text) in
        [("a.gltf", decimals), ("a.ply", ply), ("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1.0 2.0 3.0 # 1.#\n".into())]
    {
        folder.write(name, text);
        assert_eq!(folder.load(name)["area"], 0.5, "{name}");
    }
    for nan in ["-1.#IND00", "1.#QNAN0", "1.#INF", "-nan(ind)", "nan(snan)", "1.#R", "nan"] {
        folder.write("nan.obj", folder.text("nan-normal.obj").replace("-1.#IND00", nan));
        assert_noted(&convert(&folder, "nan.obj -o out.obj"), "not finite");
        assert_eq!(parse_obj(&folder.text("out.obj")).corners[0][2], [0.0, 0.0, 1.0]);
        folder.write("nan.stl", STL.replace("0 0 1", &[nan; 3].join(" ")));
        assert_eq!(folder.load("nan.stl")["area"], 0.5);
    }
}

#[test]
fn faces_that_cannot_be_read_and_a_later_gltf_are_refused() {
    let folder = with_file_cases();
    folder.refuses("clip min-version.gltf --backend cpu", &["needs glTF 2.1"]);
    for text in
        [PLY.replace("vertex_indices", "corners"), PLY.replace("face 1", "facet 1"), PLY.replace("4 0 1 2 3", "0")]
    {
        folder.write("a.ply", text);
        folder.refuses("clip a.ply --backend cpu", &["a.ply", "have no corners"]);
    }
}
