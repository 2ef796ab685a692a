//! Draws what the 2D clippers make of the same window: segments, Sutherland-Hodgman and Weiler-Atherton.

mod support;

use support::Outcome;
use wgpu_clip::planar::{Point, Polygon, Rect, nicholl_lee_nicholl, sutherland_hodgman, weiler_atherton};

type Rings = Vec<Vec<Point>>;

const SUBJECT: [Point; 8] = [[1., 0.5], [9., 0.5], [8., 7.], [6.3, 7.], [6., 1.8], [4., 1.8], [3.7, 5.], [1.8, 5.]];
const WINDOW: [Point; 4] = [[0.3, 3.], [9.7, 3.], [9.7, 6.], [0.3, 6.]];
const SEGMENTS: [[Point; 2]; 4] =
    [[[1., 0.5], [4., 7.]], [[4.5, 4.], [7., 5.]], [[6., 0.5], [9., 2.]], [[7.5, 3.7], [8.5, 7.]]];

fn shapes(rings: &[impl AsRef<[Point]>], style: &str) -> String {
    let points = |ring: &[Point]| {
        ring.iter().map(|[x, y]| format!("{:.1},{:.1} ", 24.0 * x, 200.0 - 24.0 * y)).collect::<String>()
    };
    rings.iter().map(|ring| format!("<polygon points=\"{}\" {style}/>\n", points(ring.as_ref()))).collect()
}

/// The input and the output of each panel.
fn panels() -> Outcome<[(&'static str, [Rings; 2]); 3]> {
    let rect = Rect::new(WINDOW[0], WINDOW[2])?;
    let segments: Vec<Option<[Point; 2]>> =
        SEGMENTS.iter().map(|&segment| nicholl_lee_nicholl(segment, &rect)).collect::<Result<_, _>>()?;
    let pieces = weiler_atherton(&Polygon::new(&[SUBJECT])?, &Polygon::new(&[WINDOW])?)?;
    Ok([
        (
            "Any of the segment clippers",
            [SEGMENTS.map(Vec::from).into(), segments.into_iter().flatten().map(Vec::from).collect()],
        ),
        ("Sutherland-Hodgman: one ring", [vec![SUBJECT.into()], vec![sutherland_hodgman(&SUBJECT, &WINDOW)?]]),
        (
            "Weiler-Atherton: two polygons",
            [vec![SUBJECT.into()], pieces.iter().map(|piece| piece.outer().into()).collect()],
        ),
    ])
}

fn main() -> Outcome<()> {
    let mut svg = String::from(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"800\" height=\"210\">\n<rect width=\"800\" height=\"210\" fill=\"white\"/>\n",
    );
    for (i, (title, [input, output])) in panels()?.iter().enumerate() {
        svg += &format!(
            "<g transform=\"translate({})\">\n<text x=\"7\" y=\"20\" font-family=\"sans-serif\" font-size=\"14\">{title}</text>\n",
            20 + 260 * i
        );
        svg += &shapes(input, "fill=\"#eee\" stroke=\"#999\"");
        svg += &shapes(&[WINDOW], "fill=\"none\" stroke=\"#27c\" stroke-dasharray=\"4\"");
        svg += &shapes(output, "fill=\"#fc9\" stroke=\"#d50\" stroke-width=\"3\" stroke-linejoin=\"round\"");
        svg += "</g>\n";
    }
    let path = std::env::args().nth(1).unwrap_or_else(|| "planar.svg".to_owned());
    std::fs::write(&path, svg + "</svg>\n")?;
    println!("wrote {path}");
    Ok(())
}

#[test]
fn the_panels_show_three_segments_one_ring_and_two_polygons() {
    assert_eq!(panels().unwrap().map(|(_, [_, output])| output.len()), [3, 1, 2]);
}
