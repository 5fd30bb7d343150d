//! Follows the IP from an entry to the next branch that the code alone does not decide.

use super::builder::Builder;
use super::conditions::Tests;
use super::stack::Stack;
use super::{Context, Translation};
use crate::compiler::ir::{Block, Effect, Exit, Operand, Premise, Register, Selector, Variable};
use crate::compiler::routes::{LOG, Routes};
use crate::compiler::{Compile, Entry, Flow, Shape, part};
use crate::core::{Path, Point, Pointer, Rect};

/// A block takes no further step once it has this many operations, stores, pops or pushes.
const MAX_OPS: usize = 400;
const MAX_STORES: usize = 48;
pub const MAX_STACK_USE: usize = 200;

/// The most steps that an exit is threaded through.
const MAX_WAY: u64 = 256;

/// From a branch to where the next step with an effect begins. Threading the exits that far lets
/// them skip the tests that the branch has decided, and lets ways that join share one block.
pub(super) struct Way {
    pub entry: Entry,
    pub steps: u64,
    pub path: Vec<Pointer>,
}

pub(super) enum Ending {
    Jump,
    Branch(Operand, Vec<Way>),
    Random(Vec<Way>),
}

/// The block has to be traced again, with only this many instructions.
pub(super) struct Shorten(pub u64);

pub(super) struct Tracer<'a, R> {
    pub rules: &'a R,
    pub builder: Builder<'a>,
    tests: Tests,
    entry: Entry,
    pub here: Entry,
    /// A rectangle around the IP's places.
    area: Rect,
    /// These two are kept only where visits are counted.
    pub path: Vec<Pointer>,
    pub loop_paths: Vec<Path>,
}

impl<'a, R: Compile> Tracer<'a, R> {
    pub fn new(rules: &'a R, context: &'a Context<'a>, entry: Entry) -> Self {
        let builder = Builder::new(context);
        Tracer {
            rules,
            tests: Tests::new(entry, &builder),
            builder,
            entry,
            here: entry,
            area: Rect::around(entry.at),
            path: Vec::new(),
            loop_paths: Vec::new(),
        }
    }

    pub fn translate(mut self, most_steps: u64) -> Result<Translation, Shorten> {
        let ending = loop {
            match self.run_to_branch(most_steps)? {
                Ending::Branch(test, ways) if self.fold_loop(test, &ways).is_some() => {}
                ending => break ending,
            }
        };
        let (selector, ways) = match ending {
            Ending::Jump => {
                (Selector::Value(Operand::ZERO), vec![Way { entry: self.here, steps: 0, path: Vec::new() }])
            }
            Ending::Branch(value, ways) => (Selector::Value(value), ways),
            Ending::Random(ways) => (Selector::Random, ways),
        };
        self.add_final_effects();
        let routes = self.builder.follows_moves().then(|| self.log_routes());
        if self.builder.refused {
            return Err(Shorten(self.builder.steps / 2));
        }
        Ok(self.finish(selector, &ways, routes))
    }

    pub fn run_to_branch(&mut self, most_steps: u64) -> Result<Ending, Shorten> {
        while self.builder.steps < most_steps && self.has_room() {
            let (before, side_exits) = (self.builder.steps, self.builder.side_exits);
            let ending = match self.translate_step() {
                None if self.builder.touched == 0 && self.builder.side_exits == side_exits => break,
                None => return Err(Shorten(before)),
                Some(Flow::Next(next)) => {
                    self.arrive(next, Operand::ONE);
                    (next == self.entry).then_some(Ending::Jump)
                }
                Some(Flow::Branch(value, exits)) => {
                    Some(Ending::Branch(value, self.ways(Some(value), &exits)))
                }
                Some(Flow::Random(exits)) => Some(Ending::Random(self.ways(None, &exits))),
            };
            match ending {
                _ if self.builder.refused || self.stack_use() > MAX_STACK_USE => return Err(Shorten(before)),
                Some(ending) => return Ok(ending),
                None => {}
            }
        }
        Ok(Ending::Jump)
    }

    fn stack_use(&self) -> usize {
        self.builder.stacks.iter().map(|stack| stack.popped().max(stack.pushed().len())).fold(0, usize::max)
    }

    fn has_room(&self) -> bool {
        let builder = &self.builder;
        builder.ops.len() + builder.effects.len() < MAX_OPS
            && builder.stores.latest().len() < MAX_STORES
            && self.stack_use() + 1 < MAX_STACK_USE
    }

    /// A branch on a constant comes back as no branch.
    fn translate_step(&mut self) -> Option<Flow> {
        self.builder.touched = 0;
        self.builder.seat = self.rules.seat_at(self.here);
        let flow = self.rules.translate(self.here, &mut self.builder);
        self.builder.inner_depth = None;
        let flow = flow?;
        self.builder.steps += 1;
        if self.builder.context.variant.guards.counts_visits {
            self.path.push(Pointer::only(self.here.at, self.here.heading));
        }
        let Flow::Branch(value, exits) = flow else { return Some(flow) };
        let value = if exits.len() == 2 { self.builder.truth(value) } else { value };
        Some(match self.builder.constant(value) {
            Some(index) => Flow::Next(exits[index as usize]),
            None => Flow::Branch(value, exits),
        })
    }

    fn arrive(&mut self, next: Entry, taken: Operand) {
        let from = std::mem::replace(&mut self.here, next);
        self.area = self.area.including(next.at);
        self.tests.after_step(self.rules, &mut self.builder, (from, next), taken);
    }

