//! All that the pipeline of each stage is made from.

use super::bindings::Binding::{self, *};
use super::preprocess::preprocess;
use super::settings::{PlaneSet, Reads, Settings, Shape};
use super::stages::{Stage, Unit, WorkList};
use super::wgsl::wgsl;
use crate::MAX_POLYGON_CORNERS;

pub(super) struct Recipe {
    pub(super) label: &'static str,
    pub(super) unit: Unit,
    pub(super) fills: Option<WorkList>,
    /// Only those that the stage uses. The rest have their defaults, so that more recordings share a pipeline.
    pub(super) settings: Settings,
    /// Beside the parameters.
    bindings: &'static [&'static [Binding]],
    /// Beside the parameters and the scratch memory.
    files: Vec<&'static str>,
}

/// What reads primitives and the volume.
const INPUT: &[Binding] = &[Work, List, Volumes, Vertices, Indices, PrimitiveTexels, PositionTexels];
const PIECE_OUTPUT: &[Binding] = &[Ranges, OutIndices, OutTags, OutVertices, OutCuts];
const CULLING: &[Binding] = &[Work, List, NextList, Ranges, Volumes, Bounds];

impl Stage {
    pub(super) fn recipe(self, all: Settings) -> Recipe {
        let Settings { shape, planes, reads, runs, has_w, projects, culls, section_only, wide_words, .. } = all;
        let Settings { negative_w, exact, tags, outlines, live_caps, cutaway, .. } = all;
        let none = Settings::default();
        let is_scene: bool = reads == Reads::Scene;
        let for_nodes = Settings { reads: reads.for_nodes(), ..none };
        let for_cutting = Settings { culls: false, live_caps: false, refines: self == Self::Refine, ..all };
        let volume = wgsl!("functions/outcode", "functions/facing", "common/volume");
        let counting = wgsl!("common/ranges", "common/counting");
        let input_for = |is_wide: bool| match is_wide {
            true => wgsl!("common/wide_words", "common/input"),
            false => wgsl!("common/narrow_words", "common/input"),
        };
        // A stage that reads no vertex has the same source for every layout.
        let (input, narrow_input) = (input_for(wide_words), input_for(false));
        let sizes = wgsl!("common/sizes");
        let output = wgsl!("common/copies", "common/output");
        let cutting = [volume, counting, input, sizes, wgsl!("cutters/piece")];
        match self {
            Self::Outcodes => Recipe {
                label: "wgpu_clip::outcodes",
                unit: Unit::Vertices,
                fills: None,
                settings: Settings { planes, has_w, exact, wide_words, ..none },
                bindings: &[&[Work, Volumes, Vertices, PositionTexels]],
                files: vec![volume, input, wgsl!("stages/outcodes")],
            },
            Self::FindRuns => Recipe {
                label: "wgpu_clip::find_runs",
                unit: Unit::RunBlock,
                fills: None,
                settings: Settings { shape, reads, runs, ..none },
                bindings: &[&[Work, Totals, Indices]],
                files: vec![narrow_input, wgsl!("common/runs", "stages/find_runs")],
            },
            Self::NumberRuns => Recipe {
                label: "wgpu_clip::number_runs",
                unit: Unit::RunNode,
                fills: None,
                settings: none,
                bindings: &[&[Work, Totals, Ranges]],
                files: vec![wgsl!("common/ranges", "common/runs", "stages/number_runs")],
            },
            Self::Settle => Recipe {
                label: "wgpu_clip::settle",
                unit: Unit::Instance,
                fills: Some(WorkList::Nodes),
                settings: Settings { planes, reads, culls, exact, section_only, cutaway, ..none },
                bindings: &[&[NextList, Ranges, Bounds, Instances, Matrices, Tallies, OutVolumes]],
                files: vec![volume, counting, wgsl!("common/boxes", "scene/instances", "stages/settle")],
            },
            Self::Seat => Recipe {
                label: "wgpu_clip::seat",
                unit: Unit::Instance,
                fills: None,
                settings: Settings { shape, ..none },
                bindings: &[&[Instances, Tallies, OutSeats, OutDraws]],
                files: vec![wgsl!("scene/instances", "stages/seat")],
            },
            Self::Cull => Recipe {
                label: "wgpu_clip::cull",
                unit: Unit::Entry(WorkList::Nodes),
                fills: Some(WorkList::Items),
                settings: Settings {
                    planes,
                    reads,
                    has_w,
                    negative_w,
                    exact,
                    live_caps,
                    cutaway,
                    section_only: section_only && !culls && !projects,
                    ..none
                },
                bindings: if is_scene { &[CULLING, &[Instances, Tallies]] } else { &[CULLING] },
                files: vec![
                    volume,
                    counting,
                    if is_scene { wgsl!("scene/instances", "scene/nodes") } else { wgsl!("common/mesh_nodes") },
                    wgsl!("common/boxes", "stages/cull"),
                ],
            },
            Self::Classify => Recipe {
                label: "wgpu_clip::classify",
                unit: Unit::Entry(WorkList::Items),
                fills: Some(WorkList::Straddlers),
                settings: Settings {
                    shape,
                    planes,
                    reads,
                    runs,
                    has_w,
                    projects,
                    culls,
                    negative_w,
                    exact,
                    live_caps,
                    cutaway,
                    section_only,
                    wide_words,
                    ..none
                },
                bindings: &[INPUT, &[NextList, Ranges, ItemSizes]],
                files: vec![volume, counting, input, sizes, wgsl!("common/copies", "stages/classify")],
            },
            Self::Chords => Recipe {
                label: "wgpu_clip::chords",
                unit: Unit::Entry(WorkList::Straddlers),
                fills: None,
                settings: Settings { planes, reads, runs, has_w, wide_words, ..none },
                bindings: &[INPUT, &[Ranges, OutChords]],
                files: [&cutting[..], &[RINGS, FAST, wgsl!("common/chord", "stages/chords")]].concat(),
            },
            Self::Decide => Recipe {
                label: "wgpu_clip::decide",
                unit: Unit::Entry(WorkList::Straddlers),
                fills: None,
                settings: Settings {
                    tags: false,
                    linear_fields: false,
                    packed_fields: false,
                    origins: false,
                    ..for_cutting
                },
                bindings: &[INPUT, &[ItemSizes]],
                files: [&cutting[..], &deciding_files(all), &[wgsl!("stages/decide")]].concat(),
            },
            Self::Sum => Recipe {
                label: "wgpu_clip::sum",
                unit: Unit::Entry(WorkList::Nodes),
                fills: None,
                settings: for_nodes,
                bindings: &[&[Work, List, ItemSizes, Totals]],
                files: vec![wgsl!("common/sizes", "stages/sum")],
            },
            Self::Place => Recipe {
                label: "wgpu_clip::place",
                unit: Unit::Entry(WorkList::Nodes),
                fills: None,
                settings: for_nodes,
                bindings: &[&[Work, List, ItemSizes, Totals, Ranges]],
                files: vec![wgsl!("common/ranges", "common/sizes", "common/totals", "stages/place")],
            },
            Self::Emit => Recipe {
                label: "wgpu_clip::emit",
                unit: Unit::Entry(WorkList::Items),
                fills: Some(WorkList::Queue),
                settings: Settings { shape, reads, runs, tags, section_only, outlines, negative_w, ..none },
                bindings: &[&[Work, List, NextList, Ranges, Indices, PrimitiveTexels, OutIndices, OutTags]],
                files: vec![counting, narrow_input, sizes, output, wgsl!("stages/emit")],
            },
            Self::Copy => Recipe {
                label: "wgpu_clip::copy",
                unit: Unit::Entry(WorkList::Items),
                fills: None,
                settings: Settings { shape, reads, ..none },
                bindings: &[&[Work, List, Ranges, Vertices, PrimitiveTexels, OutVertices]],
                files: vec![counting, narrow_input, wgsl!("common/copies", "stages/copy")],
            },
            Self::Write | Self::Refine => Recipe {
                label: if self == Self::Write { "wgpu_clip::write" } else { "wgpu_clip::refine" },
                unit: Unit::Entry(WorkList::Queue),
                fills: None,
                settings: for_cutting,
                bindings: &[INPUT, PIECE_OUTPUT],
                files: [&cutting[..], &[output], &writing_files(for_cutting), &[wgsl!("stages/write")]].concat(),
            },
            Self::Finish => Recipe {
                label: "wgpu_clip::finish",
                unit: Unit::Range,
                fills: None,
                settings: Settings { shape, ..none },
                bindings: &[&[List, Totals, Ranges]],
                files: vec![wgsl!("common/ranges", "common/totals", "stages/finish")],
            },
            Self::Gather => Recipe {
                label: "wgpu_clip::gather",
                unit: Unit::Own,
                fills: None,
                settings: none,
                bindings: &[&[Job, Vertices, Indices, OutVertices, OutIndices]],
                files: vec![wgsl!("stages/gather")],
            },
            Self::Carry => Recipe {
                label: "wgpu_clip::carry",
                unit: Unit::Own,
                fills: None,
                settings: none,
                bindings: &[&[Vertices, OutVertices]],
                files: vec![wgsl!("stages/carry")],
            },
        }
    }
}

