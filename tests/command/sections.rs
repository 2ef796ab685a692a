//! `--cap` and `--outline` on imperfect meshes.

use crate::support::*;
use glam::{DVec2, DVec3, Vec3Swizzles};
use serde_json::{Value, json};
use std::collections::HashSet;

fn stl_triangles(bytes: &[u8]) -> Vec<[DVec3; 3]> {
    let corner =
        |facet: &[u8], k: usize| glam::Vec3::from(bytemuck::pod_read_unaligned::<[f32; 3]>(&facet[12 * k..][..12]));
    bytes[84..].chunks(50).map(|facet| [1, 2, 3].map(|k| corner(facet, k).as_dvec3())).collect()
}

fn is_manifold(triangles: &[[DVec3; 3]]) -> bool {
    let bits = |p: DVec3| (p + 0.0).to_array().map(f64::to_bits);
    let edges = triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).map(|(a, b)| (bits(a), bits(b)));
    let edges: HashSet<_> = edges.collect();
    edges.len() == 3 * triangles.len() && edges.iter().all(|&(a, b)| edges.contains(&(b, a)))
}

/// The area in which the loops' winding numbers do not sum to zero, from 2,000 scan lines between corners.
fn painted_area(loops: &[Vec<DVec2>]) -> f64 {
    let sides: Vec<(DVec2, DVec2)> =
        loops.iter().flat_map(|ring| (0..ring.len()).map(|k| (ring[k], ring[(k + 1) % ring.len()]))).collect();
    let width_at = |y: f64| {
        let crossing = |&(a, b): &(DVec2, DVec2)| (a.lerp(b, (y - a.y) / (b.y - a.y)).x, (b.y - a.y).signum());
        let mut crossings: Vec<_> = sides.iter().filter(|(a, b)| (a.y < y) != (b.y < y)).map(crossing).collect();
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut winding = 0.0;
        let mut width = 0.0;
        for pair in crossings.windows(2) {
            winding += pair[0].1;
            width += if winding == 0.0 { 0.0 } else { pair[1].0 - pair[0].0 };
        }
        width
    };
    let mut heights: Vec<f64> = sides.iter().map(|side| side.0.y).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();
    let slab = |pair: &[f64]| {
        let step = (pair[1] - pair[0]) / 2000.0;
        (0..2000).map(|k| step * width_at(pair[0] + (f64::from(k) + 0.5) * step)).sum::<f64>()
    };
    heights.windows(2).map(slab).sum()
}

