//! The one way to go through the past from its end.

use std::ops::Range;

use super::Past;

/// Each window is this many times as wide as the one before.
const WIDENING: u64 = 8;

/// Cuts a range of steps into windows, latest first.
///
/// A machine only runs forwards, so a search backwards replays one window after another. The window
/// `a..b` is the replay from step `a` to step `b`. None reaches back beyond a checkpoint, and they
/// start narrow, so that a find close by costs little however long the run is.
pub struct Windows {
    /// The steps that no window has covered yet.
    left: Range<u64>,
    width: u64,
}

impl Windows {
    pub fn new(steps: Range<u64>, first_width: u64) -> Self {
        Windows { left: steps, width: first_width }
    }

    /// It is no `Iterator`, since the replay of a window adds checkpoints to `past`.
    pub fn next(&mut self, past: &Past) -> Option<Range<u64>> {
        let end = (!self.left.is_empty()).then_some(self.left.end)?;
        let start = end.saturating_sub(self.width).max(past.checkpoint_before(end - 1)).max(self.left.start);
        self.left.end = start;
        self.width = self.width.saturating_mul(WIDENING);
        Some(start..end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::case;

    #[test]
    fn windows_cover_their_range_from_its_end_and_hold_no_checkpoint() {
        let rig = case("p.bf", ">1+").last_step(100_000).finish();
        let (past, mut windows) = (rig.session.timeline().past(), Windows::new(77..99_999, 2));
        let all = Vec::from_iter(std::iter::from_fn(|| windows.next(past)));
        assert_eq!((&all[0], all[all.len() - 1].start), (&(99_997..99_999), 77));
        assert!(all.windows(2).all(|pair| pair[0].start == pair[1].end));
        assert!(all.iter().all(|window| past.checkpoint_before(window.end - 1) <= window.start));
    }
}
