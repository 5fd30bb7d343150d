//! Which cells a failing run uses, and from which step on.
//!
//! Up to the first step that touches a cell, a program with another character there runs just the same.

use rustc_hash::FxHashMap;

use super::trial::{End, Exam, Patience, Trial};
use crate::core::{Event, Observer, Place, Point, Role, Source};
use crate::debugger::sliced::Budget;

/// So many steps are all observed. Later ones only are where the run comes to new cells.
const OBSERVED_STEPS: u64 = 1 << 18;
const STRETCH: u64 = 1 << 16;

/// A cell that has run may prove to be a value only after the first wrong byte.
const STEPS_BEYOND: u64 = 1 << 12;

const MAX_CELLS: usize = 1 << 20;

#[derive(Clone, Copy)]
pub struct Touch {
    /// The first step that uses or overwrites the cell.
    pub step: u64,
    /// Whether that step overwrites it, so that what the text has there never matters.
    pub is_overwritten: bool,
    /// Whether its character is ever taken as a value.
    pub is_value: bool,
}

#[derive(Default)]
pub struct Survey {
    touches: FxHashMap<Point, Touch>,
    /// How many bytes the run has right.
    pub agreed: usize,
    /// The step that is being observed.
    step: u64,
    /// Whether the run has gone wrong, after which no further cell can be to blame.
    is_closed: bool,
}

impl Survey {
    /// Follows a trial from step 0 for as long as it is right, but not beyond `last_step`.
    pub async fn of(trial: &mut Trial, last_step: u64, exam: &Exam, budget: &Budget) -> Self {
        let mut survey = Survey::default();
        let mut goes_on = survey.observe(trial, last_step.min(OBSERVED_STEPS), exam, budget).await;
        while goes_on && trial.moment.step < last_step {
            let mut ahead = trial.fork().counting_visits();
            let end = ahead.run(exam, Patience::new(STRETCH, STRETCH), budget).await;
            let is_known = ahead.take_visits().cells().keys().all(|at| survey.touches.contains_key(at));
            ahead.work += trial.work;
            if end == End::Undecided && is_known {
                *trial = ahead;
            } else {
                trial.work = ahead.work;
                goes_on = survey.observe(trial, ahead.moment.step + 1, exam, budget).await;
            }
        }
        // A grid is only compared by a run that comes to the halt.
        if trial.moment.view().halted() {
            trial.run(exam, Patience::new(1, 1), budget).await;
        }
        Survey { agreed: trial.agreed(exam), ..survey }
    }

    /// Tells whether the run may go on from `until`.
    async fn observe(&mut self, trial: &mut Trial, mut until: u64, exam: &Exam, budget: &Budget) -> bool {
        let mut output = Vec::new();
        while trial.moment.step < until {
            if trial.moment.view().halted() || trial.moment.step >= exam.inputs.last_step {
                return false;
            }
            self.step = trial.moment.step;
            let Ok(work) = trial.moment.observe(&exam.inputs, self, &mut output) else { return false };
            trial.hear(&std::mem::take(&mut output));
            trial.spend(work, budget).await;
            if trial.has_strayed() && !self.is_closed {
                (self.is_closed, until) = (true, self.step + STEPS_BEYOND);
            }
        }
        !self.is_closed
    }

    pub fn touch(&self, at: Point) -> Option<Touch> {
        self.touches.get(&at).copied()
    }

    /// The cells whose character in the text matters to the run.
    pub fn used_cells(&self) -> impl Iterator<Item = Point> {
        self.touches.iter().filter(|(_, touch)| !touch.is_overwritten).map(|(&at, _)| at)
    }

    fn note(&mut self, at: Point, is_value: bool, is_overwritten: bool) {
        if let Some(touch) = self.touches.get_mut(&at) {
            touch.is_value |= is_value;
        } else if !self.is_closed && self.touches.len() < MAX_CELLS {
            self.touches.insert(at, Touch { step: self.step, is_overwritten, is_value });
        }
    }
}

impl Observer for Survey {
    fn hears_details(&self) -> bool {
        true
    }

    fn hear(&mut self, event: Event<'_>) {
        match event {
            Event::Begin { at, .. } => self.note(at, false, false),
            Event::Use(role, cells) => {
                cells.for_each(|at| self.note(at, matches!(role, Role::Operand | Role::Literal), false))
            }
            Event::Read(Some(Place::Code(at))) => self.note(at, true, false),
            Event::Store(to, source) => {
                if let Source::Copy(Place::Code(at)) | Source::Only(Some(Place::Code(at))) = source {
                    self.note(at, true, false);
                }
                if let Place::Code(at) = to {
                    self.note(at, false, true);
                }
            }
            Event::Read(_) | Event::BeginRound | Event::Change(_) => {}
        }
    }
}
