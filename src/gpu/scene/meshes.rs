//! The meshes of a scene on the GPU, one after another in each of five arrays.
//!
//! The arrays only grow. A mesh that is replaced or removed leaves its elements behind, and once those outweigh the
//! rest, all meshes are loaded again into new arrays.

use super::growable::{GrowableArray, PendingCopy};
use crate::error::{Error, Result};
use crate::gpu::clipper::Clipper;
use crate::gpu::device::data_texture::DataTexture;
use crate::gpu::device::owned::Owned;
use crate::gpu::input::clusters::{ClusterTextures, Clustered, Grouping, Texel};
use crate::gpu::pipeline::params::{ITEM_SLOTS, LOCAL_SHIFT};
use crate::input::mesh::MeshView;
use crate::input::options::Options;
use crate::input::scene::Scene;
use std::collections::BTreeSet;

/// The offsets and counts of one mesh in the scene's arrays.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Placement {
    pub(crate) first_slot: u32,
    pub(crate) valid_count: u32,
    pub(crate) invalid_count: u32,
    pub(crate) first_box: u32,
    /// The first index of the mesh as it is, and of the mesh for a mirrored instance.
    pub(crate) first_indices: [u32; 2],
    size_bytes: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct MeshArrays {
    /// The vertices in the layout of the output, with 0 for the instance. This array and `indices` are empty if the
    /// scene gives only its section.
    pub(crate) vertices: GrowableArray<Owned<wgpu::Buffer>>,
    pub(crate) indices: GrowableArray<Owned<wgpu::Buffer>>,
    positions: GrowableArray<DataTexture>,
    primitives: GrowableArray<DataTexture>,
    bounds: GrowableArray<DataTexture>,
}

#[derive(Debug)]
pub(crate) struct Meshes {
    pub(crate) arrays: MeshArrays,
    pub(crate) placements: Vec<Placement>,
    pub(crate) grouping: Grouping,
    /// The revision of the scene that the arrays hold.
    revision: u64,
    /// The copies that may not have run yet, each with the number of the first recording that had it.
    pub(crate) pending_copies: Vec<(u64, PendingCopy)>,
}

impl MeshArrays {
    fn new(device: &wgpu::Device) -> Result<Self> {
        let both_windings: &str = "bytes of a scene's indices, in both windings";
        Ok(Self {
            vertices: GrowableArray::new(device, "wgpu_clip::scene::vertices", "bytes of a scene's vertices")?,
            indices: GrowableArray::new(device, "wgpu_clip::scene::indices", both_windings)?,
            positions: GrowableArray::new(device, "wgpu_clip::scene::positions", "bytes of a scene's positions")?,
            primitives: GrowableArray::new(device, "wgpu_clip::scene::primitives", "bytes of a scene's primitives")?,
            bounds: GrowableArray::new(device, "wgpu_clip::scene::bounds", "bytes of a scene's bounds")?,
        })
    }

    fn used_bytes(&self) -> u64 {
        let of_textures: u64 = self.positions.used_bytes() + self.primitives.used_bytes() + self.bounds.used_bytes();
        self.vertices.used_bytes() + self.indices.used_bytes() + of_textures
    }

    pub(crate) fn textures(&self) -> ClusterTextures {
        let [positions, primitives, bounds] =
            [&self.positions, &self.primitives, &self.bounds].map(|array| array.store.clone());
        ClusterTextures { positions, primitives, bounds }
    }

    pub(crate) fn vertex_count(&self) -> u32 {
        self.positions.count(size_of::<[f32; 4]>())
    }

    pub(crate) fn size_bytes(&self) -> u64 {
        let textures = [&self.positions, &self.primitives, &self.bounds].map(|array| array.store.size_bytes());
        self.vertices.store.size() + self.indices.store.size() + textures.iter().sum::<u64>()
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.vertices.store.check().and(self.indices.store.check()).and(self.textures().check())
    }

