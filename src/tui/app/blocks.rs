//! Rows, columns, and the selected block.

use super::{App, cursor};
use crate::core::words::counted;
use crate::core::{Axis, Point, Rect};
use crate::debugger::{Command, Rewrite, Turn};
use crate::tui::event::Key;
use crate::tui::keymap::{self, Action};
use crate::tui::panes::{Errand, Mode, Question, Selection, Tone};

/// Each of them loads the program anew.
const MAX_LINES: u64 = 1000;

impl App {
    /// Inserts or removes `count` rows or columns at the cursor, as one action.
    pub(super) fn change_lines(&mut self, rewrite: fn(Axis, i64) -> Rewrite, axis: Axis, count: u64) {
        let at = axis.of(self.model.views.code.cursor);
        if at < 0 {
            return self.model.say(Tone::Error, "a file has no cells left of column 0 or above row 0");
        }
        let command = Command::Rewrite(rewrite(axis, at));
        if self.model.session.edits_to_keep() > 0 {
            return self.run(command);
        }
        let done = (0..count.min(MAX_LINES)).take_while(|_| self.run_unasked(command.clone())).count();
        self.model.session.join_actions(done);
    }

    pub(super) fn paste_block(&mut self) {
        match self.model.clipboard.clone() {
            Some(text) => self.run(Command::Rewrite(Rewrite::Put(self.model.views.code.cursor, text))),
            None => {
                self.model.say(Tone::Notice, "nothing has been copied; v selects a block, and y copies it")
            }
        }
    }

    pub(super) fn begin_selecting(&mut self) {
        if self.model.session.edits_to_keep() > 0 {
            self.model.mode = Mode::Confirm(Question::Keep(Errand::Selecting));
        } else {
            self.select(Rect::around(self.model.views.code.cursor), None);
        }
    }

    pub(super) fn select(&mut self, block: Rect, carried_from: Option<Rect>) {
        self.model.mode = Mode::Selecting(Selection { anchor: block.min, carried_from });
        cursor::place_in_code(&mut self.model, block.max);
    }

    pub(super) fn selecting_key(&mut self, selection: Selection, key: Key) {
        let (block, letter) = (selection.block(self.model.views.code.cursor), key.typed());
        if self.counts(key) {
            return self.model.mode = Mode::Selecting(selection);
        }
        let count = self.model.count.take();
        match (selection.carried_from, letter, keymap::action_of(key)) {
            (Some(from), _, Some(Action::Move(heading))) => {
                let (way, distance) = (heading.delta(), count.unwrap_or(1).min(MAX_LINES) as i64);
                let to = block.min + Point::new(way.x * distance, way.y * distance);
                self.carry(from, block, Point::new(to.x.max(0), to.y.max(0)));
            }
            (Some(from), _, Some(Action::Cancel | Action::CancelOrQuit)) => {
                self.carry(from, block, from.min);
                self.model.mode = Mode::Keys;
            }
            (Some(_), Some('m'), _)
            | (_, _, Some(Action::Choose | Action::Cancel | Action::CancelOrQuit | Action::Select)) => {
                cursor::place_in_code(&mut self.model, block.min)
            }
            (None, Some('y'), _) => _ = self.copy(block, "copied"),
            (None, Some('x'), _) | (None, _, Some(Action::Remove)) => {
                if self.copy(block, "cut") {
                    self.run_unasked(Command::Rewrite(Rewrite::Clear(block)));
                }
            }
            (None, Some('m'), _) => self.select(block, Some(block)),
            (None, Some('r'), _) => self.turn(block, Turn::Clockwise),
            (None, Some('f'), _) => self.turn(block, Turn::Mirror),
            (None, Some('F'), _) => self.turn(block, Turn::Flip),
            (_, _, Some(action @ (Action::Undo | Action::Write))) => self.act(action, None),
            (carried_from, _, action) => {
                self.model.mode = Mode::Selecting(selection);
                if let (None, Some(action @ (Action::Move(_) | Action::Page(_)))) = (carried_from, action) {
                    self.act(action, count);
                }
            }
        }
    }

    fn copy(&mut self, block: Rect, verb: &str) -> bool {
        cursor::place_in_code(&mut self.model, block.min);
        let text = self.model.session.text_in(block).map_err(|why| self.model.say(Tone::Error, why)).ok();
        let is_copied = text.is_some();
        if is_copied {
            self.model.clipboard = text;
            self.model.say(
                Tone::Notice,
                format!("{verb} {}; V pastes", counted(block.width() * block.height(), "cell")),
            );
        }
        is_copied
    }

    fn turn(&mut self, block: Rect, turn: Turn) {
        let turned = self.run_unasked(Command::Rewrite(Rewrite::Move(block, block.min, turn)));
        self.select(if turned { turn.landing(block, block.min) } else { block }, None);
    }

    /// Each move starts over from where the block was picked up, so what it passes over comes back.
    fn carry(&mut self, from: Rect, now: Rect, to: Point) {
        if now != from {
            self.run_unasked(Command::Undo);
            self.model.message = None;
        }
        let has_moved =
            to != from.min && self.run_unasked(Command::Rewrite(Rewrite::Move(from, to, Turn::None)));
        self.select(if has_moved { Turn::None.landing(from, to) } else { from }, Some(from));
    }
}
