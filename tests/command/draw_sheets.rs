//! Small models with known drawings, and the page that `draw` and `clip --outline` put them on.

use crate::draw::{attribute, inked, paths};
use crate::obj_scenes::cube;
use crate::support::*;
use glam::{DQuat, DVec2, DVec3};
use serde_json::{Value, json};

/// A folder with all files of `tests/cases/drawings`.
fn cases() -> Folder {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/drawings")).unwrap().flatten();
    files.fold(Folder::new(), |folder, file| {
        folder.with(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap())
    })
}

/// The group codes and values of each entity or table entry of one kind.
fn entities<'a>(dxf: &'a str, kind: &str) -> Vec<Vec<[&'a str; 2]>> {
    let lines: Vec<&str> = dxf.lines().map(str::trim).collect();
    let all = lines.as_chunks::<2>().0.chunk_by(|_, next| next[0] != "0");
    all.filter(|pairs| pairs[0][1] == kind).map(<[_]>::to_vec).collect()
}

fn value<'a>(entity: &[[&'a str; 2]], code: &str) -> &'a str {
    entity.iter().find(|pair| pair[0] == code).unwrap()[1]
}

fn layers(dxf: &str) -> Vec<&str> {
    entities(dxf, "LAYER").iter().map(|layer| value(layer, "2")).collect()
}

fn page(report: &Value) -> Value {
    json!([report["page"]["width_mm"], report["page"]["height_mm"], report["page"]["scale"]])
}

