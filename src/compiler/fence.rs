//! The arc of a ring within which the DP can move and store without meeting a condition.

use super::variant::Variant;
use crate::core::expr::{Bounds, Premises};
use crate::core::{Condition, Inspect, When};

/// How often the search tries to widen the arc on each side.
const MAX_TRIES: usize = 100;

/// The places that are below `length` after adding `shift`, round the ring.
#[derive(Clone, Copy, Default)]
pub struct Fence {
    pub shift: i64,
    pub length: i64,
}

impl Fence {
    const NONE_NEEDED: Fence = Fence { shift: 0, length: i64::MAX / 2 };

    pub fn holds(self, dp: i64, ring: i64) -> bool {
        (dp + self.shift) % ring < self.length
    }

    /// The widest that interval arithmetic finds around `dp`; an empty one if `dp` is outside any.
    pub fn around(dp: i64, ring: i64, variant: &Variant, view: &dyn Inspect) -> Fence {
        let bounds = |condition: &Condition, low: i64, high: i64| {
            let dp_x = Bounds::new(low.into(), high.into());
            condition.expr.bounds(&Premises { dp_x, ..Premises::new(view) })
        };
        let is_quiet = |low: i64, high: i64| {
            let stays_unmet = |condition: &Condition| match (condition.when, bounds(condition, low, high)) {
                (When::Changed, Some(all)) => {
                    all.single().is_some() && bounds(condition, dp, dp) == Some(all)
                }
                (_, all) => all == Some(Bounds::FALSE),
            };
            variant.fenced.iter().all(stays_unmet)
                && variant.fenced_cells.iter().all(|at| at.x < low || high < at.x)
        };
        if !is_quiet(dp, dp) {
            return Fence::default();
        }
        let [after, before] = [1, -1].map(|way: i64| {
            let (mut gained, mut stride) = (0, ring);
            for _ in 0..MAX_TRIES {
                let next = (dp + way * (gained + 1)).rem_euclid(ring);
                stride = stride.min(ring - 1 - gained).min(if way > 0 { ring - next } else { next + 1 });
                if stride == 0 {
                    break;
                }
                let last = next + way * (stride - 1);
                (gained, stride) = if is_quiet(next.min(last), next.max(last)) {
                    (gained + stride, stride * 2)
                } else {
                    (gained, stride / 2)
                };
            }
            gained
        });
        match before + 1 + after {
            length if length < ring => Fence { shift: (before - dp).rem_euclid(ring), length },
            _ => Fence::NONE_NEEDED,
        }
    }
}
