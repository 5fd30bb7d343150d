//! One run of a program: its inputs, its edits and its timeline.
//!
//! A [`Run`] knows no file and no stop point, and any number of them can be made from one
//! [`Program`]. It draws its input from an [`InputSource`], by the rules in `input.rs`.

mod input;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use super::{Cycle, Expression, Names, Program, Replies, Snapshot, Vocabulary};
use super::{expected, write_grid, written_up_to};
use crate::core::words::{counted, grouped};
use crate::core::{Inspect, Note, Remedy, Trap};
use crate::history::{Derived, Limits, Moment, RunInputs, Timeline};
pub use input::{Feed, InputSource, MAX_INPUT, Waiting};

pub struct Run {
    program: Rc<Program>,
    timeline: Timeline,
    cycle: Derived<Rc<Cycle>>,
}

impl Run {
    /// A run at step 0, with no input and no edits.
    pub fn new(program: Rc<Program>, limits: Limits) -> Self {
        Run::with_inputs(program, RunInputs::new(limits.last_step), limits)
    }

    pub fn with_inputs(program: Rc<Program>, inputs: RunInputs, limits: Limits) -> Self {
        let timeline = Timeline::new(program.start(), inputs, program.lints(), limits);
        Run { program, timeline, cycle: Derived::default() }
    }

    /// A copy at the same step, which shares the checkpoints.
    pub fn fork(&self) -> Self {
        let timeline = self.timeline.fork();
        let cycle = Derived::new(timeline.epoch(), self.cycle.get(self.timeline.epoch()).cloned());
        Run { program: Rc::clone(&self.program), timeline, cycle }
    }

    pub fn program(&self) -> &Rc<Program> {
        &self.program
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    pub fn timeline_mut(&mut self) -> &mut Timeline {
        &mut self.timeline
    }

    pub fn inputs(&self) -> &RunInputs {
        self.timeline.inputs()
    }

    pub fn present(&self) -> &Moment {
        self.timeline.present()
    }

    pub fn view(&self) -> &dyn Inspect {
        self.present().view()
    }

    pub fn step(&self) -> u64 {
        self.present().step
    }

    /// Why the step after the present fails, if it has been tried.
    pub fn error(&self) -> Option<&str> {
        if let Some(Trap::Error(message)) = self.timeline.trap() { Some(message) } else { None }
    }

    /// The warnings of loading, and then those of the steps up to the furthest one.
    pub fn warnings(&self) -> impl Iterator<Item = &Note> {
        self.program.warnings.iter().chain(self.timeline.past().warnings.notes())
    }

    pub fn snapshot(&self) -> Snapshot<'_> {
        Snapshot {
            language: self.program.language.name,
            view: self.view(),
            step: self.step(),
            error: self.error(),
            output: self.timeline.output(),
        }
    }

    /// What an expected output is compared with: the output so far, or in some languages the grid.
    pub fn result(&self) -> Result<Vec<u8>, String> {
        let (bytes, is_whole) = match self.timeline.output() {
            _ if self.view().layout().result_is_grid => {
                written_up_to(expected::MAX_BYTES, |room| write_grid(self.view(), room))
            }
            (dropped, kept) => (kept.to_vec(), dropped == 0),
        };
        is_whole.then_some(bytes).ok_or_else(|| "the output is too long to be kept whole".to_owned())
    }

    /// The cycle that the run ends in, once that is proved.
    pub fn cycle(&self) -> Option<&Cycle> {
        self.cycle.get(self.timeline.epoch()).map(Rc::as_ref)
    }

    /// The dialect that might help, if the run has failed or never halts.
    pub fn remedy(&self) -> Option<Remedy> {
        let other_dialects =
            if self.error().is_some() { self.view().other_dialects() } else { &self.cycle()?.other_dialects };
        other_dialects.first()?.remedy
    }

    pub fn note_cycle(&mut self, cycle: Cycle) {
        self.cycle = Derived::new(self.timeline.epoch(), Some(Rc::new(cycle)));
    }

    /// `set`: edits the present, and so drops the later steps with their edits.
    pub fn set(
        &mut self,
        place: &Expression,
        value: &Expression,
        names: &Names,
        replies: &mut Replies<'_>,
    ) -> Result<(), String> {
        if self.view().halted() {
            return Err("the program has ended; go back to a step before its end to change it".into());
        }
        let layout = self.view().layout();
        let target = place.place(self.present())?;
        let value = value.value(self.present())?;
        let name = Vocabulary { layout, names }.name_of(target);
        let shown = layout.brief(target, &value);
        let dropped = self.timeline.set(target, value).map_err(|why| format!("cannot set {name}: {why}"))?;
        replies.notice(format!(
            "set {name} to {shown} at step {}{}",
            grouped(self.step()),
            dropping(dropped)
        ));
        Ok(())
    }

    /// `input`: adds after what `source` already holds. Once the end of the input was read, that is an edit.
    pub fn add_input(
        &mut self,
        bytes: &[u8],
        source: &mut dyn InputSource,
        replies: &mut Replies<'_>,
    ) -> Result<(), String> {
        if !self.view().layout().reads_input {
            return Err(format!("{} programs read no input", self.program.language.title));
        }
        if !replies.is_restoring() {
            self.collect_input(source, MAX_INPUT);
            input::check_room(&self.timeline, bytes.len())?;
        }
        if let Some(dropped) = self.timeline.add_input(bytes) {
            let (step, dropping) = (grouped(self.step()), dropping(dropped));
            replies.notice(format!(
                "the input's end had been read, so this is an edit at step {step}{dropping}"
            ));
        }
        Ok(())
    }

    /// `input end`: the input ends after what `source` already holds.
    pub fn end_input(&mut self, source: &mut dyn InputSource, replies: &Replies<'_>) {
        if !replies.is_restoring() {
            self.collect_input(source, MAX_INPUT);
        }
        self.timeline.close_input();
    }

    /// `input clear`.
    pub fn clear_input(&mut self, source: &mut dyn InputSource, replies: &mut Replies<'_>) {
        source.drop_input();
        let dropped = self.timeline.forget_unread_input();
        replies.notice(format!("forgot the unread input{}", dropping(dropped)));
    }

    /// Takes what `source` already holds, until the run has `enough` bytes of input.
    pub fn collect_input(&mut self, source: &mut dyn InputSource, enough: usize) {
        input::collect(&mut self.timeline, source, enough);
    }

    /// Asks `source` for the input that the next step needs. Tells whom to wait for if it has none yet.
    pub fn fetch_input(&mut self, source: &mut dyn InputSource) -> Result<Option<Waiting>, String> {
        input::fetch(&mut self.timeline, source)
    }
}

/// ", which drops 2 later edits", or nothing.
fn dropping(count: usize) -> String {
    if count == 0 { String::new() } else { format!(", which drops {}", counted(count, "later edit")) }
}
