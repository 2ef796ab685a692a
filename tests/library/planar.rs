//! The 2D algorithms, against each other, against GEOS's answers and against the `geo` crate.

use fastrand::Rng;
use geo::{Area, BooleanOps};
use std::f64::consts::TAU;
use wgpu_clip::planar::*;
use wgpu_clip::{Error, Volume};

const U: [Point; 8] = [[0., 0.], [6., 0.], [6., 6.], [4., 6.], [4., 2.], [2., 2.], [2., 6.], [0., 6.]];

fn square(low: f64, high: f64) -> Vec<Point> {
    vec![[low, low], [high, low], [high, high], [low, high]]
}

fn signed_area(ring: &[Point]) -> f64 {
    (0..ring.len()).map(|i| (ring[i], ring[(i + 1) % ring.len()])).map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>()
        / 2.0
}

#[test]
fn the_three_segment_clippers_give_the_same_bits_and_the_right_answer() {
    let (mut random, mut kept) = (Rng::with_seed(1), 0);
    for case in 0..200_000 {
        let unit = [1.0, 0.1, 1.0, 1e-3][case % 4];
        let mut number =
            || if case % 4 == 2 { 12.0 * random.f64() - 6.0 } else { unit * f64::from(random.i32(-6..=6)) };
        let segment = [[number(), number()], [number(), number()]];
        let (min, max) = ([-2.0 * unit, -unit], [3.0 * unit, if case % 64 == 0 { -unit } else { 2.0 * unit }]);
        let window = Rect::new(min, max).unwrap();
        let results = [cohen_sutherland, liang_barsky, nicholl_lee_nicholl].map(|clip| clip(segment, &window).unwrap());
        assert!(results[0] == results[1] && results[1] == results[2], "{segment:?} in {window:?}: {results:?}");

        let volume = Volume::from_box([-2.0, -1.0, 0.0], [3.0, max[1] as f32, 0.0]);
        if unit == 1.0 {
            let expected = wgpu_clip::reference::liang_barsky(segment.map(|[x, y]| [x, y, 0.0, 1.0]), &volume).unwrap();
            assert_eq!(results[0].is_some(), expected.is_some(), "{segment:?}");
            assert!(
                results[0]
                    .iter()
                    .flatten()
                    .zip(expected.iter().flatten())
                    .all(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]) < 1e-9)
            );
            kept += usize::from(expected.is_some());
        }
    }
    assert!(kept > 30_000);
}

#[test]
fn the_two_fill_rules_differ_where_a_ring_winds_twice() {
    let star: Vec<Point> = (0..5).map(|i| (f64::from(i) * 0.4 * TAU).sin_cos().into()).collect();
    let both = |point: Point, rings: &[Vec<Point>]| {
        [FillRule::EvenOdd, FillRule::NonZero].map(|rule| locate(point, rings, rule).unwrap())
    };
    assert_eq!(both([0.0, 0.0], std::slice::from_ref(&star)), [Location::Outside, Location::Inside]);
    assert_eq!(both([0.0, 0.8], &[star]), [Location::Inside; 2]);
    for x in -1..=7 {
        for y in -1..=7 {
            let covers = |dx: f64, dy: f64| {
                let (x, y) = (f64::from(x) + dx, f64::from(y) + dy);
                (0.0..6.0).contains(&x) && (0.0..6.0).contains(&y) && !((2.0..4.0).contains(&x) && y > 2.0)
            };
            let expected = match [covers(0.5, 0.5), covers(-0.5, 0.5), covers(0.5, -0.5), covers(-0.5, -0.5)] {
                [true, true, true, true] => Location::Inside,
                [false, false, false, false] => Location::Outside,
                _ => Location::Boundary,
            };
            assert_eq!(both([x, y].map(f64::from), &[U.to_vec()]), [expected; 2], "{x}, {y}");
        }
    }
}

#[test]
fn the_shared_cases_match_geos() {
    let cases: Vec<serde_json::Value> = serde_json::from_str(include_str!("../cases/planar.json")).unwrap();
    assert_eq!(cases.len(), 12);
    for case in cases {
        let polygon =
            |key: &str| Polygon::new(&serde_json::from_value::<Vec<Vec<Point>>>(case[key].clone()).unwrap()).unwrap();
        let pieces = weiler_atherton(&polygon("subject"), &polygon("window")).unwrap();
        let holes: usize = pieces.iter().map(|piece| piece.rings().len() - 1).sum();
        let found = serde_json::json!({"polygons": pieces.len(), "holes": holes, "area": pieces.iter().map(Polygon::area).sum::<f64>()});
        assert_eq!(found, case["expect"], "{}", case["name"]);
    }
}

