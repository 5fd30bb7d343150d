//! A region as one function of Cranelift's: its control flow, its stack, and its state in registers.
//!
//! The function is memory-safe whatever the blocks compute, and trusts no range that they claim:
//! - The top of the stack stays from `bottom` to a block's pushes above `ceiling`, and a block
//!   reads at most [`BOTTOM`] values below it. [`Checks`] tell which blocks have to make sure of that.
//! - Each index into the cells, their page marks, the code's flags or the log is masked or clamped.
//! - The offsets of the counters are constants, whose end [`MachineCode`] records.

use std::mem::offset_of;
use std::sync::OnceLock;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self as clif, AbiParam, InstBuilder, JumpTableData, MemFlags, Signature, Value};
use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable as Local};

use super::abi::{BEFORE, Context, Helper, MachineCode, WAYS_OUT};
use super::checks::Checks;
use super::plan::{Member, Plan, Target};
use crate::compiler::frame::{BOTTOM, MAX_PUSHES};
use crate::compiler::ir::{Address, Block, Effect, Operand, Premise, Selector, Variable};
use crate::compiler::routes::LOG;
use crate::compiler::slot::NEXT_VERSION;

/// This many values from the top of the stack are in registers, as well as in the window.
const CACHED: usize = 2;
pub(super) const WORD: i64 = size_of::<i64>() as i64;

fn isa() -> Option<&'static OwnedTargetIsa> {
    static ISA: OnceLock<Option<OwnedTargetIsa>> = OnceLock::new();
    let build = || {
        let mut flags = settings::builder();
        flags.set("opt_level", "speed").ok()?;
        flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
        flags.set("unwind_info", "false").ok()?;
        flags.set("is_pic", "false").ok()?;
        // Windows grows a stack by one page at a time, so a larger frame has to touch each. Only inline
        // probes do without a relocation.
        flags.set("enable_probestack", "true").ok()?;
        flags.set("probestack_strategy", "inline").ok()?;
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        (isa.pointer_type() == I64).then_some(isa)
    };
    ISA.get_or_init(build).as_ref()
}

/// The signature of a C function from that many words to one.
fn signature(isa: &dyn TargetIsa, words: usize) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; words], returns: vec![word], call_conv: isa.default_call_conv() }
}

pub fn compile(plan: &Plan) -> Option<MachineCode> {
    let isa = &**isa()?;
    let mut scratch = FunctionBuilderContext::new();
    let mut unit = cranelift_codegen::Context::new();
    unit.func.signature = signature(isa, 2);
    let mut emitter = Emitter::begin(FunctionBuilder::new(&mut unit.func, &mut scratch), plan, isa);
    for (index, member) in plan.members.iter().enumerate() {
        assert!(member.block.reads <= BOTTOM && member.block.pushes.len() <= MAX_PUSHES);
        emitter.block(index, member, plan.checks[index]);
    }
    let counters = emitter.end();
    let code = unit.compile(isa, &mut Default::default()).ok()?;
    let (bytes, alignment) = (code.code_buffer().to_vec(), code.buffer.alignment.into());
    let mut effects = plan.members.iter().flat_map(|member| &member.block.effects);
    let needs_log = effects.any(|effect| matches!(effect, Effect::Log(..)));
    let machine_code = MachineCode { bytes, alignment, target: plan.target, counters, needs_log };
    code.buffer.relocs().is_empty().then_some(machine_code)
}

pub(super) struct Emitter<'a> {
    pub function: FunctionBuilder<'a>,
    pub target: Target,
    context: Value,
    pub cells: Value,
    counter_base: Value,
    helper_signature: clif::SigRef,
    /// One for each member, and the one that returns.
    blocks: Vec<clif::Block>,
    epilogue: clif::Block,
    pub fuel: Local,
    pub top: Local,
    cached: Vec<Local>,
    /// Those that some block reads or sets all the time.
    pub variables: Vec<(Variable, Local)>,
    /// Of the block in hand: its registers, and where its side exits go.
    pub registers: Vec<Value>,
    pub abandon: clif::Block,
    counters: usize,
}

