//! The `clip` command.

use crate::arguments::Clip;
use crate::backend::Backend;
use crate::model::{KIND_NAMES, Model, TOPOLOGIES, TRIANGLES, Vertex, area_vector};
use crate::preview::{self, Camera, Kind, Preview};
use crate::report::{self, Caps, Report};
use crate::write::{self, Draft, MeshFormat};
use crate::{Outcome, read};
use glam::Vec3;
use std::time::Instant;
use wgpu_clip::section::{self, Capped, Origin};
use wgpu_clip::{Cut, Options, Stats, Volume};

/// What is left of a model.
#[derive(Default)]
struct Kept {
    model: Model,
    /// For each triangle, where a picture needs it.
    kinds: Vec<Kind>,
    outline: Vec<Cut>,
    stats: [Stats; 3],
    caps: Option<Caps>,
    /// What the checker said of each kind of primitive.
    checks: Vec<(usize, wgpu_clip::Report)>,
    milliseconds: f64,
}

pub fn run(arguments: &Clip) -> Outcome<()> {
    let format = arguments.output.as_deref().map(MeshFormat::of).transpose()?;
    if arguments.outline.is_some()
        && (arguments.planes.len() != 1 || arguments.eye.is_some() || arguments.cuboid.is_some())
    {
        return Err("--outline draws one section: give exactly one --plane, and no box or camera".into());
    }
    let input = read::model(&arguments.mesh)?;
    let camera = camera(arguments, &input)?;
    let frame = match (camera, arguments.cuboid) {
        (Some(camera), _) => Volume::from_matrix(camera.matrix().to_cols_array_2d()),
        (_, Some([x0, y0, z0, x1, y1, z1])) => Volume::from_box([x0, y0, z0], [x1, y1, z1]),
        _ => Volume::everything(),
    };
    let volume = arguments.planes.iter().copied().fold(frame, Volume::with_plane);
    volume.planes()?;
    let backend = Backend::new(arguments.backend)?;
    let draft = |path: &Option<std::path::PathBuf>| path.as_deref().map(Draft::new).transpose();
    let [mut mesh_file, mut svg_file, mut png_file] =
        [draft(&arguments.output)?, draft(&arguments.outline)?, draft(&arguments.png)?];

    let mut kept = clip(arguments, &backend, &input, &volume)?;
    let mut notes: Vec<String> = Vec::new();
    let name = arguments.mesh.file_stem().unwrap_or_default().to_string_lossy();
    if let Some(file) = &mut png_file {
        let preview = Preview {
            original: &input,
            kept: &kept.model,
            kinds: &kept.kinds,
            outline: &kept.outline,
            camera,
            volume: &volume,
        };
        let picture = preview.draw(&backend.gpu()?)?;
        file.fill(|out| picture.write_png(out))?;
    }
    if let Some(file) = &mut svg_file {
        let contours = section::contours(&kept.outline);
        notes.extend(contours.is_empty().then(|| "the plane cuts nothing, so the outline is empty".to_owned()));
        file.fill(|out| write::svg::write(&contours, arguments.planes[0], &name, out))?;
    }
    if let Some((file, format)) = mesh_file.as_mut().zip(format) {
        let left_out: Vec<&str> =
            input.left_out.iter().map(String::as_str).chain(format.leaves_out(&kept.model)).collect();
        notes.extend((!left_out.is_empty()).then(|| format!("left out: {}", left_out.join("; "))));
        write::weld(&mut kept.model);
        file.fill(|out| format.write(&kept.model, &name, out))?;
    }
    let invalid: u32 = kept.stats.iter().map(|stats| stats.invalid).sum();
    notes
        .extend((invalid > 0).then(|| {
            format!("{invalid} primitives were dropped for a coordinate that is not finite, or is past 1e36")
        }));
    let uncapped = kept.caps.as_ref().map_or(0, |caps| caps.uncapped_count);
    notes
        .extend((uncapped > 0).then(|| format!("{uncapped} cuts could not be capped, because the mesh is open there")));

    let passed = kept.checks.iter().all(|(_, report)| report.passed());
    if passed {
        [mesh_file, svg_file, png_file].into_iter().flatten().try_for_each(Draft::commit)?;
    }
    let verdicts: Vec<String> =
        kept.checks.iter().map(|(kind, report)| format!("{}: {report}", KIND_NAMES[*kind])).collect();
    let (file, check) = (arguments.mesh.display().to_string(), arguments.check.then(|| (passed, verdicts.join("; "))));
    Report {
        file,
        adapter: backend.name(),
        stats: kept.stats,
        kept: &kept.model,
        caps: kept.caps,
        milliseconds: kept.milliseconds,
        check,
        notes,
    }
    .print(arguments.json)?;
    if passed { Ok(()) } else { Err("the result differs from the reference, so no file was written".into()) }
}

