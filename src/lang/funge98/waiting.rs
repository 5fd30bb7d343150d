//! The pointers that wait for their turns, as an [`Entry`] of compiled code knows them.

use super::ip::{Cpu, Mode};
use crate::compiler::Entry;
use crate::core::{Heading, Point, Rect};

/// A pointer before it settles. It goes straight, and lies in the array.
#[derive(Clone, Copy)]
pub struct Waiting {
    pub at: Point,
    pub heading: Heading,
    pub mode: Mode,
}

const MODES: [Mode; 3] = [Mode::Code, Mode::String, Mode::AfterBlank];

impl Waiting {
    pub fn of(cpu: &Cpu) -> Option<Self> {
        let heading = Heading::of_delta(cpu.delta).filter(|heading| heading.is_straight())?;
        Some(Waiting { at: cpu.at, heading, mode: cpu.mode })
    }

    /// As one word, which is never 0. `None` outside `area`, whose cells take 25 bits at most.
    pub fn packed(self, area: Rect) -> Option<u32> {
        Some((area.try_index_of(self.at)? as u32) << 5 | (self.heading as u32) << 2 | (self.mode as u32 + 1))
    }

    /// Those of `entry`, in the order of their turns.
    pub fn all_at(entry: &Entry, area: Rect) -> impl DoubleEndedIterator<Item = Waiting> {
        entry.waiting.iter().filter(|&&word| word != 0).map(move |&word| Waiting {
            at: area.point_at(i64::from(word >> 5)),
            heading: Heading::ALL[(word >> 2 & 7) as usize],
            mode: MODES[(word & 3) as usize - 1],
        })
    }

    pub fn place(self, cpu: &mut Cpu) {
        *cpu = Cpu { at: self.at, delta: self.heading.delta(), mode: self.mode, ..*cpu };
    }
}