impl<'a> Emitter<'a> {
    fn begin(mut function: FunctionBuilder<'a>, plan: &Plan, isa: &dyn TargetIsa) -> Self {
        let (start, epilogue) = (function.create_block(), function.create_block());
        function.append_block_params_for_function_params(start);
        function.append_block_param(epilogue, I64);
        function.switch_to_block(start);
        let (context, door) = (function.block_params(start)[0], function.block_params(start)[1]);
        let blocks = || plan.members.iter().map(|member| &member.block);
        let is_set = |variable: &Variable| {
            let sets = |effect: &Effect| matches!(effect, Effect::Set(own, _) if own == variable);
            blocks().any(|block| block.effects.iter().any(sets))
        };
        let cached = if blocks().any(|block| block.reads > 0) { CACHED } else { 0 };
        let kept = Variable::SETTABLE.into_iter().filter(is_set);
        let mut emitter = Emitter {
            target: plan.target,
            context,
            cells: context,
            counter_base: context,
            helper_signature: function.import_signature(signature(isa, 4)),
            blocks: blocks().map(|_| function.create_block()).collect(),
            epilogue,
            fuel: function.declare_var(I64),
            top: function.declare_var(I64),
            cached: (0..cached).map(|_| function.declare_var(I64)).collect(),
            variables: kept.map(|variable| (variable, function.declare_var(I64))).collect(),
            registers: Vec::new(),
            abandon: epilogue,
            counters: 0,
            function,
        };
        emitter.enter(plan, door);
        emitter
    }

    /// The locals that stand for fields of the context.
    fn homes(&self) -> Vec<(Local, usize)> {
        let variables = self.variables.iter().map(|&(variable, local)| (local, offset_of_variable(variable)));
        variables
            .chain([(self.fuel, offset_of!(Context, fuel)), (self.top, offset_of!(Context, top))])
            .collect()
    }

    fn enter(&mut self, plan: &Plan, door: Value) {
        self.cells = self.field(offset_of!(Context, cells));
        self.counter_base = self.field(offset_of!(Context, counters));
        for (local, offset) in self.homes() {
            let value = self.field(offset);
            self.function.def_var(local, value);
        }
        for below in 0..self.cached.len() {
            let value = self.peek_in_window(below);
            self.function.def_var(self.cached[below], value);
        }
        let dfg = &mut self.function.func.dfg;
        let doors: Vec<_> =
            plan.doors.iter().map(|&member| dfg.block_call(self.blocks[member], &[])).collect();
        let (&last, others) = doors.split_last().expect("a region has a door");
        let table = self.function.create_jump_table(JumpTableData::new(last, others));
        let door = self.function.ins().ireduce(I32, door);
        self.function.ins().br_table(door, table);
    }

    /// Gives the number of counters.
    fn end(mut self) -> usize {
        self.function.switch_to_block(self.epilogue);
        self.function.set_cold_block(self.epilogue);
        for (local, offset) in self.homes() {
            let value = self.function.use_var(local);
            self.function.ins().store(MemFlags::trusted(), value, self.context, offset as i32);
        }
        let way_out = self.function.block_params(self.epilogue)[0];
        self.function.ins().return_(&[way_out]);
        self.function.seal_all_blocks();
        self.function.finalize();
        self.counters
    }

    pub fn field(&mut self, offset: usize) -> Value {
        self.function.ins().load(I64, MemFlags::trusted(), self.context, offset as i32)
    }

    pub fn call(&mut self, helper: Helper, args: &[Value]) -> Value {
        let callee = self.field(offset_of!(Context, helpers) + helper as usize * WORD as usize);
        let mut all = [self.field(offset_of!(Context, host)); 4];
        all[1..=args.len()].copy_from_slice(args);
        let call = self.function.ins().call_indirect(self.helper_signature, callee, &all);
        self.function.inst_results(call)[0]
    }

    pub fn call_with(&mut self, helper: Helper, args: &[Operand]) -> Value {
        let args: Vec<Value> = args.iter().map(|&arg| self.operand(arg)).collect();
        self.call(helper, &args)
    }

    pub fn branch_if(&mut self, condition: Value, to: clif::Block) {
        let next = self.function.create_block();
        self.function.ins().brif(condition, to, &[], next, &[]);
        self.function.seal_block(next);
        self.function.switch_to_block(next);
    }

    fn abandon_if(&mut self, test: IntCC, a: Value, b: Value) {
        let condition = self.function.ins().icmp(test, a, b);
        self.branch_if(condition, self.abandon);
    }

