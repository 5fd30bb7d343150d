//! The machine in symbols, as a language's translation sees it.
//!
//! Pushes, pops and stores only change the symbols here. What is left of them when the block ends
//! becomes its effects.

use std::ops::{Deref, DerefMut};

use super::Context;
use super::stack::Stack;
use super::stores::Stores;
use super::values::Values;
use crate::compiler::ir::{Address, Code, Effect, Operand, Premise, Range, Register, Shuffle, Variable};
use crate::compiler::routes::{Held, Source};
use crate::compiler::{Entry, Flow, MAX_WAITING, Shape, part};
use crate::core::{Lint, MAX_COORDINATE, Place, Plane, Point, Rect, Target};

/// In a field, a block uses no cell that is further than this from where its DP began.
pub const FIELD_REACH: i64 = 8;

pub struct Builder<'a> {
    pub(super) values: Values,
    pub(super) context: &'a Context<'a>,
    pub(super) shuffle: Option<Shuffle>,
    pub(super) stacks: [Stack; 1 + MAX_WAITING],
    /// Which of them is popped and pushed. The one on seat 0 is the machine's top stack. The language decides
    /// what the others are: the stacks of waiting pointers, or one under the top one.
    pub seat: usize,
    /// A translation sets this for its step if the top stack is an [inner](crate::compiler::Compile::inner_depth)
    /// one that gives zeros when it is empty. Pops and pushes keep it up.
    pub inner_depth: Option<usize>,
    pub(super) stores: Stores<'a>,
    pub(super) effects: Vec<Effect>,
    /// The DP is `shift` away from `anchor`, or from where it was at the entry.
    pub(super) anchor: Option<Address>,
    pub(super) shift: Point,
    /// Around the shifts at which the DP has stood or stored since it got its anchor.
    pub(super) reach: Option<Range>,
    pub(super) written: i64,
    pub(super) steps: u64,
    pub(super) looped: Operand,
    /// The parts that the step in hand has changed.
    pub(super) touched: part::Parts,
    /// While it is set, changes are only noted in `touched`, so that the step can be taken back.
    pub(super) frozen: bool,
    /// The code cells that the block relies on, and those that it stores to without a check.
    pub(super) sources: Vec<Rect>,
    pub(super) overwritten: Vec<Point>,
    /// The addresses whose present values are premises, and whether the stack's depth is one.
    pub(super) speculated: Vec<Point>,
    pub(super) assumes_depth: bool,
    pub(super) assumed_slots: Vec<Premise>,
    /// Whether popping beyond the bottom of the stack is a side exit.
    pub(super) has_floor: bool,
    /// The new value of each register that has been set.
    pub(super) registers: [Option<Held>; 2],
}

impl Deref for Builder<'_> {
    type Target = Values;

    fn deref(&self) -> &Values {
        &self.values
    }
}

impl DerefMut for Builder<'_> {
    fn deref_mut(&mut self) -> &mut Values {
        &mut self.values
    }
}

