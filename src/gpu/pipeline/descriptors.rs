//! Describes the pipeline of each stage: its shader files, its bindings and the settings that it reads.

use super::bindings::Binding::{self, *};
use super::preprocess::preprocess;
use super::settings::{PlaneSet, Reads, Settings, Shape};
use super::sources::wgsl;
use super::stages::{Stage, Unit, WorkList};
use crate::input::options::MAX_POLYGON_CORNERS;

pub(crate) struct StageDescriptor {
    pub(crate) label: &'static str,
    pub(crate) unit: Unit,
    pub(crate) fills: Option<WorkList>,
    /// The settings that the stage uses. The rest have their defaults, so that more recordings share a pipeline.
    pub(crate) settings: Settings,
    /// The bindings, apart from the parameters, which every stage has.
    bindings: &'static [&'static [Binding]],
    /// The shader files, apart from the three that every stage has: see [`Self::source`].
    files: Vec<&'static str>,
}

/// The bindings of a stage that reads primitives and the volume.
const INPUT: &[Binding] = &[Work, List, Volumes, Vertices, Indices, PrimitiveTexels, PositionTexels];
const PIECE_OUTPUT: &[Binding] = &[Ranges, OutIndices, OutTags, OutVertices, OutCuts];
const CULLING: &[Binding] = &[Work, List, NextList, Ranges, Volumes, Bounds];

