//! Editing the code by typing onto it.
//!
//! At step 0 that rewrites the program. Later it edits the run, until `keep` brings the edits in.

use super::{App, cursor};
use crate::core::words::grouped;
use crate::core::{Heading, Point, Target};
use crate::debugger::{Command, Expression, Rewrite};
use crate::tui::event::{Key, KeyCode};
use crate::tui::keymap::{self, Action};
use crate::tui::layout::Pane;
use crate::tui::panes::{Errand, Mode, Prompt, Purpose, Question, Stroke, Tone, Typing};

/// In a run, each pasted cell is an edit of its own.
const MAX_PASTE: usize = 2000;

impl App {
    /// `e` sets data where the cursor is on data. With `flows` it is `i`, which is always for the code.
    pub(super) fn begin_editing(&mut self, flows: bool) {
        self.model.session.interrupt();
        // An edit drops those at later steps.
        match self.model.session.code_edits_after(self.model.session.step()) {
            0 => self.begin_editing_unasked(flows),
            _ => self.model.mode = Mode::Confirm(Question::Keep(Errand::Typing { flows })),
        }
    }

    pub(super) fn begin_editing_unasked(&mut self, flows: bool) {
        let (session, target) = (&self.model.session, cursor::cell(&self.model));
        if let (Target::Data(_), false) = (target, flows) {
            if session.view().halted() {
                return self.model.say(
                    Tone::Error,
                    "the program has ended; go back (S) to set its data, or type code with i",
                );
            }
            if self.model.focus == Pane::Code {
                self.model.say(Tone::Notice, "this edits the data; i edits the code");
            }
            self.model.set_focus(Pane::Data);
            self.model.mode = Mode::Prompt(Prompt::new(Purpose::Cell(target), String::new()));
            return;
        }
        let rewrites = session.step() == 0 || session.layout().code_is_text;
        if session.view().halted() && session.step() > 0 {
            self.model.mode = Mode::Confirm(Question::TypeAfterEnd { flows });
        } else {
            self.begin_typing(flows, rewrites);
        }
    }

    pub(super) fn begin_typing(&mut self, flows: bool, at_start: bool) {
        let (cursor, session) = (self.model.views.code.cursor, &self.model.session);
        let returns_to = (at_start && (session.step() > 0 || session.is_busy())).then(|| session.aim());
        if returns_to.is_some() {
            self.run_unasked(Command::Glance(0));
        }
        self.model.views.code.zoom_to_text();
        let (heading, first_column) = (Heading::E, cursor.x);
        self.model.mode = Mode::Typing(Typing {
            heading,
            flows,
            first_column,
            strokes: Vec::new(),
            open_quote: None,
            returns_to,
        });
        cursor::place_in_code(&mut self.model, cursor);
        if self.model.session.step() > 0 {
            let step = grouped(self.model.session.step());
            self.model.say(
                Tone::Warning,
                format!("this edits step {step}; Ctrl-S then offers to keep it in the program"),
            );
        }
    }

    pub(super) fn typing_key(&mut self, mut typing: Typing, key: Key) {
        let (cursor, layout) = (self.model.views.code.cursor, self.model.session.layout());
        let mut next = None;
        match (key.typed(), keymap::action_of(key)) {
            (Some(symbol), _) => next = self.type_symbol(&mut typing, symbol),
            (_, Some(Action::Choose)) if layout.code_is_text => next = self.type_symbol(&mut typing, '\n'),
            (_, Some(Action::Choose)) if typing.flows => {
                // After a `v`, the cursor is in the next row already.
                let last = typing.strokes.last().filter(|stroke| stroke.next == Some(cursor));
                next = Some(Point::new(typing.first_column, last.map_or(cursor.y, |stroke| stroke.at.y) + 1));
                (typing.heading, typing.open_quote) = (Heading::E, None);
            }
            (_, Some(Action::Cancel | Action::CancelOrQuit | Action::Choose)) => {
                return self.end_typing(&typing);
            }
            (_, Some(Action::Focus(_))) if !layout.code_is_text => {
                let turn = if layout.has_dp_in_code() { 1 } else { 2 };
                typing.heading = typing.heading.turned(if key.code == KeyCode::Tab { turn } else { -turn })
            }
            (_, Some(Action::Remove)) => _ = self.erase(&mut typing, cursor),
            (_, Some(Action::Paste)) => {
                self.model.clipboard.clone().into_iter().for_each(|text| self.type_block(&mut typing, &text))
            }
            (_, Some(Action::Write)) => {
                self.write();
                // It has something to ask first.
                if !matches!(self.model.mode, Mode::Keys) {
                    return self.end_typing(&typing);
                }
            }
            (_, Some(action @ (Action::Move(_) | Action::Page(_)))) => {
                self.model.mode = Mode::Typing(typing);
                return self.act(action, None);
            }
            (_, Some(Action::Undo)) => next = self.take_stroke_back(&mut typing),
            (_, Some(Action::Redo)) if typing.strokes.is_empty() => _ = self.run_unasked(Command::Redo),
            _ if key.code == KeyCode::Backspace => next = self.backspace(&mut typing),
            _ => {}
        }
        self.model.mode = Mode::Typing(typing);
        next.into_iter().for_each(|at| cursor::place_in_code(&mut self.model, at));
    }

    fn end_typing(&mut self, typing: &Typing) {
        let rewrites = typing.strokes.last().is_some_and(|stroke| stroke.is_rewrite);
        let alike = typing.strokes.iter().rev().take_while(|stroke| stroke.is_rewrite == rewrites).count();
        self.model.session.join_actions(alike);
        match typing.returns_to {
            Some(aim) => {
                self.model.session.run_again(aim);
                self.work(super::WORK_PER_KEY);
            }
            None if self.model.session.layout().code_is_text => self
                .model
                .session
                .program()
                .warnings
                .first()
                .cloned()
                .into_iter()
                .for_each(|note| self.model.announce(&note)),
            None => {}
        }
    }

