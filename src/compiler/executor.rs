//! Takes turns between compiled blocks and plain steps.

use std::rc::Rc;

use super::jit::{End, Jit};
use super::span::Span;
use super::throttle::Throttle;
use super::{Array, Compile, Tier};
use crate::core::stepper::{self, Reach};
use crate::core::{Executor, Guards, Io, Pace, Plain, Progress, Target};

/// Below this many steps, looking up a block costs more than it can save.
const MIN_SPRINT: u64 = 4;

/// A sprint cannot be interrupted, so its fuel has to last well under a frame.
const MAX_FUEL: u64 = 1 << 20;
const FUEL_PER_BUDGET: u64 = 8;

/// The [`Executor`] of a language that has a compiler.
pub struct Compiled {
    tier: Tier,
    jit: Option<Box<Jit>>,
    throttle: Throttle,
    span: Option<Span>,
}

impl Compiled {
    pub fn new(tier: Tier) -> Self {
        Compiled { tier, jit: None, throttle: Throttle::default(), span: None }
    }
}

impl<R: Compile> Executor<R> for Compiled {
    fn fresh(&self) -> Self {
        Compiled::new(self.tier)
    }

    #[cfg(test)]
    fn compiled_code(&self) -> String {
        self.jit.as_ref().map(|jit| jit.to_string()).unwrap_or_default()
    }

    fn run(&mut self, rules: &mut R, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress {
        if self.tier == Tier::Plain {
            return Plain.run(rules, io, pace, guards);
        }
        let (mut progress, mut has_chosen) = (Progress::default(), false);
        loop {
            let budget = pace.budget.saturating_sub(progress.work(io));
            let (mut left, wanted) =
                (pace.limit - progress.steps, pace.enough.saturating_sub(progress.steps));
            if left == 0 || rules.halted() || (progress.steps > 0 && (budget == 0 || wanted == 0)) {
                break;
            }
            let mut is_alarm = false;
            let walk = if self.throttle.rest > 0 || left < MIN_SPRINT {
                self.throttle.rest.max(1)
            } else {
                let (now, span) = (io.step + progress.steps, self.span.get_or_insert_default());
                let jit = self.jit.get_or_insert_with(|| Box::new(Jit::new(rules, self.tier)));
                if !std::mem::replace(&mut has_chosen, true) {
                    span.renew(guards, now, rules);
                    jit.choose_cache(rules, &span.folded, io.lints);
                } else if now > *span.steps.end() || jit.wants_other_cache() {
                    break;
                }
                let exact = left.min(span.steps.end() - now);
                let ample = budget.saturating_mul(FUEL_PER_BUDGET).min(wanted.saturating_add(jit.slack()));
                let fuel = exact.min(ample).min(MAX_FUEL).min(rules.headroom());
                let sprint = jit.sprint(rules, io, now, fuel, self.throttle.allowance());
                progress.steps += sprint.steps;
                progress.saved += sprint.steps.saturating_sub(sprint.cost);
                io.effort += sprint.cost.saturating_sub(sprint.steps);
                self.throttle.book(sprint.steps, sprint.cost - sprint.warming);
                left -= sprint.steps;
                match sprint.end {
                    // Ending between two blocks spares the next sprint from translating a new one.
                    End::OutOfFuel if fuel < exact && sprint.steps > 0 => continue,
                    End::OutOfFuel if fuel < exact && progress.steps > 0 => break,
                    End::OutOfFuel => (fuel - sprint.steps).max(1),
                    End::OutOfAllowance if sprint.steps > 0 => continue,
                    End::OutOfAllowance => self.throttle.rest.max(1),
                    End::Walk { steps, is_avoidable } => {
                        is_alarm = is_avoidable;
                        steps
                    }
                }
            };
            let before = progress.work(io);
            let mut overwritten = Vec::new();
            let reach =
                Reach { steps: walk.min(left).min(budget.max(1)).min(wanted.max(1)), effort: pace.budget };
            let goes_on = stepper::walk(rules, io, guards, reach, &mut progress, |at| {
                if self.jit.as_mut().is_some_and(|jit| jit.code.remove_source(at)) {
                    overwritten.push(at);
                }
            });
            let walked = progress.work(io) - before;
            self.throttle.rest = self.throttle.rest.saturating_sub(walked);
            if let Some(jit) = &mut self.jit {
                let cost: u64 = overwritten.into_iter().map(|at| jit.invalidate(at)).sum();
                self.throttle.book(0, cost);
                if is_alarm && goes_on {
                    jit.note_false_alarm(walked);
                }
            }
            if !goes_on {
                break;
            }
        }
        if let Some(jit) = self.jit.as_mut().filter(|_| has_chosen && guards.counts_visits) {
            jit.collect(progress.visits.get_or_insert_default());
        }
        progress
    }

    fn changed(&mut self, target: Target) {
        if let (Target::Code(at), Some(jit)) = (target, &mut self.jit)
            && jit.code.remove_source(at)
        {
            jit.invalidate(at);
        }
    }

    fn rebase(&mut self, old: &mut R, new: &mut R) {
        let differs = |cell: &Target| old.read(*cell) != new.read(*cell);
        let sources = self.jit.iter().filter(|_| !old.shares_code(new)).flat_map(|jit| jit.code.sources());
        let changed: Vec<Target> = sources.map(Target::Code).filter(differs).collect();
        changed.into_iter().for_each(|cell| Executor::<R>::changed(self, cell));
        match (old.array(), new.array()) {
            (Some(Array::Words(old)), Some(Array::Words(new))) => new.reuse_flat(old),
            (Some(Array::Bytes(old)), Some(Array::Bytes(new))) => new.reuse_flat(old),
            _ => {}
        }
    }
}
