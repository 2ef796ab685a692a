//! Joins instances into one mesh to be capped, and takes the result apart again.

use super::mesh_info::MeshInfo;
use super::part::{LastCopy, Originals, Part, affine, bits, moved};
use crate::error::Result;
use crate::input::instance::Instance;
use crate::input::mesh::Mesh;
use crate::math::matrix::{Matrix, is_mirroring};
use crate::section::assemble::CapAttributes;
use crate::section::capped::{Cap, Capped, Origin};
use crate::section::contour::{Contour, Opening};
use crate::section::geometry::points::key;
use crate::section::geometry::vertices::position_in;
use crate::volume::builder::Volume;
use glam::{DAffine3, DMat3};
use rstar::primitives::Rectangle;
use rstar::{AABB, RTree};
use std::borrow::Cow;

/// A matrix whose axes are this close to square and equal changes all lengths alike.
const EVEN_SLACK: f64 = 1e-4;

#[derive(Clone, Copy)]
pub(crate) struct Member<'a> {
    pub(crate) number: u32,
    pub(crate) instance: &'a Instance,
    pub(crate) info: &'a MeshInfo<'a>,
}

impl Member<'_> {
    /// Whether the instance's matrix flattens it. Such a matrix has no inverse by which to bring a shared result back.
    fn is_flattened(&self) -> bool {
        !affine(&self.instance.matrix).inverse().is_finite()
    }

    fn bounds(&self) -> AABB<[f32; 3]> {
        let to_world: DAffine3 = affine(&self.instance.matrix);
        AABB::from_points(&self.info.corners().map(|corner| moved(&to_world, corner).map(|c| c.clamp(-1e18, 1e18))))
    }

    pub(crate) fn is_unchanged_in(&self, part: &Capped) -> bool {
        let positions = |place: usize| -> [[u32; 3]; 3] {
            let vertex = |index: u32| &part.words[index as usize * part.layout.stride_words()..];
            [0, 1, 2].map(|k| key(position_in(&part.layout, vertex(part.indices[3 * place + k]))))
        };
        let is_its_source = |(place, origin): (usize, &Origin)| match *origin {
            Origin::Surface(source) => {
                let own = self.info.triangles()[source as usize].map(|vertex| key(self.info.position(vertex)));
                positions(place).iter().all(|corner| own.contains(corner))
            }
            Origin::Cap(_) => false,
        };
        part.origins.len() == self.info.valid_count as usize && part.origins.iter().enumerate().all(is_its_source)
    }
}

/// Sorts instances into the groups that are capped together.
pub(crate) fn sort(members: Vec<Member>) -> Vec<Vec<Member>> {
    if members.len() == 1 {
        return vec![members];
    }
    let is_cavity = |member: &&Member| !member.is_flattened() && member.info.is_inside_out();
    let cavities: RTree<Rectangle<[f32; 3]>> =
        RTree::bulk_load(members.iter().filter(is_cavity).map(|member| member.bounds().into()).collect());
    let is_or_holds_a_cavity = |member: &Member| cavities.locate_in_envelope(member.bounds()).next().is_some();
    let (alone, together): (Vec<Member>, Vec<Member>) = members
        .into_iter()
        .partition(|member| member.is_flattened() || (member.info.is_closed() && !is_or_holds_a_cavity(member)));
    let groups = std::iter::once(together).chain(alone.into_iter().map(|member| vec![member]));
    groups.filter(|members| !members.is_empty()).collect()
}

pub(crate) struct Group<'a> {
    members: Vec<Member<'a>>,
    /// The matrix of all members, if they are cut in their own space. Otherwise they are cut in the world's.
    shared: Option<Matrix>,
    /// The factor that takes a length in the group's space to the world.
    pub(crate) scale: f64,
    pub(crate) volume: Volume,
    words: Cow<'a, [u32]>,
    indices: Cow<'a, [u32]>,
    /// The first triangle of each member.
    firsts: Vec<u32>,
}

impl<'a> Group<'a> {
    pub(crate) fn new(members: Vec<Member<'a>>, world: &Volume) -> Self {
        let first: Matrix = members[0].instance.matrix;
        let axes: DMat3 = affine(&first).matrix3;
        let scale: f64 = axes.determinant().abs().cbrt();
        // Gaps are measured in the world, so they can be bridged elsewhere only if all lengths change alike.
        let is_even: bool = (axes.transpose() * axes / (scale * scale)).abs_diff_eq(DMat3::IDENTITY, EVEN_SLACK);
        let is_alone = || members.len() == 1 && (members[0].is_flattened() || members[0].info.is_closed());
        let is_shared: bool = (is_even && members.iter().all(|each| each.instance.matrix == first)) || is_alone();
        let mut group = Self {
            shared: is_shared.then_some(first),
            scale: if is_shared && scale > 0.0 { scale } else { 1.0 },
            volume: if is_shared { world.clone().in_model_space(first) } else { world.clone() },
            words: Cow::default(),
            indices: Cow::default(),
            firsts: Vec::new(),
            members: Vec::new(),
        };
        if let ([only], true) = (&members[..], is_shared) {
            let indices: &[u32] = only.info.triangles().as_flattened();
            return Self {
                words: Cow::Borrowed(&only.info.view.words),
                indices: indices.into(),
                firsts: vec![0],
                members,
                ..group
            };
        }
        for member in members {
            group.add(member);
        }
        group
    }

