//! The outlines of a cut's caps, and the cuts that stay open, in the world.

use super::group_scene::GroupScene;
use glam::DVec3;
use wgpu_clip::section::{CappedScene, Contour, Opening};

pub struct Loop {
    pub points: Vec<DVec3>,
    pub is_closed: bool,
    /// The reason why the loop has no cap.
    pub opening: Option<Opening>,
}

#[derive(Default)]
pub struct Section {
    pub outline: Vec<Loop>,
    pub uncapped: Vec<Loop>,
    pub gap_count: usize,
    pub widest_gap: f64,
    /// The origin of the first group that the section passes through.
    pub origin: Option<DVec3>,
}

impl Section {
    pub(super) fn add(&mut self, parts: &GroupScene, capped: &CappedScene) {
        let moved = |contour: &Contour, to_world: &dyn Fn([f32; 3]) -> DVec3| Loop {
            points: contour.points.iter().copied().map(to_world).collect(),
            is_closed: contour.closed,
            opening: contour.opening,
        };
        for solid in capped.cut() {
            let member = parts.member(solid.instance().unwrap_or(0));
            self.outline.extend(solid.outline().iter().map(|contour| moved(contour, &|point| member.to_world(point))));
        }
        let from_group = |point: [f32; 3]| parts.member(0).part.group_to_world(point);
        self.uncapped.extend(capped.uncapped().iter().map(|contour| moved(contour, &from_group)));
        if !self.outline.is_empty() || !self.uncapped.is_empty() {
            self.origin.get_or_insert(parts.member(0).part.origin);
        }
        self.gap_count += capped.gap_count();
        self.widest_gap = self.widest_gap.max(capped.widest_gap());
    }
}
