//! `save`: the session as a script with a header.

use std::path::Path;
use std::rc::Rc;

use super::format::{Format, HEADER, MAX_COMMANDS, MAX_SCRIPT_BYTES, NEWER_WORDS, identity};
use super::world::header_of;
use super::{Refusal, Session};
use crate::core::Target;
use crate::debugger::Program;
use crate::debugger::editing::with_edits_in_text;
use crate::debugger::expr::{bytes_literal, literal_of, tokens};
use crate::history::EditKind;

impl Session {
    pub(super) fn save(&mut self, path: &Path) -> Result<(), Refusal> {
        if self.is_own_file(path) {
            return Err("that is the program's own file; save the session under another name".into());
        }
        self.collect_input_unless_restoring();
        let lines = self.saved_lines();
        let text = lines.join("\n") + "\n";
        if text.len() > MAX_SCRIPT_BYTES || lines.len() > MAX_COMMANDS {
            return Err(
                "the session is beyond the limits for a script; `input clear` makes it smaller".into()
            );
        }
        self.workspace.document.write_file(path, text.as_bytes(), &mut *self.host)?;
        self.workspace.document.note_saved(&self.workspace.run.inputs().edits);
        self.notice(format!("saved the session in {}", path.display()));
        Ok(())
    }

    fn saved_lines(&self) -> Vec<String> {
        let on_disk = self.workspace.document.program_on_disk().ok();
        let commands: Vec<String> =
            self.text_line(on_disk.as_ref()).into_iter().chain(self.saved_commands()).collect();
        let is_newer = |line: &String| tokens(line).any(|(_, word)| NEWER_WORDS.contains(&word));
        let world = self.program().language.sees_world.then(|| header_of(&self.program().setup.world));
        let needs_second =
            self.program().is_language_chosen || world.is_some() || commands.iter().any(is_newer);
        let format = if needs_second { Format::Second } else { Format::First };
        let identity = identity(on_disk.as_deref().unwrap_or(self.program()))
            .into_iter()
            .chain(world.into_iter().flatten());
        let identity = identity.map(|(key, value)| format!("# {key}: {value}"));
        [format!("{HEADER}{}", format as u8)].into_iter().chain(identity).chain(commands).collect()
    }

    /// The program's text, unless the session's edits make it out of what the file holds.
    fn text_line(&self, on_disk: Option<&Rc<Program>>) -> Option<String> {
        let (text, edits) = (self.program().source.bytes(), self.timeline().inputs().edits_at(0));
        let from_file = || with_edits_in_text(on_disk?, edits).ok();
        let is_in_file = self.workspace.document.is_on_disk(self.program())
            || from_file()
                .zip(with_edits_in_text(self.workspace.document.program(), edits).ok())
                .is_some_and(|(a, b)| a.source.bytes() == b.source.bytes());
        (!is_in_file).then(|| format!("program {}", bytes_literal(text)))
    }

    fn saved_commands(&self) -> Vec<String> {
        let mut lines = vec![format!("seed {}", self.program().setup.seed)];
        let mut step = 0;
        let mut go_to = |lines: &mut Vec<String>, to: u64| {
            lines.extend((std::mem::replace(&mut step, to) != to).then(|| format!("goto {to}")));
        };

        let inputs = self.timeline().inputs();
        let piece_before = |next_edit: usize, from: usize| {
            let end = inputs.first_addition_in(&inputs.edits[next_edit..]);
            (&inputs.input[from..end.unwrap_or(inputs.input.len())], end.is_some() || inputs.input_closed)
        };
        let (first_piece, closed) = piece_before(0, 0);
        let pieces = first_piece.chunks(1 << 12).map(|piece| format!("input {}", bytes_literal(piece)));
        lines.extend(pieces.chain(closed.then(|| "input end".to_owned())));
        for (index, edit) in inputs.edits.iter().enumerate() {
            go_to(&mut lines, edit.step);
            lines.push(match &edit.kind {
                EditKind::Input { from } => {
                    format!("input {}", bytes_literal(piece_before(index + 1, *from).0))
                }
                EditKind::Set { target, value } => {
                    let character = value
                        .as_char()
                        .ok()
                        .filter(|&symbol| (' '..='~').contains(&symbol) && !"'\\".contains(symbol));
                    let character = character
                        .filter(|_| matches!(target, Target::Code(_)))
                        .map(|symbol| format!("'{symbol}'"));
                    format!(
                        "set {} = {}",
                        self.layout().name_of(*target),
                        character.unwrap_or_else(|| literal_of(value))
                    )
                }
            });
        }
        // Warnings are found by running, and the timeline has to reach the marks.
        let past_warnings = self.warnings().filter_map(|note| Some(note.step? + 1));
        let marks = self.marks().iter().map(|(step, _)| step.min(self.timeline().furthest()));
        let ahead =
            past_warnings.chain(marks).max().filter(|&to| to > self.step().max(inputs.last_edit_step()));
        ahead.into_iter().for_each(|to| go_to(&mut lines, to));
        match self.cycle() {
            Some(_) => lines.extend(["loop".to_owned(), format!("goto {}", self.step())]),
            None => go_to(&mut lines, self.step()),
        }
        lines.extend(self.error().map(|_| "step".to_owned()));

        lines.extend(self.names().list().iter().map(|own| format!("name {} = {}", own.name, own.meaning)));
        lines.extend(
            self.marks().iter().map(|(step, text)| format!("mark-at {step} {text}").trim_end().to_owned()),
        );
        lines.extend(
            self.workspace
                .annotations
                .expected()
                .map(|expected| format!("expect = {}", bytes_literal(expected.file()))),
        );
        let mut last_id = 0;
        for stop in self.stops() {
            lines.push(stop.kind.to_string().replace(['\n', '\r'], " "));
            lines.extend(
                (std::mem::replace(&mut last_id, stop.id) + 1 != stop.id)
                    .then(|| format!("renumber {}", stop.id)),
            );
            lines.extend((!stop.enabled).then(|| format!("disable {}", stop.id)));
        }
        lines
    }
}
