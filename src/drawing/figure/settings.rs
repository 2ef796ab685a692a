//! The settings from which a figure is made.

use crate::section::capper::Capper;
use crate::volume::builder::Volume;

/// How a [`Figure`](super::Figure) is made. By default nothing is cut, creases are over 30 degrees, and only
/// visible segments are given.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub(crate) volume: Volume,
    pub(crate) capper: Capper,
    pub(crate) crease_degrees: f32,
    pub(crate) tolerance: f32,
    pub(crate) hidden: bool,
    pub(crate) intersections: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            volume: Volume::everything(),
            capper: Capper::new(),
            crease_degrees: 30.0,
            tolerance: 0.0,
            hidden: false,
            intersections: false,
        }
    }
}

impl Settings {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps only what is in a volume, and caps the cuts. Geometry that the volume removes hides nothing.
    #[must_use]
    pub fn with_volume(self, volume: Volume) -> Self {
        Self { volume, ..self }
    }

    /// Sets how the cuts are capped.
    #[must_use]
    pub fn with_capper(self, capper: Capper) -> Self {
        Self { capper, ..self }
    }

    /// Draws each edge whose faces' normals differ by more than this angle, from 0 to 180. Faces that meet at the angle
    /// itself, to within the tolerance, have no crease.
    #[must_use]
    pub fn with_crease_degrees(self, degrees: f32) -> Self {
        Self { crease_degrees: degrees, ..self }
    }

    /// Takes points that are closer than this distance in the world to be in one place.
    ///
    /// The default suits coordinates that only `f32` has rounded. For those from a text file, give twice the value of
    /// their last digit. A tolerance under the default has no effect, and none counts for more than a hundredth of the
    /// figure's size.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f32) -> Self {
        Self { tolerance, ..self }
    }

    /// Gives the hidden segments too.
    #[must_use]
    pub fn with_hidden(self, hidden: bool) -> Self {
        Self { hidden, ..self }
    }

    /// Draws the lines where surfaces pass through each other.
    #[must_use]
    pub fn with_intersections(self, intersections: bool) -> Self {
        Self { intersections, ..self }
    }
}
