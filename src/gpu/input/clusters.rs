//! Builds a two-level bounding volume hierarchy (BVH) by median splits: clusters of 32 primitives, in nodes of 32
//! clusters.

use crate::error::Result;
use crate::gpu::device::data_texture::DataTexture;
use crate::gpu::pipeline::params::{ITEM_SLOTS, NODE_SLOTS};
use crate::input::mesh::MeshView;
use std::array::from_fn;

const CLUSTER: usize = ITEM_SLOTS as usize;
const NODE: usize = NODE_SLOTS as usize;

/// How [`Clipper::prepare`](crate::Clipper::prepare) forms clusters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Grouping {
    /// A cluster holds primitives that are near each other, however the mesh orders them. The output then has the
    /// clusters' order, which is the same on every run. Source ids are still the mesh's.
    ByLocation,
    /// A cluster holds consecutive primitives, so the output keeps the mesh's order. This pays only where neighbours in
    /// the mesh are neighbours in space.
    InOrder,
}

/// A primitive as three indices and its source id.
pub(crate) type Texel = [u32; 4];
pub(crate) type Bounds = [[f32; 4]; 2];

/// A mesh and its BVH, in the form that the stages read.
pub(crate) struct Clustered {
    pub(crate) positions: Vec<[f32; 4]>,
    /// The valid primitives. An invalid primitive is in no cluster, so it cannot spoil the bounds.
    pub(crate) primitives: Vec<Texel>,
    pub(crate) invalid_count: u32,
    /// The box of the whole mesh.
    pub(crate) whole: Bounds,
    /// The box of each node, then of each cluster.
    pub(crate) bounds: Vec<Bounds>,
}

/// A clustered mesh on the GPU: its positions, its primitives and its BVH.
#[derive(Clone, Debug)]
pub(crate) struct ClusterTextures {
    pub(crate) positions: DataTexture,
    pub(crate) primitives: DataTexture,
    pub(crate) bounds: DataTexture,
}

impl ClusterTextures {
    pub(crate) fn check(&self) -> Result<()> {
        [&self.positions, &self.primitives, &self.bounds].into_iter().try_for_each(|data| data.texture.check())
    }
}

impl Clustered {
    pub(crate) fn new(view: &MeshView, grouping: Grouping) -> Self {
        let positions: Vec<[f32; 4]> = (0..view.vertex_count() as u32).map(|i| view.position(i)).collect();
        let mut primitives: Vec<Texel> = Vec::new();
        let mut source: u32 = 0;
        view.for_each_primitive(|corners| {
            if view.is_valid(corners) {
                let corner = |k: usize| corners[k.min(corners.len() - 1)];
                primitives.push([corner(0), corner(1), corner(2), source]);
            }
            source += 1;
        });
        if grouping == Grouping::ByLocation {
            sort_by_location(&mut primitives, &positions);
        }
        let bounds: Vec<Bounds> = all_bounds(&primitives, &positions);
        let whole: Bounds = bounds_of(bounds[..primitives.len().div_ceil(NODE)].iter().flatten().copied());
        Self { invalid_count: source - primitives.len() as u32, positions, primitives, whole, bounds }
    }
}

fn bounds_of(points: impl Iterator<Item = [f32; 4]>) -> Bounds {
    let nothing = [[f32::INFINITY; 4], [f32::NEG_INFINITY; 4]];
    points.fold(nothing, |[least, most], p| [from_fn(|i| least[i].min(p[i])), from_fn(|i| most[i].max(p[i]))])
}

/// Orders primitives so that each cluster and each node is compact.
fn sort_by_location(primitives: &mut [Texel], positions: &[[f32; 4]]) {
    let center =
        |texel: &Texel| -> [f32; 4] { from_fn(|i| texel[..3].iter().map(|&v| positions[v as usize][i]).sum()) };
    let mut located: Vec<([f32; 4], Texel)> = primitives.iter().map(|texel| (center(texel), *texel)).collect();
    split(&mut located);
    for (primitive, (_, texel)) in primitives.iter_mut().zip(located) {
        *primitive = texel;
    }
}

/// Splits at the median of the longest axis, rounded to a boundary between nodes, or within a node between clusters.
fn split(located: &mut [([f32; 4], Texel)]) {
    if located.len() <= CLUSTER {
        return located.sort_unstable_by_key(|(_, texel)| texel[3]);
    }
    let [least, most] = bounds_of(located.iter().map(|&(center, _)| center));
    let axis = (0..4).max_by(|&a, &b| (most[a] - least[a]).total_cmp(&(most[b] - least[b]))).unwrap_or(0);
    let unit = if located.len() > NODE { NODE } else { CLUSTER };
    let middle = located.len().div_ceil(unit) / 2 * unit;
    located.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1[3].cmp(&b.1[3])));
    let (first, second) = located.split_at_mut(middle);
    split(first);
    split(second);
}

fn all_bounds(primitives: &[Texel], positions: &[[f32; 4]]) -> Vec<Bounds> {
    let of_cluster =
        |cluster: &[Texel]| bounds_of(cluster.iter().flat_map(|t| &t[..3]).map(|&v| positions[v as usize]));
    let clusters: Vec<Bounds> = primitives.chunks(CLUSTER).map(of_cluster).collect();
    let nodes = clusters.chunks(NODE / CLUSTER).map(|node| bounds_of(node.iter().flatten().copied()));
    nodes.chain(clusters.iter().copied()).collect()
}
