//! Editing the grid by typing onto it.

use crossterm::event::{KeyCode, KeyEvent};

use super::App;
use crate::core::words::grouped;
use crate::core::{Heading, Point, Target};
use crate::debugger::{Command, Expression};
use crate::tui::keymap::{self, Action};
use crate::tui::layout::Pane;
use crate::tui::panes::{Mode, Prompt, Purpose, Tone};

/// Each pasted cell is an edit of its own; a larger piece belongs in the file.
const MAX_PASTE: usize = 2000;

impl App {
    pub(super) fn begin_editing(&mut self) {
        self.model.session.interrupt();
        if self.model.session.view().halted() {
            return self
                .say(Tone::Error, "the program has ended; go back (S, or g for its start) to edit it");
        }
        let target = self.cursor_target();
        if let Target::Data(_) = target {
            if self.model.focus == Pane::Code {
                self.say(
                    Tone::Notice,
                    "this edits the data; the code is edited in its file, and R reloads it",
                );
            }
            self.set_focus(Pane::Data);
            self.model.mode = Mode::Prompt(Prompt::new(Purpose::Cell(target), String::new()));
            return;
        }
        self.set_focus(Pane::Code);
        self.model.views.code.zoom_to_text();
        self.model.mode = Mode::Typing { heading: Heading::E, typed: Vec::new() };
        if self.model.session.step() > 0 {
            let step = grouped(self.model.session.step());
            self.say(
                Tone::Warning,
                format!("this edits step {step}; only edits at step 0 (g) can be written to the file"),
            );
        }
    }

    pub(super) fn typing_key(&mut self, mut heading: Heading, mut typed: Vec<Point>, key: KeyEvent) {
        let cursor = self.model.views.code.cursor;
        let turn = if self.model.session.layout().has_dp_in_code() { 1 } else { 2 };
        match (keymap::typed(key), keymap::action_of(key)) {
            (Some(symbol), _) => {
                let taken = self.type_cell(cursor, symbol);
                typed.extend(taken.then_some(cursor));
                self.place_code_cursor(if taken { cursor.toward(heading) } else { cursor });
            }
            (_, Some(Action::Cancel | Action::CancelOrQuit | Action::Choose)) => return,
            (_, Some(Action::Focus(_))) => {
                heading = heading.turned(if key.code == KeyCode::Tab { turn } else { -turn })
            }
            (_, Some(Action::Remove)) => typed.extend(self.type_cell(cursor, ' ').then_some(cursor)),
            (_, Some(action @ (Action::Move(_) | Action::Page(_) | Action::Write))) => self.act(action, None),
            (_, action)
                if action == Some(Action::Undo) || (key.code == KeyCode::Backspace && !typed.is_empty()) =>
            {
                let undone = self.run_unasked(Command::Undo);
                typed.pop_if(|_| undone).into_iter().for_each(|at| self.place_code_cursor(at));
            }
            _ => {}
        }
        if matches!(self.model.mode, Mode::Keys) {
            self.model.mode = Mode::Typing { heading, typed };
        }
    }

    /// Lays pasted rows onto the grid, with the cursor at their top left.
    pub(super) fn type_block(&mut self, text: &str) {
        if text.chars().count() > MAX_PASTE {
            return self.say(
                Tone::Error,
                format!("a paste holds at most {} cells; put more into the file", grouped(MAX_PASTE)),
            );
        }
        let corner = self.model.views.code.cursor;
        let rows = (0..).zip(text.lines());
        for (at, symbol) in rows.flat_map(|(y, row)| {
            (0..).zip(row.chars()).map(move |(x, symbol)| (corner + Point::new(x, y), symbol))
        }) {
            match (self.type_cell(at, symbol), &mut self.model.mode) {
                (true, Mode::Typing { typed, .. }) => typed.push(at),
                _ => return,
            }
        }
    }

    fn type_cell(&mut self, at: Point, symbol: char) -> bool {
        let place = Expression::of_target(Target::Code(at), self.model.session.layout());
        self.run_unasked(Command::Set { place, value: Expression::of_value(symbol.into()) })
    }
}
