//! The WGSL of each stage, and what it binds and is specialised for.

macro_rules! wgsl {
    ($($path:literal),+) => {
        concat!($(include_str!(concat!("../../shaders/", $path, ".wgsl")), "\n"),+)
    };
}

macro_rules! functions {
    ($($path:literal),*) => {
        wgsl!($($path,)* "functions/outcode", "functions/facing", "functions/crossing", "functions/segment", "functions/polygon")
    };
}

/// The clipping functions that the engine runs, for your own vertex and compute shaders.
///
/// Put it before your source. It has no bindings, and every name starts with `wgpu_clip_`,
/// `WgpuClip` or `WGPU_CLIP_`.
///
#[doc = include_str!("../../docs/shader-functions.md")]
pub const WGSL: &str = functions!("functions/frustum", "functions/three_corners");

/// [`WGSL`], with room for eight user planes in `wgpu_clip_planes[6]` to `[13]`.
pub const WGSL_WITH_USER_PLANES: &str = functions!("functions/fourteen_planes", "functions/three_corners");

pub(super) const CAPS_WGSL: &str = wgsl!("caps");

/// What a pipeline is specialised for. All but the last two flags are overrides in `settings.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Settings {
    pub(super) corners: u32,
    pub(super) flags: u32,
}

pub(super) const RUNS: u32 = 1;
pub(super) const POLYGONS: u32 = 1 << 1;
pub(super) const HAS_W: u32 = 1 << 2;
pub(super) const PROJECTS: u32 = 1 << 3;
pub(super) const CULLS: u32 = 1 << 4;
pub(super) const NEGATIVE_W: u32 = 1 << 5;
pub(super) const EXACT: u32 = 1 << 6;
pub(super) const ANY_ORDER: u32 = 1 << 7;
pub(super) const TAGS: u32 = 1 << 8;
pub(super) const OUTLINES: u32 = 1 << 9;
pub(super) const CAPS: u32 = 1 << 10;
pub(super) const INDEXED: u32 = 1 << 11;
pub(super) const MIRRORS_INDICES: u32 = 1 << 12;
pub(super) const PREPARED: u32 = 1 << 13;
pub(super) const MANY_VOLUMES: u32 = 1 << 14;
pub(super) const INDEXES_SLOTS: u32 = 1 << 15;
pub(super) const MIRRORS_VERTICES: u32 = 1 << 16;
const COUNTS: u32 = 1 << 17;
/// More than six planes.
pub(super) const WIDE: u32 = 1 << 18;
/// Exactly the six planes of clip space.
pub(super) const FRUSTUM: u32 = 1 << 19;

/// The overrides' names, in the order of their bits.
const OVERRIDES: &str = "RUNS POLYGONS HAS_W PROJECTS CULLS NEGATIVE_W EXACT ANY_ORDER TAGS OUTLINES CAPS INDEXED \
                         MIRRORS_INDICES PREPARED MANY_VOLUMES INDEXES_SLOTS MIRRORS_VERTICES COUNTS";

impl Settings {
    pub(super) fn has(self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    pub(super) fn constants(self) -> Vec<(&'static str, f64)> {
        let flags = OVERRIDES.split(' ').zip(0..).map(|(name, bit)| (name, f64::from(self.has(1 << bit))));
        flags.chain([("CORNERS", f64::from(self.corners))]).collect()
    }
}

/// A resource. Its value is its binding number in every stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binding {
    Params,
    Volumes,
    Work,
    Ranges,
    NextDispatch,
    Vertices,
    Indices,
    PrimitiveTexels,
    PositionTexels,
    OutIndices,
    OutTags,
    OutOutcodes,
    Bounds,
    Outcodes,
    OutVertices,
    OutCuts,
    OutChords,
}

/// A file in `shaders/stages`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    Outcodes,
    FindRuns,
    NumberRuns,
    Cull,
    Classify,
    /// `cut.wgsl`, with nothing written.
    Count,
    Cut,
    Chords,
    Place,
    Emit,
    Finish,
}

