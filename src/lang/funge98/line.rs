//! The cells that an IP passes with one delta.

use crate::core::{Point, Rect};

const PLANE: Rect = Rect { min: Point::new(i64::MIN, i64::MIN), max: Point::new(i64::MAX, i64::MAX) };

/// Its cell number N is `start + N × delta`. The delta is not 0,0.
#[derive(Clone, Copy)]
pub struct Line {
    pub start: Point,
    pub delta: Point,
}

impl Line {
    #[inline]
    pub fn cell(self, number: i128) -> Point {
        let times = number as i64;
        self.start + Point::new(self.delta.x.wrapping_mul(times), self.delta.y.wrapping_mul(times))
    }

    /// The numbers of its first and its last cell within `area`.
    pub fn span(self, area: Rect) -> Option<(i128, i128)> {
        let along = |start: i64, stride: i64, low: i64, high: i64| {
            let (low, high) = (i128::from(low) - i128::from(start), i128::from(high) - i128::from(start));
            let (low, high) = if stride < 0 { (-high, -low) } else { (low, high) };
            match i128::from(stride).abs() {
                0 => (low <= 0 && 0 <= high).then_some((i128::MIN, i128::MAX)),
                1 => Some((low, high)),
                stride => Some((-(-low).div_euclid(stride), high.div_euclid(stride))),
            }
        };
        let across = along(self.start.x, self.delta.x, area.min.x, area.max.x)?;
        let down = along(self.start.y, self.delta.y, area.min.y, area.max.y)?;
        Some((across.0.max(down.0), across.1.min(down.1))).filter(|(first, last)| first <= last)
    }

    /// The numbers of its first and its last cell whose coordinates fit in 64 bits.
    pub fn whole_span(self) -> (i128, i128) {
        self.span(PLANE).unwrap_or_default()
    }
}
