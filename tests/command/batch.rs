//! `wgpu-clip batch`, and the shared cases.

use crate::support::*;
use serde_json::{Value, json};
use wgpu_clip::{Clipped, Format, Interpolation, Mesh, Options, VertexLayout, Volume};

/// Each corner as its position followed by its attributes.
fn corners(piece: &Value) -> Vec<Vec<f64>> {
    let attributes = piece["attributes"].as_array().cloned().unwrap_or_default();
    let corner = |(k, position)| {
        numbers(position).into_iter().chain(attributes.iter().flat_map(|values| numbers(&values[k]))).collect()
    };
    piece["positions"].as_array().unwrap().iter().enumerate().map(corner).collect()
}

/// Each expected piece must be tiled by the next primitives: the same corners, and their edges cancel to its outline.
fn assert_matches(case: &Value, result: &Value, tolerance: f64) {
    let mut primitives = result["primitives"].as_array().unwrap().iter();
    for piece in case["expect"]["pieces"].as_array().unwrap() {
        let ring = corners(piece);
        let place = |corner: &Vec<f64>| {
            let size = |exact: &[f64]| exact.iter().fold(0.0, |most, c| c.abs().max(most));
            let is_near = |exact: &Vec<f64>| {
                (0..exact.len())
                    .all(|i| (exact[i] - corner[i]).abs() <= tolerance * size(if i < 4 { &exact[..4] } else { exact }))
            };
            ring.iter()
                .position(is_near)
                .unwrap_or_else(|| panic!("{}: {corner:?} is no corner of {ring:?}", case["name"]))
        };
        let mut edges = Vec::new();
        for primitive in primitives.by_ref().take(ring.len().max(3) - 2) {
            let places: Vec<usize> = corners(primitive).iter().map(place).collect();
            assert_eq!(primitive["source"], piece["source"]);
            assert!(ring.len() > 2 || places.iter().copied().eq(0..ring.len()), "{}", case["name"]);
            edges.extend((0..places.len()).map(|k| (places[k], places[(k + 1) % places.len()])));
        }
        let all = edges.clone();
        edges.retain(|&(from, to)| ring.len() < 3 || !all.contains(&(to, from)));
        edges.sort();
        assert_eq!(edges, (0..ring.len()).map(|k| (k, (k + 1) % ring.len())).collect::<Vec<_>>(), "{}", case["name"]);
    }
    assert_eq!(primitives.next(), None, "{}", case["name"]);
    assert_eq!(result["stats"]["invalid"], case["expect"]["invalid"]);
    assert_eq!(result["stats"]["needed"], result["primitives"].as_array().unwrap().len());
}

fn run_cases(text: &str, change: impl Fn(&mut Value), tolerance: f64) {
    let mut cases: Vec<Value> = serde_json::from_str(text).unwrap();
    cases.iter_mut().for_each(change);
    let folder = Folder::new().with("cases.json", json!(cases).to_string());
    for backend in BACKENDS {
        let results = folder.json(&format!("batch cases.json --backend {backend}"));
        assert!(cases.len() >= 5 && results.as_array().unwrap().len() == cases.len());
        cases.iter().enumerate().for_each(|(i, case)| assert_matches(case, &results[i], tolerance));
    }
}

fn with_high_precision(case: &mut Value) {
    if case["topology"] != "polygon-list" {
        case["precision"] = "high".into();
    }
}

const HALF_ULP: f64 = 6e-8;

