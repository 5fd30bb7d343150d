//! Walks back from a place to its latest store, and on from that store's source.
//!
//! Steps can only be traced forwards, so the past is cut into segments, which are taken latest first.
//! A long one is split by a run at full speed, and a short one traced and read from its end. Where
//! the value has not moved for long, a guard first tells at full speed whether a segment matters.
//! Where it keeps moving, segments are skimmed.

use std::rc::Rc;
use std::task::Poll;

use super::LATEST_HOPS;
use super::segment::{Segment, Splitter};
use super::skim::{Skimmer, Skip};
use crate::core::{Guards, Pace, Place, Round, Trace, Transfer};
use crate::history::{LOOK_COST, Limits, Moment, RunInputs, Timeline, Windows};

/// A traced step takes about as long as this many plain ones, with the reading of its transfers.
const TRACING_COST: u64 = 3;

/// One step back in a value's history.
pub enum Link {
    Store(Transfer),
    /// This many moves, which are neither among the latest nor among the earliest.
    Moves(u64),
    Edit {
        step: u64,
    },
    /// The place has had no store since step 0.
    Start(Place),
}

enum Stage {
    Choose,
    /// The worker goes from a checkpoint to the last edit before `top`, since no segment spans one.
    Approach {
        step: u64,
    },
    /// The worker runs a segment under a guard, and lists the steps that follow a store into the place.
    Test(Segment, Vec<u64>),
    Split(Splitter),
    Skim(Skimmer),
    /// Of a single step with too many transfers, only those `before` that number are wanted.
    Trace {
        segment: Segment,
        tracer: Moment,
        before: Option<u64>,
    },
    Read {
        segment: Segment,
        first: u64,
    },
}

pub struct Backtrack {
    place: Place,
    /// The steps from here on have been looked at.
    top: u64,
    has_seen_edits: bool,
    /// The latest store that was found, or else round 0 of the step where the search began.
    found: Round,
    /// How many of the latest stores that were found are moves.
    moves: usize,
    /// The segments before `top` that are still to be looked at, earliest first.
    segments: Vec<Segment>,
    /// It does all the fast running, so that its compiled code is used again.
    worker: Moment,
    guards: Rc<Guards>,
    unguarded: Rc<Guards>,
    following: Rc<Guards>,
    trace: Trace,
    stage: Stage,
    limits: Limits,
}

impl Backtrack {
    /// From the value that lies in `place` at `step`.
    pub fn new(timeline: &Timeline, place: Place, step: u64) -> Self {
        Backtrack {
            place,
            top: step,
            has_seen_edits: false,
            found: Round { step, ..Round::default() },
            moves: 0,
            segments: Vec::new(),
            worker: timeline.present().fork(),
            guards: Rc::default(),
            unguarded: Rc::default(),
            following: Rc::new(Guards::following_moves()),
            trace: Trace::default(),
            stage: Stage::Choose,
            limits: *timeline.limits(),
        }
    }

    /// How far back it has come.
    pub fn step(&self) -> u64 {
        self.top
    }

    /// A moment shortly before the store that has just been found.
    pub fn moment_before_store(&self) -> Moment {
        let Stage::Read { segment, .. } = &self.stage else {
            unreachable!("a store is only found by reading")
        };
        segment.start.fork()
    }

    /// Finds the next link, and takes its work out of `budget`. Only a store that has a source has a link after it.
    #[inline]
    pub fn next(&mut self, timeline: &Timeline, budget: &mut u64) -> Poll<Link> {
        loop {
            if let Some(store) = self.read_on() {
                return Poll::Ready(Link::Store(store));
            }
            if *budget == 0 {
                return Poll::Pending;
            }
            match self.advance(timeline, *budget) {
                Ok(work) => *budget = budget.saturating_sub(work + LOOK_COST),
                Err(link) => return Poll::Ready(link),
            }
        }
    }

