//! What a cut finds out, beside the geometry that it keeps.

use super::section::{Loop, Section};
use crate::model::submesh::{Kind, PerKind};
use glam::DVec3;
use std::time::Duration;
use wgpu_clip::Stats;

/// The verdict on one kind of primitive in one origin group.
pub struct Check {
    pub kind: Kind,
    pub passed: bool,
    pub detail: String,
}

/// What a cut found out, beside what it kept.
#[derive(Default)]
pub struct Findings {
    pub stats: PerKind<Stats>,
    /// The section, if [`Settings`] asks for it or for caps.
    pub section: Option<Section>,
    /// The segments along which triangles were cut.
    pub outline: Vec<[DVec3; 2]>,
    pub checks: Vec<Check>,
    /// How long the library took.
    pub time: Duration,
}

impl Findings {
    /// What a picture draws along the cuts: the borders of the caps, and where a cut stays open, the clip's outline.
    pub fn lines(&self) -> Vec<[DVec3; 2]> {
        let Some(section) = &self.section else { return self.outline.clone() };
        let mut lines: Vec<[DVec3; 2]> = if section.uncapped.is_empty() { Vec::new() } else { self.outline.clone() };
        for Loop { points, .. } in &section.outline {
            lines.extend((0..points.len()).map(|k| [points[k], points[(k + 1) % points.len()]]));
        }
        lines
    }
}
