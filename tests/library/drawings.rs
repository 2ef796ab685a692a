//! Visible and hidden edges.

use crate::support::caps::rounds;
use crate::support::drawings::*;
use crate::support::solids::Shape;
use crate::support::*;
use fastrand::Rng;
use glam::Vec3;
use wgpu_clip::drawing::{self, Camera, EdgeKind, Figure, Segment, SegmentBuffer, Settings};
use wgpu_clip::{Fault, Mesh, Volume};

fn with_hidden() -> Settings {
    Settings::new().with_hidden(true)
}

fn of_kind(segments: &[Segment], kind: EdgeKind) -> f64 {
    length(segments.iter().filter(|segment| segment.kind == kind))
}

#[test]
fn axis_views_of_boxes_give_their_exact_lengths() {
    let figure = figure_of(&[Shape::cuboid([0.0; 3], [2.0, 3.0, 4.0])], with_hidden());
    for (direction, up, expected) in [(Vec3::X, Vec3::Y, 14.0), (Vec3::Y, Vec3::Z, 12.0), (Vec3::Z, Vec3::Y, 10.0)] {
        for segments in [1.0, -1.0]
            .map(|sign| traced(&figure, &Camera::orthographic((sign * direction).into(), up.into())))
            .concat()
        {
            assert_eq!((segments.len(), visible_length(&segments), length(&segments)), (8, expected, 2.0 * expected));
        }
    }
    // The one behind shows a corner, and its lower side is just behind the outline of the one in front.
    let two = [Shape::cuboid([0.0, 0.0, 2.0], [2.0, 2.0, 3.0]), Shape::cuboid([1.0, 0.0, 0.0], [4.0, 3.0, 1.0])];
    for segments in traced(&figure_of(&two, Settings::new()), &front()) {
        assert_close(length(segments.iter().filter(|segment| segment.instance == 0)), 8.0, 0.0);
        assert_close(length(segments.iter().filter(|segment| segment.instance == 1)), 9.0, 1e-6);
    }
}

#[test]
fn seeded_heaps_agree_with_ray_casting() {
    for seed in 0..rounds(9) as u64 {
        let mut random = Rng::with_seed(seed);
        let (shapes, viewer) = (heap(&mut random), Viewer::new(&mut random, seed));
        let figure = figure_of(&shapes, with_hidden().with_intersections(seed % 2 == 0));
        for segments in traced(&figure, &viewer.camera) {
            let long: Vec<&Segment> = segments.iter().filter(|segment| length([*segment]) > 1e-2).collect();
            assert!(long.len() > 10, "seed {seed}");
            for (segment, share) in long.into_iter().flat_map(|segment| [0.13, 0.62].map(|share| (segment, share))) {
                let point = wide(segment.ends[0]).lerp(wide(segment.ends[1]), share);
                let depth = viewer.first_hit(&shapes, point).map_or(0.0, |hit| hit.1);
                let is_clear = if segment.is_hidden { depth > 0.0 } else { depth < 2e-3 };
                assert!(is_clear, "seed {seed}: {segment:?} is {depth} behind a face at {share}");
            }
        }
    }
}

#[test]
fn plans_of_blocks_are_the_same_when_model_and_camera_are_turned_together() {
    for seed in 0..rounds(24) as u64 {
        let mut random = Rng::with_seed(seed);
        let shapes = blocks(&mut random);
        let [plain, _] = traced(&figure_of(&shapes, with_hidden()), &front());
        // A diagonal that two blocks share has four faces, and so is drawn.
        let is_square = |segment: &&Segment| (0..3).filter(|&k| segment.ends[0][k] != segment.ends[1][k]).count() == 1;
        for segment in plain.iter().filter(is_square) {
            assert_close(length([segment]), length([segment]).round(), 2e-6);
        }

        let turn = rotation(&mut random);
        let unwelded: Vec<Shape> = shapes.iter().map(|shape| turned(&Shape::soup(shape.triangles()), turn)).collect();
        let camera = Camera::orthographic((turn * Vec3::NEG_Z).into(), (turn * Vec3::Y).into());
        for segments in traced(&figure_of(&unwelded, with_hidden()), &camera) {
            assert_close(visible_length(&segments), visible_length(&plain), 1e-3);
            assert_close(length(&segments), length(&plain), 1e-3);
            assert!(segments.iter().all(|segment| length([segment]) > 0.99), "seed {seed}");
        }
    }
}

