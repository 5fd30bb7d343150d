//! The commands that change the program itself, and run it again.

use std::rc::Rc;

use super::{Refusal, Reply, Session};
use crate::core::Rect;
use crate::core::words::{counted, grouped};
use crate::debugger::annotations::Relocation;
use crate::debugger::editing::{Movement, baked, check_size};
use crate::debugger::job::{Goal, Job};
use crate::debugger::{LoadError, Program, Replies, Rewrite};
use crate::history::{Edit, RunInputs};

/// The way from the program as it is to another version of it. Taking it gives the way back.
#[derive(Clone)]
pub struct Revision {
    pub what: String,
    /// The other version's text, but for this many bytes at each end, which are the same.
    pub text: Rc<[u8]>,
    same_ends: (usize, usize),
    /// The other version's edits, with the input and the seed that they were made on.
    inputs: RunInputs,
    seed: u64,
    movement: Movement,
    moved: Vec<Relocation>,
}

/// Where a run is to be once it has been made again.
#[derive(Clone, Copy)]
pub enum Aim {
    Step(u64),
    End,
}

impl Session {
    pub fn aim(&self) -> Aim {
        let has_ended = self.view().halted() && self.step() > 0 && self.job.is_none();
        let is_bound_for_end = matches!(&self.job, Some(Job::Forward(run)) if run.goal == Goal::End);
        if has_ended || is_bound_for_end { Aim::End } else { Aim::Step(self.destination()) }
    }

    pub fn run_again(&mut self, aim: Aim) {
        (self.waiting, self.playing) = (None, None);
        match aim {
            Aim::Step(step) => self.seek(step),
            Aim::End => self.start(Job::forward(self.timeline(), Vec::new(), u64::MAX, Goal::End)),
        }
    }

    pub(super) fn rewrite(&mut self, rewrite: &Rewrite) -> Result<(), Refusal> {
        let (base, edits) = self.baked_as_far_as_possible();
        let plan = rewrite.plan(&base)?;
        let program = Rc::new(base.with_text(plan.bytes, true).map_err(first_line)?);
        let follow = |edit: Edit| match edit.as_code_cell() {
            Some((at, value)) => {
                let moved = plan.movement.follow(at)?;
                let is_covered = moved == at && plan.written.iter().any(|&(written, _)| written == at);
                (!is_covered).then(|| Edit::at_start(moved, value.clone()))
            }
            None => Some(edit),
        };
        let (aim, later) = (self.aim(), self.timeline().inputs().edits_after(0).len());
        self.revise(
            rewrite.in_words(),
            program,
            edits.into_iter().filter_map(follow).collect(),
            plan.movement,
        );
        if later > 0 {
            self.reply(Reply::Warning(format!(
                "this drops {} after step 0; `undo` brings all back, and `keep` saves those of the code",
                counted(later, "edit")
            )));
        }
        if let Some(at) = plan.reversed {
            self.reply(Reply::Warning(format!(
                "the branch at {at} has no turned form, so it now goes the other way"
            )));
        }
        self.run_again(aim);
        Ok(())
    }

    pub(super) fn keep(&mut self) {
        let inputs = self.timeline().inputs();
        let (later, aim) = (inputs.edits_after(0), self.aim());
        let kept: Vec<Edit> = later
            .iter()
            .filter_map(Edit::as_code_cell)
            .map(|(at, value)| Edit::at_start(at, value.clone()))
            .collect();
        if kept.is_empty() {
            return self.notice("there is no edit of the code after step 0 to keep".to_owned());
        }
        let others = later.iter().filter_map(Edit::as_set).count() - kept.len();
        let (edits, count) =
            ([inputs.for_restart().edits, kept.clone()].concat(), counted(kept.len(), "edit"));
        self.revise(
            format!("the keeping of {count}"),
            Rc::clone(&self.workspace.program),
            edits,
            Movement::Still,
        );
        let dropped =
            if others > 0 { format!(", dropping {}", counted(others, "other edit")) } else { String::new() };
        let to =
            if let Aim::Step(step) = aim { format!("step {}", grouped(step)) } else { "its end".to_owned() };
        self.notice(format!("kept {count} in the program{dropped}, and ran it again to {to}"));
        self.run_again(aim);
    }

