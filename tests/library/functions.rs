//! The exported WGSL functions, in a shader of our own.

use crate::support::exact::FRUSTUM;
use crate::support::random::Kind;
use crate::support::*;
use glam::{DMat3, Vec4};
use wgpu_clip::*;

fn run(source: String, triangles: &[Position]) -> Vec<[Position; 37]> {
    let (device, count) = (GPU.device(), triangles.len() / 3);
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let descriptor = wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &module,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    };
    let pipeline = device.create_compute_pipeline(&descriptor);
    let buffers = [GPU.buffer(triangles).unwrap(), GPU.buffer(&vec![[0_f32; 4]; 37 * count]).unwrap()];
    let entries =
        [0, 1].map(|binding| wgpu::BindGroupEntry { binding, resource: buffers[binding as usize].as_entire_binding() });
    let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &entries,
    });
    GPU.run(|encoder| {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(count as u32, 1, 1);
        Ok(())
    })
    .unwrap();
    bytemuck::pod_collect_to_vec(&GPU.read_buffer(&buffers[1]).unwrap())
}

#[test]
fn outcode_facing_segment_and_triangle_agree_with_the_reference() {
    let positions: Vec<Position> = random::triangles(Kind::Uniform, 1000, 1).iter().map(random::position).collect();
    let variants = [
        (WGSL, "", Volume::clip_space()),
        (
            WGSL_WITH_USER_PLANES,
            "wgpu_clip_planes[9] = vec4f(0.5, 1, 0, 0.5);",
            Volume::clip_space().with_plane([0.5, 1.0, 0.0, 0.5]),
        ),
    ];
    for (functions, planes, volume) in variants {
        let outcomes = run(
            format!("{functions}fn set_planes() {{ {planes} }}\n{}", include_str!("../functions.wgsl")),
            &positions,
        );
        let (mut fans, mut sources, mut ends, mut line_sources) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (source, (outcome, triangle)) in (0..).zip(outcomes.iter().zip(positions.chunks(3))) {
            let [count, visible, outcode, facing] = outcome[36];
            for k in 0..count as usize {
                let blend: Vec4 = (0..3).map(|i| outcome[17 + k][i] * Vec4::from(triangle[i])).sum();
                assert!(blend.abs_diff_eq(outcome[k].into(), 1e-5));
                fans.extend((k >= 2).then(|| [outcome[0], outcome[k - 1], outcome[k]]));
                sources.extend((k >= 2).then_some(source));
            }
            ends.extend((visible == 1.0).then_some([outcome[34], outcome[35]]));
            line_sources.extend((visible == 1.0).then_some(source));
            let outside = |i: &usize| Vec4::from(FRUSTUM[*i]).dot(triangle[0].into()) < 0.0;
            assert_eq!(outcode as u32 & 63, (0..6).filter(outside).map(|i| 1 << i).sum::<u32>());
            let determinant =
                DMat3::from_cols_array_2d(&[0, 1, 2].map(|k| [0, 1, 3].map(|i| triangle[k][i].into()))).determinant();
            assert_eq!(f64::from(facing), determinant.signum());
        }
        assert!(fans.len() > 500 && ends.len() > 100);
        assert_checks(
            &bare(),
            &Mesh::new(&positions),
            &volume,
            &Clipped::from_parts(&bare(), tagged(), &Mesh::new(&fans), &sources).unwrap(),
        );
        let lines: Vec<Position> = positions.chunks(3).flat_map(|triangle| [triangle[0], triangle[1]]).collect();
        let result =
            Clipped::from_parts(&bare(), tagged().with_topology(Topology::LineList), &Mesh::new(&ends), &line_sources);
        assert_checks(&bare(), &Mesh::new(&lines), &volume, &result.unwrap());
    }
}