#[test]
fn a_smooth_solid_has_silhouettes_and_a_sheet_boundaries_whatever_their_winding() {
    let mut ring = Shape::torus(0.3, 48);
    let camera = Camera::orthographic([0.0, 0.0, -1.0], UP);
    for _ in 0..2 {
        for segments in traced(&figure_of(&[ring.clone()], Settings::new()), &camera) {
            assert_close(of_kind(&segments, EdgeKind::Silhouette), 2.0 * std::f64::consts::TAU, 0.02);
            assert_eq!(segments.len(), 96);
        }
        ring.indices.chunks_mut(3).step_by(7).for_each(<[u32]>::reverse);
    }
    let sheet = Shape::soup([[[0.0; 3], [3.0, 0.0, 0.0], [0.0, 4.0, 0.0]]]);
    assert!(
        traced(&figure_of(&[sheet], Settings::new()), &camera)
            .iter()
            .all(|segments| of_kind(segments, EdgeKind::Boundary) == 12.0)
    );
}

#[test]
fn what_a_section_removes_hides_nothing_and_its_cap_hides_the_inside() {
    let shapes = [
        Shape::cuboid([0.0; 3], [4.0, 4.0, 2.0]),
        Shape::cuboid([-1.0, -1.0, 5.0], [9.0, 9.0, 6.0]),
        Shape::cuboid([1.0, 1.0, 0.2], [2.0, 2.0, 0.8]),
    ];
    let lower = Volume::everything().with_plane([0.0, 0.0, -1.0, 1.0]);
    let notched = Volume::everything().with_cutaway(Volume::from_box([-2.0, -2.0, 1.0], [10.0, 10.0, 7.0]));
    for volume in [lower, notched] {
        for segments in traced(&figure_of(&shapes, Settings::new().with_volume(volume)), &front()) {
            assert_close(of_kind(&segments, EdgeKind::Section), 16.0, 1e-6);
            assert_close(length(&segments), 16.0, 1e-6);
        }
    }
    let sheet = Shape::soup([[[0.0; 3], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0]]]);
    let figure =
        figure_of(&[sheet], Settings::new().with_volume(Volume::everything().with_plane([-1.0, 0.0, 0.0, 1.0])));
    assert_eq!((of_kind(&traced(&figure, &front())[0], EdgeKind::Section), figure.uncapped_count()), (3.0, 1));
}

#[test]
fn lines_where_solids_pass_through_each_other_come_on_request() {
    let slab = Shape::cuboid([-4.0, -4.0, -1.0], [4.0, 4.0, 0.0]);
    let post = Shape::cuboid([0.5, 1.0, -0.5], [1.5, 3.0, 2.0]);
    // Half of the ring's own edges lie in the slab's face.
    let ring = Shape::torus(0.25, 64).mapped(|[x, y, z]| [x - 2.0, y - 2.0, z]);
    let standing = Shape::cuboid([2.0, -3.0, 0.0], [3.0, -2.0, 1.0]);
    let camera = Camera::orthographic([0.2, 0.3, -1.0], UP);
    for (other, expected) in [(post, 6.0), (ring, 2.0 * std::f64::consts::TAU), (standing, 0.0)] {
        for is_wanted in [true, false] {
            let figure = figure_of(&[slab.clone(), other.clone()], with_hidden().with_intersections(is_wanted));
            let [segments, _] = traced(&figure, &camera);
            assert_close(of_kind(&segments, EdgeKind::Intersection), if is_wanted { expected } else { 0.0 }, 0.01);
        }
    }
}

#[test]
fn an_invalid_face_and_a_tiny_part_are_no_trouble_at_any_scale() {
    for scale in [1e-20, 1.0, 1e20] {
        let speck = Shape::cuboid([0.5, 0.5, 100.0], [0.502, 0.502, 100.002]);
        let mut shape = Shape::cuboid([0.0; 3], [100.0; 3]).and(speck).mapped(|point| point.map(|c| c * scale));
        shape = shape.and(Shape::soup([[[f32::NAN; 3], [1.0; 3], [0.0; 3]], [[0.0; 3]; 3]]));
        shape.indices.extend([0, 1, 999]);
        let figure = Figure::from_mesh(&world(), &shape.mesh(), &Settings::new()).unwrap();
        assert_eq!((figure.triangle_count(), figure.invalid_count()), (24, 2));
        for segments in traced(&figure, &front()) {
            assert_eq!(segments.len(), 8);
            assert_close(length(&segments) / f64::from(scale), 400.008, 1e-4);
        }
    }
    let nothing = Figure::from_mesh(&world(), &Mesh::new::<[f32; 3]>(&[]), &Settings::new()).unwrap();
    assert_eq!(traced(&nothing, &front()), [[], []]);
}

