//! Finds the branches that a run has taken, from its end backwards.

use std::cmp::Reverse;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Branch, Destination, Lookout, moment_at};
use crate::core::words::grouped;
use crate::core::{Guards, Pace, Point, Visits};
use crate::debugger::sliced::Budget;
use crate::history::{Past, Windows};

const FIRST_WIDTH: u64 = 256;

/// Further back than this, a window is only looked at step by step if it runs a cell that no later one has.
const OBSERVED_STEPS: u64 = 1 << 18;

const MAX_BRANCHES: usize = 10_000;

/// What some steps have done.
#[derive(Default)]
struct Sighting {
    /// The latest branch for each cell, heading and way taken, since the destination was last reached.
    branches: FxHashMap<(Point, Option<Point>, usize), Branch>,
    arrival: Option<u64>,
    cells: FxHashSet<Point>,
}

async fn observe(past: &mut Past, steps: Range<u64>, destination: Destination, budget: &Budget) -> Sighting {
    let (mut moment, mut sighting) = (moment_at(past, steps.start, budget).await, Sighting::default());
    for step in steps {
        let (pointer, mut lookout) = (moment.view().ip(), Lookout::new(destination, None));
        let (Some(pointer), Ok(work)) =
            (pointer, moment.observe(past.inputs(), &mut lookout, &mut Vec::new()))
        else {
            break;
        };
        sighting.cells.insert(pointer.at);
        if lookout.arrives {
            sighting.arrival = Some(step);
            sighting.branches.clear();
        }
        // The cell that is asked about may be the very branch that leads away from it.
        if let Some(choice) = lookout.choice {
            sighting
                .branches
                .insert((pointer.at, pointer.delta, choice.taken), Branch { step, pointer, choice });
        }
        budget.spend(work).await;
    }
    sighting
}

/// The cells that run in `steps`, found at full speed.
async fn skim(past: &mut Past, steps: &Range<u64>, budget: &Budget) -> Visits {
    let (mut moment, mut visits) = (moment_at(past, steps.start, budget).await, Visits::default());
    let guards = Rc::new(Guards::counting_visits());
    while moment.step < steps.end {
        let (progress, work) =
            moment.explore(past.inputs(), Pace::new(1 << 17, steps.end - moment.step), &guards);
        progress.visits.iter().for_each(|own| visits.merge(own));
        budget.spend(work).await;
    }
    visits.settle();
    visits
}

/// Goes through the windows before `end` until `is_enough`, and joins what it sees in them.
async fn look_back(
    past: &mut Past,
    end: u64,
    destination: Destination,
    budget: &Budget,
    is_enough: impl Fn(&Sighting) -> bool,
) -> Sighting {
    let (mut windows, mut all) = (Windows::new(0..end, FIRST_WIDTH), Sighting::default());
    while !is_enough(&all)
        && let Some(window) = windows.next(past)
    {
        budget.tell(format!("looking for branches: step {}", grouped(window.end)));
        if end - window.end > OBSERVED_STEPS
            && skim(past, &window, budget).await.cells().keys().all(|at| all.cells.contains(at))
        {
            continue;
        }
        let earlier = observe(past, window, destination, budget).await;
        earlier.branches.into_iter().for_each(|(key, branch)| _ = all.branches.entry(key).or_insert(branch));
        all.cells.extend(earlier.cells);
        all.arrival = earlier.arrival;
    }
    all
}

pub(super) async fn last_branch(past: &mut Past, end: u64, budget: &Budget) -> Option<Branch> {
    let sighting = look_back(past, end, Destination::End, budget, |all| !all.branches.is_empty()).await;
    sighting.branches.into_values().max_by_key(|branch| branch.step)
}

/// The branches since `destination` was last reached, the latest first, and the step where it was.
pub(super) async fn branches_since(
    past: &mut Past,
    end: u64,
    destination: Destination,
    budget: &Budget,
) -> (Vec<Branch>, Option<u64>) {
    let is_enough = |all: &Sighting| all.arrival.is_some() || all.branches.len() >= MAX_BRANCHES;
    let sighting = look_back(past, end, destination, budget, is_enough).await;
    let mut branches = Vec::from_iter(sighting.branches.into_values());
    branches.sort_unstable_by_key(|branch| Reverse(branch.step));
    branches.truncate(MAX_BRANCHES);
    (branches, sighting.arrival)
}