    /// With no `value`, the choice is random.
    fn ways(&mut self, value: Option<Operand>, exits: &[Entry]) -> Vec<Way> {
        let truths: Vec<Operand> = (0..exits.len() as i64)
            .map(|index| match value {
                Some(value) if index + 1 < exits.len() as i64 || index == 1 => {
                    self.builder.equal(value, index.into())
                }
                Some(value) => self.builder.less((index - 1).into(), value),
                None => Operand::ONE,
            })
            .collect();
        let branch = self.here;
        for (&exit, &taken) in exits.iter().zip(&truths) {
            self.here = branch;
            self.arrive(exit, taken);
        }
        exits.iter().zip(truths).map(|(&exit, taken)| self.thread(exit, taken)).collect()
    }

    /// Goes on from `exit` as long as steps have no effect, and then takes all of that back.
    fn thread(&mut self, exit: Entry, taken: Operand) -> Way {
        let mut way = Way { entry: exit, steps: 0, path: Vec::new() };
        if self.builder.refused {
            return way;
        }
        let (ranges, steps, side_exits) =
            (self.builder.ranges.clone(), self.builder.steps, self.builder.side_exits);
        let (path, tests) = (self.path.len(), self.tests.clone());
        self.here = exit;
        self.builder.frozen = true;
        self.builder.assume(taken, true);
        while way.steps < MAX_WAY
            && let Some(Flow::Next(next)) = self.translate_step().filter(|_| self.builder.touched == 0)
        {
            self.arrive(next, Operand::ONE);
            if self.builder.refused || self.builder.side_exits != side_exits {
                break;
            }
            way.entry = next;
            way.steps += 1;
        }
        way.path = self.path.split_off(path);
        way.path.truncate(way.steps as usize);
        self.builder.ops.truncate(ranges.len() - 1);
        self.builder.ranges = ranges;
        self.builder.side_exits = side_exits;
        self.builder.refused = false;
        self.builder.steps = steps;
        self.builder.frozen = false;
        self.tests = tests;
        way
    }

    fn add_final_effects(&mut self) {
        let builder = &mut self.builder;
        builder.check_fence();
        builder.check_floor();
        builder.check_guarded_place();
        let is_ring = matches!(builder.context.memory.shape, Shape::Ring { .. });
        for store in builder.stores.latest() {
            let value = if is_ring { builder.values.congruent(store.value, 256) } else { store.value };
            builder.effects.push(Effect::Store(store.address, value));
        }
        if builder.anchor.is_some() || builder.shift != Point::ORIGIN {
            let dp = builder.dp(0);
            builder.effects.push(Effect::Set(Variable::DpX, dp.x));
            builder.effects.extend((!is_ring).then_some(Effect::Set(Variable::DpY, dp.y)));
        }
        builder.effects.extend(builder.stacks[1..].iter().flat_map(Stack::effects));
        for (register, held) in Register::ALL.into_iter().zip(builder.registers) {
            builder.effects.extend(held.map(|held| Effect::Set(register.variable(), held.value)));
        }
        if builder.written > 0 && builder.context.variant.reads(part::OUTPUT) {
            let written = builder.variable(Variable::Written).plus(builder.written);
            builder.effects.push(Effect::Set(Variable::Written, written));
        }
    }

    fn log_routes(&mut self) -> Routes {
        let builder = &mut self.builder;
        let register = builder.registers[Register::Own as usize];
        let (routes, mut words) = Routes::new(
            (builder.window().popped(), builder.window().pushed()),
            builder.stores.accesses(),
            register,
        );
        words.push((builder.context.number as i64).into());
        let first = builder.variable(Variable::Logged);
        let end = first.plus(words.len() as i64);
        let is_full = builder.less((LOG as i64).into(), end);
        builder.exit_if(is_full);
        builder.effects.extend((0..).zip(words).map(|(index, word)| Effect::Log(first.plus(index), word)));
        builder.effects.push(Effect::Set(Variable::Logged, end));
        routes
    }

    fn finish(self, selector: Selector, ways: &[Way], routes: Option<Routes>) -> Translation {
        let Tracer { rules, builder, path, loop_paths, area, .. } = self;
        let counts = builder.context.variant.guards.counts_visits;
        let exits: Vec<Exit> =
            ways.iter().map(|way| Exit { entry: way.entry, steps: builder.steps + way.steps }).collect();
        let of_exits = ways.iter().filter(|_| counts).map(|way| [&path[..], &way.path].concat().into());
        let words = builder.speculated.iter().map(|&address| Premise::Word(address, rules.load(address)));
        let depth = builder.context.depth.filter(|_| builder.assumes_depth).map(Premise::Depth);
        let mut block = Block {
            shuffle: builder.shuffle,
            premises: words.chain(depth).chain(builder.assumed_slots).collect(),
            ops: builder.values.ops,
            looped: builder.looped,
            peeks: 0,
            reads: 0,
            pops: builder.stacks[0].popped(),
            pushes: builder.stacks[0].pushed().iter().map(|held| held.value).collect(),
            effects: builder.effects,
            selector,
            most_steps: exits.iter().map(|exit| exit.steps).fold(0, u64::max),
            exits,
            counts,
        };
        block.tidy();
        Translation {
            block: (builder.steps > 0).then_some(block),
            paths: of_exits.chain(loop_paths).collect(),
            routes,
            sources: builder.sources,
            overwritten: builder.overwritten,
            area,
        }
    }
}
