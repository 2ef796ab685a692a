//! The stages: when each runs, and all that its pipeline is made from. `docs/architecture.md` has the overview.

use super::bindings::Binding::{self, *};
use super::loops;
use super::settings::{PlaneSet, Reads, Settings, Shape};
use super::wgsl::wgsl;
use crate::MAX_POLYGON_CORNERS;

/// A file in `shaders/stages`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    Outcodes,
    FindRuns,
    NumberRuns,
    Cull,
    Classify,
    Chords,
    Count,
    Sum,
    Place,
    Emit,
    Write,
    Append,
    Finish,
    /// In no sequence: see [`super::carry`].
    Carry,
}

/// A list in the scratch memory, which one stage fills for later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WorkList {
    Items,
    Straddlers,
    /// The straddlers that have output.
    Queue,
}

/// What one invocation of a stage takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// A few vertices, 32 indices or 1,024 indices, of the whole batch.
    Vertices,
    RunBlock,
    RunNode,
    /// A node of the chunk, for one volume.
    Node,
    Entry(WorkList),
    Range,
    /// A share of the words of a buffer.
    Words,
}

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

impl Stage {
    /// The stages that a recording with these settings runs, in order.
    pub(super) fn sequence(settings: Settings) -> Vec<Self> {
        let mut stages: Vec<Self> = Vec::new();
        if settings.shares_outcodes() {
            stages.push(Self::Outcodes);
        }
        if settings.runs {
            stages.extend([Self::FindRuns, Self::NumberRuns]);
        }
        if settings.reads.is_prepared() {
            stages.push(Self::Cull);
        }
        stages.push(Self::Classify);
        if settings.live_caps {
            stages.push(Self::Chords);
        }
        if settings.any_order {
            stages.push(Self::Append);
        } else {
            stages.extend([Self::Count, Self::Sum, Self::Place, Self::Emit, Self::Write]);
        }
        stages.push(Self::Finish);
        stages
    }

    pub(super) fn recipe(self, all: Settings) -> Recipe {
        let Settings { shape, planes, reads, runs, has_w, projects, culls, .. } = all;
        let Settings { negative_w, exact, any_order, tags, live_caps, texture_outcodes, .. } = all;
        let none = Settings::default();
        let for_nodes = Settings { reads: if reads.is_prepared() { Reads::Prepared } else { none.reads }, ..none };
        let for_cutting =
            Settings { reads: reads.one_by_one(), culls: false, any_order: false, live_caps: false, ..all };
        let volume = wgsl!("functions/outcode", "functions/facing", "common/volume");
        let counting = wgsl!("common/ranges", "common/counting");
        let input = wgsl!("common/input");
        let output = wgsl!("common/output", "common/sizes");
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
            Self::Cull => Recipe {
                label: "wgpu_clip::cull",
                unit: Unit::Node,
                fills: Some(WorkList::Items),
                settings: Settings { planes, reads, has_w, negative_w, exact, live_caps, ..none },
                bindings: &[&[Work, NextList, Ranges, Volumes, Bounds]],
                files: vec![volume, counting, wgsl!("stages/cull")],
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
                files: vec![volume, counting, input, wgsl!("functions/crossing", "stages/chords")],
            },
            Self::Count => Recipe {
                label: "wgpu_clip::count",
                unit: Unit::Entry(WorkList::Straddlers),
                fills: None,
                settings: Settings {
                    tags: false,
                    linear_fields: false,
                    unorm_fields: false,
                    spares_registers: false,
                    ..for_cutting
                },
                bindings: &[INPUT, &[ItemSizes, Queue]],
                files: cutting(wgsl!("common/queue", "stages/count")),
            },
            Self::Sum => Recipe {
                label: "wgpu_clip::sum",
                unit: Unit::Node,
                fills: None,
                settings: for_nodes,
                bindings: &[&[Work, ItemSizes, Totals]],
                files: vec![wgsl!("common/sizes", "stages/sum")],
            },
            Self::Place => Recipe {
                label: "wgpu_clip::place",
                unit: Unit::Node,
                fills: None,
                settings: for_nodes,
                bindings: &[&[Work, ItemSizes, Totals, Ranges, Queue]],
                files: vec![wgsl!("common/ranges", "common/sizes", "common/queue", "common/totals", "stages/place")],
            },
            Self::Emit => Recipe {
                label: "wgpu_clip::emit",
                unit: Unit::Entry(WorkList::Items),
                fills: None,
                settings: Settings { shape, reads, runs, tags, ..none },
                bindings: &[&[Work, List, Queue, Ranges, Indices, PrimitiveTexels, OutIndices, OutTags]],
                files: vec![counting, input, output, wgsl!("common/queue", "stages/emit")],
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
            Self::Carry => Recipe {
                label: "wgpu_clip::carry",
                unit: Unit::Words,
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
            wgsl!("functions/crossing", "cutters/piece", "cutters/fields", "cutters/project", "cutters/store", $($path),+)
        };
    }
    match settings.shape {
        _ if settings.exact => with_shared!(
            "exact/wide",
            "exact/rounding",
            "exact/lines",
            "exact/fixed",
            "exact/estimate",
            "exact/cut",
            "exact/store"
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
        loops::rewrite(&parts.concat(), &bounds)
    }
}