#[test]
fn each_case_has_its_known_lengths() {
    let folder = cases();
    for (row, backend) in folder.text("cases.tsv").lines().skip(1).flat_map(|row| BACKENDS.map(|each| (row, each))) {
        let [name, file, flags, visible, cut, hidden, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        folder.run(&format!("draw {file} {flags} --check --backend {backend} -o out.svg"));
        for (class, expected) in [("visible", visible), ("cut", cut), ("hidden", hidden)] {
            if let Ok(expected) = expected.parse() {
                assert_near(
                    inked(&folder.text("out.svg"), class),
                    expected,
                    1e-3,
                    &format!("{name}, {class}, on {backend}"),
                );
            }
        }
    }
    folder.run("draw twelve-sided.stl --up z --view=-.1,1,0 --backend cpu -o out.svg");
    let svg = folder.text("out.svg");
    let [width, height] =
        ["width", "height"].map(|side| attribute(&svg, side).replace("mm", "").parse::<f64>().unwrap());
    // The margin is a fiftieth of the longer side. Only the two outer upright lines are drawn, so the ink is one rectangle.
    assert_near(inked(&svg, "visible"), 2.0 * (width + height) - 8.0 * width.max(height) / 52.0, 1e-4, "the prism");
}

#[test]
fn a_plotter_gets_each_outline_once_and_the_hatch_as_lines() {
    let folder = cases();
    let report = folder.json("draw plate.obj --view front --plane=0,0,-1,5 --backend cpu --json -o out.svg");
    let svg = folder.text("out.svg");
    assert_near(inked(&svg, "cut") + inked(&svg, "visible"), 307.6, 1e-3, "the outline");
    assert!(!svg.contains("pattern") && svg.split("<path").skip(1).all(|path| attribute(path, "fill") == "none"));
    // Lines cover an area in proportion to their spacing, which is 1.6 mm for a pen of 0.5.
    let spacing = 1.6 / 0.5 * attribute(paths(&svg, "cut")[0], "stroke-width").parse::<f64>().unwrap();
    assert_near(inked(&svg, "hatch") * spacing, report["hatched_area"].as_f64().unwrap(), 1e-2, "the hatch");
}

#[test]
fn a_post_in_a_wall_has_its_outline_and_its_hatch_whichever_comes_first() {
    let wall = format!("o wall\nusemtl concrete\n{}", cube([0.0; 3], 100.0, false));
    let post = format!("o post\nusemtl steel\n{}", cube([30.0, 30.0, 40.0], 20.0, false));
    for parts in [[&wall, &post], [&post, &wall]] {
        let folder = Folder::new().with("plan.obj", format!("{}{}", parts[0], parts[1]));
        folder.run("draw plan.obj --up z --view top --plane z<50 --backend cpu -o out.svg");
        let svg = folder.text("out.svg");
        assert_eq!((inked(&svg, "cut"), paths(&svg, "hatch").len()), (480.0, 2));
    }
}

/// A box of 40 x 30 x 20 whose faces are split at points that their neighbours lack.
fn box_with_t_junctions(random: &mut fastrand::Rng, place: impl Fn(DVec3) -> String) -> String {
    let size = DVec3::new(40.0, 30.0, 20.0);
    let mut obj = String::new();
    for (axis, side) in (0..6).map(|face| (face / 2, f64::from(face as u8 % 2))) {
        let [split, along] = [(); 2].map(|()| 0.2 + 0.6 * random.f64());
        let middle = DVec2::new(split, 0.0).lerp(DVec2::ONE, along).to_array();
        let polygons: [&[[f64; 2]]; 4] = [
            &[[0.0, 0.0], [split, 0.0], [1.0, 1.0]],
            &[[0.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
            &[[split, 0.0], [1.0, 0.0], middle],
            &[[1.0, 0.0], [1.0, 1.0], middle],
        ];
        for polygon in polygons {
            for &[u, v] in polygon {
                let point =
                    DVec3::AXES[axis] * side + DVec3::AXES[(axis + 1) % 3] * u + DVec3::AXES[(axis + 2) % 3] * v;
                obj += &format!("v {}\n", place(point * size));
            }
            obj += if side == 1.0 { "f -3 -2 -1\n" } else { "f -1 -2 -3\n" };
        }
    }
    obj
}

#[test]
fn t_junctions_in_a_file_with_few_digits_give_no_doubled_line_and_no_diagonal() {
    let mut random = fastrand::Rng::with_seed(4);
    let formats: [fn(f64) -> String; 3] = [|c| format!("{c:.4}"), |c| format!("{c:.5e}"), |c| format!("{c:.3}")];
    for round in 0..12 {
        let turn = DQuat::from_array([(); 4].map(|()| random.f64() - 0.5)).normalize();
        let shift = DVec3::splat([0.0, 130.0][round % 2]);
        let obj = box_with_t_junctions(&mut random, |point| {
            (turn * point + shift).to_array().map(formats[round % 3]).join(" ")
        });
        let folder = Folder::new().with("box.obj", obj);
        folder.run("draw box.obj --view front --hidden --check --backend cpu -o out.svg");
        let one_of_each: f64 = DVec3::AXES
            .iter()
            .zip([40.0, 30.0, 20.0])
            .map(|(&axis, length)| length * (turn * axis).truncate().length())
            .sum();
        assert_near(inked(&folder.text("out.svg"), "visible"), 3.0 * one_of_each, 1e-3, &format!("round {round}"));
        assert_near(inked(&folder.text("out.svg"), "hidden"), one_of_each, 1e-3, &format!("round {round}"));
    }
}

#[test]
fn the_tolerance_follows_the_digits_spares_typed_detail_and_can_be_set() {
    let tolerance = |folder: &Folder, line: &str| {
        folder.json(&format!("draw {line} --json --backend cpu"))["tolerance"].as_f64().unwrap()
    };
    assert_near(1e4 * tolerance(&cases(), "tjunction-4f.obj"), 2.0, 1e-9, "four decimals");
    let folder = Folder::new().with("pair.obj", cube([0.0; 3], 100.0, false) + &cube([100.01, 0.0, 0.0], 100.0, false));
    assert_eq!(tolerance(&folder, "pair.obj"), 0.0);
    for (flags, expected) in [("", 800.0), ("--tolerance 0.02", 600.0)] {
        folder.run(&format!("draw pair.obj --view front {flags} --check --backend cpu -o out.svg"));
        assert_near(inked(&folder.text("out.svg"), "visible"), expected, 1e-3, flags);
    }
}

#[test]
fn a_ratio_is_true_to_the_unit_and_a_plain_number_is_millimetres_for_each_unit() {
    let folder = Folder::new().with("cube.obj", CUBE).with("sheet.gltf", gltf(|_| {}));
    for (line, side) in [
        ("cube.obj", 1.0),
        ("cube.obj --scale 1:50", 0.02),
        ("cube.obj --scale 1:50 --units m", 20.0),
        ("cube.obj --scale 2:1 --units inches", 50.8),
        ("cube.obj --scale 20 --units ft", 20.0),
        ("sheet.gltf", 1.0),
        ("sheet.gltf --scale 1:50", 20.0),
        ("sheet.gltf --scale 1:50 --units cm", 0.2),
    ] {
        let report = folder.json(&format!("draw {line} --view front --json --backend cpu -o out.svg"));
        let sides = if line.starts_with("cube") { 4.0 } else { 2.0 + 2_f64.sqrt() };
        assert_near(inked(&folder.text("out.svg"), "visible") / side, sides, 1e-5, line);
        assert_eq!(report["notes"].to_string().contains("--paper"), side < 48.0, "{line}");
    }
    assert_noted(&folder.json("draw cube.obj --scale 6000 --json --backend cpu"), "--units");
}

#[test]
fn paper_gets_the_largest_standard_scale_that_fits_and_a_true_scale_bar() {
    let folder = Folder::new()
        .with("cube.obj", CUBE)
        .with("tower.obj", cube([0.0; 3], 6.0, false) + &cube([0.0, 6.0, 0.0], 6.0, false));
    for (line, expected, perimeter, label, bar) in [
        ("cube.obj --paper A4", json!([297.0, 210.0, "100:1"]), 400.0, "0.5 mm, scale 100:1", 50.0),
        ("cube.obj --paper a3 --units m", json!([420.0, 297.0, "1:5"]), 800.0, "200 mm, scale 1:5", 40.0),
        ("tower.obj --paper A4 --units m", json!([210.0, 297.0, "1:50"]), 720.0, "2 m, scale 1:50", 40.0),
        (
            "tower.obj --paper A4 --units m --scale 1:75",
            json!([297.0, 210.0, "1:75"]),
            480.0,
            "2 m, scale 1:75",
            26.667,
        ),
    ] {
        let report = folder.json(&format!("draw {line} --view front --json --backend cpu -o out.svg"));
        let svg = folder.text("out.svg");
        assert!(page(&report) == expected && report["notes"] == json!([]) && svg.contains(label), "{report} {svg}");
        assert_eq!(attribute(&svg, "width"), format!("{}mm", expected[0].as_f64().unwrap()));
        assert_near(inked(&svg, "visible"), perimeter, 1e-4, line);
        assert_near(inked(&svg, "scale-bar"), bar + 5.2, 1e-4, "the bar and its ticks");
    }
    folder.refuses("draw tower.obj --view front --paper A4 --units m --scale 1:20 --backend cpu", &["not fit", "1:50"]);
    folder.run("draw cube.obj --paper letter --backend cpu -o out.dxf");
    assert_eq!(entities(&folder.text("out.dxf"), "TEXT").len(), 1);
    assert!(folder.run("draw cube.obj --paper A4 --backend cpu").contains("297 x 210 mm, at 100:1"));
}

#[test]
fn a_plane_can_be_a_comparison_and_a_cut_that_faces_away_gets_a_note() {
    let folder = Folder::new().with("cube.obj", CUBE);
    for (plane, bounds) in [
        ("z<0.25", [0.0, 0.0, 0.0, 1.0, 1.0, 0.25]),
        ("X>=.5", [0.5, 0.0, 0.0, 1.0, 1.0, 1.0]),
        ("0.75<y", [0.0, 0.75, 0.0, 1.0, 1.0, 1.0]),
        ("-1<=y", [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]),
    ] {
        assert_eq!(
            numbers(&folder.json(&format!("clip cube.obj --plane {plane} --json --backend cpu"))["bounds"]),
            bounds
        );
    }
    for (plane, words) in [("w<1", "x, y or z"), ("x<y", "x, y or z"), ("z<nan", "finite"), ("z", "in quotes")] {
        folder.refuses(&format!("clip cube.obj --plane {plane}"), &[words]);
    }
    for (flags, faces_away) in [
        ("--view front --plane z<0.5", false),
        ("--view front --plane z>0.5", true),
        ("--view front --plane z<0.5 --invert", true),
        ("--view front --plane x<0.5", false),
        ("--plane z>0.5 --plane x<0.5", false),
        ("--eye=0,0,5 --plane z>0.5", true),
    ] {
        let report = folder.json(&format!("draw cube.obj {flags} --json --backend cpu"));
        assert_eq!(report["notes"].to_string().contains("faces away"), faces_away, "{flags}");
    }
}

#[test]
fn an_uncut_part_stays_whole_and_unhatched() {
    let parts = [("housing", 0.0), ("bolt-1", 3.0), ("bolt-2", 6.0)];
    let obj = parts.map(|(name, x)| format!("o {name}\n{}", cube([x, 0.0, 0.0], 2.0, false))).concat();
    let folder = Folder::new().with("row.obj", obj);
    let line = "draw row.obj --view front --plane z<1 --backend cpu -o out.svg";
    for (flags, whole) in
        [("", 0.0), ("--uncut bolt-2", 1.0), ("--uncut b*t*", 2.0), ("--uncut housing --uncut *-1", 2.0)]
    {
        let hatched = folder.json(&format!("{line} {flags} --json"))["hatched_area"].as_f64().unwrap();
        assert_near(hatched, 4.0 * (3.0 - whole), 1e-6, flags);
        assert_eq!(
            ["visible", "cut"].map(|class| inked(&folder.text("out.svg"), class)),
            [8.0 * whole, 8.0 * (3.0 - whole)]
        );
    }
    folder.refuses(&format!("{line} --uncut bolt"), &["no part is called", "bolt-1"]);
}

#[test]
fn names_in_any_script_survive_as_layers_and_groups() {
    let folder = cases();
    folder.run("draw named-parts.obj --view front --backend cpu -o out.dxf");
    folder.run("draw named-parts.obj --view front --backend cpu -o out.svg");
    let dxf = folder.text("out.dxf");
    let decoded = |layer: &str| {
        let mut pieces = layer.split("\\U+");
        let mut units: Vec<u16> = pieces.next().unwrap().encode_utf16().collect();
        for piece in pieces {
            units.extend(
                std::iter::once(u16::from_str_radix(&piece[..4], 16).unwrap()).chain(piece[4..].encode_utf16()),
            );
        }
        String::from_utf16(&units).unwrap()
    };
    let layers: Vec<String> = layers(&dxf).into_iter().map(decoded).collect();
    assert!(dxf.is_ascii() && dxf.contains("$INSUNITS\n 70\n4\n"));
    for name in folder.text("named-parts.obj").lines().filter_map(|line| line.strip_prefix("o ")) {
        let word = name.split(|c: char| !c.is_alphanumeric()).next().unwrap();
        assert!(layers.iter().any(|layer| layer.starts_with(&format!("VISIBLE-{word}"))), "{name}: {layers:?}");
        assert!(folder.text("out.svg").contains(&format!("<g id=\"{word}")), "{name}");
    }
}

#[test]
fn dashes_carry_on_round_a_curve_and_layers_can_be_one_for_each_kind() {
    let folder = cases();
    folder.run("draw hidden-circle.obj --view front --hidden --backend cpu -o out.dxf");
    let dxf = folder.text("out.dxf");
    let hidden = entities(&dxf, "POLYLINE").into_iter().filter(|line| value(line, "8").starts_with("HIDDEN"));
    assert_eq!(hidden.map(|line| value(&line, "70")).collect::<Vec<_>>(), ["129"]);

    let line = "draw bush-assembly.obj --up z --plane y>0 --hidden --backend cpu";
    for name in ["--layers kind -o out.dxf", "--layers kind -o kinds.svg", "-o parts.svg"] {
        folder.run(&format!("{line} {name}"));
    }
    let dxf = folder.text("out.dxf");
    let mut names = layers(&dxf);
    names.sort_unstable();
    assert_eq!(names, ["CUT", "HATCH", "HIDDEN", "VISIBLE"]);
    assert_eq!(folder.text("kinds.svg").matches("<g ").count(), 4);
    for class in ["cut", "hatch", "hidden", "visible"] {
        assert_near(inked(&folder.text("kinds.svg"), class), inked(&folder.text("parts.svg"), class), 1e-9, class);
    }
}

#[test]
fn an_outline_stands_upright_at_its_scale_with_only_its_corners() {
    let folder = cases();
    let line = "clip letter-f-yup.glb --plane=-1,0,0,2 --up y --backend cpu";
    folder.run(&format!("{line} --outline out.svg"));
    assert_eq!(attribute(&folder.text("out.svg"), "d").matches(['M', 'L']).count(), 10);
    for (flags, scale) in [("", 1.0), ("--scale 1:500", 2.0), ("--scale 1:2 --units cm", 5.0)] {
        folder.run(&format!("{line} {flags} --outline out.DXF"));
        let dxf = folder.text("out.DXF");
        let point =
            |vertex: &Vec<[&str; 2]>| DVec2::from(["10", "20"].map(|code| value(vertex, code).parse().unwrap()));
        let points: Vec<DVec2> = entities(&dxf, "VERTEX").iter().map(point).collect();
        let [min, max] = [DVec2::min, DVec2::max].map(|pick| points.iter().copied().reduce(pick).unwrap());
        assert_eq!((points.len(), max - min), (10, scale * DVec2::new(20.0, 30.0)), "{flags}");
        // The top of an F is its whole width, and the foot only its stem.
        let width_at =
            |y: f64| points.iter().filter(|point| point.y == y).map(|point| point.x).reduce(|a, b| (a - b).abs());
        assert!(width_at(max.y) == Some(20.0 * scale) && width_at(min.y) < width_at(max.y), "{points:?}");
    }
    folder.refuses("clip letter-f-yup.glb --scale 2", &["--outline"]);
}

#[test]
fn a_hidden_node_is_not_measured_and_stays_hidden() {
    let document = gltf(|document| {
        document["extensionsUsed"] = json!(["KHR_node_visibility"]);
        document["extensionsRequired"] = json!(["KHR_node_visibility"]);
        document["scenes"][0]["nodes"] = json!([0, 1]);
        document["nodes"] = json!([
            {"mesh": 0},
            {"children": [2], "extensions": {"KHR_node_visibility": {"visible": false}}},
            {"mesh": 0, "translation": [5, 0, 0]},
        ]);
    });
    let folder = Folder::new().with("two.gltf", document);
    assert_noted(&folder.json("clip two.gltf --json --backend cpu -o out.obj"), "hidden nodes");
    folder.run("clip two.gltf --backend cpu -o out.glb");
    assert_eq!([&folder.load("two.gltf")["area"], &folder.load("out.glb")["area"]], [0.5, 0.5]);
    let mut shown = folder.bytes("out.glb");
    let at = shown.windows(5).position(|word| word == b"false").unwrap();
    shown[at..at + 5].copy_from_slice(b"true ");
    assert_eq!(folder.with("shown.glb", shown).load("shown.glb")["area"], 1.0);
}
