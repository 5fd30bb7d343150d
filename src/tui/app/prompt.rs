//! The line at the bottom: commands, the program's input, and a data cell's value.

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use super::App;
use crate::core::{Heading, Target};
use crate::debugger::{Command, complete};
use crate::tui::keymap;
use crate::tui::panes::{Mode, Prompt, Purpose, Tone};

/// The longest line, in bytes. Editing and drawing take time in proportion to it.
const MAX_LINE: usize = 4096;

/// What a key with Alt does in a line, as in a shell.
pub fn word_motion(key: KeyEvent) -> Option<InputRequest> {
    match keymap::after_escape(key).filter(|key| key.modifiers.is_empty())?.code {
        KeyCode::Char('b') => Some(InputRequest::GoToPrevWord),
        KeyCode::Char('f') => Some(InputRequest::GoToNextWord),
        KeyCode::Char('d') => Some(InputRequest::DeleteNextWord),
        KeyCode::Backspace => Some(InputRequest::DeletePrevWord),
        _ => None,
    }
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

    pub(super) fn prompt_key(&mut self, mut prompt: Prompt, key: KeyEvent) {
        let text = prompt.line.value().to_owned();
        match (prompt.purpose, key.code) {
            _ if word_motion(key).is_some() => _ = word_motion(key).map(|motion| prompt.line.handle(motion)),
            _ if key.code == KeyCode::Esc || keymap::is_control(key, 'c') => {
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
            (Purpose::ProgramInput, _) if keymap::is_control(key, 'd') => {
                let commands = [Command::Input(text.into_bytes()), Command::EndInput];
                let outcome =
                    commands.into_iter().try_for_each(|command| self.model.session.execute(command));
                return outcome.unwrap_or_else(|refusal| self.refuse(refusal));
            }
            (Purpose::Cell(target), KeyCode::Up | KeyCode::Down | KeyCode::Tab | KeyCode::BackTab) => {
                return self.set_and_move_on(target, text, key.code);
            }
            (Purpose::Command, KeyCode::Backspace) if text.is_empty() => return,
            (Purpose::Command, KeyCode::Tab) => self.complete(&mut prompt),
            (Purpose::Command, KeyCode::Up) => self.recall(&mut prompt, 1),
            (Purpose::Command, KeyCode::Down) => self.recall(&mut prompt, -1),
            _ if text.len() >= MAX_LINE && keymap::typed(key).is_some() => self.say_line_is_full(),
            _ => _ = prompt.line.handle_event(&Event::Key(key)),
        }
        self.model.mode = Mode::Prompt(prompt);
    }

    fn say_line_is_full(&mut self) {
        self.say(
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
                KeyCode::Up => Heading::N,
                KeyCode::Down => Heading::S,
                KeyCode::Tab => Heading::E,
                _ => Heading::W,
            };
            self.move_cursor(heading, 1);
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
            self.say(Tone::Notice, words.join("  "));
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
            _ => self.say(Tone::Notice, "to paste, first press : for a command or i to type"),
        }
    }
}
