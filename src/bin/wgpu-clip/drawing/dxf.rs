//! Writes a sheet as DXF of release 12, which is old and widely read. One unit is one millimetre.
//!
//! That release has no hatch, so a hatch is lines. It has no Unicode either, so a character outside ASCII is written
//! as `\U+` and its code, which CAD programs decode.

use super::obj::triangulate;
use super::paper::{LABEL_HEIGHT_MM, ScaleBar};
use super::sheet::{Layers, Part, Sheet};
use glam::DVec2;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{Result, Write};
use wgpu_clip::drawing::Pen;

const SOLID_LINE: &str = "CONTINUOUS";
const DASHED_LINE: &str = "DASHED";
const SCALE_BAR_LAYER: &str = "SCALE";
/// The value of `$INSUNITS` for millimetres.
const MILLIMETRES: u8 = 4;
/// The flag of a polyline whose dashes run on through its vertices. Without it, a curve of short segments looks solid.
const CONTINUOUS_PATTERN: u8 = 128;

/// The group codes, which say what a value is.
mod code {
    pub const KIND: u16 = 0;
    pub const TEXT: u16 = 1;
    pub const NAME: u16 = 2;
    pub const DESCRIPTION: u16 = 3;
    pub const LINE_TYPE: u16 = 6;
    pub const LAYER: u16 = 8;
    pub const VARIABLE: u16 = 9;
    /// The code of the first point's x. Each later point has the next number, and y has 10 more.
    pub const X: u16 = 10;
    pub const LENGTH: u16 = 40;
    pub const END_WIDTH: u16 = 41;
    pub const DASH: u16 = 49;
    pub const COLOR: u16 = 62;
    pub const HAS_VERTICES: u16 = 66;
    pub const FLAGS: u16 = 70;
    pub const ALIGNMENT: u16 = 72;
    pub const DASH_COUNT: u16 = 73;
}

#[derive(Clone, Copy)]
enum Layer {
    Faces,
    Hatch,
    Lines(Pen),
}

impl Layer {
    /// The layers that a part uses.
    fn all_of(part: &Part) -> impl Iterator<Item = Self> {
        let areas = [(Self::Faces, !part.fills.is_empty()), (Self::Hatch, !part.hatch.is_empty())];
        areas
            .into_iter()
            .filter(|(_, is_used)| *is_used)
            .map(|(layer, _)| layer)
            .chain(part.strokes.keys().map(|&pen| Self::Lines(pen)))
    }

    /// The start of the layer's name, its line type, and its number in AutoCAD's palette.
    fn style(self) -> (&'static str, &'static str, u8) {
        match self {
            Self::Faces => ("FACES", SOLID_LINE, 9),
            Self::Hatch => ("HATCH", SOLID_LINE, 8),
            Self::Lines(Pen::Cut) => ("CUT", SOLID_LINE, 7),
            Self::Lines(Pen::Hidden) => ("HIDDEN", DASHED_LINE, 8),
            Self::Lines(_) => ("VISIBLE", SOLID_LINE, 7),
        }
    }

    fn name(self, part: &Part, layers: Layers) -> String {
        let kind: &str = self.style().0;
        if layers == Layers::Kind {
            return kind.to_owned();
        }
        let escaped =
            |unit: u16| if unit < 128 { char::from(unit as u8).to_string() } else { format!("\\U+{unit:04X}") };
        format!("{kind}-{}", part.short_id.encode_utf16().map(escaped).collect::<String>())
    }
}

pub fn write(sheet: &Sheet, out: &mut dyn Write) -> Result<()> {
    let mut file = File { sheet, out };
    file.section("HEADER", File::header)?;
    file.section("TABLES", File::tables)?;
    file.section("ENTITIES", |file| {
        sheet.parts.iter().try_for_each(|part| file.fills(part))?;
        sheet.parts.iter().try_for_each(|part| file.lines(part))?;
        sheet.scale_bar.iter().try_for_each(|bar| file.scale_bar(bar))
    })?;
    file.put(code::KIND, "EOF")
}

struct File<'a> {
    sheet: &'a Sheet,
    out: &'a mut dyn Write,
}

