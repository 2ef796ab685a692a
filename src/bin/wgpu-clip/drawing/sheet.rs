//! A drawing on the page, in millimetres, with y up. SVG and DXF are both written from it.

use super::paper::ScaleBar;
use clap::ValueEnum;
use glam::DVec2;
use std::collections::BTreeMap;
use wgpu_clip::drawing::Pen;

/// An outline, and then its holes.
pub type Area = Vec<Vec<DVec2>>;

/// How a file's lines are divided into layers or groups.
#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Layers {
    /// Each part has its own, for each kind of line
    #[default]
    #[value(alias = "parts")]
    Part,
    /// There is one for each kind of line
    #[value(alias = "kinds")]
    Kind,
}

#[derive(Default)]
pub struct Part {
    /// Two ids that no other part has. The short one is for the names of DXF layers.
    pub id: String,
    pub short_id: String,
    pub name: String,
    pub strokes: BTreeMap<Pen, Vec<Vec<DVec2>>>,
    pub hatch: Vec<[DVec2; 2]>,
    /// The filled areas, by their colour in sRGB.
    pub fills: BTreeMap<[u8; 3], Vec<Area>>,
}

#[derive(Default)]
pub struct Sheet {
    pub title: String,
    pub parts: Vec<Part>,
    pub layers: Layers,
    /// The lower left and the upper right corner of the page.
    pub min: DVec2,
    pub max: DVec2,
    /// Where the page's zero is in an orthographic view of the world.
    pub offset: DVec2,
    /// The factor on the widths of pens.
    pub pen_scale: f64,
    pub millimetres_per_unit: f64,
    pub scale_bar: Option<ScaleBar>,
}

impl Sheet {
    pub fn size(&self) -> DVec2 {
        self.max - self.min
    }

    /// Writes a length as text, to a millionth of the page's size.
    pub fn digits(&self, millimetres: f64) -> String {
        let decimals = (6.0 - self.size().max_element().log10().floor()).clamp(1.0, 60.0) as usize;
        let text: String = format!("{millimetres:.decimals$}");
        let short: &str = text.trim_end_matches('0').trim_end_matches('.');
        if short == "-0" { "0" } else { short }.to_owned()
    }

    pub fn width_of(&self, pen: Pen) -> f64 {
        self.pen_scale
            * match pen {
                Pen::Cut => 0.5,
                Pen::Hidden => 0.18,
                _ => 0.25,
            }
    }

    /// The lengths of a dash and of a gap in a hidden line.
    pub fn dashes(&self) -> [f64; 2] {
        [2.0, 1.0].map(|length| length * self.pen_scale)
    }
}

/// The least and the greatest corner of some points. A drawing with no points is a unit square.
pub fn bounds(points: impl Iterator<Item = DVec2>) -> [DVec2; 2] {
    let corners = points.map(|point| [point; 2]).reduce(|[min, max], [point, _]| [min.min(point), max.max(point)]);
    corners.unwrap_or([DVec2::ZERO, DVec2::ONE])
}
