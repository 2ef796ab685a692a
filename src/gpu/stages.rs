//! The stages, and when each runs. `docs/architecture.md` has the overview.

use super::settings::{Reads, Settings};

/// A file in `shaders/stages`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    Outcodes,
    FindRuns,
    NumberRuns,
    Settle,
    Seat,
    Cull,
    Classify,
    Chords,
    Decide,
    Sum,
    Place,
    Emit,
    Copy,
    Write,
    Refine,
    Finish,
    Gather,
    Carry,
}

/// A list in the scratch memory, which one stage fills for later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WorkList {
    Items,
    Straddlers,
    /// The straddlers that have output.
    Queue,
    /// The nodes of a scene's instances that are cut.
    Nodes,
}

/// What one invocation of a stage takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// A few vertices, 32 indices or 1,024 indices, of the whole batch.
    Vertices,
    RunBlock,
    RunNode,
    Instance,
    Entry(WorkList),
    Range,
    /// Whatever the stage's own module says, which also dispatches it.
    Own,
}

impl Stage {
    /// The stages that a recording with these settings runs for each chunk, in order.
    pub(super) fn sequence(settings: Settings) -> Vec<Self> {
        let is_scene: bool = settings.reads == Reads::Scene;
        let wanted: [(Self, bool); 16] = [
            (Self::Outcodes, settings.shares_outcodes()),
            (Self::FindRuns, settings.runs),
            (Self::NumberRuns, settings.runs),
            (Self::Settle, is_scene),
            (Self::Seat, is_scene && !settings.section_only && !settings.culls),
            (Self::Cull, settings.reads.is_prepared()),
            (Self::Classify, true),
            (Self::Chords, settings.live_caps),
            (Self::Decide, true),
            (Self::Sum, true),
            (Self::Place, true),
            (Self::Emit, true),
            (Self::Copy, is_scene && !settings.section_only),
            (Self::Write, true),
            (Self::Refine, settings.exact),
            (Self::Finish, true),
        ];
        wanted.into_iter().filter_map(|(stage, is_wanted)| is_wanted.then_some(stage)).collect()
    }

    /// The sequence, and the stages that some recordings run before it.
    pub(super) fn all_for(settings: Settings) -> Vec<Self> {
        let before: &[Self] = match settings.reads {
            Reads::Scene => &[],
            reads if reads.is_prepared() => &[Self::Carry],
            _ => &[Self::Carry, Self::Gather],
        };
        [before, &Self::sequence(settings)].concat()
    }
}