/// What describes a piece by its sides, and what finds its corners in each precision.
const RINGS: &str = wgsl!("cutters/ring", "cutters/record");
const FAST: &str = wgsl!("fast/weights", "fast/position");
const EXACT: &str = wgsl!("exact/wide", "exact/lines", "exact/fixed", "exact/estimate", "exact/frustum_sides");
const CUTAWAY: &str = wgsl!("cutaway/corners", "cutaway/list");
const POLYGONS: &str =
    wgsl!("functions/crossing", "functions/payloads", "functions/ring", "functions/polygon", "polygon/cut");
const FIELDS: &str = wgsl!("cutters/packing", "cutters/fields");

/// The files that decide what is left of one straddler.
fn deciding_files(settings: Settings) -> Vec<&'static str> {
    if settings.shape == Shape::Polygons {
        return vec![FIELDS, POLYGONS, wgsl!("polygon/decide")];
    }
    let precision = if settings.exact {
        [EXACT, wgsl!("exact/decide")]
    } else {
        [FAST, wgsl!("fast/spacing", "fast/walk", "fast/decide")]
    };
    let shape = if settings.cutaway {
        [CUTAWAY, wgsl!("cutaway/decide")]
    } else {
        [wgsl!("convex/piece"), wgsl!("convex/decide")]
    };
    [&[RINGS][..], &precision, &shape].concat()
}

