//! Asking `why`, and walking the tree of its answer.

use super::App;
use crate::core::Heading;
use crate::debugger::{Branching, Command, Expression, Subject};
use crate::tui::layout::Pane;
use crate::tui::panes;

impl App {
    pub(super) fn ask_why(&mut self) {
        let subject = match self.chosen_output_byte() {
            _ if self.model.focus == Pane::Why => return self.toggle_cause(),
            Some(byte) => Subject::Output(Some(Expression::of_value((byte as i64).into()))),
            None => Subject::Place(self.expression_of(self.chosen_target())),
        };
        self.run(Command::Why(subject));
    }

    /// The session has a new tree, and is on its way to the root's step.
    pub(super) fn show_causes(&mut self) {
        (self.model.views.why, self.visited_cause) = (Default::default(), Some(0));
        self.model.views.most_rows[Pane::Why as usize] = 0;
        self.set_focus(Pane::Why);
    }

    /// Up and down choose a row. Right opens it or goes in, and left closes it or goes out.
    pub(super) fn move_among_causes(&mut self, heading: Heading, distance: i64) {
        let (rows, chosen) = (panes::cause_rows(&self.model.session), self.model.views.why.chosen);
        let Some(row) = rows.get(chosen) else { return };
        match (heading, row.branching) {
            (Heading::E, Branching::Open) => self.model.views.why.move_by(1, rows.len()),
            (Heading::E, _) => self.open_cause(row.node, true),
            (Heading::W, Branching::Open) => self.open_cause(row.node, false),
            (Heading::W, _) => {
                self.model.views.why.chosen =
                    rows[..chosen].iter().rposition(|above| above.depth < row.depth).unwrap_or(0)
            }
            _ => self.model.views.why.move_by(heading.delta().y * distance, rows.len()),
        }
    }

    pub(super) fn toggle_cause(&mut self) {
        if let Some(row) = panes::cause_rows(&self.model.session).get(self.model.views.why.chosen) {
            self.open_cause(row.node, row.branching != Branching::Open);
            self.visited_cause = None;
        }
    }

    fn open_cause(&mut self, node: usize, is_open: bool) {
        self.model.session.analyses_mut().causes.iter_mut().for_each(|tree| tree.set_open(node, is_open));
    }

    /// Goes to the step of a row that has just been chosen, or has just been answered.
    pub(super) fn visit_chosen_cause(&mut self) {
        if self.model.focus != Pane::Why {
            return;
        }
        let rows = panes::cause_rows(&self.model.session);
        if let Some(row) =
            rows.get(self.model.views.why.chosen).filter(|row| self.visited_cause != Some(row.node))
        {
            self.visited_cause = row.step.map(|_| row.node);
            self.model.views.code.camera.follow_anew();
            row.step.into_iter().for_each(|step| self.run(Command::Glance(step)));
        }
    }
}
