//! Cuts a ball bearing, made of 23 instances of seven meshes, and draws it in colour with an ordinary pipeline.
//! The scene and that pipeline are in `support/bearing.rs`.

mod support;

use glam::{Mat4, Vec3};
use support::Outcome;
use support::bearing::{self, Surfaces};
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{Clipper, Volume};

fn draw(volume: &Volume) -> Outcome<Picture> {
    let gpu = Gpu::new()?;
    let (scene, colors) = bearing::scene()?;

    let clipper = Clipper::new(gpu.device(), &support::layout())?;
    let mut kept = clipper.scene_buffer(&scene, 80_000)?;
    gpu.run(|encoder| clipper.record_scene(encoder, &scene, volume, &mut kept))?;

    let camera: Mat4 = support::camera(Vec3::new(1.1, 2.9, 3.5), Vec3::new(0.0, -0.65, 0.0), 1.6);
    let surfaces = Surfaces::new(gpu.device(), &kept, &colors, camera, [Gpu::COLOR_FORMAT, Gpu::DEPTH_FORMAT]);
    Ok(gpu.render_with(support::SIZE, |pass| surfaces.draw(pass, &kept))?)
}

fn slope() -> Volume {
    Volume::everything().with_plane([0.0, -1.0, -0.25, 0.3])
}

fn main() -> Outcome<()> {
    support::save(&draw(&slope())?, "assembly.png")
}

#[test]
fn each_part_has_its_colour_and_shows_its_inside_only_where_it_is_cut() {
    let is_inside = |pixel: &&[u8; 4]| pixel[3] > 0 && pixel[0] == pixel[1] && pixel[1] == pixel[2];
    let [cut, whole] = [slope(), Volume::everything()].map(|volume| draw(&volume).unwrap());
    assert!(
        cut.pixels().iter().filter(is_inside).count() > 5000 && whole.pixels().iter().filter(is_inside).count() < 20
    );
    for channel in 0..3 {
        let is_brightest = |pixel: &&[u8; 4]| (0..3).all(|other| other == channel || pixel[other] < pixel[channel]);
        assert!(cut.pixels().iter().filter(is_brightest).count() > 5000, "channel {channel}");
    }
}
