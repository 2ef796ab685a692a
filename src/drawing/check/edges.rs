//! Compares segments with the reference, one edge at a time.

use crate::check::report::{Fault, Finding, Report};
use crate::drawing::figure::{Edge, Figure};
use crate::drawing::reference::{Line, Rule, Stretch};
use crate::drawing::segment::Segment;
use crate::drawing::view::screen::Screen;
use crate::drawing::view::selection::is_drawn;
use crate::section::geometry::points::widen;
use glam::DVec3;
use rayon::prelude::*;

/// A point is surely hidden by the first rule, and may be by the second. Between the two, either answer is right.
const SURELY: Rule = Rule { margin: 4.0, tie: 0.25, depth: 4.0 };
const PERHAPS: Rule = Rule { margin: -4.0, tie: 4.0, depth: -4.0 };

pub(crate) fn check_edges(screen: &Screen, segments: &[Segment]) -> Report {
    let figure: &Figure = screen.figure;
    let mut report = Report { checked: figure.edges.len() as u32, ..Report::default() };
    if !segments.is_sorted_by_key(|segment| segment.edge)
        || segments.last().is_some_and(|last| last.edge >= report.checked)
    {
        report.add(None, (Fault::Contract, "the segments are not in the order of the figure's edges".into()), || None);
        return report;
    }
    let judge = |edge: u32| {
        let [first, after] = [edge, edge + 1].map(|edge| segments.partition_point(|segment| segment.edge < edge));
        check_edge(screen, &figure.edges[edge as usize], &segments[first..after]).err().map(|finding| (edge, finding))
    };
    let findings: Vec<(u32, Finding)> = (0..report.checked).into_par_iter().filter_map(judge).collect();
    for (edge, finding) in findings {
        report.add(Some(edge), finding, || None);
    }
    report
}

fn check_edge(screen: &Screen, edge: &Edge, segments: &[Segment]) -> Result<(), Finding> {
    // Rounding may put each face on either side of a threshold, whatever it does to the other.
    const SLACKS: [[f64; 2]; 5] = [[1.0, 1.0], [0.25, 0.25], [0.25, 4.0], [4.0, 0.25], [4.0, 4.0]];
    let choices: [bool; 5] = SLACKS.map(|slacks| is_drawn(&screen.view, screen.figure, edge, slacks));
    if segments.is_empty() && choices.contains(&false) {
        return Ok(());
    }
    let (found, rounding) = locate(screen, edge, segments)?;
    let line: Option<Line> = Line::new(screen, edge).filter(|_| choices.contains(&true));
    let Some(line) = line else {
        let is_noise: bool = found.iter().all(|stretch| stretch.span[1] - stretch.span[0] <= rounding);
        return if is_noise { Ok(()) } else { Err((Fault::Misplaced, "this view does not draw it".into())) };
    };

    let expected: Vec<Stretch> = line.stretches();
    let mut marks: Vec<f64> = found.iter().chain(&expected).flat_map(|stretch| stretch.span).collect();
    marks.sort_by(f64::total_cmp);
    for pair in marks.windows(2).filter(|pair| pair[1] - pair[0] > rounding.max(2.0 * line.speck)) {
        let middle: f64 = pair[0].midpoint(pair[1]);
        let [was, should] = [&found, &expected].map(|stretches| is_hidden_at(stretches, middle));
        let fault: (Fault, &str) = match (was, should) {
            _ if line.is_at_the_frame(middle) => continue,
            (Some(_), None) => (Fault::Misplaced, "is out of the frame"),
            (None, Some(_)) if screen.figure.keeps_hidden => (Fault::Missing, "has no segment"),
            (Some(false), Some(true)) if line.occluder(middle, SURELY).is_some() => {
                (Fault::Misplaced, "should be hidden")
            }
            (Some(true) | None, Some(false)) if line.occluder(middle, PERHAPS).is_none() => {
                (Fault::Missing, "should be visible")
            }
            _ => continue,
        };
        return Err((fault.0, format!("from {} to {} of its length, the edge {}", pair[0], pair[1], fault.1)));
    }
    Ok(())
}

fn is_hidden_at(stretches: &[Stretch], share: f64) -> Option<bool> {
    let next: &Stretch = stretches.get(stretches.partition_point(|stretch| stretch.span[1] < share))?;
    (next.span[0] <= share).then_some(next.is_hidden)
}

/// Where segments are along their edge, and how far rounding may have moved them.
fn locate(screen: &Screen, edge: &Edge, segments: &[Segment]) -> Result<(Vec<Stretch>, f64), Finding> {
    let figure: &Figure = screen.figure;
    let [start, end] = edge.ends.map(|vertex| widen(figure.positions[vertex as usize]));
    let along: DVec3 = end - start;
    let rounding: f64 = 2.0 * figure.tolerance() / along.length();
    let mut stretches: Vec<Stretch> = Vec::new();
    for segment in segments {
        let span: [f64; 2] = segment.ends.map(|point| along.dot(widen(point) - start) / along.length_squared());
        let is_on_edge = |k: usize| {
            start.lerp(end, span[k].clamp(0.0, 1.0)).distance(widen(segment.ends[k])) <= figure.extent.rounding
        };
        let fault: (Fault, &str) = match stretches.last() {
            _ if !is_on_edge(0) || !is_on_edge(1) => (Fault::Misplaced, "is off its edge"),
            _ if segment.ends[0] == segment.ends[1] => (Fault::Contract, "has no length"),
            _ if span[1] < span[0] - rounding => (Fault::Flipped, "runs against its edge"),
            _ if (segment.kind, segment.instance) != (edge.kind, edge.instance) => {
                (Fault::Attribute, "has the wrong kind or instance")
            }
            _ if segment.is_hidden && !figure.keeps_hidden => (Fault::Contract, "is hidden, and none was asked for"),
            Some(last) if span[0] < last.span[1] - rounding => (Fault::Doubled, "starts before the last one ends"),
            _ => {
                stretches.push(Stretch { span, is_hidden: segment.is_hidden });
                continue;
            }
        };
        return Err((fault.0, format!("the segment {:?} {}", segment.ends, fault.1)));
    }
    Ok((stretches, rounding))
}
