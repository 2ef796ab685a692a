//! The findings of a check.

/// A report lists this many mismatches, and counts the rest.
const LISTED: usize = 16;

/// The kind of a [`Mismatch`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// Part of what should be kept is not covered.
    Missing,
    /// Something is covered twice.
    Doubled,
    /// A triangle's winding, or a line's direction, is reversed.
    Flipped,
    /// Output lies off its source or outside the volume, or should not exist.
    Misplaced,
    /// An attribute has the wrong value.
    Attribute,
    /// A promise about exact bits, order or statistics is broken.
    Contract,
}

/// One way in which a result is wrong.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The offending input primitive, unless the fault lies with the result as a whole.
    pub source: Option<u32>,
    /// In a scene, the instance that the fault lies with.
    pub instance: Option<u32>,
    /// The kind of fault.
    pub fault: Fault,
    /// What was found, in words.
    pub detail: String,
    /// The offending primitive alone, as the text of a batch file for `wgpu-clip batch`. There is none for a volume
    /// with both planes and a cutaway, which a batch file cannot hold.
    pub replay: Option<String>,
}

impl std::fmt::Display for Mismatch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some(instance) = self.instance {
            write!(f, "instance {instance}: ")?;
        }
        if let Some(source) = self.source {
            write!(f, "primitive {source}: ")?;
        }
        write!(f, "{:?}: {}", self.fault, self.detail)?;
        self.replay.as_ref().map_or(Ok(()), |replay| write!(f, "\nas a batch file: {replay}"))
    }
}

/// The result of [`check`](crate::check()).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The number of input primitives that were compared.
    pub checked: u32,
    /// How many mismatches there are.
    pub mismatch_count: u32,
    /// The first sixteen mismatches.
    pub mismatches: Vec<Mismatch>,
}

impl Report {
    /// Whether nothing is wrong.
    pub fn passed(&self) -> bool {
        self.mismatch_count == 0
    }

    pub(crate) fn add(
        &mut self,
        source: Option<u32>,
        (fault, detail): Finding,
        replay: impl FnOnce() -> Option<String>,
    ) {
        self.mismatch_count += 1;
        if self.mismatches.len() < LISTED {
            self.mismatches.push(Mismatch { source, instance: None, fault, detail, replay: replay() });
        }
    }

    /// Adds the outcome of a check on the result as a whole, if that is a fault.
    pub(crate) fn add_overall(&mut self, checked: CheckResult) {
        if let Err(finding) = checked {
            self.add(None, finding, || None);
        }
    }

    pub(crate) fn add_instance(&mut self, instance: u32, own: Self) {
        self.checked += own.checked;
        self.mismatch_count += own.mismatch_count;
        self.mismatches.extend(own.mismatches.into_iter().map(|each| Mismatch { instance: Some(instance), ..each }));
        self.mismatches.truncate(LISTED);
    }
}

impl std::fmt::Display for Report {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.mismatches.first() {
            None => write!(f, "all {} primitives agree with the reference", self.checked),
            Some(first) => {
                write!(f, "{} mismatches in {} primitives; the first is {first}", self.mismatch_count, self.checked)
            }
        }
    }
}

/// A fault, and what was found in words.
pub(crate) type Finding = (Fault, String);
pub(crate) type CheckResult = std::result::Result<(), Finding>;

pub(crate) fn require(holds: bool, fault: Fault, detail: impl FnOnce() -> String) -> CheckResult {
    if holds { Ok(()) } else { Err((fault, detail())) }
}
