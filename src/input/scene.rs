//! Meshes, and instances of them, in CPU memory.

use super::mesh::{Mesh, MeshView};
use super::options::{Options, Space, Topology};
use crate::error::{Error, Result};
use crate::math::matrix::{self, Matrix};
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// A mesh of a scene, placed in the world by a matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// The number of the mesh in its scene.
    pub mesh: u32,
    /// The matrix that takes the mesh's positions to the world, as four columns.
    pub matrix: [[f32; 4]; 4],
    /// A hidden instance gives no output, and is not counted.
    pub is_hidden: bool,
    /// No plane cuts an exempt instance, or removes it.
    pub is_exempt: bool,
}

impl Instance {
    /// Whether the instance's matrix turns the mesh inside out. Its triangles then come out with their last two corners
    /// exchanged, so that in the world they face the way that the mesh does.
    pub fn is_mirrored(&self) -> bool {
        matrix::is_mirroring(&self.matrix)
    }

    /// Takes a world-space volume to the space of the instance's mesh.
    pub(crate) fn volume(&self, world: &Volume) -> Volume {
        if self.is_exempt { world.without_planes() } else { world.clone() }.in_model_space(self.matrix)
    }
}

/// Meshes, and instances of them, that are clipped together to one volume in world space.
///
/// Meshes and instances are each numbered from 0. All meshes have one [`VertexLayout`], with three-float
/// positions, and one topology. What is left of an instance stays in its mesh's own space.
///
/// ```
/// use wgpu_clip::{Mesh, Options, Scene, VertexLayout, Volume, reference};
///
/// let at = |x: f32| [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., 1., 0.], [x, 0., 0., 1.]];
/// let mut scene = Scene::new();
/// let sail = scene.add_mesh(&Mesh::new(&[[0_f32, 0., 0.], [2., 0., 0.], [0., 1., 0.]]));
/// for x in [0.0, 3.0, 6.0] {
///     scene.add_instance(sail, at(x))?;
/// }
///
/// let left_of_four = Volume::everything().with_plane([-1.0, 0.0, 0.0, 4.0]);
/// let kept = reference::clip_scene(&VertexLayout::xyz(12, 0), Options::new(), &scene, &left_of_four)?;
/// assert_eq!((kept.whole(), kept.cut()[0].instance()), (&[0][..], Some(1)));
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Scene {
    pub(crate) identity: Identity,
    /// The meshes, which a clone of the scene shares.
    meshes: Vec<Arc<Mesh<'static>>>,
    entries: Vec<Entry>,
    /// The numbers of the instances that were removed.
    free: BTreeSet<u32>,
    /// Each instance's number, by the revision at which it last changed.
    changes: BTreeMap<u64, u32>,
    pub(crate) revision: u64,
}

#[derive(Clone, Debug, Default)]
struct Entry {
    instance: Option<Instance>,
    revision: u64,
}

/// A number that tells scenes apart. A clone changes independently, so it gets a new number.
#[derive(Debug)]
pub(crate) struct Identity(pub(crate) u64);

impl Default for Identity {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Clone for Identity {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Scene {
    /// A scene with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Copies a mesh into the scene, and returns its number.
    pub fn add_mesh(&mut self, mesh: &Mesh) -> u32 {
        self.meshes.push(Arc::new(mesh.to_owned_mesh()));
        self.meshes.len() as u32 - 1
    }

    /// Places a mesh by an affine matrix, as four columns. Returns the lowest number that no other instance has.
    pub fn add_instance(&mut self, mesh: u32, matrix: [[f32; 4]; 4]) -> Result<u32> {
        if mesh >= self.mesh_count() {
            let count: usize = self.meshes.len();
            return Err(Error::Input(format!("the scene has {count} meshes, and no mesh {mesh}; add it first")));
        }
        check_matrix(&matrix)?;
        let number: u32 = self.free.pop_first().unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() as u32 - 1
        });
        self.put(number, Some(Instance { mesh, matrix, is_hidden: false, is_exempt: false }));
        Ok(number)
    }

    /// Moves an instance.
    pub fn set_matrix(&mut self, instance: u32, matrix: [[f32; 4]; 4]) -> Result<()> {
        check_matrix(&matrix)?;
        self.change(instance, |before| Some(Instance { matrix, ..before }))
    }

