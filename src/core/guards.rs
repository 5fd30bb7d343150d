//! The debugger's questions, in the form that a running machine checks them in.

use std::rc::Rc;

use super::expr::{Expr, Quick, Scope};
use super::{CellSet, Inspect, Place, Plane, Point, Target};

/// A run returns at the first step where one of these is met. It may also return where none is,
/// so whether a step is a stop point is for the caller to decide.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Guards {
    /// Stop when the IP arrives on one of these.
    pub breakpoints: CellSet,
    /// Stop after a step that changes anything on this plane.
    pub plane: Option<Plane>,
    /// Tell which cells ran, in [`Progress::visits`](super::Progress::visits).
    pub counts_visits: bool,
    /// Tell how values moved, in [`Progress::trace`](super::Progress::trace). It goes with no other guard.
    pub follows_moves: bool,
    /// Stop after a step that stores into this place, and tell so in
    /// [`Progress::has_stored`](super::Progress::has_stored). It goes with no other guard.
    pub store_into: Option<Place>,
    conditions: Vec<Condition>,
    /// The conditions again, by what can meet them: any step; coming to one of `conditional_cells`;
    /// coming into a row; or a change of `cells_read` or of the output.
    pub(super) polled: Vec<(Quick, When)>,
    pub(super) on_cells: Vec<(Quick, When)>,
    pub(super) on_rows: Vec<(Quick, i64)>,
    pub(super) on_changes: Vec<(Quick, When)>,
    pub(super) conditional_cells: CellSet,
    pub(super) cells_read: Vec<Target>,
    pub(super) reads_output: bool,
}

/// It is also met where its expression fails. A run may overlook one that is met where it starts.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub expr: Rc<Expr>,
    pub when: When,
}

impl Condition {
    /// A run under it returns after each step that writes.
    pub fn on_output() -> Self {
        Condition { expr: Rc::new(Expr::Output), when: When::Changed }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    True,
    /// While the IP is on this cell.
    TrueAt(Point),
    /// At a step that brings a pointer into this row. The run tells which, in
    /// [`Progress::entered`](super::Progress::entered).
    TrueOnEntry(i64),
    Changed,
}

impl Guards {
    pub fn on_store_into(place: Place) -> Self {
        Guards { store_into: Some(place), ..Guards::default() }
    }

    pub fn following_moves() -> Self {
        Guards { follows_moves: true, ..Guards::default() }
    }

    pub fn counting_visits() -> Self {
        Guards { counts_visits: true, ..Guards::default() }
    }

    pub fn add(&mut self, condition: Condition) {
        let is_reported = |part: &Expr| match part {
            Expr::Read(target) => matches!(target, Target::Code(_) | Target::Data(_)),
            Expr::Step | Expr::Nesting | Expr::IsIdle => false,
            Expr::Data | Expr::Indexed(..) => false,
            _ => true,
        };
        let check = (Quick::new(&condition.expr), condition.when);
        if let When::TrueAt(at) = condition.when {
            self.on_cells.push(check);
            self.conditional_cells.insert(at);
        } else if let When::TrueOnEntry(y) = condition.when {
            self.on_rows.push((check.0, y));
        } else if condition.expr.any(&mut |part| !is_reported(part)) {
            self.polled.push(check);
        } else {
            self.on_changes.push(check);
            self.cells_read.extend(condition.expr.fixed_cells());
            self.reads_output |= condition.expr.contains(&Expr::Output);
        }
        self.conditions.push(condition);
    }

    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    pub fn is_empty(&self) -> bool {
        self.breakpoints.is_empty()
            && self.conditions.is_empty()
            && self.plane.is_none()
            && !self.keeps_records()
            && self.store_into.is_none()
    }

    /// Whether a run under them tells of all its steps.
    pub fn keeps_records(&self) -> bool {
        self.counts_visits || self.follows_moves
    }

    pub fn without_conditions(&self) -> Guards {
        let Guards { plane, counts_visits, .. } = *self;
        Guards { breakpoints: self.breakpoints.clone(), plane, counts_visits, ..Guards::default() }
    }

    /// Whether they can be met at nearly every step, rather than by a write or on a cell.
    pub fn polls(&self) -> bool {
        !self.polled.is_empty() || self.has_rows()
    }

    /// After a change of `cells_read` or of the output. No old value is kept of a watch that is not polled,
    /// so any such change meets it.
    #[inline(never)]
    pub(super) fn is_met_by_change(&self, scope: &Scope<'_, impl Inspect>) -> bool {
        self.on_changes.iter().any(|(quick, when)| *when == When::Changed || quick.is_met(scope))
    }

    #[inline]
    pub fn has_rows(&self) -> bool {
        !self.on_rows.is_empty()
    }

    #[inline]
    pub fn covers_plane_of(&self, target: Target) -> bool {
        self.plane.is_some() && self.plane == target.plane()
    }
}
