//! Reads the vertices that a glTF primitive uses, from its accessors or from its Draco stream.

use super::accessor::{Data, Table};
use super::document::{Accessor, Primitive, find};
use super::draco;

pub const POSITION: &str = "POSITION";

/// The vertices of a primitive that are used, wherever they are stored.
pub struct Vertices<'a> {
    pub data: &'a Data<'a>,
    pub primitive: &'a Primitive,
    /// The index of each used vertex in the file.
    pub used_indices: Vec<u32>,
    pub decoded: Option<draco::Decoded>,
}

impl Vertices<'_> {
    /// Reads an attribute. Returns `None` if the primitive does not have it.
    pub fn read(&self, name: &str, shapes: &[&str]) -> Result<Option<Table>, String> {
        let Some(&number) = self.primitive.attributes.get(name) else { return Ok(None) };
        match self.decoded.as_ref().filter(|decoded| decoded.has(name)) {
            Some(decoded) => decoded.read(name, self.accessor(number)?, shapes, &self.used_indices).map(Some),
            None => self.data.read(number, shapes, Some(&self.used_indices)).map(Some),
        }
    }

    pub fn accessor(&self, number: usize) -> Result<&Accessor, String> {
        find(&self.data.document.accessors, number, "accessor")
    }
}
