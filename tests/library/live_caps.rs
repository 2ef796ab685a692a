//! Caps with no stencil buffer, judged pixel by pixel against real ones.

use crate::support::cap_pictures::*;
use crate::support::caps::half;
use crate::support::live::*;
use crate::support::scenes;
use crate::support::solids::Shape;
use crate::support::*;
use glam::camera::rh::proj::directx;
use wgpu::{CompareFunction, LoadOp, TextureFormat};
use wgpu_clip::*;

fn nested() -> Shape {
    let hollow = Shape::cuboid([-1.5; 3], [1.5; 3]).and(Shape::torus(0.35, 10).inside_out());
    hollow.and(Shape::torus(0.15, 7))
}

#[test]
fn holes_nested_solids_boxes_and_cutaways_match_real_caps_from_any_side_with_one_recording() {
    let cuboid = Volume::from_box([-1.1, -0.9, -0.7], [0.8, 1.2, 0.05]);
    let wedge = half([1.0, 0.1, 0.0, 0.2]).with_plane([0.0, 1.0, 0.2, 0.0]);
    let mut probers = [false, true].map(Prober::new);
    for (name, volume) in [
        ("plane", half([0.1, 0.2, -1.0, 0.1])),
        ("box", cuboid.clone()),
        ("cavity", cuboid.inverted()),
        ("half less a wedge", lower().with_cutaway(wedge.clone())),
        ("flush", lower().with_cutaway(wedge.with_plane([0.0, 0.0, -1.0, 0.1]))),
    ] {
        let (caps, expected) = (caps_of_batch(&nested(), &volume), real(&nested(), &volume));
        let mut planes = std::collections::BTreeSet::new();
        for (is_reversed, camera) in [(false, camera([2.0, 1.5, 3.0], [0.0; 3])), (true, reversed([-2.0, -2.5, -2.0]))]
        {
            let found = probers[usize::from(is_reversed)].draw(&caps, camera);
            assert!(assert_shows(name, &found, &expected, &volume, camera, is_reversed) > 1500, "{name}");
            assert!(found == probers[usize::from(is_reversed)].draw(&caps, camera), "{name}");
            planes.extend(found.iter().flatten().map(|hit| hit.plane));
        }
        assert!(name != "box" || planes.len() == 6);
    }
}

#[test]
fn a_camera_inside_a_prepared_solid_sees_the_cap_on_its_own_near_plane() {
    let (shape, camera) = (nested(), camera([0.2, 0.1, 0.3], [1.0, 0.0, -0.4]));
    let volume = Volume::from_matrix(camera)
        .without(Side::Far)
        .without(Side::Left)
        .without(Side::Right)
        .without(Side::Top)
        .without(Side::Bottom);
    let clipper = clipper(&world(), cap_options());
    let prepared = clipper.prepare(GPU.queue(), &shape.mesh(), Grouping::ByLocation).unwrap();
    let (mut kept, mut caps) = (clipper.append_buffer(5000).unwrap(), LiveCaps::new(GPU.device()).unwrap());
    GPU.run(|encoder| clipper.record(encoder, &(&prepared).into(), &volume, &mut kept)).unwrap();
    update(&mut caps, &kept);
    let found = Prober::new(false).draw(&caps, camera);
    assert!(assert_shows("inside", &found, &real(&shape, &volume), &volume, camera, false) > 10_000);
}

#[test]
fn mirrored_and_overlapping_instances_each_get_their_own_cap_and_never_flicker() {
    let scene = scenes::scattered(
        &[Shape::torus(0.4, 6).mesh(), Shape::octahedron().mesh(), Shape::cuboid([-1.0; 3], [1.0; 3]).mesh()],
        50,
        3,
    );
    let (camera, mut prober) = (camera([1.0, 1.2, 3.6], [0.0; 3]), Prober::new(false));
    let wedge = half([1.0, 0.0, 0.1, 0.6]).with_plane([0.0, 0.1, 1.0, 0.3]);
    for volume in [half([0.2, 0.1, -1.0, 0.1]), wedge.inverted()] {
        let found = prober.draw(&caps_of_scene(&scene, &volume), camera);
        assert!(assert_shows("scene", &found, &real_of_scene(&scene, &volume), &volume, camera, false) > 1000);
        assert!(found == prober.draw(&caps_of_scene(&scene, &volume), camera));
    }
}

