//! The observer that `why` reads: every store of a stretch of steps, with its source.

use std::fmt;
use std::ops::Range;

use super::{Event, Observer, Place, Point, Round, Source, Stretch, Target, Transfer, Value};

/// A run that follows moves keeps no more transfers than this.
const MOST_FOLLOWED: u64 = 1 << 16;

/// Steps of compiled code, which have no transfers but know how they moved values.
pub trait Shortcut {
    /// Where the value that they left in `place` lay before them, and how often they moved it. `None` if they made it.
    fn follow_back(&self, place: Place) -> Option<(Place, u64)>;

    fn bytes(&self) -> usize;
}

/// Collects the transfers of plain steps.
#[derive(Default)]
pub struct Trace {
    pub transfers: Vec<Transfer>,
    /// Each with the number of transfers before it.
    shortcuts: Vec<(usize, Box<dyn Shortcut>)>,
    /// How many transfers there have been, kept or not.
    pub count: u64,
    /// The numbers of the transfers to keep. One step can have more than memory holds.
    window: Range<u64>,
    /// If this is set, only the stores into that place count.
    only_into: Option<Place>,
    round: Round,
    /// The pointer that runs the present instruction, and the operand that it read last.
    pointer: u32,
    operand: Option<Place>,
    pub(super) changed_code: Vec<Point>,
}

impl Trace {
    pub fn of_first_store_into(place: Place) -> Self {
        Trace { window: 0..1, only_into: Some(place), ..Trace::default() }
    }

    pub(super) fn of_moves() -> Self {
        Trace { window: 0..MOST_FOLLOWED, ..Trace::default() }
    }

    pub fn add_shortcut(&mut self, shortcut: Box<dyn Shortcut>) {
        self.shortcuts.push((self.transfers.len(), shortcut));
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.transfers[..]) + self.shortcuts.iter().map(|(_, own)| own.bytes()).sum::<usize>()
    }

    /// Like [`Shortcut::follow_back`], through all its steps. It is also `None` if transfers are missing.
    pub fn follow_back(&self, mut place: Place) -> Option<(Place, u64)> {
        let mut end = Some(self.transfers.len()).filter(|&kept| kept as u64 == self.count)?;
        let (mut moves, mut shortcuts) = (0, self.shortcuts.iter().rev());
        loop {
            let shortcut = shortcuts.next();
            let (first, mut last_round) = (shortcut.map_or(0, |&(first, _)| first), None);
            for store in self.transfers[first..end].iter().rev() {
                if let Some(store) = store.part_for(place).filter(|store| Some(store.round) != last_round) {
                    place = store.from.filter(|_| store.is_move)?;
                    last_round = Some(store.round);
                    moves += 1;
                }
            }
            let Some((_, shortcut)) = shortcut else { return Some((place, moves)) };
            let (earlier, more) = shortcut.follow_back(place)?;
            place = earlier;
            moves += more;
            end = first;
        }
    }

    /// Forgets all transfers, and keeps those numbered `window` from now on.
    pub fn keep(&mut self, window: Range<u64>) {
        self.transfers.clear();
        self.count = 0;
        self.window = window;
    }

    #[inline]
    pub(super) fn begin_step(&mut self, step: u64) {
        self.round.step = step;
        self.round.number = 0;
    }

    #[inline]
    pub(super) fn has_found_store(&self) -> bool {
        self.only_into.is_some() && self.count > 0
    }

    #[inline(always)]
    fn add(&mut self, to: Place, from: Option<Place>, is_move: bool, stretch: Stretch) {
        let transfer = Transfer { to, from, is_move, stretch, round: self.round };
        if self.only_into.is_some_and(|place| transfer.part_for(place).is_none()) {
            return;
        }
        if self.window.contains(&self.count) {
            self.transfers.push(transfer);
        }
        self.count += 1;
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} transfers and {} shortcuts", self.count, self.shortcuts.len())
    }
}

impl Observer for Trace {
    #[inline]
    fn changed(&mut self, target: Target, _: impl FnOnce() -> (Value, Value)) {
        if let Target::Code(at) = target {
            self.changed_code.push(at);
        }
    }

    fn hears_details(&self) -> bool {
        true
    }

    #[inline(always)]
    fn hear(&mut self, event: Event<'_>) {
        match event {
            Event::Begin { pointer, at, spelling } => {
                self.round = Round { number: self.round.number + 1, at, spelling, ..self.round };
                self.pointer = pointer;
                self.operand = None;
            }
            Event::BeginRound => self.round.number += 1,
            Event::Use(..) | Event::Change(_) => {}
            Event::Read(place) => self.operand = place,
            Event::Store(to, Source::Copy(from)) => self.add(to, Some(from), true, Stretch::SINGLE),
            Event::Store(to, Source::Stretch(from, stretch)) => self.add(to, Some(from), true, stretch),
            Event::Store(to, Source::Operands) => self.add(to, self.operand, false, Stretch::SINGLE),
            Event::Store(to, Source::Only(from)) => self.add(to, from, false, Stretch::SINGLE),
        }
    }

    #[inline(always)]
    fn branched(&mut self, _: usize, taken: usize) -> usize {
        self.add(Place::Course { owner: self.pointer }, None, false, Stretch::SINGLE);
        taken
    }
}
