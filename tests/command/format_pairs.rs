//! Seeded models through each pair of formats. Every feature of a model is either kept or named in a note.

use crate::glb::*;
use crate::ply::{Ply, values};
use crate::support::*;
use fastrand::Rng;
use serde_json::{Value, json};

/// One triangle as a viewer shows it. A feature that it lacks is empty.
#[derive(Clone, Debug, Default)]
struct Part {
    name: String,
    positions: Vec<f64>,
    normals: Vec<f64>,
    /// The places in the image, from its bottom.
    uvs: Vec<f64>,
    /// The colours of the corners in sRGB, and the base colour.
    colors: Vec<f64>,
    base_color: Vec<f64>,
    image: Vec<u8>,
    is_smooth: bool,
}

const UV_SCALE: f64 = 4.0;

fn random_parts(random: &mut Rng, format: &str) -> Vec<Part> {
    let [normals, uvs, colors] = [0; 3].map(|_| random.bool() && format != "stl");
    let mut part = |number: u8| {
        let mut bytes = |count: usize, is_wanted: bool| -> Vec<f64> {
            (0..count).filter(|_| is_wanted).map(|_| f64::from(random.u8(1..)) / 255.0).collect()
        };
        let z = f64::from(number);
        let (uvs, colors, base_color) =
            (bytes(6, uvs), bytes(9, colors), bytes(3, format == "obj" || format == "gltf"));
        Part {
            name: if format == "ply" { String::new() } else { format!("part{number}") },
            positions: vec![0.0, 0.0, z, 1.0, 0.0, z, 0.0, 2.0, z],
            normals: if normals { [0.0, 0.6, 0.8].repeat(3) } else { Vec::new() },
            image: if !uvs.is_empty() && random.u8(..4) > 0 { png(number) } else { Vec::new() },
            is_smooth: format == "obj" && !normals && random.bool(),
            uvs,
            colors,
            base_color,
        }
    };
    (0..3).map(&mut part).collect()
}

fn linear(channel: f64) -> f64 {
    if channel <= 0.04045 { channel / 12.92 } else { ((channel + 0.055) / 1.055).powf(2.4) }
}

/// Inverts `linear` by bisection.
fn srgb(light: f64) -> f64 {
    (1..40)
        .map(|bit| 0.5_f64.powi(bit))
        .fold(0.0, |low, step| if linear(low + step) <= light { low + step } else { low })
}

fn words(numbers: &[f64], width: usize, row: usize, scale: f64) -> String {
    numbers.iter().skip(width * row).take(width).map(|number| format!(" {}", number * scale)).collect()
}

fn save_obj(parts: &[Part], folder: &Folder) -> String {
    let (mut obj, mut mtl) = (String::from("mtllib in.mtl\n"), String::new());
    for (number, part) in parts.iter().enumerate() {
        mtl += &format!("newmtl m{number}\nKd{}\n", words(&part.base_color, 3, 0, 1.0));
        let scale = if part.image.is_empty() { 1.0 } else { UV_SCALE };
        if !part.image.is_empty() {
            mtl += &format!("map_Kd -s {scale} {scale} {number}.png\n");
        }
        obj += &format!("o {}\nusemtl m{number}\ns {}\n", part.name, u8::from(part.is_smooth));
        let mut face = String::from("f");
        for corner in 0..3 {
            obj += &format!("v{}{}\n", words(&part.positions, 3, corner, 1.0), words(&part.colors, 3, corner, 1.0));
            face += &format!(" {}", 3 * number + corner + 1);
            for (keyword, list, width, scale) in [("vt", &part.uvs, 2, 1.0 / scale), ("vn", &part.normals, 3, 1.0)] {
                face += "/";
                if !list.is_empty() {
                    obj += &format!("{keyword}{}\n", words(list, width, corner, scale));
                    face += &(3 * number + corner + 1).to_string();
                }
            }
        }
        obj += &(face + "\n");
    }
    folder.write("in.mtl", mtl);
    obj
}

fn save_ply(parts: &[Part]) -> String {
    let mut text = String::from("ply\nformat ascii 1.0\n");
    text.extend(
        (0..3).filter(|_| !parts[0].uvs.is_empty()).map(|number| format!("comment TextureFile {number}.png\n")),
    );
    text += "element vertex 9\n";
    for (list, names) in [
        (&parts[0].positions, "x y z"),
        (&parts[0].normals, "nx ny nz"),
        (&parts[0].uvs, "s t"),
        (&parts[0].colors, "r g b"),
    ] {
        text.extend(names.split(' ').filter(|_| !list.is_empty()).map(|name| format!("property float {name}\n")));
    }
    text += "element face 3\nproperty list uchar int vertex_indices\nproperty int texnumber\nend_header\n";
    for (part, corner) in parts.iter().flat_map(|part| (0..3).map(move |corner| (part, corner))) {
        text.extend(
            [(&part.positions, 3), (&part.normals, 3), (&part.uvs, 2), (&part.colors, 3)]
                .map(|(list, width)| words(list, width, corner, 1.0)),
        );
        text += "\n";
    }
    let face = |(k, part): (i32, &Part)| {
        format!("3 {} {} {} {}\n", 3 * k, 3 * k + 1, 3 * k + 2, if part.image.is_empty() { -1 } else { k })
    };
    text + &(0..).zip(parts).map(face).collect::<String>()
}

