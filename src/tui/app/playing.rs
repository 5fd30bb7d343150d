//! Keeps the time of a run that is played.

use std::time::Duration;

use super::App;
use crate::debugger::{Direction, Speed, Status};

const SHORTEST_FRAME: Duration = Duration::from_millis(16);

impl App {
    /// Starts the steps that playing is owed by now. Gives the time until the next one is due.
    pub(super) fn play(&mut self, now: Duration) -> Duration {
        let Some(direction) =
            self.model.session.playing().filter(|_| self.model.session.status() == Status::Running)
        else {
            self.played_until = None;
            return Duration::MAX;
        };
        self.last_direction = direction;
        let Speed::StepsPerSecond(rate) = self.model.session.speed() else {
            // Backwards there is no running, only jumps; these cross the run in a few seconds.
            self.model.session.play_on(if direction == Direction::Forward {
                u64::MAX
            } else {
                (self.model.session.timeline().furthest() / 200).max(100_000)
            });
            return SHORTEST_FRAME;
        };
        let step_time = Duration::from_secs(1).div_f64(rate as f64).max(Duration::from_nanos(1));
        let since = self.played_until.get_or_insert(now);
        // Steps that a slow frame could not take are not made up for.
        let owed = now.saturating_sub(*since).min(step_time.max(8 * SHORTEST_FRAME));
        let steps = owed.as_nanos() / step_time.as_nanos();
        let early = Duration::from_nanos((owed.as_nanos() % step_time.as_nanos()) as u64);
        if steps > 0 && !self.model.session.is_busy() {
            *since = now - early;
            self.model.session.play_on(steps as u64);
        }
        (step_time - early).max(SHORTEST_FRAME)
    }
}