impl Stage {
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Outcodes => "wgpu_clip::outcodes",
            Self::FindRuns => "wgpu_clip::find_runs",
            Self::NumberRuns => "wgpu_clip::number_runs",
            Self::Cull => "wgpu_clip::cull",
            Self::Classify => "wgpu_clip::classify",
            Self::Count => "wgpu_clip::count",
            Self::Cut => "wgpu_clip::cut",
            Self::Chords => "wgpu_clip::chords",
            Self::Place => "wgpu_clip::place",
            Self::Emit => "wgpu_clip::emit",
            Self::Finish => "wgpu_clip::finish",
        }
    }

    pub(super) fn bindings(self) -> Vec<Binding> {
        use Binding::*;
        const INPUT: &[Binding] = &[Volumes, Work, Ranges, Vertices, Indices, PrimitiveTexels, PositionTexels];
        let groups: &[&[Binding]] = match self {
            Self::Outcodes => &[&[Volumes, Vertices, PositionTexels, OutOutcodes]],
            Self::FindRuns => &[&[Work, Indices]],
            Self::NumberRuns | Self::Finish => &[&[Work, Ranges]],
            Self::Place => &[&[Work, Ranges, NextDispatch]],
            Self::Cull => &[&[Volumes, Work, Ranges, NextDispatch, Bounds]],
            Self::Classify => &[INPUT, &[NextDispatch, OutIndices, OutTags, Outcodes]],
            Self::Count | Self::Cut => &[INPUT, &[OutIndices, OutTags, OutVertices, OutCuts]],
            Self::Chords => &[INPUT, &[OutChords]],
            Self::Emit => &[&[Work, Indices, PrimitiveTexels, OutIndices, OutTags]],
        };
        [Params].into_iter().chain(groups.concat()).collect()
    }

    /// Clears the settings that make no difference to this stage, so that its pipeline is shared.
    pub(super) fn narrow(self, settings: Settings) -> Settings {
        let outcodes = HAS_W | EXACT | WIDE | FRUSTUM;
        let input = RUNS | POLYGONS | INDEXED | PREPARED | MANY_VOLUMES;
        let rechecks_facing = settings.has(NEGATIVE_W | CAPS | EXACT | POLYGONS);
        let cutting = !(MIRRORS_INDICES | if rechecks_facing { 0 } else { CULLS });
        let (flags, needs_corners) = match self {
            Self::Outcodes => (outcodes, false),
            Self::FindRuns => (input, true),
            Self::NumberRuns | Self::Finish => (0, self == Self::Finish),
            Self::Cull => (outcodes | NEGATIVE_W | CAPS | MANY_VOLUMES, false),
            Self::Classify if settings.has(ANY_ORDER) => (!OUTLINES, true),
            Self::Classify => (!(OUTLINES | TAGS), true),
            Self::Count => (cutting & !TAGS, true),
            Self::Cut => (cutting, true),
            Self::Chords => (input | MIRRORS_VERTICES | HAS_W | WIDE | FRUSTUM, true),
            Self::Place => (PREPARED, false),
            Self::Emit => (input | MIRRORS_INDICES | TAGS, true),
        };
        let flags = settings.flags & flags | if self == Self::Count { COUNTS } else { 0 };
        Settings { corners: if needs_corners { settings.corners } else { 3 }, flags }
    }

    pub(super) fn source(self, settings: Settings) -> String {
        let planes = match settings.flags & (WIDE | FRUSTUM) {
            0 => wgsl!("functions/six_planes"),
            FRUSTUM => wgsl!("functions/frustum"),
            _ => wgsl!("functions/fourteen_planes"),
        };
        let corners =
            if settings.has(POLYGONS) { wgsl!("functions/sixteen_corners") } else { wgsl!("functions/three_corners") };
        let volume = wgsl!("functions/outcode", "functions/facing", "common/volume");
        let (input, output, scan) = (wgsl!("common/input"), wgsl!("common/output"), wgsl!("common/scan"));
        let cutter = match (settings.has(EXACT), settings.has(POLYGONS), settings.corners) {
            (true, _, _) => wgsl!("cutters/wide", "cutters/exact"),
            (_, true, _) => wgsl!("functions/polygon", "cutters/ring", "cutters/polygon"),
            (_, _, 3) => wgsl!("functions/polygon", "cutters/ring", "cutters/triangle", "cutters/blend"),
            _ => wgsl!("functions/segment", "cutters/line", "cutters/blend"),
        };
        let crossing = wgsl!("functions/crossing");
        let parts: &[&str] = match self {
            Self::Outcodes => &[planes, volume, input, wgsl!("stages/outcodes")],
            Self::FindRuns => &[input, wgsl!("stages/find_runs")],
            Self::NumberRuns => &[scan, wgsl!("stages/number_runs")],
            Self::Cull => &[planes, volume, wgsl!("stages/cull")],
            Self::Classify => &[planes, volume, input, output, wgsl!("stages/classify")],
            Self::Count | Self::Cut => {
                &[planes, corners, volume, input, output, crossing, cutter, wgsl!("cutters/piece", "stages/cut")]
            }
            Self::Chords => &[planes, volume, input, crossing, wgsl!("stages/chords")],
            Self::Place => &[scan, wgsl!("stages/place")],
            Self::Emit => &[input, output, wgsl!("stages/emit")],
            Self::Finish => &[wgsl!("stages/finish")],
        };
        wgsl!("common/settings", "common/work").to_owned() + &parts.concat()
    }
}
