//! Writes a sheet as SVG. One unit is one millimetre.

use super::sheet::{Hatch, Part, Sheet};
use crate::support::text::escape_xml;
use glam::DVec2;
use std::io::{Result, Write};
use wgpu_clip::drawing::Pen;

const MARGIN_MM: f64 = 5.0;
const HATCH_WIDTH_MM: f64 = 0.13;

pub fn write(sheet: &Sheet, out: &mut dyn Write) -> Result<()> {
    let margin: f64 = MARGIN_MM * sheet.pen_scale;
    let page = Page { sheet, corner: DVec2::new(sheet.min.x - margin, sheet.max.y + margin) };
    let [width, height] = (sheet.max - sheet.min + 2.0 * margin).to_array().map(|length| sheet.digits(length));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, "<title>{}</title>", escape_xml(&sheet.title))?;
    if sheet.parts.iter().any(|part| part.hatch.is_some()) {
        page.write_patterns(out)?;
    }
    // A fill would cover half of its neighbour's line, so all fills go first.
    for part in sheet.parts.iter().filter(|part| !part.fills.is_empty()) {
        page.write_fills(part, out)?;
    }
    for part in &sheet.parts {
        page.write_part(part, out)?;
    }
    writeln!(out, "</svg>")
}

struct Page<'a> {
    sheet: &'a Sheet,
    /// The top left corner of the page. SVG's y runs down from there.
    corner: DVec2,
}

impl Page<'_> {
    fn write_patterns(&self, out: &mut dyn Write) -> Result<()> {
        writeln!(out, "<defs>")?;
        for (id, Hatch { degrees, spacing }) in self.sheet.parts.iter().filter_map(|part| Some((&part.id, part.hatch?)))
        {
            let [side, width] =
                [spacing, HATCH_WIDTH_MM * self.sheet.pen_scale].map(|length| self.sheet.digits(length));
            write!(out, r#"<pattern id="{id}.hatch" patternUnits="userSpaceOnUse" width="{side}" height="{side}" "#)?;
            writeln!(
                out,
                r#"patternTransform="rotate(-{degrees})"><rect width="{side}" height="{width}"/></pattern>"#
            )?;
        }
        writeln!(out, "</defs>")
    }

    /// Writes a part's fills with crisp edges, because the page would show through between smoothed ones.
    fn write_fills(&self, part: &Part, out: &mut dyn Write) -> Result<()> {
        writeln!(out, r#"<g id="{}.faces" class="faces" stroke="none" shape-rendering="crispEdges">"#, part.id)?;
        for ([red, green, blue], areas) in &part.fills {
            let data: String = self.closed_paths(areas.iter().flatten());
            writeln!(out, r##"<path fill="#{red:02x}{green:02x}{blue:02x}" d="{data}"/>"##)?;
        }
        writeln!(out, "</g>")
    }

    fn write_part(&self, part: &Part, out: &mut dyn Write) -> Result<()> {
        writeln!(out, r#"<g id="{}" class="part" stroke-linecap="round" stroke-linejoin="round">"#, part.id)?;
        writeln!(out, "<title>{}</title>", escape_xml(&part.name))?;
        if !part.caps.is_empty() {
            let data: String = self.closed_paths(part.caps.iter().flatten());
            writeln!(out, r#"<path class="hatch" fill="url(#{}.hatch)" stroke="none" d="{data}"/>"#, part.id)?;
        }
        for (&pen, strokes) in part.strokes.iter().rev() {
            let [dash, gap] = self.sheet.dashes().map(|length| self.sheet.digits(length));
            let style: String = match pen {
                Pen::Cut => r#"class="cut""#.to_owned(),
                Pen::Hidden => format!(r#"class="hidden" stroke-dasharray="{dash} {gap}""#),
                _ => r#"class="visible""#.to_owned(),
            };
            let width: String = self.sheet.digits(self.sheet.width_of(pen));
            let data: Vec<String> = strokes.iter().map(|points| self.stroke(points)).collect();
            writeln!(
                out,
                r#"<path {style} fill="none" stroke="black" stroke-width="{width}" d="{}"/>"#,
                data.join("\n")
            )?;
        }
        writeln!(out, "</g>")
    }

    fn closed_paths<'r>(&self, rings: impl Iterator<Item = &'r Vec<DVec2>>) -> String {
        rings.map(|ring| self.path(ring) + " Z").collect::<Vec<String>>().join("\n")
    }

    fn stroke(&self, points: &[DVec2]) -> String {
        match points {
            [first, .., last] if first == last => self.path(&points[..points.len() - 1]) + " Z",
            _ => self.path(points),
        }
    }

    fn path(&self, points: &[DVec2]) -> String {
        let pair = |point: &DVec2| {
            format!("{} {}", self.sheet.digits(point.x - self.corner.x), self.sheet.digits(self.corner.y - point.y))
        };
        format!("M {}", points.iter().map(pair).collect::<Vec<String>>().join(" L "))
    }
}