fn svg_area(svg: &str) -> f64 {
    let filled = svg.split("<path ").skip(1).filter(|path| !path.starts_with("fill=\"none\""));
    let ring = |text: &str| {
        let numbers: Vec<f64> = text.split(' ').filter_map(|word| word.parse().ok()).collect();
        numbers.chunks(2).map(DVec2::from_slice).collect()
    };
    let area = |path: &str| {
        assert!(path.contains("fill-rule=\"nonzero\""));
        painted_area(&path.split(" d=\"").nth(1).unwrap().split('M').skip(1).map(ring).collect::<Vec<_>>())
    };
    filled.map(area).sum()
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn each_case_has_its_known_section() {
    let table = include_str!("../cases/sections/cases.tsv");
    for (line, backend) in table.lines().skip(1).flat_map(|line| BACKENDS.map(|backend| (line, backend))) {
        let [name, file, flags, covered, total, volume, painted, manifold, _] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let folder = with_case(file);
        let outline = if painted.is_empty() { "" } else { "--outline out.svg" };
        let line = format!("clip {file} {flags} --cap --json --backend {backend} {outline}");
        let report = folder.json(&format!("{line} -o out.stl --rest rest.glb"));
        let mut triangles = stl_triangles(&folder.bytes("out.stl"));
        if name == "far-away" {
            assert_noted(&report, "STL's 32-bit floats");
            folder.run(&format!("{line} -o out.obj"));
            triangles = precise_triangles(&folder.text("out.obj"));
        }
        let caps = &triangles[triangles.len() - report["caps"]["triangles"].as_u64().unwrap() as usize..];
        let forward = |&[a, b, c]: &[DVec3; 3]| {
            if (b - a).cross(c - a).z > 0.0 { vec![a.xy(), b.xy(), c.xy()] } else { vec![c.xy(), b.xy(), a.xy()] }
        };
        let compare = |column: &str, expected: &str, found: &dyn Fn() -> f64| {
            if !expected.is_empty() {
                assert_near(found(), expected.parse().unwrap(), 1e-3, &format!("{name}, {column}, on {backend}"));
            }
        };
        compare("covered", covered, &|| painted_area(&caps.iter().map(forward).collect::<Vec<_>>()));
        compare("total", total, &|| caps.iter().map(|&[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum());
        compare("reported area", total, &|| report["caps"]["area"].as_f64().unwrap());
        compare("volume", volume, &|| report["caps"]["volume"].as_f64().unwrap());
        compare("painted", painted, &|| svg_area(&folder.text("out.svg")));
        assert!(manifold != "yes" || is_manifold(&triangles), "{name} is no manifold on {backend}");
    }
}

fn capped(file: &str, flags: &str) -> Value {
    with_case(file).json(&format!("clip {file} --plane=0,0,-1,1 --cap --json --backend cpu {flags}"))
}

#[test]
fn the_report_gives_what_was_bridged_and_why_a_cut_stays_open() {
    let slit = capped("slit.obj", "--max-gap 0.03");
    assert_eq!([&slit["caps"]["gaps"], &slit["caps"]["uncapped"]], [1, 0]);
    assert_near(slit["caps"]["widest_gap"].as_f64().unwrap(), 0.02, 1e-6, "the slit");
    assert!(slit["notes"][0].as_str().unwrap().contains("bridged 1 gap in the section, of which the widest is 0.0199"));

    for (file, flags, because, words) in [
        ("slit.obj", "--max-gap 0.01", json!({"sheet": 0, "gap": 1, "other_side_open": 0}), "past --max-gap"),
        ("seam.obj", "--max-gap 0", json!({"sheet": 0, "gap": 1, "other_side_open": 0}), "2.38e-7"),
        ("bore.obj", "--max-gap 0", json!({"sheet": 0, "gap": 1, "other_side_open": 1}), "would fill a cavity"),
    ] {
        let report = capped(file, flags);
        assert_eq!([&report["caps"]["triangles"], &report["caps"]["gaps"]], [0, 0], "{file}");
        assert_eq!(report["caps"]["uncapped_because"], because, "{file}");
        assert!(report["notes"].to_string().contains(words), "{}", report["notes"]);
    }

    // Winding faults are no gaps, so no limit holds their caps back.
    for (file, area) in [("flipped.obj", 4), ("duplicate.obj", 4), ("cells.obj", 8), ("fin.obj", 4)] {
        let report = capped(file, "--max-gap 0");
        assert_eq!((&report["caps"]["area"], &report["caps"]["gaps"]), (&json!(f64::from(area)), &json!(0)), "{file}");
    }
    assert!(capped("fin.obj", "")["notes"][0].as_str().unwrap().contains("is a sheet"));
}

#[test]
fn an_outline_alone_is_filled_and_limited_as_a_cap_is() {
    let folder = with_case("bore.obj");
    let line = "clip bore.obj --plane=0,0,-1,1 --outline out.svg --json --backend cpu";
    assert!(folder.json(line)["notes"][0].as_str().unwrap().contains("bridged 1 gap"));
    assert_near(svg_area(&folder.text("out.svg")), 3.0, 1e-6, "the wall");
    assert_eq!(folder.json(&format!("{line} --max-gap 0"))["caps"], json!(null));
    assert!(svg_area(&folder.text("out.svg")) == 0.0 && folder.text("out.svg").contains("fill=\"none\""));

    folder.refuses("clip bore.obj --cap --max-gap -1", &["0 or more"]);
    folder.refuses("clip bore.obj --max-gap 1", &["--cap"]);
}

#[test]
fn the_outline_and_the_cap_agree_on_both_sides_of_a_face() {
    let folder = with_case("cavity.obj");
    for (plane, area) in
        [("0,0,-1,1.1", 12.0), ("0,0,1,-3", 12.0), ("0,0,-1,3", 12.0), ("0,0,-1,4", 0.0), ("0,0,1,-4", 0.0)]
    {
        let report =
            folder.json(&format!("clip cavity.obj --plane={plane} --cap --outline out.svg --json --backend cpu"));
        assert_near(report["caps"]["area"].as_f64().unwrap(), area, 1e-6, plane);
        assert_near(svg_area(&folder.text("out.svg")), area, 1e-6, plane);
    }
}

#[test]
fn caps_change_neither_the_statistics_nor_the_check() {
    let folder = with_case("torus.stl");
    for flags in
        ["--plane=0.3,0.5,-0.8,0.1", "--box=-1,-5,-0.25,5,5,0.5 --plane=1,1,0,0.3", "--eye=0.1,0.2,4 --far 4.1"]
    {
        let line = format!("clip torus.stl {flags} --json --check --backend cpu");
        let [plain, capped] = ["", "--cap"].map(|cap| folder.json(&format!("{line} {cap}")));
        assert_eq!([&capped["stats"], &capped["check"]], [&plain["stats"], &plain["check"]]);
    }
}

#[test]
fn invert_takes_a_corner_out_of_a_cube_and_draws_a_section_from_the_other_side() {
    let folder = Folder::new().with("cube.obj", CUBE);
    for backend in BACKENDS {
        let line =
            format!("clip cube.obj --box=0.5,0.5,0.5,2,2,2 --invert --cap --check --backend {backend} -o out.obj");
        assert_eq!(folder.json(&format!("{line} --json"))["caps"]["area"], 0.75);
        let obj = parse_obj(&folder.text("out.obj"));
        assert_eq!((obj.open_edges, obj.crowded_edges), (0, 0));
        assert_near(obj.volume, 0.875, 1e-6, backend);
    }
    for (flags, name) in [("--plane=1,0,0,-0.25 --invert", "inverted.svg"), ("--plane=-1,0,0,0.25", "opposite.svg")] {
        folder.run(&format!("clip cube.obj {flags} --backend cpu --outline {name}"));
    }
    let frame = |name: &str| folder.text(name).lines().nth(1).unwrap().to_owned();
    assert_eq!(frame("inverted.svg"), frame("opposite.svg"));
}

#[test]
fn an_outline_changes_nothing_of_the_surface_even_where_a_face_lies_in_the_plane() {
    let folder = Folder::new().with("cube.obj", CUBE);
    for plane in ["z<0.5", "z<0", "z>1", "z<1", "0.3,0.4,-1,0.2"] {
        let line = format!("clip cube.obj --plane={plane} --check --backend cpu --json");
        let [plain, outlined] = [folder.json(&line), folder.json(&format!("{line} --outline a.svg"))];
        assert_near(outlined["area"].as_f64().unwrap(), plain["area"].as_f64().unwrap(), 1e-6, plane);
        assert!(["stats", "triangles", "check"].iter().all(|key| plain[key] == outlined[key]), "{plain} {outlined}");
    }
}
