//! Caps the instances of a scene.
//!
//! An instance whose mesh is closed is capped by itself. The others are capped together, because a file often
//! splits one solid among several parts, by material or by face. So are a cavity and the solid round it.

mod group;
mod part;
mod survey;

use super::capper::Cutter;
use super::{Capped, Capper, Contour};
use crate::gpu::waiting::{Waiting, finish};
use crate::{Clipper, Options, Result, Scene, Stats, VertexLayout, Volume};
use group::{Group, Member};
use survey::{Reach, Survey};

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

    /// Each other instance with its caps, in the order of [their numbers](Capped::instance).
    ///
    /// Positions and normals are in its mesh's own space, and UVs and areas at the world's scale. A cap that
    /// closes several instances belongs to one of them. Gaps, open cuts and statistics are the whole scene's,
    /// so each of these reports none.
    pub fn cut(&self) -> &[Capped] {
        &self.cut
    }

    /// As [`Capped::gap_count`].
    pub fn gap_count(&self) -> usize {
        self.gap_count
    }

    /// As [`Capped::widest_gap`], in the world.
    pub fn widest_gap(&self) -> f64 {
        self.widest_gap
    }

    /// As [`Capped::uncapped`], in the world.
    pub fn uncapped(&self) -> &[Contour] {
        &self.uncapped
    }

    /// What a clip of each instance with no caps would count.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}

impl Capper {
    /// As [`Self::cap`], for a scene and a volume in world space.
    pub fn cap_scene(
        &self,
        layout: &VertexLayout,
        options: Options,
        scene: &Scene,
        volume: &Volume,
    ) -> Result<CappedScene> {
        finish(self.run_scene(layout, options, scene, volume, Cutter::Cpu))
    }

    /// As [`Self::cap_blocking`], for a scene.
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

    /// As [`Self::cap_async`], for a scene.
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
        crate::scene::validate(layout, options)?;
        let attributes = self.attributes(layout, options)?;
        let max_gap: f64 = self.max_gap()?;
        volume.planes()?;
        let survey_of = |mesh: u32| scene.view(mesh, layout, options.topology).map(Survey::new);
        let surveys: Vec<Survey> = (0..scene.mesh_count()).map(survey_of).collect::<Result<_>>()?;

        let mut out = CappedScene::default();
        let mut touched: Vec<Member> = Vec::new();
        for (number, instance) in scene.visible() {
            let member = Member { number, instance, survey: &surveys[instance.mesh as usize] };
            match member.survey.reach(&instance.volume(volume))? {
                Reach::Cut => touched.push(member),
                reach => out.add_uncut(member, reach),
            }
        }
        let for_lists: Options = options.with_topology(options.topology.unrolled());
        let interleaved: VertexLayout = layout.interleaved();
        for members in group::sort(touched) {
            let group = Group::new(members, volume);
            let capper = Capper::new().with_max_gap(max_gap / group.scale);
            let together: Capped = capper.run(&interleaved, for_lists, &group.mesh(), &group.volume, cutter).await?;
            out.add_group(&group, &together, group.split(&together, volume, attributes)?);
        }
        out.whole.sort_unstable();
        out.cut.sort_by_key(Capped::instance);
        Ok(out)
    }
}

impl CappedScene {
    fn add_uncut(&mut self, Member { number, survey, .. }: Member, reach: Reach) {
        let input = survey.triangles.len() as u32;
        let valid = survey.valid_count;
        let accepted: u32 = if reach == Reach::Inside { valid } else { 0 };
        let rejected = valid - accepted;
        let invalid = input - valid;
        self.stats.add(&Stats { input, accepted, rejected, invalid, needed: accepted, ..Stats::default() });
        if accepted > 0 {
            self.whole.push(number);
        }
    }

    fn add_group(&mut self, group: &Group, together: &Capped, parts: Vec<(Member, Capped)>) {
        self.stats.add(&together.stats);
        self.gap_count += together.gap_count;
        self.widest_gap = self.widest_gap.max(together.widest_gap * group.scale);
        self.uncapped.extend(together.uncapped.iter().map(|contour| group.contour_in_world(contour)));
        for (member, part) in parts {
            if member.is_unchanged_in(&part) {
                self.whole.push(member.number);
            } else if !part.indices.is_empty() {
                self.cut.push(part);
            }
        }
    }
}
