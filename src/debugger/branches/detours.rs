//! Follows the ways that branches have not taken.
//!
//! A copy of the machine is sent the other way, and really runs. So it sees the code as it was then,
//! and strings, jumps and turns need no rules of their own here. At each further branch it takes all ways.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Branch, Choice, Destination, Lookout, moment_at};
use crate::core::{Input, Kind, Point, Pointer};
use crate::debugger::sliced::Budget;
use crate::history::{Moment, Past};

/// A copy that asks for input gets this, each time, so that it can go on.
const ANY_INPUT: Input<'static> = Input { bytes: b"1\n", closed: true };

/// A way that comes to one cell this often with the same heading, and meets no branch, is a loop without exit.
/// It may rightly come twice: once inside a string, and once outside.
const MAX_PASSES: u8 = 3;
const MAX_STEPS: u64 = 1 << 20;

/// The further branches that are followed.
const MAX_FORKS: usize = 100_000;

/// A way that is still to be followed.
struct Detour {
    /// The branch of the real run that it began at, and how many it has passed since.
    origin: Branch,
    further: usize,
    /// The pointers from this id on have been born since, and so share the blame of the origin's.
    first_new_id: u32,
    /// A branch is about to run, and is to take `way`.
    moment: Moment,
    way: usize,
}

enum WayEnd {
    Destination,
    /// The step with this number is a branch.
    Branch(u64, Pointer, Choice),
    Nowhere,
}

impl Detour {
    /// Runs a copy for at most `steps`.
    async fn follow(&self, steps: u64, destination: Destination, budget: &Budget) -> (WayEnd, Moment) {
        let (mut moment, mut passes) =
            (self.moment.fork(), FxHashMap::<(u32, Point, Option<Point>), u8>::default());
        for count in 0..steps {
            let Some(pointer) = moment.view().ip().filter(|_| !moment.view().halted()) else { break };
            let may_stop = moment.view().glyph(pointer.at).kind == Kind::Halt;
            let mut lookout = Lookout::new(destination, (count == 0).then_some(self.way));
            let taken = moment.observe_astray(ANY_INPUT, &mut lookout);
            let is_own = pointer.id == self.origin.pointer.id || pointer.id >= self.first_new_id;
            let has_arrived = match destination {
                Destination::Cell(at) => lookout.arrives && (count > 0 || at != pointer.at),
                // Where there are several pointers, each has to come to an end of its own.
                Destination::End => {
                    moment.view().halted()
                        || (may_stop && moment.view().pointers().iter().all(|own| own.id != pointer.id))
                }
            };
            // A branch that ends the program does so on one of its ways, and counts as a further one.
            let branch = lookout.choice.filter(|_| is_own && count > 0);
            match (branch, taken) {
                _ if is_own && has_arrived && (branch.is_none() || destination != Destination::End) => {
                    return (WayEnd::Destination, moment);
                }
                (Some(choice), _) => return (WayEnd::Branch(count, pointer, choice), moment),
                (None, Ok(work)) => budget.spend(4 * work).await,
                (None, Err(_)) => break,
            }
            let passed = passes.entry((pointer.id, pointer.at, pointer.delta)).or_default();
            *passed = passed.saturating_add(1);
            if is_own && *passed >= MAX_PASSES {
                break;
            }
        }
        (WayEnd::Nowhere, moment)
    }
}

/// Of `branches`, the first whose other way leads to `destination` past the fewest further branches,
/// and the number of those.
pub(super) async fn shortest(
    past: &mut Past,
    branches: &[Branch],
    destination: Destination,
    budget: &Budget,
) -> Option<(Branch, usize)> {
    budget.tell("following the ways that were not taken".to_owned());
    let mut frontier = Frontier::default();
    for &origin in branches {
        for detour in other_ways(origin, moment_at(past, origin.step, budget).await) {
            if frontier.arrives_by(&detour, destination, budget).await {
                return Some((origin, 0));
            }
        }
    }
    loop {
        let detour = frontier.ways.pop_front()?;
        if frontier.arrives_by(&detour, destination, budget).await {
            return Some((detour.origin, detour.further));
        }
    }
}

/// The further branches. This is a search in breadth, so the first to come to one has the best claim to all beyond it.
#[derive(Default)]
struct Frontier {
    met: FxHashSet<(Point, Option<Point>)>,
    /// Those of their ways that are still to be followed.
    ways: VecDeque<Detour>,
}

impl Frontier {
    /// Follows `detour`, and takes in the branch that it comes to, if that is new.
    async fn arrives_by(&mut self, detour: &Detour, destination: Destination, budget: &Budget) -> bool {
        let (end, _) = detour.follow(MAX_STEPS, destination, budget).await;
        if let WayEnd::Branch(count, pointer, choice) = end
            && self.met.len() < MAX_FORKS
            && self.met.insert((pointer.at, pointer.delta))
        {
            let (_, moment) = detour.follow(count, destination, budget).await;
            let further = detour.further + 1;
            self.ways.extend((0..choice.ways).map(|way| Detour {
                further,
                moment: moment.fork(),
                way,
                ..*detour
            }));
        }
        matches!(end, WayEnd::Destination)
    }
}

fn other_ways(origin: Branch, moment: Moment) -> impl Iterator<Item = Detour> {
    let first_new_id = moment.view().pointers().iter().map(|pointer| pointer.id + 1).max().unwrap_or(1);
    let ways = (0..origin.choice.ways).filter(move |&way| way != origin.choice.taken);
    ways.map(move |way| Detour { origin, further: 0, first_new_id, moment: moment.fork(), way })
}
