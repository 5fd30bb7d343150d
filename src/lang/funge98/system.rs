//! The instruction `y`, which tells a program about its surroundings.

use time::OffsetDateTime;

use super::clock::STEPS_PER_SECOND;
use super::ip::Cpu;
use super::transaction::Transaction;
use crate::core::words::counted;
use crate::core::{Point, Rect, as_index};

const CONCURRENT: i64 = 0b001;
const HAS_FILES: i64 = 0b110;
const HANDPRINT: i64 = i32::from_be_bytes(*b"GRID") as i64;

/// A program can read this version, so a saved session would run otherwise if it followed gridbug's own.
const VERSION: i64 = 100;

/// Room for all that it pushes, unless there are many stacks or the file has a long name.
const USUAL_CELLS: usize = 64;

/// The cells, counted from 1, that hold the bounds. Finding those takes a while.
const BOUNDS: std::ops::RangeInclusive<i64> = 16..=19;
const DATE: i64 = 20;
const TIME: i64 = 21;

impl Transaction<'_, '_> {
    pub(super) fn tell_of_system(&mut self) {
        let wanted = self.pop();
        if !self.afford(self.machine.ip.level().into()) {
            return;
        }
        // A look at the clock rules out the proof of a cycle, so no other question takes one.
        let reads_clock =
            (wanted <= 0 || wanted == DATE || wanted == TIME) && !self.machine.is_first_edition();
        let seconds = if reads_clock { self.read_clock() / STEPS_PER_SECOND } else { 0 };
        let cells = self.system_cells(wanted <= 0 || BOUNDS.contains(&wanted), seconds as i64);
        match (wanted > 0).then(|| as_index(wanted - 1)) {
            Some(index) if reads_clock => {
                self.push_time(cells[index], if wanted == DATE { "the date" } else { "the time of day" })
            }
            Some(index) if index < cells.len() => self.push(cells[index]),
            Some(index) => self.pick(index - cells.len()),
            None if self.afford(cells.len() as u64) => {
                let push = |step: &mut Self| cells.iter().rev().for_each(|&cell| step.push(cell));
                self.in_one_clause("push", push, |()| counted(cells.len(), "value"));
            }
            None => {}
        }
    }

    /// All that `y` can push, the top value first, when the run has lasted that many `seconds`.
    fn system_cells(&self, with_bounds: bool, seconds: i64) -> Vec<i64> {
        let (machine, world) = (&*self.machine, &self.machine.world);
        let Cpu { id, at, delta, offset, .. } = machine.ip.cpu;
        let flags = CONCURRENT | if world.folder.is_some() { HAS_FILES } else { 0 };
        let (cell_bytes, paradigm, dimensions, team) = (8, 0, 2, 0);
        let mut cells = Vec::with_capacity(USUAL_CELLS);
        cells.extend([
            flags,
            cell_bytes,
            HANDPRINT,
            VERSION,
            paradigm,
            b'/'.into(),
            dimensions,
            i64::from(id) - 1,
            team,
        ]);

        let bounds =
            with_bounds.then(|| machine.space.bounds()).flatten().unwrap_or(Rect::around(Point::ORIGIN));
        cells.extend(
            [at, delta, offset, bounds.min, bounds.max - bounds.min]
                .into_iter()
                .flat_map(|vector| [vector.y, vector.x]),
        );

        let now = OffsetDateTime::from_unix_timestamp(world.started.saturating_add(seconds))
            .unwrap_or(OffsetDateTime::UNIX_EPOCH);
        let packed =
            |high: i64, middle: u8, low: u8| (high << 16) + (i64::from(middle) << 8) + i64::from(low);
        cells.push(packed(i64::from(now.year()) - 1900, now.month().into(), now.day()));
        cells.push(packed(now.hour().into(), now.minute(), now.second()));

        cells.push(i64::from(machine.ip.level()) + 1);
        cells.extend(machine.ip.stacks().map(|stack| stack.len() as i64));
        // One zero ends the argument, two their list, and one the empty environment.
        cells.extend(world.argument.bytes().map(i64::from).chain([0; 4]));
        cells
    }
}
