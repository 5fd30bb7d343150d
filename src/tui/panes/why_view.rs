//! Walks the tree of causes that answers `why`.

use super::ListView;
use crate::core::Heading;
use crate::debugger::{Branching, CauseRow, Session};

#[derive(Default)]
pub struct WhyView {
    pub list: ListView,
    /// The node whose step the run was last taken to.
    visited: Option<usize>,
}

pub fn rows(session: &Session) -> Vec<CauseRow> {
    session.analyses().causes.map(|tree| tree.rows(session.vocabulary())).unwrap_or_default()
}

fn set_open(session: &mut Session, node: usize, is_open: bool) {
    if let Some(tree) = session.causes_mut() {
        tree.set_open(node, is_open);
    }
}

impl WhyView {
    /// The view of a new tree. The session goes to the root's step by itself.
    pub fn at_root() -> Self {
        WhyView { visited: Some(0), ..WhyView::default() }
    }

    /// Up and down choose a row. Right opens it or goes in, and left closes it or goes out.
    pub fn move_by(&mut self, session: &mut Session, heading: Heading, distance: i64) {
        let (rows, list) = (rows(session), &mut self.list);
        let Some(row) = rows.get(list.chosen) else { return };
        match (heading, row.branching) {
            (Heading::E, Branching::Open) => list.move_by(1, rows.len()),
            (Heading::E, _) => set_open(session, row.node, true),
            (Heading::W, Branching::Open) => set_open(session, row.node, false),
            (Heading::W, _) => {
                list.chosen =
                    rows[..list.chosen].iter().rposition(|above| above.depth < row.depth).unwrap_or(0)
            }
            _ => list.move_by(heading.delta().y * distance, rows.len()),
        }
    }

    /// Opens or closes the chosen row.
    pub fn toggle(&mut self, session: &mut Session) {
        if let Some(row) = rows(session).get(self.list.chosen) {
            set_open(session, row.node, row.branching != Branching::Open);
            self.visited = None;
        }
    }

    /// Returns the chosen row if it has not been visited. It counts as visited once its step is known.
    pub fn visit(&mut self, session: &Session) -> Option<CauseRow> {
        let row =
            rows(session).into_iter().nth(self.list.chosen).filter(|row| self.visited != Some(row.node))?;
        self.visited = row.step.map(|_| row.node);
        Some(row)
    }
}
