//! The line at the bottom: commands, the program's input, and a data cell's value.

use tui_input::{Input, InputRequest};

use super::{App, cursor};
use crate::core::{Heading, Target};
use crate::debugger::{Command, complete};
use crate::tui::event::{Key, KeyCode};
use crate::tui::panes::{Mode, Prompt, Purpose, Tone};

/// The longest line, in bytes. Editing and drawing take time in proportion to it.
const MAX_LINE: usize = 4096;

/// What a key does to the line, as in a shell.
pub fn line_edit(key: Key) -> Option<InputRequest> {
    use Heading::{E, W};
    use KeyCode::{Arrow, Backspace, Char, Delete, Page};
    Some(match (key.code, key.ctrl, key.alt) {
        (Char(symbol), false, false) => InputRequest::InsertChar(symbol),
        _ if key.shift => return None,
        (Arrow(W), false, false) | (Char('b'), true, false) => InputRequest::GoToPrevChar,
        (Arrow(E), false, false) | (Char('f'), true, false) => InputRequest::GoToNextChar,
        (Arrow(W), true, false) | (Char('b'), false, true) => InputRequest::GoToPrevWord,
        (Arrow(E), true, false) | (Char('f'), false, true) => InputRequest::GoToNextWord,
        (Page(W), false, false) | (Char('a'), true, false) => InputRequest::GoToStart,
        (Page(E), false, false) | (Char('e'), true, false) => InputRequest::GoToEnd,
        (Backspace, false, false) => InputRequest::DeletePrevChar,
        (Delete, false, false) => InputRequest::DeleteNextChar,
        (Backspace, false, true) | (Char('w'), true, false) => InputRequest::DeletePrevWord,
        (Delete, true, false) | (Char('d'), false, true) => InputRequest::DeleteNextWord,
        (Char('u'), true, false) => InputRequest::DeleteLine,
        (Char('k'), true, false) => InputRequest::DeleteTillEnd,
        (Char('y'), true, false) => InputRequest::Yank,
        _ => return None,
    })
}

impl App {
    /// Opens the prompt for the program's input when it is needed, and closes it when it no longer is.
    pub(super) fn offer_input_prompt(&mut self) {
        match (&self.model.mode, self.model.session.wants_typed_input()) {
            (Mode::Keys, true) => {
                self.model.mode = Mode::Prompt(Prompt::new(Purpose::ProgramInput, String::new()))
            }
            (Mode::Prompt(Prompt { purpose: Purpose::ProgramInput, .. }), false) => {
                self.model.mode = Mode::Keys
            }
            _ => {}
        }
    }

    pub(super) fn prompt_key(&mut self, mut prompt: Prompt, key: Key) {
        let text = prompt.line.value().to_owned();
        match (prompt.purpose, key.code) {
            _ if key.code == KeyCode::Esc || key == Key::control('c') => {
                if prompt.purpose == Purpose::ProgramInput {
                    self.queued.clear();
                    self.model.session.interrupt();
                }
                return;
            }
            (purpose, KeyCode::Enter) => {
                return self.submit(purpose, text);
            }
            (Purpose::ProgramInput, KeyCode::Tab) => return self.run(Command::Input(text.into_bytes())),
            (Purpose::ProgramInput, _) if key == Key::control('d') => {
                let commands = [Command::Input(text.into_bytes()), Command::EndInput];
                let outcome =
                    commands.into_iter().try_for_each(|command| self.model.session.execute(command));
                return outcome.unwrap_or_else(|refusal| self.refuse(refusal));
            }
            (
                Purpose::Cell(target),
                KeyCode::Arrow(Heading::N | Heading::S) | KeyCode::Tab | KeyCode::BackTab,
            ) => {
                return self.set_and_move_on(target, text, key.code);
            }
            (Purpose::Command, KeyCode::Backspace) if text.is_empty() && !key.alt => return,
            (Purpose::Command, KeyCode::Tab) => self.complete(&mut prompt),
            (Purpose::Command, KeyCode::Arrow(Heading::N)) => self.recall(&mut prompt, 1),
            (Purpose::Command, KeyCode::Arrow(Heading::S)) => self.recall(&mut prompt, -1),
            _ if text.len() >= MAX_LINE && key.typed().is_some() => self.say_line_is_full(),
            _ => _ = line_edit(key).map(|edit| prompt.line.handle(edit)),
        }
        self.model.mode = Mode::Prompt(prompt);
    }

