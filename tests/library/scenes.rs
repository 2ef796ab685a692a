//! Scenes of many instances.

use crate::support::scenes::{self, Painter, at, to_world};
use crate::support::solids::Shape;
use crate::support::*;
use wgpu_clip::harness::Layer;
use wgpu_clip::*;

fn slanted() -> Volume {
    Volume::everything().with_plane([-0.8, -0.3, -0.5, 0.2])
}

fn outlined() -> Options {
    tagged().with_outlines(true)
}

fn recorded(
    options: Options,
    scene: &Scene,
    volume: &Volume,
    capacity: impl Into<Capacity>,
) -> (SceneBuffer, ClippedScene) {
    let clipper = clipper(&world(), options);
    let mut kept = clipper.scene_buffer(scene, capacity).unwrap();
    let result = GPU.read(|encoder| {
        clipper.record_scene(encoder, scene, volume, &mut kept)?;
        kept.read(encoder)
    });
    (kept, result.unwrap())
}

fn segments(clipped: &Clipped) -> Vec<String> {
    sorted(clipped.outline().iter().map(|cut| format!("{:?}", (cut.ends, cut.plane, cut.source))).collect())
}

/// Each mesh is some vertices and a list of indices.
#[track_caller]
fn assert_equals_each_alone<T: bytemuck::Pod>(
    layout: &VertexLayout,
    (options, corner_count): (Options, usize),
    meshes: &[(Vec<T>, Vec<u32>)],
    volume: &Volume,
) {
    let scene = scenes::scattered(&meshes.iter().map(|(v, i)| Mesh::new(v).with_indices(i)).collect::<Vec<_>>(), 40, 1);
    let result = clipper(layout, options).clip_scene_blocking(GPU.queue(), &scene, volume).unwrap();
    for found in [&result, &reference::clip_scene(layout, options, &scene, volume).unwrap()] {
        let report = check_scene(layout, &scene, volume, found).unwrap();
        assert!(report.passed() && found.cut().len() > 5, "on {}: {report}", GPU.name());
    }
    let mut totals = [0; 6];
    for (number, instance) in scene.instances().filter(|(_, instance)| !instance.is_hidden) {
        let (vertices, mut indices) = meshes[instance.mesh as usize].clone();
        if instance.is_mirrored() && corner_count == 3 {
            indices.chunks_mut(3).for_each(|triangle| triangle.swap(1, 2));
        }
        let own = if instance.is_exempt { only_the_camera() } else { volume.clone() }.in_model_space(instance.matrix);
        let alone = on_gpu(layout, options, &Mesh::new(&vertices).with_indices(&indices), &own);
        totals = std::array::from_fn(|i| totals[i] + classes(alone.stats())[i]);
        match result.cut().iter().find(|part| part.instance() == Some(number)) {
            Some(part) => {
                assert!(
                    sorted(bits(part)) == sorted(bits(&alone)) && segments(part) == segments(&alone),
                    "instance {number}"
                );
                assert!(part.primitives().all(|primitive| primitive.instance() == Some(number)));
                assert!(part.outline().iter().all(|cut| cut.instance == Some(number)));
            }
            None if result.whole().contains(&number) => {
                assert_eq!(alone.stats().accepted, alone.stats().input - alone.stats().invalid)
            }
            None => assert_eq!(alone.stats().needed, 0, "instance {number}"),
        }
    }
    assert_eq!((&classes(result.stats())[..6], result.stats().inconsistent), (&totals[..], 0));
}

/// These tests cull only under [`scenes::view`].
fn only_the_camera() -> Volume {
    use Side::*;
    [Left, Right, Bottom, Top, Near, Far].into_iter().fold(Volume::from_matrix(scenes::view()), Volume::without)
}

fn bare_meshes() -> Vec<(Vec<[f32; 3]>, Vec<u32>)> {
    let mut solids = scenes::solids();
    solids[0].points[40][1] = f32::NAN;
    solids[4].indices[10] = 9999;
    solids.into_iter().map(|shape| (shape.points, shape.indices)).collect()
}

