//! The commands that give names, and the words that use them.

use super::{Refusal, Reply, Session};
use crate::core::Target;
use crate::core::words::printable;
use crate::debugger::{Expression, Name, Names, Vocabulary};

impl Session {
    pub fn names(&self) -> &Names {
        &self.run.names
    }

    pub fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary { layout: self.layout(), names: self.names() }
    }

    pub fn name_of(&self, target: Target) -> String {
        self.vocabulary().name_of(target)
    }

    pub(super) fn add_name(&mut self, name: &str, expression: &Expression) -> Result<(), Refusal> {
        if !self.scripts.is_restoring() {
            expression.check_cells(self.view())?;
        }
        let layout = self.layout();
        self.run.names.define(name, expression, layout)?;
        self.notice(format!("{name} stands for {}", expression.text()));
        Ok(())
    }

    pub(super) fn list_names(&mut self) {
        let line = |Name { name, meaning, .. }: &Name| printable(&format!("{name} = {meaning}"));
        match self.names().list().iter().map(line).collect::<Vec<_>>() {
            lines if lines.is_empty() => {
                self.notice("there are no names; `name NAME = EXPR` gives one".into())
            }
            lines => self.reply(Reply::Answer(lines.join("\n"))),
        }
    }
}
