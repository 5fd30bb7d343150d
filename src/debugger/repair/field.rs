//! The candidates that are still in the running.

use super::Change;
use super::candidates::{Candidate, MAX_CANDIDATES};

/// A survivor gets this many times more work in each round.
const GROWTH: u64 = 4;

/// The candidates on one base.
pub struct Field {
    pub base: Option<Change>,
    pub candidates: Vec<Candidate>,
    /// What they get in their next round.
    patience: u64,
    /// The patience beyond which others have their turn first.
    horizon: u64,
    /// How many fields had been set aside before it first was.
    rank: Option<u64>,
}

impl Field {
    pub fn new(base: Option<Change>, candidates: Vec<Candidate>, patience: u64, horizon: u64) -> Self {
        Field { base, candidates, patience, horizon, rank: None }
    }

    pub fn for_one_round(self) -> Self {
        Field { horizon: self.patience, ..self }
    }

    /// Gives up its candidates, with their patience in this round. The survivors are to be put back.
    pub fn begin_round(&mut self) -> (Vec<Candidate>, u64) {
        let next = self.patience.saturating_mul(GROWTH);
        (std::mem::take(&mut self.candidates), std::mem::replace(&mut self.patience, next))
    }

    pub fn has_passed_horizon(&self) -> bool {
        self.patience / GROWTH >= self.horizon
    }

    pub fn cost_of_round(&self) -> u64 {
        self.patience.saturating_mul(self.candidates.len() as u64)
    }
}

/// The fields that have been set aside.
#[derive(Default)]
pub struct Survivors {
    fields: Vec<Field>,
    ranked: u64,
    /// How many candidates those fields hold, and how many more there was no room for.
    held: usize,
    given_up: usize,
}

impl Survivors {
    pub fn push(&mut self, mut field: Field) {
        if self.held + field.candidates.len() > MAX_CANDIDATES {
            self.given_up += field.candidates.len();
            return;
        }
        field.rank.get_or_insert(self.ranked);
        self.ranked += 1;
        self.held += field.candidates.len();
        self.fields.push(field);
    }

    pub fn count(&self) -> usize {
        self.held + self.given_up
    }

    /// The field whose turn it is, if its round costs no more than `most`. The search goes from the likeliest
    /// changes to the least likely, so one that was set aside early may cost more.
    pub fn take_next(&mut self, most: u64) -> Option<Field> {
        let weight = |field: &Field| field.cost_of_round().saturating_mul(1 + field.rank.unwrap_or(0));
        let (index, next) = self.fields.iter().enumerate().min_by_key(|(_, field)| weight(field))?;
        let field = (next.cost_of_round() <= most).then_some(index).map(|index| self.fields.remove(index))?;
        self.held -= field.candidates.len();
        Some(field)
    }
}
