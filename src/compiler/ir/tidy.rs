//! The last pass over a new block.

use super::{Address, Block, Code, Effect, Operand, Selector};

impl Block {
    /// Fuses side exits with their tests, drops the operations that nothing needs, moves the
    /// reads of the stack to the front, and numbers the registers anew.
    pub fn tidy(&mut self) {
        let mut live = vec![false; self.ops.len() + 1];
        self.each_use(|operand| live[usize::from(operand.register)] = true);
        for index in (0..self.ops.len()).rev() {
            let (op, test) = (self.ops[index], usize::from(self.ops[index].args[0].register));
            if op.code == Code::ExitIf
                && test > 0
                && op.args[0].offset == 0
                && self.ops[test - 1].code != Code::Peek
            {
                self.ops[test - 1].exits = true;
                continue;
            }
            live[index + 1] |= op.exits || op.code.is_side_exit();
            if live[index + 1] {
                op.args.iter().for_each(|arg| live[usize::from(arg.register)] = true);
            }
        }
        let mut order: Vec<usize> = (0..self.ops.len()).filter(|index| live[index + 1]).collect();
        order.sort_by_key(|&index| self.ops[index].code != Code::Peek);
        let mut renamed = vec![0; live.len()];
        (1..).zip(&order).for_each(|(register, index)| renamed[index + 1] = register);
        let rename = |operand: &mut Operand| operand.register = renamed[usize::from(operand.register)];
        self.ops = order.into_iter().map(|index| self.ops[index]).collect();
        self.ops.iter_mut().flat_map(|op| &mut op.args).for_each(rename);
        self.each_use(rename);
        self.peeks = self.ops.partition_point(|op| op.code == Code::Peek);
        let depths = self.ops[..self.peeks].iter().map(|op| op.args[0].offset as usize + 1);
        self.reads = depths.fold(self.pops, usize::max);
    }

    /// The operands that are read after the operations.
    fn each_use(&mut self, mut visit: impl FnMut(&mut Operand)) {
        visit(&mut self.looped);
        self.pushes.iter_mut().for_each(&mut visit);
        if let Selector::Value(value) = &mut self.selector {
            visit(value);
        }
        for effect in &mut self.effects {
            match effect {
                Effect::Store(Address { x, y }, value) => [x, y, value].into_iter().for_each(&mut visit),
                Effect::Log(index, value) => [index, value].into_iter().for_each(&mut visit),
                Effect::Set(_, value)
                | Effect::PopAside(_, value)
                | Effect::PushAside(_, value)
                | Effect::WriteByte(value)
                | Effect::WriteNumber(value)
                | Effect::Count(_, value) => visit(value),
            }
        }
    }
}
