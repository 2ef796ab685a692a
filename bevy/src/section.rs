//! The component that cuts, and the volume that it stands for.

use bevy::prelude::*;
use wgpu_clip::Volume;

/// Cuts the meshes of this entity and of all below it. Below another `Section`, only the nearer one cuts.
///
/// The fields can be changed in any frame.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct Section {
    shape: Shape,
    /// Places the plane or the box: in the world, or relative to the entity that it follows.
    pub transform: Transform,
    /// The entity whose `GlobalTransform` carries the plane or the box along.
    pub follows: Option<Entity>,
    /// The distance between hatch lines in the world, or `None` for plain caps.
    pub hatch_spacing: Option<f32>,
    /// The colour of the line round each cut, or `None` for no line.
    pub outline: Option<Color>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Plane,
    Cuboid,
    Cutaway,
}

impl Section {
    /// Keeps what is ahead of the transform, on the side of its -Z. So the cut faces a camera on its +Z.
    pub fn plane() -> Self {
        Self { shape: Shape::Plane, transform: Transform::IDENTITY, follows: None, hatch_spacing: None, outline: None }
    }

    /// Keeps what is in a box round the transform's origin. The transform's scale is the size of the box.
    pub fn cuboid() -> Self {
        Self { shape: Shape::Cuboid, ..Self::plane() }
    }

    /// Removes what [`Self::cuboid`] would keep.
    pub fn cutaway() -> Self {
        Self { shape: Shape::Cutaway, ..Self::plane() }
    }

    /// Places the plane or the box.
    #[must_use]
    pub fn with_transform(self, transform: Transform) -> Self {
        Self { transform, ..self }
    }

    /// Makes the plane or the box move with an entity, which may be the section's own.
    #[must_use]
    pub fn following(self, entity: Entity) -> Self {
        Self { follows: Some(entity), ..self }
    }

    /// Hatches the caps with lines this far apart in the world.
    #[must_use]
    pub fn with_hatch(self, spacing: f32) -> Self {
        Self { hatch_spacing: Some(spacing), ..self }
    }

    /// Draws a line round each cut.
    #[must_use]
    pub fn with_outline(self, color: impl Into<Color>) -> Self {
        Self { outline: Some(color.into()), ..self }
    }

    /// The volume in the world, or the reason why there is none.
    pub(crate) fn volume(&self, transforms: &Query<&GlobalTransform>) -> Result<Volume, &'static str> {
        let carrier: GlobalTransform = match self.follows {
            Some(entity) => {
                *transforms.get(entity).map_err(|_| "the entity that it follows is gone, or has no `Transform`")?
            }
            None => GlobalTransform::IDENTITY,
        };
        let from_world: Mat4 = (carrier * self.transform).affine().as_daffine3().inverse().as_affine3a().into();
        if !from_world.is_finite() {
            return Err("its transform has a scale of 0, or a number that is not finite");
        }
        let cuboid = Volume::from_box([-0.5; 3], [0.5; 3]);
        let volume: Volume = match self.shape {
            Shape::Plane => Volume::everything().with_plane([0.0, 0.0, -1.0, 0.0]),
            Shape::Cuboid => cuboid,
            Shape::Cutaway => Volume::everything().with_cutaway(cuboid),
        };
        Ok(volume.in_model_space(from_world.to_cols_array_2d()))
    }
}
