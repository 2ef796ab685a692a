//! Writes a drawing in the format that the name of its file asks for.

use super::sheet::Sheet;
use super::trace::Drawing;
use super::{dxf, obj, svg};
use crate::formats::input::extension;
use crate::formats::pending_file::PendingFile;
use crate::support::result::CliResult;
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Svg,
    Dxf,
    Obj,
}

pub struct DrawingFile {
    format: Format,
    pending: PendingFile,
}

impl DrawingFile {
    pub fn new(path: &Path) -> CliResult<Self> {
        let format: Format = match extension(path).as_str() {
            "svg" => Format::Svg,
            "dxf" => Format::Dxf,
            "obj" => Format::Obj,
            other => {
                return Err(format!(
                    "{}: the extension {other:?} cannot be drawn; use svg, dxf or obj",
                    path.display()
                )
                .into());
            }
        };
        Ok(Self { format, pending: PendingFile::new(path)? })
    }

    pub fn path(&self) -> &Path {
        self.pending.path()
    }

    /// Whether the format has a page. An OBJ is in the world.
    pub fn has_page(&self) -> bool {
        self.format != Format::Obj
    }

    pub fn write(mut self, drawing: &Drawing, sheet: &Sheet) -> CliResult<()> {
        match self.format {
            Format::Svg => self.pending.fill(|out| svg::write(sheet, out))?,
            Format::Dxf => self.pending.fill(|out| dxf::write(sheet, out))?,
            Format::Obj => self.pending.fill(|out| obj::write(drawing, out))?,
        }
        self.pending.commit()
    }
}
