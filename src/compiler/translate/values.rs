//! Builds a block's operations, and simplifies them as they come: it folds constants, reuses what
//! is already computed, and drops the tests that the ranges of their operands decide.

use crate::compiler::ir::{Address, Code, Op, Operand, REGISTERS, Range};
use crate::core::Rect;

pub struct Values {
    pub(super) ops: Vec<Op>,
    /// The range of each register, as side exits have narrowed it so far.
    pub(super) ranges: Vec<Range>,
    pub(super) side_exits: usize,
    /// Whether the step in hand cannot be in the block: it always exits, or there is no room.
    pub(super) refused: bool,
}

impl Default for Values {
    fn default() -> Self {
        let mut ranges = Vec::with_capacity(32);
        ranges.push(Range::new(0, 0));
        Values { ops: Vec::with_capacity(32), ranges, side_exits: 0, refused: false }
    }
}

impl Values {
    pub fn range(&self, value: Operand) -> Range {
        match value.as_constant() {
            Some(constant) => Range::new(constant, constant),
            None => self.ranges[usize::from(value.register)].plus(value.offset).unwrap_or(Range::ANY),
        }
    }

    pub fn constant(&self, value: Operand) -> Option<i64> {
        let Range { low, high } = self.ranges[usize::from(value.register)];
        (low == high).then_some(low.wrapping_add(value.offset))
    }

    pub fn simplified(&self, value: Operand) -> Operand {
        self.constant(value).map_or(value, Operand::from)
    }

    pub(super) fn simplified_address(&self, address: Address) -> Address {
        Address { x: self.simplified(address.x), y: self.simplified(address.y) }
    }

    /// The operation that writes the value's register.
    pub(super) fn definition(&self, value: Operand) -> Option<Op> {
        self.ops.get(usize::from(value.register).checked_sub(1)?).copied()
    }

    pub(super) fn emit(&mut self, code: Code, args: [Operand; 3], range: Range) -> Operand {
        let args = args.map(|arg| self.simplified(arg));
        if let [Some(a), Some(b), Some(c)] = args.map(Operand::as_constant)
            && let Some(result) = code.apply(a, b, c)
        {
            return result.into();
        }
        if range.low == range.high && !code.is_side_exit() {
            return range.low.into();
        }
        if let Some(opposite) = code.opposite().and_then(|code| self.constant(self.find(code, args)?)) {
            return (1 - opposite).into();
        }
        if let Some(known) = self.find(code, args) {
            self.narrow(known, range);
            return self.simplified(known);
        }
        if self.ops.len() + 1 == REGISTERS {
            self.refused = true;
            return Operand::ZERO;
        }
        self.side_exits += usize::from(code.is_side_exit());
        self.ops.push(Op { code, args, range, exits: false });
        self.ranges.push(range);
        Operand { register: self.ops.len() as u16, offset: 0 }
    }

    fn find(&self, code: Code, args: [Operand; 3]) -> Option<Operand> {
        let index = self.ops.iter().rposition(|op| op.code == code && op.args == args)?;
        Some(Operand { register: index as u16 + 1, offset: 0 })
    }

    fn binary(&mut self, code: Code, a: Operand, b: Operand, range: Range) -> Operand {
        self.emit(code, [a, b, Operand::ZERO], range)
    }

    /// The range of an addition, a subtraction or a product; `None` if it might overflow.
    fn exact_range(&self, code: Code, a: Operand, b: Operand) -> Option<Range> {
        let (a, b) = (self.range(a), self.range(b));
        match code {
            Code::Add => Some(Range::new(a.low.checked_add(b.low)?, a.high.checked_add(b.high)?)),
            Code::Subtract => Some(Range::new(a.low.checked_sub(b.high)?, a.high.checked_sub(b.low)?)),
            _ => {
                let [p, q] = [a.low.checked_mul(b.low)?, a.low.checked_mul(b.high)?];
                let [r, s] = [a.high.checked_mul(b.low)?, a.high.checked_mul(b.high)?];
                Some(Range::new(p.min(q).min(r).min(s), p.max(q).max(r).max(s)))
            }
        }
    }

    /// One of the five arithmetic codes.
    pub fn calculate(&mut self, code: Code, a: Operand, b: Operand) -> Operand {
        let (dividend, divisor) = (self.range(a), self.range(b));
        let range = match (code, self.constant(a), self.constant(b)) {
            (Code::Add, _, Some(b)) => return a.plus(b),
            (Code::Add, Some(a), _) => return b.plus(a),
            (Code::Subtract, _, Some(b)) => return a.plus(b.wrapping_neg()),
            (Code::Multiply, Some(_), None) => return self.calculate(code, b, a),
            (Code::Multiply | Code::Divide, _, Some(1)) => return a,
            (Code::Divide | Code::Remainder, _, Some(0)) => return Operand::ZERO,
            (Code::Divide, _, Some(b @ 1..)) => Range::new(dividend.low / b, dividend.high / b),
            (Code::Divide, ..) if divisor.low >= 0 => Range::new(dividend.low.min(0), dividend.high.max(0)),
            (Code::Divide, ..) => Range::ANY,
            (Code::Remainder, ..) => {
                let most = (divisor.low.unsigned_abs().max(divisor.high.unsigned_abs()) - 1) as i64;
                Range::new(dividend.low.clamp(-most, 0), dividend.high.clamp(0, most))
            }
            _ => self.exact_range(code, a, b).unwrap_or(Range::ANY),
        };
        self.binary(code, a, b, range)
    }