#[test]
fn cracks_and_t_junctions_leave_no_streak_and_are_not_reported() {
    let mut random = fastrand::Rng::with_seed(1);
    let whole = Shape::torus(0.5, 24).and(Shape::cuboid([-0.3; 3], [0.3; 3]));
    let finer = |(number, triangle)| {
        if number % 3 == 0 { Shape::soup([triangle]).subdivided() } else { Shape::soup([triangle]) }
    };
    let split = whole.triangles().enumerate().map(finer).fold(Shape::default(), Shape::and);
    let cracked = split.mapped(|point| point.map(|c| c + 3e-5 * (random.f32() - 0.5)));
    let caps = caps_of_batch(&cracked, &lower());
    let (mut prober, expected) = (Prober::new(false), real(&whole, &lower()));
    assert!(assert_shows("cracks", &prober.draw(&caps, plan()), &expected, &lower(), plan(), false) > 5000);
    assert_eq!(GPU.read(|encoder| caps.read_open(encoder)).unwrap(), []);
}

#[test]
fn a_part_with_a_hole_is_reported_and_paints_nothing_outside_itself() {
    let without = |shape: Shape, lost: &[usize]| {
        Shape::soup(shape.triangles().enumerate().filter(|(number, _)| !lost.contains(number)).map(|(_, each)| each))
    };
    let open = without(
        Shape::cuboid([-1.5, -1.5, -1.0], [-0.5, 1.5, 1.0]).subdivided().subdivided(),
        &(160..170).collect::<Vec<_>>(),
    );
    let sheet = Shape::soup([[[0.0, -1.0, -1.0], [0.3, 1.0, -1.0], [0.0, 0.0, 1.0]]]);
    let caps =
        caps_of_scene(&scene_of(&[&Shape::cuboid([0.5; 3].map(|c| c - 0.6), [1.5; 3]), &open, &sheet]), &lower());
    let reported = GPU.read(|encoder| caps.read_open(encoder)).unwrap();
    assert_eq!(reported.iter().map(|open| (open.instance, open.plane)).collect::<Vec<_>>(), [(1, 6), (2, 6)]);
    let hits: Vec<Hit> = Prober::new(false).draw(&caps, plan()).into_iter().flatten().collect();
    assert!(hits.iter().all(|hit| hit.instance < 2 && hit.is_open == (hit.instance == 1)));
    let of_open = || hits.iter().filter(|hit| hit.instance == 1);
    assert!(
        of_open().count() > 1500
            && of_open().all(|hit| (hit.position.x + 1.0).abs() <= 0.5 && hit.position.y.abs() <= 1.5)
    );
}

/// The pixels of a pass with the styles' colours, after a depth-only pass that drew `in_front`.
fn painted(caps: &LiveCaps, in_front: &LiveCaps, depth_format: TextureFormat, sample_count: u32) -> Vec<[u8; 4]> {
    let shadow_pass = CapPass::new(depth_format, CompareFunction::Less).with_sample_count(sample_count);
    let color_pass = shadow_pass.clone().with_target(TextureFormat::Rgba8Unorm);
    let mut renderers = [shadow_pass, color_pass].map(|pass| CapRenderer::new(GPU.device(), &pass).unwrap());
    let [color, resolved] = [sample_count, 1].map(|count| target(TextureFormat::Rgba8Unorm, count));
    let (depth, is_resolved) = (target(depth_format, sample_count), sample_count > 1);
    let draw = |encoder: &mut wgpu::CommandEncoder| {
        for renderer in &mut renderers {
            renderer.set_camera(encoder, plan(), [0.0, 0.0, SIDE as f32, SIDE as f32])?;
        }
        renderers[0].draw(&mut begin(encoder, &[], &depth, LoadOp::Clear(1.0)), in_front)?;
        renderers[1]
            .draw(&mut begin(encoder, &[(&color, is_resolved.then_some(&resolved))], &depth, LoadOp::Load), caps)
    };
    GPU.run(draw).unwrap();
    bytemuck::cast_slice(&words_of(if is_resolved { &resolved } else { &color })).to_vec()
}

