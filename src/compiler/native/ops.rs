//! The IR's operations, loads and stores as Cranelift's instructions.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlags, Value};

use super::abi::{Context, Helper};
use super::codegen::{Emitter, WORD, offset_of_variable};
use super::plan::Flat;
use crate::compiler::code_map::PROTECTED;
use crate::compiler::frame::BOTTOM;
use crate::compiler::ir::{Address, Block, Code, Op, Operand, Range, Variable};
use crate::core::PAGE;

impl Emitter<'_> {
    fn constant(&mut self, value: i64) -> Value {
        self.function.ins().iconst(I64, value)
    }

    /// A comparison's register holds one byte.
    pub fn operand(&mut self, operand: Operand) -> Value {
        let Some(index) = usize::from(operand.register).checked_sub(1) else {
            return self.constant(operand.offset);
        };
        let mut value = self.registers[index];
        if self.function.func.dfg.value_type(value) == I8 {
            value = self.function.ins().uextend(I64, value);
        }
        if operand.offset == 0 { value } else { self.function.ins().iadd_imm(value, operand.offset) }
    }

    /// The operand as a condition. It may have any width, since only whether it is 0 counts.
    pub fn truth(&mut self, operand: Operand) -> Value {
        match operand {
            Operand { register: 1.., offset: 0 } => self.registers[usize::from(operand.register) - 1],
            _ => self.operand(operand),
        }
    }

    pub fn op(&mut self, block: &Block, op: &Op) {
        let [first, second, third] = op.args;
        let result = match op.code {
            Code::Get(variable) => self.variable(variable),
            Code::Peek => self.peek(usize::try_from(first.offset).map_or(0, |below| below.min(BOTTOM - 1))),
            Code::PeekAside => self.call_with(Helper::PeekAside, &[first, second]),
            Code::PointerId => self.call_with(Helper::PointerId, &[first, second]),
            Code::DepthAside => self.call_with(Helper::DepthAside, &[first, second]),
            Code::Apply(function) => {
                self.call_with(Helper::Apply, &[first, second, i64::from(function).into()])
            }
            Code::Load => self.load(block, Address { x: first, y: second }),
            Code::Divide | Code::Remainder => self.divide(block, op),
            Code::Wrap => self.wrap(range_of(block, first), first, second.offset),
            Code::Select => {
                let (truth, then, otherwise) = (self.truth(first), self.operand(second), self.operand(third));
                self.function.ins().select(truth, then, otherwise)
            }
            Code::And | Code::Or => {
                let (mut a, mut b) = (self.truth(first), self.truth(second));
                if self.function.func.dfg.value_type(a) != self.function.func.dfg.value_type(b) {
                    (a, b) = (self.operand(first), self.operand(second));
                }
                let build = self.function.ins();
                if op.code == Code::And { build.band(a, b) } else { build.bor(a, b) }
            }
            Code::ExitIf | Code::ExitIfUnfenced => {
                let exits = self.truth(first);
                self.branch_if(exits, self.abandon);
                exits
            }
            Code::ExitIfProtected => {
                match self.target.memory.code_cells() {
                    Some(cells) => self.protect_rows(Address { x: first, y: second }, cells as usize),
                    None => self.protect_plane(first, second),
                }
                self.cells
            }
            code => self.binary(block, code, [first, second]),
        };
        if op.exits {
            self.branch_if(result, self.abandon);
        }
        self.registers.push(result);
    }

    fn binary(&mut self, block: &Block, code: Code, args: [Operand; 2]) -> Value {
        if let Some(result) = self.result_of_check(block, code, args) {
            return result;
        }
        let (a, b) = (self.operand(args[0]), self.operand(args[1]));
        let build = self.function.ins();
        match code {
            Code::Add => build.iadd(a, b),
            Code::Subtract => build.isub(a, b),
            Code::Multiply => build.imul(a, b),
            Code::AddOverflows => build.sadd_overflow(a, b).1,
            Code::SubtractOverflows => build.ssub_overflow(a, b).1,
            Code::MultiplyOverflows => build.smul_overflow(a, b).1,
            Code::Equal => build.icmp(IntCC::Equal, a, b),
            Code::Unequal => build.icmp(IntCC::NotEqual, a, b),
            Code::Less => build.icmp(IntCC::SignedLessThan, a, b),
            Code::AtLeast => build.icmp(IntCC::SignedGreaterThanOrEqual, a, b),
            Code::Below => build.icmp(IntCC::UnsignedLessThan, a, b),
            _ => build.icmp(IntCC::UnsignedGreaterThanOrEqual, a, b),
        }
    }

    /// An earlier test for overflow has computed the result on its way.
    fn result_of_check(&self, block: &Block, code: Code, args: [Operand; 2]) -> Option<Value> {
        let check = match code {
            Code::Add => Code::AddOverflows,
            Code::Subtract => Code::SubtractOverflows,
            Code::Multiply => Code::MultiplyOverflows,
            _ => return None,
        };
        let mut earlier = block.ops.iter().zip(&self.registers).rev();
        let (_, &flag) = earlier.find(|(op, _)| op.code == check && op.args[..2] == args)?;
        let dfg = &self.function.func.dfg;
        Some(dfg.first_result(dfg.value_def(flag).inst()?))
    }

    pub fn variable(&mut self, variable: Variable) -> Value {
        if let Some(&(_, local)) = self.variables.iter().find(|(own, _)| *own == variable) {
            return self.function.use_var(local);
        }
        let base = self.field(offset_of_variable(variable));
        match variable {
            Variable::Step => {
                let fuel = self.function.use_var(self.fuel);
                self.function.ins().isub(base, fuel)
            }
            Variable::Depth => {
                let top = self.function.use_var(self.top);
                let bottom = self.field(offset_of!(Context, bottom));
                let bytes = self.function.ins().isub(top, bottom);
                let values = self.function.ins().ushr_imm(bytes, i64::from(WORD.ilog2()));
                let base = self.function.ins().iadd_imm(base, BOTTOM as i64);
                self.function.ins().iadd(base, values)
            }
            _ => base,
        }
    }

    /// The processor traps on a divisor of 0, and on -1 with the least integer. It never sees either.
    fn divide(&mut self, block: &Block, op: &Op) -> Value {
        let (a, b) = (self.operand(op.args[0]), self.operand(op.args[1]));
        let is_quotient = op.code == Code::Divide;
        let is_unsigned = range_of(block, op.args[0]).low >= 0;
        match op.args[1].as_constant() {
            Some(1..) if is_unsigned && is_quotient => self.function.ins().udiv(a, b),
            Some(1..) if is_unsigned => self.function.ins().urem(a, b),
            Some(1..) if is_quotient => self.function.ins().sdiv(a, b),
            Some(1..) => self.function.ins().srem(a, b),
            _ => {
                let (one, successor) = (self.constant(1), self.function.ins().iadd_imm(b, 1));
                let is_special = self.function.ins().icmp(IntCC::UnsignedLessThanOrEqual, successor, one);
                let divisor = self.function.ins().select(is_special, one, b);
                if !is_quotient {
                    return self.function.ins().srem(a, divisor);
                }
                let quotient = self.function.ins().sdiv(a, divisor);
                let special = self.function.ins().imul(a, b);
                self.function.ins().select(is_special, special, quotient)
            }
        }
    }

    fn wrap(&mut self, range: Range, value: Operand, modulus: i64) -> Value {
        let mut value = self.operand(value);
        if modulus.count_ones() == 1 {
            return self.function.ins().band_imm(value, modulus - 1);
        }
        if !range.is_within(Range::new(0, 2 * modulus - 1)) {
            let divisor = self.constant(modulus);
            let rest = self.function.ins().srem(value, divisor);
            value = self.function.ins().iadd(rest, divisor);
        }
        let less = self.function.ins().iadd_imm(value, -modulus);
        self.function.ins().umin(value, less)
    }

    /// `index`, or `most` if it is above that or negative.
    fn clamped(&mut self, block: Option<&Block>, index: Operand, most: usize) -> Value {
        if let Some(constant) = index.as_constant() {
            return self.constant((constant as u64).min(most as u64) as i64);
        }
        let is_masked = block.map(|block| block.ops[usize::from(index.register) - 1]).is_some_and(|op| {
            let modulus = op.args[1].offset as u64;
            op.code == Code::Wrap && index.offset == 0 && modulus.count_ones() == 1 && modulus <= most as u64
        });
        let (index, most) = (self.operand(index), self.constant(most as i64));
        if is_masked { index } else { self.function.ins().umin(index, most) }
    }

    fn cell_address(&mut self, flat: Flat, index: Value) -> Value {
        let offset = self.function.ins().ishl_imm(index, i64::from(flat.cell_bytes.ilog2()));
        self.function.ins().iadd(self.cells, offset)
    }

    /// What `near` computes where the address is an index, and else the result of `helper` for `args`,
    /// which begin with the address.
    fn near_or_call(
        &mut self,
        helper: Helper,
        args: &[Operand],
        near: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        match args[1].as_constant() {
            Some(0) => return near(self),
            Some(_) => return self.call_with(helper, args),
            None => {}
        }
        let [far, joined] = [(); 2].map(|()| self.function.create_block());
        let (result, is_far) = (self.function.append_block_param(joined, I64), self.operand(args[1]));
        self.branch_if(is_far, far);
        let value = near(self);
        self.function.ins().jump(joined, &[value.into()]);

        self.function.seal_block(far);
        self.function.switch_to_block(far);
        let value = self.call_with(helper, args);
        self.function.ins().jump(joined, &[value.into()]);

        self.function.seal_block(joined);
        self.function.switch_to_block(joined);
        result
    }

    pub fn load(&mut self, block: &Block, address: Address) -> Value {
        let args = [address.x, address.y];
        let Some(flat) = self.target.flat else { return self.call_with(Helper::Load, &args) };
        self.near_or_call(Helper::Load, &args, |emitter| emitter.load_flat(block, flat, address))
    }

    pub fn store(&mut self, block: &Block, address: Address, value: Operand) {
        let args = [address.x, address.y, value];
        match self.target.flat {
            Some(flat) => self.near_or_call(Helper::Store, &args, |emitter| {
                emitter.store_flat(block, flat, address, value)
            }),
            None => self.call_with(Helper::Store, &args),
        };
    }

    fn load_flat(&mut self, block: &Block, flat: Flat, address: Address) -> Value {
        let index = self.clamped(Some(block), address.x, flat.end);
        let (cell, flags) = (self.cell_address(flat, index), MemFlags::trusted());
        match flat.cell_bytes {
            1 => self.function.ins().uload8(I64, flags, cell, 0),
            _ => self.function.ins().load(I64, flags, cell, 0),
        }
    }

    /// Gives the value.
    fn store_flat(&mut self, block: &Block, flat: Flat, address: Address, value: Operand) -> Value {
        let value = self.operand(value);
        let index = self.clamped(Some(block), address.x, flat.end + 1);
        let (cell, flags) = (self.cell_address(flat, index), MemFlags::trusted());
        match flat.cell_bytes {
            1 => self.function.ins().istore8(flags, value, cell, 0),
            _ => self.function.ins().store(flags, value, cell, 0),
        };
        if self.target.marks_pages {
            let page = self.function.ins().ushr_imm(index, i64::from(PAGE.ilog2()));
            let marks = self.field(offset_of!(Context, page_marks));
            let (mark, one) = (self.function.ins().iadd(marks, page), self.function.ins().iconst(I8, 1));
            self.function.ins().store(flags, one, mark, 0);
        }
        value
    }

    fn protect_rows(&mut self, address: Address, cells: usize) {
        let is_protected = self.near_or_call(Helper::IsProtected, &[address.x, address.y], |emitter| {
            let (index, all) =
                (emitter.clamped(None, address.x, cells), emitter.field(offset_of!(Context, code_flags)));
            let own = emitter.function.ins().iadd(all, index);
            let flags = emitter.function.ins().uload8(I64, MemFlags::trusted(), own, 0);
            emitter.function.ins().band_imm(flags, i64::from(PROTECTED))
        });
        self.branch_if(is_protected, self.abandon);
    }

    fn protect_plane(&mut self, x: Operand, y: Operand) {
        let (at, free) = ([self.operand(x), self.operand(y)], self.function.create_block());
        for (axis, coordinate) in at.into_iter().enumerate() {
            let [corner, size] = [axis, axis + 2]
                .map(|field| self.field(offset_of!(Context, code_area) + field * WORD as usize));
            let within = self.function.ins().isub(coordinate, corner);
            let is_outside = self.function.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, within, size);
            self.branch_if(is_outside, free);
        }
        let is_protected = self.call(Helper::IsProtected, &at);
        self.function.ins().brif(is_protected, self.abandon, &[], free, &[]);
        self.function.seal_block(free);
        self.function.switch_to_block(free);
    }
}

fn range_of(block: &Block, operand: Operand) -> Range {
    let own =
        usize::from(operand.register).checked_sub(1).map_or(Range::new(0, 0), |index| block.ops[index].range);
    own.plus(operand.offset).unwrap_or(Range::ANY)
}
