//! Caps of damaged solids whose sections are known, at any rotation and scale.

use crate::support::caps::*;
use crate::support::solids::Shape;
use crate::support::*;
use fastrand::Rng;
use glam::{DAffine3, DQuat, DVec3, DVec4, Vec3};
use wgpu_clip::section::{Capped, Capper, Opening};
use wgpu_clip::*;

/// A cube from -1 to 1 round a cavity from -0.5 to 0.5, each face in 4 x 4 squares.
fn hollow() -> Shape {
    let cube = |reach: f32| Shape::cuboid([-reach; 3], [reach; 3]).subdivided().subdivided();
    cube(1.0).and(cube(0.5).inside_out())
}

fn reversed([a, b, c]: [[f32; 3]; 3]) -> [[f32; 3]; 3] {
    [a, c, b]
}

/// Each triangle of `shape` becomes those that `change` returns.
fn each<I: IntoIterator<Item = [[f32; 3]; 3]>>(shape: &Shape, change: impl FnMut([[f32; 3]; 3]) -> I) -> Shape {
    Shape::soup(shape.triangles().flat_map(change))
}

/// `cuboid` without its side at the least x.
fn open_box(least: [f32; 3], most: [f32; 3]) -> Shape {
    Shape::soup(Shape::cuboid(least, most).triangles().filter(|t| t.iter().any(|p| p[0] != least[0])))
}

/// A damaged [`hollow`], and the area that it adds to the section at each z from -0.4 to 0.4.
struct Damaged {
    shape: Shape,
    /// Where the added area is, as the least and greatest x and y.
    extra: Option<[f64; 4]>,
    copies: f64,
    bridges: bool,
}

fn damaged(kind: &str, random: &mut Rng) -> Damaged {
    let plain = |shape| Damaged { shape, extra: None, copies: 1.0, bridges: false };
    let bridged = |shape| Damaged { bridges: true, ..plain(shape) };
    let beside = |part, extra| Damaged { extra: Some(extra), ..plain(hollow().and(part)) };
    match kind {
        "sound" => plain(hollow()),
        "cracks" => bridged(each(&hollow(), |t| [t.map(|p| p.map(|c| c + 2e-5 * (random.f32() - 0.5)))])),
        "t-junctions" => bridged(each(&hollow(), |[a, b, c]| {
            let middle = Vec3::from(a).lerp(b.into(), 0.2 + 0.6 * random.f32()).into();
            [[a, middle, c], [middle, b, c]]
        })),
        // The squares at the cube's edges stay, or a bridge would cut the corner.
        "holes" => bridged(each(&hollow(), |t| {
            let is_at_edge = t.iter().any(|p| p[0].abs() == p[1].abs());
            (is_at_edge || random.u8(..4) != 0).then_some(t)
        })),
        "flipped" => plain(each(&hollow(), |t| [if random.u8(..5) == 0 { reversed(t) } else { t }])),
        "repeated" => plain(each(&hollow(), |t| vec![t; 1 + usize::from(random.u8(..5) == 0)])),
        "cracks and flips" => {
            let cracked = damaged("cracks", random).shape;
            bridged(each(&cracked, |t| [if random.u8(..8) == 0 { reversed(t) } else { t }]))
        }
        "inside out" => plain(hollow().inside_out()),
        "twice" => Damaged { copies: 2.0, ..plain(hollow().and(hollow())) },
        "twice each way" => Damaged { copies: 2.0, ..plain(each(&hollow(), |t| [t, reversed(t)])) },
        "part inside out" => {
            beside(Shape::cuboid([1.2, -0.5, -1.0], [1.9, 0.5, 1.0]).inside_out(), [1.2, -0.5, 1.9, 0.5])
        }
        "crossing" => beside(Shape::cuboid([-1.7, -0.2, -0.9], [1.8, 0.3, 0.9]), [-1.7, -0.2, 1.8, 0.3]),
        "shared wall" => {
            beside(open_box([1.0, -1.0, -1.0], [1.5, 1.0, 1.0]).subdivided().subdivided(), [1.0, -1.0, 1.5, 1.0])
        }
        "open part sunk in" => {
            Damaged { bridges: true, ..beside(open_box([0.9, -0.8, -0.9], [1.3, 0.8, 0.9]), [0.9, -0.8, 1.3, 0.8]) }
        }
        "fin" => {
            let [a, b, c, d] = [[1.0, 1.0, -1.0], [1.0, 1.0, 1.0], [1.7, 1.4, 1.0], [1.7, 1.4, -1.0]];
            plain(hollow().and(Shape::soup([[a, b, c], [a, c, d]]).subdivided().subdivided()))
        }
        _ => unreachable!(),
    }
}

