//! The mesh formats that the command writes.

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Obj,
    Stl,
    Ply,
    Glb,
}