/// A rail, and `count` pickets before it.
fn fence(count: u32) -> Figure {
    let picket = |x: f32| [[x, -1.0, 1.0], [x + 0.5, -1.0, 1.0], [x + 0.25, 1.0, 1.0]];
    let rail = Shape::soup([[[-1.0, 0.0, 0.0], [count as f32, 0.0, 0.0], [0.0, -9.0, 0.0]]]);
    figure_of(&[rail, Shape::soup((0..count).map(|x| picket(x as f32)))], with_hidden())
}

#[test]
fn an_edge_can_have_any_number_of_intervals_even_past_its_budget_of_steps() {
    for count in [3, 4, 5, 70, 800, 6000] {
        for segments in traced(&fence(count), &front()) {
            let rail: Vec<&Segment> = segments
                .iter()
                .filter(|each| each.instance == 0 && each.ends.iter().all(|end| end[1] == 0.0))
                .collect();
            assert_eq!(rail.len() as u32, 2 * count + 1);
            assert_close(length(rail.into_iter().filter(|each| each.is_hidden)) / f64::from(count), 0.25, 1e-3);
        }
    }
}

fn read(output: &mut SegmentBuffer, camera: &Camera) -> (Vec<Segment>, drawing::SegmentStats) {
    GPU.run(|encoder| TRACER.record(encoder, camera, output)).unwrap();
    (GPU.read(|encoder| output.read(encoder)).unwrap(), GPU.read(|encoder| output.read_stats(encoder)).unwrap())
}

#[test]
fn a_recording_settles_an_edge_behind_hundreds_of_things_and_reports_one_that_is_past_its_budget() {
    for (count, unsettled) in [(800, 0), (16_000, 1)] {
        let mut output = TRACER.segment_buffer(GPU.queue(), &fence(count), 8 * count).unwrap();
        assert_eq!(read(&mut output, &front()).1.unsettled, unsettled, "{count} pickets on {}", GPU.name());
    }
}

#[test]
fn an_overflow_draws_the_first_segments_and_one_retry_gives_the_same_bits_in_order() {
    let mut random = Rng::with_seed(5);
    let (figure, camera) = (figure_of(&heap(&mut random), with_hidden()), Viewer::new(&mut random, 0).camera);
    let all = TRACER.trace_blocking(GPU.queue(), &figure, &camera).unwrap();
    for capacity in (0..12).chain([100, all.len() as u32 / 2, all.len() as u32 - 1]) {
        let mut output = TRACER.segment_buffer(GPU.queue(), &figure, capacity).unwrap();
        let (some, stats) = read(&mut output, &camera);
        assert!(stats.overflowed && stats.needed as usize == all.len() && some == all[..capacity as usize]);
        output.resize(stats.needed).unwrap();
        let (again, stats) = read(&mut output, &camera);
        assert!(again == all && !stats.overflowed && stats.unsettled == 0);
    }
    assert_eq!(pollster::block_on(TRACER.trace_async(GPU.queue(), &figure, &camera)).unwrap(), all);
}

#[test]
fn recordings_keep_their_own_cameras_and_a_dropped_one_changes_nothing() {
    let figure = figure_of(&[Shape::cuboid([0.0; 3], [2.0, 3.0, 4.0])], Settings::new());
    let mut output = TRACER.segment_buffer(GPU.queue(), &figure, 16).unwrap();
    let (side, mut first) = (Camera::orthographic([1.0, 0.0, 0.0], UP), None);
    let second = GPU.read(|encoder| {
        TRACER.record(encoder, &front(), &mut output)?;
        first = Some(output.read(encoder)?);
        TRACER.record(encoder, &side, &mut output)?;
        output.read(encoder)
    });
    assert_eq!([length(&pollster::block_on(first.unwrap()).unwrap()), length(&second.unwrap())], [10.0, 14.0]);
    TRACER.record(&mut GPU.device().create_command_encoder(&Default::default()), &front(), &mut output).unwrap();
    assert_eq!(length(&GPU.read(|encoder| output.read(encoder)).unwrap()), 14.0);
}