const KINDS: [&str; 15] = [
    "sound",
    "cracks",
    "t-junctions",
    "holes",
    "flipped",
    "repeated",
    "cracks and flips",
    "inside out",
    "twice",
    "twice each way",
    "part inside out",
    "crossing",
    "shared wall",
    "open part sunk in",
    "fin",
];

/// A rotation, a scale from 1e-6 to 1e6, and a shift of about that size. One in four does not rotate.
fn any_placement(random: &mut Rng) -> (DAffine3, f64) {
    let turn = DVec4::from([(); 4].map(|()| random.f64() - 0.5)).normalize();
    let turn = if random.u8(..4) == 0 { DQuat::IDENTITY } else { DQuat::from_vec4(turn) };
    let scale = 10_f64.powf(12.0 * random.f64() - 6.0);
    let shift = DVec3::from([(); 3].map(|()| scale * (random.f64() - 0.5)));
    (DAffine3::from_scale_rotation_translation(DVec3::splat(scale), turn, shift), scale)
}

fn placed(shape: &Shape, planes: &[[f64; 4]], placement: DAffine3) -> (Shape, Volume) {
    let for_planes = glam::DMat4::from(placement).inverse().transpose();
    let planes = planes.iter().map(|&plane| (for_planes * DVec4::from(plane)).as_vec4().into());
    let shape = shape.clone().mapped(|p| placement.transform_point3(Vec3::from(p).as_dvec3()).as_vec3().into());
    (shape, planes.fold(Volume::everything(), Volume::with_plane))
}