    fn block(&mut self, index: usize, member: &Member, checks: Checks) {
        let block = &*member.block;
        self.abandon = self.function.create_block();
        self.function.switch_to_block(self.blocks[index]);
        self.registers.clear();
        let (first_push, mut ways) = (self.check_window(block, checks), Vec::new());
        if !block.premises.is_empty() {
            ways.push((self.function.create_block(), NEXT_VERSION));
        }
        for &premise in &block.premises {
            let (found, expected) = match premise {
                Premise::Word(address, value) => (self.load(block, Address::from(address)), value),
                Premise::Depth(depth) => (self.variable(Variable::Depth), depth),
                Premise::Slot(below, value) => (self.peek(below.min(BOTTOM - 1)), value),
            };
            let differs = self.function.ins().icmp_imm(IntCC::NotEqual, found, expected);
            self.branch_if(differs, ways[0].0);
        }
        block.ops.iter().for_each(|op| self.op(block, op));
        let (fuel, looped) = (self.function.use_var(self.fuel), self.operand(block.looped));
        let fuel = if block.looped == Operand::ZERO { fuel } else { self.function.ins().isub(fuel, looped) };
        if let Some(steps) = checks.fuel {
            let is_short = self.function.ins().icmp_imm(IntCC::SignedLessThan, fuel, steps as i64);
            self.branch_if(is_short, self.abandon);
        }

        self.commit_stack(block, first_push);
        block.effects.iter().for_each(|effect| self.effect(member, effect));
        let exits: Vec<_> = block.exits.iter().map(|_| self.function.create_block()).collect();
        self.select(block, &exits);
        ways.extend(exits.into_iter().zip(0..));
        for (way, link) in ways {
            self.function.seal_block(way);
            self.function.switch_to_block(way);
            if let Some(exit) = block.exits.get(link) {
                let left = self.function.ins().iadd_imm(fuel, -(exit.steps as i64));
                self.function.def_var(self.fuel, left);
                if block.counts {
                    self.count(member.first_counter + link, Operand::ONE);
                }
            }
            match member.links[link] {
                Some(next) => _ = self.function.ins().jump(self.blocks[next], &[]),
                None => self.leave(way, member.slot * WAYS_OUT + link),
            }
        }
        self.function.seal_block(self.abandon);
        self.function.switch_to_block(self.abandon);
        self.leave(self.abandon, member.slot * WAYS_OUT + BEFORE);
    }

    fn leave(&mut self, from: clif::Block, way_out: usize) {
        self.function.set_cold_block(from);
        let way_out = self.function.ins().iconst(I64, way_out as i64);
        self.function.ins().jump(self.epilogue, &[way_out.into()]);
    }

    fn select(&mut self, block: &Block, exits: &[clif::Block]) {
        let (&last, others) = exits.split_last().expect("a block has an exit");
        let selector = match block.selector {
            Selector::Value(value) if others.len() == 1 => {
                let truth = self.truth(value);
                self.function.ins().brif(truth, last, &[], others[0], &[]);
                return;
            }
            Selector::Value(value) => self.operand(value),
            Selector::Random => self.call(Helper::PickExit, &[]),
        };
        for (index, &exit) in (0..).zip(others) {
            let is_taken = self.function.ins().icmp_imm(IntCC::Equal, selector, index);
            self.branch_if(is_taken, exit);
        }
        self.function.ins().jump(last, &[]);
    }

    /// Gives the address at which the block's pushes begin.
    fn check_window(&mut self, block: &Block, checks: Checks) -> Value {
        let top = self.function.use_var(self.top);
        if checks.ceiling {
            let ceiling = self.field(offset_of!(Context, ceiling));
            self.abandon_if(IntCC::UnsignedGreaterThan, top, ceiling);
        }
        if !checks.bottom {
            return self.function.ins().iadd_imm(top, -WORD * block.pops as i64);
        }
        // A branch, since a clamp would make the address of each push wait for that of the last.
        let [short, checked] = [(); 2].map(|()| self.function.create_block());
        let first = self.function.append_block_param(checked, I64);
        let lowest = self.function.ins().iadd_imm(top, -WORD * block.reads as i64);
        let popped = self.function.ins().iadd_imm(top, -WORD * block.pops as i64);
        let bottom = self.field(offset_of!(Context, bottom));
        let is_short = self.function.ins().icmp(IntCC::UnsignedLessThan, lowest, bottom);
        self.function.ins().brif(is_short, short, &[], checked, &[popped.into()]);

        self.function.seal_block(short);
        self.function.set_cold_block(short);
        self.function.switch_to_block(short);
        let floor = self.field(offset_of!(Context, floor));
        let clamped = self.function.ins().umax(popped, bottom);
        let is_missing = self.function.ins().icmp(IntCC::UnsignedLessThan, lowest, floor);
        self.function.ins().brif(is_missing, self.abandon, &[], checked, &[clamped.into()]);

        self.function.seal_block(checked);
        self.function.switch_to_block(checked);
        first
    }

