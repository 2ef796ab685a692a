//! The compute stages, and the order in which they run. `docs/architecture.md` has the overview.

use super::settings::{Reads, Settings};
use super::sources::wgsl;

/// A compute stage. Each has a file of the same name in `shaders/stages`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    Outcodes,
    FindRuns,
    CullInstances,
    CompactInstances,
    CullClusters,
    Classify,
    Chords,
    Decide,
    Reduce,
    Scan,
    Emit,
    Copy,
    Write,
    Refine,
    IndirectArgs,
    Gather,
    Migrate,
}

/// A work list in the scratch memory, which one stage fills for later stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WorkList {
    Items,
    Straddlers,
    /// The straddlers that have output.
    Queue,
    /// The nodes of a scene's instances that are cut.
    Nodes,
}

/// The work that one invocation of a stage takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// These two take a few vertices, and 32 indices, of the whole batch.
    Vertices,
    RunBlock,
    Instance,
    Entry(WorkList),
    Range,
    /// The stage has a module of its own, which also dispatches it.
    Own,
}

pub(crate) struct StageDescriptor {
    pub(crate) label: &'static str,
    /// The stage's own shader file.
    pub(crate) file: &'static str,
    pub(crate) unit: Unit,
    pub(crate) fills: Option<WorkList>,
}

macro_rules! stage {
    ($name:literal, $unit:expr, $fills:expr) => {
        StageDescriptor {
            label: concat!("wgpu_clip::", $name),
            file: wgsl!(concat!("stages/", $name)),
            unit: $unit,
            fills: $fills,
        }
    };
}

impl Stage {
    pub(crate) fn descriptor(self) -> StageDescriptor {
        use WorkList::{Items, Nodes, Queue, Straddlers};
        match self {
            Self::Outcodes => stage!("outcodes", Unit::Vertices, None),
            Self::FindRuns => stage!("find_runs", Unit::RunBlock, None),
            Self::CullInstances => stage!("cull_instances", Unit::Instance, Some(Nodes)),
            Self::CompactInstances => stage!("compact_instances", Unit::Instance, None),
            Self::CullClusters => stage!("cull_clusters", Unit::Entry(Nodes), Some(Items)),
            Self::Classify => stage!("classify", Unit::Entry(Items), Some(Straddlers)),
            Self::Chords => stage!("chords", Unit::Entry(Straddlers), None),
            Self::Decide => stage!("decide", Unit::Entry(Straddlers), None),
            Self::Reduce => stage!("reduce", Unit::Entry(Nodes), None),
            Self::Scan => stage!("scan", Unit::Entry(Nodes), None),
            Self::Emit => stage!("emit", Unit::Entry(Items), Some(Queue)),
            Self::Copy => stage!("copy", Unit::Entry(Items), None),
            Self::Write => stage!("write", Unit::Entry(Queue), None),
            Self::Refine => StageDescriptor { label: "wgpu_clip::refine", ..Self::Write.descriptor() },
            Self::IndirectArgs => stage!("indirect_args", Unit::Range, None),
            Self::Gather => stage!("gather", Unit::Own, None),
            Self::Migrate => stage!("migrate", Unit::Own, None),
        }
    }

    /// The stages that a recording with these settings runs for each chunk, in order.
    pub(crate) fn sequence(settings: Settings) -> Vec<Self> {
        let is_scene: bool = settings.reads == Reads::Scene;
        let wanted: [(Self, bool); 15] = [
            (Self::Outcodes, settings.shares_outcodes()),
            (Self::FindRuns, settings.runs),
            (Self::CullInstances, is_scene),
            (Self::CompactInstances, is_scene && !settings.section_only && !settings.culls),
            (Self::CullClusters, settings.reads.is_prepared()),
            (Self::Classify, true),
            (Self::Chords, settings.live_caps),
            (Self::Decide, true),
            (Self::Reduce, true),
            (Self::Scan, true),
            (Self::Emit, true),
            (Self::Copy, is_scene && !settings.section_only),
            (Self::Write, true),
            (Self::Refine, settings.exact),
            (Self::IndirectArgs, true),
        ];
        wanted.into_iter().filter_map(|(stage, is_wanted)| is_wanted.then_some(stage)).collect()
    }

    /// The stages of [`Self::sequence`], and those that some recordings run before them, each with its settings.
    pub(crate) fn all_for(settings: Settings) -> Vec<(Self, Settings)> {
        let before: &[Self] = match settings.reads {
            Reads::Scene => &[],
            reads if reads.is_prepared() => &[Self::Migrate],
            _ => &[Self::Migrate, Self::Gather],
        };
        let sequence = Self::sequence(settings).into_iter().map(|stage| (stage, settings));
        before.iter().map(|&stage| (stage, Settings::default())).chain(sequence).collect()
    }
}