#[test]
fn parts_have_their_own_colour_and_hatching_and_are_hidden_by_depth_in_any_format() {
    let left = Shape::cuboid([-1.5, -1.0, -1.0], [-0.5 + 1.0 / 64.0, 1.0, 1.0]);
    let mut caps = caps_of_scene(&scene_of(&[&left, &Shape::cuboid([0.5, -1.0, -1.0], [1.5, 1.0, 1.0])]), &lower());
    let hatched =
        CapStyle::new([0.0, 1.0, 0.0, 1.0]).with_hatch(90.0, 0.25).with_hatch_lines([0.0, 0.0, 1.0, 1.0], 0.25);
    caps.set_styles(GPU.queue(), &[CapStyle::new([1.0, 0.0, 0.0, 1.0]), hatched]).unwrap();
    let lid = caps_of_batch(&Shape::cuboid([-2.0, 0.0, 0.0], [2.0; 3]), &half([0.0, 0.0, -1.0, 0.2]));
    for (format, sample_count) in [(TextureFormat::Depth16Unorm, 1), (TextureFormat::Depth32Float, 4)] {
        let pixels = painted(&caps, &lid, format, sample_count);
        let row = &pixels[80 * SIDE as usize..][..SIDE as usize];
        assert!(pixels[..64 * SIDE as usize].iter().all(|&pixel| pixel == [0; 4]), "{format:?}");
        assert!(row[16..48].iter().all(|&pixel| pixel == [255, 0, 0, 255]), "{format:?}");
        // The edge passes through the middle of this pixel.
        assert!(sample_count == 1 || row[48][3].abs_diff(128) <= 1, "{:?}", row[48]);
        // Lines two pixels wide, and eight apart.
        let is_line = |x: usize| matches!(x % 8, 7 | 0);
        assert!(
            (81..111).all(|x| (row[x][2] > 170) == is_line(x) && (row[x][1] > 170) != is_line(x)),
            "{:?}",
            &row[80..112]
        );
        // They are as sharp at the rim, and where the triangles of the cap's quad meet. A driver snaps the quad's
        // corners to a sixteenth of a pixel at worst.
        for (x, y) in (80..112).flat_map(|x| (64..96).map(move |y| (x, y))) {
            let found = pixels[y * SIDE as usize + x];
            assert!((0..4).all(|k| found[k].abs_diff(row[x][k]) <= 8), "{format:?}: {found:?} at {x}, {y}");
        }
    }
}

#[test]
fn caps_follow_the_last_frame_that_ran_and_an_overflow_draws_none() {
    let cube = Shape::cuboid([-1.0; 3], [1.0; 3]);
    let (vertices, clipper) = (cube.triangles().flatten().collect::<Vec<_>>(), clipper(&world(), cap_options()));
    let (mut caps, mut prober) = (LiveCaps::new(GPU.device()).unwrap(), Prober::new(false));
    let mut covered = |caps: &LiveCaps| prober.draw(caps, plan()).iter().flatten().count();
    assert_eq!(covered(&caps), 0);
    update(&mut caps, &record(&clipper, &vertices, &lower(), 100));
    assert_eq!(covered(&caps), 64 * 64);
    let larger = record(&clipper, &vertices, &lower().with_plane([1.0, 0.0, 0.0, 0.0]), 5000);
    caps.update(&mut GPU.device().create_command_encoder(&Default::default()), &larger).unwrap();
    assert_eq!(covered(&caps), 64 * 64);
    update(&mut caps, &larger);
    assert_eq!(covered(&caps), 32 * 64);
    update(&mut caps, &record(&clipper, &vertices, &lower(), Capacity::from(100).with_cuts(5)));
    assert_eq!(covered(&caps), 0);
}

