//! Measurements that are not one scene against every contender.

use crate::baselines::Shader;
use crate::library::{Library, Uploaded, area_of};
use crate::scenes::{Scene, Space, layout, screen_area};
use crate::{Contender, Contenders, Result, Row, measure, median, require_area};
use std::time::Instant;
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Capacity, Clipper, Options, Volume, reference};

pub const COLD_START_FLAG: &str = "--cold-start=";

/// Times 256 boxes, each 1% of the `mixed` grid across, against one flat pass over that grid.
pub fn decals(gpu: &Gpu) -> Result<Vec<Row>> {
    const SIDE: f32 = 0.03;
    let scene = Scene::named("mixed")?;
    let (input, world) = (Uploaded::new(gpu, &scene, Space::Clip)?, Uploaded::new(gpu, &scene, Space::World)?);
    let mut random = fastrand::Rng::with_seed(1);
    let decal = |_| {
        let [x, y] = [(); 2].map(|()| 2.8 * random.f32() - 1.4);
        Volume::from_box([x, y, 0.0], [x + SIDE, y + SIDE, 1.0])
    };
    let decals = Library::prepared(&input, &scene, Options::new())?.with_volumes((0..256).map(decal).collect(), 256)?;
    let rows =
        measure(vec![("flat", Box::new(Library::flat(&world, Options::new())?)), ("prepared-256", Box::new(decals))])?;
    require_area(&rows[0], 4.0)?;
    require_area(&rows[1], 256.0 * f64::from(SIDE * SIDE))?;
    Ok(rows)
}

/// Times the camera's view of `mixed` and of `storm`, with a wedge of two planes taken out of it.
pub fn cutaway(gpu: &Gpu) -> Result<Vec<Row>> {
    let mut contenders: Contenders = Vec::new();
    let mut areas: Vec<f64> = Vec::new();
    for name in ["mixed", "storm"] {
        let scene = Scene::named(name)?;
        let input = Uploaded::new(gpu, &scene, Space::World)?;
        let [x, y, w] = [0, 1, 3].map(|row| scene.camera.row(row));
        let wedge = Volume::everything().with_plane((x + 0.3 * y - 0.1 * w).into()).with_plane((y - 0.2 * x).into());
        let volume: Volume = input.view().with_cutaway(wedge);
        let expected = reference::clip(&layout(), Options::new(), &scene.mesh(Space::World), &volume)?;
        let capacity = Capacity::from(expected.stats().needed + 1024).with_vertices(8 * expected.stats().clipped);
        contenders.push((name, Box::new(Library::flat(&input, Options::new())?.with_volumes(vec![volume], capacity)?)));
        areas.push(area_of(&expected, scene.camera));
    }
    let rows = measure(contenders)?;
    rows.iter().zip(areas).try_for_each(|(row, area)| require_area(row, area))?;
    Ok(rows)
}

/// Times a tenfold growth in triangles: in the same place for `flat`, and around the same window for `prepared`.
pub fn growth(gpu: &Gpu) -> Result<Vec<Row>> {
    let flat =
        |columns: u32| Library::flat(&Uploaded::new(gpu, &Scene::grid(columns, 1.5), Space::World)?, Options::new());
    let prepared = |columns: u32| {
        let scene = Scene::grid(columns, 10.0 * columns as f32 / 1024.0);
        Library::prepared(&Uploaded::new(gpu, &scene, Space::World)?, &scene, Options::new())
    };
    let rows = measure(vec![
        ("flat-1x", Box::new(flat(512)?)),
        ("flat-10x", Box::new(flat(1620)?)),
        ("prepared-1x", Box::new(prepared(512)?)),
        ("prepared-10x", Box::new(prepared(1620)?)),
    ])?;
    rows.iter().try_for_each(|row| require_area(row, 4.0))?;
    Ok(rows)
}

/// Each sample is a new process with the driver's shader cache off.
pub fn start_up() -> Result<Vec<Row>> {
    const CONTENDERS: [&str; 3] = ["flat", "one-plane", "textbook"];
    let mut times: [Vec<f64>; 3] = Default::default();
    for _ in 0..5 {
        for (contender, times) in CONTENDERS.iter().zip(&mut times) {
            let mut command = std::process::Command::new(std::env::current_exe()?);
            command
                .arg(format!("{COLD_START_FLAG}{contender}"))
                .env("MESA_SHADER_CACHE_DISABLE", "true")
                .env("__GL_SHADER_DISK_CACHE", "0");
            times.push(String::from_utf8(command.output()?.stdout)?.trim().parse()?);
        }
    }
    let row = |(contender, times): (&'static str, Vec<f64>)| Row {
        contender,
        median_ms: median(times),
        area: None,
        memory_bytes: None,
        recording_ms: None,
    };
    Ok(CONTENDERS.into_iter().zip(times).map(row).collect())
}

/// Prints the time from having a device and the `mixed` scene on it to the first result.
pub fn cold_start(gpu: &Gpu, name: &str) -> Result<()> {
    let space = if name == "flat" { Space::World } else { Space::Clip };
    let input = Uploaded::new(gpu, &Scene::named("mixed")?, space)?;
    let start = Instant::now();
    let mut contender: Box<dyn Contender> = match name {
        "flat" => Box::new(Library::flat(&input, Options::new())?),
        "one-plane" => Box::new(Library::one_plane(&input)?),
        _ => Box::new(Shader::textbook(&input)),
    };
    contender.run()?;
    println!("{}", start.elapsed().as_secs_f64() * 1e3);
    Ok(())
}

/// Times one run of 20 million triangles through `clip_blocking`, from slices to vectors, under the default limits.
pub fn huge(gpu: &Gpu) -> Result<Vec<Row>> {
    let scene = Scene::grid(4474, 1.5);
    let start = Instant::now();
    let kept = Clipper::new(gpu.device(), &layout())?.clip_blocking(
        gpu.queue(),
        &scene.mesh(Space::Clip),
        &Volume::clip_space(),
    )?;
    let median_ms = start.elapsed().as_secs_f64() * 1e3;
    let triangles = kept.primitives().filter_map(|triangle| triangle.positions().collect::<Vec<_>>().try_into().ok());
    let row = Row {
        contender: "blocking",
        median_ms,
        area: Some(screen_area(triangles)),
        memory_bytes: None,
        recording_ms: None,
    };
    require_area(&row, 4.0)?;
    Ok(vec![row])
}
