//! The `clip` command.

use crate::arguments::Clip;
use crate::backend::Backend;
use crate::caps::{self, Caps};
use crate::kept::Kept;
use crate::model::{KIND_NAMES, Model};
use crate::preview::{self, Camera, Preview};
use crate::report::Report;
use crate::write::{self, Draft, MeshFormat};
use crate::{Outcome, read};
use glam::Vec3;
use wgpu_clip::Volume;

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
    let mut volume = arguments.planes.iter().copied().fold(frame, Volume::with_plane);
    volume.planes()?;
    if arguments.invert {
        volume = volume.inverted();
    }
    let backend = Backend::new(arguments.backend)?;
    let draft = |path: &Option<std::path::PathBuf>| path.as_deref().map(Draft::new).transpose();
    let [mut mesh_file, mut svg_file, mut png_file] =
        [draft(&arguments.output)?, draft(&arguments.outline)?, draft(&arguments.png)?];

    let mut kept = Kept::new(arguments, &backend, &input, &volume)?;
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
            is_inverted: arguments.invert,
        };
        let picture = preview.draw(&backend.gpu()?)?;
        file.fill(|out| picture.write_png(out))?;
    }
    if let Some((file, section)) = svg_file.as_mut().zip(kept.section.as_ref()) {
        let (filled, open) = (section.outline(), section.uncapped());
        if filled.is_empty() && open.is_empty() {
            notes.push("the plane cuts nothing, so the outline is empty".to_owned());
        }
        let plane: [f32; 4] = arguments.planes[0].map(|c| if arguments.invert { 0.0 - c } else { c });
        file.fill(|out| write::svg::write(&filled, open, plane, &name, out))?;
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
    notes.extend(kept.section.iter().flat_map(caps::notes));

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
        caps: kept.section.as_ref().filter(|_| arguments.cap).map(|section| Caps::new(section, &kept.model)),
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