fn save_gltf(parts: &[Part]) -> String {
    let mut document = json!({"asset": {"version": "2.0"}});
    for (number, part) in parts.iter().enumerate() {
        let scale = if part.image.is_empty() { 1.0 } else { UV_SCALE };
        let uvs: Vec<f64> = part.uvs.chunks(2).flat_map(|uv| [uv[0] / scale, (1.0 - uv[1]) / scale]).collect();
        let colors: Vec<f64> = part.colors.iter().copied().map(linear).collect();
        let mut attributes = json!({});
        for (name, shape, list) in [
            ("POSITION", "VEC3", &part.positions),
            ("NORMAL", "VEC3", &part.normals),
            ("TEXCOORD_0", "VEC2", &uvs),
            ("COLOR_0", "VEC3", &colors),
        ] {
            if !list.is_empty() {
                attributes[name] =
                    add(&mut document, 5126, shape, &list.iter().map(|&each| each as f32).collect::<Vec<_>>()).into();
            }
        }
        let mut surface =
            json!({"baseColorFactor": part.base_color.iter().copied().map(linear).chain([1.0]).collect::<Vec<_>>()});
        if !part.image.is_empty() {
            let image = push(&mut document["images"], json!({"uri": format!("{number}.png")}));
            push(&mut document["textures"], json!({"source": image}));
            surface["baseColorTexture"] =
                json!({"index": image, "extensions": {"KHR_texture_transform": {"scale": [scale, scale]}}});
        }
        push(&mut document["materials"], json!({"pbrMetallicRoughness": surface}));
        push(&mut document["meshes"], json!({"primitives": [{"attributes": attributes, "material": number}]}));
        push(&mut document["nodes"], json!({"name": part.name, "mesh": number}));
    }
    document.to_string()
}

fn save_stl(parts: &[Part]) -> String {
    let solid = |Part { name, positions, .. }: &Part| {
        let corners: String = (0..3).map(|corner| format!("vertex{}\n", words(positions, 3, corner, 1.0))).collect();
        format!("solid {name}\nfacet normal 0 0 0\nouter loop\n{corners}endloop\nendfacet\nendsolid\n")
    };
    parts.iter().map(solid).collect()
}

fn load_obj(folder: &Folder) -> Vec<Part> {
    let (text, mtl) = (folder.text("out/a.obj"), std::fs::read_to_string(folder.path("out/a.mtl")).unwrap_or_default());
    let (corners, mut state, mut parts) = (parse_obj(&text).corners, Part::default(), Vec::new());
    let mut scale = 1.0;
    for (keyword, rest) in text.lines().filter_map(|line| line.split_once(' ')) {
        match keyword {
            "o" => state.name = rest.to_owned(),
            "s" => state.is_smooth = rest != "off",
            "usemtl" => {
                let definition = mtl.split("newmtl ").find(|each| each.lines().next() == Some(rest)).unwrap();
                let after = |keyword: &str| definition.lines().find_map(|line| line.strip_prefix(keyword));
                state.base_color = after("Kd ")
                    .into_iter()
                    .flat_map(|rest| rest.split(' '))
                    .map(|word| word.parse().unwrap())
                    .collect();
                state.image = after("map_Kd ")
                    .map_or(Vec::new(), |rest| folder.bytes(&format!("out/{}", rest.rsplit(' ').next().unwrap())));
                scale = after("map_Kd -s ").map_or(1.0, |rest| rest.split(' ').next().unwrap().parse().unwrap());
            }
            "f" => {
                let all = |list: usize, skipped: usize| {
                    corners[3 * parts.len()..][..3]
                        .iter()
                        .flat_map(move |each| each[list].iter().skip(skipped).take(3).copied())
                };
                let uvs = all(1, 0).map(|each| each * scale).collect();
                parts.push(Part {
                    positions: all(0, 0).collect(),
                    colors: all(0, 3).collect(),
                    uvs,
                    normals: all(2, 0).collect(),
                    ..state.clone()
                });
            }
            _ => {}
        }
    }
    parts
}

fn load_ply(folder: &Folder) -> Vec<Part> {
    let ply = Ply::new(&folder.bytes("out/a.ply"));
    let part = |face| {
        let all = |names: &str| -> Vec<f64> {
            values(face, "vertex_indices")
                .into_iter()
                .flat_map(|index| values(&ply.elements["vertex"][index as usize], names))
                .collect()
        };
        let texture = ply.textures.get(values(face, "texnumber").first().map_or(0, |&number| number as isize as usize));
        Part {
            positions: all("x y z"),
            normals: all("nx ny nz"),
            uvs: all("s t"),
            colors: all("red green blue").into_iter().map(|channel| channel / 255.0).collect(),
            image: texture.map_or(Vec::new(), |name| folder.bytes(&format!("out/{name}"))),
            ..Part::default()
        }
    };
    ply.elements["face"].iter().map(part).collect()
}

