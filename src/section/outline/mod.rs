//! Turns the rim of a cut into regions to fill, whatever state the mesh is in.
//!
//! [`rim`] collects the edges that lie in the plane, and [`regions`] then takes them through these steps:
//!
//! 1. [`trail`] joins the segments into trails, which end where the rim branches or stops.
//! 2. Where as many trails leave each point as arrive, the surface is closed, and [`loops`] gives its rings.
//! 3. Elsewhere [`untangle`] sets aside repeats, inner walls and fins, whichever way they run.
//! 4. [`matching`] pairs the loose ends, and [`bridge`] decides which of the rings so made enclose a solid.
//! 5. [`nesting`] tells cavities from solids, with [`ring_index`] to find the rings round a point.

pub(crate) mod bridge;
pub(crate) mod loops;
pub(crate) mod matching;
pub(crate) mod nesting;
pub(crate) mod regions;
pub(crate) mod rim;
pub(crate) mod ring;
pub(crate) mod ring_index;
pub(crate) mod trail;
pub(crate) mod untangle;