#[test]
fn the_triangle_cases_pass() {
    run_cases(include_str!("../cases/triangles.json"), |_| (), 1e-6);
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn the_triangle_cases_pass_in_high_precision_too() {
    run_cases(include_str!("../cases/triangles.json"), with_high_precision, HALF_ULP);
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn the_primitive_cases_pass_in_both_precisions() {
    run_cases(include_str!("../cases/primitives.json"), |_| (), 1e-6);
    run_cases(include_str!("../cases/primitives.json"), with_high_precision, HALF_ULP);
}

#[test]
fn the_precision_cases_pass() {
    run_cases(include_str!("../cases/precision.json"), |_| (), HALF_ULP);
}

const ONE: &str = "{\n\"name\": \"café\",\n\"positions\": [[0,0,0.5,1],[2,0,0.5,1],[0,0.5,7.038531e-26,1]]}\n";

#[test]
fn a_capacity_gives_a_prefix_and_is_no_error() {
    let positions = json!([[1.5, -1.5, 0.5, 1], [0, 1.5, -0.25, 1], [-1.5, 0, 1.25, 1]]);
    let capacities = [0, 1, 6, 7, 1_u64 << 40];
    let folder = Folder::new().with(
        "a.json",
        json!(capacities.map(|capacity| json!({"positions": positions, "capacity": capacity}))).to_string(),
    );
    for backend in BACKENDS {
        let results = folder.json(&format!("batch a.json --backend {backend}"));
        for (i, capacity) in capacities.into_iter().enumerate() {
            assert_eq!(
                results[i]["primitives"].as_array().unwrap()[..],
                results[4]["primitives"].as_array().unwrap()[..capacity.min(7) as usize]
            );
            assert_eq!(
                (&results[i]["stats"]["needed"], &results[i]["stats"]["overflowed"]),
                (&json!(7), &json!(capacity < 7))
            );
        }
    }
}

#[test]
fn every_encoding_and_standard_input_give_the_same_result() {
    let folder = Folder::new().with("a.json", ONE);
    let expected = folder.json("batch a.json --backend cpu");
    assert_eq!(
        expected["stats"],
        json!({"input": 1, "accepted": 0, "clipped": 1, "rejected": 0, "culled": 0, "invalid": 0, "needed": 2, "overflowed": false})
    );
    assert_eq!(expected["primitives"][1]["positions"][2][2].as_f64(), Some(f64::from(7.038531e-26_f64 as f32)));
    for bytes in encodings(ONE) {
        folder.write("B.JSON", bytes);
        let output = folder
            .command("batch - --backend cpu")
            .stdin(std::fs::File::open(folder.path("B.JSON")).unwrap())
            .output()
            .unwrap();
        assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap(), expected);
    }
}

#[test]
fn a_mistake_is_named_with_its_place() {
    let folder = Folder::new();
    for (key, value, words) in [
        ("colour", json!(1), "unknown key \"colour\""),
        ("positions", json!([[0, 0, 0]]), "positions[0]: expected 4 numbers"),
        ("positions", json!([[0, 0, 0, "one"]]), "positions[0][3]: expected a number"),
        ("positions", Value::Null, "`positions` is missing"),
        ("indices", json!([0, -1, 2]), "indices[1]: expected a whole number"),
        ("topology", json!("quads"), "triangle-list"),
        ("topology", json!("polygon-list"), "needs `sizes`"),
        ("sizes", json!([17]), "from 3 to 16"),
        ("attributes", json!([{"values": [[1]]}]), "attributes[0]: 1 values for 3 positions"),
        ("attributes", json!([{"values": [[1], [1, 2], [1]]}]), "values[1] has 2 numbers"),
        ("attributes", json!([{"value": []}]), "unknown key \"value\""),
        ("planes", json!(vec![[0, 0, 0, 1]; 9]), "9 user planes"),
        ("planes", json!([[0, 0, 0, "nan"]]), "user plane 0"),
        ("capacity", json!(1.5), "capacity: expected a whole number"),
    ] {
        let mut batches: [Value; 2] = [ONE, ONE].map(|text| serde_json::from_str(text).unwrap());
        batches[1][key] = value;
        folder.write("a.json", json!(batches).to_string());
        folder.refuses("batch a.json --backend cpu", &["a.json: batch 1", words]);
    }
    folder.write("a.json", &ONE[..40]);
    folder.refuses("batch a.json", &["a.json", "cut short", "line 3"]);
    folder.write("a.json", ONE.replace("0.5", "NaN"));
    folder.refuses("batch a.json", &["line 3", "in quotes"]);
    folder.write("a.json", "[".repeat(100_000));
    folder.refuses("batch a.json", &["a.json", "byte 100", "limit of 100"]);
}

#[test]
fn a_mismatch_can_be_replayed_as_a_batch_file() {
    let vertices: [[f32; 5]; 3] = [[-3.0, 0.1, 0.5, 1.0, 1.0], [20.0, 0.0, 0.3, 1.0, 2.0], [0.0, 7.5, 0.5, 1.0, 4.0]];
    let volumes = [
        (VertexLayout::xyzw(20, 0), Volume::clip_space()),
        (VertexLayout::xyz(20, 0), Volume::from_box([-1.0; 3], [5.0; 3])),
    ];
    for (layout, volume) in volumes {
        let (layout, volume) = (
            layout.with_attribute(16, Format::Float32, Interpolation::Perspective),
            volume.with_plane([1.0, -1.0, 0.0, 1.5]),
        );
        let nothing = Clipped::from_parts(&layout, Options::new(), &Mesh::new::<u8>(&[]), &[]).unwrap();
        let report = wgpu_clip::check(&layout, &Mesh::new(&vertices), &volume, &nothing).unwrap();
        let replayed = Folder::new()
            .with("a.json", report.mismatches[0].replay.as_ref().unwrap())
            .json("batch a.json --backend cpu");
        let expected = wgpu_clip::reference::clip(&layout, Options::new(), &Mesh::new(&vertices), &volume).unwrap();
        let expected: Vec<f64> =
            expected.primitives().flat_map(|triangle| triangle.attribute(0)).map(|value| value[0].into()).collect();
        assert_eq!(
            replayed["primitives"]
                .as_array()
                .unwrap()
                .iter()
                .flat_map(|p| numbers(&p["attributes"]))
                .collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn invert_keeps_the_outside_and_a_file_without_it_means_what_it_did() {
    let line = json!({"topology": "line-list", "positions": [[-3, 0, 0.5, 1], [5, 0, 0.5, 1]]});
    let with = |invert: Value| {
        let mut batch = line.clone();
        batch["invert"] = invert;
        batch
    };
    let folder = Folder::new().with("lines.json", json!([line, with(json!(false)), with(json!(true))]).to_string());
    for backend in BACKENDS {
        let results = folder.json(&format!("batch lines.json --backend {backend}"));
        let xs = |result: &Value| -> Vec<f64> {
            result["primitives"].as_array().unwrap().iter().flat_map(corners).map(|corner| corner[0]).collect()
        };
        assert_eq!([0, 1, 2].map(|i| xs(&results[i])), [vec![-1.0, 1.0], vec![-1.0, 1.0], vec![-3.0, -1.0, 1.0, 5.0]]);
    }
    folder.with("bad.json", with(json!("yes")).to_string()).refuses("batch bad.json", &["invert", "true or false"]);
}
