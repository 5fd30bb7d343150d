//! `why end` and `why not`: the branch that is to blame for where a run has gone.
//!
//! A [`Branch`] is a step whose way depends on a value. `past.rs` finds those that the run has taken,
//! and `detours.rs` follows their other ways towards a [`Destination`]. `lap.rs` tells what changes in a loop.

mod detours;
mod lap;
mod past;

use super::sliced::{Budget, Sliced};
use super::{Names, Vocabulary};
use crate::core::words::grouped;
use crate::core::{Event, Observer, Point, Pointer, Role};
use crate::history::{Moment, Past};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Cell(Point),
    /// Any way to halt.
    End,
}

#[derive(Clone, Copy)]
struct Branch {
    step: u64,
    pointer: Pointer,
    choice: Choice,
}

#[derive(Clone, Copy)]
struct Choice {
    ways: usize,
    taken: usize,
}

/// Watches one step.
struct Lookout {
    destination: Destination,
    /// The way that the step is made to take.
    forced: Option<usize>,
    /// Its first choice, as its rules would have it.
    choice: Option<Choice>,
    /// Whether it runs the destination's cell, or passes it as a blank or an operand.
    arrives: bool,
}

impl Lookout {
    fn new(destination: Destination, forced: Option<usize>) -> Self {
        Lookout { destination, forced, choice: None, arrives: false }
    }
}

impl Observer for Lookout {
    fn hears_details(&self) -> bool {
        true
    }

    fn hear(&mut self, event: Event<'_>) {
        let Destination::Cell(cell) = self.destination else { return };
        match event {
            Event::Begin { at, .. } => self.arrives |= at == cell,
            Event::Use(Role::Passed | Role::Operand | Role::Literal, cells) => {
                cells.for_each(|at| self.arrives |= at == cell)
            }
            _ => {}
        }
    }

    fn branched(&mut self, ways: usize, taken: usize) -> usize {
        self.choice = self.choice.or((ways > 0).then_some(Choice { ways, taken }));
        self.forced.take().filter(|&way| way < ways).unwrap_or(taken)
    }
}

pub struct Answer {
    /// That of the branch. `None` if there is none to go to.
    pub step: Option<u64>,
    pub words: String,
}

/// The task that finds the last branch before step `end`. `ending` is a noun for what happens there.
pub fn why_end(mut past: Past, end: u64, ending: &'static str) -> Sliced<'static, Answer> {
    Sliced::new(|budget| async move {
        let Some(branch) = past::last_branch(&mut past, end, &budget).await else {
            return Answer {
                step: None,
                words: format!("no branch comes before {ending}: no value could have led the IP elsewhere"),
            };
        };
        let moment = moment_at(&mut past, branch.step, &budget).await;
        let words = format!("the last branch before {ending}. {}", moment.view().preview().text);
        Answer { step: Some(branch.step), words }
    })
}

/// The task that finds the branch before step `now` whose other way leads most directly to `destination`.
pub fn why_not(mut past: Past, now: u64, destination: Destination, names: Names) -> Sliced<'static, Answer> {
    Sliced::new(|budget| async move {
        let (branches, last_run) = past::branches_since(&mut past, now, destination, &budget).await;
        let place = match destination {
            Destination::Cell(at) => at.to_string(),
            Destination::End => "an end".to_owned(),
        };
        let found = detours::shortest(&mut past, &branches, destination, &budget).await;
        let step = found.map(|(branch, _)| branch.step);
        let moment = moment_at(&mut past, step.unwrap_or(now), &budget).await;
        let mut words = match (found, last_run) {
            (Some((_, further)), _) => {
                let how = match further {
                    0 => String::new(),
                    1 => ", past one more branch".to_owned(),
                    _ => format!(", past {further} more branches"),
                };
                format!(
                    "another way from this branch leads to {place}{how}. {}",
                    moment.view().preview().text
                )
            }
            (None, Some(step)) => format!(
                "no branch since {place} last ran, at step {}, has a way that leads there.",
                grouped(step)
            ),
            (None, None) => format!("no branch so far has a way that leads to {place}."),
        };
        if destination == Destination::End {
            let vocabulary = Vocabulary { layout: moment.view().layout(), names: &names };
            words.extend(
                lap::in_words(moment, past.inputs(), vocabulary, &budget).await.map(|lap| format!(" {lap}")),
            );
        }
        Answer { step, words: words.trim_end_matches('.').to_owned() }
    })
}

async fn moment_at(past: &mut Past, step: u64, budget: &Budget) -> Moment {
    const PIECE: u64 = 1 << 15;
    let mut moment = past.moment_before(step).fork();
    while past.replay_to(&mut moment, step, PIECE).is_pending() {
        budget.spend(PIECE).await;
    }
    moment
}
