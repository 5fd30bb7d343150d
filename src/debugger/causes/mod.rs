//! `why`: follows a value back through its moves to the instruction that made it. It knows no language.
//!
//! A [`Question`] names a value at a step. An [`Inquiry`] finds its [`Answer`]: the [`Hops`], which are
//! the moves that carried the value, and the [`Cause`], which is mostly a [`Maker`], the instruction
//! that computed it. A [`Tree`] goes on to ask about the maker's operands. `words.rs` has the sentences.

mod backtrack;
mod inquiry;
mod segment;
mod skim;
mod tree;
mod words;

use std::collections::VecDeque;

use crate::core::{Inspect, Place, Target, Transfer};
pub use inquiry::{Folding, Inquiry};
pub use tree::{Branching, Row, Tree};
pub use words::report;

/// Of a value's moves, only this many latest and earliest ones are kept.
const LATEST_HOPS: usize = 24;
const EARLIEST_HOPS: usize = 8;

/// A value at a step.
#[derive(Clone, Debug)]
pub struct Question {
    pub step: u64,
    /// `None` beyond the bottom of the stack.
    pub place: Option<Place>,
    /// The name under which the place was asked about.
    pub target: Option<Target>,
    /// The value as it is shown, if that is known.
    pub value: Option<String>,
}

impl Question {
    pub fn about(target: Target, view: &dyn Inspect, step: u64) -> Self {
        let value = view.value_of(target).ok().map(|value| view.layout().brief(target, &value));
        Question { step, place: view.locate(target), target: Some(target), value }
    }

    pub fn about_place(place: Place, step: u64) -> Self {
        Question { step, place: Some(place), target: None, value: None }
    }
}

#[derive(Clone, Debug)]
pub struct Answer {
    pub hops: Hops,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Made(Box<Maker>),
    Edit {
        step: u64,
    },
    /// The value has been in that place since step 0.
    Start(Place),
    /// It is one of the zeros beyond the bottom of the stack.
    Nowhere,
}

#[derive(Clone, Debug)]
pub struct Maker {
    pub store: Transfer,
    pub recipe: String,
    pub value: Option<String>,
    pub operands: Vec<Question>,
    /// The question of which branch led to the instruction.
    pub course: Question,
    pub series: Option<Series>,
}

/// Stores by one kind of instruction, each of which made the first operand of the next.
#[derive(Clone, Copy, Debug)]
pub struct Series {
    pub first: Transfer,
    pub count: u64,
    /// Whether `first` is known to be the first.
    pub is_whole: bool,
}

/// The moves of a value, latest first.
#[derive(Clone, Debug, Default)]
pub struct Hops {
    pub count: u64,
    latest: Vec<Transfer>,
    earliest: VecDeque<Transfer>,
}

impl Hops {
    #[inline]
    fn add(&mut self, hop: Transfer) {
        self.count += 1;
        if self.latest.len() < LATEST_HOPS {
            return self.latest.push(hop);
        }
        if self.earliest.len() == EARLIEST_HOPS {
            self.earliest.pop_front();
        }
        self.earliest.push_back(hop);
    }

    pub fn kept(&self) -> impl DoubleEndedIterator<Item = &Transfer> {
        self.latest.iter().chain(&self.earliest)
    }

    /// The hops that are kept, and between them, as an `Err`, how many are not.
    fn listed(&self) -> impl Iterator<Item = Result<Transfer, u64>> {
        let gap = Some(self.count - self.kept().count() as u64).filter(|&count| count > 0);
        self.latest.iter().copied().map(Ok).chain(gap.map(Err)).chain(self.earliest.iter().copied().map(Ok))
    }
}

impl Answer {
    pub fn maker(&self) -> Option<&Maker> {
        if let Cause::Made(maker) = &self.cause { Some(maker) } else { None }
    }

    /// The step to go to.
    pub fn step(&self) -> Option<u64> {
        match &self.cause {
            Cause::Made(maker) => Some(maker.store.round.step),
            Cause::Edit { step } => Some(*step),
            Cause::Start(_) | Cause::Nowhere => self.hops.kept().next_back().map(|hop| hop.round.step),
        }
    }
}
