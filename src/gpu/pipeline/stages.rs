//! The compute stages, and the order in which they run. `docs/architecture.md` has the overview.

use super::settings::{Reads, Settings};

/// A compute stage. Each has a file of the same name in `shaders/stages`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    Outcodes,
    FindRuns,
    ScanRuns,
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
    /// These three take a few vertices, 32 indices and 1,024 indices of the whole batch.
    Vertices,
    RunBlock,
    RunNode,
    Instance,
    Entry(WorkList),
    Range,
    /// The stage has a module of its own, which also dispatches it.
    Own,
}

impl Stage {
    /// The stages that a recording with these settings runs for each chunk, in order.
    pub(crate) fn sequence(settings: Settings) -> Vec<Self> {
        let is_scene: bool = settings.reads == Reads::Scene;
        let wanted: [(Self, bool); 16] = [
            (Self::Outcodes, settings.shares_outcodes()),
            (Self::FindRuns, settings.runs),
            (Self::ScanRuns, settings.runs),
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

    /// The stages of [`Self::sequence`], and the stages that some recordings run before those.
    pub(crate) fn all_for(settings: Settings) -> Vec<Self> {
        let before: &[Self] = match settings.reads {
            Reads::Scene => &[],
            reads if reads.is_prepared() => &[Self::Migrate],
            _ => &[Self::Migrate, Self::Gather],
        };
        [before, &Self::sequence(settings)].concat()
    }
}
