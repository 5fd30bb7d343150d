//! A machine at a step.

use std::rc::Rc;

use super::ring::Ring;
use super::{EditKind, RunInputs, Warnings};
use crate::core::expr::Scope;
use crate::core::{Change, Guards, Input, Inspect, Io, IoMarks, Machine, Note, Observer, Pace, Progress};
use crate::core::{Target, Trace, Trap, Value};

/// An observed step takes about as long as this many plain ones.
const OBSERVING_COST: u64 = 6;

/// The state at a step includes the edits made at that step.
pub struct Moment {
    pub(super) machine: Box<dyn Machine>,
    pub step: u64,
    pub io: IoMarks,
    /// The machine before the edits of this step, if the moment applied any on its way here.
    unedited: Option<Box<dyn Machine>>,
}

/// Where the output and the diffs of a moving moment go.
pub(super) struct Sinks<'a> {
    pub output: &'a mut Vec<u8>,
    /// With a ring, every step is recorded.
    pub ring: Option<&'a mut Ring>,
}

impl Moment {
    pub fn start(machine: Box<dyn Machine>, inputs: &RunInputs) -> Self {
        let mut moment = Moment { machine, step: 0, io: IoMarks::default(), unedited: None };
        moment.apply_edits(inputs, None);
        moment
    }

    pub fn view(&self) -> &dyn Inspect {
        self.machine.view()
    }

    /// Looks at the moment as if it were the turn of the pointer with that number.
    pub fn as_seen_by<T>(&self, id: u32, look: impl FnOnce(&Scope<'_>) -> T) -> T {
        let turned = self.view().turned_to(id);
        look(&Scope { view: turned.as_deref().unwrap_or(self.view()), ..self.scope() })
    }

    pub fn scope(&self) -> Scope<'_> {
        Scope { view: self.view(), step: self.step, written: self.io.written }
    }

    pub fn fork(&self) -> Self {
        Moment { machine: self.machine.fork(), unedited: None, ..*self }
    }

    /// This moment without the edits that it found on arrival.
    pub fn before_edits(&self) -> Option<Self> {
        self.unedited.as_ref().map(|machine| Moment { machine: machine.fork(), unedited: None, ..*self })
    }

    /// Becomes the same as `other`, and shares its memory.
    pub fn restore(&mut self, other: &Moment) {
        self.machine.restore(&*other.machine);
        self.step = other.step;
        self.io = other.io;
        self.unedited = None;
    }

    /// Changes a spare moment, which thereby leaves its run.
    pub fn overwrite(&mut self, target: Target, value: &Value) -> Result<(), String> {
        self.machine.write(target, value)
    }

    /// Whether all but the step number and the output is the same.
    pub fn same_state(&self, other: &Moment) -> bool {
        self.io.read == other.io.read && self.machine.same_state(&*other.machine)
    }

    /// What a fork costs even if nothing changes.
    pub fn least_bytes(&self) -> usize {
        self.machine.bytes_beyond(&*self.machine)
    }

    pub fn bytes_beyond(&self, base: &Moment) -> usize {
        self.machine.bytes_beyond(&*base.machine)
    }

    /// Takes steps again, among which no edit lies, and adds their transfers to `trace`. Gives the work done.
    pub fn trace(&mut self, inputs: &RunInputs, pace: Pace, trace: &mut Trace) -> u64 {
        let mut output = Vec::new();
        let mut io = Io::new(inputs.input_at(self.step), self.io, &mut output);
        io.step = self.step;
        let progress = self.machine.trace(&mut io, pace, trace);
        self.step += progress.steps;
        self.io = io.marks();
        progress.work(&io)
    }

    /// Takes one step of a spare moment that has not halted, under `observer`. Gives the work done.
    pub fn observe(
        &mut self,
        inputs: &RunInputs,
        observer: &mut dyn Observer,
        output: &mut Vec<u8>,
    ) -> Result<u64, Trap> {
        let work = self.step_under(Io::new(inputs.input_at(self.step), self.io, output), observer)?;
        self.apply_edits(inputs, None);
        Ok(work)
    }