impl<'a> Builder<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        Builder {
            values: Values::default(),
            context,
            shuffle: None,
            stacks: std::array::from_fn(Stack::on_seat),
            seat: 0,
            inner_depth: None,
            stores: Stores::new(context),
            effects: Vec::new(),
            anchor: None,
            shift: Point::ORIGIN,
            reach: None,
            written: 0,
            steps: 0,
            looped: Operand::ZERO,
            touched: 0,
            frozen: false,
            sources: Vec::new(),
            overwritten: Vec::new(),
            speculated: Vec::new(),
            assumes_depth: false,
            assumed_slots: Vec::new(),
            has_floor: false,
            registers: [None; 2],
        }
    }

    /// Whether that lint has yet to warn. Only a plain step can do so.
    pub fn lints(&self, lint: Lint) -> bool {
        self.context.variant.lints.contains(lint)
    }

    /// Whether it matters which values are moved, and which are made.
    pub fn follows_moves(&self) -> bool {
        self.context.variant.guards.follows_moves
    }

    /// Whether the guards ask where on the stack each value lies.
    fn are_slots_watched(&self) -> bool {
        self.follows_moves() || self.context.variant.guards.store_into.is_some()
    }

    pub fn is_volatile(&self, at: Point) -> bool {
        self.context.code.is_volatile(at) || self.overwritten.contains(&at)
    }

    /// Makes the block depend on the present value of a code cell, unless that keeps changing.
    #[must_use]
    pub fn rely_on(&mut self, at: Point) -> Option<()> {
        if self.is_volatile(at) {
            return None;
        }
        match self.sources.last_mut().map(|line| (line.including(at), line)) {
            Some((longer, line)) if longer.width() * longer.height() <= line.width() * line.height() + 1 => {
                *line = longer
            }
            _ => self.sources.push(Rect::around(at)),
        }
        Some(())
    }

    /// Relies on the instruction's own cell. A volatile one can begin a block, which then checks it.
    #[must_use]
    pub fn fetch(&mut self, at: Point) -> Option<()> {
        self.rely_on(at).or_else(|| {
            (self.steps == 0 && self.context.memory.holds_code())
                .then(|| self.assume_word(self.context.memory.address_of(at)))
        })
    }

    /// Makes the present value at an address a premise. No step before this one may have stored there.
    pub fn assume_word(&mut self, address: Point) {
        if !self.speculated.contains(&address) {
            self.speculated.push(address);
        }
    }

    /// The constant that the block has stored at an address which no computed store reaches. If it has
    /// stored nothing there, that is `present`, which becomes a premise.
    pub fn known_word(&mut self, address: Point, present: i64) -> Option<i64> {
        match self.stores.latest().iter().find(|store| store.address == address.into()) {
            _ if self.frozen => None,
            Some(store) => self.constant(store.value),
            None => {
                self.assume_word(address);
                Some(present)
            }
        }
    }

    /// The stack's depth after the steps so far, if that is at most `most`. Its depth at the entry becomes a premise.
    pub fn assume_depth(&mut self, most: usize) -> Option<usize> {
        let at_entry = self.context.depth.filter(|_| !self.frozen && self.seat == 0)?;
        let depth = (at_entry as usize).checked_sub(self.window().popped())? + self.window().pushed().len();
        if depth > most {
            return None;
        }
        let variable = self.variable(Variable::Depth);
        self.narrow(variable, Range::new(at_entry, at_entry));
        self.assumes_depth = true;
        Some(depth)
    }

    /// What a value that has been popped is known to be. In a block's first step, its present value becomes a premise.
    pub fn assume_value(&mut self, value: Operand) -> Option<i64> {
        self.constant(value).or_else(|| {
            let peek = self.definition(value).filter(|op| op.code == Code::Peek && value.offset == 0)?;
            let below = peek.args[0].offset as usize;
            let present = *self.context.stack.iter().nth_back(below).filter(|_| self.steps == 0)?;
            self.assumed_slots.push(Premise::Slot(below, present));
            self.narrow(value, Range::new(present, present));
            Some(present)
        })
    }

    /// Changes the order of a stack that is not empty. Only a block's first step can.
    pub fn shuffle_all(&mut self, shuffle: Shuffle) -> Option<()> {
        if self.steps > 0 || self.are_slots_watched() {
            return None;
        }
        self.touch(part::STACK);
        self.shuffle = Some(shuffle);
        let depth = self.depth();
        self.exit_if_equal(depth, 0);
        Some(())
    }

    /// The stack's depth after the steps so far.
    pub fn depth(&mut self) -> Operand {
        if let Some(depth) = self.inner_depth {
            return (depth as i64).into();
        }
        let stack = &self.stacks[self.seat];
        let (left, pushes) =
            (stack.depth_at_entry(&mut self.values).plus(-(stack.popped() as i64)), stack.pushed().len());
        let is_empty = if self.has_floor { Operand::ZERO } else { self.less(left, Operand::ZERO) };
        self.select(is_empty, Operand::ZERO, left).plus(pushes as i64)
    }

    /// Leaves the block to plain steps if it pops more than the stack holds.
    pub fn forbid_underflow(&mut self) {
        self.has_floor = true;
    }

    pub(super) fn check_floor(&mut self) {
        if self.has_floor {
            let depth = self.variable(Variable::Depth);
            let is_short = self.values.less(depth, (self.stacks[0].popped() as i64).into());
            self.exit_if(is_short);
        }
    }

    /// Whether the guards allow for any stack but the machine's top one.
    pub fn may_use_other_stacks(&self) -> bool {
        !self.context.variant.reads_target(|target| matches!(target, Target::Buried { .. }))
            && !self.are_slots_watched()
    }

    /// The step begins or ends an [inner](crate::compiler::Compile::inner_depth) stack, or reaches under
    /// the top one. `None` if a guard needs the stacks to lie apart.
    pub fn change_stack(&mut self) -> Option<()> {
        self.may_use_other_stacks().then(|| _ = self.touch(part::STACK))
    }

    /// Whether a guard could tell one pointer from another.
    pub fn is_pointer_watched(&self) -> bool {
        self.context.variant.guards.has_rows()
            || self.context.variant.reads_target(|target| target == Target::IpId)
    }

    pub fn register(&mut self, register: Register) -> Held {
        let source = if register == Register::Own { Source::Register } else { Source::Made };
        self.registers[register as usize]
            .unwrap_or_else(|| Held::new(self.variable(register.variable()), source))
    }

    pub fn set_register(&mut self, register: Register, held: Held) {
        self.refused |= matches!(self.context.variant.guards.store_into, Some(Place::Register { .. }));
        if self.touch(part::REGISTER) {
            self.registers[register as usize] = Some(held.moved());
        }
    }

    /// A branch to `exits[index]`. An exit that is `None` becomes a side exit.
    pub fn branch(&mut self, index: Operand, exits: &[Option<Entry>]) -> Option<Flow> {
        let any = exits.iter().find_map(|&exit| exit)?;
        for (number, _) in (0..).zip(exits).filter(|(_, exit)| exit.is_none()) {
            self.exit_if_equal(index, number);
        }
        Some(Flow::Branch(index, exits.iter().map(|exit| exit.unwrap_or(any)).collect()))
    }

    pub fn exit_if_equal(&mut self, value: Operand, constant: i64) {
        let is_equal = self.equal(value, constant.into());
        self.exit_if(is_equal);
    }

    fn touch(&mut self, parts: part::Parts) -> bool {
        self.touched |= parts;
        !self.frozen
    }

    pub(super) fn variable(&mut self, variable: Variable) -> Operand {
        let range = match (variable, self.context.memory.shape) {
            (Variable::DpX | Variable::FenceShift, Shape::Ring { length }) => Range::new(0, length - 1),
            (Variable::DpY, Shape::Ring { .. }) => Range::new(0, 0),
            // No run lasts long enough to get a quarter of the way from the limit for edits.
            (Variable::DpX | Variable::DpY, _) => Range::new(-MAX_COORDINATE << 22, MAX_COORDINATE << 22),
            (Variable::OwnRegister | Variable::SavedRegister, _) => Range::ANY,
            _ => Range::COUNT,
        };
        self.emit(Code::Get(variable), [Operand::ZERO; 3], range)
    }

    /// The stack in the window.
    pub(super) fn window(&self) -> &Stack {
        &self.stacks[0]
    }

    /// Pops a value that is to be moved.
    pub fn take(&mut self) -> Held {
        if !self.touch(part::STACK) || self.inner_depth == Some(0) {
            return Operand::ZERO.into();
        }
        self.inner_depth = self.inner_depth.map(|depth| depth - 1);
        self.stacks[self.seat].take(&mut self.values)
    }

    /// Pops a value that is to be calculated with.
    pub fn pop(&mut self) -> Operand {
        self.take().value
    }

    /// Pushes a value that is being moved.
    pub fn give(&mut self, held: Held) {
        if self.touch(part::STACK) {
            self.stacks[self.seat].give(held);
            self.deepen();
        }
    }

    /// Pushes a value that has been made.
    pub fn push(&mut self, value: Operand) {
        self.give(value.into());
    }

    fn deepen(&mut self) {
        self.inner_depth = self.inner_depth.map(|depth| depth + 1);
    }

    /// Unlike a pop and two pushes, it does not store into the place of the value that it copies.
    pub fn duplicate(&mut self) {
        let held = self.take();
        if !self.frozen {
            self.stacks[self.seat].put_back(held);
            self.deepen();
        }
        self.give(held);
    }

    /// Copies the value that lies `below` the top.
    pub fn peek(&mut self, below: usize) -> Held {
        if self.inner_depth.is_some_and(|depth| below >= depth) {
            return Operand::ZERO.into();
        }
        self.stacks[self.seat].peek(below, &mut self.values)
    }

    pub fn write_byte(&mut self, value: Operand) {
        if self.touch(part::OUTPUT) {
            self.effects.push(Effect::WriteByte(value));
            self.written += 1;
        }
    }

    pub fn write_number(&mut self, value: Operand) {
        self.refused |= self.context.variant.reads(part::OUTPUT);
        if self.touch(part::OUTPUT) {
            self.effects.push(Effect::WriteNumber(value));
        }
    }

    /// The cell `beyond` further on than the DP's.
    pub fn dp(&mut self, beyond: i64) -> Address {
        let anchor = self.anchor();
        let x = anchor.x.plus(self.shift.x + beyond);
        match self.context.memory.shape {
            Shape::Ring { length } => Address::index(self.wrap(x, length)),
            _ => Address { x, y: anchor.y.plus(self.shift.y) },
        }
    }

    fn anchor(&mut self) -> Address {
        self.anchor
            .unwrap_or_else(|| Address { x: self.variable(Variable::DpX), y: self.variable(Variable::DpY) })
    }

    /// In a field: the address of the cell that lies `offset` from the DP, unless that is out of the block's reach.
    pub fn near_dp(&mut self, offset: Point) -> Option<Address> {
        let Shape::Field(area) = self.context.memory.shape else { return None };
        let (reach, distance) = (Point::new(FIELD_REACH, FIELD_REACH), self.shift + offset);
        if distance.x.abs().max(distance.y.abs()) > FIELD_REACH {
            return None;
        }
        // One test of the anchor covers all cells in reach, and their addresses differ by constants.
        let (Address { x, y }, inner) =
            (self.anchor(), Rect { min: area.min + reach, max: area.max - reach });
        let is_outside = self.is_off(x, y, inner);
        self.exit_if(is_outside);
        Some(Address::index(self.index_in(area, x, y).plus(distance.y * area.width() + distance.x)))
    }

    pub fn move_dp(&mut self, by: Point) {
        if self.touch(part::DP) {
            self.shift = self.shift + by;
            self.reach_to(self.shift.x);
        }
    }

    /// Puts the DP on that cell.
    pub fn seek(&mut self, cell: Address) {
        if self.touch(part::DP) {
            self.check_fence();
            self.anchor = Some(cell);
            self.shift = Point::ORIGIN;
            self.reach_to(0);
        }
    }

    pub(super) fn reach_to(&mut self, shift: i64) {
        let Range { low, high } = self.reach.unwrap_or(Range::new(shift, shift));
        self.reach = Some(Range::new(low.min(shift), high.max(shift)));
    }

    /// One test for all the places where the DP has been, in place of the fenced conditions.
    pub(super) fn check_fence(&mut self) {
        let (Some(reach), Shape::Ring { length }, true) =
            (self.reach.take(), self.context.memory.shape, self.context.variant.has_fence())
        else {
            return;
        };
        let anchor = self.anchor().x;
        let (shift, room) = (self.variable(Variable::FenceShift), self.variable(Variable::FenceLength));
        let first = self.calculate(Code::Add, anchor, shift).plus(reach.low);
        let last = self.wrap(first, length).plus(reach.high - reach.low);
        let outside = self.emit(Code::AtLeast, [last, room, Operand::ZERO], Range::BOOLEAN);
        self.emit(Code::ExitIfUnfenced, [outside, Operand::ZERO, Operand::ZERO], Range::ANY);
    }

    /// Of an array of rows: whether `x,y` is off it, and else the address of that cell.
    pub fn locate(&mut self, x: Operand, y: Operand, exits_if_off: bool) -> (Operand, Address) {
        let (Shape::Rows(area) | Shape::Field(area)) = self.context.memory.shape else {
            return (Operand::ZERO, Address { x, y });
        };
        let is_off = self.is_off(x, y, area);
        if exits_if_off {
            self.exit_if(is_off);
        }
        (self.simplified(is_off), Address::index(self.index_in(area, x, y)))
    }

    /// In a memory with far cells: the address of `x,y`, wherever that lies.
    pub fn locate_anywhere(&mut self, x: Operand, y: Operand) -> Address {
        let (is_far, near) = self.locate(x, y, false);
        self.exit_if_equal(y, Address::FAR);
        Address {
            x: self.select(is_far, x, near.x),
            y: self.select(is_far, y.plus(Address::FAR), Operand::ZERO),
        }
    }

    /// What the memory held at the entry, whatever the block has stored.
    pub fn load_at_entry(&mut self, address: Address) -> Operand {
        self.stores.load_at_entry(address, &mut self.values)
    }

    pub fn load(&mut self, address: Address) -> Operand {
        let value = self.stores.load(address, &mut self.values);
        self.cut(value)
    }

    /// What a cell holds after `value` is stored in it.
    fn cut(&mut self, value: Operand) -> Operand {
        if matches!(self.context.memory.shape, Shape::Ring { .. }) { self.wrap(value, 256) } else { value }
    }

    /// Leaves to plain steps a block that may store into the guarded place.
    pub(super) fn check_guarded_place(&mut self) {
        let variant = self.context.variant;
        if let (Some(Place::Slot { index, .. }), Some(lowest)) =
            (variant.guards.store_into, self.window().lowest_push())
        {
            let lowest = self.variable(Variable::Depth).plus(lowest);
            let reaches = self.less(lowest, (index as i64 + 1).into());
            self.exit_if(reaches);
        }
        if let Some(guarded) = variant.guarded_address {
            self.stores.keep_off(guarded.into(), &mut self.values);
        }
    }

    /// Adds to a byte of a ring.
    pub fn add_to(&mut self, address: Address, amount: Operand) {
        let old = self.stores.load(address, &mut self.values);
        let sum = self.calculate(Code::Add, old, amount);
        self.store(address, sum);
    }

    /// Picks up `value`, which has just been loaded from `address`.
    pub fn pick_up(&mut self, address: Address, value: Operand) -> Held {
        if self.frozen {
            value.into()
        } else {
            self.stores.pick_up(self.values.simplified_address(address), value)
        }
    }

    /// Loads a value that is to be moved.
    pub fn get(&mut self, address: Address) -> Held {
        let value = self.load(address);
        self.pick_up(address, value)
    }

    /// Stores a value that has been made.
    pub fn store(&mut self, address: Address, value: Operand) {
        self.put(address, value.into());
    }

    /// Stores a value that is being moved.
    pub fn put(&mut self, address: Address, held: Held) {
        if !self.touch(part::ANY_CELL) {
            return;
        }
        let (address, value, context) = (self.simplified_address(address), held.value, self.context);
        let plane = if context.memory.holds_code() { Plane::Code } else { Plane::Data };
        if context.variant.guards.plane == Some(plane) {
            let (old, new) = (self.load(address), self.cut(value));
            let differs = self.unequal(old, new);
            self.exit_if(differs);
        }
        let may_be_far = context.memory.has_far_cells && address.y != Operand::ZERO;
        let is_fenced = match address.as_constant() {
            // No fence reaches beyond the array.
            _ if may_be_far => {
                self.emit(Code::ExitIfProtected, [address.x, address.y, Operand::ZERO], Range::ANY);
                false
            }
            Some(fixed) => {
                self.overwritten
                    .extend(context.memory.code_at(fixed).filter(|&at| !context.code.is_volatile(at)));
                false
            }
            None if context.memory.holds_code() => {
                self.emit(Code::ExitIfProtected, [address.x, address.y, Operand::ZERO], Range::ANY);
                context.variant.has_fence()
            }
            None if context.variant.has_fence() && address == self.dp(0) => {
                self.reach_to(self.shift.x);
                true
            }
            None => false,
        };
        if !is_fenced && (address.as_constant().is_none() || context.variant.watches(address)) {
            self.touched |= part::WATCHED_CELL;
        }
        self.stores.add(address, held, is_fenced);
    }
}
