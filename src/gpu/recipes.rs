//! All that the pipeline of each stage is made from.

use super::bindings::Binding::{self, *};
use super::settings::{PlaneSet, Reads, Settings, Shape};
use super::stages::{Stage, Unit, WorkList};
use super::wgsl::wgsl;
use super::{branches, loops};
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
        let Settings { shape, planes, reads, runs, has_w, projects, culls, section_only, .. } = all;
        let Settings { negative_w, exact, any_order, tags, live_caps, cutaway, texture_outcodes, .. } = all;
        let none = Settings::default();
        let is_scene: bool = reads == Reads::Scene;
        let for_nodes = Settings { reads: reads.for_nodes(), ..none };
        let for_cutting =
            Settings { reads: reads.one_by_one(), culls: false, any_order: false, live_caps: false, ..all };
        let volume = wgsl!("functions/outcode", "functions/facing", "common/volume");
        let counting = wgsl!("common/ranges", "common/counting");
        let input = wgsl!("common/input");
        let output = wgsl!("common/copies", "common/output", "common/sizes");
        let cutting =
            |stage: &'static str| vec![volume, counting, input, output, cutter(all), payloads(self, all), stage];
        match self {
            Self::Outcodes => Recipe {
                label: "wgpu_clip::outcodes",
                unit: Unit::Vertices,
                fills: None,
                settings: Settings { planes, has_w, exact, texture_outcodes, ..none },
                bindings: &[&[Work, Volumes, Vertices, PositionTexels, OutOutcodes]],
                files: vec![volume, input, wgsl!("stages/outcodes")],
            },
            Self::FindRuns => Recipe {
                label: "wgpu_clip::find_runs",
                unit: Unit::RunBlock,
                fills: None,
                settings: Settings { shape, reads, runs, ..none },
                bindings: &[&[Work, Totals, Indices]],
                files: vec![input, wgsl!("common/runs", "stages/find_runs")],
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
                    any_order,
                    tags: tags && any_order,
                    live_caps,
                    cutaway,
                    section_only,
                    texture_outcodes,
                    ..none
                },
                bindings: &[INPUT, &[NextList, Ranges, ItemSizes, Outcodes, OutIndices, OutTags]],
                files: vec![volume, counting, input, output, wgsl!("stages/classify")],
            },
            Self::Chords => Recipe {
                label: "wgpu_clip::chords",
                unit: Unit::Entry(WorkList::Straddlers),
                fills: None,
                settings: Settings { planes, reads: reads.one_by_one(), runs, has_w, ..none },
                bindings: &[INPUT, &[Ranges, OutChords]],
                files: vec![volume, counting, input, wgsl!("functions/crossing", "common/chord", "stages/chords")],
            },
            Self::Count => Recipe {
                label: "wgpu_clip::count",
                unit: Unit::Entry(WorkList::Straddlers),
                fills: None,
                settings: Settings {
                    tags: false,
                    linear_fields: false,
                    packed_fields: false,
                    origins: false,
                    ..for_cutting
                },
                bindings: &[INPUT, &[ItemSizes, Queue]],
                files: cutting(match all.counts_generic() {
                    true => wgsl!("cutters/generic", "common/queue", "stages/count"),
                    false => wgsl!("common/queue", "stages/count"),
                }),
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
                bindings: &[&[Work, List, ItemSizes, Totals, Ranges, Queue]],
                files: vec![wgsl!("common/ranges", "common/sizes", "common/queue", "common/totals", "stages/place")],
            },
            Self::Emit => Recipe {
                label: "wgpu_clip::emit",
                unit: Unit::Entry(WorkList::Items),
                fills: None,
                settings: Settings { shape, reads, runs, tags, section_only, cutaway, ..none },
                bindings: &[&[Work, List, Queue, Ranges, Indices, PrimitiveTexels, OutIndices, OutTags]],
                files: vec![counting, input, output, wgsl!("common/queue", "stages/emit")],
            },
            Self::Copy => Recipe {
                label: "wgpu_clip::copy",
                unit: Unit::Entry(WorkList::Items),
                fills: None,
                settings: Settings { shape, reads, ..none },
                bindings: &[&[Work, List, Ranges, Vertices, PrimitiveTexels, OutVertices]],
                files: vec![counting, input, wgsl!("common/copies", "stages/copy")],
            },
            Self::Write => Recipe {
                label: "wgpu_clip::write",
                unit: Unit::Entry(WorkList::Queue),
                fills: None,
                settings: for_cutting,
                bindings: &[INPUT, PIECE_OUTPUT],
                files: cutting(wgsl!("stages/write")),
            },
            Self::Append => Recipe {
                label: "wgpu_clip::append",
                unit: Unit::Entry(WorkList::Straddlers),
                fills: None,
                settings: for_cutting,
                bindings: &[INPUT, PIECE_OUTPUT],
                files: cutting(wgsl!("stages/append")),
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

/// The files that cut one straddler, and write what is left.
fn cutter(settings: Settings) -> &'static str {
    macro_rules! with_shared {
        ($($path:literal),+) => {
            wgsl!("functions/crossing", "cutters/piece", "cutters/packing", "cutters/fields", "cutters/project", "cutters/store", $($path),+)
        };
    }
    macro_rules! with_exact {
        ($($path:literal),+) => {
            with_shared!("exact/wide", "exact/rounding", "exact/lines", "exact/fixed", "exact/estimate", "exact/cut", "exact/store", $($path),+)
        };
    }
    match settings.shape {
        _ if settings.exact && settings.cutaway => {
            with_exact!("cutaway/rings", "cutaway/walk", "cutaway/piece", "cutaway/store", "cutaway/exact")
        }
        _ if settings.exact => with_exact!("exact/piece"),
        Shape::Points | Shape::Lines if settings.cutaway => {
            with_shared!(
                "functions/segment",
                "cutaway/rings",
                "cutaway/walk",
                "cutaway/piece",
                "cutaway/store",
                "cutaway/line",
                "cutters/blend"
            )
        }
        Shape::Triangles if settings.cutaway => with_shared!(
            "functions/ring",
            "functions/polygon",
            "cutaway/rings",
            "cutaway/walk",
            "cutaway/piece",
            "cutaway/store",
            "cutaway/triangle",
            "cutters/blend"
        ),
        Shape::Points | Shape::Lines => with_shared!("functions/segment", "cutters/line", "cutters/blend"),
        Shape::Triangles if settings.planes == PlaneSet::One => with_shared!("cutters/one_plane", "cutters/blend"),
        Shape::Triangles => {
            with_shared!("functions/ring", "functions/polygon", "cutters/ring", "cutters/triangle", "cutters/blend")
        }
        Shape::Polygons => with_shared!("functions/ring", "functions/polygon", "cutters/ring", "cutters/polygon"),
    }
}

