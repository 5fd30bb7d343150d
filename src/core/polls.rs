//! The guards that have to be looked at after every plain step, since neither a write nor a cell announces them.

use super::entries::{Entries, Taken};
use super::expr::{Quick, Sample, Scope};
use super::{Guards, Pointer, Progress, Rules, Visits, When};

pub(super) struct Polls<'g> {
    guards: &'g Guards,
    /// Each watch with the value that it began with.
    conditions: Vec<(&'g Quick, Option<Sample>)>,
    entries: Entries<'g>,
    visits: Option<Box<Visits>>,
    /// The pointer that takes the coming step, and the bytes of output before it.
    ip: Option<Pointer>,
    written: u64,
}

impl<'g> Polls<'g> {
    /// It begins at that `step`, with that much `written`, and adds to `visits`.
    #[inline]
    pub fn new(
        guards: &'g Guards,
        rules: &impl Rules,
        (step, written): (u64, u64),
        visits: Option<Box<Visits>>,
    ) -> Self {
        let scope = Scope { view: rules, step, written };
        let with_sample = |(quick, when): &'g (Quick, When)| {
            (quick, (*when == When::Changed).then(|| quick.sample(&scope)))
        };
        let conditions = guards.polled.iter().map(with_sample).collect();
        Polls { guards, conditions, entries: Entries::new(guards, rules), visits, ip: rules.ip(), written }
    }

    pub fn are_needed_by(guards: &Guards) -> bool {
        !guards.polled.is_empty() || has_others(guards)
    }

    /// The condition, if there is nothing else. A step at which it surely fails then needs no poll.
    pub fn sole_test(&self) -> Option<&'g Quick> {
        match self.conditions[..] {
            [(quick, None)] if !has_others(self.guards) => Some(quick),
            _ => None,
        }
    }

    /// Whether the step may have met a guard. It clears `has_changed_code` when it has heeded that.
    #[inline(always)]
    pub fn after_step(
        &mut self,
        rules: &mut impl Rules,
        (step, written): (u64, u64),
        has_changed_code: &mut bool,
    ) -> bool {
        let guards = self.guards;
        if (guards.counts_visits || guards.has_rows())
            && let Some(ran) = std::mem::replace(&mut self.ip, rules.ip())
        {
            if guards.counts_visits {
                self.visits.get_or_insert_default().add_step(ran, 1);
            }
            if guards.has_rows() {
                let has_changed_code = std::mem::take(has_changed_code);
                self.entries.after_step(
                    rules,
                    Taken { by: ran.id, from_row: ran.at.y, has_changed_code, step, written },
                );
            }
        }
        let scope = Scope { view: &*rules, step, written };
        let is_met = |(quick, sample): &(&Quick, Option<Sample>)| match sample {
            Some(sample) => !quick.is_still(sample, &scope),
            None => quick.is_met(&scope),
        };
        let has_written = guards.reads_output && std::mem::replace(&mut self.written, written) != written;
        !self.entries.entered.is_empty()
            || (has_written && guards.is_met_by_change(&scope))
            || self.conditions.iter().any(is_met)
    }

    pub fn report(self, progress: &mut Progress) {
        progress.visits = self.visits;
        progress.entered = self.entries.entered;
    }
}

/// Whether anything but conditions has to be polled.
fn has_others(guards: &Guards) -> bool {
    guards.has_rows() || guards.counts_visits || guards.reads_output
}
