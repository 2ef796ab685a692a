//! Gathers a batch's buffers into one interleaved buffer, where the stages cannot read them as they are.
//!
//! Gathering is needed for several buffers, for origins, and where wide words would be misaligned. A batch whose
//! indices name few of its vertices gets one vertex for each index instead, so that no later stage pays for the rest.

use super::batch::{Buffers, check_binding_size};
use crate::error::Result;
use crate::gpu::clipper::Clipper;
use crate::gpu::device::buffers::binding_limit;
use crate::gpu::device::span::Span;
use crate::gpu::output::scratch::Scratch;
use crate::gpu::pipeline::bound_stage::BoundStage;
use crate::gpu::pipeline::fields::{WIDE_WORD_BYTES, has_wide_words};
use crate::gpu::pipeline::settings::Settings;
use crate::gpu::pipeline::stages::Stage;
use crate::gpu::pipeline::structs::Job;
use crate::input::working_layout::ORIGIN_WORDS;
use std::num::NonZeroU64;
use std::sync::Arc;

/// A vertex buffer that is no larger than this is copied whole, however few of its vertices are used.
const SMALL_BYTES: u64 = 64 << 10;
/// Every device can bind a uniform at a multiple of this offset.
const JOB_STRIDE_BYTES: usize = 256;

pub(crate) struct Gather {
    pub(crate) vertices: Span,
    /// The new indices, if one vertex is gathered for each index.
    pub(crate) indices: Option<Span>,
    source_indices: Option<Span>,
    /// One job for each buffer, or for each part of a buffer that is too large to bind.
    jobs: Vec<(Job, Span)>,
}

impl Gather {
    pub(crate) fn where_needed(clipper: &Clipper, buffers: &Buffers, scratch: &mut Scratch) -> Result<Option<Self>> {
        let device = &clipper.shared.device;
        let options = clipper.options;
        let own_words = (buffers.vertices.iter().map(|span| span.element_bytes).sum::<u64>() / 4) as u32;
        let stride_bytes: u32 = 4 * (own_words + if options.origins { ORIGIN_WORDS as u32 } else { 0 });
        let followed: Option<&Span> =
            buffers.indices.as_ref().filter(|_| follows_indices(device, buffers, stride_bytes));
        let is_misaligned: bool = has_wide_words(&clipper.layout, options, &clipper.fields)
            && !buffers.vertices[0].start.is_multiple_of(WIDE_WORD_BYTES.into());
        if followed.is_none() && buffers.vertices.len() == 1 && !options.origins && !is_misaligned {
            return Ok(None);
        }
        let place_count: u32 = followed.unwrap_or(&buffers.vertices[0]).count;
        let vertex_bytes: u64 = u64::from(place_count) * u64::from(stride_bytes);
        check_binding_size(clipper, vertex_bytes)?;

        let shared = Job {
            place_count,
            follows_indices: followed.is_some().into(),
            is_limited: (followed.is_some() || buffers.indices.is_none()).into(),
            first_index: followed.map_or(0, |indices| (indices.lead() / indices.element_bytes) as u32),
            short_indices: followed.is_some_and(|indices| indices.element_bytes == 2).into(),
            has_runs: options.topology.has_runs().into(),
            base_vertex: buffers.base_vertex as u32,
            vertex_count: buffers.vertices[0].count,
            out_stride: stride_bytes / 4,
            origin_offset: if options.origins { own_words } else { 0 },
            origin_base: buffers.first_vertex,
            ..Job::default()
        };
        let jobs: Vec<(Job, Span)> = jobs_for(&buffers.vertices, shared, binding_limit(device));
        let index_bytes: u64 = followed.map_or(0, |indices| 4 * u64::from(indices.count));
        scratch.reserve_gathered(device, vertex_bytes, index_bytes, (JOB_STRIDE_BYTES * jobs.len()) as u64)?;
        Ok(Some(Self {
            vertices: Span::of_own(&scratch.gathered_vertices, stride_bytes, place_count),
            indices: followed.map(|_| Span::of_own(&scratch.gathered_indices, 4, place_count)),
            source_indices: followed.cloned(),
            jobs,
        }))
    }

    /// The bytes that the scratch memory's `jobs` buffer must hold.
    pub(crate) fn job_bytes(&self) -> Vec<u8> {
        let mut bytes: Vec<u8> = Vec::new();
        for (job, _) in &self.jobs {
            bytes.extend(bytemuck::bytes_of(job));
            bytes.resize(bytes.len().next_multiple_of(JOB_STRIDE_BYTES), 0);
        }
        bytes
    }

    pub(crate) fn bind(&self, clipper: &Clipper, scratch: &Scratch) -> Result<Vec<Arc<BoundStage>>> {
        let bind_one = |(number, (_, source)): (usize, &(Job, Span))| {
            let offset = (JOB_STRIDE_BYTES * number) as u64;
            let size = NonZeroU64::new(JOB_STRIDE_BYTES as u64);
            let job = wgpu::BufferBinding { buffer: &scratch.jobs, offset, size };
            let absent = scratch.spare.as_entire_binding();
            clipper.bind_stage(Stage::Gather, Settings::default(), |name| match name {
                "job" => wgpu::BindingResource::Buffer(job.clone()),
                "vertices" => source.binding().unwrap_or(absent.clone()),
                "indices" => self.source_indices.as_ref().and_then(Span::binding).unwrap_or(absent.clone()),
                "out_vertices" => scratch.gathered_vertices.as_entire_binding(),
                "out_indices" => scratch.gathered_indices.as_entire_binding(),
                _ => scratch.params.as_entire_binding(),
            })
        };
        self.jobs.iter().enumerate().map(bind_one).collect()
    }
}

fn follows_indices(device: &wgpu::Device, buffers: &Buffers, stride_bytes: u32) -> bool {
    let vertices: &Span = &buffers.vertices[0];
    let index_count: u32 = buffers.indices.as_ref().map_or(0, |indices| indices.count);
    let size_bytes: u64 = u64::from(vertices.count) * u64::from(stride_bytes);
    let is_sparse: bool = vertices.count / 2 > index_count && size_bytes > SMALL_BYTES;
    is_sparse || size_bytes.max(vertices.binding_bytes()) > binding_limit(device) || buffers.base_vertex < 0
}

fn jobs_for(buffers: &[Span], shared: Job, binding_limit: u64) -> Vec<(Job, Span)> {
    let mut jobs: Vec<(Job, Span)> = Vec::new();
    let mut out_offset: u32 = 0;
    for buffer in buffers {
        let stride = (buffer.element_bytes / 4) as u32;
        let step = buffer.max_in(binding_limit);
        for first_vertex in (0..buffer.count.max(1)).step_by(step as usize) {
            let end_vertex: u32 = buffer.count.min(first_vertex.saturating_add(step));
            let part: Span = buffer.part(first_vertex..end_vertex);
            let first_word = (part.lead() / 4) as u32;
            let is_first = jobs.is_empty().into();
            jobs.push((Job { first_vertex, end_vertex, first_word, stride, out_offset, is_first, ..shared }, part));
        }
        out_offset += stride;
    }
    jobs
}