/// Where the ring keeps what it interpolates beside the positions.
fn payloads(stage: Stage, settings: Settings) -> &'static str {
    match (stage, settings.shape) {
        _ if settings.exact => "",
        (_, Shape::Points | Shape::Lines) => "",
        (_, Shape::Triangles) if settings.planes == PlaneSet::One => "",
        (Stage::Count, _) => wgsl!("cutters/no_payloads"),
        (_, Shape::Triangles) if settings.spares_registers => wgsl!("cutters/shared_payloads"),
        _ => wgsl!("functions/payloads"),
    }
}

impl Recipe {
    pub(super) fn bindings(&self) -> impl Iterator<Item = Binding> {
        std::iter::once(Params).chain(self.bindings.concat())
    }

    pub(super) fn source(&self) -> String {
        let Settings { planes, shape, .. } = self.settings;
        // Each plane can add a corner. A polygon's ring fits no register file, so its loops stay as they are.
        let corner_count = planes.count() + if shape == Shape::Polygons { MAX_POLYGON_CORNERS } else { 3 };
        let mut bounds: Vec<(&str, usize)> = vec![("WGPU_CLIP_PLANES", planes.count())];
        if shape != Shape::Polygons {
            bounds
                .extend([("WGPU_CLIP_MAX_CORNERS", corner_count), ("WGPU_CLIP_LINK_WORDS", corner_count.div_ceil(3))]);
        }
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
        loops::rewrite(&branches::prune(&parts.concat(), &switches), &bounds)
    }
}