    #[inline]
    fn read_on(&mut self) -> Option<Transfer> {
        let Stage::Read { .. } = self.stage else { return None };
        let (place, found) = (self.place, (self.found.step, self.found.number));
        let is_it = |store: &Transfer| match (store.to, place) {
            (Place::Output(first), Place::Output(byte)) => first <= byte,
            _ => store.part_for(place).is_some() && (store.round.step, store.round.number) != found,
        };
        let index = self.trace.transfers.iter().rposition(is_it);
        let store = index
            .map(|index| self.trace.transfers[index])
            .map(|store| store.part_for(place).unwrap_or(store));
        self.trace.transfers.truncate(index.unwrap_or(0));
        self.place = store?.from.unwrap_or(place);
        self.found = store?.round;
        self.moves = if store?.is_move { self.moves + 1 } else { 0 };
        store
    }

    /// Gives the work done, or a link that is no store.
    #[inline(never)]
    fn advance(&mut self, timeline: &Timeline, budget: u64) -> Result<u64, Link> {
        let (inputs, mut work) = (timeline.inputs(), 0);
        self.stage = match std::mem::replace(&mut self.stage, Stage::Choose) {
            Stage::Choose => self.choose(timeline)?,
            Stage::Approach { step } if self.worker.step < step => {
                let pace = Pace::new(budget, step - self.worker.step);
                work = self.worker.explore(inputs, pace, &self.unguarded).1;
                Stage::Approach { step }
            }
            Stage::Approach { .. } => {
                self.segments.push(Segment { start: self.worker.fork(), end: self.top });
                Stage::Choose
            }
            Stage::Test(segment, mut stores) => {
                let pace = Pace::new(budget, segment.end - self.worker.step);
                let progress;
                (progress, work) = self.worker.explore(inputs, pace, &self.guards);
                stores.extend(progress.has_stored.then_some(self.worker.step));
                match stores.last() {
                    _ if stores.len() > self.limits.stores_tested => self.open(segment),
                    _ if self.worker.step < segment.end => Stage::Test(segment, stores),
                    Some(&end) => self.open(Segment { end, ..segment }),
                    None => self.pass(&segment),
                }
            }
            Stage::Split(mut splitter) => {
                work = splitter.work(&mut self.worker, inputs, &self.unguarded, budget);
                match splitter.finish() {
                    Ok(pieces) => {
                        self.segments.extend(pieces);
                        Stage::Choose
                    }
                    Err(splitter) => Stage::Split(splitter),
                }
            }
            Stage::Skim(skimmer) if self.worker.step == skimmer.segment.end => {
                self.after_skimming(skimmer)?
            }
            Stage::Skim(skimmer) if skimmer.bytes() > self.limits.skimmed_bytes => {
                self.limits.skimmed_piece = (self.worker.step - skimmer.segment.start.step).div_ceil(4);
                let piece = self.limits.skimmed_piece;
                self.cut_up(skimmer.segment, piece)
            }
            Stage::Skim(mut skimmer) => {
                work = skimmer.work(&mut self.worker, inputs, (&self.following, &self.limits), budget);
                Stage::Skim(skimmer)
            }
            Stage::Trace { segment, mut tracer, before } => {
                let pace = Pace::new(budget.div_ceil(TRACING_COST), segment.end - tracer.step);
                work = TRACING_COST * tracer.trace(inputs, pace, &mut self.trace);
                self.after_tracing(segment, tracer, before)
            }
            Stage::Read { segment, first: 0 } => self.pass(&segment),
            Stage::Read { segment, first } => self.begin_trace(segment, Some(first)),
        };
        Ok(work)
    }