impl Stage {
    pub(crate) fn descriptor(self, all: Settings) -> StageDescriptor {
        let Settings { shape, planes, reads, runs, has_w, projects, culls, section_only, wide_words, .. } = all;
        let Settings { negative_w, exact, tags, outlines, live_caps, cutaway, .. } = all;
        let none = Settings::default();
        let is_scene: bool = reads == Reads::Scene;
        let for_nodes = Settings { reads: reads.for_nodes(), ..none };
        let for_cutting = Settings { culls: false, live_caps: false, refines: self == Self::Refine, ..all };
        let volume = wgsl!("functions/outcode", "functions/facing", "common/max_planes", "common/volume");
        let counting = wgsl!("common/ranges", "common/counting");
        let input_for = |is_wide: bool| match is_wide {
            true => wgsl!("common/wide_words", "common/input"),
            false => wgsl!("common/narrow_words", "common/input"),
        };
        // A stage that reads no vertex has the same source for every layout.
        let (input, narrow_input) = (input_for(wide_words), input_for(false));
        let sizes = wgsl!("common/sizes");
        let output = wgsl!("common/copies", "common/output");
        let cutting = [volume, counting, input, sizes, wgsl!("cutter/piece")];
        match self {
            Self::Outcodes => StageDescriptor {
                label: "wgpu_clip::outcodes",
                unit: Unit::Vertices,
                fills: None,
                settings: Settings { planes, has_w, exact, live_caps, wide_words, ..none },
                bindings: &[&[Work, Volumes, Vertices, PositionTexels]],
                files: vec![volume, input, wgsl!("stages/outcodes")],
            },
            Self::FindRuns => StageDescriptor {
                label: "wgpu_clip::find_runs",
                unit: Unit::RunBlock,
                fills: None,
                settings: Settings { shape, reads, runs, ..none },
                bindings: &[&[Work, Totals, Indices]],
                files: vec![narrow_input, wgsl!("common/runs", "stages/find_runs")],
            },
            Self::ScanRuns => StageDescriptor {
                label: "wgpu_clip::scan_runs",
                unit: Unit::RunNode,
                fills: None,
                settings: none,
                bindings: &[&[Work, Totals, Ranges]],
                files: vec![wgsl!("common/ranges", "common/runs", "stages/scan_runs")],
            },
            Self::CullInstances => StageDescriptor {
                label: "wgpu_clip::cull_instances",
                unit: Unit::Instance,
                fills: Some(WorkList::Nodes),
                settings: Settings { planes, reads, culls, exact, live_caps, section_only, cutaway, ..none },
                bindings: &[&[NextList, Ranges, Bounds, Instances, Matrices, FenwickTrees, OutVolumes]],
                files: vec![volume, counting, wgsl!("common/boxes", "common/instances", "stages/cull_instances")],
            },
            Self::CompactInstances => StageDescriptor {
                label: "wgpu_clip::compact_instances",
                unit: Unit::Instance,
                fills: None,
                settings: Settings { shape, ..none },
                bindings: &[&[Instances, FenwickTrees, OutDrawSlots, OutDraws]],
                files: vec![wgsl!("common/instances", "stages/compact_instances")],
            },
            Self::CullClusters => StageDescriptor {
                label: "wgpu_clip::cull_clusters",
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
                bindings: if is_scene { &[CULLING, &[Instances, FenwickTrees]] } else { &[CULLING] },
                files: vec![
                    volume,
                    counting,
                    if is_scene { wgsl!("common/instances", "common/scene_nodes") } else { wgsl!("common/mesh_nodes") },
                    wgsl!("common/boxes", "stages/cull_clusters"),
                ],
            },
            Self::Classify => StageDescriptor {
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
            Self::Chords => StageDescriptor {
                label: "wgpu_clip::chords",
                unit: Unit::Entry(WorkList::Straddlers),
                fills: None,
                settings: Settings { planes, reads, runs, has_w, section_only, wide_words, ..none },
                bindings: &[INPUT, &[Ranges, Instances, OutChords]],
                files: [&cutting[..], &[RINGS, FAST, wgsl!("common/instances", "common/chord", "stages/chords")]]
                    .concat(),
            },
            Self::Decide => StageDescriptor {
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
            Self::Reduce => StageDescriptor {
                label: "wgpu_clip::reduce",
                unit: Unit::Entry(WorkList::Nodes),
                fills: None,
                settings: for_nodes,
                bindings: &[&[Work, List, ItemSizes, Totals]],
                files: vec![wgsl!("common/sizes", "stages/reduce")],
            },
            Self::Scan => StageDescriptor {
                label: "wgpu_clip::scan",
                unit: Unit::Entry(WorkList::Nodes),
                fills: None,
                settings: for_nodes,
                bindings: &[&[Work, List, ItemSizes, Totals, Ranges]],
                files: vec![wgsl!("common/ranges", "common/sizes", "common/totals", "stages/scan")],
            },
            Self::Emit => StageDescriptor {
                label: "wgpu_clip::emit",
                unit: Unit::Entry(WorkList::Items),
                fills: Some(WorkList::Queue),
                settings: Settings { shape, reads, runs, tags, section_only, outlines, negative_w, ..none },
                bindings: &[&[Work, List, NextList, Ranges, Indices, PrimitiveTexels, OutIndices, OutTags]],
                files: vec![counting, narrow_input, sizes, output, wgsl!("stages/emit")],
            },
            Self::Copy => StageDescriptor {
                label: "wgpu_clip::copy",
                unit: Unit::Entry(WorkList::Items),
                fills: None,
                settings: Settings { shape, reads, ..none },
                bindings: &[&[Work, List, Ranges, Vertices, PrimitiveTexels, OutVertices]],
                files: vec![counting, narrow_input, wgsl!("common/copies", "stages/copy")],
            },
            Self::Write | Self::Refine => StageDescriptor {
                label: if self == Self::Write { "wgpu_clip::write" } else { "wgpu_clip::refine" },
                unit: Unit::Entry(WorkList::Queue),
                fills: None,
                settings: for_cutting,
                bindings: &[INPUT, PIECE_OUTPUT],
                files: [&cutting[..], &[output], &writing_files(for_cutting), &[wgsl!("stages/write")]].concat(),
            },
            Self::IndirectArgs => StageDescriptor {
                label: "wgpu_clip::indirect_args",
                unit: Unit::Range,
                fills: None,
                settings: Settings { shape, ..none },
                bindings: &[&[List, Totals, Ranges]],
                files: vec![wgsl!("common/ranges", "common/totals", "stages/indirect_args")],
            },
            Self::Gather => StageDescriptor {
                label: "wgpu_clip::gather",
                unit: Unit::Own,
                fills: None,
                settings: none,
                bindings: &[&[Job, Vertices, Indices, OutVertices, OutIndices]],
                files: vec![wgsl!("stages/gather")],
            },
            Self::Migrate => StageDescriptor {
                label: "wgpu_clip::migrate",
                unit: Unit::Own,
                fills: None,
                settings: none,
                bindings: &[&[Vertices, OutVertices]],
                files: vec![wgsl!("stages/migrate")],
            },
        }
    }
}

/// The shader files that describe a piece by its sides, and the files that find its corners in each precision.
const RINGS: &str = wgsl!("cutter/ring", "cutter/record", "cutter/frustum_sides");
const FAST: &str = wgsl!("cutter/fast/products", "cutter/fast/weights", "cutter/fast/position");
const EXACT: &str = wgsl!("cutter/exact/wide", "cutter/exact/lines");
const CUTAWAY: &str = wgsl!("cutter/cutaway/corners", "cutter/cutaway/list");
const POLYGONS: &str =
    wgsl!("functions/crossing", "functions/payloads", "functions/ring", "functions/polygon", "cutter/polygon/cut");
const FIELDS: &str = wgsl!("cutter/packing", "cutter/fields");

/// The files that decide what is left of one straddler.
fn deciding_files(settings: Settings) -> Vec<&'static str> {
    if settings.shape == Shape::Polygons {
        return vec![FIELDS, POLYGONS, wgsl!("cutter/polygon/decide")];
    }
    let precision =
        if settings.exact { [EXACT, wgsl!("cutter/exact/decide")] } else { [FAST, wgsl!("cutter/fast/decide")] };
    let shape = if settings.cutaway {
        [CUTAWAY, wgsl!("cutter/cutaway/decide")]
    } else {
        [wgsl!("cutter/convex/piece"), wgsl!("cutter/convex/decide")]
    };
    [&[RINGS, wgsl!("cutter/linked_ring", "cutter/filter", "cutter/find_rings")][..], &precision, &shape].concat()
}

/// The files that write the piece of one straddler.
fn writing_files(settings: Settings) -> Vec<&'static str> {
    const STORE: &str = wgsl!("cutter/project", "cutter/store");
    if settings.shape == Shape::Polygons {
        return vec![FIELDS, STORE, POLYGONS, wgsl!("cutter/convex/fan", "cutter/polygon/write")];
    }
    let precision = match settings {
        Settings { refines: true, .. } => {
            [EXACT, wgsl!("cutter/exact/rounds", "cutter/exact/rounding", "cutter/exact/refine")]
        }
        Settings { exact: true, .. } => {
            [EXACT, wgsl!("cutter/exact/rounds", "cutter/exact/fixed", "cutter/exact/estimate", "cutter/exact/write")]
        }
        _ => [FAST, wgsl!("cutter/fast/write")],
    };
    let shape = if settings.cutaway {
        [CUTAWAY, wgsl!("cutter/cutaway/write")]
    } else {
        [wgsl!("cutter/convex/piece"), wgsl!("cutter/convex/fan", "cutter/convex/write")]
    };
    [&[FIELDS, STORE, RINGS][..], &precision, &shape].concat()
}

impl StageDescriptor {
    pub(crate) fn bindings(&self) -> impl Iterator<Item = Binding> {
        std::iter::once(Params).chain(self.bindings.concat())
    }

    pub(crate) fn source(&self) -> String {
        let Settings { planes, shape, .. } = self.settings;
        // Each plane can add a corner.
        let corner_count = planes.count() + if shape == Shape::Polygons { MAX_POLYGON_CORNERS } else { 3 };
        let parts: [&str; 5] = [
            &self.settings.constants(),
            &planes.source(),
            &format!("const WGPU_CLIP_MAX_CORNERS = {corner_count}u;\n"),
            wgsl!("common/dispatch", "common/params", "common/work"),
            &self.files.concat(),
        ];
        let mut switches: Vec<(&str, bool)> = self.settings.switches().to_vec();
        switches.push(("WGPU_CLIP_IS_FRUSTUM", planes == PlaneSet::ClipSpace));
        switches.push(("WGPU_CLIP_INDEXES_SLOTS", shape == Shape::Polygons));
        preprocess(
            &parts.concat(),
            &switches,
            &[("WGPU_CLIP_PLANES", planes.count()), ("LINE_COUNT", planes.count() + 1)],
        )
    }
}
