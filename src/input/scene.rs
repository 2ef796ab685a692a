//! Meshes, and instances of them, in CPU memory.

use super::instance::Instance;
use super::mesh::{Mesh, MeshView};
use super::options::{Options, Space, Topology};
use crate::error::{Error, Result};
use crate::math::matrix::{self, Matrix};
use crate::vertex::layout::VertexLayout;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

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
    meshes: Vec<MeshEntry>,
    entries: Vec<Entry>,
    /// The numbers of the meshes, and of the instances, that were removed.
    free_meshes: BTreeSet<u32>,
    free: BTreeSet<u32>,
    /// The members of each solid, by its first.
    solids: BTreeMap<u32, Vec<u32>>,
    /// Each instance's number, by the revision at which it last changed.
    changes: BTreeMap<u64, u32>,
    /// The revision of the last change, and of the last change to a mesh.
    pub(crate) revision: u64,
    mesh_revision: u64,
}

#[derive(Clone, Debug, Default)]
struct MeshEntry {
    /// The mesh, which a clone of the scene shares.
    mesh: Option<Arc<Mesh<'static>>>,
    revision: u64,
    instance_count: u32,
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

    /// Copies a mesh into the scene. Returns the lowest number that no other mesh has.
    pub fn add_mesh(&mut self, mesh: &Mesh) -> u32 {
        let number: u32 = self.free_meshes.pop_first().unwrap_or_else(|| {
            self.meshes.push(MeshEntry::default());
            self.meshes.len() as u32 - 1
        });
        self.put_mesh(number, Some(mesh));
        number
    }

    /// Gives a mesh other vertices and indices. All its instances show those from the next recording on.
    ///
    /// # Errors
    ///
    /// Fails if the scene has no such mesh.
    pub fn replace_mesh(&mut self, number: u32, mesh: &Mesh) -> Result<()> {
        self.stored_mesh(number)?;
        self.put_mesh(number, Some(mesh));
        Ok(())
    }

    /// Removes a mesh. The other meshes keep their numbers, and one that is added later will reuse this number.
    ///
    /// # Errors
    ///
    /// Fails if the scene has no such mesh, or if the mesh still has instances.
    pub fn remove_mesh(&mut self, number: u32) -> Result<()> {
        self.stored_mesh(number)?;
        if let count @ 1.. = self.meshes[number as usize].instance_count {
            return Err(Error::Input(format!("mesh {number} still has {count} instances; remove those first")));
        }
        self.put_mesh(number, None);
        self.free_meshes.insert(number);
        Ok(())
    }

