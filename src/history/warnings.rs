//! The warnings that a run has given.

use crate::core::{Lint, Lints, Note};

/// Invariant: each lint's first warning before the furthest step is here. So a replay finds none,
/// and every run can look for just the lints that are left.
#[derive(Clone, Default)]
pub struct Warnings {
    /// In order of their steps.
    found: Vec<(Lint, Note)>,
    left: Lints,
    announced: usize,
}

impl Warnings {
    pub(super) fn of(lints: Lints) -> Self {
        Warnings { left: lints, ..Warnings::default() }
    }

    pub fn notes(&self) -> impl Iterator<Item = &Note> {
        self.found.iter().map(|(_, note)| note)
    }

    pub(super) fn lints_left(&self) -> Lints {
        self.left
    }

    pub(super) fn add(&mut self, lint: Lint, note: Note) {
        self.left = self.left.without(lint);
        self.found.push((lint, note));
    }

    /// The next one that has not been taken before.
    pub fn take_new(&mut self) -> Option<Note> {
        self.found.get(self.announced).map(|(_, note)| note.clone()).inspect(|_| self.announced += 1)
    }

    pub(super) fn forget_from(&mut self, step: u64) {
        while let Some((lint, _)) = self.found.pop_if(|(_, note)| note.step >= Some(step)) {
            self.left = self.left.with(lint);
        }
        self.announced = self.announced.min(self.found.len());
    }
}
