//! The unit of a model, and the scale at which it is drawn.

use crate::model::scene_graph::Model;
use clap::ValueEnum;

#[derive(Clone, Copy, ValueEnum)]
pub enum Unit {
    #[value(aliases = ["µm", "micron", "microns"])]
    Um,
    #[value(aliases = ["millimetre", "millimetres", "millimeter", "millimeters"])]
    Mm,
    #[value(aliases = ["centimetre", "centimetres", "centimeter", "centimeters"])]
    Cm,
    #[value(aliases = ["metre", "metres", "meter", "meters"])]
    M,
    #[value(aliases = ["kilometre", "kilometres", "kilometer", "kilometers"])]
    Km,
    #[value(aliases = ["inch", "inches"])]
    In,
    #[value(aliases = ["foot", "feet"])]
    Ft,
}

impl Unit {
    /// The unit of a model's format. Only glTF defines one, and the others most often hold millimetres.
    pub fn of(model: &Model) -> Self {
        if model.gltf.is_some() { Self::M } else { Self::Mm }
    }

    pub fn millimetres(self) -> f64 {
        match self {
            Self::Um => 0.001,
            Self::Mm => 1.0,
            Self::Cm => 10.0,
            Self::M => 1000.0,
            Self::Km => 1e6,
            Self::In => 25.4,
            Self::Ft => 304.8,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Scale {
    /// The millimetres on the page for each unit of the model, whatever that unit is.
    PerUnit(f64),
    /// A length on the page over the true length.
    Ratio(f64),
}

impl Scale {
    pub const DEFAULT: Self = Self::PerUnit(1.0);

    pub fn parse(text: &str) -> Result<Self, String> {
        let positive = |word: &str| word.trim().parse().ok().filter(|number: &f64| (1e-15..1e15).contains(number));
        let scale: Option<Self> = match text.split_once(':') {
            Some((page, model)) => positive(page).zip(positive(model)).map(|(page, model)| Self::Ratio(page / model)),
            None => positive(text).map(Self::PerUnit),
        };
        scale.ok_or("give a number over 0, or a ratio such as 1:50".to_owned())
    }

    pub fn millimetres_per(self, unit: Unit) -> f64 {
        match self {
            Self::PerUnit(millimetres) => millimetres,
            Self::Ratio(ratio) => ratio * unit.millimetres(),
        }
    }
}

/// Writes a ratio as a drawing states it, such as 1:50 or 2:1.
pub fn ratio_text(ratio: f64) -> String {
    if ratio < 1.0 { format!("1:{}", (1.0 / ratio) as f32) } else { format!("{}:1", ratio as f32) }
}

/// The greatest number that is 1, 2 or 5 times a power of ten, and is at most `limit`. Those are the scales of ISO 5455.
pub fn round_number_up_to(limit: f64) -> f64 {
    let limit: f64 = limit * (1.0 + 1e-6);
    let power: f64 = 10_f64.powi(limit.log10().floor() as i32);
    [5.0, 2.0].into_iter().map(|digit| digit * power).find(|&number| number <= limit).unwrap_or(power)
}