    /// `program`: all of the text at once.
    pub(super) fn replace_text(&mut self, bytes: Vec<u8>) -> Result<(), Refusal> {
        let (program, aim) = (self.program().with_text(bytes, true)?, self.aim());
        self.revise("the new text".to_owned(), Rc::new(program), Vec::new(), Movement::Still);
        self.run_again(aim);
        Ok(())
    }

    /// The program's rows within `block`, as `put` takes them.
    pub fn text_in(&self, block: Rect) -> Result<String, String> {
        check_size(block)?;
        let program = self.baked_as_far_as_possible().0;
        Ok(program.source.text_in(block, program.unit()))
    }

    /// The program with those edits of step 0 in its text that a file can hold, and the others.
    fn baked_as_far_as_possible(&self) -> (Rc<Program>, Vec<Edit>) {
        let (program, edits) = (&self.workspace.program, self.timeline().inputs().for_restart().edits);
        let (of_code, others): (Vec<_>, Vec<_>) =
            edits.iter().cloned().partition(|edit| edit.as_code_cell().is_some());
        (baked(program, &edits).map(|all| (all, Vec::new())))
            .or_else(|_| baked(program, &of_code).map(|code| (code, others)))
            .unwrap_or((Rc::clone(program), edits))
    }

    /// Starts again with another program, as an action that can be undone.
    pub(super) fn revise(
        &mut self,
        what: String,
        program: Rc<Program>,
        edits: Vec<Edit>,
        movement: Movement,
    ) {
        let way_back = self.switch_to(what, program, edits, movement, &[]);
        self.note_revision(way_back);
    }

    /// Gives the way back.
    pub(super) fn take_revision(&mut self, revision: &Revision) -> Result<Revision, Refusal> {
        let (old, (head, tail)) = (self.program().source.bytes(), revision.same_ends);
        let bytes = [&old[..head], &revision.text, &old[old.len() - tail..]].concat();
        let program = self.program().with_text(bytes, true).map_err(first_line)?;
        let (then, now) = (&revision.inputs, self.timeline().inputs());
        let has_same_input = match then.input_closed {
            true => now.input_closed && now.input == then.input,
            false => now.input.starts_with(&then.input),
        };
        let is_same_run = has_same_input && revision.seed == program.setup.seed;
        let edits = if is_same_run { then.edits.clone() } else { then.for_restart().edits };
        Ok(self.switch_to(revision.what.clone(), Rc::new(program), edits, revision.movement, &revision.moved))
    }

    fn switch_to(
        &mut self,
        what: String,
        program: Rc<Program>,
        mut edits: Vec<Edit>,
        movement: Movement,
        known: &[Relocation],
    ) -> Revision {
        let mut start = program.start();
        edits.retain(|edit| {
            edit.step > 0 || edit.as_set().is_none_or(|(target, value)| start.write(target, value).is_ok())
        });
        let (old, inputs) =
            (std::mem::replace(&mut self.workspace.program, program), self.timeline().inputs().clone());
        self.begin_again(RunInputs { edits, ..inputs.clone() });
        let layout = self.layout();
        let replies = &mut Replies::new(&mut self.replies, old.quiet, self.scripts.is_restoring());
        let moved = self.workspace.annotations.follow(movement, known, layout, replies);

        let (before, after) = (old.source.bytes(), self.program().source.bytes());
        let head = before.iter().zip(after).take_while(|(a, b)| a == b).count();
        let tail =
            before[head..].iter().rev().zip(after[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        let text = before[head..before.len() - tail].into();
        Revision {
            what,
            text,
            same_ends: (head, tail),
            inputs,
            seed: old.setup.seed,
            movement: movement.reversed(),
            moved,
        }
    }
}

/// The excerpt would show a text that the user never gets to see.
fn first_line(error: LoadError) -> Refusal {
    let message = error.to_string();
    let line = message.lines().next().unwrap_or_default();
    format!("the program would no longer load: {}", line.split_once(": error: ").map_or(line, |(_, why)| why))
        .into()
}
