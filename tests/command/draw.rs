//! The `draw` command.

use crate::obj_scenes::cube;
use crate::support::*;
use glam::{DVec2, DVec3};

/// The value of an attribute in one tag.
pub fn attribute<'a>(tag: &'a str, name: &str) -> &'a str {
    tag.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

pub fn paths<'a>(svg: &'a str, class: &str) -> Vec<&'a str> {
    svg.split("<path").skip(1).filter(|tag| tag.starts_with(&format!(" class=\"{class}\""))).collect()
}

pub fn inked(svg: &str, class: &str) -> f64 {
    let of_stroke = |text: &str| {
        let numbers: Vec<f64> = text.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        let mut points: Vec<DVec2> = numbers.chunks(2).map(DVec2::from_slice).collect();
        points.extend(text.contains('Z').then(|| points[0]));
        points.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>()
    };
    paths(svg, class).into_iter().flat_map(|tag| attribute(tag, "d").split('M').skip(1)).map(of_stroke).sum()
}

/// The slope of each part's hatch, with y up.
fn hatch_degrees(svg: &str) -> Vec<f64> {
    let of_path = |tag: &str| {
        let ends: Vec<f64> = attribute(tag, "d").split_whitespace().filter_map(|word| word.parse().ok()).collect();
        let middle = &ends[ends.len() / 8 * 4..];
        (middle[1] - middle[3]).atan2(middle[2] - middle[0]).to_degrees().rem_euclid(180.0).round()
    };
    paths(svg, "hatch").into_iter().map(of_path).collect()
}

/// The length of an OBJ's lines.
pub fn line_length(obj: &str) -> f64 {
    let rows = |keyword: &'static str| obj.lines().filter_map(move |line| line.strip_prefix(keyword));
    let points: Vec<DVec3> = rows("v ")
        .map(|row| DVec3::from_slice(&row.split(' ').map(|n| n.parse().unwrap()).collect::<Vec<_>>()))
        .collect();
    let end = |word: &str| points[word.parse::<usize>().unwrap() - 1];
    rows("l ").map(|row| row.split_once(' ').unwrap()).map(|(a, b)| end(a).distance(end(b))).sum()
}

/// Two tall boxes that the plane z = 50 cuts, a low one beside them, and one inside the first.
fn plant() -> Folder {
    let parts = [
        ("pump <1>", [0.0; 3], 100.0),
        ("tank", [200.0, 0.0, 0.0], 100.0),
        ("step", [120.0, 0.0, 0.0], 40.0),
        ("tank", [10.0; 3], 20.0),
    ];
    Folder::new().with(
        "plant.obj",
        parts.map(|(name, corner, size)| format!("o {name}\n{}", cube(corner, size, false))).concat(),
    )
}

