//! A scene in, vectors out.

use crate::gpu::Clipper;
use crate::gpu::waiting::{Waiting, run};
use crate::{Capacity, ClippedScene, Error, Mesh, Result, Scene, Stats, Volume};

/// What is tried first. If that overflows, the statistics say what is needed.
const FIRST_CAPACITY: u32 = 1 << 12;

impl Clipper {
    /// As [`Self::clip_blocking`], for a scene. One that is past the device's limits is clipped an instance at a time.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn clip_scene_blocking(&self, queue: &wgpu::Queue, scene: &Scene, volume: &Volume) -> Result<ClippedScene> {
        self.clip_scene_blocking_with_progress(queue, scene, volume, |_| {})
    }

    /// As [`Self::clip_blocking_with_progress`], for a scene.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn clip_scene_blocking_with_progress(
        &self,
        queue: &wgpu::Queue,
        scene: &Scene,
        volume: &Volume,
        progress: impl FnMut(u32),
    ) -> Result<ClippedScene> {
        crate::gpu::waiting::finish(self.clip_scene(queue, scene, volume, Waiting::Block, progress))
    }

    /// As [`Self::clip_async`], for a scene.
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
            let stats: Stats = run(device, queue, waiting, |encoder| {
                self.record_scene(encoder, scene, volume, &mut output)?;
                output.read_stats(encoder)
            })
            .await?;
            if !stats.overflowed {
                return run(device, queue, waiting, |encoder| output.read(encoder)).await;
            }
            output.resize(stats.capacity())?;
        }
        Err(Error::Device("the same input needed more room on a second run".into()))
    }
}
