//! Joins the shader files into the source of one stage.
//!
//! Every stage is offered the same library, and [`preprocess`] keeps what its entry point can reach. So the source
//! names just the settings and the resources that the stage uses, and all settings that give one source share a
//! pipeline.

use super::preprocess::preprocess;
use super::settings::{PlaneSet, Settings, Shape};
use super::sources::wgsl;
use super::stages::Stage;
use super::structs::{InstanceRecord, Job, Params};
use crate::input::options::MAX_POLYGON_CORNERS;

const LIBRARY: &str = concat!(
    wgsl!("functions/outcode", "functions/facing", "common/dispatch", "common/params", "common/work", "common/sizes"),
    wgsl!("common/max_planes", "common/volume", "common/boxes", "common/fenwick", "common/instances", "common/chord"),
    wgsl!("common/input", "common/runs", "common/ranges", "common/copies", "common/output"),
    wgsl!("cutter/piece", "cutter/packing", "cutter/fields", "cutter/project", "cutter/store", "cutter/convex/fan"),
);

const POLYGONS: &str = concat!(
    wgsl!("functions/crossing", "functions/payloads", "functions/ring", "functions/polygon"),
    wgsl!("cutter/polygon/cut", "cutter/polygon/decide", "cutter/polygon/write"),
);
const RINGS: &str = concat!(
    wgsl!("cutter/ring", "cutter/record", "cutter/frustum_sides"),
    wgsl!("cutter/linked_ring", "cutter/filter", "cutter/find_rings"),
);
const FAST: &str = concat!(
    wgsl!("cutter/fast/products", "cutter/fast/weights", "cutter/fast/position"),
    wgsl!("cutter/fast/decide", "cutter/fast/write"),
);
const EXACT: &str = concat!(
    wgsl!("cutter/exact/wide", "cutter/exact/lines", "cutter/exact/rounding", "cutter/exact/decide"),
    wgsl!("cutter/exact/fixed", "cutter/exact/estimate", "cutter/exact/rounds"),
);

/// The files that cut a straddler, which differ by shape and by precision.
fn cutter_files(stage: Stage, settings: Settings) -> Vec<&'static str> {
    let precision: &[&str] = match stage {
        _ if settings.shape == Shape::Polygons => return vec![POLYGONS],
        Stage::Refine => &[EXACT, wgsl!("cutter/exact/refine")],
        Stage::Decide | Stage::Write if settings.exact => &[EXACT, wgsl!("cutter/exact/write")],
        _ => &[FAST],
    };
    let shape: &str = match stage {
        _ if !settings.cutaway => wgsl!("cutter/convex/piece", "cutter/convex/decide", "cutter/convex/write"),
        Stage::Decide => wgsl!("cutter/cutaway/corners", "cutter/cutaway/list", "cutter/cutaway/decide"),
        _ => wgsl!("cutter/cutaway/corners", "cutter/cutaway/list", "cutter/cutaway/write"),
    };
    [&[RINGS, shape], precision].concat()
}

impl Stage {
    pub(crate) fn source(self, settings: Settings) -> String {
        let Settings { planes, shape, wide_words, .. } = settings;
        let corners = shape.corner_count() as usize;
        // Each plane can add a corner.
        let max_corners: usize = planes.count() + if shape == Shape::Polygons { MAX_POLYGON_CORNERS } else { 3 };
        let mut switches: Vec<(&str, bool)> = [&settings.switches()[..], &[("REFINES", self == Self::Refine)]].concat();
        let mut source: String = switches.iter().map(|(name, value)| format!("const {name} = {value};\n")).collect();
        source += &format!("const CORNERS = {corners}u;\nconst WGPU_CLIP_MAX_CORNERS = {max_corners}u;\n");
        source.extend([Params::WGSL, Job::WGSL, InstanceRecord::WGSL, &planes.source(), LIBRARY]);
        source += if wide_words { wgsl!("common/wide_words") } else { wgsl!("common/narrow_words") };
        let reads_totals: bool = matches!(self, Self::Scan | Self::IndirectArgs);
        source += if reads_totals { wgsl!("common/totals") } else { wgsl!("common/counting") };
        source.extend(cutter_files(self, settings));
        source += self.descriptor().file;

        // The exported functions declare these two themselves.
        switches.push(("WGPU_CLIP_IS_FRUSTUM", planes == PlaneSet::ClipSpace));
        switches.push(("WGPU_CLIP_INDEXES_SLOTS", shape == Shape::Polygons));
        let bounds = [("WGPU_CLIP_PLANES", planes.count()), ("LINE_COUNT", planes.count() + 1), ("CORNERS", corners)];
        preprocess(&source, &switches, &bounds)
    }
}
