//! Writes a sheet as SVG. One unit is one millimetre. Hatches are lines, so that a plotter draws them.

use super::paper::{LABEL_HEIGHT_MM, ScaleBar};
use super::sheet::{Layers, Part, Sheet};
use crate::support::text::escape_xml;
use glam::DVec2;
use std::io::{Result, Write};
use wgpu_clip::drawing::Pen;

const HATCH_WIDTH_MM: f64 = 0.13;
/// The kinds of line from the bottom up, each with its class and its pen. A hatch has no pen.
const KINDS: [(&str, Option<Pen>); 4] =
    [("hatch", None), ("hidden", Some(Pen::Hidden)), ("visible", Some(Pen::Visible)), ("cut", Some(Pen::Cut))];
const ROUND: &str = r#"stroke-linecap="round" stroke-linejoin="round""#;

pub fn write(sheet: &Sheet, out: &mut dyn Write) -> Result<()> {
    let [width, height] = sheet.size().to_array().map(|length| sheet.digits(length));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, "<title>{}</title>", escape_xml(&sheet.title))?;
    let mut page = Page { sheet, out };
    match sheet.layers {
        Layers::Part => page.write_by_part()?,
        Layers::Kind => page.write_by_kind()?,
    }
    if let Some(bar) = &sheet.scale_bar {
        page.write_scale_bar(bar)?;
    }
    writeln!(out, "</svg>")
}

struct Page<'a> {
    sheet: &'a Sheet,
    out: &'a mut dyn Write,
}

impl Page<'_> {
    fn write_by_part(&mut self) -> Result<()> {
        // A fill would cover half of its neighbour's line, so all fills go first.
        for part in &self.sheet.parts {
            self.write_fills(&format!("{}.faces", part.id), std::slice::from_ref(part))?;
        }
        for part in &self.sheet.parts {
            writeln!(self.out, r#"<g id="{}" class="part" {ROUND}>"#, part.id)?;
            writeln!(self.out, "<title>{}</title>", escape_xml(&part.name))?;
            for (class, pen) in KINDS {
                let path: String = self.lines(class, pen, std::slice::from_ref(part));
                write!(self.out, "{path}")?;
            }
            writeln!(self.out, "</g>")?;
        }
        Ok(())
    }

    fn write_by_kind(&mut self) -> Result<()> {
        self.write_fills("faces", &self.sheet.parts)?;
        for (class, pen) in KINDS {
            let path: String = self.lines(class, pen, &self.sheet.parts);
            if !path.is_empty() {
                writeln!(self.out, "<g id=\"{class}\" {ROUND}>\n{path}</g>")?;
            }
        }
        Ok(())
    }

    /// Writes fills with crisp edges, because the page would show through between smoothed ones.
    fn write_fills(&mut self, id: &str, parts: &[Part]) -> Result<()> {
        if parts.iter().all(|part| part.fills.is_empty()) {
            return Ok(());
        }
        writeln!(self.out, r#"<g id="{id}" class="faces" stroke="none" shape-rendering="crispEdges">"#)?;
        for ([red, green, blue], areas) in parts.iter().flat_map(|part| &part.fills) {
            let rings: Vec<String> = areas.iter().flatten().map(|ring| self.polyline(ring) + " Z").collect();
            writeln!(self.out, r##"<path fill="#{red:02x}{green:02x}{blue:02x}" d="{}"/>"##, rings.join("\n"))?;
        }
        writeln!(self.out, "</g>")
    }

    fn write_scale_bar(&mut self, ScaleBar { lines, label: (text, start) }: &ScaleBar) -> Result<()> {
        let strokes = lines.iter().map(|ends| &ends[..]);
        let path: String = self.path(r#"class="scale-bar""#, self.sheet.width_of(Pen::Visible), strokes);
        let [x, y] = self.coordinates(*start);
        // A capital is about 0.7 of a font's size.
        let size: String = self.sheet.digits(LABEL_HEIGHT_MM / 0.7);
        write!(self.out, "<g id=\"scale.bar\" {ROUND}>\n{path}")?;
        writeln!(self.out, r#"<text x="{x}" y="{y}" font-family="sans-serif" font-size="{size}">{text}</text>"#)?;
        writeln!(self.out, "</g>")
    }

    /// The path of one kind of line in some parts.
    fn lines(&self, class: &str, pen: Option<Pen>, parts: &[Part]) -> String {
        let mut style: String = format!(r#"class="{class}""#);
        let Some(pen) = pen else {
            let lines = parts.iter().flat_map(|part| &part.hatch).map(|ends| &ends[..]);
            return self.path(&style, HATCH_WIDTH_MM * self.sheet.pen_scale, lines);
        };
        if pen == Pen::Hidden {
            let [dash, gap] = self.sheet.dashes().map(|length| self.sheet.digits(length));
            style += &format!(r#" stroke-dasharray="{dash} {gap}""#);
        }
        let strokes = parts.iter().filter_map(|part| part.strokes.get(&pen)).flatten().map(Vec::as_slice);
        self.path(&style, self.sheet.width_of(pen), strokes)
    }

    /// A path element, or no text at all if there are no strokes.
    fn path<'s>(&self, style: &str, width: f64, strokes: impl Iterator<Item = &'s [DVec2]>) -> String {
        let stroke = |points: &[DVec2]| match points {
            [first, .., last] if first == last => self.polyline(&points[..points.len() - 1]) + " Z",
            _ => self.polyline(points),
        };
        let data: String = strokes.map(stroke).collect::<Vec<String>>().join("\n");
        if data.is_empty() {
            return data;
        }
        let width: String = self.sheet.digits(width);
        format!(r#"<path {style} fill="none" stroke="black" stroke-width="{width}" d="{data}"/>"#) + "\n"
    }

    fn polyline(&self, points: &[DVec2]) -> String {
        let pairs: Vec<String> = points.iter().map(|&point| self.coordinates(point).join(" ")).collect();
        format!("M {}", pairs.join(" L "))
    }

    /// SVG counts from the top left corner of the page.
    fn coordinates(&self, point: DVec2) -> [String; 2] {
        [point.x - self.sheet.min.x, self.sheet.max.y - point.y].map(|length| self.sheet.digits(length))
    }
}
