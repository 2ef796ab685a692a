//! Finds what is left of a mark once the collinear ones that outrank it are drawn.

use super::mark::Mark;

/// The spans of a mark that no other covers, in order and as shares of its length. `near` holds the numbers of the
/// marks that may touch it.
pub(crate) fn uncovered(marks: &[Mark], number: usize, near: &[usize]) -> Vec<[f64; 2]> {
    let mark: &Mark = &marks[number];
    let rivals = near.iter().filter(|&&other| (marks[other].pen, other) < (mark.pen, number));
    let mut covered: Vec<[f64; 2]> = rivals.filter_map(|&other| overlap(mark, &marks[other])).collect();
    if covered.is_empty() {
        return vec![[0.0, 1.0]];
    }
    covered.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let least: f64 = 4.0 * mark.screen_tolerance / mark.length();
    let mut spans: Vec<[f64; 2]> = Vec::new();
    let mut reached: f64 = 0.0;
    for [start, end] in covered.into_iter().chain([[1.0; 2]]) {
        if start - reached > least {
            spans.push([reached, start]);
        }
        reached = reached.max(end);
    }
    spans
}

/// The part of `mark` that `other` runs along.
fn overlap(mark: &Mark, other: &Mark) -> Option<[f64; 2]> {
    let [(a, _), (b, _)] = other.ends.map(|end| mark.locate(end));
    let span: [f64; 2] = [a.min(b).max(0.0), a.max(b).min(1.0)];
    let screen_tolerance: f64 = 2.0 * mark.screen_tolerance.max(other.screen_tolerance);
    // Marks that only meet at a corner are close for a little way too.
    let is_long: bool =
        (span[1] - span[0]) * mark.length() > (4.0 * screen_tolerance).min(mark.length().min(other.length()) * 0.9);
    (is_long && span.iter().all(|&share| other.locate(mark.at(share)).1.abs() <= screen_tolerance)).then_some(span)
}