    /// Places a mesh by an affine matrix, as four columns. Returns the lowest number that no other instance has.
    ///
    /// # Errors
    ///
    /// Fails if the scene has no such mesh, or if the matrix is not finite and affine.
    pub fn add_instance(&mut self, mesh: u32, matrix: [[f32; 4]; 4]) -> Result<u32> {
        self.stored_mesh(mesh)?;
        check_matrix(&matrix)?;
        let number: u32 = self.free.pop_first().unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() as u32 - 1
        });
        self.put(number, Some(Instance { mesh, matrix, is_hidden: false, is_exempt: false, solid: None }));
        self.meshes[mesh as usize].instance_count += 1;
        Ok(number)
    }

    /// Moves an instance.
    ///
    /// # Errors
    ///
    /// Fails if the scene has no such instance, or if the matrix is not finite and affine.
    pub fn set_matrix(&mut self, instance: u32, matrix: [[f32; 4]; 4]) -> Result<()> {
        check_matrix(&matrix)?;
        self.change(instance, |before| Instance { matrix, ..before })
    }

    /// Hides an instance, or shows it again.
    ///
    /// # Errors
    ///
    /// Fails if the scene has no such instance.
    pub fn set_hidden(&mut self, instance: u32, is_hidden: bool) -> Result<()> {
        self.change(instance, |before| Instance { is_hidden, ..before })
    }

    /// Keeps an instance whole wherever it is, as a drawing does with shafts and bolts.
    ///
    /// # Errors
    ///
    /// Fails if the scene has no such instance.
    pub fn set_exempt(&mut self, instance: u32, is_exempt: bool) -> Result<()> {
        self.change(instance, |before| Instance { is_exempt, ..before })
    }

    /// Makes one solid of instances that are closed only together, such as a part with a mesh for each material.
    ///
    /// The solid gets one [live cap](crate::LiveCaps), with the number and the style of the first of them. Each
    /// instance leaves any solid that it was in, so a list of one separates that instance again. Real caps find such
    /// solids by themselves.
    ///
    /// # Errors
    ///
    /// Fails, and changes nothing, if the scene lacks one of the instances.
    pub fn join_solid(&mut self, instances: &[u32]) -> Result<()> {
        instances.iter().try_for_each(|&number| self.existing(number).map(drop))?;
        if instances.first().and_then(|first| self.solids.get(first)).is_some_and(|members| members == instances) {
            return Ok(());
        }
        let leaving: BTreeSet<u32> = instances.iter().copied().collect();
        for &number in &leaving {
            if let Some(mut members) = self.existing(number)?.solid.and_then(|first| self.solids.remove(&first)) {
                members.retain(|member| !leaving.contains(member));
                self.put_solid(members)?;
            }
            self.change(number, |before| Instance { solid: None, ..before })?;
        }
        self.put_solid(instances.to_vec())
    }

    /// Removes an instance. The other instances keep their numbers, and one that is added later will reuse this number.
    ///
    /// # Errors
    ///
    /// Fails if the scene has no such instance.
    pub fn remove_instance(&mut self, instance: u32) -> Result<()> {
        self.join_solid(&[instance])?;
        let mesh: u32 = self.existing(instance)?.mesh;
        self.meshes[mesh as usize].instance_count -= 1;
        self.put(instance, None);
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

    fn existing(&self, number: u32) -> Result<Instance> {
        let missing = || Error::Input(format!("the scene has no instance {number}; it was removed, or never added"));
        self.instance(number).copied().ok_or_else(missing)
    }

    fn stored_mesh(&self, number: u32) -> Result<&Mesh<'static>> {
        let count: usize = self.meshes.len() - self.free_meshes.len();
        let missing = || Error::Input(format!("the scene has {count} meshes, and no mesh {number}; add it first"));
        self.meshes.get(number as usize).and_then(|entry| entry.mesh.as_deref()).ok_or_else(missing)
    }

    fn put_mesh(&mut self, number: u32, mesh: Option<&Mesh>) {
        self.revision += 1;
        self.mesh_revision = self.revision;
        let entry: &mut MeshEntry = &mut self.meshes[number as usize];
        (entry.mesh, entry.revision) = (mesh.map(|mesh| Arc::new(mesh.to_owned_mesh())), self.revision);
    }

    fn put_solid(&mut self, members: Vec<u32>) -> Result<()> {
        let solid: Option<u32> = members.first().copied().filter(|first| members.iter().any(|other| other != first));
        for &member in &members {
            self.change(member, |before| Instance { solid, ..before })?;
        }
        self.solids.extend(solid.map(|first| (first, members)));
        Ok(())
    }

    fn change(&mut self, number: u32, change: impl FnOnce(Instance) -> Instance) -> Result<()> {
        let before: Instance = self.existing(number)?;
        // An engine may set every matrix in every frame. Only what differs has to be uploaded.
        let after: Instance = change(before);
        if after != before {
            self.put(number, Some(after));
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

    /// The numbers of the meshes that were added, replaced or removed after `revision`.
    pub(crate) fn meshes_changed_since(&self, revision: u64) -> impl Iterator<Item = u32> {
        let entries: &[MeshEntry] = if self.mesh_revision > revision { &self.meshes } else { &[] };
        (0..).zip(entries).filter(move |(_, entry)| entry.revision > revision).map(|(number, _)| number)
    }

    pub(crate) fn visible(&self) -> impl Iterator<Item = (u32, &Instance)> {
        self.instances().filter(|(_, instance)| !instance.is_hidden)
    }

    /// The number after that of the last mesh.
    pub(crate) fn mesh_count(&self) -> u32 {
        self.meshes.len() as u32
    }

    /// Checks a mesh against the layout. An error names the mesh by its number. A mesh that was removed is empty.
    pub(crate) fn view<'m>(&'m self, mesh: u32, layout: &'m VertexLayout, topology: Topology) -> Result<MeshView<'m>> {
        let Some(stored) = &self.meshes[mesh as usize].mesh else {
            return Ok(MeshView { words: Cow::Borrowed(&[]), indices: None, layout, topology });
        };
        stored.view(layout, topology).map_err(|error| match error {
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
        Ok(self.stored_mesh(instance.mesh)?.reindexed(indices))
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
