//! Capped section cuts for Bevy. Add the [`SectionPlugin`], and put a [`Section`] on an entity: all meshes below it
//! are cut, and their cuts look solid.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_wgpu_clip::{Section, SectionPlugin};
//!
//! fn spawn(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>, mut materials: ResMut<Assets<StandardMaterial>>) {
//!     let ring = (Mesh3d(meshes.add(Torus::default())), MeshMaterial3d(materials.add(Color::WHITE)));
//!     commands.spawn((Section::plane().with_hatch(0.05), children![ring]));
//! }
//!
//! App::new().add_plugins((DefaultPlugins, SectionPlugin)).add_systems(Startup, spawn).run();
//! ```
//!
//! [`split_mesh`] makes real geometry instead. The page `docs/bevy.md` of the repository is the manual.

// In the main world, `parts` finds the meshes below each `section`, and gives them a `material` that cuts their
// surfaces. In the render world, `mirror` copies them into a scene of wgpu-clip, and `passes` draws its caps.
mod material;
mod mirror;
mod parts;
mod passes;
mod section;
mod split;

use bevy::prelude::*;

#[cfg(doctest)]
#[doc = include_str!("../../docs/bevy.md")]
struct ManualExamples;

pub use parts::CutPart;
pub use section::Section;
pub use split::{MeshHalf, split_mesh};
pub use wgpu_clip;

/// Cuts and caps the meshes below each [`Section`]. Add it after Bevy's `DefaultPlugins`.
#[derive(Clone, Copy, Debug, Default)]
pub struct SectionPlugin;

impl Plugin for SectionPlugin {
    fn build(&self, app: &mut App) {
        // An app with no renderer, such as a server, has nothing to cut.
        if app.get_sub_app(bevy::render::RenderApp).is_some() {
            app.add_plugins((material::plugin, parts::plugin, mirror::plugin, passes::plugin));
        }
    }
}
