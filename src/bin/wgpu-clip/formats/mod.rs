//! Mesh files on disk: OBJ, glTF, STL and PLY.
//!
//! [`read`] turns a file into a model, within the [`limits`], and gets its bytes from [`input`]. [`write`](mod@write)
//! turns what a cut kept into a file, through a [`pending_file`], so that a failure destroys nothing. Both pass
//! images on as they are, and know only their [`media_type`].

pub mod input;
pub mod limits;
pub mod media_type;
pub mod pending_file;
pub mod read;
pub mod write;
