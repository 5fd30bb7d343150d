//! Gemooy's compiler.
//!
//! An entry's mode is the rank of the DP's cell. While the DP stays put that value is known, writes
//! included, so every `@` is resolved here. A stretch ends before the first `@` after the DP has
//! moved, and has one exit for each value that the new cell can have.

use super::field::Cell;
use super::{Gemooy, MAX_TILES, increments, steered};
use crate::core::fast::{Compile, Entry, MAX_STEPS, Outcome, Stretch, Survey, Track};
use crate::core::{Point, Rect};

pub struct Body {
    /// The cells to change, as offsets from the DP at the entry, and the increments for each.
    writes: Vec<(Point, usize)>,
    /// How far the DP moves.
    shift: Point,
    /// Around all the IP's positions. While this lies within the box, no step can halt.
    path: Rect,
}

impl Compile for Gemooy {
    type Body = Body;

    fn entry(&self) -> Entry {
        Entry { at: self.cpu.ip, heading: self.cpu.heading, mode: self.field.get(self.cpu.dp).rank() as u16 }
    }

    fn place(&mut self, entry: Entry) {
        (self.cpu.ip, self.cpu.heading) = (entry.at, entry.heading);
    }

    fn compile(&self, entry: Entry, survey: &mut Survey<'_>) -> Option<Stretch<Body>> {
        let bounds = self.cpu.bounds.filter(|bounds| bounds.contains(entry.at))?;
        let mut body = Body { writes: Vec::new(), shift: Point::ORIGIN, path: Rect::around(entry.at) };
        let (mut at, mut heading, mut steps) = (entry.at, entry.heading, 0);
        let mut data = Some(Cell::VALUES[usize::from(entry.mode)]);
        while steps < MAX_STEPS && survey.may_run(at) {
            let cell = self.field.get(at);
            let (moves, writes) =
                (cell == Cell::Act && heading.is_straight(), cell == Cell::Act && !heading.is_straight());
            let new_heading = match (cell, data) {
                (Cell::Turn, Some(data)) => steered(heading, data),
                (Cell::Turn, None) => break,
                _ => heading,
            };
            let next = if moves { at.toward(heading) } else { at }.toward(new_heading);
            if !bounds.contains(next) || (writes && !survey.may_write_code()) {
                break;
            }
            if moves {
                (body.shift, data) = (body.shift.toward(heading), None);
            } else if writes {
                body.add_write(increments(heading));
                data = data.map(|data| data.plus(increments(heading)));
            }
            (at, heading, steps) = (next, new_heading, steps + 1);
            body.path = body.path.including(at);
        }
        let exits = (0..3).map(|mode| Entry { at, heading, mode }).collect();
        (steps > 0).then_some(Stretch { body, steps, exits })
    }

    #[inline]
    fn execute(&mut self, body: &Body, steps: u64, _: u64, track: &mut Track<'_, '_>) -> Outcome {
        let dp = self.cpu.dp;
        let stays_inside =
            self.cpu.bounds.is_some_and(|all| all.contains(body.path.min) && all.contains(body.path.max));
        if !stays_inside
            || self.field.tiles() + body.writes.len() >= MAX_TILES
            || body.writes.iter().any(|&(offset, _)| track.protected.contains(dp + offset))
        {
            return Outcome::Declined { steps };
        }
        for &(offset, increments) in &body.writes {
            self.store(dp + offset, |cell| cell.plus(increments));
        }
        self.cpu.dp = dp + body.shift;
        Outcome::Ran { steps, exit: self.field.get(self.cpu.dp).rank() }
    }
}

impl Body {
    fn add_write(&mut self, increments: usize) {
        match self.writes.last_mut() {
            Some((offset, total)) if *offset == self.shift => *total += increments,
            _ => self.writes.push((self.shift, increments)),
        }
    }
}
