//! Which steps get a frame.

use std::time::Duration;

use crate::core::words::grouped;
use crate::debugger::{Command, Reply, Session, Speed};

const MAX_FRAMES: u64 = 3000;
/// Browsers slow a faster GIF down. Above this speed, a frame is several steps.
const MAX_FRAMES_PER_SECOND: u64 = 25;
/// A range that is too long is run this much further, to name the speed for its end.
const LOOK_AHEAD: u64 = 1 << 20;

/// The range as the user gives it. The defaults are the session's step, the run's end and the session's speed.
#[derive(Clone, Copy)]
pub struct RangeOptions {
    pub from: Option<u64>,
    pub to: Option<u64>,
    pub speed: Option<u64>,
}

pub struct Range {
    from: u64,
    pub to: u64,
    /// In steps a second.
    speed: u64,
    /// Whether the step after the last is one that fails.
    pub ends_in_error: bool,
}

impl RangeOptions {
    /// Runs through the range, and leaves the session at its start.
    pub fn resolve(self, session: &mut Session) -> Result<Range, String> {
        let chosen = |reply: &Reply| if let Reply::Speed(speed) = reply { Some(*speed) } else { None };
        let own_speed = session.pending_replies().rev().find_map(chosen).unwrap_or(Speed::DEFAULT);
        let ((Some(speed), _) | (_, Speed::StepsPerSecond(speed))) = (self.speed, own_speed) else {
            return Err("an animation needs a speed; give --speed".to_owned());
        };
        session.execute(Command::Speed(Speed::StepsPerSecond(speed)))?;
        let from = self.from.unwrap_or(session.step());
        if go_to(session, from)? < from {
            return Err(format!("the run ends at step {}, before --from", grouped(session.step())));
        }
        let mut range = Range { from, to: from, speed, ends_in_error: false };
        let most = range.steps_in(MAX_FRAMES);
        let wanted = self.to.unwrap_or(u64::MAX);
        let horizon = from.saturating_add(most).saturating_add(LOOK_AHEAD);
        range.to = go_to(session, wanted.min(horizon))?;
        if range.to.abs_diff(from) > most {
            let end = if range.to < horizon { Some(range.to) } else { self.to };
            let remedy = match end.map(|end| end.abs_diff(from).div_ceil(MAX_FRAMES / MAX_FRAMES_PER_SECOND))
            {
                Some(least) => format!("--speed {least} or more would do"),
                None => "end it with --to, or raise --speed".to_owned(),
            };
            return Err(format!(
                "the range is too long: at {}, an animation's {} frames hold {} steps; {remedy}",
                Speed::StepsPerSecond(speed),
                grouped(MAX_FRAMES),
                grouped(most)
            ));
        }
        range.ends_in_error = session.run().error().is_some();
        go_to(session, from)?;
        Ok(range)
    }
}

/// Returns the step that it has come to.
fn go_to(session: &mut Session, step: u64) -> Result<u64, String> {
    session.execute(Command::Glance(step)).and_then(|()| session.finish_work())?;
    Ok(session.step())
}

impl Range {
    fn frames_per_second(&self) -> u64 {
        self.speed.min(MAX_FRAMES_PER_SECOND)
    }

    pub fn frame_time(&self) -> Duration {
        Duration::from_secs(1) / self.frames_per_second() as u32
    }

    fn steps_in(&self, frames: u64) -> u64 {
        let steps = u128::from(frames) * u128::from(self.speed) / u128::from(self.frames_per_second());
        steps.try_into().unwrap_or(u64::MAX)
    }

    pub fn steps(&self) -> impl Iterator<Item = u64> {
        let length = self.from.abs_diff(self.to);
        let distances = (0..).map(|frame| self.steps_in(frame)).take_while(move |&far| far < length);
        let steps = distances.map(|far| if self.to < self.from { self.from - far } else { self.from + far });
        steps.chain([self.to])
    }
}