/// A star with up to two holes. On a grid, ties of every kind are common.
fn random_polygon(random: &mut Rng, on_grid: bool) -> Polygon {
    loop {
        let center = [(); 2].map(|()| 4.0 * random.f64());
        let hole_count = random.usize(..3);
        let ring = |i: usize| -> Vec<Point> {
            let (count, reach, shift) =
                if i == 0 { (random.u32(3..14), 6.0, 0.0) } else { (random.u32(3..6), 1.5, 3.0 * random.f64() - 1.5) };
            let point = |k: u32| {
                let ((sin, cos), radius) =
                    ((TAU * f64::from(k) / f64::from(count)).sin_cos(), reach * (0.2 + 0.8 * random.f64()));
                [center[0] + shift + radius * cos, center[1] + radius * sin]
                    .map(|c| if on_grid { c.round() } else { c })
            };
            (0..count).map(point).collect()
        };
        if let Ok(polygon) = Polygon::new(&(0..=hole_count).map(ring).collect::<Vec<_>>()) {
            return polygon;
        }
    }
}

fn to_geo(polygon: &Polygon) -> geo::Polygon {
    geo::Polygon::new(
        polygon.outer().to_vec().into(),
        polygon.rings()[1..].iter().map(|ring| ring.clone().into()).collect(),
    )
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn weiler_atherton_agrees_with_geo_on_thousands_of_polygons() {
    let (mut random, mut holes, mut several) = (Rng::with_seed(2), 0, 0);
    for case in 0..8000 {
        let [subject, window] = [(); 2].map(|()| random_polygon(&mut random, case % 2 == 0));
        let pieces = weiler_atherton(&subject, &window).unwrap();
        let (area, expected): (f64, f64) =
            (pieces.iter().map(Polygon::area).sum(), to_geo(&subject).intersection(&to_geo(&window)).unsigned_area());
        assert!((area - expected).abs() < 1e-6, "{area} for {expected}: {subject:?} in {window:?}");
        for piece in &pieces {
            for (i, ring) in piece.rings().iter().enumerate() {
                assert_eq!(signed_area(ring) > 0.0, i == 0, "{subject:?} in {window:?}");
                assert!((0..ring.len()).all(|k| !ring[..k].contains(&ring[k])), "a ring has a bridge: {piece:?}");
            }
            assert!(Polygon::new(piece.rings()).is_ok());
            holes += piece.rings().len() - 1;
        }
        several += usize::from(pieces.len() > 1);
    }
    assert!(holes > 500 && several > 500, "{holes} holes, {several} in several pieces");
}

/// A grid that is scaled and turned has ties that rounding breaks either way, which leaves necks thinner than an ulp.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn weiler_atherton_accepts_whatever_it_returns() {
    let (mut random, mut piece_count) = (Rng::with_seed(4), 0);
    for case in 0..crate::support::caps::rounds(12_000) {
        let scale = [0.1, 1.0 / 3.0, 7e-90, 1e95 / 7.0][case % 4];
        let (sin, cos) = if random.bool() { (0.0, 1.0) } else { random.f64().sin_cos() };
        let mut inexact = || {
            let moved = |&[x, y]: &Point| [scale * (cos * x - sin * y), scale * (sin * x + cos * y)];
            let exact = random_polygon(&mut random, true);
            Polygon::new(&exact.rings().iter().map(|ring| ring.iter().map(moved).collect()).collect::<Vec<Vec<_>>>())
        };
        let (Ok(subject), Ok(window)) = (inexact(), inexact()) else { continue };
        let area_of = |pieces: &[Polygon]| pieces.iter().map(Polygon::area).sum::<f64>() / scale / scale;
        let pieces = weiler_atherton(&subject, &window).unwrap();
        let unscaled = |polygon: &Polygon| geo::MapCoords::map_coords(&to_geo(polygon), |point| point / scale);
        let expected = unscaled(&subject).intersection(&unscaled(&window)).unsigned_area();
        assert!((area_of(&pieces) - expected).abs() < 1e-6, "{subject:?} in {window:?}");
        for piece in &pieces {
            assert_eq!(Polygon::new(piece.rings()).as_ref(), Ok(piece), "{subject:?} in {window:?}");
            let again = weiler_atherton(piece, &window).unwrap();
            assert!((area_of(&again) - area_of(std::slice::from_ref(piece))).abs() < 1e-12, "{piece:?} in {window:?}");
            assert!(again.iter().all(|part| Polygon::new(part.rings()).is_ok()), "{piece:?} in {window:?}");
        }
        piece_count += pieces.len();
    }
    assert!(piece_count > 8000, "{piece_count}");
}

#[test]
fn rings_that_cross_and_numbers_out_of_range_are_errors() {
    let bow_tie = vec![[0., 0.], [2., 2.], [2., 0.], [0., 2.]];
    let through_a_vertex = vec![[0., 0.], [1., 1.], [3., 3.], [3., -1.], [1., 1.], [0., 2.]];
    for rings in [
        vec![bow_tie],
        vec![through_a_vertex],
        vec![square(0., 4.), square(3., 5.)],
        vec![square(0., 4.), square(5., 6.)],
    ] {
        assert!(
            matches!(Polygon::new(&rings), Err(Error::Polygon(message)) if message.contains("crosses itself")),
            "{rings:?}"
        );
    }
    assert!(matches!(Polygon::new(&[[[0.0, 0.0], [1.0, 1.0], [0.0, 0.0]]]), Err(Error::Polygon(_))));
    for bad in [f64::NAN, f64::INFINITY, 1e200, 1e-200] {
        assert!(matches!(Polygon::new(&[square(0.0, bad)]), Err(Error::Input(_))));
        assert!(matches!(liang_barsky([[bad; 2]; 2], &Rect::new([0.0; 2], [1.0; 2]).unwrap()), Err(Error::Input(_))));
    }
}

