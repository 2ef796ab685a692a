//! A mesh file in memory, whatever its format was.
//!
//! A reader fills in a [`scene_graph`], whose meshes are made of [`submesh`]es with [`material`]s. [`finish`] then
//! lists the parts, and puts them in groups that share one of the [`origins`]. A cut leaves the model as it is, and
//! describes its result with [`kept`], which the writers and [`measure`] read.
//! [`precision`] tells how coarsely the file has rounded its coordinates. [`color`] and [`normals`] work out the
//! attributes that one format has in another form, or lacks.

pub mod bounds;
pub mod color;
pub mod finish;
pub mod kept;
pub mod material;
pub mod measure;
pub mod normals;
pub mod origins;
pub mod precision;
pub mod scene_graph;
pub mod submesh;