#[test]
fn a_scene_gives_the_bits_of_each_instance_alone() {
    assert_equals_each_alone(&world(), (outlined(), 3), &bare_meshes(), &slanted());
    assert_equals_each_alone(&world(), (outlined().with_order(Order::Any), 3), &bare_meshes(), &slanted());
    assert_equals_each_alone(&world(), (tagged().with_topology(Topology::LineList), 2), &bare_meshes(), &slanted());
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn mirrored_and_unevenly_scaled_instances_are_culled_and_interpolated_as_each_alone() {
    let dressed = |(points, indices): (Vec<[f32; 3]>, Vec<u32>)| {
        (random::dress(&points.iter().map(|&[x, y, z]| [x, y, z, 1.0]).collect::<Vec<_>>(), 1), indices)
    };
    let meshes: Vec<_> = bare_meshes().into_iter().map(dressed).collect();
    let frustum = Volume::from_matrix(scenes::view()).without(Side::Far).with_plane([-0.8, -0.3, -0.5, 0.2]);
    for options in [tagged(), high()] {
        assert_equals_each_alone(&rich_world(), (options.with_cull(Cull::Back), 3), &meshes, &frustum);
    }
}

#[test]
fn strips_keep_their_source_ids_and_their_facing() {
    let ribbon: Vec<[f32; 3]> = (0..40).map(|i| [(i / 2) as f32 / 5.0 - 2.0, (i % 2) as f32, 0.0]).collect();
    let (scene, options) =
        (scenes::scattered(&[Mesh::new(&ribbon)], 20, 2), outlined().with_topology(Topology::TriangleStrip));
    let result = recorded(options, &scene, &slanted(), 1000).1;
    let report = check_scene(&world(), &scene, &slanted(), &result).unwrap();
    assert!(report.passed() && result.cut().len() > 3 && result.stats().input == report.checked, "{report}");
}

#[test]
fn the_checker_names_an_instance_that_is_wrong() {
    let mut scene = scenes::of_solids(20, 3);
    let result = reference::clip_scene(&world(), tagged(), &scene, &slanted()).unwrap();
    let (whole, cut) = (result.whole()[0], result.cut()[0].instance().unwrap());
    for (number, change) in [(whole, at(50.0, 0.0, 0.0)), (cut, at(-50.0, 0.0, 0.0))] {
        let mut moved = scene.clone();
        moved.set_exempt(number, false).and(moved.set_matrix(number, change)).unwrap();
        let report = check_scene(&world(), &moved, &slanted(), &result).unwrap();
        assert_eq!(report.mismatches[0].instance, Some(number), "{report}");
    }
    scene.set_hidden(whole, true).unwrap();
    assert!(check_scene(&world(), &scene, &slanted(), &result).unwrap().to_string().contains("hidden"));
}

#[test]
fn an_ordinary_pipeline_draws_the_front_faces_and_outlines_of_each_instance_in_its_own_colour() {
    let (scene, solids) = (scenes::of_solids(40, 4), scenes::solids());
    let (kept, result) = recorded(outlined(), &scene, &slanted(), 20_000);
    assert!(
        result.whole().len() > 5 && result.whole().iter().any(|&number| scene.instance(number).unwrap().is_mirrored())
    );

    // The driver draws the same in world space, with only the faces that the camera sees from outside.
    let mut faces: Vec<[f32; 7]> = Vec::new();
    let mut lines: Vec<[f32; 7]> = Vec::new();
    let colored = |[x, y, z]: [f32; 3], number: u32| {
        let [r, g, b, a] = scenes::color_of(number);
        [x, y, z, r, g, b, a]
    };
    for (number, instance) in scene.instances().filter(|(_, instance)| !instance.is_hidden) {
        let solid =
            Shape::soup(solids[instance.mesh as usize].triangles()).mapped(|point| to_world(instance.matrix, point));
        let solid = if instance.is_mirrored() { solid.inside_out() } else { solid };
        let volume = if instance.is_exempt { Volume::everything() } else { slanted() };
        let cut = reference::clip(&world(), outlined(), &solid.mesh(), &volume).unwrap();
        for triangle in corners(&cut) {
            let [a, b, c] = [0, 1, 2].map(|k| glam::Vec3::from_slice(&triangle[k]));
            if (b - a).cross(c - a).dot(glam::Vec3::new(2.5, 1.5, 2.5) - a) > 0.0 {
                faces.extend([a, b, c].map(|corner| colored(corner.into(), number)));
            }
        }
        lines.extend(cut.outline().iter().flat_map(|cut| cut.ends).map(|[x, y, z, _]| colored([x, y, z], number)));
    }
    let layout = VertexLayout::xyz(28, 0).with_attribute(12, Format::Float32x4, Interpolation::Perspective);
    for (vertices, topology, least) in [(faces, Topology::TriangleList, 8000), (lines, Topology::LineList, 500)] {
        let layer = Layer::mesh(Mesh::new(&vertices), &layout, topology).with_matrix(scenes::view());
        let ours = Painter::new(&GPU, &kept, topology == Topology::LineList).draw(&GPU, &kept);
        assert!(ours.covered_count() > least, "{}", ours.covered_count());
        assert_alike(&format!("scene-{topology:?}"), &ours, &GPU.render([200, 200], &[layer]).unwrap(), 1, 6);
    }
}

#[test]
fn the_stencil_painter_fills_the_caps_of_all_instances() {
    let scene = scenes::of_solids(40, 4);
    let capped = section::Capper::new().cap_scene(&world(), Options::new(), &scene, &slanted()).unwrap();
    let mut caps: Vec<[f32; 3]> = Vec::new();
    for part in capped.cut() {
        let (points, matrix) = (
            bytemuck::cast_slice::<u8, [f32; 3]>(part.vertex_bytes()),
            scene.instance(part.instance().unwrap()).unwrap().matrix,
        );
        let first = part.caps().first().map_or(part.origins().len(), |cap| cap.triangles.start);
        caps.extend(part.indices()[3 * first..].iter().map(|&index| to_world(matrix, points[index as usize])));
    }
    let layout = world();
    let expected = GPU
        .render(
            [200, 200],
            &[Layer::mesh(Mesh::new(&caps), &layout, Topology::TriangleList).with_matrix(scenes::view())],
        )
        .unwrap();
    let (kept, _) = recorded(outlined().with_live_caps(true).with_section_only(true), &scene, &slanted(), 2000);
    let mut painter = GPU.cap_painter().unwrap();
    GPU.run(|encoder| painter.update(encoder, kept.cut(), &slanted(), scenes::view(), |_| [1.0; 4])).unwrap();
    assert!(expected.covered_count() > 2000);
    assert_alike("scene-caps", &GPU.render([200, 200], &[Layer::caps(&painter)]).unwrap(), &expected, 1, 6);
}

#[test]
fn instances_share_one_pool_which_overflows_as_the_contract_says() {
    let scene = scenes::of_solids(60, 5);
    let all = |result: &ClippedScene| -> Vec<_> {
        result.cut().iter().flat_map(|part| bits(part).into_iter().map(|t| (part.instance(), t))).collect()
    };
    let full = recorded(outlined(), &scene, &slanted(), 20_000).1;
    let needed = full.stats().needed;
    assert!(!full.stats().overflowed && needed == all(&full).len() as u32 && needed < full.stats().accepted);
    for capacity in
        [0, 1, 50, needed - 1].map(Capacity::from).into_iter().chain([Capacity::from(needed).with_vertices(300)])
    {
        let (mut kept, short) = recorded(outlined(), &scene, &slanted(), capacity);
        let drawn = all(&short);
        assert!(short.stats().overflowed && short.whole() == full.whole() && drawn == all(&full)[..drawn.len()]);
        assert!(capacity.primitive_count() == needed || drawn.len() == capacity.primitive_count() as usize);
        kept.resize(short.stats().capacity()).unwrap();
        let retry = GPU.read(|encoder| {
            clipper(&world(), outlined()).record_scene(encoder, &scene, &slanted(), &mut kept)?;
            kept.read(encoder)
        });
        assert!(retry.unwrap() == full);
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_section_alone_has_the_same_outline_and_its_memory_follows_the_cut() {
    let (torus, mut scene) = (Shape::torus(0.4, 60), Scene::new());
    let mesh = scene.add_mesh(&torus.mesh());
    for step in 0..3000 {
        scene.add_instance(mesh, at(0.0, 0.0, (step / 100) as f32 - 15.0)).unwrap();
    }
    let volume = Volume::everything().with_plane([0.1, 0.0, 1.0, 0.05]);
    let only = outlined().with_live_caps(true).with_section_only(true);
    let with_surfaces = clipper(&world(), outlined()).clip_scene_blocking(GPU.queue(), &scene, &volume).unwrap();
    assert_eq!((with_surfaces.whole().len(), with_surfaces.cut().len()), (1400, 100));

    // The first capacity leaves too little scratch capacity, as well as too little output.
    let (_, short) = recorded(only, &scene, &volume, 10);
    assert!(short.stats().overflowed && short.stats().clipped < with_surfaces.stats().clipped);
    assert!(!recorded(only, &scene, &volume, short.stats().capacity()).1.stats().overflowed);
    let (kept, alone) = recorded(only, &scene, &volume, 40_000);
    assert!(alone.cut().iter().map(Clipped::outline).eq(with_surfaces.cut().iter().map(Clipped::outline)));
    assert!(alone.whole().is_empty() && alone.cut().iter().all(|part| part.vertex_bytes().is_empty()));
    assert_eq!(classes(alone.stats())[..6], classes(with_surfaces.stats())[..6]);
    let bytes = kept.scene_bytes() + kept.cut().output_bytes() + kept.cut().scratch_bytes();
    assert!(bytes < 10 << 20, "{bytes} bytes for {} triangles", alone.stats().input);
}

#[test]
fn a_scene_past_the_limits_is_an_error_in_a_frame_and_is_split_by_the_blocking_form() {
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 17, ..Default::default() };
    let gpu = harness::Gpu::with_requirements(wgpu::Features::empty(), limits).unwrap();
    let (torus, clipper) = (Shape::torus(0.4, 80), Clipper::with_options(gpu.device(), &world(), tagged()).unwrap());
    let scene = scenes::scattered(&[torus.mesh()], 5, 6);
    assert_says(clipper.scene_buffer(&scene, 10), "several scenes");
    let result = clipper.clip_scene_blocking(gpu.queue(), &scene, &slanted()).unwrap();
    assert!(!result.cut().is_empty() && check_scene(&world(), &scene, &slanted(), &result).unwrap().passed());
}

#[test]
fn bad_scenes_are_refused() {
    let mut scene = scenes::of_solids(0, 0);
    assert_says(scene.add_instance(5, at(0.0, 0.0, 0.0)), "no mesh 5");
    assert_says(scene.add_instance(0, at(f32::NAN, 0.0, 0.0)), "NaN");
    assert_says(scene.add_instance(0, scenes::view()), "affine");
    assert_says(Volume::everything().in_model_space(scenes::view()).planes(), "affine");
    let number = scene.add_instance(1, at(0.0, 0.0, 0.0)).unwrap();
    scene.remove_instance(number).unwrap();
    assert_says(scene.set_hidden(number, true), "no instance 0");
    assert_eq!(scene.add_instance(3, at(0.0, 0.0, 0.0)), Ok(number));

    for (layout, options, words) in [
        (bare(), tagged(), "three-float"),
        (world(), tagged().with_topology(Topology::PolygonList), "triangle fans"),
        (world(), tagged().with_space(Space::Clip), "Space::Input"),
        (VertexLayout::xyz(20, 0), tagged(), "bytes of vertices"),
    ] {
        assert_says(clipper(&layout, options).scene_buffer(&scene, 10), words);
        assert_says(reference::clip_scene(&layout, options, &scene, &slanted()), words);
    }
    let clipper = clipper(&world(), outlined());
    let (mut kept, before) = recorded(outlined(), &scene, &slanted(), 100);
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    assert_says(clipper.record_scene(&mut encoder, &scene.clone(), &slanted(), &mut kept), "another scene");
    assert_says(
        clipper.record_scene(&mut encoder, &scene, &slanted().with_plane([f32::NAN; 4]), &mut kept),
        "user plane 1",
    );
    scene.add_mesh(&Mesh::new(&[0_u8; 13]));
    assert_says(clipper.record_scene(&mut encoder, &scene, &slanted(), &mut kept), "mesh 5: 13 bytes");
    GPU.queue().submit([encoder.finish()]);
    assert!(GPU.read(|encoder| kept.read(encoder)).unwrap() == before);
}
