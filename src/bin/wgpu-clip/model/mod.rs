//! A mesh file in memory, whatever its format was.
//!
//! A reader fills in a [`scene_graph`], whose meshes are made of [`submesh`]es with [`material`]s. [`finish`] then
//! lists the parts, and puts them in groups that share one of the [`origins`]. A cut leaves the model as it is, and
//! describes its result with [`kept`], which the writers and [`measure`] read.
//! [`precision`] tells how coarsely the file has rounded its coordinates.

pub mod bounds;
pub mod finish;
pub mod kept;
pub mod material;
pub mod measure;
pub mod origins;
pub mod precision;
pub mod scene_graph;
pub mod submesh;
