//! Draws live caps, and works out from real caps what each pixel should show.

use super::*;
use glam::{DMat4, DVec2, DVec3, DVec4, Mat4, Vec3};
use wgpu::{CompareFunction, TextureFormat};
use wgpu_clip::section::{self, Capped};

pub const SIDE: u32 = 128;

/// The shader gives the instance plus 1, the plane, the depth, and whether the section is open.
const SHADER: &str = "
@group(0) @binding(0) var<uniform> first_number: u32;
struct Shaded { @location(0) facts: vec4u, @location(1) position: vec4u, @builtin(frag_depth) depth: f32 }
@fragment fn shade(point: WgpuClipCapPoint) -> Shaded {
    let cap = wgpu_clip_cap(point);
    let facts = vec4u(cap.instance + first_number, cap.plane, bitcast<u32>(cap.depth), u32(cap.is_open));
    return Shaded(facts, vec4u(bitcast<vec3u>(cap.position), pack4x8snorm(vec4f(cap.normal, 0))), cap.depth);
}";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub instance: u32,
    pub plane: u32,
    pub depth: f64,
    pub position: DVec3,
    pub normal: DVec3,
    pub is_open: bool,
}

pub fn target(format: TextureFormat, sample_count: u32) -> wgpu::Texture {
    let copied = if sample_count == 1 && format.has_color_aspect() {
        wgpu::TextureUsages::COPY_SRC
    } else {
        wgpu::TextureUsages::empty()
    };
    GPU.device().create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | copied,
        view_formats: &[],
        #[cfg(feature = "wgpu-31")]
        texture_binding_view_dimension: None,
    })
}

pub fn words_of(texture: &wgpu::Texture) -> Vec<u32> {
    let row_bytes = SIDE * texture.format().block_copy_size(None).unwrap();
    let buffer = GPU.buffer(&vec![0_u8; (row_bytes * SIDE) as usize]).unwrap();
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
    let copy = |encoder: &mut wgpu::CommandEncoder| {
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        Ok(())
    };
    GPU.run(copy).unwrap();
    GPU.read_buffer(&buffer).unwrap()
}

/// A pass that clears its targets. Each has a texture to be resolved to, or none.
pub fn begin<'e>(
    encoder: &'e mut wgpu::CommandEncoder,
    colors: &[(&wgpu::Texture, Option<&wgpu::Texture>)],
    depth: &wgpu::Texture,
    depth_load: wgpu::LoadOp<f32>,
) -> wgpu::RenderPass<'e> {
    let view = |texture: &wgpu::Texture| texture.create_view(&Default::default());
    let views: Vec<_> = colors.iter().map(|&(color, resolved)| (view(color), resolved.map(view))).collect();
    let attachments = views.iter().map(|(view, resolved)| {
        Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: resolved.as_ref(),
            ops: Default::default(),
        })
    });
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &attachments.collect::<Vec<_>>(),
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &view(depth),
            depth_ops: Some(wgpu::Operations { load: depth_load, store: wgpu::StoreOp::Store }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}

/// Draws with a shader of its own, into `Depth32Float`.
pub struct Prober {
    renderer: CapRenderer,
    group: wgpu::BindGroup,
    far_depth: f32,
}

impl Prober {
    pub fn new(is_reversed: bool) -> Self {
        let ty = wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let entries =
            [wgpu::BindGroupLayoutEntry { binding: 0, visibility: wgpu::ShaderStages::FRAGMENT, ty, count: None }];
        let layout =
            GPU.device().create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let one = GPU.device().create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 16,
            usage,
            mapped_at_creation: false,
        });
        GPU.queue().write_buffer(&one, 0, bytemuck::bytes_of(&1_u32));
        let entries = [wgpu::BindGroupEntry { binding: 0, resource: one.as_entire_binding() }];
        let group = GPU.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &layout,
            entries: &entries,
        });

        let (layouts, compare) =
            ([&layout], if is_reversed { CompareFunction::Greater } else { CompareFunction::Less });
        let pass = CapPass::new(TextureFormat::Depth32Float, compare)
            .with_target(TextureFormat::Rgba32Uint)
            .with_target(TextureFormat::Rgba32Uint)
            .with_fragment_shader(SHADER, &layouts);
        Self { renderer: CapRenderer::new(GPU.device(), &pass).unwrap(), group, far_depth: f32::from(!is_reversed) }
    }

    pub fn draw(&mut self, caps: &LiveCaps, camera: [[f32; 4]; 4]) -> Vec<Option<Hit>> {
        let [facts, places] = [(); 2].map(|()| target(TextureFormat::Rgba32Uint, 1));
        let depth = target(TextureFormat::Depth32Float, 1);
        let draw = |encoder: &mut wgpu::CommandEncoder| {
            self.renderer.set_camera(encoder, camera, [0.0, 0.0, SIDE as f32, SIDE as f32])?;
            let mut pass =
                begin(encoder, &[(&facts, None), (&places, None)], &depth, wgpu::LoadOp::Clear(self.far_depth));
            pass.set_bind_group(0, &self.group, &[]);
            self.renderer.draw(&mut pass, caps)
        };
        GPU.run(draw).unwrap();
        let hit = |(facts, place): (&[u32], &[u32])| {
            Some(Hit {
                instance: facts[0].checked_sub(1)?,
                plane: facts[1],
                depth: f32::from_bits(facts[2]).into(),
                position: [0, 1, 2].map(|i| f64::from(f32::from_bits(place[i]))).into(),
                normal: [0, 1, 2].map(|i| f64::from((place[3] >> (8 * i)) as i8) / 127.0).into(),
                is_open: facts[3] == 1,
            })
        };
        words_of(&facts).chunks(4).zip(words_of(&places).chunks(4)).map(hit).collect()
    }
}

