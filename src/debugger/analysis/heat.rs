//! How often each cell has run, and along which lines.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Observer;
use crate::core::{Guards, Pace, Point, Pointer, Progress};
use crate::history::Moment;

/// An IP on a grid without edges can visit ever new cells; later ones than these go uncounted.
const MAX_CELLS: usize = 1 << 20;

#[derive(Clone, Default)]
pub struct Heat {
    cells: FxHashMap<Point, Visits>,
    hottest: u64,
    about_to_run: Option<Pointer>,
    unguarded: Rc<Guards>,
}

#[derive(Clone, Copy, Default)]
pub struct Visits {
    pub runs: u64,
    /// One bit for each line that the IP came in on: `│`, `╱`, `─` and `╲`, from the lowest.
    pub lines: u8,
}

impl Heat {
    pub fn at(&self, cell: Point) -> Visits {
        self.cells.get(&cell).copied().unwrap_or_default()
    }

    pub fn cells(&self) -> impl Iterator<Item = (Point, u64)> + '_ {
        self.cells.iter().map(|(&at, visits)| (at, visits.runs))
    }

    pub fn hottest(&self) -> u64 {
        self.hottest
    }
}

impl From<&Moment> for Heat {
    /// One that counts from `moment` on.
    fn from(moment: &Moment) -> Self {
        Heat { about_to_run: moment.view().ip(), ..Heat::default() }
    }
}

impl Observer for Heat {
    fn begin(&mut self, moment: &Moment) {
        self.about_to_run = moment.view().ip();
    }

    fn pace(&self, _: u64, _: u64) -> (Pace, &Rc<Guards>) {
        (Pace::ONE_STEP, &self.unguarded)
    }

    fn observe(&mut self, moment: &Moment, _: &Progress) {
        let Some(ip) = std::mem::replace(&mut self.about_to_run, moment.view().ip()) else { return };
        if self.cells.len() < MAX_CELLS || self.cells.contains_key(&ip.at) {
            let visits = self.cells.entry(ip.at).or_default();
            visits.runs += 1;
            visits.lines |= ip.heading.map_or(0, |heading| 1 << (heading as u8 % 4));
            self.hottest = self.hottest.max(visits.runs);
        }
    }

    fn bytes(&self) -> usize {
        self.cells.capacity() * size_of::<(Point, Visits)>()
    }
}