#[test]
fn instances_that_are_one_solid_get_one_cap_even_where_another_plane_removes_one_of_them() {
    let cube = Shape::cuboid([-1.0; 3], [1.0; 3]);
    let is_right_wall = |triangle: &[[f32; 3]; 3]| triangle.iter().all(|corner| corner[0] == 1.0);
    let [wall, rest] =
        [true, false].map(|side| Shape::soup(cube.triangles().filter(|each| is_right_wall(each) == side)));
    let mut scene = scene_of(&[&rest, &wall]);
    let mut prober = Prober::new(false);
    assert_eq!(GPU.read(|encoder| caps_of_scene(&scene, &lower()).read_open(encoder)).unwrap().len(), 2);
    scene.join_solid(&[0, 1]).unwrap();
    for volume in [lower(), lower().with_plane([-1.0, 0.0, 0.0, 0.5])] {
        let caps = caps_of_scene(&scene, &volume);
        assert!(
            assert_shows("joined", &prober.draw(&caps, plan()), &real(&cube, &volume), &volume, plan(), false) > 3000
        );
        assert_eq!(GPU.read(|encoder| caps.read_open(encoder)).unwrap(), []);
    }
    scene.join_solid(&[1, 0]).unwrap();
    let hits: Vec<Hit> = prober.draw(&caps_of_scene(&scene, &lower()), plan()).into_iter().flatten().collect();
    assert!(hits.len() == 64 * 64 && hits.iter().all(|hit| hit.instance == 1));
}

#[test]
fn batches_that_were_appended_have_caps_only_if_they_had_the_same_planes() {
    let clipper = clipper(&world(), cap_options());
    let buffers = [-1.5, 0.5].map(|x| {
        let corners: Vec<[f32; 3]> =
            Shape::cuboid([x, -1.0, -1.0], [x + 1.0, 1.0, 1.0]).triangles().flatten().collect();
        GPU.buffer(&corners).unwrap()
    });
    let [left, right] = buffers.each_ref().map(|buffer| Batch::new(buffer, 36));
    let (mut kept, mut caps) = (clipper.append_buffer(200).unwrap(), LiveCaps::new(GPU.device()).unwrap());
    let higher = half([0.0, 0.0, -1.0, 0.6]);
    GPU.run(|encoder| clipper.record(encoder, &left, &lower(), &mut kept)).unwrap();
    clipper.append(&mut GPU.device().create_command_encoder(&Default::default()), &right, &higher, &mut kept).unwrap();
    GPU.run(|encoder| clipper.append(encoder, &right, &lower(), &mut kept)).unwrap();
    update(&mut caps, &kept);
    assert_eq!(Prober::new(false).draw(&caps, plan()).iter().flatten().count(), 64 * 64);

    GPU.run(|encoder| clipper.append(encoder, &right, &higher, &mut kept)).unwrap();
    assert_says(GPU.run(|encoder| caps.update(encoder, &kept)), "different volumes");
    let formats = (TextureFormat::Rgba8Unorm, TextureFormat::Depth24PlusStencil8);
    let mut painter = CapPainter::new(GPU.device(), formats.0, formats.1, CompareFunction::Less, 1).unwrap();
    assert_says(GPU.run(|encoder| painter.update(encoder, &kept, &higher, plan(), |_| [1.0; 4])), "different volumes");
    GPU.run(|encoder| clipper.record(encoder, &left, &higher, &mut kept)).unwrap();
    update(&mut caps, &kept);
}

