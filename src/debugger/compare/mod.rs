//! `compare`: the first step at which two versions of a program do something different.
//!
//! Each version is a [`Side`], which gives the [`Effect`]s of its steps one by one and passes over
//! the steps that have none. So blanks, turns and moved code make no difference.

mod effect;

use std::rc::Rc;

use super::Program;
use super::sliced::{Budget, Sliced};
use crate::core::words::{counted, grouped};
use crate::core::{Inspect, Pace, Trap};
use crate::history::{Moment, RunInputs};
use effect::Effect;

/// Working out an effect takes as long as this many plain steps.
const EFFECT_COST: u64 = 30;
const TOLD_EVERY: u64 = 1 << 14;

pub enum Comparison {
    /// With the words for that.
    Agree(String),
    Part(Parting),
    LacksInput,
}

/// Where the runs part.
pub struct Parting {
    /// Of the user's run.
    pub step: u64,
    pub words: String,
    pub other: Rc<Program>,
    pub name: String,
    /// The other run, with its next effect about to happen, or at its end.
    pub moment: Moment,
}

/// What a run does next.
#[derive(PartialEq)]
enum Next {
    Effect(Effect),
    Halt,
    Error(String),
    /// It is in a cycle of steps without any effect.
    Idling,
    LastStep,
    LacksInput,
}

struct Side {
    start: Moment,
    moment: Moment,
    inputs: RunInputs,
}

/// Finds that some moments come back to a state, by keeping those of the 64th, 128th, 256th look and so on.
#[derive(Default)]
struct Recurrence {
    looks: u64,
    kept: Vec<Moment>,
}

impl Recurrence {
    fn is_met_by(&mut self, sides: &[&Side]) -> bool {
        // An edit still to come would break any cycle.
        if sides.iter().any(|side| side.moment.step < side.inputs.last_edit_step()) {
            return false;
        }
        let is_back = !self.kept.is_empty()
            && self.kept.iter().zip(sides).all(|(kept, side)| kept.same_state(&side.moment));
        self.looks += 1;
        if self.looks >= 64 && self.looks.is_power_of_two() {
            self.kept = sides.iter().map(|side| side.moment.fork()).collect();
        }
        is_back
    }
}

impl Side {
    fn new(start: Moment, inputs: RunInputs) -> Self {
        Side { moment: start.fork(), start, inputs }
    }

    /// Also gives the step that it begins at.
    async fn next(&mut self, budget: &Budget) -> (u64, Next) {
        let (first, mut recurrence) = (self.moment.step, Recurrence::default());
        loop {
            let step = self.moment.step;
            if self.moment.view().halted() {
                return (step, Next::Halt);
            } else if step >= self.inputs.last_step {
                return (step, Next::LastStep);
            } else if self.inputs.last_step == u64::MAX && recurrence.is_met_by(&[self]) {
                return (first, Next::Idling);
            }
            let (effect, work) = match Effect::of_step(&mut self.moment, &self.inputs) {
                Ok(taken) => taken,
                Err(Trap::Error(why)) => return (step, Next::Error(why)),
                Err(Trap::NeedsInput) => return (step, Next::LacksInput),
            };
            budget.spend(work + EFFECT_COST).await;
            if !effect.is_none() {
                return (step, Next::Effect(effect));
            }
        }
    }

    /// The run at a step that it has been seen to reach.
    async fn at(mut self, step: u64, budget: &Budget) -> Moment {
        while self.start.step < step {
            let pace = Pace::new(1 << 16, step - self.start.step);
            budget.spend(self.start.explore(&self.inputs, pace, &Rc::default()).1).await;
        }
        self.start
    }
}

impl Next {
    fn in_words(&self, view: &dyn Inspect) -> String {
        let instruction =
            view.ip().map(|ip| format!("{} at {}", view.spelling_at(ip.at), ip.at)).unwrap_or_default();
        match self {
            Next::Effect(effect) => format!("{instruction} {}", effect.in_words(view)),
            Next::Halt => "the program has ended".to_owned(),
            Next::Error(why) => format!("{instruction} fails: {why}"),
            Next::Idling => "nothing ever happens again".to_owned(),
            Next::LastStep | Next::LacksInput => "--max-steps is reached".to_owned(),
        }
    }
}

/// The task that compares the run from `start` with that of `other`, which is called `name`, on the same input.
pub fn compare(
    start: Moment,
    inputs: &RunInputs,
    other: Rc<Program>,
    name: String,
) -> Sliced<'static, Comparison> {
    let unedited = RunInputs { edits: Vec::new(), ..inputs.clone() };
    let (mut own, mut theirs) =
        (Side::new(start, inputs.clone()), Side::new(Moment::start(other.start(), &unedited), unedited));
    Sliced::new(|budget| async move {
        let (mut effects, mut recurrence) = (0, Recurrence::default());
        let ((step, mine), (their_step, their_next)) = loop {
            if effects % TOLD_EVERY == 0 {
                budget.tell(format!("comparing: step {}", grouped(own.moment.step)));
            }
            let (mine, their_next) = (own.next(&budget).await, theirs.next(&budget).await);
            let extent = match (&mine.1, &their_next.1) {
                (Next::LacksInput, _) | (_, Next::LacksInput) => return Comparison::LacksInput,
                (Next::Effect(a), Next::Effect(b)) if a == b => {
                    effects += 1;
                    if !recurrence.is_met_by(&[&own, &theirs]) {
                        continue;
                    }
                    "for ever: neither halts".to_owned()
                }
                (Next::Halt, Next::Halt) => format!("to their end, in {}", counted(effects, "effect")),
                (Next::Error(_), Next::Error(_)) => {
                    format!("in {}, and then both fail", counted(effects, "effect"))
                }
                (Next::Idling, Next::Idling) => "for ever: neither halts".to_owned(),
                (_, Next::LastStep) => "as far as --max-steps lets them run".to_owned(),
                _ => break (mine, their_next),
            };
            return Comparison::Agree(format!("this run and that of {name} agree {extent}"));
        };
        let (here, moment) = (own.at(step, &budget).await, theirs.at(their_step, &budget).await);
        let words =
            format!("here {}; in {name}, {}", mine.in_words(here.view()), their_next.in_words(moment.view()));
        Comparison::Part(Parting { step, words, other, name, moment })
    })
}
