//! The one type for a capped section.

use crate::support::cap_pictures::*;
use crate::support::live::*;
use crate::support::scenes::{Matrix, at};
use crate::support::solids::Shape;
use crate::support::*;
use wgpu::{CompareFunction, LoadOp, TextureFormat};
use wgpu_clip::*;

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn pass(compare: CompareFunction) -> CapPass<'static> {
    CapPass::new(TextureFormat::Depth32Float, compare).with_target(TextureFormat::Rgba8Unorm)
}

/// A view whose first instance is red, whose others are green, and whose outline is blue.
fn view_of(scene: &Scene, pass: &CapPass) -> SectionView {
    let mut view = SectionView::with_clipper(&clipper(&world(), tagged()), scene, pass).unwrap();
    view.set_styles(GPU.queue(), &[[1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 1.0]].map(CapStyle::new)).unwrap();
    view.set_outline_color([0.0, 0.0, 1.0, 1.0]);
    view
}

fn frame(view: &mut SectionView, scene: &Scene, camera: Matrix, far_depth: f32) -> Vec<[u8; 4]> {
    let [color, depth] = [TextureFormat::Rgba8Unorm, TextureFormat::Depth32Float].map(|format| target(format, 1));
    let draw = |encoder: &mut wgpu::CommandEncoder| {
        view.record(encoder, scene, &lower())?;
        view.set_camera(encoder, camera, [0.0, 0.0, SIDE as f32, SIDE as f32])?;
        view.draw(&mut begin(encoder, &[(&color, None)], &depth, LoadOp::Clear(far_depth)))
    };
    GPU.run(draw).unwrap();
    bytemuck::cast_slice(&words_of(&color)).to_vec()
}

fn count(pixels: &[[u8; 4]], color: [u8; 4]) -> usize {
    pixels.iter().filter(|&&pixel| pixel == color).count()
}

#[test]
fn each_part_has_its_colour_and_an_unbroken_outline_parts_its_cap_from_its_surface() {
    let mut scene = scene_of(&[&Shape::cuboid([-1.0; 3], [0.6; 3])]);
    scene.add_instance(0, at(1.7, 0.0, -0.8)).unwrap();
    let eye = [1.5, 2.0, 2.5];
    for (camera, compare, far_depth) in
        [(camera(eye, [0.0; 3]), CompareFunction::Less, 1.0), (reversed(eye), CompareFunction::Greater, 0.0)]
    {
        let pixels = frame(&mut view_of(&scene, &pass(compare)), &scene, camera, far_depth);
        let is_surface = |pixel: [u8; 4], channel: usize| (90..240).contains(&pixel[channel]);
        let surface_counts = [0, 1].map(|channel| pixels.iter().filter(|&&pixel| is_surface(pixel, channel)).count());
        assert!(count(&pixels, RED) > 1000 && surface_counts.iter().all(|&each| each > 500), "{surface_counts:?}");
        // A fill from the cap that does not cross the outline stays on the cap.
        let mut is_filled = vec![false; pixels.len()];
        let mut open = vec![pixels.iter().rposition(|&pixel| pixel == RED).unwrap() - 8 * SIDE as usize];
        while let Some(place) = open.pop() {
            if pixels[place] != BLUE && !std::mem::replace(&mut is_filled[place], true) {
                assert_eq!(pixels[place], RED, "at pixel {place} on {}", GPU.name());
                open.extend([place - 1, place + 1, place - SIDE as usize, place + SIDE as usize]);
            }
        }
        assert!(is_filled.iter().filter(|&&each| each).count() > 1000);
    }
}

#[test]
fn it_follows_the_scene_grows_after_an_overflow_and_records_a_dropped_frame_again() {
    let mut scene = scene_of(&[&Shape::cuboid([-1.0; 3], [1.0; 3])]);
    let mut view = view_of(&scene, &pass(CompareFunction::Less));
    view.record(&mut GPU.device().create_command_encoder(&Default::default()), &scene, &lower()).unwrap();
    let first = frame(&mut view, &scene, plan(), 1.0);
    assert!(count(&first, RED) >= 62 * 62 && !view.is_settled());
    assert!(frame(&mut view, &scene, plan(), 1.0) == first && view.is_settled());

    // Each copy out of sight leaves 14 triangles.
    for _ in 0..5000 {
        scene.add_instance(0, at(9.0, 0.0, 0.0)).unwrap();
    }
    scene.set_matrix(0, at(9.0, 0.0, 0.0)).unwrap();
    scene.add_instance(0, at(0.0, 0.0, 0.0)).unwrap();
    let stats_of = |view: &SectionView| GPU.read(|encoder| view.kept().read_stats(encoder)).unwrap();
    frame(&mut view, &scene, plan(), 1.0);
    assert!(stats_of(&view).overflowed);
    let grown = frame(&mut view, &scene, plan(), 1.0);
    assert!(!stats_of(&view).overflowed && count(&grown, [0, 255, 0, 255]) == count(&first, RED));

    let another = scene_of(&[&Shape::cuboid([-1.0; 3], [1.0; 3])]);
    assert!(frame(&mut view, &another, plan(), 1.0) == first);
}

#[test]
fn a_surface_shader_gets_the_instance_as_one_value_for_whole_and_cut_parts_alike() {
    const SHADER: &str = "
        struct Varyings { @builtin(position) clip: vec4f, @location(0) number: f32 }
        @vertex fn place(@location(0) position: vec3f, @location(1) instance: u32) -> Varyings {
            return Varyings(wgpu_clip_to_clip((wgpu_clip_to_world(instance) * vec4f(position, 1)).xyz), f32(instance));
        }
        @fragment fn shade(in: Varyings) -> @location(0) vec4f { return vec4f(0, 0, in.number / 255.0, 1); }";
    let mut scene = scene_of(&[&Shape::soup([[[-0.4, -1.0, -0.5], [0.4, -1.0, -0.5], [0.0, 1.0, 0.5]]])]);
    for (x, z) in [(-1.0, -2.0), (1.0, 0.0), (1.6, -2.0)] {
        scene.add_instance(0, at(x, 0.0, z)).unwrap();
    }
    let with_shader = |source| pass(CompareFunction::Less).with_surface_shader(source, &[]);
    let pixels = frame(&mut view_of(&scene, &with_shader(SHADER)), &scene, plan(), 1.0);
    assert_eq!(
        [64, 32, 96, 115].map(|x| pixels[80 * SIDE as usize + x]),
        [0, 1, 2, 3].map(|number| [0, 0, number, 255])
    );
    assert_says(SectionView::new(GPU.device(), &world(), &scene, &with_shader("const a = broken;")), "broken");
}
