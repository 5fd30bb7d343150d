//! Takes turns between compiled blocks and plain steps.

use std::rc::Rc;

use super::jit::{End, Jit};
use super::routes::top_of;
use super::span::Span;
use super::throttle::Throttle;
use super::{Array, Compile, Tier, Tuning};
use crate::core::stepper::{self, Reach};
use crate::core::{Executor, Guards, Io, Pace, Plain, Progress, Target};

/// Below this many steps, looking up a block costs more than it can save.
const MIN_SPRINT: u64 = 4;

/// A sprint cannot be interrupted, so its fuel and its translating have to last well under a frame.
const MAX_TRANSLATING: u64 = 1 << 17;
const MAX_FUEL: u64 = 1 << 20;
const FUEL_PER_BUDGET: u64 = 8;

/// The [`Executor`] of a language that has a compiler.
pub struct Compiled {
    tier: Tier,
    tuning: Tuning,
    jit: Option<Box<Jit>>,
    throttle: Throttle,
    span: Option<Span>,
}

/// One call of [`Executor::run`].
struct Run<'a, 'io, R> {
    rules: &'a mut R,
    io: &'a mut Io<'io>,
    pace: Pace,
    guards: &'a Rc<Guards>,
    progress: Progress,
    /// It keeps to one cache, and returns when it needs another.
    has_cache: bool,
}

impl<R: Compile> Run<'_, '_, R> {
    fn left(&self) -> u64 {
        self.pace.limit - self.progress.steps
    }

    fn wanted(&self) -> u64 {
        self.pace.enough.saturating_sub(self.progress.steps)
    }

    fn budget(&self) -> u64 {
        self.pace.budget.saturating_sub(self.progress.work(self.io))
    }

    fn is_over(&self) -> bool {
        self.left() == 0
            || self.rules.halted()
            || (self.progress.steps > 0 && self.budget().min(self.wanted()) == 0)
    }
}

enum Next {
    Sprint,
    Walk { steps: u64, is_avoidable: bool },
    Return,
}

impl Compiled {
    pub fn new(tier: Tier, tuning: Tuning) -> Self {
        Compiled { tier, tuning, jit: None, throttle: Throttle::new(tuning), span: None }
    }

    fn sprint<R: Compile>(&mut self, run: &mut Run<'_, '_, R>) -> Next {
        let Some(entry) = run.rules.entry() else {
            return Next::Walk { steps: self.tuning.walk_without_entry, is_avoidable: false };
        };
        let (now, span) = (run.io.step + run.progress.steps, self.span.get_or_insert_default());
        let jit = self.jit.get_or_insert_with(|| Box::new(Jit::new(run.rules, self.tier, self.tuning)));
        if !std::mem::replace(&mut run.has_cache, true) {
            span.renew(run.guards, now, run.rules, self.tuning.short_span);
            jit.choose_cache(run.rules, &span.folded, run.io.lints);
        } else if now > *span.steps.end() || jit.wants_other_cache() {
            return Next::Return;
        }
        let exact = run.left().min(span.steps.end() - now);
        let ample =
            run.budget().saturating_mul(FUEL_PER_BUDGET).min(run.wanted().saturating_add(jit.slack()));
        let fuel = exact.min(ample).min(MAX_FUEL).min(run.rules.headroom());
        let top_before = run.guards.follows_moves.then(|| top_of(run.rules));
        let sprint =
            jit.sprint(run.rules, run.io, (entry, now), fuel, self.throttle.allowance().min(MAX_TRANSLATING));
        if let Some(top_before) = top_before.filter(|_| sprint.steps > 0) {
            run.progress.trace_mut().add_shortcut(Box::new(jit.passage(top_before, run.rules)));
        }
        run.progress.steps += sprint.steps;
        run.progress.saved += sprint.steps.saturating_sub(sprint.cost);
        run.io.effort += sprint.cost.saturating_sub(sprint.steps) + run.rules.take_effort();
        self.throttle.book(sprint.steps, sprint.cost - sprint.warming);
        let walk = |steps: u64| Next::Walk { steps: steps.max(1), is_avoidable: false };
        match sprint.end {
            // Staying between two blocks spares the next sprint from translating a new one.
            End::OutOfFuel if fuel < exact && sprint.steps > 0 => Next::Sprint,
            End::OutOfFuel if fuel < exact && run.progress.steps > 0 => Next::Return,
            End::OutOfFuel => walk(fuel - sprint.steps),
            End::OutOfAllowance if sprint.steps > 0 => Next::Sprint,
            End::OutOfAllowance => walk(self.throttle.rest),
            End::Walk { steps, is_avoidable } => Next::Walk { steps, is_avoidable },
        }
    }

