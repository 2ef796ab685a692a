//! Takes a quarter out of a ball bearing, and hatches each part's caps in its own colour. The pass has no stencil.

mod support;

use glam::{Mat4, Vec3};
use support::bearing;
use support::{Outcome, SIZE, target};
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{CapPass, SectionView};

fn draw() -> Outcome<Picture> {
    let gpu = Gpu::new()?;
    let (scene, colors) = bearing::scene()?;
    let camera: Mat4 = support::camera(Vec3::new(2.6, 2.3, 2.9), Vec3::new(0.0, -0.25, 0.0), 1.6);

    let pass = CapPass::new(target::DEPTH_FORMAT, wgpu::CompareFunction::LessEqual)
        .with_target(Gpu::COLOR_FORMAT)
        .with_surface_shader(bearing::SHADER, &[]);
    let mut section = SectionView::new(gpu.device(), &support::layout(), &scene, &pass)?;
    section.set_styles(gpu.queue(), &bearing::cap_styles(&colors))?;
    section.set_outline_color([0.05, 0.05, 0.1, 1.0]);
    gpu.run(|encoder| {
        section.record(encoder, &scene, &bearing::quarter().inverted())?;
        section.set_camera(encoder, camera.to_cols_array_2d(), [0.0, 0.0, SIZE[0] as f32, SIZE[1] as f32])
    })?;
    target::render(&gpu, |pass| section.draw(pass))
}

fn main() -> Outcome<()> {
    support::save(&draw()?, "quarter_section.png")
}

#[test]
fn caps_hide_the_inside_of_every_part_and_have_its_colour() {
    let picture = draw().unwrap();
    let is_inside = |pixel: [u8; 4]| pixel[3] > 0 && pixel[0] == pixel[1] && pixel[1] == pixel[2];
    // A rasterizer snaps the surface's corners to its grid, so lone pixels on a cap's rim can show the inside.
    let [width, height] = picture.size();
    for (x, y) in (1..height).flat_map(|y| (1..width).map(move |x| (x, y))) {
        let corner = [(x, y), (x - 1, y), (x, y - 1)];
        assert!(!corner.iter().all(|&(x, y)| is_inside(picture.pixel(x, y))), "at {x}, {y}");
    }
    for color in &bearing::scene().unwrap().1[..3] {
        let is_cap = |pixel: &&[u8; 4]| (0..3).all(|i| (f32::from(pixel[i]) - 255.0 * color[i]).abs() < 1.0);
        assert!(picture.pixels().iter().filter(is_cap).count() > 500, "{color:?}");
    }
}
