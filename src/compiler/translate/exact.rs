//! Integers of any size, for as long as they are machine words. Whatever leaves the word is a side exit.

use super::builder::Builder;
use crate::compiler::Held;
use crate::compiler::ir::{Address, Code, Operand};
use crate::core::Sheet;

/// The sum, the difference or the product.
pub fn calculate(ir: &mut Builder<'_>, code: Code, a: Operand, b: Operand) -> Operand {
    let overflows = ir.overflows(code, a, b);
    ir.exit_if(overflows);
    ir.calculate(code, a, b)
}

/// The quotient, rounded down. A divisor of 0 exits.
pub fn floor_divide(ir: &mut Builder<'_>, a: Operand, b: Operand) -> Operand {
    ir.exit_if_equal(a, i64::MIN);
    let (_, is_rounded_up) = divide(ir, a, b);
    let quotient = ir.calculate(Code::Divide, a, b);
    ir.calculate(Code::Subtract, quotient, is_rounded_up)
}

/// The remainder, with the sign of `b`. A divisor of 0 exits.
pub fn floor_remainder(ir: &mut Builder<'_>, a: Operand, b: Operand) -> Operand {
    if let Some(modulus) = ir.constant(b).filter(|&modulus| modulus > 0 && modulus.count_ones() == 1) {
        return ir.wrap(a, modulus);
    }
    let (rest, is_rounded_up) = divide(ir, a, b);
    let other = ir.calculate(Code::Add, rest, b);
    ir.select(is_rounded_up, other, rest)
}

/// The remainder of a division that rounds towards zero, and whether that rounds up.
fn divide(ir: &mut Builder<'_>, a: Operand, b: Operand) -> (Operand, Operand) {
    ir.exit_if_equal(b, 0);
    let rest = ir.calculate(Code::Remainder, a, b);
    let (is_below, is_above) = (ir.less(rest, Operand::ZERO), ir.less(Operand::ZERO, rest));
    let has_negative_divisor = ir.less(b, Operand::ZERO);
    (rest, ir.select(has_negative_divisor, is_above, is_below))
}

/// A cell of a sheet.
pub fn load(ir: &mut Builder<'_>, address: Address) -> Operand {
    let word = ir.load(address);
    ir.exit_if_equal(word, Sheet::ELSEWHERE);
    word
}

pub fn put(ir: &mut Builder<'_>, address: Address, held: Held) {
    load(ir, address);
    ir.exit_if_equal(held.value, Sheet::ELSEWHERE);
    ir.put(address, held);
}
