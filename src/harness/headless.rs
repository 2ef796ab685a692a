//! Finds an adapter, and opens a device on it.

use crate::error::{Error, Result};
use crate::gpu::device::buffers;
use crate::gpu::device::error_scope::guarded;
use crate::gpu::sync::pending::Pending;
use crate::gpu::sync::staging::Staging;
use crate::gpu::sync::submit::{self, Waiting};
use wgpu::BufferUsages;

const INSTALL: &str = "Install a Vulkan driver. With no GPU, lavapipe will do: `apt-get install mesa-vulkan-drivers \
                       libvulkan1` on Debian or Ubuntu, `dnf install mesa-vulkan-drivers` on Fedora";

/// The adapters that can run compute shaders, best first. `WGPU_BACKEND` and `VK_ICD_FILENAMES` narrow the list.
pub fn adapters() -> Vec<wgpu::AdapterInfo> {
    find_adapters().iter().map(wgpu::Adapter::get_info).collect()
}

fn find_adapters() -> Vec<wgpu::Adapter> {
    let backends: wgpu::Backends = wgpu::Backends::from_env().unwrap_or_default();
    let flags = wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL.with_env();
    let descriptor =
        wgpu::InstanceDescriptor { backends, flags, ..wgpu::InstanceDescriptor::new_without_display_handle() };
    let mut adapters = pollster::block_on(wgpu::Instance::new(descriptor).enumerate_adapters(backends));
    adapters
        .retain(|adapter| adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS));
    adapters.sort_by_key(|adapter| {
        use wgpu::DeviceType::{Cpu, DiscreteGpu, IntegratedGpu};
        let info = adapter.get_info();
        (
            info.device_type == Cpu,
            info.backend == wgpu::Backend::Gl,
            info.device_type != DiscreteGpu,
            info.device_type != IntegratedGpu,
        )
    });
    adapters
}

/// A device with no window, no optional feature and the default limits.
///
/// ```
/// let gpu = wgpu_clip::harness::Gpu::new()?;
/// assert_eq!(gpu.read_buffer(&gpu.buffer(&[1_u32, 2, 3])?)?[..3], [1, 2, 3]);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
}

impl Gpu {
    /// The colour format of [`Self::render_with`].
    pub const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
    /// The depth and stencil format of [`Self::render_with`]. Depth starts at 1.
    pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth24PlusStencil8;

    /// Opens the best of [`adapters`], or the best whose name contains `WGPU_ADAPTER_NAME`.
    ///
    /// # Errors
    ///
    /// Fails if there is no such adapter. The message says how to install one.
    pub fn new() -> Result<Self> {
        Self::with_requirements(wgpu::Features::empty(), wgpu::Limits::default())
    }

    /// Opens an adapter as [`Self::new`] does, with other features and limits. A limit that the adapter cannot meet is
    /// lowered.
    ///
    /// # Errors
    ///
    /// Fails if there is no such adapter, or if it lacks one of the features.
    pub fn with_requirements(features: wgpu::Features, limits: wgpu::Limits) -> Result<Self> {
        let adapters = find_adapters();
        let wanted = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default();
        let names: Vec<String> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
        let Some(found) = names.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())) else {
            let set = ["WGPU_BACKEND", "VK_ICD_FILENAMES"]
                .map(|key| std::env::var(key).map(|value| format!(" with {key}={value}")));
            return Err(Error::Adapter(match names.is_empty() {
                true => format!("none was found{}. {INSTALL}", set.into_iter().flatten().collect::<String>()),
                false => format!("WGPU_ADAPTER_NAME is {wanted:?}, which matches none of {names:?}"),
            }));
        };
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("wgpu_clip::harness"),
            required_features: features,
            required_limits: limits.or_worse_values_from(&adapters[found].limits()),
            ..Default::default()
        };
        let opened = pollster::block_on(adapters[found].request_device(&descriptor));
        let (device, queue) =
            opened.map_err(|error| Error::Adapter(format!("{} refused a device: {error}", names[found])))?;
        Ok(Self { device, queue })
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    /// The device's queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }

    /// The adapter's name and back end, for reports.
    pub fn name(&self) -> String {
        let info = self.device.adapter_info();
        format!("{} on {:?}", info.name, info.backend)
    }

    /// A buffer that holds `data`, and can be clipped, drawn and copied. It may end with some zeros.
    ///
    /// # Errors
    ///
    /// Fails if the device cannot hold the data.
    pub fn buffer<T: bytemuck::NoUninit>(&self, data: &[T]) -> Result<wgpu::Buffer> {
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::VERTEX | BufferUsages::INDEX;
        let words: Vec<u32> = bytemuck::pod_collect_to_vec(bytemuck::try_cast_slice::<T, u8>(data).unwrap_or_default());
        Ok(buffers::filled_buffer(&self.device, &self.queue, "wgpu_clip::harness", &words, usage)?.lend().clone())
    }

    /// Submits what `record` records, and waits for it to finish.
    ///
    /// # Errors
    ///
    /// Fails if `record` does, or if the device rejects the submission.
    pub fn run(&self, record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<()>) -> Result<()> {
        let mut encoder =
            self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("wgpu_clip::harness") });
        record(&mut encoder)?;
        guarded(&self.device, || self.queue.submit([encoder.finish()]))?;
        submit::wait(&self.device)
    }

    /// Submits what `record` records, and waits for the read-back that it returns.
    ///
    /// # Errors
    ///
    /// Fails if `record` does, or if the device rejects the submission.
    pub fn read<T>(&self, record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<Pending<T>>) -> Result<T> {
        submit::finish(submit::run(&self.device, &self.queue, Waiting::Block, record))
    }

    /// The words of a buffer that has `COPY_SRC` usage.
    ///
    /// # Errors
    ///
    /// Fails if the buffer lacks that usage, or if the device fails.
    pub fn read_buffer(&self, buffer: &wgpu::Buffer) -> Result<Vec<u32>> {
        let count = (buffer.size() / 4) as usize;
        let staging = Staging::new(&self.device)?;
        self.read(|encoder| {
            Pending::new(&staging, encoder, &[buffer], None, move |parts| Ok(parts[0][..count].to_vec()))
        })
    }
}
