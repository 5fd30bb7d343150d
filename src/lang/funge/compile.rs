//! The instructions that leave the IP and the cells alone, in the IR.

use super::{Operator, lints};
use crate::compiler::{Builder, Code, Operand, Range};

/// `None` for any other instruction.
pub fn translate_on_stack(symbol: u8, ir: &mut Builder<'_>) -> Option<()> {
    match symbol {
        b'0'..=b'9' => ir.push(i64::from(symbol - b'0').into()),
        b'!' => {
            let value = ir.pop();
            let opposite = ir.not(value);
            ir.push(opposite);
        }
        b':' => ir.duplicate(),
        b'\\' => {
            let (b, a) = (ir.take(), ir.take());
            ir.give(b);
            ir.give(a);
        }
        b'$' => _ = ir.pop(),
        b'.' => {
            let value = ir.pop();
            ir.write_number(value);
            ir.write_byte(i64::from(b' ').into());
        }
        b',' => {
            let value = ir.pop();
            if ir.lints(lints::CUT_OUTPUT) {
                let is_cut = ir.is_outside(value, Range::new(*lints::BYTES.start(), *lints::BYTES.end()));
                ir.exit_if(is_cut);
            }
            ir.write_byte(value);
        }
        _ => {
            let operator = Operator::of(symbol)?;
            let (b, a) = (ir.pop(), ir.pop());
            let result = calculate(ir, operator, a, b);
            ir.push(result);
        }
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
    if let Some(warns) = warns {
        ir.exit_if(warns);
    }
    ir.calculate(code, a, b)
}
