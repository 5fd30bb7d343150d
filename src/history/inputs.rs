//! What a run depends on besides its program and seed.

use std::rc::Rc;

use crate::core::{Input, IoMarks, Place, Point, Target, Value};

/// Something the user did at a step. Arriving at that step does it again.
#[derive(Clone, Debug)]
pub struct Edit {
    pub step: u64,
    pub kind: EditKind,
    /// Where input and output stood, so that taking it back can cut off what followed.
    pub(super) io: IoMarks,
    /// Where it stored a value.
    pub place: Option<Place>,
    /// How many values it put under a stack, which it does to reach beyond the bottom.
    pub lifted: usize,
    /// Whether it is one action with the one before it, and so is taken back with it.
    pub joins: bool,
}

impl Edit {
    /// An edit of the starting program.
    pub fn at_start(at: Point, value: Value) -> Self {
        let kind = EditKind::Set { target: Target::Code(at), value };
        Edit { step: 0, kind, io: IoMarks::default(), place: Some(Place::Code(at)), lifted: 0, joins: false }
    }

    pub fn as_set(&self) -> Option<(Target, &Value)> {
        if let EditKind::Set { target, ref value } = self.kind { Some((target, value)) } else { None }
    }

    /// Where the input ended before this edit, if it added to it.
    pub fn input_added_from(&self) -> Option<usize> {
        if let EditKind::Input { from } = self.kind { Some(from) } else { None }
    }

    pub fn as_code_cell(&self) -> Option<(Point, &Value)> {
        if let Some((Target::Code(at), value)) = self.as_set() { Some((at, value)) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum EditKind {
    Set {
        target: Target,
        value: Value,
    },
    /// More input after its end was read. Before this step, the input ends at byte `from`.
    Input {
        from: usize,
    },
}

#[derive(Clone, Debug)]
pub struct RunInputs {
    pub input: Rc<Vec<u8>>,
    pub input_closed: bool,
    /// In order of their steps, and within a step in the order made.
    pub edits: Vec<Edit>,
    /// Whether an edit has ever added input. If not, no step has to search the edits for one.
    pub has_additions: bool,
    /// The step that the run never goes past.
    pub last_step: u64,
}

impl RunInputs {
    pub fn new(last_step: u64) -> Self {
        RunInputs {
            input: Rc::default(),
            input_closed: false,
            edits: Vec::new(),
            has_additions: false,
            last_step,
        }
    }

    /// For a run that has all of its input from the start.
    pub fn closed(input: Rc<Vec<u8>>, edits: Vec<Edit>, last_step: u64) -> Self {
        RunInputs { input, input_closed: true, edits, ..RunInputs::new(last_step) }
    }

    /// For a fresh start: all the input, and the edits of the starting program.
    pub fn for_restart(&self) -> Self {
        let sets = self.edits_at(0).iter().filter(|edit| matches!(edit.kind, EditKind::Set { .. }));
        RunInputs { edits: sets.cloned().collect(), ..self.clone() }
    }

    /// 0 if there is no edit.
    pub fn last_edit_step(&self) -> u64 {
        self.edits.last().map_or(0, |edit| edit.step)
    }

    pub fn edits_at(&self, step: u64) -> &[Edit] {
        let first = self.edits.partition_point(|edit| edit.step < step);
        &self.edits[first..self.edits.len() - self.edits_after(step).len()]
    }

    pub fn edits_after(&self, step: u64) -> &[Edit] {
        &self.edits[self.edits.partition_point(|edit| edit.step <= step)..]
    }

    /// How many of the edits after `step` are of the code.
    pub fn code_edits_after(&self, step: u64) -> usize {
        self.edits_after(step).iter().filter_map(Edit::as_code_cell).count()
    }

    /// The input as the step that leaves `step` finds it.
    pub fn input_at(&self, step: u64) -> Input<'_> {
        match self.first_addition_in(self.edits_after(step)) {
            Some(end) => Input { bytes: &self.input[..end], closed: true },
            None => Input { bytes: &self.input, closed: self.input_closed },
        }
    }

    /// Keeps the first `count` edits, and takes back the input that the others added.
    pub(super) fn keep_edits(&mut self, count: usize) {
        if let Some(end) = self.first_addition_in(&self.edits[count..]) {
            Rc::make_mut(&mut self.input).truncate(end);
            self.input_closed = true;
        }
        self.edits.truncate(count);
    }

    /// Where the input ended before the first of `edits` that added to it.
    pub fn first_addition_in(&self, edits: &[Edit]) -> Option<usize> {
        self.has_additions.then(|| edits.iter().find_map(Edit::input_added_from))?
    }
}
