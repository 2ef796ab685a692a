//! An app on wgpu 30 clips a batch on its own device.

use wgpu::util::DeviceExt;
use wgpu_clip::{Batch, Clipper, Mesh, Options, VertexLayout, Volume};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let triangle: [[f32; 4]; 3] = [[1.5, -1.5, 0.5, 1.0], [0.0, 1.5, -0.25, 1.0], [-1.5, 0.0, 1.25, 1.0]];
    let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
    let contents = bytemuck::cast_slice(&triangle);
    let vertices = device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });

    let (layout, volume) = (VertexLayout::xyzw(16, 0), Volume::clip_space());
    let clipper = Clipper::with_options(&device, &layout, Options::new().with_source_ids(true))?;
    let mut kept = clipper.append_buffer(16)?;
    let mut encoder = device.create_command_encoder(&Default::default());
    clipper.record(&mut encoder, &Batch::new(&vertices, 3), &volume, &mut kept)?;
    let pending = kept.read(&mut encoder)?;
    queue.submit([encoder.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely())?;

    let clipped = pollster::block_on(pending)?.remove(0);
    let report = wgpu_clip::check(&layout, &Mesh::new(&triangle), &volume, &clipped)?;
    assert!(report.passed() && clipped.stats().needed == 7, "{report}");
    println!("wgpu 30 on {}: {report}", adapter.get_info().name);
    Ok(())
}
