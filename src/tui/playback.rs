//! Plays a run at a speed, by the screen's clock.

use std::time::Duration;

use crate::debugger::{Direction, Session, Speed, Status};

const SHORTEST_FRAME: Duration = Duration::from_millis(16);

/// The speeds that `+` and `-` go through, below unlimited.
const SPEEDS: [u64; 14] = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000, 1_000_000, 10_000_000];

pub struct Playback {
    pub speed: Speed,
    is_playing: bool,
    /// The direction in which it plays, or last did.
    direction: Direction,
    /// The time up to which all steps that were due have been started.
    played_until: Option<Duration>,
}

impl Default for Playback {
    fn default() -> Self {
        Playback {
            speed: Speed::DEFAULT,
            is_playing: false,
            direction: Direction::Forward,
            played_until: None,
        }
    }
}

impl Playback {
    /// `None` while it is paused.
    pub fn direction(&self) -> Option<Direction> {
        self.is_playing.then_some(self.direction)
    }

    pub fn set_direction(&mut self, direction: Option<Direction>) {
        self.is_playing = direction.is_some();
        self.direction = direction.unwrap_or(self.direction);
    }

    /// The direction in which Space plays from `step`.
    pub fn resume_direction(&self, step: u64) -> Direction {
        if step > 0 { self.direction } else { Direction::Forward }
    }

    /// Starts the steps that are due by `now`. Returns the time until the next one is due.
    pub fn advance(&mut self, session: &mut Session, now: Duration) -> Duration {
        let Some(direction) = self.direction().filter(|_| session.status() != Status::Waiting) else {
            self.played_until = None;
            return Duration::MAX;
        };
        let Speed::StepsPerSecond(rate) = self.speed else {
            // A run goes backwards only in jumps. These cross all of it in a few seconds.
            let jump = (session.timeline().furthest() / 200).max(100_000);
            let steps = if direction == Direction::Forward { u64::MAX } else { jump };
            if !session.is_busy() {
                session.play_stretch(direction, steps);
            }
            return SHORTEST_FRAME;
        };
        let step_time = Duration::from_secs(1).div_f64(rate as f64).max(Duration::from_nanos(1));
        let since = self.played_until.get_or_insert(now);
        // Steps that a slow frame could not take are not made up for.
        let elapsed = now.saturating_sub(*since).min(step_time.max(8 * SHORTEST_FRAME));
        let steps = elapsed.as_nanos() / step_time.as_nanos();
        let remainder = Duration::from_nanos((elapsed.as_nanos() % step_time.as_nanos()) as u64);
        if steps > 0 && !session.is_busy() {
            *since = now - remainder;
            session.play_stretch(direction, steps as u64);
        }
        (step_time - remainder).max(SHORTEST_FRAME)
    }
}

/// The speeds that can be chosen with keys, slowest first.
pub fn speeds() -> impl DoubleEndedIterator<Item = Speed> {
    SPEEDS.into_iter().map(Speed::StepsPerSecond).chain([Speed::Unlimited])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Disk, case};

    #[test]
    fn parts_of_a_step_add_up_but_a_slow_frame_is_not_made_up_for() {
        let (mut playback, mut session) = (Playback::default(), case("p.bf", "1$").session(&Disk::default()));
        playback.set_direction(Some(Direction::Forward));
        let mut step_at = |millis| {
            playback.advance(&mut session, Duration::from_millis(millis));
            session.finish_work().unwrap();
            session.step()
        };
        assert_eq!([0, 60, 120, 200, 5000].map(&mut step_at), [0, 0, 1, 2, 3]);
    }
}
