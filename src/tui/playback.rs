//! Plays a run at a speed, by the screen's clock.

use std::time::Duration;

use crate::debugger::{Direction, Session, Speed, Status};

const SHORTEST_FRAME: Duration = Duration::from_millis(16);

/// The speeds that `+` and `-` go through, below unlimited.
const SPEEDS: [u64; 14] = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000, 1_000_000, 10_000_000];

#[derive(Default)]
pub struct Playback {
    last_direction: Option<Direction>,
    /// The time up to which all steps that were due have been started.
    played_until: Option<Duration>,
}

impl Playback {
    /// The direction in which Space plays from `step`.
    pub fn resume_direction(&self, step: u64) -> Direction {
        self.last_direction.filter(|_| step > 0).unwrap_or(Direction::Forward)
    }

    /// Starts the steps that are due by `now`. Returns the time until the next one is due.
    pub fn advance(&mut self, session: &mut Session, now: Duration) -> Duration {
        let Some(direction) = session.playing().filter(|_| session.status() == Status::Running) else {
            self.played_until = None;
            return Duration::MAX;
        };
        self.last_direction = Some(direction);
        let Speed::StepsPerSecond(rate) = session.speed() else {
            // A run goes backwards only in jumps. These cross all of it in a few seconds.
            let jump = (session.timeline().furthest() / 200).max(100_000);
            session.play_on(if direction == Direction::Forward { u64::MAX } else { jump });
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
            session.play_on(steps as u64);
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
        session.on_screen = true;
        session.execute_line("play").unwrap();
        let mut step_at = |millis| {
            playback.advance(&mut session, Duration::from_millis(millis));
            session.finish_work().unwrap();
            session.step()
        };
        assert_eq!([0, 60, 120, 200, 5000].map(&mut step_at), [1, 1, 2, 3, 4]);
    }
}
