//! The meshes of a scene on the GPU, one after another in each of five arrays.

use super::LOCAL_SHIFT;
use super::shelf::{Shelf, Shipment};
use crate::gpu::clusters::{Bounds, Clustered, Texel};
use crate::gpu::input::Tables;
use crate::gpu::owned::Owned;
use crate::gpu::params::ITEM_SLOTS;
use crate::gpu::table::Table;
use crate::gpu::{Clipper, Grouping};
use crate::mesh::MeshView;
use crate::{Options, Result, Scene};

/// Where one mesh is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Placement {
    pub(super) first_slot: u32,
    pub(super) valid_count: u32,
    pub(super) invalid_count: u32,
    pub(super) first_box: u32,
    /// As it is, and for a mirrored instance.
    pub(super) first_indices: [u32; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Shelves {
    /// In the layout of the output, with 0 for the instance. These two are empty for a section alone.
    pub(super) vertices: Shelf<Owned<wgpu::Buffer>>,
    pub(super) indices: Shelf<Owned<wgpu::Buffer>>,
    positions: Shelf<Table>,
    primitives: Shelf<Table>,
    bounds: Shelf<Table>,
}

#[derive(Debug)]
pub(super) struct Meshes {
    pub(super) shelves: Shelves,
    pub(super) placements: Vec<Placement>,
    pub(super) grouping: Grouping,
    /// Each with the number of the first recording that had it.
    pub(super) shipments: Vec<(u64, Shipment)>,
}

/// What some new meshes add to each shelf.
#[derive(Default)]
struct Cargo {
    vertices: Vec<u32>,
    indices: Vec<u32>,
    positions: Vec<[f32; 4]>,
    primitives: Vec<Texel>,
    bounds: Vec<Bounds>,
}

impl Shelves {
    pub(super) fn tables(&self) -> Tables {
        let [positions, primitives, bounds] =
            [&self.positions, &self.primitives, &self.bounds].map(|shelf| shelf.store.clone());
        Tables { positions, primitives, bounds }
    }

    pub(super) fn vertex_count(&self) -> u32 {
        self.positions.count(size_of::<[f32; 4]>())
    }

    pub(super) fn size_bytes(&self) -> u64 {
        let tables = [&self.positions, &self.primitives, &self.bounds].map(|shelf| shelf.store.size_bytes());
        self.vertices.store.size() + self.indices.store.size() + tables.iter().sum::<u64>()
    }

    pub(super) fn check(&self) -> Result<()> {
        self.vertices.store.check().and(self.indices.store.check()).and(self.tables().check())
    }

    fn with(&self, device: &wgpu::Device, cargo: &Cargo, shipments: &mut Vec<Shipment>) -> Result<Self> {
        Ok(Self {
            vertices: self.vertices.with(device, &cargo.vertices, shipments)?,
            indices: self.indices.with(device, &cargo.indices, shipments)?,
            positions: self.positions.with(device, &cargo.positions, shipments)?,
            primitives: self.primitives.with(device, &cargo.primitives, shipments)?,
            bounds: self.bounds.with(device, &cargo.bounds, shipments)?,
        })
    }
}

impl Meshes {
    pub(super) fn new(device: &wgpu::Device, grouping: Grouping) -> Result<Self> {
        let shelves = Shelves {
            vertices: Shelf::new(device, "wgpu_clip::scene::vertices", "bytes of a scene's vertices")?,
            indices: Shelf::new(device, "wgpu_clip::scene::indices", "bytes of a scene's indices, in both windings")?,
            positions: Shelf::new(device, "wgpu_clip::scene::positions", "bytes of a scene's positions")?,
            primitives: Shelf::new(device, "wgpu_clip::scene::primitives", "bytes of a scene's primitives")?,
            bounds: Shelf::new(device, "wgpu_clip::scene::bounds", "bytes of a scene's bounds")?,
        };
        Ok(Self { shelves, placements: Vec::new(), grouping, shipments: Vec::new() })
    }

    /// Takes in the meshes that the scene has gained, for recordings from this number on. An error changes nothing.
    pub(super) fn catch_up(&mut self, clipper: &Clipper, scene: &Scene, recording: u64) -> Result<()> {
        let mut cargo = Cargo::default();
        let mut placements: Vec<Placement> = Vec::new();
        for mesh in self.placements.len() as u32..scene.mesh_count() {
            let view: MeshView = scene.view(mesh, &clipper.layout, clipper.options.topology)?;
            placements.push(cargo.add(&view, clipper.options, self));
        }
        if !placements.is_empty() {
            let mut shipments: Vec<Shipment> = Vec::new();
            self.shelves = self.shelves.with(&clipper.shared.device, &cargo, &mut shipments)?;
            self.placements.extend(placements);
            self.shipments.extend(shipments.into_iter().map(|shipment| (recording, shipment)));
        }
        Ok(())
    }
}

impl Cargo {
    /// Places past `u32` wrap round, but the shelves refuse that much anyway.
    fn add(&mut self, view: &MeshView, options: Options, meshes: &Meshes) -> Placement {
        let shelves: &Shelves = &meshes.shelves;
        let after = |shelved: u32, loaded: usize| shelved.wrapping_add(loaded as u32);
        let Clustered { positions, mut primitives, invalid_count, whole, bounds } =
            Clustered::new(view, meshes.grouping);
        let first_vertex: u32 = after(shelves.vertex_count(), self.positions.len());
        for corner in primitives.iter_mut().flat_map(|texel| &mut texel[..3]) {
            *corner = corner.wrapping_add(first_vertex);
        }
        let mut placement = Placement {
            first_slot: after(shelves.primitives.count(size_of::<Texel>()), self.primitives.len()),
            valid_count: primitives.len() as u32,
            invalid_count,
            first_box: after(shelves.bounds.count(size_of::<Bounds>()), self.bounds.len()),
            first_indices: [after(shelves.indices.count(size_of::<u32>()), self.indices.len()); 2],
        };
        if !options.section_only {
            let corner_count: usize = options.topology.corner_count();
            self.indices.extend(primitives.iter().flat_map(|texel| &texel[..corner_count]));
            if corner_count == 3 {
                placement.first_indices[1] = after(placement.first_indices[0], 3 * primitives.len());
                self.indices.extend(primitives.iter().flat_map(|&[a, b, c, _]| [a, c, b]));
            }
            for vertex in view.working_words(options).chunks_exact(view.layout.working(options).stride_words()) {
                self.vertices.extend(vertex);
                self.vertices.push(0);
            }
        }
        self.positions.extend(positions);
        for cluster in primitives.chunks(ITEM_SLOTS as usize) {
            self.primitives.extend(with_local_numbers(cluster));
        }
        self.bounds.push(whole);
        self.bounds.extend(bounds);
        placement
    }
}

/// A whole cluster, with each vertex's number within it in the top byte of its index.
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
