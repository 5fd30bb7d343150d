//! The commands that load the program again as another language or dialect.

use std::rc::Rc;

use super::{Refusal, Reply, Session};
use crate::core::words::counted;
use crate::core::{Machine, Target};
use crate::debugger::Replies;
use crate::history::{Edit, EditKind, RunInputs};
use crate::lang::Language;

impl Session {
    pub(super) fn recast(
        &mut self,
        language: &'static Language,
        dialect: Option<&str>,
    ) -> Result<(), Refusal> {
        // Edits that are written stay, whatever the new language makes of them.
        let written = self.baked_program().ok().filter(|baked| baked.source.bytes() == &*self.file_text);
        let program = Rc::new(written.as_deref().unwrap_or(self.program()).recast(language, dialect)?);
        let (mut start, mut edits, mut dropped) = (program.start(), Vec::new(), 0);
        for edit in &self.timeline().inputs().edits {
            match carry_over(edit, &mut *start) {
                Carried::Kept => edits.push(edit.clone()),
                Carried::Lost => dropped += 1,
                Carried::Needless => {}
            }
        }
        let step = self.step();
        self.workspace.program = Rc::clone(&program);
        // Their texts and edits are those of the other language.
        self.workspace.actions = Default::default();
        self.begin_again(RunInputs { edits, ..self.timeline().inputs().clone() });

        let dropped =
            if dropped > 0 { format!(", dropping {}", counted(dropped, "edit")) } else { String::new() };
        self.notice(format!("loaded as {}{dropped}", program.kind()));
        program.warnings.iter().for_each(|warning| self.reply(Reply::Finding(warning.clone())));
        let replies = &mut Replies::new(&mut self.replies, program.quiet, self.scripts.is_restoring());
        self.workspace.annotations.translate(language.layout, replies);
        self.seek(step);
        Ok(())
    }
}

enum Carried {
    Kept,
    /// The new start has it already.
    Needless,
    Lost,
}

/// Edits of the starting program stay where the new machine can hold them. Any other was made in
/// a run that no longer is.
fn carry_over(edit: &Edit, start: &mut dyn Machine) -> Carried {
    match &edit.kind {
        EditKind::Input { .. } => Carried::Needless,
        EditKind::Set { target: target @ Target::Code(_), value } if edit.step == 0 => {
            if start.view().read(*target).as_ref() == Ok(value) {
                Carried::Needless
            } else if start.write(*target, value).is_ok() {
                Carried::Kept
            } else {
                Carried::Lost
            }
        }
        EditKind::Set { .. } => Carried::Lost,
    }
}
