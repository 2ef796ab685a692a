//! One placement of a mesh in a scene.

use crate::math::matrix;
use crate::volume::builder::Volume;

/// A mesh of a scene, placed in the world by a matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// The number of the mesh in its scene.
    pub mesh: u32,
    /// The matrix that takes the mesh's positions to the world, as four columns.
    pub matrix: [[f32; 4]; 4],
    /// A hidden instance gives no output, and is not counted.
    pub is_hidden: bool,
    /// No plane cuts an exempt instance, or removes it.
    pub is_exempt: bool,
    /// The first instance of the [solid](crate::Scene::join_solid) that this one is part of, if it is not one by itself.
    pub solid: Option<u32>,
}

impl Instance {
    /// Whether the instance's matrix turns the mesh inside out. Its triangles then come out with their last two corners
    /// exchanged, so that in the world they face the way that the mesh does.
    pub fn is_mirrored(&self) -> bool {
        matrix::is_mirroring(&self.matrix)
    }

    /// Takes a world-space volume to the space of the instance's mesh.
    pub(crate) fn volume(&self, world: &Volume) -> Volume {
        if self.is_exempt { world.without_planes() } else { world.clone() }.in_model_space(self.matrix)
    }
}
