//! The plugin in a Bevy app with no window. Each picture is left in the build folder's `tmp`.

mod changes;
mod cuts;
mod light;
mod models;
mod splitting;
mod stage;
mod truth;
