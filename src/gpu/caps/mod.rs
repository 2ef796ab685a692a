//! Draws the caps that make a cut solid look solid, from the chords that a recording leaves.
//!
//! [`live`] tests each fragment against an index of the chords, and can style each part. [`stencil`] counts windings in
//! the stencil buffer, in one colour.

pub(crate) mod live;
pub(crate) mod stencil;