    fn say_line_is_full(&mut self) {
        self.model.say(
            Tone::Error,
            format!("a typed line holds at most {MAX_LINE} bytes; use `source` or --input for more"),
        );
    }

    fn submit(&mut self, purpose: Purpose, text: String) {
        match purpose {
            Purpose::ProgramInput => self.run(Command::Input((text + "\n").into_bytes())),
            _ if text.trim().is_empty() => {}
            Purpose::Cell(target) => {
                let line = format!("set {} = {text}", self.model.session.layout().name_of(target));
                self.parse(&line).into_iter().for_each(|command| _ = self.run_unasked(command));
            }
            Purpose::Command => {
                self.history.retain(|earlier| *earlier != text);
                self.history.push(text.clone());
                self.run_line(&text);
            }
        }
    }

    fn set_and_move_on(&mut self, target: Target, text: String, key: KeyCode) {
        self.submit(Purpose::Cell(target), text);
        if !matches!(self.model.message, Some((Tone::Error, _))) {
            let heading = match key {
                KeyCode::Arrow(heading) => heading,
                KeyCode::Tab => Heading::E,
                _ => Heading::W,
            };
            cursor::move_by(&mut self.model, heading, 1);
        }
        self.begin_editing_unasked(false);
    }

    fn recall(&self, prompt: &mut Prompt, further: isize) {
        prompt.recalled = prompt.recalled.saturating_add_signed(further).min(self.history.len());
        prompt.line =
            Input::new(self.history.get(self.history.len() - prompt.recalled).cloned().unwrap_or_default());
    }

    /// Completes as far as all candidates agree, and lists them if there are several.
    fn complete(&mut self, prompt: &mut Prompt) {
        let (start, words) =
            complete(prompt.line.value(), self.model.session.program().language, self.model.session.names());
        let (Some(first), Some(last)) = (words.first(), words.last()) else { return };
        let agreed: usize =
            first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
        let space = if words.len() == 1 && start == 0 { " " } else { "" };
        prompt.line = Input::new(format!("{}{}{space}", &prompt.line.value()[..start], &first[..agreed]));
        if words.len() > 1 {
            self.model.say(Tone::Notice, words.join("  "));
        }
    }

    /// Pasted text is text, never keys. Its whole lines go to a program that waits for input.
    pub(super) fn paste(&mut self, text: &str) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        match &mut self.model.mode {
            Mode::Prompt(prompt) => {
                let (line, cursor) = (prompt.line.value(), prompt.line.cursor());
                let (before, after) =
                    line.split_at(line.char_indices().nth(cursor).map_or(line.len(), |(index, _)| index));
                if prompt.purpose == Purpose::ProgramInput && (text.contains('\n') || text.len() > MAX_LINE) {
                    let input = format!("{before}{text}{after}");
                    self.model.mode = Mode::Keys;
                    self.run(Command::Input(input.into_bytes()));
                } else if line.len() + text.len() > MAX_LINE {
                    self.say_line_is_full();
                } else {
                    let text = text.trim_end_matches('\n').replace('\n', " ");
                    prompt.line = Input::new(format!("{before}{text}{after}"))
                        .with_cursor(cursor + text.chars().count());
                }
            }
            Mode::Typing(_) => {
                if let Mode::Typing(mut typing) = std::mem::replace(&mut self.model.mode, Mode::Keys) {
                    self.type_block(&mut typing, &text);
                    self.model.mode = Mode::Typing(typing);
                }
            }
            _ => self.model.say(Tone::Notice, "to paste, first press : for a command or i to type"),
        }
    }
}
