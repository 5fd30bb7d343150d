//! SETS. A set lies on the stack as its members, in any order, with their count on top.

use super::{Fingerprint, means};
use crate::lang::funge::Held;
use crate::lang::funge98::operands::Run;
use crate::lang::funge98::transaction::Transaction;

/// Besides being popped, a member may be sorted and pushed twice.
const WORK_PER_MEMBER: u64 = 3;

/// A sentence names at most this many members.
const MAX_SHOWN: usize = 6;

pub static SETS: Fingerprint = Fingerprint {
    name: "SETS",
    meanings: &[
        means(b'A', "add a member", |step| {
            with_value(step, |step, set, value| match set.members.values().contains(&value.value) {
                true => set.put_back(step),
                false => push_set(step, set.members.iter().chain([value]), None),
            })
        }),
        means(b'C', "count", |step| {
            with_one(step, |step, set| {
                set.put_back(step);
                step.give(set.size);
            })
        }),
        means(b'D', "duplicate", |step| {
            with_one(step, |step, set| {
                set.put_back(step);
                set.put_back(step);
            })
        }),
        means(b'G', "get", get),
        means(b'I', "intersection", |step| {
            with_two(step, |step, lower, upper| {
                lower.put_back(step);
                upper.put_back(step);
                push_set(step, lower.shared_with(upper, true), None);
            })
        }),
        means(b'M', "is a member", |step| {
            with_value(step, |step, set, value| {
                set.put_back(step);
                step.push(set.members.values().contains(&value.value).into());
            })
        }),
        means(b'P', "print", |step| with_one(step, print)),
        means(b'R', "remove a member", |step| {
            with_value(step, |step, set, value| {
                push_set(step, set.members.iter().filter(|member| member.value != value.value), None)
            })
        }),
        means(b'S', "difference", |step| {
            with_two(step, |step, lower, upper| push_set(step, lower.shared_with(upper, false), None))
        }),
        means(b'U', "union", |step| {
            with_two(step, |step, lower, upper| {
                lower.put_back(step);
                upper.put_back(step);
                push_set(step, lower.members.iter().chain(upper.shared_with(lower, false)), None);
            })
        }),
        means(b'W', "put", put),
        means(b'X', "swap", |step| {
            with_two(step, |step, lower, upper| {
                upper.put_back(step);
                lower.put_back(step);
            })
        }),
        means(b'Z', "discard", |step| with_one(step, |_, _| {})),
    ],
};

struct Set {
    members: Run,
    size: Held,
}

impl Set {
    /// [`has_sets`] must have found it.
    fn pop(step: &mut Transaction<'_, '_>) -> Self {
        let pop = |step: &mut Transaction<'_, '_>| {
            let size = step.take();
            step.add_work((size.value as u64).saturating_mul(WORK_PER_MEMBER));
            Set { members: step.take_run(size.value as u64), size }
        };
        step.in_one_clause("pop", pop, |set| in_braces(set.members.values()))
    }

    fn put_back(&self, step: &mut Transaction<'_, '_>) {
        push_set(step, self.members.iter(), Some(self.size));
    }

    /// The members that `other` has too, or else those that it lacks.
    fn shared_with(&self, other: &Set, is_shared: bool) -> impl Iterator<Item = Held> {
        let mut others = other.members.values().to_vec();
        others.sort_unstable();
        self.members.iter().filter(move |member| others.binary_search(&member.value).is_ok() == is_shared)
    }
}

fn in_braces(members: &[i64]) -> String {
    let shown = Vec::from_iter(members.iter().take(MAX_SHOWN).map(i64::to_string));
    format!("{{{}{}}}", shown.join(" "), if members.len() > MAX_SHOWN { " …" } else { "" })
}

/// Without a `size` to move, it makes one.
fn push_set(step: &mut Transaction<'_, '_>, members: impl Iterator<Item = Held>, size: Option<Held>) {
    let push = |step: &mut Transaction<'_, '_>| {
        let values = Vec::from_iter(members.inspect(|&member| step.give(member)).map(|member| member.value));
        match size {
            Some(size) => step.give(size),
            None => step.push(values.len() as i64),
        }
        values
    };
    step.in_one_clause("push", push, |values| in_braces(values));
}

/// Whether that many `sets` lie `below` the top. If not, the IP reflects, and the stack stays as it is.
fn has_sets(step: &mut Transaction<'_, '_>, sets: usize, mut below: usize) -> bool {
    for _ in 0..sets {
        let size = step.machine.ip.stack.below_top(below).unwrap_or(0);
        let room = step.depth().saturating_sub(below + 1);
        let Some(members) = usize::try_from(size).ok().filter(|&members| members <= room) else {
            // Reaching deep into a stack takes time, and `k` may repeat this.
            step.add_work(below as u64);
            step.peek(below);
            step.reject(|| format!("the size {size} of a set, which is not from 0 to {room}"));
            return false;
        };
        below += members + 1;
    }
    true
}

fn with_one(step: &mut Transaction<'_, '_>, act: fn(&mut Transaction<'_, '_>, &Set)) {
    if has_sets(step, 1, 0) {
        let set = Set::pop(step);
        act(step, &set);
    }
}

/// `act` takes the set, and the value that lay on top of it.
fn with_value(step: &mut Transaction<'_, '_>, act: fn(&mut Transaction<'_, '_>, &Set, Held)) {
    if has_sets(step, 1, 1) {
        let (value, set) = (step.take(), Set::pop(step));
        act(step, &set, value);
    }
}

/// `act` takes the lower set first.
fn with_two(step: &mut Transaction<'_, '_>, act: fn(&mut Transaction<'_, '_>, &Set, &Set)) {
    if has_sets(step, 2, 0) {
        let (upper, lower) = (Set::pop(step), Set::pop(step));
        act(step, &lower, &upper);
    }
}

fn print(step: &mut Transaction<'_, '_>, set: &Set) {
    let mut text = String::new();
    for member in set.members.values().iter().rev() {
        let (blank, digits) = (if text.is_empty() { "" } else { " " }, member.to_string());
        if !step.afford(digits.len() as u64) {
            return;
        }
        text.extend([blank, &digits]);
    }
    step.write(format!("({text})").as_bytes(), None);
    set.put_back(step);
}

/// In space, the size comes first. Its cell does not count from the storage offset.
fn get(step: &mut Transaction<'_, '_>) {
    let (start, delta) = (step.pop_vector(), step.pop_vector());
    let size = step.fetch(start);
    let Some(count) = step.unless_negative("size", size.value) else { return };
    let was_muted = step.turn.mute(true);
    let members = Vec::from_iter(step.cells_along(start + delta, delta, count).map(|at| step.fetch(at)));
    step.turn.mute(was_muted);
    push_set(step, members.into_iter(), Some(size));
}

fn put(step: &mut Transaction<'_, '_>) {
    if has_sets(step, 1, 4) {
        let (start, delta, set) = (step.pop_vector(), step.pop_vector(), Set::pop(step));
        let cells = step.cells_along(start, delta, set.members.values().len() as u64 + 1);
        for (at, held) in cells.zip([set.size].into_iter().chain(set.members.iter())) {
            step.store(at, held);
        }
        set.put_back(step);
    }
}
