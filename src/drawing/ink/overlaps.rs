//! Finds what is left of a mark once the collinear ones that outrank it are drawn.

use super::mark::{Mark, Pen};
use super::seams::Kept;

/// The kept spans of a mark that no other mark covers, in order and as shares of its length. `near` holds the numbers
/// of the marks that may touch it.
pub(crate) fn uncovered(marks: &[Mark], kept: &[Kept], number: usize, near: &[usize]) -> Vec<[f64; 2]> {
    let mark: &Mark = &marks[number];
    let mut covered: Vec<[f64; 2]> = Vec::new();
    let rank = |number: usize| (marks[number].pen, marks[number].cliff_width > 0.0, number);
    for &other in near.iter().filter(|&&other| rank(other) < rank(number)) {
        // Behind a visible seam lies the far side of the same joint, which goes with it.
        let covers_all: bool = mark.pen == Pen::Hidden && marks[other].pen != Pen::Hidden;
        let spans: &[[f64; 2]] = if covers_all { &[[0.0, 1.0]] } else { &kept[other].spans };
        covered.extend(spans.iter().filter_map(|&span| overlap(mark, &marks[other], span)));
    }
    if covered.is_empty() {
        return kept[number].spans.clone();
    }
    let mut gap_start: f64 = 0.0;
    for &[start, end] in kept[number].spans.iter().chain(&[[1.0; 2]]) {
        covered.push([std::mem::replace(&mut gap_start, end), start]);
    }
    covered.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let min_length: f64 = (4.0 * mark.screen_tolerance).max(mark.cliff_width / 2.0) / mark.length();
    let mut spans: Vec<[f64; 2]> = Vec::new();
    let mut reached: f64 = 0.0;
    for [start, end] in covered {
        if start - reached > min_length {
            spans.push([reached, start]);
        }
        reached = reached.max(end);
    }
    spans
}

/// The part of `mark` that a span of `other` runs along.
fn overlap(mark: &Mark, other: &Mark, of_other: [f64; 2]) -> Option<[f64; 2]> {
    let [(a, _), (b, _)] = of_other.map(|share| mark.locate(other.at(share)));
    let span: [f64; 2] = [a.min(b).max(0.0), a.max(b).min(1.0)];
    let screen_tolerance: f64 = 2.0 * mark.screen_tolerance.max(other.screen_tolerance);
    // Marks that only meet at a corner are close for a little way too.
    let is_long: bool =
        (span[1] - span[0]) * mark.length() > (4.0 * screen_tolerance).min(mark.length().min(other.length()) * 0.9);
    let reach: f64 = screen_tolerance.max(mark.cliff_width);
    (is_long && span.iter().all(|&share| other.locate(mark.at(share)).1.abs() <= reach)).then_some(span)
}
