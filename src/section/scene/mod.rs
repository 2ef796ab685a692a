//! Caps the instances of a scene.
//!
//! An instance whose mesh is closed is capped by itself. The others are capped together, because a file often
//! splits one solid among several parts, by material or by face. So are a cavity and the solid round it.
//!
//! [`mesh_info`] classifies each mesh, [`group`] joins the instances that are capped together, and [`part`] is one
//! instance's share of a group's result.

pub(crate) mod group;
pub(crate) mod mesh_info;
pub(crate) mod part;

use super::capped::Capped;
use super::capper::{Capper, Cutter};
use super::contour::Contour;
use crate::error::Result;
use crate::gpu::clipper::Clipper;
use crate::gpu::sync::submit::{Waiting, finish};
use crate::input::options::Options;
use crate::input::scene::Scene;
use crate::output::stats::Stats;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;
use group::{Group, Member};
use mesh_info::{Containment, MeshInfo};

/// A cut scene with its caps. An instance that is in neither list has nothing left.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CappedScene {
    whole: Vec<u32>,
    cut: Vec<Capped>,
    gap_count: usize,
    widest_gap: f64,
    uncapped: Vec<Contour>,
    stats: Stats,
}

impl CappedScene {
    /// The instances that lose nothing and gain no cap, in the order of their numbers.
    pub fn whole(&self) -> &[u32] {
        &self.whole
    }

    /// Each instance that is not whole, with its caps, in the order of [the instances' numbers](Capped::instance).
    ///
    /// Positions and normals are in the mesh's own space, and UVs and areas are at the world's scale. A cap that closes
    /// several instances belongs to one of them. Gaps, open cuts and statistics are reported for the whole scene, and
    /// not for each instance.
    pub fn cut(&self) -> &[Capped] {
        &self.cut
    }

    /// The number of gaps that were bridged to make the caps: see [`Capped::gap_count`].
    pub fn gap_count(&self) -> usize {
        self.gap_count
    }

    /// The width in the world of the widest gap that was bridged, or 0.
    pub fn widest_gap(&self) -> f64 {
        self.widest_gap
    }

    /// The cuts that have no cap, in world space: see [`Capped::uncapped`].
    pub fn uncapped(&self) -> &[Contour] {
        &self.uncapped
    }

    /// The statistics that a clip of each instance with no caps would give.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}

impl Capper {
    /// Cuts and caps a scene on the CPU, as [`Self::cap`] does a mesh. The volume is in world space.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::cap`] does, or if the options do not suit a scene.
    pub fn cap_scene(
        &self,
        layout: &VertexLayout,
        options: Options,
        scene: &Scene,
        volume: &Volume,
    ) -> Result<CappedScene> {
        finish(self.run_scene(layout, options, scene, volume, Cutter::Cpu))
    }

    /// Cuts and caps a scene, with the edges cut by [`Clipper::clip_blocking`].
    ///
    /// # Errors
    ///
    /// Fails as [`Self::cap_scene`] does, or if the device fails.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn cap_scene_blocking(
        &self,
        clipper: &Clipper,
        queue: &wgpu::Queue,
        scene: &Scene,
        volume: &Volume,
    ) -> Result<CappedScene> {
        let cutter = Cutter::Gpu(clipper, queue, Waiting::Block);
        finish(self.run_scene(&clipper.layout, clipper.options, scene, volume, cutter))
    }

    /// Cuts and caps a scene, with the edges cut by [`Clipper::clip_async`].
    ///
    /// # Errors
    ///
    /// Fails as [`Self::cap_scene`] does, or if the device fails.
    pub async fn cap_scene_async(
        &self,
        clipper: &Clipper,
        queue: &wgpu::Queue,
        scene: &Scene,
        volume: &Volume,
    ) -> Result<CappedScene> {
        let cutter = Cutter::Gpu(clipper, queue, Waiting::Yield);
        self.run_scene(&clipper.layout, clipper.options, scene, volume, cutter).await
    }

    async fn run_scene(
        &self,
        layout: &VertexLayout,
        options: Options,
        scene: &Scene,
        volume: &Volume,
        cutter: Cutter<'_>,
    ) -> Result<CappedScene> {
        let options = Options::new().with_topology(options.topology).with_precision(options.precision);
        crate::input::scene::validate(layout, options)?;
        let attributes = self.attributes(layout, options)?;
        let max_gap: f64 = self.max_gap()?;
        volume.planes()?;
        let info_of = |mesh: u32| scene.view(mesh, layout, options.topology).map(MeshInfo::new);
        let infos: Vec<MeshInfo> = (0..scene.mesh_count()).map(info_of).collect::<Result<_>>()?;

        let mut out = CappedScene::default();
        let mut touched: Vec<Member> = Vec::new();
        for (number, instance) in scene.visible() {
            let member = Member { number, instance, info: &infos[instance.mesh as usize] };
            match member.info.reach(&instance.volume(volume))? {
                Containment::Cut => touched.push(member),
                reach => out.add_uncut(member, reach),
            }
        }
        let for_lists: Options = options.with_topology(options.topology.unrolled());
        let interleaved: VertexLayout = layout.interleaved();
        for members in group::sort(touched) {
            let group = Group::new(members, volume);
            let capper = Capper::new().with_max_gap(max_gap / group.scale);
            let together: Capped = capper.run(&interleaved, for_lists, &group.mesh(), &group.volume, cutter).await?;
            out.add_findings(&group, &together);
            out.add_parts(group.split(together, volume, attributes)?);
        }
        out.whole.sort_unstable();
        out.cut.sort_by_key(Capped::instance);
        Ok(out)
    }
}

impl CappedScene {
    fn add_uncut(&mut self, Member { number, info, .. }: Member, reach: Containment) {
        let input = info.triangles().len() as u32;
        let valid = info.valid_count;
        let accepted: u32 = if reach == Containment::Inside { valid } else { 0 };
        let rejected = valid - accepted;
        let invalid = input - valid;
        self.stats += Stats { input, accepted, rejected, invalid, needed: accepted, ..Stats::default() };
        if accepted > 0 {
            self.whole.push(number);
        }
    }

    fn add_findings(&mut self, group: &Group, together: &Capped) {
        self.stats += together.stats;
        self.gap_count += together.gap_count;
        self.widest_gap = self.widest_gap.max(together.widest_gap * group.scale);
        self.uncapped.extend(together.uncapped.iter().map(|contour| group.contour_in_world(contour)));
    }

    fn add_parts(&mut self, parts: Vec<(Member, Capped)>) {
        for (member, part) in parts {
            if member.is_unchanged_in(&part) {
                self.whole.push(member.number);
            } else if !part.indices.is_empty() {
                self.cut.push(part);
            }
        }
    }
}
