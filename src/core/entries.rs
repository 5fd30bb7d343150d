//! Notices the pointers that a step brings into a guarded row.

use super::expr::{Quick, Scope};
use super::{Guards, Rules};

/// The guarded rows, with the pointers that were in each after the last step.
pub(super) struct Entries<'g> {
    rows: Vec<Row<'g>>,
    pointers: usize,
    /// The pointers that have come into a row, and do not surely fail its condition.
    pub entered: Vec<u32>,
}

struct Row<'g> {
    y: i64,
    condition: &'g Quick,
    /// The ids of the pointers in the row.
    occupants: Vec<u32>,
}

/// The step that has just been taken.
#[derive(Clone, Copy)]
pub(super) struct Taken {
    /// The id of the pointer that took it, and the row that it was in.
    pub by: u32,
    pub from_row: i64,
    pub has_changed_code: bool,
    /// The step number and the bytes of output after it.
    pub step: u64,
    pub written: u64,
}

impl<'g> Entries<'g> {
    pub fn new(guards: &'g Guards, rules: &impl Rules) -> Self {
        let row = |(condition, y): &'g (Quick, i64)| Row { y: *y, condition, occupants: rules.occupants(*y) };
        let pointers = if guards.has_rows() { count_of(rules) } else { 0 };
        Entries { rows: guards.on_rows.iter().map(row).collect(), pointers, entered: Vec::new() }
    }

    #[inline(always)]
    pub fn after_step(&mut self, rules: &mut impl Rules, taken: Taken) {
        let pointers = count_of(rules);
        // Only a split, an end, or a write into its way moves any pointer but the one that took the step.
        if rules.layout().splits && (taken.has_changed_code || pointers != self.pointers) {
            self.pointers = pointers;
            return self.look_at_all(rules, taken);
        }
        let row = rules.row_of(taken.by);
        if row != Some(taken.from_row) {
            self.note_move(rules, taken, row);
        }
    }

    #[inline(never)]
    fn note_move(&mut self, rules: &mut impl Rules, taken: Taken, to_row: Option<i64>) {
        for row in &mut self.rows {
            if row.y == taken.from_row {
                row.occupants.retain(|&id| id != taken.by);
            } else if Some(row.y) == to_row {
                row.occupants.push(taken.by);
                self.entered.extend(row.may_stop(taken.by, rules, taken).then_some(taken.by));
            }
        }
    }

    #[inline(never)]
    fn look_at_all(&mut self, rules: &mut impl Rules, taken: Taken) {
        for row in &mut self.rows {
            let mut before = std::mem::replace(&mut row.occupants, rules.occupants(row.y));
            before.sort_unstable();
            let arrivals = row.occupants.iter().filter(|id| before.binary_search(id).is_err());
            self.entered.extend(arrivals.filter(|&&id| row.may_stop(id, rules, taken)));
        }
    }
}

#[inline(always)]
fn count_of(rules: &impl Rules) -> usize {
    if rules.layout().splits { rules.running_pointers() } else { 1 }
}

impl Row<'_> {
    fn may_stop<R: Rules>(&self, id: u32, rules: &mut R, Taken { step, written, .. }: Taken) -> bool {
        let is_met = |view: &R| self.condition.is_met(&Scope { view, step, written });
        rules.in_turn_of(id, is_met).unwrap_or_else(|| is_met(rules))
    }
}