    /// Gives the cursor's next place.
    fn type_symbol(&mut self, typing: &mut Typing, symbol: char) -> Option<Point> {
        let (at, layout) = (self.model.views.code.cursor, self.model.session.layout());
        let (mut heading, mut open_quote) = (typing.heading, typing.open_quote);
        if open_quote.take_if(|quote| *quote == symbol).is_none() && open_quote.is_none() && typing.flows {
            open_quote = layout.quotes.contains(&symbol).then_some(symbol);
            heading = self.model.session.program().language.heading_after(symbol, heading);
        }
        let command = match layout.code_is_text {
            true => Command::Rewrite(Rewrite::InsertText(at, symbol.into())),
            false => self.command_to_type(at, symbol),
        };
        let next = match (symbol, heading, &command) {
            ('\n', ..) => Point::new(0, at.y + 1),
            (_, Heading::E, Command::Rewrite(_)) => {
                at + Point::new(self.model.session.program().cells_in(symbol), 0)
            }
            _ => at.toward(heading),
        };
        self.strike(typing, at, Some(next), command)?;
        (typing.heading, typing.open_quote) = (heading, open_quote);
        if layout.code_has_edges() && (next.x < 0 || next.y < 0) {
            self.model.say(
                Tone::Notice,
                "the cursor is at the edge and stays on this cell; Tab turns it, and the arrows move it",
            );
        }
        Some(next)
    }

    /// A cell left of the file or above it can only be set.
    fn command_to_type(&self, at: Point, symbol: char) -> Command {
        if self.model.session.step() == 0 && at.x >= 0 && at.y >= 0 {
            return Command::Rewrite(Rewrite::Put(at, symbol.into()));
        }
        Command::Set {
            place: self.expression_of(Target::Code(at)),
            value: Expression::of_value(symbol.into()),
        }
    }

    /// `None` if the edit is refused.
    fn strike(
        &mut self,
        typing: &mut Typing,
        at: Point,
        next: Option<Point>,
        command: Command,
    ) -> Option<()> {
        let (is_rewrite, heading, open_quote) =
            (matches!(command, Command::Rewrite(_)), typing.heading, typing.open_quote);
        self.run_unasked(command)
            .then(|| typing.strokes.push(Stroke { at, heading, open_quote, is_rewrite, next }))
    }

    fn erase(&mut self, typing: &mut Typing, at: Point) -> Option<Point> {
        let command = match self.model.session.layout().code_is_text {
            true => Command::Rewrite(Rewrite::RemoveText(at)),
            false => self.command_to_type(at, ' '),
        };
        self.strike(typing, at, None, command).map(|()| at)
    }

    /// On a grid it brings back what the last character covered, if that is there to take back.
    fn backspace(&mut self, typing: &mut Typing) -> Option<Point> {
        let (cursor, session) = (self.model.views.code.cursor, &self.model.session);
        let behind = match session.layout().code_is_text {
            true if cursor.x == 0 => Point::new(session.program().row_length(cursor.y - 1), cursor.y - 1),
            true if cursor.x > session.program().row_length(cursor.y) => {
                return Some(cursor.toward(Heading::W));
            }
            false
                if typing
                    .strokes
                    .last()
                    .is_some_and(|last| last.next.is_some_and(|next| next == cursor || !typing.flows)) =>
            {
                return self.take_stroke_back(typing);
            }
            _ => cursor.toward(typing.heading.turned(4)),
        };
        (behind.x >= 0 && behind.y >= 0).then(|| self.erase(typing, behind)).flatten()
    }

    fn take_stroke_back(&mut self, typing: &mut Typing) -> Option<Point> {
        let undone = self.run_unasked(Command::Undo);
        let stroke = typing.strokes.pop_if(|_| undone)?;
        (typing.heading, typing.open_quote, self.model.message) = (stroke.heading, stroke.open_quote, None);
        Some(stroke.at)
    }

    /// Lays pasted rows onto the grid, with the cursor at their top left.
    pub(super) fn type_block(&mut self, typing: &mut Typing, text: &str) {
        let corner = self.model.views.code.cursor;
        if self.model.session.layout().code_is_text {
            self.strike(typing, corner, None, Command::Rewrite(Rewrite::InsertText(corner, text.to_owned())));
        } else if matches!(self.command_to_type(corner, ' '), Command::Rewrite(_)) {
            self.strike(
                typing,
                corner,
                Some(corner),
                Command::Rewrite(Rewrite::Put(corner, text.to_owned())),
            );
        } else if text.chars().count() > MAX_PASTE {
            self.model.say(
                Tone::Error,
                format!(
                    "in a run, a paste holds at most {} cells; go to step 0 (g) for more",
                    grouped(MAX_PASTE)
                ),
            );
        } else {
            let rows = (0..).zip(text.lines());
            let cells = rows.flat_map(|(y, row)| {
                (0..).zip(row.chars()).map(move |(x, symbol)| (Point::new(x, y), symbol))
            });
            let set = |(offset, symbol): (Point, char)| Command::Set {
                place: self.expression_of(Target::Code(corner + offset)),
                value: Expression::of_value(symbol.into()),
            };
            let commands: Vec<Command> = cells.map(set).collect();
            _ = commands
                .into_iter()
                .try_for_each(|command| self.strike(typing, corner, Some(corner), command));
        }
    }
}