    /// Tells whether the run may go on.
    fn walk<R: Compile>(&mut self, run: &mut Run<'_, '_, R>, steps: u64, is_avoidable: bool) -> bool {
        let steps = steps.min(run.left()).min(run.budget().min(run.wanted()).max(1));
        let (reach, before) = (Reach { steps, effort: run.pace.budget }, run.progress.work(run.io));
        let mut overwritten = Vec::new();
        let goes_on = stepper::walk(run.rules, run.io, run.guards, reach, &mut run.progress, &mut |at| {
            overwritten.extend(self.jit.as_mut().and_then(|jit| jit.code.note_change(at)));
        });
        let cost = run.progress.work(run.io) - before;
        self.throttle.rest = self.throttle.rest.saturating_sub(cost);
        if let Some(jit) = &mut self.jit {
            self.throttle.book(0, overwritten.into_iter().map(|at| jit.invalidate(at)).sum());
            if is_avoidable && goes_on {
                jit.note_false_alarm(cost);
            }
        }
        goes_on
    }
}

impl<R: Compile> Executor<R> for Compiled {
    fn fresh(&self) -> Self {
        Compiled::new(self.tier, self.tuning)
    }

    #[cfg(test)]
    fn compiled_code(&self) -> String {
        self.jit.as_ref().map(|jit| jit.to_string()).unwrap_or_default()
    }

    fn run(&mut self, rules: &mut R, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress {
        if self.tier == Tier::Plain {
            return Plain.run(rules, io, pace, guards);
        }
        let mut run = Run { rules, io, pace, guards, progress: Progress::default(), has_cache: false };
        while !run.is_over() {
            let next = match self.throttle.rest {
                0 if run.left() >= MIN_SPRINT => self.sprint(&mut run),
                rest => Next::Walk { steps: rest.max(1), is_avoidable: false },
            };
            match next {
                Next::Sprint => {}
                Next::Walk { steps, is_avoidable } if self.walk(&mut run, steps, is_avoidable) => {}
                Next::Walk { .. } | Next::Return => break,
            }
        }
        if let Some(jit) = self.jit.as_mut().filter(|_| run.has_cache && guards.counts_visits) {
            jit.collect(run.progress.visits.get_or_insert_default());
        }
        run.progress
    }

    fn changed(&mut self, target: Target) {
        if let (Target::Code(at), Some(jit)) = (target, &mut self.jit)
            && let Some(source) = jit.code.note_change(at)
        {
            jit.invalidate(source);
        }
    }

    fn rebase(&mut self, old: &mut R, new: &mut R) {
        let sources = self.jit.iter().filter(|_| !old.shares_code(new)).flat_map(|jit| jit.code.sources());
        let changed: Vec<Target> =
            sources.filter(|&at| !new.agrees_with(old, at)).map(Target::Code).collect();
        changed.into_iter().for_each(|cell| Executor::<R>::changed(self, cell));
        match (old.array(), new.array()) {
            (Some(Array::Words(old)), Some(Array::Words(new))) => new.reuse_flat(old),
            (Some(Array::Bytes(old)), Some(Array::Bytes(new))) => new.reuse_flat(old),
            _ => {}
        }
    }
}