#[test]
fn one_indirect_draw_shows_the_segments_with_their_flags_and_instances() {
    let shapes =
        [Shape::cuboid([-0.5, -0.5, 0.0], [0.5, 0.5, 1.0]), Shape::cuboid([-0.25, -0.25, -2.0], [0.75, 0.25, -1.0])];
    let mut output = TRACER.segment_buffer(GPU.queue(), &figure_of(&shapes, with_hidden()), 64).unwrap();
    read(&mut output, &front());
    let source = "struct Out { @builtin(position) position: vec4f, @location(0) color: vec4f }
        @vertex fn vertex(@location(0) p: vec3f, @location(1) flags: u32, @location(2) instance: u32) -> Out {
            return Out(vec4f(p.xy + 0.01, 0.5 - p.z / 8, 1), vec4f(f32((flags >> 3) & 1), f32(instance), 1, 1));
        }
        @fragment fn fragment(in: Out) -> @location(0) vec4f { return in.color; }";
    let pipeline =
        scenes::pipeline(&GPU, source, "vertex", &[Some(SegmentBuffer::LAYOUT)], wgpu::PrimitiveTopology::LineList);
    let picture = GPU.render_with([64, 64], |pass| {
        pass.set_pipeline(&pipeline);
        output.draw(pass);
    });
    let picture = picture.unwrap();
    let colors = [16, 24, 32, 48, 56].map(|x| picture.pixel(x, 32));
    assert_eq!(colors, [[0, 0, 255, 255], [255; 4], [0; 4], [0, 0, 255, 255], [0, 255, 255, 255]]);
}

#[test]
fn the_checker_finds_each_planted_fault() {
    let figure = fence(3);
    let [right, _] = traced(&figure, &front());
    let [visible, hidden] =
        [false, true].map(|wanted| right.iter().position(|segment| segment.is_hidden == wanted).unwrap());
    type Plant<'a> = &'a dyn Fn(&mut Vec<Segment>);
    let plants: [(Fault, Plant); 8] = [
        (Fault::Missing, &|segments| segments[visible].is_hidden = true),
        (Fault::Misplaced, &|segments| segments[hidden].is_hidden = false),
        (Fault::Missing, &|segments| segments.truncate(right.len() - 1)),
        (Fault::Doubled, &|segments| segments.insert(visible, right[visible])),
        (Fault::Misplaced, &|segments| segments[visible].ends[0][2] += 1e-3),
        (Fault::Flipped, &|segments| segments[visible].ends.reverse()),
        (Fault::Attribute, &|segments| segments[visible].instance = 7),
        (Fault::Contract, &|segments| segments.reverse()),
    ];
    for (fault, plant) in plants {
        let mut wrong = right.clone();
        plant(&mut wrong);
        assert_eq!(drawing::check(&figure, &front(), &wrong).unwrap().mismatches[0].fault, fault);
    }
}

#[test]
fn bad_cameras_and_settings_are_errors() {
    let figure = fence(1);
    let lens = |fov, aspect| Camera::perspective([0.0; 3], [0.0, 0.0, 1.0], UP, fov, aspect);
    for (camera, words) in [
        (Camera::orthographic(UP, UP), "not parallel"),
        (Camera::orthographic([0.0; 3], UP), "not parallel"),
        (Camera::orthographic([f32::NAN; 3], UP), "finite"),
        (Camera::perspective([f32::INFINITY; 3], [1.0; 3], UP, 60.0, 1.0), "its eye"),
        (lens(180.0, 1.0), "field of view"),
        (lens(60.0, 0.0), "aspect"),
        (lens(60.0, 1.0).with_depth_range(2.0, 1.0), "the lesser first"),
    ] {
        assert_says(TRACER.trace_blocking(GPU.queue(), &figure, &camera), words);
        assert_says(drawing::reference(&figure, &camera), words);
        assert_says(drawing::caps(&figure, &camera), words);
    }
    let cube = Shape::cuboid([0.0; 3], [1.0; 3]);
    assert_says(
        Figure::from_mesh(&world(), &cube.mesh(), &Settings::new().with_crease_degrees(f32::NAN)),
        "crease angle",
    );
    assert_says(Figure::from_mesh(&world(), &cube.mesh(), &Settings::new().with_tolerance(-1.0)), "the tolerance");
    assert_says(Figure::from_mesh(&bare(), &cube.mesh(), &Settings::new()), "three-float");
    assert_says(TRACER.segment_buffer(GPU.queue(), &figure, u32::MAX), "the limit is");
}
