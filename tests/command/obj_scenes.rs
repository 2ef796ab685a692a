//! Objects, groups and materials in OBJ, and between OBJ and GLB.

use crate::glb::*;
use crate::support::*;
use serde_json::json;

/// A cube of side `size`, whose faces count back from the last vertex.
pub fn cube([x, y, z]: [f64; 3], size: f64, is_inside_out: bool) -> String {
    let vertices = CORNERS.chunks(3).map(|corner| {
        let [dx, dy, dz] = [0, 1, 2].map(|axis| f64::from(corner[axis]) * size / 2.0);
        format!("v {} {} {}\n", x + dx, y + dy, z + dz)
    });
    let faces = INDICES.chunks(3).map(|face| {
        let [a, b, c] = if is_inside_out { [0, 2, 1] } else { [0, 1, 2] }.map(|k| i64::from(face[k]) - 8);
        format!("f {a} {b} {c}\n")
    });
    vertices.chain(faces).collect()
}

fn house() -> Folder {
    let [wall, door, shed] = [0.0, 2.0, 9.0].map(|x| cube([x, 0.0, 0.0], 2.0, false));
    let obj = format!(
        "mtllib my house.mtl\no house\ng wall\nusemtl Material #1\n{wall}g front door\nusemtl glass\n{door}o shed\nusemtl tin\n{shed}"
    );
    let mtl = "newmtl Material #1\nKd 0.8 0.1 0.05\nNs 40\nmap_Kd -s 2 2 1 maps\\red brick.png\nbump absent.png\n\n\
               newmtl glass\nKd 0 0 1\nd 0.25\nnewmtl tin\nKd 0.5\n";
    Folder::new().with("in/house.obj", obj).with("in/my house.mtl", mtl).with("in/maps/red brick.png", png(1))
}

fn statements(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with(['v', 'f', '#'])).collect()
}

#[test]
fn objects_groups_and_materials_survive_a_cut_with_their_library_and_images() {
    let folder = house().with("out/red brick.png", "another file");
    let report = folder.json("clip in/house.obj --plane=0,0,-1,1 --plane=-1,0,0,6 --cap --json -o out/out.obj");
    assert_noted(&report, "absent.png");
    assert_eq!(
        statements(&folder.text("out/out.obj")),
        ["mtllib out.mtl", "o house", "g wall", "usemtl Material #1", "g front door", "usemtl glass"]
    );
    assert_eq!(
        statements(&folder.text("out/out.mtl")).join("|"),
        "newmtl Material #1|Kd 0.8 0.1 0.05|Ns 40|map_Kd -s 2 2 1 2_red brick.png|bump absent.png|newmtl glass|Kd 0 0 1|d 0.25"
    );
    assert_eq!(
        (folder.bytes("out/2_red brick.png"), folder.text("out/red brick.png")),
        (png(1), "another file".into())
    );
    let part = |name| json!({"name": name, "state": "whole", "area": 16.0, "cap_area": 0.0, "volume": 4.0});
    assert_eq!(folder.load("out/out.obj")["parts"], json!([part("wall"), part("front door")]));
}

#[test]
fn a_library_that_is_written_over_loses_no_material() {
    let folder = Folder::new()
        .with("a.obj", format!("mtllib a.mtl\nusemtl used\n{CUBE}"))
        .with("a.mtl", "newmtl spare\nKd 1 0 0\nnewmtl used\nKd 0 1 0\n");
    folder.run("clip a.obj --backend cpu -o a.obj");
    assert_eq!(statements(&folder.text("a.mtl")), ["newmtl used", "Kd 0 1 0", "newmtl spare", "Kd 1 0 0"]);
}

#[test]
fn names_and_base_colours_carry_over_between_obj_and_glb() {
    let folder = house();
    assert_noted(&folder.json("clip in/house.obj --plane=0,0,-1,1 --cap --backend cpu --json -o out.glb"), "textures");
    let glb = Glb::new(&folder.bytes("out.glb"));
    assert_eq!(
        (glb.names("nodes"), &glb.node("house")["children"]),
        (vec!["house", "wall", "front door", "shed"], &json!([1, 2]))
    );
    let glass = glb.at("materials", &glb.primitives("front door")[0]["material"]);
    assert_eq!(
        (numbers(&glass["pbrMetallicRoughness"]["baseColorFactor"]), &glass["alphaMode"]),
        (vec![0.0, 0.0, 1.0, 0.25], &json!("BLEND"))
    );

    folder.run("clip out.glb --backend cpu -o back.obj");
    assert_eq!(
        statements(&folder.text("back.obj"))[1..].join("|"),
        "o wall|usemtl Material #1|o front door|usemtl glass|o shed|usemtl tin"
    );
    assert!(folder.text("back.mtl").contains("newmtl Material #1\nKd 0.8 0.1 0.05\nd 1\n"));
    assert_noted(&folder.json("clip out.glb --backend cpu --json -o out.stl"), "materials; the parts and their names");
}

#[test]
fn names_from_a_gltf_stay_text_and_materials_stay_apart() {
    let name = "a\nv 9 9 9\u{2028}mtllib /x\\";
    let mut document = cube_in(json!([{"mesh": 0, "name": name}, {"mesh": 1}, {"mesh": 2}]));
    let mesh = document["meshes"][0].clone();
    document["meshes"] = json!([mesh, mesh, mesh]);
    document["materials"] = json!([{"name": name}, {"name": name}]);
    for number in 0..2 {
        document["meshes"][number]["primitives"][0]["material"] = number.into();
    }
    let folder = Folder::new().with("a.gltf", document.to_string());
    folder.run("clip a.gltf --backend cpu -o out.obj --rest none.glb");
    let plain = "a_v_9_9_9_mtllib__x_";
    assert_eq!(
        statements(&folder.text("out.obj"))[1..].join("|"),
        format!("o {plain}|usemtl {plain}|o cube|usemtl 2_{plain}|o cube|usemtl default")
    );
    folder.run("clip a.gltf --backend cpu -o out.glb");
    assert_eq!(Glb::new(&folder.bytes("out.glb")).names("nodes")[0], name);
}

#[test]
fn a_cavity_in_a_group_of_its_own_is_still_a_cavity() {
    let folder = Folder::new()
        .with("a.obj", format!("g outer\n{}g inner\n{}", cube([0.0; 3], 4.0, false), cube([1.0; 3], 2.0, true)));
    let report = folder.json("clip a.obj --plane=0,0,-1,2 --cap --json --backend cpu");
    assert_eq!([&report["caps"]["area"], &report["caps"]["volume"]], [12.0, 28.0]);
}

#[test]
fn a_sloppy_obj_loads_with_notes() {
    for (text, words) in [
        (CUBE.replace("f 1 3 4 2", "f 1/4 3/0 4/-2 2/1"), "UVs that the file lacks, the first on line 9"),
        (
            CUBE.replace("f 5 6 8 7", "vn 0 0 1\nf 5//1 6//2 8//3 7//4"),
            "normals that the file lacks, the first on line 11",
        ),
        (
            CUBE.replace("f 5 6 8 7", "f 1 2\nf 5 6 8 7\nl 1"),
            "skipped 2 faces or lines with too few corners, the first on line 10",
        ),
        (format!("mtllib absent.mtl\nusemtl a\n{CUBE}"), "absent.mtl"),
    ] {
        let report = Folder::new().with("a.obj", text).json("clip a.obj --backend cpu --json -o out.glb");
        assert_eq!((&report["triangles"], &report["area"]), (&json!(12), &json!(6.0)));
        assert_noted(&report, words);
    }
}