#[test]
fn caps_outside_the_range_of_depth_are_drawn_only_in_a_pass_with_unclipped_depth() {
    let caps = caps_of_batch(&Shape::cuboid([-1.0; 3], [1.0; 3]), &lower());
    for (is_unclipped, expected) in [(false, 0), (true, 64 * 64)] {
        let pass = CapPass::new(TextureFormat::Depth32Float, CompareFunction::GreaterEqual);
        let pass = pass.with_target(TextureFormat::Rgba8Unorm).with_unclipped_depth(is_unclipped);
        let mut renderer = CapRenderer::new(GPU.device(), &pass).unwrap();
        for [far, near] in [[90.0, 30.0], [-3.0, -9.0]] {
            let [color, depth] =
                [TextureFormat::Rgba8Unorm, TextureFormat::Depth32Float].map(|format| target(format, 1));
            let cascade = directx::orthographic(-2.0, 2.0, -2.0, 2.0, far, near).to_cols_array_2d();
            let draw = |encoder: &mut wgpu::CommandEncoder| {
                renderer.set_camera(encoder, cascade, [0.0, 0.0, SIDE as f32, SIDE as f32])?;
                renderer.draw(&mut begin(encoder, &[(&color, None)], &depth, LoadOp::Clear(0.0)), &caps)
            };
            GPU.run(draw).unwrap();
            assert_eq!(words_of(&color).iter().filter(|&&pixel| pixel != 0).count(), expected, "from {near} to {far}");
        }
    }
}

#[test]
fn mistakes_are_named() {
    let (mut caps, mut encoder) =
        (LiveCaps::new(GPU.device()).unwrap(), GPU.device().create_command_encoder(&Default::default()));
    assert_says(caps.update(&mut encoder, &clipper(&world(), tagged()).append_buffer(1).unwrap()), "with_live_caps");
    assert_says(caps.set_styles(GPU.queue(), &[]), "at least one");
    assert_says(caps.set_styles(GPU.queue(), &[CapStyle::new([1.0; 4]).with_hatch(45.0, 0.0)]), "spacing above 0");
    assert_says(
        CapRenderer::new(GPU.device(), &CapPass::new(TextureFormat::Stencil8, CompareFunction::Less)),
        "no depth",
    );
    let pass = CapPass::new(TextureFormat::Depth32Float, CompareFunction::Less);
    assert_says(CapRenderer::new(GPU.device(), &pass.clone().with_fragment_shader("const a = broken;", &[])), "broken");
    let mut renderer = CapRenderer::new(GPU.device(), &pass).unwrap();
    assert_says(renderer.set_camera(&mut encoder, [[0.0; 4]; 4], [0.0, 0.0, 8.0, 8.0]), "no inverse");
    assert_says(renderer.set_camera(&mut encoder, plan(), [0.0; 4]), "viewport");
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_section_past_the_budget_of_a_pixel_is_left_unpainted_and_one_within_it_is_whole() {
    // A block, and far beside it long fins that each of its rows crosses. Each fin adds four segments to a row.
    let with_fins = |count: u32| {
        let fin = |x: f32| Shape::cuboid([x, -3.0, -1.0], [x + 1e-4, 3.0, 1.0]);
        (0..count).fold(Shape::cuboid([-0.1; 3], [0.1, 0.1, 1.0]), |all, k| all.and(fin(2.5 + 2e-4 * k as f32)))
    };
    // The block is at the picture's edge, so that few pixels do the work.
    let camera = directx::orthographic(-8.0, 0.2, -6.35, 6.45, -5.0, 5.0).to_cols_array_2d();
    let mut prober = Prober::new(false);
    for (count, is_painted) in [(2000, true), (20_000, false)] {
        let found = prober.draw(&caps_of_scene_with(&scene_of(&[&with_fins(count)]), &lower(), 600_000), camera);
        assert_eq!(found.iter().any(Option::is_some), is_painted, "{count} fins");
    }
}
