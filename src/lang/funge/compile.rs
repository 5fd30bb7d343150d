//! The instructions that leave the IP and the cells alone, in the IR.

use super::{Instruction, Operator, lints};
use crate::compiler::{Builder, Code, Operand, Range};

/// `None` for any other instruction.
pub fn translate_on_stack(instruction: Instruction, ir: &mut Builder<'_>) -> Option<()> {
    match instruction {
        Instruction::Push(value) => ir.push(value.into()),
        Instruction::Calculate(operator) => {
            let (b, a) = (ir.pop(), ir.pop());
            let result = calculate(ir, operator, a, b);
            ir.push(result);
        }
        Instruction::Not => {
            let value = ir.pop();
            let opposite = ir.not(value);
            ir.push(opposite);
        }
        Instruction::Duplicate => ir.duplicate(),
        Instruction::Swap => {
            let (b, a) = (ir.pop(), ir.pop());
            ir.push(b);
            ir.push(a);
        }
        Instruction::Discard => _ = ir.pop(),
        Instruction::WriteNumber => {
            let value = ir.pop();
            ir.write_number(value);
            ir.write_byte(i64::from(b' ').into());
        }
        Instruction::WriteByte => {
            let value = ir.pop();
            if ir.lints(lints::CUT_OUTPUT) {
                let is_cut = ir.is_outside(value, Range::new(*lints::BYTES.start(), *lints::BYTES.end()));
                ir.exit_if(is_cut);
            }
            ir.write_byte(value);
        }
        _ => return None,
    }
    Some(())
}

fn calculate(ir: &mut Builder<'_>, operator: Operator, a: Operand, b: Operand) -> Operand {
    let code = match operator {
        Operator::Greater => return ir.less(b, a),
        Operator::Add => Code::Add,
        Operator::Subtract => Code::Subtract,
        Operator::Multiply => Code::Multiply,
        Operator::Divide => Code::Divide,
        Operator::Remainder => Code::Remainder,
    };
    let warns = match code {
        Code::Divide | Code::Remainder => ir.lints(lints::ZERO_DIVISOR).then(|| ir.not(b)),
        _ => ir.lints(lints::OVERFLOW).then(|| ir.overflows(code, a, b)),
    };
    warns.into_iter().for_each(|warns| ir.exit_if(warns));
    ir.calculate(code, a, b)
}
