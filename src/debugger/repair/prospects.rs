//! Which single changes to go on from, in the search for two.
//!
//! Mending one of two bugs seldom makes the output right, but it tends to show: the run writes more
//! of the right text, or text that is more like it, and comes to code that it had not reached.

use super::Change;
use super::candidates::Candidate;
use super::survey::Survey;
use super::trial::{Exam, Trial};
use crate::debugger::Program;

/// What became of a single change that is no fix. Each share is from 0 to 1.
#[derive(Clone, Copy)]
pub struct Prospect {
    pub(super) change: Change,
    /// The share of the expected output that it writes before its first wrong byte.
    pub agreed: f64,
    /// How much all its output is like the expected one.
    pub likeness: f64,
    /// The share of the program's characters that it runs.
    pub coverage: f64,
    /// Whether it writes more of the expected output than the failing run.
    pub(super) is_nearer: bool,
    /// The share of the program's characters that are the new one, and the old one.
    usual: [f64; 2],
}

impl Prospect {
    /// `trial` has counted its visits from the candidate's step on.
    pub(super) fn of(
        candidate: Candidate,
        trial: &mut Trial,
        exam: &Exam,
        survey: &Survey,
        program: &Program,
    ) -> Self {
        let (visits, change) = (trial.take_visits(), candidate.change);
        let old = change.cell().map(|at| program.listing.get(at));
        let (mut marks, mut run, mut alike) = (1, 0, [0; 2]);
        for (at, symbol) in program.listing.marks() {
            let ran_before = survey.touch(at).is_some_and(|touch| touch.step < candidate.step);
            marks += 1;
            run += usize::from(ran_before || visits.cells().contains_key(&at));
            alike[0] += usize::from(Some(symbol) == change.symbol());
            alike[1] += usize::from(Some(symbol) == old);
        }
        // The text has any number of blanks, so one that is replaced counts as an ordinary character.
        if old.is_none_or(|old| old == ' ') {
            alike[1] = marks as usize / 10;
        }
        trial.work += marks;
        let share = |count: usize| count as f64 / marks as f64;
        Prospect {
            change,
            agreed: trial.agreed(exam) as f64 / exam.expected().len().max(1) as f64,
            likeness: trial.likeness(exam),
            coverage: share(run),
            is_nearer: trial.agreed(exam) > survey.agreed,
            usual: alike.map(share),
        }
    }

    /// The weights were fitted to planted bugs. A mistake tends to be a character that the program seldom
    /// has, in place of one that it often has.
    pub fn promise(&self) -> f64 {
        let [new, old] = self.usual.map(|share| (share + 0.003).ln());
        5.0 * f64::from(self.is_nearer) + 3.0 * self.agreed + 4.0 * self.likeness + 10.0 * self.coverage + new
            - old
    }
}
