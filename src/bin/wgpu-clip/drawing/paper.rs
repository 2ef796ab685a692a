//! Fits a drawing on a standard sheet of paper, and makes its scale bar.

use super::scale::{ratio_text, round_number_up_to};
use clap::ValueEnum;
use glam::{DVec2, Vec2Swizzles};

const MARGIN_MM: f64 = 10.0;
/// The height of the strip at the foot of the page that holds the scale bar.
const FOOT_MM: f64 = 10.0;
const MAX_BAR_MM: f64 = 60.0;
const TICK_MM: f64 = 2.0;
pub const LABEL_HEIGHT_MM: f64 = 2.5;

#[derive(Clone, Copy, Debug, ValueEnum)]
#[value(rename_all = "verbatim")]
pub enum Paper {
    A0,
    A1,
    A2,
    A3,
    A4,
    A5,
    Letter,
    Legal,
    Tabloid,
}

impl Paper {
    /// The sheet's width and height in millimetres, with its long side across.
    fn landscape(self) -> DVec2 {
        DVec2::from(match self {
            Self::A0 => [1189.0, 841.0],
            Self::A1 => [841.0, 594.0],
            Self::A2 => [594.0, 420.0],
            Self::A3 => [420.0, 297.0],
            Self::A4 => [297.0, 210.0],
            Self::A5 => [210.0, 148.0],
            Self::Letter => [279.4, 215.9],
            Self::Legal => [355.6, 215.9],
            Self::Tabloid => [431.8, 279.4],
        })
    }

    /// Chooses the page's size and the ratio for a drawing whose true size is given in millimetres. The ratio is the
    /// largest standard one that fits, unless one is `wanted`. The page is upright only if the drawing needs that.
    pub fn fit(self, true_size: DVec2, wanted: Option<f64>) -> Result<(DVec2, f64), String> {
        let max_ratio = |page: DVec2| ((page - 2.0 * MARGIN_MM - DVec2::Y * FOOT_MM) / true_size).min_element();
        let pages: [DVec2; 2] = [self.landscape(), self.landscape().yx()];
        let largest: f64 = round_number_up_to(max_ratio(pages[0]).max(max_ratio(pages[1])).clamp(1e-60, 1e60));
        let ratio: f64 = wanted.unwrap_or(largest);
        match pages.into_iter().find(|&page| ratio <= max_ratio(page) * (1.0 + 2e-6)) {
            Some(page) => Ok((page, ratio)),
            None => Err(format!(
                "at {}, the drawing does not fit on {self:?}; the largest standard scale that does is {}",
                ratio_text(ratio),
                ratio_text(largest)
            )),
        }
    }
}

/// The lower left corner of a page on which a drawing with this centre stands in the middle, above the foot.
pub fn corner_of(page_size: DVec2, center: DVec2) -> DVec2 {
    center - (page_size + DVec2::Y * FOOT_MM) / 2.0
}

/// A bar of a round length, which stays true when the page is printed at another size.
pub struct ScaleBar {
    pub lines: Vec<[DVec2; 2]>,
    /// The bar's true length and the ratio, and the point at which that text starts.
    pub label: (String, DVec2),
}

impl ScaleBar {
    pub fn new(page_corner: DVec2, ratio: f64) -> Self {
        let true_length: f64 = round_number_up_to(MAX_BAR_MM / ratio);
        let start: DVec2 = page_corner + MARGIN_MM;
        let end: DVec2 = start + DVec2::X * true_length * ratio;
        let tick = |fraction: f64| {
            let foot: DVec2 = start.lerp(end, fraction);
            [foot, foot + DVec2::Y * TICK_MM * if fraction == 0.5 { 0.6 } else { 1.0 }]
        };
        let (unit, millimetres) = match true_length {
            1e6.. => ("km", 1e6),
            1e3.. => ("m", 1e3),
            _ => ("mm", 1.0),
        };
        let text: String = format!("{} {unit}, scale {}", (true_length / millimetres) as f32, ratio_text(ratio));
        Self { lines: vec![[start, end], tick(0.0), tick(0.5), tick(1.0)], label: (text, end + DVec2::X * TICK_MM) }
    }
}
