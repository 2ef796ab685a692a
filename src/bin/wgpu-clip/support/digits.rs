//! Formats numbers with no more digits than they need.

use std::fmt::{Display, Formatter, Result};

/// The fewest digits that give the same `f32` back, also to a reader that parses an `f64` first.
pub struct Shortest(pub f32);

impl Display for Shortest {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let digits: String = self.0.to_string();
        if digits.parse::<f64>().is_ok_and(|wide| wide as f32 == self.0) {
            f.write_str(&digits)
        } else {
            f64::from(self.0).fmt(f)
        }
    }
}

/// A coordinate that is an `f32` away from an origin. It gets the fewest decimals that give that `f32` back.
pub struct Coordinate {
    pub value: f64,
    pub origin: f64,
}

impl Display for Coordinate {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let &Self { value, origin } = self;
        if origin == 0.0 {
            return Shortest(value as f32).fmt(f);
        }
        let rounded =
            (0..=f64::DIGITS as i32).map(|decimals| 10_f64.powi(decimals)).map(|unit| (value * unit).round() / unit);
        let mut close_enough = rounded.filter(|near| (near - origin) as f32 == (value - origin) as f32);
        close_enough.next().unwrap_or(value).fmt(f)
    }
}
