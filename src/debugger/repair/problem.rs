//! What a search is given.

use std::rc::Rc;

use super::Prospect;
use crate::debugger::Program;
use crate::debugger::cases::Case;
use crate::debugger::expected::Expected;
use crate::debugger::program::Blueprint;
use crate::history::RunInputs;

/// What a fix has to achieve.
#[derive(Clone)]
pub enum Goal {
    /// This output, for the input of the user's run.
    Output(Expected),
    Cases(Rc<[Case]>),
}

impl PartialEq for Goal {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Goal::Output(own), Goal::Output(other)) => own.epoch() == other.epoch(),
            (Goal::Cases(own), Goal::Cases(other)) => Rc::ptr_eq(own, other),
            _ => false,
        }
    }
}

/// The choices that the benchmark compares. Users always have the default.
#[derive(Clone, Copy)]
pub struct Tactics {
    /// Whether each candidate is loaded from its text and run from step 0.
    pub starts_anew: bool,
    /// The work that a candidate gets in its first round.
    pub first_patience: u64,
    /// Stage 3 first goes on from the single changes for which this is highest.
    pub promise: fn(&Prospect) -> f64,
}

impl Default for Tactics {
    fn default() -> Self {
        Tactics { starts_anew: false, first_patience: 1 << 8, promise: Prospect::promise }
    }
}

/// All that a worker needs, in a form that can go to another thread.
pub struct Problem {
    pub(super) program: Blueprint,
    /// The input and the expected output of each case.
    pub(super) cases: Vec<[Vec<u8>; 2]>,
    pub(super) is_input_closed: bool,
    pub(super) last_step: u64,
    pub(super) tactics: Tactics,
}

impl Problem {
    /// `inputs` are those of the user's run.
    pub fn new(program: &Program, goal: &Goal, inputs: &RunInputs, tactics: Tactics) -> Self {
        let pair = |input: &[u8], expected: &Expected| [input.to_vec(), expected.file().to_vec()];
        let (cases, is_input_closed) = match goal {
            Goal::Output(expected) => (vec![pair(&inputs.input, expected)], inputs.input_closed),
            Goal::Cases(cases) => {
                (cases.iter().map(|case| pair(&case.input, &case.expected)).collect(), true)
            }
        };
        Problem { program: program.blueprint(), cases, is_input_closed, last_step: inputs.last_step, tactics }
    }
}