#[test]
fn an_svg_has_true_scale_a_named_group_for_each_part_and_a_pen_for_each_kind_of_line() {
    let folder = plant();
    for backend in BACKENDS {
        let line =
            format!("draw plant.obj --up z --view top --plane=0,0,-1,50 --hidden --faces --check --backend {backend}");
        let report = folder.json(&format!("{line} --scale 2:1 --json -o out.svg"));
        assert_near(report["hatched_area"].as_f64().unwrap(), 20_000.0, 1e-6, "the caps");
        assert_near(report["faces"]["projected_area"].as_f64().unwrap(), 21_600.0, 1e-6, "the faces");
        let svg = folder.text("out.svg");
        assert!(svg.contains(r#"width="610mm" height="210mm" viewBox="0 0 610 210""#), "{svg}");
        assert_eq!(["cut", "visible", "hidden"].map(|class| inked(&svg, class)), [1600.0, 320.0, 160.0]);
        let [cut, visible] = ["cut", "visible"].map(|class| attribute(paths(&svg, class)[0], "stroke-width"));
        assert!((cut, visible) == ("0.5", "0.25") && paths(&svg, "hidden")[0].contains("stroke-dasharray"));
        let groups: Vec<&str> =
            svg.split("<g").filter(|tag| tag.contains("class=\"part\"")).map(|tag| attribute(tag, "id")).collect();
        assert_eq!(groups, ["pump__1_", "tank", "step", "tank_3"]);
        assert!(svg.contains("<title>pump &lt;1&gt;</title>"));
        assert_eq!(hatch_degrees(&svg), [45.0, 135.0]);
        assert_eq!((paths(&svg, "hatch").len(), svg.matches("class=\"faces\"").count()), (2, 3));
    }
}

#[test]
fn a_dxf_has_the_same_on_layers_at_the_models_own_coordinates() {
    let folder = Folder::new().with("far.obj", format!("o wall\n{}", cube([500_000.1, 5_400_000.1, 0.0], 2.0, false)));
    folder.run("draw far.obj --up z --view top --plane=0,0,-1,1 --backend cpu -o out.dxf");
    let text = folder.text("out.dxf");
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let corners: Vec<[&str; 2]> =
        lines.windows(7).filter(|w| w[..3] == ["VERTEX", "8", "CUT-wall"]).map(|w| [w[4], w[6]]).collect();
    assert!(
        corners.len() == 4
            && corners.contains(&["500000.1", "5400000.1"])
            && corners.contains(&["500002.1", "5400002.1"]),
        "{corners:?}"
    );
    assert!(lines.windows(3).filter(|w| *w == ["LINE", "8", "HATCH-wall"]).count() > 100);

    let folder = plant();
    folder.run("draw plant.obj --plane=0,0,-1,50 --hidden --faces --backend cpu -o out.dxf");
    assert!(
        ["CUT-tank", "VISIBLE-step", "HIDDEN-tank_3", "FACES-pump__1_", "DASHED"]
            .iter()
            .all(|name| folder.text("out.dxf").contains(name))
    );
}

#[test]
fn long_names_that_start_alike_get_layers_of_their_own_within_the_limit_of_dxf() {
    let part = |x: f64| format!("o exterior wall of the second floor, {x}\n{}", cube([x, 0.0, 0.0], 1.0, false));
    let folder = Folder::new().with("walls.obj", [0.0, 2.0, 4.0].map(part).concat());
    folder.run("draw walls.obj --view front --backend cpu -o out.dxf");
    let text = folder.text("out.dxf");
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let layers: Vec<&str> = lines.windows(4).filter(|w| w[..3] == ["0", "LAYER", "2"]).map(|w| w[3]).collect();
    assert_eq!(
        layers,
        ["VISIBLE-exterior_wall_of_the_se", "VISIBLE-exterior_wall_of_the__1", "VISIBLE-exterior_wall_of_the__2"]
    );
}

#[test]
fn named_views_and_cameras_see_the_right_sides_and_an_obj_has_them_in_the_world() {
    let slab = CUBE.lines().map(|line| match line.split(' ').collect::<Vec<_>>()[..] {
        ["v", x, y, z] => format!("v {x} {} {}\n", y.replace('1', "2"), z.replace('1', "4")),
        _ => format!("{line}\n"),
    });
    let folder = Folder::new().with("slab.obj", slab.collect::<String>());
    for (flags, length, axis, side) in [
        ("--view front", 6.0, 2, 4.0),
        ("--view back", 6.0, 2, 0.0),
        ("--view top", 10.0, 1, 2.0),
        ("--view=0,1,0", 10.0, 1, 0.0),
        ("--view left", 12.0, 0, 0.0),
        ("--view RIGHT --up=0,0,1", 12.0, 0, 1.0),
        ("--view front --up z", 10.0, 1, 0.0),
        ("--view bottom --up z", 6.0, 2, 0.0),
        ("--eye=0.5,1,9 --box=-9,-9,-9,9,9,3", 6.0, 2, 3.0),
    ] {
        folder.run(&format!("draw slab.obj {flags} --faces --backend cpu -o out.obj"));
        let obj = parse_obj(&folder.text("out.obj"));
        assert_near(line_length(&folder.text("out.obj")), length, 1e-6, flags);
        assert!(
            obj.corners.len() == 6 && obj.corners.iter().all(|corner| (corner[0][axis] - side).abs() < 1e-6),
            "{flags}"
        );
    }
    assert_near(
        folder.json("draw slab.obj --json")["visible"]["length"].as_f64().unwrap(),
        21.0,
        1e-6,
        "an isometric view",
    );
}

#[test]
fn walls_of_one_material_have_no_seam_unless_it_is_asked_for() {
    let walls = |second: &str| {
        format!(
            "o a\nusemtl brick\n{}o b\nusemtl {second}\n{}",
            cube([0.0; 3], 2.0, false),
            cube([2.0, 0.0, 0.0], 2.0, false)
        )
    };
    for (second, flags, expected) in [("brick", "", 12.0), ("brick", "--seams", 14.0), ("glass", "", 14.0)] {
        let folder = Folder::new().with("walls.obj", walls(second));
        folder.run(&format!("draw walls.obj --view front --plane=0,0,-1,1 {flags} --backend cpu -o out.svg"));
        let svg = folder.text("out.svg");
        assert_eq!(
            (inked(&svg, "cut"), hatch_degrees(&svg).contains(&135.0)),
            (expected, expected == 14.0),
            "{second} {flags}"
        );
    }
}

#[test]
fn bad_flags_are_refused_and_an_empty_drawing_is_still_a_file() {
    let folder = Folder::new().with("cube.obj", CUBE);
    for (flags, words) in [
        ("--view sideways", "top, bottom"),
        ("--view=0,0,0", "all zeros"),
        ("--view top --eye=1,2,3", "cannot be used with"),
        ("--crease 200", "0 to 180"),
        ("--scale 1:0", "1:50"),
        ("--invert", "--plane or a --box"),
        ("-o a.pdf", "svg, dxf or obj"),
        ("-o absent/a.svg", "its folder was not found"),
        ("-o ./cube.obj", "would replace the model"),
    ] {
        folder.refuses(&format!("draw cube.obj --backend cpu {flags}"), &[words]);
    }
    for format in ["svg", "dxf", "obj"] {
        assert_noted(
            &folder.json(&format!("draw cube.obj --plane=1,0,0,-5 --faces --json --backend cpu -o out.{format}")),
            "empty",
        );
    }
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "only a debug build takes a planted fault")]
fn a_failed_check_writes_no_drawing() {
    let folder = Folder::new().with("cube.obj", CUBE);
    let mut command = folder.command("draw cube.obj --view front --backend cpu --check -o out.svg");
    for fault in ["1", "ink"] {
        assert_refused(command.env("WGPU_CLIP_PLANT_FAULT", fault), &["differs from the reference"]);
        assert!(!folder.path("out.svg").exists());
    }
}