/// The files that write it.
fn writing_files(settings: Settings) -> Vec<&'static str> {
    const STORE: &str = wgsl!("cutters/project", "cutters/store");
    if settings.shape == Shape::Polygons {
        return vec![FIELDS, STORE, POLYGONS, wgsl!("convex/fan", "polygon/write")];
    }
    let precision = match settings {
        Settings { refines: true, .. } => [EXACT, wgsl!("exact/rounds", "exact/rounding", "exact/refine")],
        Settings { exact: true, .. } => [EXACT, wgsl!("exact/rounds", "exact/write")],
        _ => [FAST, wgsl!("fast/write")],
    };
    let shape = if settings.cutaway {
        [CUTAWAY, wgsl!("cutaway/write")]
    } else {
        [wgsl!("convex/piece"), wgsl!("convex/fan", "convex/write")]
    };
    [&[FIELDS, STORE, RINGS][..], &precision, &shape].concat()
}

impl Recipe {
    pub(super) fn bindings(&self) -> impl Iterator<Item = Binding> {
        std::iter::once(Params).chain(self.bindings.concat())
    }

    pub(super) fn source(&self) -> String {
        let Settings { planes, shape, .. } = self.settings;
        // Each plane can add a corner.
        let corner_count = planes.count() + if shape == Shape::Polygons { MAX_POLYGON_CORNERS } else { 3 };
        let parts: [&str; 5] = [
            &self.settings.constants(),
            &planes.source(),
            &format!("const WGPU_CLIP_MAX_CORNERS = {corner_count}u;\n"),
            wgsl!("common/params", "common/work"),
            &self.files.concat(),
        ];
        let mut switches: Vec<(&str, bool)> = self.settings.switches().to_vec();
        switches.push(("WGPU_CLIP_IS_FRUSTUM", planes == PlaneSet::ClipSpace));
        switches.push(("WGPU_CLIP_INDEXES_SLOTS", shape == Shape::Polygons));
        preprocess(&parts.concat(), &switches, &[("WGPU_CLIP_PLANES", planes.count())])
    }
}