    /// Hides an instance, or shows it again.
    pub fn set_hidden(&mut self, instance: u32, is_hidden: bool) -> Result<()> {
        self.change(instance, |before| Some(Instance { is_hidden, ..before }))
    }

    /// Keeps an instance whole wherever it is, as a drawing does with shafts and bolts.
    pub fn set_exempt(&mut self, instance: u32, is_exempt: bool) -> Result<()> {
        self.change(instance, |before| Some(Instance { is_exempt, ..before }))
    }

    /// Removes an instance. The other instances keep their numbers, and one that is added later will reuse this number.
    pub fn remove_instance(&mut self, instance: u32) -> Result<()> {
        self.change(instance, |_| None)?;
        self.free.insert(instance);
        Ok(())
    }

    /// The instance with this number.
    pub fn instance(&self, number: u32) -> Option<&Instance> {
        self.entries.get(number as usize)?.instance.as_ref()
    }

    /// Each instance with its number, in order.
    pub fn instances(&self) -> impl Iterator<Item = (u32, &Instance)> {
        (0..).zip(&self.entries).filter_map(|(number, entry)| Some((number, entry.instance.as_ref()?)))
    }

    fn change(&mut self, number: u32, change: impl FnOnce(Instance) -> Option<Instance>) -> Result<()> {
        let Some(&before) = self.instance(number) else {
            return Err(Error::Input(format!("the scene has no instance {number}; it was removed, or never added")));
        };
        // An engine may set every matrix in every frame. Only what differs has to be uploaded.
        let after: Option<Instance> = change(before);
        if after != Some(before) {
            self.put(number, after);
        }
        Ok(())
    }

    fn put(&mut self, number: u32, instance: Option<Instance>) {
        self.revision += 1;
        let before = std::mem::replace(&mut self.entries[number as usize], Entry { instance, revision: self.revision });
        self.changes.remove(&before.revision);
        self.changes.insert(self.revision, number);
    }

    /// The numbers of the instances that were added, changed or removed after `revision`.
    pub(crate) fn changed_since(&self, revision: u64) -> impl Iterator<Item = u32> {
        self.changes.range(revision + 1..).map(|(_, &number)| number)
    }

    pub(crate) fn visible(&self) -> impl Iterator<Item = (u32, &Instance)> {
        self.instances().filter(|(_, instance)| !instance.is_hidden)
    }

    pub(crate) fn mesh_count(&self) -> u32 {
        self.meshes.len() as u32
    }

    /// Checks a mesh against the layout. An error names the mesh by its number.
    pub(crate) fn view<'m>(&'m self, mesh: u32, layout: &'m VertexLayout, topology: Topology) -> Result<MeshView<'m>> {
        self.meshes[mesh as usize].view(layout, topology).map_err(|error| match error {
            Error::Input(fault) => Error::Input(format!("mesh {mesh}: {fault}")),
            other => other,
        })
    }

    /// An instance's mesh as it is clipped: a list of the [unrolled](Topology::unrolled) topology.
    pub(crate) fn list_of(&self, instance: &Instance, layout: &VertexLayout, topology: Topology) -> Result<Mesh<'_>> {
        let mut indices: Vec<u32> = self.view(instance.mesh, layout, topology)?.unrolled().into_owned();
        if topology.corner_count() == 3 && instance.is_mirrored() {
            for triangle in indices.as_chunks_mut::<3>().0 {
                triangle.swap(1, 2);
            }
        }
        Ok(self.meshes[instance.mesh as usize].reindexed(indices))
    }
}

fn check_matrix(matrix: &Matrix) -> Result<()> {
    matrix::fault(matrix).map_or(Ok(()), |fault| Err(Error::Input(fault)))
}

/// Fails unless a scene can be clipped with this layout and these options.
pub(crate) fn validate(layout: &VertexLayout, options: Options) -> Result<()> {
    options.validate(layout)?;
    let message: &str = if layout.has_w() {
        "a scene needs three-float positions; use `VertexLayout::xyz`"
    } else if options.topology == Topology::PolygonList {
        "a scene does not take polygons; pass them as triangle fans"
    } else if options.space != Space::Input {
        "the instances of a scene stay in their own spaces; use `Space::Input`"
    } else {
        return Ok(());
    };
    Err(Error::Options(message.to_owned()))
}