impl File<'_> {
    fn put(&mut self, code: u16, value: impl Display) -> Result<()> {
        writeln!(self.out, "{code:3}\n{value}")
    }

    fn put_length(&mut self, code: u16, length: f64) -> Result<()> {
        self.put(code, self.sheet.digits(length))
    }

    fn put_points(&mut self, points: &[DVec2]) -> Result<()> {
        for (x_code, &point) in (code::X..).zip(points) {
            self.put_length(x_code, point.x + self.sheet.offset.x)?;
            self.put_length(x_code + 10, point.y + self.sheet.offset.y)?;
        }
        Ok(())
    }

    fn section(&mut self, name: &str, fill: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.named("SECTION", name)?;
        fill(self)?;
        self.put(code::KIND, "ENDSEC")
    }

    fn named(&mut self, kind: &str, name: &str) -> Result<()> {
        self.put(code::KIND, kind)?;
        self.put(code::NAME, name)
    }

    fn entity(&mut self, kind: &str, layer: &str) -> Result<()> {
        self.put(code::KIND, kind)?;
        self.put(code::LAYER, layer)
    }

    fn header(&mut self) -> Result<()> {
        self.put(code::VARIABLE, "$ACADVER")?;
        self.put(code::TEXT, "AC1009")?;
        for (name, value) in [("$INSUNITS", MILLIMETRES), ("$MEASUREMENT", 1)] {
            self.put(code::VARIABLE, name)?;
            self.put(code::FLAGS, value)?;
        }
        for (name, corner) in [("$EXTMIN", self.sheet.min), ("$EXTMAX", self.sheet.max)] {
            self.put(code::VARIABLE, name)?;
            self.put_points(&[corner])?;
        }
        Ok(())
    }

    fn tables(&mut self) -> Result<()> {
        let [dash, gap] = self.sheet.dashes();
        self.named("TABLE", "LTYPE")?;
        self.put(code::FLAGS, 2)?;
        for (name, pattern) in [(SOLID_LINE, &[][..]), (DASHED_LINE, &[dash, -gap])] {
            self.named("LTYPE", name)?;
            self.put(code::FLAGS, 0)?;
            self.put(code::DESCRIPTION, name)?;
            self.put(code::ALIGNMENT, b'A')?;
            self.put(code::DASH_COUNT, pattern.len())?;
            self.put_length(code::LENGTH, pattern.iter().map(|length| length.abs()).sum())?;
            pattern.iter().try_for_each(|&length| self.put_length(code::DASH, length))?;
        }
        self.put(code::KIND, "ENDTAB")?;

        let mut layers: Vec<(String, Layer)> = Vec::new();
        for part in &self.sheet.parts {
            layers.extend(Layer::all_of(part).map(|layer| (layer.name(part, self.sheet.layers), layer)));
        }
        if self.sheet.scale_bar.is_some() {
            layers.push((SCALE_BAR_LAYER.to_owned(), Layer::Lines(Pen::Visible)));
        }
        let mut seen: BTreeSet<String> = BTreeSet::new();
        layers.retain(|(name, _)| seen.insert(name.clone()));
        self.named("TABLE", "LAYER")?;
        self.put(code::FLAGS, layers.len().min(i16::MAX as usize))?;
        for (name, layer) in layers {
            let (_, line_type, color) = layer.style();
            self.named("LAYER", &name)?;
            self.put(code::FLAGS, 0)?;
            self.put(code::COLOR, color)?;
            self.put(code::LINE_TYPE, line_type)?;
        }
        self.put(code::KIND, "ENDTAB")
    }

    fn fills(&mut self, part: &Part) -> Result<()> {
        // The palette has six greys, from 250 to 255.
        for (color, areas) in &part.fills {
            let lightness: u32 = color.iter().map(|&channel| u32::from(channel)).sum::<u32>() / 3;
            for area in areas {
                let points: Vec<DVec2> = area.concat();
                for [a, b, c] in triangulate(area) {
                    self.entity("SOLID", &Layer::Faces.name(part, self.sheet.layers))?;
                    self.put(code::COLOR, 250 + (lightness * 5 / 255).min(4))?;
                    self.put_points(&[a, b, c, c].map(|corner| points[corner]))?;
                }
            }
        }
        Ok(())
    }

    fn lines(&mut self, part: &Part) -> Result<()> {
        for ends in &part.hatch {
            self.entity("LINE", &Layer::Hatch.name(part, self.sheet.layers))?;
            self.put_points(ends)?;
        }
        for (&pen, strokes) in &part.strokes {
            strokes
                .iter()
                .try_for_each(|points| self.polyline(points, pen, &Layer::Lines(pen).name(part, self.sheet.layers)))?;
        }
        Ok(())
    }

    fn scale_bar(&mut self, ScaleBar { lines, label: (text, start) }: &ScaleBar) -> Result<()> {
        for ends in lines {
            self.entity("LINE", SCALE_BAR_LAYER)?;
            self.put_points(ends)?;
        }
        self.entity("TEXT", SCALE_BAR_LAYER)?;
        self.put_points(&[*start])?;
        self.put_length(code::LENGTH, LABEL_HEIGHT_MM)?;
        self.put(code::TEXT, text)
    }

    fn polyline(&mut self, points: &[DVec2], pen: Pen, layer: &str) -> Result<()> {
        let is_loop: bool = points.first() == points.last();
        self.entity("POLYLINE", layer)?;
        self.put(code::HAS_VERTICES, 1)?;
        // This point only gives the height of the rest.
        self.put(code::X, 0)?;
        self.put(code::X + 10, 0)?;
        self.put(code::FLAGS, u8::from(is_loop) | if pen == Pen::Hidden { CONTINUOUS_PATTERN } else { 0 })?;
        if pen == Pen::Cut && self.sheet.pen_scale > 0.0 {
            self.put_length(code::LENGTH, self.sheet.width_of(pen))?;
            self.put_length(code::END_WIDTH, self.sheet.width_of(pen))?;
        }
        for &point in &points[usize::from(is_loop)..] {
            self.entity("VERTEX", layer)?;
            self.put_points(&[point])?;
        }
        self.entity("SEQEND", layer)
    }
}