    /// Whether an addition, a subtraction or a product overflows.
    pub fn overflows(&mut self, code: Code, a: Operand, b: Operand) -> Operand {
        let test = match (code, self.constant(a), self.constant(b)) {
            _ if self.exact_range(code, a, b).is_some() => return Operand::ZERO,
            (Code::Add | Code::Multiply, Some(_), None) => return self.overflows(code, b, a),
            (Code::Add, _, Some(b @ 0..)) => return self.less((i64::MAX - b).into(), a),
            (Code::Add, _, Some(b)) => return self.less(a, (i64::MIN - b).into()),
            (Code::Subtract, _, Some(b @ 0..)) => return self.less(a, (i64::MIN + b).into()),
            (Code::Add, ..) => Code::AddOverflows,
            (Code::Subtract, ..) => Code::SubtractOverflows,
            _ => Code::MultiplyOverflows,
        };
        self.binary(test, a, b, Range::BOOLEAN)
    }

    pub fn wrap(&mut self, value: Operand, modulus: i64) -> Operand {
        let ring = Range::new(0, modulus - 1);
        if self.range(value).is_within(ring) {
            return self.simplified(value);
        }
        let value = self.congruent(value, modulus);
        if self.range(value).is_within(ring) {
            return self.simplified(value);
        }
        self.binary(Code::Wrap, value, modulus.into(), ring)
    }

    /// The plainest operand that is the same modulo `modulus`.
    pub(super) fn congruent(&self, value: Operand, modulus: i64) -> Operand {
        // Wrapping at 2^64 keeps congruence only for a power of two.
        let is_exact = |value: Operand| {
            modulus.count_ones() == 1 || self.ranges[usize::from(value.register)].plus(value.offset).is_some()
        };
        let offset = value.offset.rem_euclid(modulus);
        let (inner, offset) = match self.definition(value) {
            Some(Op { code: Code::Wrap, args: [inner, own, _], .. }) if own == modulus.into() => {
                (inner, (inner.offset.rem_euclid(modulus) + offset) % modulus)
            }
            _ => (value, offset),
        };
        let plainer = Operand { offset, ..inner };
        if is_exact(value) && is_exact(inner) && is_exact(plainer) { plainer } else { value }
    }

    pub fn equal(&mut self, a: Operand, b: Operand) -> Operand {
        let (a, b) = (self.simplified(a), self.simplified(b));
        let (own, other) = (self.range(a), self.range(b));
        if a.register == b.register || own.high < other.low || other.high < own.low {
            return i64::from(a == b).into();
        }
        if b == Operand::ZERO
            && let Some(opposite) = self.opposite_of(a)
        {
            return opposite;
        }
        match b.as_constant() {
            _ if a.register < b.register => self.equal(b, a),
            Some(1) if own == Range::BOOLEAN => a,
            Some(constant) => {
                let (bare, rest) = (Operand { offset: 0, ..a }, constant.wrapping_sub(a.offset));
                match self.definition(bare) {
                    Some(Op { code: Code::Subtract, args: [a, b, _], .. }) if rest == 0 => self.equal(a, b),
                    _ => self.binary(Code::Equal, bare, rest.into(), Range::BOOLEAN),
                }
            }
            None => self.binary(Code::Equal, a, b, Range::BOOLEAN),
        }
    }

    fn opposite_of(&mut self, truth: Operand) -> Option<Operand> {
        let op = self.definition(truth).filter(|_| truth.offset == 0)?;
        Some(self.emit(op.code.opposite()?, op.args, Range::BOOLEAN))
    }

    pub fn not(&mut self, value: Operand) -> Operand {
        self.equal(value, Operand::ZERO)
    }

    pub fn unequal(&mut self, a: Operand, b: Operand) -> Operand {
        let equal = self.equal(a, b);
        self.not(equal)
    }

    /// 1 for any value but 0.
    pub fn truth(&mut self, value: Operand) -> Operand {
        if self.range(value).is_within(Range::BOOLEAN) {
            return self.simplified(value);
        }
        self.unequal(value, Operand::ZERO)
    }

    pub fn less(&mut self, a: Operand, b: Operand) -> Operand {
        let (own, other) = (self.range(a), self.range(b));
        let outcomes = Range::new((own.high < other.low).into(), (own.low < other.high).into());
        self.binary(Code::Less, a, b, outcomes)
    }