    /// Like [`observe`](Self::observe), for a moment that has left its run: no edit applies, the step
    /// reads `input` from its start, and it cannot reach the disk.
    pub fn observe_astray(&mut self, input: Input<'_>, observer: &mut dyn Observer) -> Result<u64, Trap> {
        self.step_under(Io::new(input, IoMarks::default(), &mut Vec::new()).without_disk(), observer)
    }

    fn step_under(&mut self, mut io: Io<'_>, observer: &mut dyn Observer) -> Result<u64, Trap> {
        io.step = self.step;
        self.machine.observe(&mut io, observer)?;
        self.step += 1;
        self.io = io.marks();
        self.unedited = None;
        Ok(OBSERVING_COST + io.effort)
    }

    /// Runs a spare moment into steps that the run may never take, and leaves no trace of them.
    pub fn explore(&mut self, inputs: &RunInputs, pace: Pace, guards: &Rc<Guards>) -> (Progress, u64) {
        self.explore_writing(inputs, pace, guards, &mut Vec::new())
    }

    pub fn explore_writing(
        &mut self,
        inputs: &RunInputs,
        pace: Pace,
        guards: &Rc<Guards>,
        output: &mut Vec<u8>,
    ) -> (Progress, u64) {
        self.advance(inputs, &mut Warnings::default(), pace, guards, Sinks { output, ring: None })
    }

    /// Runs on, but never past an edit without applying it. Also gives the work done, in steps' worth.
    pub(super) fn advance(
        &mut self,
        inputs: &RunInputs,
        warnings: &mut Warnings,
        pace: Pace,
        guards: &Rc<Guards>,
        sinks: Sinks<'_>,
    ) -> (Progress, u64) {
        let next_edit = inputs.edits_after(self.step).first().map_or(u64::MAX, |edit| edit.step);
        let mut pace = pace.at_most(next_edit.min(inputs.last_step).saturating_sub(self.step));
        // A row's guard does not see what an edit does, so the step that leads to one is taken alone.
        if guards.has_rows() && next_edit - self.step > 1 {
            pace = pace.at_most(next_edit - self.step - 1);
        }
        if pace.steps() == 0 || self.view().halted() {
            return (Progress::default(), 0);
        }
        let mut io = Io::new(inputs.input_at(self.step), self.io, sinks.output);
        io.step = self.step;
        io.lints = warnings.lints_left();
        let mut progress = match sinks.ring {
            Some(ring) => ring.record_step(&mut *self.machine, &mut io, guards),
            None => self.machine.run(&mut io, pace, guards),
        };
        self.step += progress.steps;
        self.io = io.marks();
        // A step that fails is no step, so what it warned of has not happened.
        for (lint, note) in io.warnings.drain(..).filter(|_| progress.trap.is_none()) {
            warnings.add(lint, Note { step: Some(self.step - 1), ..note });
        }
        if progress.steps > 0 {
            self.unedited = None;
        }
        if self.step == next_edit {
            progress.change = self.apply_edits(inputs, Some(guards)).or(progress.change);
        }
        let work = progress.work(&io);
        (progress, work)
    }

    /// Gives a change that the edits made on the guarded plane.
    fn apply_edits(&mut self, inputs: &RunInputs, guards: Option<&Guards>) -> Option<Change> {
        let mut change = None;
        for edit in inputs.edits_at(self.step) {
            let EditKind::Set { target, ref value } = edit.kind else { continue };
            self.unedited.get_or_insert_with(|| self.machine.fork());
            let old = self.view().value_of(target);
            let applied = self.machine.write(target, value);
            debug_assert!(applied.is_ok(), "an edit meets the state that it was accepted in");
            if let (Ok(old), Ok(new)) = (old, self.view().value_of(target))
                && old != new
                && guards.is_some_and(|guards| guards.covers_plane_of(target))
            {
                change = Some(Change { target, old, new });
            }
        }
        change
    }
}