fn load_glb(folder: &Folder) -> Vec<Part> {
    let glb = Glb::new(&folder.bytes("out/a.glb"));
    let mut parts = Vec::new();
    for node in glb.list("nodes") {
        for primitive in glb.at("meshes", &node["mesh"])["primitives"].as_array().unwrap() {
            let surface = primitive
                .get("material")
                .map_or(&Value::Null, |number| &glb.at("materials", number)["pbrMetallicRoughness"]);
            let texture = &surface["baseColorTexture"];
            let image = texture
                .get("index")
                .map(|number| glb.view(&glb.at("images", &glb.at("textures", number)["source"])["bufferView"]));
            let scale = texture["extensions"]["KHR_texture_transform"]["scale"][0].as_f64().unwrap_or(1.0);
            for corners in glb.rows(&primitive["indices"]).chunks(3) {
                let all = |name: &str| -> Vec<f64> {
                    let Some(rows) = primitive["attributes"].get(name).map(|number| glb.rows(number)) else {
                        return Vec::new();
                    };
                    corners.iter().flat_map(|index| rows[index[0] as usize].iter().take(3).copied()).collect()
                };
                parts.push(Part {
                    name: node["name"].as_str().unwrap().to_owned(),
                    positions: all("POSITION"),
                    normals: all("NORMAL"),
                    uvs: all("TEXCOORD_0").chunks(2).flat_map(|uv| [uv[0] * scale, 1.0 - uv[1] * scale]).collect(),
                    colors: all("COLOR_0").into_iter().map(srgb).collect(),
                    base_color: numbers(&surface["baseColorFactor"]).into_iter().take(3).map(srgb).collect(),
                    image: image.unwrap_or_default().to_vec(),
                    is_smooth: !all("NORMAL").is_empty(),
                });
            }
        }
    }
    parts
}

fn load_stl(folder: &Folder) -> Vec<Part> {
    let positions =
        |facet: &[u8]| bytemuck::pod_collect_to_vec::<u8, f32>(&facet[12..48]).into_iter().map(f64::from).collect();
    folder.bytes("out/a.stl")[84..]
        .chunks(50)
        .map(|facet| Part { positions: positions(facet), ..Part::default() })
        .collect()
}

#[test]
fn every_feature_is_kept_or_named_in_a_note() {
    type Loader = fn(&Folder) -> Vec<Part>;
    let loaders: [(&str, Loader); 4] = [("obj", load_obj), ("ply", load_ply), ("glb", load_glb), ("stl", load_stl)];
    for (seed, source) in (0..40).zip(["obj", "ply", "gltf", "obj", "ply", "gltf", "stl"].into_iter().cycle()) {
        let parts = random_parts(&mut Rng::with_seed(seed), source);
        let folder = (0..3).fold(Folder::new().with("out/empty", ""), |folder, number| {
            folder.with(&format!("{number}.png"), png(number))
        });
        let text = match source {
            "obj" => save_obj(&parts, &folder),
            "ply" => save_ply(&parts),
            "gltf" => save_gltf(&parts),
            _ => save_stl(&parts),
        };
        folder.write(&format!("in.{source}"), text);
        for (target, load) in loaders {
            let notes =
                folder.json(&format!("clip in.{source} --backend cpu --json -o out/a.{target}"))["notes"].to_string();
            let mut found = load(&folder);
            found.sort_by(|a, b| a.positions[2].total_cmp(&b.positions[2]));
            assert_eq!(found.len(), parts.len());
            for (found, expected) in found.iter().zip(&parts) {
                let agree = |found: &[f64], expected: &[f64]| {
                    expected.is_empty()
                        || (found.len() == expected.len()
                            && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5))
                };
                // Only STL may excuse an attribute or an image with a note.
                let of_stl = |word: &'static str| if target == "stl" { word } else { "is never left out" };
                for (is_kept, word) in [
                    (agree(&found.positions, &expected.positions), "is never left out"),
                    (agree(&found.normals, &expected.normals), of_stl("normals")),
                    (agree(&found.uvs, &expected.uvs), of_stl("UVs")),
                    (agree(&found.colors, &expected.colors), of_stl("colours")),
                    (found.image == expected.image, of_stl("materials")),
                    (
                        agree(&found.base_color, &expected.base_color),
                        if target == "ply" { "materials" } else { of_stl("materials") },
                    ),
                    (found.name == expected.name || expected.name.is_empty(), "their names"),
                    (found.is_smooth || !expected.is_smooth, "smoothing groups"),
                ] {
                    assert!(
                        is_kept || notes.contains(word),
                        "seed {seed}, {source} to {target}, {word}: {found:?}, not {expected:?}; {notes}"
                    );
                }
            }
        }
    }
}