    fn choose(&mut self, timeline: &Timeline) -> Result<Stage, Link> {
        if !std::mem::replace(&mut self.has_seen_edits, true) {
            self.pass_edits(timeline.inputs())?;
        }
        let Some(segment) = self.segments.pop() else {
            let edits = &timeline.inputs().edits;
            let last_edit = edits[..edits.partition_point(|edit| edit.step < self.top)].last();
            let mut windows = Windows::new(last_edit.map_or(0, |edit| edit.step)..self.top, u64::MAX);
            let window = windows.next(timeline.past()).ok_or(Link::Start(self.place))?;
            self.worker.restore(timeline.past().moment_before(window.start));
            return Ok(Stage::Approach { step: window.start });
        };
        let quiet_steps = self.limits.quiet_steps;
        Ok(match self.place {
            Place::Output(byte) if segment.start.io.written > byte => self.pass(&segment),
            Place::Output(_) | Place::Course { .. } => self.open(segment),
            _ if self.found.step - self.top < quiet_steps
                && (self.found.number > 0 || segment.len() < quiet_steps) =>
            {
                self.open(segment)
            }
            place => {
                if self.guards.store_into != Some(place) {
                    self.guards = Rc::new(Guards::on_store_into(place));
                }
                self.worker.restore(&segment.start);
                Stage::Test(segment, Vec::new())
            }
        })
    }

    fn pass_edits(&mut self, inputs: &RunInputs) -> Result<(), Link> {
        for edit in inputs.edits_at(self.top).iter().rev() {
            let made_it = Link::Edit { step: edit.step };
            match (edit.place, &mut self.place) {
                (Some(edited), place) if edited == *place => return Err(made_it),
                (Some(Place::Slot { stack: edited, .. }), Place::Slot { stack, index })
                    if edited == *stack =>
                {
                    *index = index.checked_sub(edit.lifted).ok_or(made_it)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn pass(&mut self, segment: &Segment) -> Stage {
        self.top = segment.start.step;
        self.has_seen_edits = false;
        Stage::Choose
    }

    fn open(&mut self, segment: Segment) -> Stage {
        self.top = segment.end;
        let Limits { traced_piece, skimmed_piece, .. } = self.limits;
        match segment.len() {
            len if self.moves < LATEST_HOPS || len <= traced_piece / 2 => self.cut_up(segment, traced_piece),
            len if len > 4 * skimmed_piece => self.cut_up(segment, skimmed_piece),
            _ => {
                self.worker.restore(&segment.start);
                Stage::Skim(Skimmer::new(segment))
            }
        }
    }

    /// Splits it into pieces of that length at least, unless it is short enough to be traced.
    fn cut_up(&mut self, segment: Segment, piece: u64) -> Stage {
        match segment.len() {
            len if len <= 4 * self.limits.traced_piece => self.begin_trace(segment, None),
            len => self.begin_split(segment, piece.max(len / self.limits.pieces)),
        }
    }

    fn after_skimming(&mut self, skimmer: Skimmer) -> Result<Stage, Link> {
        let Some(Skip { step, place, moves }) = skimmer.skip(self.place) else {
            return Ok(self.cut_up(skimmer.segment, self.limits.traced_piece));
        };
        let rest = Segment { end: step, ..skimmer.segment };
        self.place = place;
        self.top = step;
        self.has_seen_edits = false;
        self.segments.extend(Some(rest).filter(|rest| rest.len() > 0));
        if moves == 0 {
            return Ok(Stage::Choose);
        }
        self.found = Round { step, number: 1, ..self.found };
        Err(Link::Moves(moves))
    }

    fn begin_split(&mut self, segment: Segment, piece: u64) -> Stage {
        self.worker.restore(&segment.start);
        Stage::Split(Splitter::new(segment, piece, self.limits.piece_bytes))
    }

    fn begin_trace(&mut self, segment: Segment, before: Option<u64>) -> Stage {
        let end = before.unwrap_or(self.limits.transfers);
        self.trace.keep(end.saturating_sub(self.limits.transfers)..end);
        Stage::Trace { tracer: segment.start.fork(), segment, before }
    }

    fn after_tracing(&mut self, segment: Segment, tracer: Moment, before: Option<u64>) -> Stage {
        let (has_overflowed, len) =
            (before.is_none() && self.trace.count > self.limits.transfers, segment.len());
        match has_overflowed {
            true if len > 1 => self.begin_split(segment, len.div_ceil(8)),
            true => self.begin_trace(segment, Some(self.trace.count)),
            false if tracer.step < segment.end => Stage::Trace { segment, tracer, before },
            false => {
                Stage::Read { segment, first: before.unwrap_or(0).saturating_sub(self.limits.transfers) }
            }
        }
    }
}
