//! Compares a result with the reference, one source primitive at a time.

mod attributes;
mod chart;
mod contract;
mod coverage;
mod cutaway;
mod expectation;
mod replay;
mod scene;

pub use scene::check_scene;

use crate::reference::{self, Job};
use crate::{Clipped, Error, Mesh, Options, Order, Precision, Primitive, Result, Stats, VertexLayout, Volume};
use expectation::Expectation;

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
    /// That primitive alone, as the text of a batch file for `wgpu-clip batch`. That cannot hold a volume
    /// with both planes and a cutaway.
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

/// The verdict of [`check`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The input primitives that were compared.
    pub checked: u32,
    /// How many mismatches there are.
    pub mismatch_count: u32,
    /// The first sixteen of them.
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

type Finding = (Fault, String);
type Verdict = std::result::Result<(), Finding>;

fn require(holds: bool, fault: Fault, detail: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err((fault, detail())) }
}

/// Checks `result`, the clipping of one `mesh` to `volume`, against the CPU reference.
///
/// Any triangulation passes. Coverage, winding and attributes are compared to within 2^-20 of each source
/// primitive's largest coordinate, and whatever the contract promises exactly is compared exactly.
/// The result needs [source ids](crate::Options::with_source_ids), and must not have overflowed.
pub fn check(layout: &VertexLayout, mesh: &Mesh, volume: &Volume, result: &Clipped) -> Result<Report> {
    let options = result.options;
    options.validate(layout)?;
    check_is_possible(options, result.stats, result.layout == layout.output(options))?;
    let job = Job::new(mesh.view(layout, options.topology)?, options, volume)?;
    let exact =
        (options.precision == Precision::High).then(|| reference::clip(layout, options, mesh, volume)).transpose()?;
    let mut exact = exact.iter().flat_map(Clipped::primitives).peekable();
    let mut sorted: Vec<Primitive> = result.primitives().collect();
    sorted.sort_by_key(Primitive::source);
    let mut rest = sorted.as_slice();

    let mut report = Report::default();
    let (mut invalid, mut emitting): (u32, u32) = (0, 0);
    job.mesh.for_each_primitive(|indices| {
        let source = Some(report.checked);
        let outputs;
        (outputs, rest) = rest.split_at(rest.iter().take_while(|output| output.source() == source).count());
        let exact: Vec<Primitive> = std::iter::from_fn(|| exact.next_if(|output| output.source() == source)).collect();
        let valid = job.mesh.is_valid(indices);
        let verdict = match valid {
            true => check_primitive(&job, indices, outputs, &exact),
            false => require(outputs.is_empty(), Fault::Misplaced, || "an invalid primitive has output".into()),
        };
        if let Err(finding) = verdict {
            report.add(source, finding, || valid.then(|| replay::batch_file(&job, indices)).flatten());
        }
        invalid += u32::from(!valid);
        emitting += u32::from(!outputs.is_empty());
        report.checked += 1;
    });

    let (stats, checked) = (result.stats, report.checked);
    let counted = [stats.input, stats.invalid, stats.accepted + stats.clipped, stats.needed];
    let found = [checked, invalid, emitting, sorted.len() as u32];
    for verdict in [
        require(rest.is_empty(), Fault::Misplaced, || format!("{} primitives name a source past the last", rest.len())),
        require(options.order == Order::Any || result.sources.is_sorted(), Fault::Contract, || {
            "the output is not in input order".into()
        }),
        require(stats == Stats::default() || counted == found, Fault::Contract, || {
            format!("the counts of input, invalid, kept and output primitives are {counted:?}, and should be {found:?}")
        }),
    ] {
        if let Err(finding) = verdict {
            report.add(None, finding, || None);
        }
    }
    Ok(report)
}

fn check_is_possible(options: Options, stats: Stats, has_the_layout: bool) -> Result<()> {
    if options.section_only {
        return Err(Error::Options("a check compares surfaces, and a section alone has none".into()));
    }
    if !options.source_ids || stats.overflowed || !has_the_layout {
        return Err(Error::Options("a check needs the layout that was clipped, source ids, and no overflow".into()));
    }
    Ok(())
}

fn check_primitive(job: &Job, indices: &[u32], outputs: &[Primitive], exact: &[Primitive]) -> Verdict {
    let expectations: Vec<Expectation> =
        job.signs().iter().filter_map(|&sign| Expectation::new(job, indices, sign)).collect();
    if expectations.is_empty() {
        return require(outputs.is_empty(), Fault::Misplaced, || {
            format!("it is outside or culled, but gave {:?}", outputs[0])
        });
    }
    outputs.iter().try_for_each(|output| contract::check_output(job, indices, output))?;
    contract::check_exact(job, outputs, exact)?;
    let [positive, negative] = &expectations[..] else { return check_piece(&expectations[0], outputs) };

    // Nothing says which of the two pieces of negative w a primitive belongs to. Distance nearly always
    // does. Where both pieces come within the tolerance of it, their order does.
    let check_both = |first: &[Primitive], second: &[Primitive]| {
        check_piece(positive, first).and_then(|()| check_piece(negative, second))
    };
    let (first, second): (Vec<Primitive>, Vec<Primitive>) =
        outputs.iter().partition(|output| positive.gap(output) <= negative.gap(output));
    check_both(&first, &second).or_else(|finding| {
        let passes_in_order = (0..=outputs.len()).any(|split| check_both(&outputs[..split], &outputs[split..]).is_ok());
        if passes_in_order { Ok(()) } else { Err(finding) }
    })
}

fn check_piece(expectation: &Expectation, outputs: &[Primitive]) -> Verdict {
    coverage::check(expectation, outputs)?;
    outputs.iter().try_for_each(|output| attributes::check(expectation, output))?;
    outputs.iter().try_for_each(|output| attributes::check_origins(expectation, output))?;
    contract::check_untouched(expectation, outputs)
}