/// Every edge is long, and overlaps thousands of others in both x and y: quadratic work would never end.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn two_rings_of_100_000_vertices_with_few_crossings() {
    let star = |inner: f64, outer: f64, stretch: usize| -> Polygon {
        let point = |i: usize| {
            let (sin, cos) = (TAU * i as f64 / 100_000.0).sin_cos();
            let radius = if i % 2 == 1 { inner } else { outer + f64::from(i == stretch) };
            [radius * cos, radius * sin]
        };
        Polygon::new(&[(0..100_000).map(point).collect::<Vec<_>>()]).unwrap()
    };
    let (subject, window) = (star(0.01, 1.0, 500), star(0.011, 1.1, 1));
    let pieces = weiler_atherton(&subject, &window).unwrap();
    assert!(
        pieces.len() == 1
            && (pieces[0].area() / subject.area() - 1.0).abs() < 1e-4
            && pieces[0].area() < subject.area()
    );
}

#[test]
fn sutherland_hodgman_keeps_the_area_and_winding_and_refuses_a_concave_window() {
    let mut random = Rng::with_seed(3);
    for case in 0..2000 {
        let subject = Polygon::new(&[random_polygon(&mut random, case % 2 == 0).outer()]).unwrap();
        let (mut ring, mut window) =
            (subject.outer().to_vec(), vec![[0., 0.], [3., -1.], [5., 2.], [5., 4.], [0., 4.]]);
        let expected: f64 =
            weiler_atherton(&subject, &Polygon::new(&[&window]).unwrap()).unwrap().iter().map(Polygon::area).sum();
        let sign = if case % 3 == 0 { -1.0 } else { 1.0 };
        if sign < 0.0 {
            ring.reverse()
        } else {
            window.reverse()
        }
        assert!((signed_area(&sutherland_hodgman(&ring, &window).unwrap()) - sign * expected).abs() < 1e-9);
    }
    assert!(sutherland_hodgman(&square(2.0, 4.0), &square(0.0, 2.0)).unwrap().is_empty());
    assert!(matches!(sutherland_hodgman(&square(0.0, 1.0), &U), Err(Error::Polygon(_))));
}

#[test]
fn a_concave_polygon_in_clip_space_falls_into_pieces() {
    let on_screen =
        |piece: &Vec<[f64; 4]>| signed_area(&piece.iter().map(|p| [p[0] / p[3], p[1] / p[3]]).collect::<Vec<_>>());
    let areas = |corners: &[[f64; 4]]| {
        clip_concave(corners, &Volume::clip_space()).unwrap().iter().map(on_screen).collect::<Vec<_>>()
    };
    let mut flat = U.map(|[x, y]| [(x - 3.0) / 4.0, y - 3.0, 0.5, 1.0]);
    assert_eq!(areas(&flat), [1.0, 1.0]);
    assert_eq!(areas(&std::array::from_fn::<_, 8, _>(|i| flat[i].map(|c| c * [1.0, 2.0, 8.0][i % 3]))), [1.0, 1.0]);
    flat.reverse();
    assert_eq!(areas(&flat), [-1.0, -1.0]);
    flat[0][2] = 0.7;
    assert!(matches!(clip_concave(&flat, &Volume::clip_space()), Err(Error::Polygon(_))));

    // A floor that runs from behind the eye. Its prongs are two rectangles, which the reference can clip.
    let floor = |[x, y]: Point| [x - 3.0, -1.0, y - 2.5, y - 2.0];
    let pieces = clip_concave(&U.map(floor), &Volume::clip_space()).unwrap();
    assert!(
        pieces.len() == 2
            && pieces.concat().iter().all(|&[x, y, z, w]| x.abs() <= w && y.abs() <= w && (0.0..=w).contains(&z))
    );
    let prong = [[0., 2.], [2., 2.], [2., 6.], [0., 2.], [2., 6.], [0., 6.]].map(|p| floor(p).map(|c| c as f32));
    let kept = wgpu_clip::reference::clip(
        &crate::support::bare(),
        Default::default(),
        &wgpu_clip::Mesh::new(&prong),
        &Volume::clip_space(),
    )
    .unwrap();
    let expected: f64 = kept.primitives().map(|t| on_screen(&t.positions().map(|p| p.map(f64::from)).collect())).sum();
    assert!(pieces.iter().all(|piece| (on_screen(piece) - expected).abs() < 1e-6), "{pieces:?}, {expected}");
}