fn area_on(solid: &Capped, plane: u32) -> f64 {
    solid.caps().iter().filter(|cap| cap.plane == plane).map(|cap| cap.area).sum()
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn damaged_solids_get_their_known_section_from_a_plane_and_from_a_box() {
    let mut random = Rng::with_seed(10);
    for (kind, case) in KINDS.iter().flat_map(|kind| (0..rounds(16)).map(move |case| (kind, case))) {
        let Damaged { shape, extra, copies, bridges } = damaged(kind, &mut random);
        let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
        // A height of 0.25 passes through rows of vertices.
        let z = if case % 8 < 2 && !kind.starts_with("cracks") { 0.25 } else { between(0.05, 0.4) };
        let mut window = [-9.0, -9.0, 9.0, 9.0];
        let mut planes = vec![[0.0, 0.0, -1.0, z]];
        if case % 2 == 1 {
            window = [between(-0.95, -0.55), between(-1.2, -0.1), between(0.1, 1.4), between(0.6, 0.9)];
            let [x0, y0, x1, y1] = window;
            planes.extend([
                [0., 0., 1., 0.3],
                [1., 0., 0., -x0],
                [-1., 0., 0., x1],
                [0., 1., 0., -y0],
                [0., -1., 0., y1],
            ]);
            planes[..].swap(0, random.usize(..2));
        }
        let top = 6 + planes.iter().position(|plane| plane[2] < 0.0).unwrap() as u32;
        let overlap = |[x0, y0, x1, y1]: [f64; 4], axis: usize| {
            ([x1, y1][axis].min(window[axis + 2]) - [x0, y0][axis].max(window[axis])).max(0.0)
        };
        let shown = |rectangle: [f64; 4]| overlap(rectangle, 0) * overlap(rectangle, 1);
        let expected = copies * (shown([-1., -1., 1., 1.]) - shown([-0.5, -0.5, 0.5, 0.5])) + extra.map_or(0.0, shown);

        let (placement, scale) = any_placement(&mut random);
        let (shape, volume) = placed(&shape, &planes, placement);
        let is_closed = unmatched(sides(&shape.corners())) == 0;
        for solid in capped(&shape, &volume) {
            let what = format!("{kind}, case {case}, on {}", GPU.name());
            let area = area_on(&solid, top) / scale.powi(2);
            assert!((area - expected).abs() < 1e-3, "{what}: the area is {area}, not {expected}");
            assert!(bridges || solid.gap_count() == 0, "{what}: {} gaps", solid.gap_count());
            assert!(!is_closed || (measure(&solid).open_edges == 0 && solid.uncapped().is_empty()), "{what}: open");
            assert!(
                ["inside out", "twice each way", "part inside out"].contains(kind)
                    || backward_area(&solid) < f64::from(f32::EPSILON) * scale.powi(2),
                "{what}: backward"
            );
        }
    }
}

#[test]
fn the_faces_of_a_damaged_solid_that_lie_in_the_plane_are_not_doubled() {
    let mut random = Rng::with_seed(11);
    for kind in ["sound", "flipped", "repeated", "inside out", "t-junctions"].repeat(rounds(6)) {
        let shape = damaged(kind, &mut random).shape;
        let (placement, scale) = any_placement(&mut random);
        // The floor of the cavity stays from below, and goes from above.
        for (plane, expected) in [([0., 0., -1., -0.5], 4.0), ([0., 0., 1., 0.5], 3.0), ([0., 0., 1., -1.], 0.0)] {
            let (shape, volume) = placed(&shape, &[plane], placement);
            for solid in capped(&shape, &volume) {
                let height = |p: DVec3| placement.inverse().transform_point3(p).z * plane[2] + plane[3];
                let in_plane = triangles(&solid).into_iter().filter(|t| t.iter().all(|&p| height(p).abs() < 1e-5));
                let area = in_plane.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum::<f64>() / scale.powi(2);
                assert!((area - expected).abs() < 1e-3, "{kind}, {plane:?}: {area}");
            }
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_manifold_stays_one_wherever_planes_meet_its_vertices_and_each_other() {
    let mut random = Rng::with_seed(12);
    for case in 0..rounds(150) {
        let shape = match case % 3 {
            0 => Shape::torus(0.4, 8 + 4 * random.u32(..6)),
            1 => hollow().mapped(|[x, y, z]| [x + 0.1 * y * y, y + 0.1 * z * z, z + 0.1 * x * x]),
            _ => Shape::octahedron().subdivided().subdivided(),
        };
        let mut plane = || {
            let through = Vec3::from(shape.points[random.usize(..shape.points.len())]).as_dvec3();
            let axis = DVec3::AXES[random.usize(..3)] * f64::from(random.i8(0..2) * 2 - 1);
            let normal = axis + DVec3::from([(); 3].map(|()| random.f64() - 0.5)) * f64::from(random.u8(..2));
            normal.extend(10_f64.powf(-9.0 * random.f64() - 1.0) - normal.dot(through)).to_array()
        };
        let planes: Vec<_> = (0..1 + case % 4).map(|_| plane()).collect();
        let (shape, volume) = placed(&shape, &planes, any_placement(&mut random).0);
        for solid in capped(&shape, &volume) {
            assert!(is_manifold(&solid) && solid.gap_count() == 0, "case {case} on {}", GPU.name());
        }
    }
}

/// A closed prism from z = -1 to 1 on any closed path.
fn prism(path: &[[f32; 2]]) -> Shape {
    let at = |k: usize, z: f32| [path[k % path.len()][0], path[k % path.len()][1], z];
    Shape::soup((0..path.len()).flat_map(|k| {
        let [a, b, c, d] = [at(k, -1.0), at(k + 1, -1.0), at(k + 1, 1.0), at(k, 1.0)];
        [[a, b, c], [a, c, d], [[0.0, 0.0, -1.0], b, a], [[0.0, 0.0, 1.0], d, c]]
    }))
}

fn star(corners: u32, turns: u32) -> Vec<[f32; 2]> {
    (0..corners)
        .map(|k| glam::Vec2::from_angle(std::f32::consts::TAU * (k * turns % corners) as f32 / corners as f32).into())
        .collect()
}

#[test]
fn a_solid_that_passes_through_itself_is_capped_once_for_each_layer() {
    let mut random = Rng::with_seed(13);
    for (corners, turns) in [(5, 2), (7, 2), (7, 3), (31, 7)].repeat(rounds(4)) {
        let expected = f64::from(corners) / 2.0 * (std::f64::consts::TAU * f64::from(turns) / f64::from(corners)).sin();
        let (placement, scale) = any_placement(&mut random);
        let (shape, volume) = placed(&prism(&star(corners, turns)), &[[0.0, 0.0, -1.0, random.f64() - 0.5]], placement);
        for solid in capped(&shape, &volume) {
            // With none facing backward, the signed area leaves no room for a triangle outside.
            assert!((area_on(&solid, 6) / scale.powi(2) - expected).abs() < 1e-4, "{corners}/{turns}");
            assert!(backward_area(&solid) < 1e-12 * scale.powi(2) && is_manifold(&solid), "{corners}/{turns}");
        }
    }
}

/// The walls from z = -1 to 1 on an open path.
fn sheet(path: &[[f32; 2]]) -> Shape {
    Shape::soup(path.windows(2).flat_map(|pair| {
        let [a, b, c, d] = [(0, -1.0), (1, -1.0), (1, 1.0), (0, 1.0)].map(|(k, z)| [pair[k][0], pair[k][1], z]);
        [[a, b, c], [a, c, d]]
    }))
}

#[test]
fn sheets_get_no_cap() {
    let mut random = Rng::with_seed(14);
    let corrugated: Vec<_> = (0..41).map(|k| [k as f32 / 20.0, (k % 2) as f32 / 4.0]).collect();
    let flat = sheet(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]]);
    for (name, shape, count) in [
        ("flat", flat.clone(), 1),
        ("bent", sheet(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]]), 1),
        ("half a pipe", sheet(&star(32, 1)[..17]), 1),
        ("corrugated", sheet(&corrugated), 1),
        ("stacked", flat.clone().and(flat.clone().mapped(|[x, y, z]| [x, y + 0.05, z])), 2),
        ("two-sided, and so closed", flat.clone().and(flat.inside_out()), 0),
    ] {
        let (placement, scale) = any_placement(&mut random);
        let (shape, volume) = placed(&shape, &[[0.0, 0.0, -1.0, 0.3]], placement);
        for solid in capped(&shape, &volume) {
            assert!(area_on(&solid, 6) < 1e-6 * scale.powi(2) && solid.gap_count() == 0, "{name}");
            assert_eq!(
                solid.uncapped().iter().map(|cut| cut.opening).collect::<Vec<_>>(),
                vec![Some(Opening::Sheet); count],
                "{name}"
            );
        }
    }
}

#[test]
fn a_wall_with_a_gap_past_the_limit_stays_open_on_both_sides() {
    let ring = |reach: f32, gap: f32| {
        sheet(&[[-reach, -reach], [reach, -reach], [reach, reach], [-reach, reach], [-reach, gap - reach]])
    };
    for (outer_gap, inner_gap) in [(0.125, 0.0), (0.0, 0.125)] {
        let tube = ring(2.0, outer_gap).and(ring(1.0, inner_gap).inside_out());
        let cap = |limit| {
            Capper::new()
                .with_max_gap(limit)
                .cap(&world(), Options::new(), &tube.mesh(), &half([0., 0., -1., 0.]))
                .unwrap()
        };
        let bridged = cap(0.125);
        assert_eq!((area_on(&bridged, 6), bridged.gap_count(), bridged.widest_gap()), (12.0, 1, 0.125));
        let open = cap(0.12);
        let has = |opening| open.uncapped().iter().any(|cut| cut.opening == Some(opening));
        assert!(
            open.caps().is_empty() && open.gap_count() == 0 && has(Opening::Gap(0.125)) && has(Opening::OtherSideOpen)
        );
    }
}