    pub fn peek(&mut self, below: usize) -> Value {
        match self.cached.get(below) {
            Some(&local) => self.function.use_var(local),
            None => self.peek_in_window(below),
        }
    }

    fn peek_in_window(&mut self, below: usize) -> Value {
        let top = self.function.use_var(self.top);
        self.function.ins().load(I64, MemFlags::trusted(), top, -(WORD as i32) * (below as i32 + 1))
    }

    fn commit_stack(&mut self, block: &Block, first: Value) {
        let pushes: Vec<Value> = block.pushes.iter().map(|&value| self.operand(value)).collect();
        let old: Vec<Value> = self.cached.iter().map(|&local| self.function.use_var(local)).collect();
        for (offset, &value) in (0..).step_by(WORD as usize).zip(&pushes) {
            self.function.ins().store(MemFlags::trusted(), value, first, offset);
        }
        let top = self.function.ins().iadd_imm(first, WORD * pushes.len() as i64);
        self.function.def_var(self.top, top);
        let mut known = pushes.iter().rev().chain(old.iter().skip(block.pops)).copied();
        for below in 0..self.cached.len() {
            let value = known.next().unwrap_or_else(|| self.peek_in_window(below));
            self.function.def_var(self.cached[below], value);
        }
    }

    fn effect(&mut self, member: &Member, effect: &Effect) {
        match *effect {
            Effect::Store(address, value) => self.store(&member.block, address, value),
            Effect::Set(variable, value) => {
                let value = self.operand(value);
                let local = self.variables.iter().find(|(own, _)| *own == variable);
                self.function.def_var(local.expect("a variable that is set has a local").1, value);
            }
            Effect::PopAside(seat, count) => {
                _ = self.call_with(Helper::PopAside, &[count, (seat as i64).into()])
            }
            Effect::PushAside(seat, value) => {
                _ = self.call_with(Helper::PushAside, &[value, (seat as i64).into()])
            }
            Effect::WriteByte(value) => _ = self.call_with(Helper::WriteByte, &[value]),
            Effect::WriteNumber(value) => _ = self.call_with(Helper::WriteNumber, &[value]),
            Effect::Log(index, word) => {
                let (index, word, log) =
                    (self.operand(index), self.operand(word), self.field(offset_of!(Context, log)));
                let index = self.function.ins().band_imm(index, LOG as i64 - 1);
                let offset = self.function.ins().imul_imm(index, WORD);
                let address = self.function.ins().iadd(log, offset);
                self.function.ins().store(MemFlags::trusted(), word, address, 0);
            }
            Effect::Count(counter, amount) => {
                self.count(member.first_counter + member.block.exits.len() + counter, amount)
            }
        }
    }

    fn count(&mut self, counter: usize, amount: Operand) {
        self.counters = self.counters.max(counter + 1);
        let (counters, amount) = (self.counter_base, self.operand(amount));
        let offset = WORD as i32 * counter as i32;
        let old = self.function.ins().load(I64, MemFlags::trusted(), counters, offset);
        let new = self.function.ins().iadd(old, amount);
        self.function.ins().store(MemFlags::trusted(), new, counters, offset);
    }
}

pub(super) fn offset_of_variable(variable: Variable) -> usize {
    offset_of!(Context, variables) + variable as usize * WORD as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_frame_is_probed_without_a_call() {
        let isa = &**isa().unwrap();
        let size_of_code = |frame: u32| {
            let (mut unit, mut scratch) = (cranelift_codegen::Context::new(), FunctionBuilderContext::new());
            unit.func.signature = signature(isa, 0);
            let mut function = FunctionBuilder::new(&mut unit.func, &mut scratch);
            let slot = clif::StackSlotData::new(clif::StackSlotKind::ExplicitSlot, frame, 3);
            let (slot, block) = (function.create_sized_stack_slot(slot), function.create_block());
            function.switch_to_block(block);
            let address = function.ins().stack_addr(I64, slot, 0);
            function.ins().return_(&[address]);
            function.seal_all_blocks();
            function.finalize();
            let code = unit.compile(isa, &mut Default::default()).unwrap();
            assert!(code.buffer.relocs().is_empty());
            code.code_buffer().len()
        };
        // Each further page takes one more probe.
        assert!(size_of_code(1 << 13) > size_of_code(1 << 12));
    }
}
