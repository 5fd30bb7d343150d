//! Which members of a region have to check the fuel and the window, and which can rely on an earlier one.
//!
//! Every loop has a door, so the links that lead to other members form no cycle. Nothing is known at a door.

use super::plan::Member;
use crate::compiler::frame::MAX_PUSHES;
use crate::compiler::ir::Operand;
use crate::compiler::slot::NEXT_VERSION;

/// One check of the fuel covers no more steps than this, since the interpreter takes those that are left at the end.
const MAX_COVERED_STEPS: u64 = 1 << 11;

#[derive(Clone, Copy)]
pub struct Checks {
    /// The fuel that it asks for besides its folded loops, if any. That lasts up to the next member which asks.
    pub fuel: Option<u64>,
    /// Whether it has to check that the window holds the values that it reads, and has room for those that it pushes.
    pub bottom: bool,
    pub ceiling: bool,
}

/// At least this many values lie in the window, and this many more fit in.
#[derive(Clone, Copy)]
struct Window {
    values: usize,
    room: usize,
}

/// `order` has each member after all that it leads to, but for doors.
pub fn checks_of(members: &[Member], is_door: &[bool], order: &[usize]) -> Vec<Checks> {
    let inner_links =
        |member: usize| members[member].links.into_iter().flatten().filter(|&next| !is_door[next]);
    let mut checks = vec![Checks { fuel: None, bottom: true, ceiling: true }; members.len()];

    // A block goes on to its next version before it has checked the fuel.
    let mut must_check = is_door.to_vec();
    members.iter().filter_map(|member| member.links[NEXT_VERSION]).for_each(|next| must_check[next] = true);
    let mut unchecked_steps = vec![0; members.len()];
    for &member in order {
        let block = &members[member].block;
        let steps =
            block.most_steps + inner_links(member).map(|next| unchecked_steps[next]).max().unwrap_or(0);
        if must_check[member] || block.looped != Operand::ZERO || steps > MAX_COVERED_STEPS {
            checks[member].fuel = Some(steps);
        } else {
            unchecked_steps[member] = steps;
        }
    }

    let mut known: Vec<Option<Window>> = vec![None; members.len()];
    for &member in order.iter().rev() {
        let Member { block, links, .. } = &members[member];
        let before = known[member].unwrap_or(Window { values: 0, room: 0 });
        let (pushes, pops) = (block.pushes.len(), block.pops);
        checks[member].bottom = block.reads > before.values;
        checks[member].ceiling = pushes > pops + before.room;
        let room = if checks[member].ceiling { MAX_PUSHES } else { before.room };
        let after = Window {
            values: before.values.saturating_sub(pops) + pushes,
            room: (room + pops - pushes).min(MAX_PUSHES),
        };
        for (link, next) in links.iter().enumerate().filter_map(|(link, next)| Some((link, (*next)?))) {
            // On the way to its next version, the block has not run.
            let own = if link < block.exits.len() { after } else { before };
            let Window { values, room } = known[next].unwrap_or(own);
            known[next] = (!is_door[next])
                .then_some(Window { values: values.min(own.values), room: room.min(own.room) });
        }
    }
    checks
}
