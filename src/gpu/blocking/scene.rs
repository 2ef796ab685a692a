//! Clips a scene in CPU memory, and returns the result in CPU memory.

use crate::error::{Error, Result};
use crate::gpu::clipper::Clipper;
use crate::gpu::sync::submit::{self, Waiting};
use crate::input::mesh::Mesh;
use crate::input::scene::Scene;
use crate::output::capacity::Capacity;
use crate::output::clipped_scene::ClippedScene;
use crate::output::stats::Stats;
use crate::volume::builder::Volume;

/// The capacity of the first attempt. If that overflows, the statistics say what is needed.
const FIRST_CAPACITY: u32 = 1 << 12;

impl Clipper {
    /// Clips a scene as [`Self::clip_blocking`] clips a mesh. A scene that is past the device's limits is clipped one
    /// instance at a time.
    ///
    /// # Errors
    ///
    /// Fails if a mesh does not fit the layout, if the options or the volume do not suit a scene, or if the device
    /// fails.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn clip_scene_blocking(&self, queue: &wgpu::Queue, scene: &Scene, volume: &Volume) -> Result<ClippedScene> {
        self.clip_scene_blocking_with_progress(queue, scene, volume, |_| {})
    }

    /// Clips a scene as [`Self::clip_scene_blocking`] does. If the work is split, `progress` gets the number of input
    /// primitives that are done after each part.
    ///
    /// # Errors
    ///
    /// Fails if a mesh does not fit the layout, if the options or the volume do not suit a scene, or if the device
    /// fails.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn clip_scene_blocking_with_progress(
        &self,
        queue: &wgpu::Queue,
        scene: &Scene,
        volume: &Volume,
        progress: impl FnMut(u32),
    ) -> Result<ClippedScene> {
        submit::finish(self.clip_scene(queue, scene, volume, Waiting::Block, progress))
    }

    /// Clips a scene as [`Self::clip_async`] clips a mesh.
    ///
    /// # Errors
    ///
    /// Fails if a mesh does not fit the layout, if the options or the volume do not suit a scene, or if the device
    /// fails.
    pub async fn clip_scene_async(&self, queue: &wgpu::Queue, scene: &Scene, volume: &Volume) -> Result<ClippedScene> {
        self.clip_scene(queue, scene, volume, Waiting::Yield, |_| {}).await
    }

    async fn clip_scene(
        &self,
        queue: &wgpu::Queue,
        scene: &Scene,
        volume: &Volume,
        waiting: Waiting,
        mut progress: impl FnMut(u32),
    ) -> Result<ClippedScene> {
        match self.clip_together(queue, scene, volume, waiting).await {
            Err(Error::Limit { .. }) => {}
            result => return result,
        }
        let for_lists: Self =
            self.reconfigured(&self.layout, self.options.with_topology(self.options.topology.unrolled()))?;
        let mut out = ClippedScene::empty(self.options);
        for (number, instance) in scene.visible() {
            let mesh: Mesh = scene.list_of(instance, &self.layout, self.options.topology)?;
            let before: u32 = out.stats.input;
            let within = |done: u32| progress(before.saturating_add(done));
            out.push(number, for_lists.clip_slices(queue, &mesh, &instance.volume(volume), waiting, within).await?);
            progress(out.stats.input);
        }
        Ok(out)
    }

    async fn clip_together(
        &self,
        queue: &wgpu::Queue,
        scene: &Scene,
        volume: &Volume,
        waiting: Waiting,
    ) -> Result<ClippedScene> {
        let device: &wgpu::Device = &self.shared.device;
        let mut output = self.scene_buffer(scene, Capacity::from(FIRST_CAPACITY))?;
        for _ in 0..2 {
            let stats: Stats = submit::run(device, queue, waiting, |encoder| {
                self.record_scene(encoder, scene, volume, &mut output)?;
                output.read_stats(encoder)
            })
            .await?;
            if !stats.overflowed {
                return submit::run(device, queue, waiting, |encoder| output.read(encoder)).await;
            }
            output.resize(stats.capacity())?;
        }
        Err(Error::Device("the same input needed more capacity on a second run".into()))
    }
}
