//! Notices the pointers that a step brings into a guarded row.

use super::expr::{Quick, Scope};
use super::{Guards, Inspect};

/// The guarded rows, with the pointers that were in each after the last step.
pub(super) struct Entries<'g> {
    rows: Vec<Row<'g>>,
}

struct Row<'g> {
    y: i64,
    condition: &'g Quick,
    /// The ids of the pointers in the row, in ascending order, and the sum of those ids.
    occupants: Vec<u32>,
    occupancy: i64,
}

impl<'g> Entries<'g> {
    pub fn new(guards: &'g Guards, view: &impl Inspect) -> Self {
        let row = |(condition, y): &'g (Quick, i64)| Row {
            y: *y,
            condition,
            occupants: view.occupants(*y),
            occupancy: view.occupancy(*y),
        };
        Entries { rows: guards.on_rows.iter().map(row).collect() }
    }

    /// Adds each pointer that has just come into a row, unless it surely fails that row's condition.
    /// Only the pointer whose turn it is can be asked cheaply, so any other is added.
    #[inline(always)]
    pub fn after_step<'a, V: Inspect + 'a>(
        &mut self,
        scope: impl Fn() -> Scope<'a, V>,
        entered: &mut Vec<u32>,
    ) {
        for row in &mut self.rows {
            let occupancy = scope().view.occupancy(row.y);
            if std::mem::replace(&mut row.occupancy, occupancy) != occupancy {
                row.note_change(&scope(), entered);
            }
        }
    }
}

impl Row<'_> {
    #[inline(never)]
    fn note_change(&mut self, scope: &Scope<'_, impl Inspect>, entered: &mut Vec<u32>) {
        if self.occupancy == 0 {
            return self.occupants.clear();
        }
        let before = std::mem::replace(&mut self.occupants, scope.view.occupants(self.y));
        let has_turn = scope.view.ip().map(|ip| ip.id);
        let arrivals = self.occupants.iter().filter(|id| before.binary_search(id).is_err());
        entered.extend(arrivals.filter(|&&id| Some(id) != has_turn || self.condition.is_met(scope)));
    }
}
