//! Checks the result for one mesh, one source primitive at a time.

use super::attributes;
use super::contract;
use super::coverage;
use super::expectation::Expectation;
use super::replay;
use super::report::{CheckResult, Fault, Report, require};
use crate::error::{Error, Result};
use crate::input::mesh::Mesh;
use crate::input::options::{Options, Order, Precision};
use crate::output::clipped::{Clipped, Primitive};
use crate::output::stats::Stats;
use crate::reference::clip::clip;
use crate::reference::job::Job;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;

/// Checks `result`, the clipping of one `mesh` to `volume`, against the CPU reference.
///
/// Any triangulation passes. Coverage, winding and attributes are compared to within 2^-20 of each source
/// primitive's largest coordinate, and whatever the contract promises exactly is compared exactly.
///
/// A polygon whose corners are not in one plane is the exception, since it has no surface to compare. Only its outline
/// is compared, to within 2^-10, because the corners that two planes make in it depend on the rounding of earlier cuts.
///
/// The result needs [source ids](crate::Options::with_source_ids), and must not have overflowed.
///
/// # Errors
///
/// Fails if the result has no source ids, has overflowed, is a section alone, or was clipped with another layout. A
/// wrong result is no error: it gives a report that has not [passed](Report::passed).
pub fn check(layout: &VertexLayout, mesh: &Mesh, volume: &Volume, result: &Clipped) -> Result<Report> {
    let options = result.options;
    options.validate(layout)?;
    check_is_possible(options, result.stats, result.layout == layout.output(options))?;
    let job = Job::new(mesh.view(layout, options.topology)?, options, volume)?;
    let exact = (options.precision == Precision::High).then(|| clip(layout, options, mesh, volume)).transpose()?;
    let mut exact = exact.iter().flat_map(Clipped::primitives).peekable();
    let mut sorted: Vec<Primitive> = result.primitives().collect();
    sorted.sort_by_key(Primitive::source);
    let mut rest = sorted.as_slice();

    let mut report = Report::default();
    let mut found = Stats { needed: sorted.len() as u32, ..Stats::default() };
    job.mesh.for_each_primitive(|indices| {
        let source = Some(report.checked);
        let outputs;
        (outputs, rest) = rest.split_at(rest.iter().take_while(|output| output.source() == source).count());
        let exact: Vec<Primitive> = std::iter::from_fn(|| exact.next_if(|output| output.source() == source)).collect();
        let valid = job.mesh.is_valid(indices);
        let checked = match valid {
            true => check_primitive(&job, indices, outputs, &exact),
            false => require(outputs.is_empty(), Fault::Misplaced, || "an invalid primitive has output".into()),
        };
        if let Err(finding) = checked {
            report.add(source, finding, || valid.then(|| replay::batch_file(&job, indices)).flatten());
        }
        found.input += 1;
        found.invalid += u32::from(!valid);
        found.clipped += u32::from(!outputs.is_empty());
        report.checked += 1;
    });

    let strays = || format!("{} primitives name a source past the last", rest.len());
    report.add_overall(require(rest.is_empty(), Fault::Misplaced, strays));
    let is_in_order: bool = options.order == Order::Any || result.sources.is_sorted();
    report.add_overall(require(is_in_order, Fault::Contract, || "the output is not in input order".into()));
    // A result from elsewhere has no statistics.
    if result.stats != Stats::default() {
        report.add_overall(check_counts(result.stats, found));
    }
    Ok(report)
}

/// Rounding decides between accepted and clipped, so only their sum is compared.
pub(crate) fn check_counts(counted: Stats, found: Stats) -> CheckResult {
    let [counted, found] =
        [counted, found].map(|stats| [stats.input, stats.invalid, stats.accepted + stats.clipped, stats.needed]);
    require(counted == found, Fault::Contract, || {
        format!("the counts of input, invalid, kept and output primitives are {counted:?}, and should be {found:?}")
    })
}

pub(crate) fn check_is_possible(options: Options, stats: Stats, has_the_layout: bool) -> Result<()> {
    if options.section_only {
        return Err(Error::Options("a check compares surfaces, and a section alone has none".into()));
    }
    if !options.source_ids || stats.overflowed || !has_the_layout {
        return Err(Error::Options("a check needs the layout that was clipped, source ids, and no overflow".into()));
    }
    Ok(())
}

fn check_primitive(job: &Job, indices: &[u32], outputs: &[Primitive], exact: &[Primitive]) -> CheckResult {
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

fn check_piece(expectation: &Expectation, outputs: &[Primitive]) -> CheckResult {
    coverage::check(expectation, outputs)?;
    outputs.iter().try_for_each(|output| attributes::check(expectation, output))?;
    outputs.iter().try_for_each(|output| attributes::check_origins(expectation, output))?;
    contract::check_untouched(expectation, outputs)
}
