//! Takes `step` out of the conditions, for as many steps as that leaves their values as they are.
//! So `step == N` becomes a limit on the run, and `step > N && top == 1` a test of `top`.

use std::ops::RangeInclusive;
use std::rc::Rc;

use crate::core::expr::{Bounds, Expr, Premises};
use crate::core::{Condition, Guards, Inspect, When};

/// After this many short spans in a row, blocks compute `step` themselves for a while.
const MAX_SHORT_SPANS: u32 = 4;

/// They do so for the length of this many short spans.
const UNFOLDED_SPANS: u64 = 1 << 10;

/// Over these steps, `folded` is met wherever `guards` is.
pub struct Span {
    guards: Rc<Guards>,
    pub folded: Rc<Guards>,
    pub steps: RangeInclusive<u64>,
    short_spans: u32,
}

impl Default for Span {
    fn default() -> Self {
        Span { guards: Rc::default(), folded: Rc::default(), steps: 0..=u64::MAX, short_spans: 0 }
    }
}

impl Span {
    /// Makes this a span of `guards` that contains the step `now`. One of under `short` steps counts as short.
    pub fn renew(&mut self, guards: &Rc<Guards>, now: u64, view: &dyn Inspect, short: u64) {
        if Rc::ptr_eq(&self.guards, guards) && self.steps.contains(&now) {
            return;
        }
        self.guards = Rc::clone(guards);
        self.folded = Rc::clone(guards);
        let reads_step = |expr: &Expr| expr.contains(&Expr::Step);
        let on_step: Vec<_> = guards.conditions().iter().filter(|own| reads_step(&own.expr)).collect();
        if on_step.is_empty() {
            self.steps = 0..=u64::MAX;
            return;
        }
        let up_to =
            |last: u64| Premises { step: Bounds::new(now.into(), last.into()), ..Premises::new(view) };
        let folds =
            |last: u64| on_step.iter().all(|own| !reads_step(&own.expr.with_step_folded(&up_to(last))));
        let mut last = now;
        for bit in (0..62).rev() {
            last += if folds(last + (1 << bit)) { 1 << bit } else { 0 };
        }
        self.short_spans = if last - now < short { self.short_spans + 1 } else { 0 };
        if self.short_spans > MAX_SHORT_SPANS {
            self.steps = now..=now + UNFOLDED_SPANS * short;
            self.short_spans = MAX_SHORT_SPANS;
            return;
        }
        let mut folded = guards.without_conditions();
        for Condition { expr, when } in guards.conditions() {
            match (expr.with_step_folded(&up_to(last)), when) {
                (Expr::Whole(0), _) | (Expr::Whole(_), When::Changed) => {}
                (expr, &when) => folded.add(Condition { expr: Rc::new(expr), when }),
            }
        }
        self.folded = Rc::new(folded);
        self.steps = now..=last;
    }
}