    fn add(&mut self, member: Member<'a>) {
        let view = &member.info.view;
        let first_word: usize = self.words.len();
        let first_vertex = (first_word / view.layout.stride_words()) as u32;
        self.words.to_mut().extend_from_slice(&view.words);
        self.firsts.push(self.indices.len() as u32 / 3);
        let is_reversed: bool = self.shared.is_none() && member.instance.is_mirrored();
        for &[a, b, c] in member.info.triangles() {
            let corners: [u32; 3] = if is_reversed { [a, c, b] } else { [a, b, c] };
            self.indices.to_mut().extend(corners.map(|vertex| vertex.saturating_add(first_vertex)));
        }
        if self.shared.is_none() {
            let to_world: DAffine3 = affine(&member.instance.matrix);
            for vertex in self.words.to_mut()[first_word..].chunks_exact_mut(view.layout.stride_words()) {
                let [x, y, z] = moved(&to_world, position_in(view.layout, vertex));
                view.layout.position.store(vertex, [x, y, z, 1.0]);
            }
        }
        self.members.push(member);
    }

    pub(crate) fn mesh(&self) -> Mesh<'_> {
        Mesh::new(&self.words[..]).with_indices(&self.indices)
    }

    pub(crate) fn contour_in_world(&self, contour: &Contour) -> Contour {
        let mut contour: Contour = contour.clone();
        if let Some(matrix) = &self.shared {
            contour.points = contour.points.iter().map(|&point| moved(&affine(matrix), point)).collect();
            if is_mirroring(matrix) {
                contour.points.reverse();
            }
        }
        if let Some(Opening::Gap(width)) = &mut contour.opening {
            *width *= self.scale;
        }
        contour
    }

    /// Each member's share of `together`, which is this group's mesh, capped.
    pub(crate) fn split(
        &self,
        together: Capped,
        world: &Volume,
        attributes: CapAttributes,
    ) -> Result<Vec<(Member<'a>, Capped)>> {
        let originals = self.originals();
        let finish = |(member, mut part): (&Member<'a>, Part)| {
            match self.shared {
                Some(_) if member.instance.is_mirrored() => part.reverse(),
                Some(_) => {}
                None => part.take_to_model(&member.instance.matrix, &originals),
            }
            part.finish_caps(member.instance, world, attributes)?;
            Ok((*member, part.0))
        };
        self.members.iter().zip(self.distribute(together)).map(finish).collect()
    }

    /// Gives each triangle and each cap to the member that its source is in.
    fn distribute(&self, together: Capped) -> Vec<Part> {
        if let [only] = self.members[..] {
            let Capped { words, indices, origins, caps, .. } = together;
            return vec![Part(Capped { words, indices, origins, caps, ..Part::new(only.number, &together.layout).0 })];
        }
        let together: &Capped = &together;
        let member_of = |source: u32| self.firsts.partition_point(|&first| first <= source) - 1;
        let mut parts: Vec<Part> =
            self.members.iter().map(|member| Part::new(member.number, &together.layout)).collect();
        let mut copies = vec![LastCopy::default(); together.words.len() / together.layout.stride_words()];
        for (place, origin) in together.origins.iter().enumerate() {
            if let Origin::Surface(source) = *origin {
                let member: usize = member_of(source);
                parts[member].push(together, place, Origin::Surface(source - self.firsts[member]), &mut copies);
            }
        }
        for cap in &together.caps {
            let member: usize = member_of(cap.source);
            let part: &mut Part = &mut parts[member];
            let first: usize = part.0.origins.len();
            for place in cap.triangles.clone() {
                part.push(together, place, together.origins[place], &mut copies);
            }
            let triangles = first..part.0.origins.len();
            part.0.caps.push(Cap { source: cap.source - self.firsts[member], triangles, ..cap.clone() });
        }
        parts
    }

    /// The position of each input vertex before it went to the world, so that it can come back with the same bits.
    fn originals(&self) -> Originals {
        let mut originals = Originals::default();
        for Member { instance, info, .. } in self.members.iter().filter(|_| self.shared.is_none()) {
            let to_world: DAffine3 = affine(&instance.matrix);
            let positions = (0..info.view.vertex_count() as u32).map(|vertex| info.position(vertex));
            originals
                .entry(bits(&instance.matrix))
                .or_default()
                .extend(positions.map(|own| (key(moved(&to_world, own)), own)));
        }
        originals
    }
}