    fn add(&mut self, view: &MeshView, options: Options, grouping: Grouping) -> Placement {
        let bytes_before: u64 = self.used_bytes();
        let Clustered { positions, mut primitives, invalid_count, whole, bounds } = Clustered::new(view, grouping);
        let first_vertex: u32 = self.positions.add(positions);
        for corner in primitives.iter_mut().flat_map(|texel| &mut texel[..3]) {
            *corner = corner.wrapping_add(first_vertex);
        }
        let mut first_indices: [u32; 2] = [0; 2];
        if !options.section_only {
            let corner_count: usize = options.topology.corner_count();
            first_indices = [self.indices.add(primitives.iter().flat_map(|texel| &texel[..corner_count]).copied()); 2];
            if corner_count == 3 {
                first_indices[1] = self.indices.add(primitives.iter().flat_map(|&[a, b, c, _]| [a, c, b]));
            }
            for vertex in view.working_words(options).chunks_exact(view.layout.working(options).stride_words()) {
                self.vertices.add(vertex.iter().copied().chain([0]));
            }
        }
        Placement {
            first_slot: self.primitives.add(primitives.chunks(ITEM_SLOTS as usize).flat_map(with_local_numbers)),
            valid_count: primitives.len() as u32,
            invalid_count,
            first_box: self.bounds.add([whole].into_iter().chain(bounds)),
            first_indices,
            size_bytes: self.used_bytes() - bytes_before,
        }
    }

    fn commit(&mut self, device: &wgpu::Device) -> Result<Vec<PendingCopy>> {
        let mut copies: Vec<PendingCopy> = Vec::new();
        [&mut self.vertices, &mut self.indices].into_iter().try_for_each(|array| array.commit(device, &mut copies))?;
        let textures = [&mut self.positions, &mut self.primitives, &mut self.bounds];
        textures.into_iter().try_for_each(|array| array.commit(device, &mut copies))?;
        Ok(copies)
    }
}

/// The meshes whose instances have to be updated.
pub(crate) type Moved = BTreeSet<u32>;

impl Meshes {
    pub(crate) fn new(device: &wgpu::Device, grouping: Grouping) -> Result<Self> {
        Ok(Self {
            arrays: MeshArrays::new(device)?,
            placements: Vec::new(),
            grouping,
            revision: 0,
            pending_copies: Vec::new(),
        })
    }

    /// Loads the meshes that have changed, for recordings from number `recording` on. An error changes nothing.
    pub(crate) fn catch_up(&mut self, clipper: &Clipper, scene: &Scene, recording: u64) -> Result<Moved> {
        let changed: Moved = scene.meshes_changed_since(self.revision).collect();
        if changed.is_empty() {
            return Ok(changed);
        }
        let unchanged = (0..).zip(&self.placements).filter(|(mesh, _)| !changed.contains(mesh));
        let live_bytes: u64 = unchanged.map(|(_, placement)| placement.size_bytes).sum();
        let dead_bytes: u64 = self.arrays.used_bytes() - live_bytes;
        if dead_bytes <= live_bytes {
            match self.load(clipper, scene, &changed, recording) {
                Err(Error::Limit { .. }) if dead_bytes > 0 => {}
                result => return result.map(|()| changed),
            }
        }
        let all: Moved = (0..scene.mesh_count()).collect();
        let mut compacted = Self::new(&clipper.shared.device, self.grouping)?;
        compacted.load(clipper, scene, &all, recording)?;
        *self = compacted;
        Ok(all)
    }

    fn load(&mut self, clipper: &Clipper, scene: &Scene, meshes: &Moved, recording: u64) -> Result<()> {
        let mut arrays: MeshArrays = self.arrays.clone();
        let mut placements: Vec<Placement> = Vec::new();
        for &mesh in meshes {
            let view: MeshView = scene.view(mesh, &clipper.layout, clipper.options.topology)?;
            placements.push(arrays.add(&view, clipper.options, self.grouping));
        }
        let pending_copies: Vec<PendingCopy> = arrays.commit(&clipper.shared.device)?;
        self.arrays = arrays;
        self.pending_copies.extend(pending_copies.into_iter().map(|copy| (recording, copy)));
        self.placements.resize(scene.mesh_count() as usize, Placement::default());
        for (&mesh, placement) in meshes.iter().zip(placements) {
            self.placements[mesh as usize] = placement;
        }
        self.revision = scene.revision;
        Ok(())
    }
}

/// Pads a cluster to its full size, and puts each vertex's number within the cluster in the top byte of its index.
fn with_local_numbers(cluster: &[Texel]) -> [Texel; ITEM_SLOTS as usize] {
    let mut texels: [Texel; ITEM_SLOTS as usize] = Default::default();
    texels[..cluster.len()].copy_from_slice(cluster);
    let mut seen: Vec<u32> = Vec::with_capacity(3 * cluster.len());
    for corner in texels[..cluster.len()].iter_mut().flat_map(|texel| &mut texel[..3]) {
        let local: usize = seen.iter().rposition(|vertex| vertex == corner).unwrap_or(seen.len());
        if local == seen.len() {
            seen.push(*corner);
        }
        *corner |= (local as u32) << LOCAL_SHIFT;
    }
    texels
}
