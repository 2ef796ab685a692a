//! `clip`, `demo` and `adapters`.

use crate::support::*;
use serde_json::json;

/// How many pixels of a PNG file pass a test of red, green and blue.
fn pixels(bytes: &[u8], test: impl Fn(i32, i32, i32) -> bool) -> usize {
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut buffer = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut buffer).unwrap();
    buffer.chunks(4).filter(|p| test(p[0].into(), p[1].into(), p[2].into())).count()
}

fn is_highlight(red: i32, green: i32, blue: i32) -> bool {
    red > green + 40 && green > blue + 20
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn the_demo_passes_and_draws_cut_triangles() {
    let folder = Folder::new();
    let printed = folder.run("demo");
    assert!(
        ["adapter", "triangles", "time", "verdict    passed"].iter().all(|word| printed.contains(word)),
        "{printed}"
    );
    assert!(pixels(&folder.bytes("demo.png"), is_highlight) > 5000);
}

#[test]
fn adapters_are_listed_and_a_missing_one_is_explained() {
    let folder = Folder::new().with("cube.obj", CUBE);
    assert_eq!(folder.run("adapters").lines().filter(|line| line.starts_with('*')).count(), 1);
    for line in ["adapters", "demo", "clip cube.obj"] {
        assert_refused(
            folder.command(line).env("WGPU_ADAPTER_NAME", "no such name"),
            &["WGPU_ADAPTER_NAME", "matches none"],
        );
        let without_driver =
            [("WGPU_BACKEND", "vulkan"), ("VK_ICD_FILENAMES", "absent.json"), ("VK_DRIVER_FILES", "absent.json")];
        assert_refused(folder.command(line).envs(without_driver), &["mesa-vulkan-drivers"]);
    }
    assert!(
        folder
            .command("clip cube.obj --backend cpu")
            .env("WGPU_ADAPTER_NAME", "no such name")
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn cameras_boxes_and_planes_keep_the_right_area() {
    let folder = Folder::new().with("cube.obj", CUBE);
    for (flags, area) in [
        ("", 6.0),
        ("--box=-1,-1,-1,0.5,0.5,0.5", 0.75),
        ("--plane -1,0,0,0.25 --plane=0,1,0,-0.5 --precision high", 0.5 + 0.25 + 0.25),
        ("--eye 0.5,0.5,0.25 --target 0.5,0.5,-1 --fov 90", 0.25),
        ("--eye 0.5,0.25,0.5 --target 0.5,-1,0.5 --fov 90 --aspect 1.5 --near 0.1 --far 2", 0.375),
        ("--eye 0.5,0.5,3 --near 2.25 --far 2.75", 2.0),
        ("--box=2,2,2,3,3,3", 0.0),
    ] {
        for backend in BACKENDS {
            let report = folder.json(&format!("clip cube.obj {flags} --backend {backend} --check --json -o out.obj"));
            assert_eq!(report["check"]["passed"], true);
            assert_near(report["area"].as_f64().unwrap(), area, 1e-5, flags);
            assert_near(parse_obj(&folder.text("out.obj")).area, area, 1e-5, flags);
        }
    }
}

#[test]
fn bad_flags_are_refused() {
    let folder = Folder::new().with("cube.obj", CUBE);
    for (flags, words) in [
        ("--plane 1,2,3", "4 numbers"),
        ("--plane 1,2,3,nan", "finite"),
        (&"--plane 0,0,0,1 ".repeat(9), "at most 8"),
        ("--box=1,1,1,0,0,0", "lesser first"),
        ("--box=0,0,0,1,1,1 --eye 1,2,3", "cannot be used with"),
        ("--fov 30", "--eye"),
        ("--eye 1,2,3 --fov 180", "--fov"),
        ("--eye 1,2,3 --near 2 --far 1", "--near"),
        ("--eye 1,2,3 --target 1,2,3", "--target"),
        ("--outline a.svg", "exactly one --plane"),
        ("-o a.fbx", "obj, stl, ply or glb"),
        ("-o absent/a.obj", "absent/a.obj"),
    ] {
        folder.refuses(&format!("clip cube.obj --backend cpu {flags}"), &[words]);
    }
}

#[test]
fn a_capped_solid_is_closed_in_every_format_and_its_picture_shows_the_cap() {
    let folder = Folder::new().with("cube.obj", CUBE);
    for (backend, format) in [("gpu", "obj"), ("cpu", "stl"), ("cpu", "PLY"), ("cpu", "glb")] {
        let report = folder
            .json(&format!("clip cube.obj --plane=-1,-1,-1,1.5 --cap --json --backend {backend} -o out.{format}"));
        assert_eq!([&report["caps"]["open_edges"], &report["caps"]["uncapped"]], [0, 0]);
        folder.run(&format!("clip out.{format} --backend cpu -o back.obj"));
        let obj = parse_obj(&folder.text("back.obj"));
        assert_eq!((obj.open_edges, obj.crowded_edges), (0, 0));
        assert_near(obj.volume, 0.5, 1e-6, format);
        assert_near(obj.area, 3.0 + 0.75 * 3_f64.sqrt(), 1e-6, format);

        folder.run(&format!("clip cube.obj --plane=0,0,1,-1 --cap --backend cpu -o nothing.{format}"));
        assert_eq!(folder.load(&format!("nothing.{format}"))["triangles"], 0);
    }
    folder.run("clip cube.obj --plane=-1,-1,-1,1.5 --cap --png out.png");
    assert!(pixels(&folder.bytes("out.png"), |red, green, blue| red > 2 * green && blue > green) > 10_000);
    assert!(pixels(&folder.bytes("out.png"), |red, green, blue| red > 230 && green > 200 && blue < 150) > 300);
}

#[test]
fn an_outline_has_true_scale_and_its_hole_runs_the_other_way() {
    let inner = CUBE.replace('0', "0.25").replace("v 1", "v .5").replace(" 1\nv", " .75\nv").replace(" 1 ", " .75 ");
    let inner: String =
        inner.lines().filter(|line| line.starts_with('v')).take(7).map(|line| format!("{line}\n")).collect();
    let faces = "f -7 -5 -6 -8\nf -2 -1 -3 -4\nf -4 -3 -7 -8\nf -5 -1 -2 -6\nf -6 -2 -4 -8\nf -3 -1 -5 -7\n";
    let folder = Folder::new().with("hollow.obj", format!("{CUBE}{inner}v .5 .75 .75\n{faces}"));
    folder.run("clip hollow.obj --plane 0,0,-2,1 --outline out.svg");
    let svg = folder.text("out.svg");
    assert!(svg.contains(r#"width="1.004mm" height="1.004mm" viewBox="-0.002 -1.002 1.004 1.004""#), "{svg}");
    let area = |ring: &str| {
        let numbers: Vec<f64> = ring.split(' ').filter_map(|word| word.parse().ok()).collect();
        let n = numbers.len();
        (0..n)
            .step_by(2)
            .map(|i| numbers[i] * numbers[(i + 3) % n] - numbers[i + 1] * numbers[(i + 2) % n])
            .sum::<f64>()
            / 2.0
    };
    let mut areas: Vec<f64> = svg.split(" d=\"").nth(1).unwrap().split('M').skip(1).map(area).collect();
    areas.sort_by(f64::total_cmp);
    assert_eq!(areas, [-0.125, 1.0]);
}

#[test]
fn an_open_mesh_reports_what_could_not_be_capped() {
    let folder = Folder::new().with("open.obj", CUBE.replace("f 2 4 8 6\n", "").replace("f 1 2 6 5\n", ""));
    let report = folder.json("clip open.obj --plane 0,0,1,-0.5 --cap --json --backend cpu --outline out.svg");
    assert_eq!(
        [&report["caps"]["uncapped"], &report["caps"]["triangles"], &report["caps"]["volume"]],
        [&json!(1), &json!(0), &json!(null)]
    );
    assert!(
        report["notes"][0].as_str().unwrap().contains("could not be capped")
            && folder.text("out.svg").contains("fill=\"none\"")
    );
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "only a debug build takes a planted fault")]
fn a_failed_check_exits_with_1_and_leaves_the_files_as_they_were() {
    let folder = Folder::new().with("cube.obj", CUBE).with("out.stl", "earlier");
    let run = |line: &str| {
        let output = folder.command(line).env("WGPU_CLIP_PLANT_FAULT", "1").output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{line}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("differs from the reference"), "{line}");
        String::from_utf8(output.stdout).unwrap()
    };
    for backend in BACKENDS {
        let line = format!("clip cube.obj --plane 0,0,1,-0.5 --check --backend {backend} -o out.stl --outline out.svg");
        let text = run(&line);
        assert!(text.contains("FAILED") && text.contains("as a batch file"), "{text}");
        let report: serde_json::Value = serde_json::from_str(&run(&format!("{line} --json"))).unwrap();
        assert_eq!(report["check"]["passed"], false);
    }
    assert!(run("demo").contains("FAILED"));
    assert!(folder.text("out.stl") == "earlier" && std::fs::read_dir(folder.path("")).unwrap().count() == 2);
}