    /// `range` must have fewer than 2^63 values.
    pub fn is_outside(&mut self, value: Operand, range: Range) -> Operand {
        let own = self.range(value);
        let outcomes =
            Range::new((own.high < range.low || range.high < own.low).into(), (!own.is_within(range)).into());
        self.binary(Code::NotBelow, value.plus(-range.low), (range.high - range.low + 1).into(), outcomes)
    }

    /// Whether `x,y` lies outside `area`.
    pub(super) fn is_off(&mut self, x: Operand, y: Operand, area: Rect) -> Operand {
        let across = self.is_outside(x.plus(-area.min.x), Range::new(0, area.width() - 1));
        let down = self.is_outside(y.plus(-area.min.y), Range::new(0, area.height() - 1));
        self.or(across, down)
    }

    pub(super) fn index_in(&mut self, area: Rect, x: Operand, y: Operand) -> Operand {
        let row = self.calculate(Code::Multiply, y.plus(-area.min.y), area.width().into());
        self.calculate(Code::Add, row, x.plus(-area.min.x))
    }

    pub fn and(&mut self, a: Operand, b: Operand) -> Operand {
        match (self.constant(a), self.constant(b)) {
            (Some(0), _) | (_, Some(0)) => Operand::ZERO,
            (Some(_), _) => self.simplified(b),
            (_, Some(_)) => a,
            _ => self.binary(Code::And, a, b, Range::BOOLEAN),
        }
    }

    /// Neither value may be negative.
    pub fn bitwise_and(&mut self, a: Operand, b: Operand) -> Operand {
        self.binary(Code::And, a, b, Range::new(0, self.range(a).high.min(self.range(b).high)))
    }

    pub fn or(&mut self, a: Operand, b: Operand) -> Operand {
        match (self.constant(a), self.constant(b)) {
            (Some(0), _) => self.simplified(b),
            (_, Some(0)) => a,
            (Some(_), _) | (_, Some(_)) => Operand::ONE,
            _ => self.binary(Code::Or, a, b, Range::BOOLEAN),
        }
    }

    /// The language's function with that number.
    pub fn apply(&mut self, function: u16, a: Operand, b: Operand) -> Operand {
        self.binary(Code::Apply(function), a, b, Range::ANY)
    }

    pub fn select(&mut self, truth: Operand, then: Operand, otherwise: Operand) -> Operand {
        match self.constant(truth) {
            Some(0) => self.simplified(otherwise),
            None if then != otherwise => {
                let (a, b) = (self.range(then), self.range(otherwise));
                let range = Range::new(a.low.min(b.low), a.high.max(b.high));
                self.emit(Code::Select, [truth, then, otherwise], range)
            }
            _ => self.simplified(then),
        }
    }

    /// Leaves the block to plain steps if `truth` holds. What follows can rely on it that it does not.
    pub fn exit_if(&mut self, truth: Operand) {
        match (self.constant(truth), self.definition(truth)) {
            (Some(holds), _) => self.refused |= holds != 0,
            (_, Some(Op { code: Code::Or, args: [a, b, _], .. })) if truth.offset == 0 => {
                self.exit_if(a);
                self.exit_if(b);
            }
            _ => _ = self.binary(Code::ExitIf, truth, Operand::ZERO, Range::ANY),
        }
        self.assume(truth, false);
    }

    pub(super) fn assume(&mut self, truth: Operand, holds: bool) {
        self.narrow(truth, Range::new(holds.into(), holds.into()));
        let Some(Op { code, args: [a, b, _], .. }) = self.definition(truth).filter(|_| truth.offset == 0)
        else {
            return;
        };
        let (own, other) = (self.range(a), self.range(b));
        let (of_a, of_b) = match if holds { Some(code) } else { code.opposite() } {
            Some(Code::Equal) => (other, own),
            Some(Code::Unequal) if other == Range::new(own.low, own.low) => {
                (Range::new(own.low.saturating_add(1), own.high), other)
            }
            Some(Code::Less) => (
                Range::new(i64::MIN, other.high.saturating_sub(1)),
                Range::new(own.low.saturating_add(1), i64::MAX),
            ),
            Some(Code::AtLeast) => (Range::new(other.low, i64::MAX), Range::new(i64::MIN, own.high)),
            Some(Code::Below) if other.low >= 0 => (Range::new(0, other.high - 1), other),
            _ => return,
        };
        self.narrow(a, of_a);
        self.narrow(b, of_b);
    }

    /// What contradicts earlier knowledge is on a path that never runs, and is ignored.
    pub(super) fn narrow(&mut self, value: Operand, range: Range) {
        let overlap = |a: Range, b: Range| {
            Some(Range::new(a.low.max(b.low), a.high.min(b.high))).filter(|both| both.low <= both.high)
        };
        let of_register =
            overlap(self.range(value), range).and_then(|range| range.plus(value.offset.checked_neg()?));
        let known = &mut self.ranges[usize::from(value.register)];
        *known = of_register.and_then(|range| overlap(*known, range)).unwrap_or(*known);
    }
}