/// A triangle of a real cap, in the world.
#[derive(Clone, Copy)]
pub struct CapTriangle {
    instance: u32,
    plane: u32,
    corners: [DVec3; 3],
}

pub fn real_caps(solid: &Capped, matrix: [[f32; 4]; 4]) -> Vec<CapTriangle> {
    let to_world = Mat4::from_cols_array_2d(&matrix).as_dmat4();
    let of_cap = |(corners, origin): ([DVec3; 3], &section::Origin)| match *origin {
        section::Origin::Cap(plane) => Some(CapTriangle {
            instance: solid.instance().unwrap_or(0),
            plane,
            corners: corners.map(|p| to_world.transform_point3(p)),
        }),
        _ => None,
    };
    caps::triangles(solid).into_iter().zip(solid.origins()).filter_map(of_cap).collect()
}

/// The triangles that may show in each block of 8 by 8 pixels.
fn in_blocks(triangles: &[CapTriangle], camera: DMat4) -> Vec<Vec<CapTriangle>> {
    let mut blocks = vec![Vec::new(); (SIDE * SIDE / 64) as usize];
    for triangle in triangles {
        let clip = triangle.corners.map(|corner| camera * corner.extend(1.0));
        let [a, b, c] = clip.map(|c| (DVec2::new(c.x, -c.y) / c.w + 1.0) * f64::from(SIDE / 16));
        let [least, most] = match clip.iter().all(|corner| corner.w > 0.0) {
            true => {
                [a.min(b).min(c), a.max(b).max(c)].map(|bound| bound.as_uvec2().min(glam::UVec2::splat(SIDE / 8 - 1)))
            }
            false => [0, SIDE / 8 - 1].map(glam::UVec2::splat),
        };
        for (x, y) in (least.y..=most.y).flat_map(|y| (least.x..=most.x).map(move |x| (x, y))) {
            blocks[(y * SIDE / 8 + x) as usize].push(*triangle);
        }
    }
    blocks
}

/// The nearest cap along the ray through a point of the picture. Of several in one place, the lowest instance.
fn cast(triangles: &[CapTriangle], camera: DMat4, pixel: DVec2, is_reversed: bool) -> Option<Hit> {
    let ndc = (2.0 * pixel / f64::from(SIDE) - 1.0) * DVec2::new(1.0, -1.0);
    let hits = triangles.iter().filter_map(|triangle| {
        let clip: [DVec4; 3] = triangle.corners.map(|corner| camera * corner.extend(1.0));
        let weights = DVec3::from(clip.map(|c| c.x - ndc.x * c.w)).cross(DVec3::from(clip.map(|c| c.y - ndc.y * c.w)));
        let weights = weights / weights.element_sum();
        let point: DVec4 = (0..3).map(|k| weights[k] * clip[k]).sum();
        let position: DVec3 = (0..3).map(|k| weights[k] * triangle.corners[k]).sum();
        let (depth, CapTriangle { instance, plane, .. }) = (point.z / point.w, *triangle);
        let is_hit = weights.min_element() >= 0.0 && point.w > 0.0 && (-1e-5..=1.0 + 1e-5).contains(&depth);
        is_hit.then_some(Hit { instance, plane, depth, position, normal: DVec3::ZERO, is_open: false })
    });
    hits.reduce(
        |best, hit| if (hit.depth - best.depth) * if is_reversed { 1.0 } else { -1.0 } > 1e-6 { hit } else { best },
    )
}

/// A pixel may differ only within a twentieth of a pixel of an edge. Returns how many show a cap.
#[track_caller]
pub fn assert_shows(
    name: &str,
    found: &[Option<Hit>],
    triangles: &[CapTriangle],
    volume: &Volume,
    camera: [[f32; 4]; 4],
    is_reversed: bool,
) -> usize {
    let (camera, planes) = (Mat4::from_cols_array_2d(&camera).as_dmat4(), volume.planes().unwrap());
    let agree = |found: Option<Hit>, expected: Option<Hit>| match found.zip(expected) {
        Some((a, b)) => (a.instance, a.plane) == (b.instance, b.plane) && (a.depth - b.depth).abs() < 1e-4,
        None => found == expected,
    };
    let blocks = in_blocks(triangles, camera);
    for (number, &hit) in (0..).zip(found) {
        let triangles = &blocks[(number / SIDE / 8 * SIDE / 8 + number % SIDE / 8) as usize];
        let center = DVec2::new(f64::from(number % SIDE), f64::from(number / SIDE)) + 0.5;
        let expected = cast(triangles, camera, center, is_reversed);
        let ids = |hit: Option<Hit>| hit.map(|hit| (hit.instance, hit.plane));
        let is_near_an_edge = || {
            let mut around = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].into_iter();
            around.any(|step| {
                ids(cast(triangles, camera, center + 0.05 * DVec2::from(step), is_reversed)) != ids(expected)
            })
        };
        assert!(
            agree(hit, expected) || is_near_an_edge(),
            "{name} at {center} on {}: {hit:?}, not {expected:?}",
            GPU.name()
        );
        if let Some((hit, expected)) = hit.zip(expected).filter(|_| agree(hit, expected)) {
            let inward =
                Vec3::from_slice(&planes.iter().find(|(id, _)| *id == hit.plane).unwrap().1).normalize().as_dvec3();
            let normal = if hit.plane >= FIRST_CUTAWAY_PLANE { inward } else { -inward };
            assert!(
                hit.position.distance(expected.position) < 0.02 && hit.normal.distance(normal) < 0.02,
                "{name}: {hit:?}, not {expected:?}"
            );
        }
    }
    found.iter().flatten().count()
}
