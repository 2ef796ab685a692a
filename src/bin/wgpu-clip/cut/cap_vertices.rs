//! Gives the vertices of caps every attribute that their submesh has.

use crate::model::material::UvMap;
use crate::model::scene_graph::{Model, Part};
use crate::model::submesh::{Attribute, NORMAL, Submesh, TANGENT};
use glam::{DAffine2, DVec2, DVec3, DVec4, Vec3, Vec4};

/// The directions right and up, seen from outside a cap. Up is y for a cut across z, and otherwise z.
pub fn cap_axes(outward: DVec3) -> [DVec3; 2] {
    let up: DVec3 = if outward.abs().max_position() == 2 { DVec3::Y } else { DVec3::Z };
    let right: DVec3 = up.cross(outward).normalize_or(DVec3::X);
    [right, outward.cross(right)]
}

pub struct CapAttributes<'a> {
    part: &'a Part,
    /// The submesh before the cut.
    surface: &'a Submesh,
    /// The mean of each of the submesh's attributes.
    means: Vec<Vec4>,
    counts_v_from_top: bool,
    uv_maps: &'a [UvMap],
}

impl<'a> CapAttributes<'a> {
    pub fn new(model: &'a Model, part: &'a Part, surface: &'a Submesh) -> Self {
        let count: usize = surface.positions.len();
        let mean = |attribute: &Attribute| {
            let sum: DVec4 = (0..count).map(|vertex| Vec4::from(attribute.get(vertex)).as_dvec4()).sum();
            (sum / count as f64).as_vec4()
        };
        let means: Vec<Vec4> = surface.attributes.iter().map(mean).collect();
        let uv_maps: &[UvMap] = model.material_of(surface).map_or(&[], |material| &material.uv_maps);
        Self { part, surface, means, counts_v_from_top: model.counts_v_from_top(), uv_maps }
    }

    /// The transform that undoes what the material does to a set of UVs.
    fn to_stored_uv(&self, name: &str) -> DAffine2 {
        let map: Option<&UvMap> = self.uv_maps.iter().find(|map| map.attribute_name() == name);
        map.map(|map| map.transform.inverse()).filter(DAffine2::is_finite).unwrap_or_default()
    }

    /// Fills in the vertices of one cap, which start at `first_vertex`. The cap's solid includes the surface's triangle
    /// `source`.
    pub fn fill(&self, submesh: &mut Submesh, first_vertex: usize, outward: [f32; 3], source: usize) {
        let outward: DVec3 = Vec3::from(outward).as_dvec3();
        let [right, up] = cap_axes(outward);
        // Directions are in the mesh's own space, as the surface's are.
        let to_world = self.part.to_world.matrix3;
        let normal: Vec3 = (to_world.transpose() * outward).normalize_or(outward).as_vec3();
        let tangent: Vec3 = (to_world.inverse() * right).normalize_or(right).as_vec3();
        let handedness: f32 = if self.part.is_mirrored() { -1.0 } else { 1.0 };
        let uv = |position: DVec3| -> DVec2 {
            let [u, v] = [right, up].map(|axis| axis.dot(position - self.part.origin));
            DVec2::new(u, if self.counts_v_from_top { 1.0 - v } else { v })
        };
        for ((attribute, before), &mean) in submesh.attributes.iter_mut().zip(&self.surface.attributes).zip(&self.means)
        {
            let Attribute { name, width, values, .. } = attribute;
            let to_stored_uv: DAffine2 = self.to_stored_uv(name);
            for (row, &position) in
                values[first_vertex * *width..].chunks_exact_mut(*width).zip(&submesh.positions[first_vertex..])
            {
                let value: Vec4 = match name.as_str() {
                    NORMAL => normal.extend(0.0),
                    TANGENT => tangent.extend(handedness),
                    name if name.starts_with("TEXCOORD_") => {
                        to_stored_uv.transform_point2(uv(position)).as_vec2().extend(0.0).extend(0.0)
                    }
                    name if name.starts_with("COLOR_") => mean,
                    _ => before.get(self.surface.indices[3 * source] as usize).into(),
                };
                row.copy_from_slice(&value.to_array()[..*width]);
            }
        }
    }
}
