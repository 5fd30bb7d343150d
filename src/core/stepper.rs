//! Plain steps, one after another, with the guards checked after each.

use super::expr::{Quick, Scope};
use super::polls::Polls;
use super::{
    Change, Guards, Io, Observer, Pace, Plane, Point, Progress, Rules, Target, Trace, Turn, Value, When,
};

/// Takes up to `steps` steps, and adds them to `progress`. Tells whether the run may go on.
/// `code_changed` hears of each write to a code cell. Were it generic, each caller would get its own copies of the step.
#[inline(never)]
pub fn walk<R: Rules>(
    rules: &mut R,
    io: &mut Io<'_>,
    guards: &Guards,
    reach: Reach,
    progress: &mut Progress,
    code_changed: &mut dyn FnMut(Point),
) -> bool {
    if let Some(place) = guards.store_into {
        let mut first = Trace::of_first_store_into(place);
        let goes_on = trace(rules, io, &mut first, reach, progress, code_changed);
        progress.has_stored = first.has_found_store();
        return goes_on;
    }
    if guards.follows_moves {
        let mut moves = std::mem::take(progress.trace_mut());
        let goes_on = trace(rules, io, &mut moves, reach, progress, code_changed);
        *progress.trace_mut() = moves;
        return goes_on;
    }
    let mut log = Watcher { guards, tripped: false, change: None, has_changed_code: false, code_changed };
    if guards.is_empty() {
        take_steps(rules, io, reach, progress, &mut log, |_, _, _, _| true)
    } else if Polls::are_needed_by(guards) {
        take_guarded_steps::<R, true>(rules, io, reach, progress, log)
    } else {
        take_guarded_steps::<R, false>(rules, io, reach, progress, log)
    }
}

/// Without `POLLS`, the loop has code only for the guards that a write or a cell can meet.
#[inline(always)]
fn take_guarded_steps<'g, R: Rules, const POLLS: bool>(
    rules: &mut R,
    io: &mut Io<'_>,
    reach: Reach,
    progress: &mut Progress,
    mut log: Watcher<'g, '_>,
) -> bool {
    let (guards, first) = (log.guards, io.step + progress.steps);
    let mut polls = Polls::new(guards, rules, (first, io.marks().written), progress.visits.take());
    let (mut cell, mut writer) = (rules.ip().map(|ip| ip.at), None);
    let sole_test = polls.sole_test();
    let goes_on = take_steps(rules, io, reach, progress, &mut log, |rules, io, log, taken| {
        let (step, written) = (first + taken, io.marks().written);
        let ran = std::mem::replace(&mut cell, rules.ip().map(|ip| ip.at));
        let needs_poll = POLLS
            && !sole_test.is_some_and(|test| test.surely_fails(&Scope { view: &*rules, step, written }));
        let is_polled = needs_poll && polls.after_step(rules, (step, written), &mut log.has_changed_code);
        let scope = || Scope { view: &*rules, step, written };
        let is_met = (log.tripped && log.is_met(scope()))
            || is_polled
            || cell.is_some_and(|at| is_met_on_cell(guards, at, scope));
        if is_met {
            writer = ran;
        }
        !is_met
    });
    polls.report(progress);
    progress.writer = writer;
    progress.change = log.change;
    goes_on
}

/// Like [`walk`], with no guards.
#[inline(never)]
pub fn trace<R: Rules>(
    rules: &mut R,
    io: &mut Io<'_>,
    trace: &mut Trace,
    reach: Reach,
    progress: &mut Progress,
    code_changed: &mut dyn FnMut(Point),
) -> bool {
    let first = io.step + progress.steps;
    trace.begin_step(first);
    let goes_on = take_steps(rules, io, reach, progress, trace, |_, _, trace, taken| {
        trace.begin_step(first + taken);
        !trace.has_found_store()
    });
    trace.changed_code.drain(..).for_each(code_changed);
    goes_on
}

#[derive(Clone, Copy)]
pub struct Reach {
    pub steps: u64,
    /// The walk ends once [`Io::effort`] is above this.
    pub effort: u64,
}

impl Reach {
    pub fn of(pace: Pace) -> Self {
        Reach { steps: pace.steps(), effort: pace.budget }
    }
}

#[inline]
fn take_steps<R: Rules, L: Observer>(
    rules: &mut R,
    io: &mut Io<'_>,
    reach: Reach,
    progress: &mut Progress,
    log: &mut L,
    mut may_go_on: impl FnMut(&mut R, &Io<'_>, &mut L, u64) -> bool,
) -> bool {
    let (first, mut taken) = (io.step + progress.steps, 0);
    let goes_on = loop {
        if rules.halted() || taken == reach.steps {
            break !rules.halted();
        }
        io.now = first + taken;
        if let Err(trap) = rules.execute(Turn { io, observer: log }) {
            progress.trap = Some(trap);
            break false;
        }
        taken += 1;
        if !may_go_on(rules, io, log, taken) || io.ends_run(reach.effort) {
            break false;
        }
    };
    progress.steps += taken;
    goes_on
}

#[inline(always)]
fn is_met_on_cell<'a, R: Rules>(guards: &Guards, at: Point, scope: impl Fn() -> Scope<'a, R>) -> bool {
    let is_met = |(quick, when): &(Quick, When)| *when == When::TrueAt(at) && quick.is_met(&scope());
    guards.breakpoints.contains(at)
        || (guards.conditional_cells.contains(at) && guards.on_cells.iter().any(is_met))
}

/// Much quicker than the equality of all targets, which compares the names of registers.
#[inline(always)]
fn is_same_cell(a: Target, b: Target) -> bool {
    matches!((a, b), (Target::Code(a), Target::Code(b)) | (Target::Data(a), Target::Data(b)) if a == b)
}

struct Watcher<'a, 'f> {
    guards: &'a Guards,
    /// Whether the last step changed a cell that a condition reads, or the guarded plane.
    tripped: bool,
    /// Its change on the guarded plane.
    change: Option<Change>,
    has_changed_code: bool,
    code_changed: &'f mut dyn FnMut(Point),
}

impl Watcher<'_, '_> {
    #[inline(never)]
    fn is_met(&mut self, scope: Scope<'_, impl Rules>) -> bool {
        self.tripped = false;
        self.change.is_some() || self.guards.is_met_by_change(&scope)
    }
}

impl Observer for Watcher<'_, '_> {
    #[inline]
    fn hears_registers(&self) -> bool {
        self.guards.plane == Some(Plane::Registers)
    }

    #[inline]
    fn changed(&mut self, target: Target, values: impl FnOnce() -> (Value, Value)) {
        if self.guards.covers_plane_of(target) {
            let (old, new) = values();
            self.change = Some(Change { target, old, new });
        }
        self.tripped |=
            self.change.is_some() || self.guards.cells_read.iter().any(|cell| is_same_cell(*cell, target));
        if let Target::Code(at) = target {
            self.has_changed_code = true;
            (self.code_changed)(at);
        }
    }
}