fn camera(arguments: &Clip, input: &Model) -> Outcome<Option<Camera>> {
    let Some(eye) = arguments.eye.map(Vec3::from) else { return Ok(None) };
    let (center, radius) = preview::sphere(input.bounds());
    let far = arguments.far.unwrap_or(f32::INFINITY);
    let camera = Camera {
        eye,
        target: arguments.target.map_or(center, Vec3::from),
        fov_degrees: arguments.fov.unwrap_or(60.0),
        aspect: arguments.aspect.unwrap_or(1.0),
        near: arguments.near.unwrap_or((2.0 * radius).min(far) / 1000.0),
        far,
    };
    let rules = [
        (camera.target != eye, "the camera's eye is at its target; give another --target"),
        (camera.fov_degrees > 0.0 && camera.fov_degrees < 180.0, "--fov must be more than 0 and less than 180 degrees"),
        (camera.aspect > 0.0 && camera.aspect.is_finite(), "--aspect must be more than 0"),
        (camera.near > 0.0 && camera.near < far, "--near must be more than 0, and less than --far"),
    ];
    rules.iter().find(|rule| !rule.0).map_or(Ok(Some(camera)), |rule| Err(rule.1.into()))
}

fn clip(arguments: &Clip, backend: &Backend, input: &Model, volume: &Volume) -> Outcome<Kept> {
    let (layout, draws) = (Vertex::layout(), arguments.png.is_some());
    let mut kept = Kept { model: Model { has: input.has, ..Model::default() }, ..Kept::default() };
    for kind in (0..3).rev().filter(|&kind| kind == TRIANGLES || input.count(kind) > 0) {
        let (mesh, is_faces, start) = (input.mesh(kind), kind == TRIANGLES, Instant::now());
        let options = Options::new()
            .with_topology(TOPOLOGIES[kind])
            .with_precision(arguments.precision.into())
            .with_source_ids(arguments.check || draws)
            .with_outlines(is_faces && (draws || arguments.outline.is_some()));
        let clipped = backend.clip(&layout, options, &mesh, volume, input.count(kind))?;
        let solid = (is_faces && arguments.cap).then(|| backend.cap(&layout, options, &mesh, volume)).transpose()?;
        kept.milliseconds += start.elapsed().as_secs_f64() * 1e3;
        kept.stats[kind] = clipped.stats();
        if arguments.check {
            kept.checks.push((kind, wgpu_clip::check(&layout, &mesh, volume, &clipped)?));
        }
        kept.outline.extend(clipped.outline());
        if let Some(solid) = solid {
            add_solid(&mut kept, &solid, volume)?;
        } else {
            kept.model.extend(kind, clipped.vertex_bytes(), clipped.indices());
            if is_faces && draws {
                kept.kinds = preview::kinds(clipped.primitives().map(|triangle| triangle.source()), clipped.outline());
            }
        }
    }
    Ok(kept)
}

/// Caps get their plane's normal, and the mean colour of the surface.
fn add_solid(kept: &mut Kept, solid: &Capped, volume: &Volume) -> Outcome<()> {
    let (model, planes) = (&mut kept.model, volume.planes()?);
    model.extend(TRIANGLES, solid.vertex_bytes(), solid.indices());
    let source = |origin: &Origin| if let Origin::Surface(source) = *origin { Some(source) } else { None };
    kept.kinds = preview::kinds(solid.origins().iter().map(source), &kept.outline);

    let surface =
        model.indices[TRIANGLES].chunks(3).zip(solid.origins()).filter(|(_, origin)| source(origin).is_some());
    let colors =
        surface.map(|(corners, _)| (glam::Vec4::from(model.vertices[corners[0] as usize].color).as_dvec4(), 1.0));
    let (sum, count) = colors.reduce(|a, b| (a.0 + b.0, a.1 + b.1)).unwrap_or((glam::DVec4::ONE, 1.0));
    let mut caps = Caps {
        triangle_count: 0,
        area: 0.0,
        uncapped_count: solid.uncapped().len(),
        open_edge_count: report::open_edge_count(model),
    };
    for (&corners, origin) in model.indices[TRIANGLES].as_chunks::<3>().0.iter().zip(solid.origins()) {
        let Some(&(_, [a, b, c, _])) = planes.iter().find(|(id, _)| *origin == Origin::Cap(*id)) else { continue };
        caps.triangle_count += 1;
        caps.area += area_vector(corners.map(|i| model.vertices[i as usize].position.into())).length();
        for index in corners {
            let vertex = &mut model.vertices[index as usize];
            (vertex.normal, vertex.color) =
                ((Vec3::ZERO - Vec3::new(a, b, c).normalize_or_zero()).into(), (sum / count).as_vec4().into());
        }
    }
    kept.caps = Some(caps);
    Ok(())
}
