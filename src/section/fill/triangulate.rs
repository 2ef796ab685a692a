//! Fills closed edges with triangles whose boundary is exactly those edges.
//!
//! Where edges cross, they get a new point. Each triangle of the result is then inside the outline as many
//! times as that winds round it: twice where a solid passes through itself.

use super::arrangement::Arrangement;
use super::crossings;
use crate::error::Result;
use crate::math::ear_clipping::ear_at;
use crate::section::geometry::chain::{Chain, Edge, Path, edges_of, sides, undirected};
use crate::section::geometry::points::Points;
use rustc_hash::FxHashSet;

/// A new point is rounded, which can make further edges cross. After this many rounds only slivers are left.
const CROSSING_ROUNDS: usize = 4;

pub(crate) struct Filling {
    pub(crate) triangles: Vec<[usize; 3]>,
    /// The edges that got new points, each as a path from its start to its end.
    pub(crate) split_edges: Vec<Path>,
}

/// How closely a filling has to follow its outline.
#[derive(Clone, Copy)]
pub(crate) enum Fit {
    /// The triangles' boundary is the edges, even if that takes some that are flat, or face the other way.
    Exact,
    /// Only the parts whose winding has this sign are filled.
    Only(i32),
}

/// Fills an outline. No edge inside the filling is one of `ridges`, which would give that edge four faces.
pub(crate) fn fill(outline: &Chain, fit: Fit, ridges: &FxHashSet<Edge>, points: &mut Points) -> Result<Filling> {
    let mut paths: Vec<Path> = outline.edges().map(Vec::from).collect();
    let mut arrangement = Arrangement::new(&edges_of(&paths), &[], points)?;
    for _ in 0..CROSSING_ROUNDS {
        if !arrangement.has_crossings() {
            break;
        }
        crossings::split(&mut paths, points)?;
        arrangement = Arrangement::new(&edges_of(&paths), &[], points)?;
    }

    let mut triangles: Vec<[usize; 3]> = fill_layers(arrangement, fit, ridges, points)?;
    if matches!(fit, Fit::Exact) {
        let mut rest: Chain = edges_of(&paths).into_iter().collect();
        for &triangle in &triangles {
            rest.subtract(triangle);
        }
        for sliver in rest.trace().0 {
            triangles.extend(flat_triangles(sliver, points));
        }
    }
    paths.retain(|path| path.len() > 2);
    Ok(Filling { triangles, split_edges: paths })
}

/// Fills a loop that has no area. A fan could fold over it, so the flattest corner that is near goes first.
fn flat_triangles(mut ring: Path, points: &Points) -> Vec<[usize; 3]> {
    const CHOICES: usize = 64;
    let mut triangles: Vec<[usize; 3]> = Vec::new();
    while ring.len() >= 3 {
        let size = |tip: &usize| points.area(&ear_at(&ring, *tip)).abs();
        let tips = ring.len().saturating_sub(CHOICES)..ring.len();
        let tip: usize = tips.min_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
        triangles.push(ear_at(&ring, tip));
        ring.remove(tip);
    }
    triangles
}

/// Fills by layers, where layer k has a winding number of at least k. Each is triangulated alone, and shares no edge
/// with another.
fn fill_layers(whole: Arrangement, fit: Fit, ridges: &FxHashSet<Edge>, points: &mut Points) -> Result<Vec<[usize; 3]>> {
    let layers: Vec<(i32, Vec<Edge>)> = whole.layers();
    let mut whole: Option<Arrangement> = (layers.len() == 1).then_some(whole);
    let mut taken: FxHashSet<Edge> = layers.iter().flat_map(|(_, edges)| edges).map(|&edge| undirected(edge)).collect();
    let mut triangles: Vec<[usize; 3]> = Vec::new();
    for (sign, edges) in layers {
        if matches!(fit, Fit::Only(wanted) if wanted != sign) {
            continue;
        }
        let mut layer: Vec<[usize; 3]> = match whole.take() {
            Some(whole) => whole.triangles(),
            None => Arrangement::new(&edges, &[], points)?.triangles(),
        };
        // A point in the middle of a diagonal makes the triangulation do without it.
        let border: FxHashSet<Edge> = edges.iter().map(|&edge| undirected(edge)).collect();
        let diagonals = layer.iter().flat_map(|&triangle| sides(triangle)).filter(|[from, to]| from < to);
        let clashes =
            diagonals.filter(|edge| (taken.contains(edge) || ridges.contains(edge)) && !border.contains(edge));
        let middles: Vec<usize> = clashes.map(|edge| points.between(edge, 0.5)).collect();
        if !middles.is_empty() {
            layer = Arrangement::new(&edges, &middles, points)?.triangles();
        }
        taken.extend(layer.iter().flat_map(|&triangle| sides(triangle)).map(undirected));
        triangles.extend(layer);
    }
    Ok(triangles)
}
