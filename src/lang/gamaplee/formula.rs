//! Gamaplee's calculations on `a`, the DP's cell, and `b`, the cell above it.

use std::cmp::Ordering;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::core::{Arithmetic, MAX_BITS, Notation, Number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formula {
    Equal,
    Unequal,
    Greater,
    AtLeast,
    Less,
    AtMost,
    And,
    Nor,
    Or,
    Xor,
    Not,
    Sum,
    Difference,
    Product,
    Quotient,
    Modulo,
    Power,
    Square,
    SelfPower,
    Root,
    SquareRoot,
    Factorial,
}

/// Each formula's spelling, and how it reads with `{a}` and `{b}` filled in.
const TABLE: [(Formula, char, Option<char>, &str); 22] = [
    (Formula::Equal, '=', None, "({a} = {b})"),
    (Formula::Unequal, '=', Some('\''), "({a} ≠ {b})"),
    (Formula::Greater, '>', Some('\''), "({a} > {b})"),
    (Formula::AtLeast, '>', Some('.'), "({a} ≥ {b})"),
    (Formula::Less, '<', Some('\''), "({a} < {b})"),
    (Formula::AtMost, '<', Some('.'), "({a} ≤ {b})"),
    (Formula::And, '&', None, "({a} and {b})"),
    (Formula::Nor, '&', Some('\''), "({a} nor {b})"),
    (Formula::Or, '|', None, "({a} or {b})"),
    (Formula::Xor, '|', Some('\''), "({a} xor {b})"),
    (Formula::Not, 'f', None, "(not {a})"),
    (Formula::Sum, '+', Some('\''), "{a} + {b}"),
    (Formula::Difference, '-', Some('\''), "{a} - {b}"),
    (Formula::Product, '*', None, "{a} × {b}"),
    (Formula::Quotient, '/', None, "{a} ÷ {b}"),
    (Formula::Modulo, '%', None, "{a} mod {b}"),
    (Formula::Power, '^', Some('\''), "{a} to the power {b}"),
    (Formula::Square, 's', None, "{a} squared"),
    (Formula::SelfPower, 't', None, "{a} to the power {a}"),
    (Formula::Root, 'r', None, "root {b} of {a}"),
    (Formula::SquareRoot, 'R', None, "the square root of {a}"),
    (Formula::Factorial, '!', None, "{a}!"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undefined {
    #[error(transparent)]
    Arithmetic(#[from] Arithmetic),
    #[error("a root's degree cannot be 0")]
    ZeroDegree,
    #[error("0 has no negative power")]
    ZeroBase,
    #[error("a negative number has only whole powers")]
    NegativeBase,
    #[error("a negative number has no even root")]
    EvenRoot,
    #[error("only whole numbers from 0 up have a factorial")]
    Factorial,
    #[error("the result is too large for a float")]
    Overflow,
}

const TWO: Number = Number::Small(2);

impl Formula {
    pub fn spelled(first: char, mark: Option<char>) -> Option<Formula> {
        TABLE.iter().find(|row| (row.1, row.2) == (first, mark)).map(|row| row.0)
    }

    fn template(self) -> &'static str {
        TABLE.iter().find(|row| row.0 == self).map_or("", |row| row.3)
    }

    pub fn uses_b(self) -> bool {
        self.template().contains("{b}")
    }

    pub fn in_words(self, a: &Number, b: &Number) -> String {
        let brief = |number: &Number| number.brief(Notation::Python, 14);
        self.template().replace("{a}", &brief(a)).replace("{b}", &brief(b))
    }

    /// Whether working it out takes no time that a person would notice.
    pub fn is_quick(self, a: &Number, b: &Number) -> bool {
        let modest = |number: &Number| (1e-3..=1e3).contains(&number.to_f64().abs()) || number.is_zero();
        match self {
            Formula::Power | Formula::Root => a.heap_bytes() < 150 && modest(b),
            Formula::SelfPower | Formula::Factorial => a.heap_bytes() < 150 && modest(a),
            _ => a.heap_bytes() + b.heap_bytes() < 4000,
        }
    }

    #[inline]
    pub fn apply(self, a: &Number, b: &Number) -> Result<Number, Undefined> {
        let (order, a_true, b_true) =
            (|| a.compare(b).unwrap_or(Ordering::Equal), !a.is_zero(), !b.is_zero());
        settled(match self {
            Formula::Equal => order().is_eq().into(),
            Formula::Unequal => order().is_ne().into(),
            Formula::Greater => order().is_gt().into(),
            Formula::AtLeast => order().is_ge().into(),
            Formula::Less => order().is_lt().into(),
            Formula::AtMost => order().is_le().into(),
            Formula::And => (a_true && b_true).into(),
            Formula::Nor => (!a_true && !b_true).into(),
            Formula::Or => (a_true || b_true).into(),
            Formula::Xor => (a_true != b_true).into(),
            Formula::Not => (!a_true).into(),
            Formula::Sum => a.add(b)?,
            Formula::Difference => a.subtract(b)?,
            Formula::Product => a.multiply(b)?,
            Formula::Quotient => a.divide(b)?,
            Formula::Modulo => modulo(a, b)?,
            Formula::Power => power(a, b)?,
            Formula::Square => a.multiply(a)?,
            Formula::SelfPower => power(a, a)?,
            Formula::Root => root(a, b)?,
            Formula::SquareRoot => root(a, &TWO)?,
            Formula::Factorial => factorial(a)?,
        })
    }
}

/// A result as it is stored: a whole float becomes exact, and one that overflowed is an error.
#[inline]
pub fn settled(result: Number) -> Result<Number, Undefined> {
    match result {
        Number::Float(float) if !float.is_finite() => Err(Undefined::Overflow),
        Number::Float(float) if float.fract() == 0.0 => {
            Ok(Number::exact(RBig::try_from(float).unwrap_or_default())?)
        }
        _ => Ok(result),
    }
}

fn finite(number: &Number) -> Result<f64, Undefined> {
    Some(number.to_f64()).filter(|float| float.is_finite()).ok_or(Undefined::Overflow)
}

fn modulo(a: &Number, b: &Number) -> Result<Number, Arithmetic> {
    let rest = a.remainder(b)?;
    if !rest.is_zero() && rest.is_negative() != b.is_negative() { rest.add(b) } else { Ok(rest) }
}

fn is_odd(whole: &Number) -> bool {
    whole.remainder(&TWO).is_ok_and(|rest| !rest.is_zero())
}

fn log2(whole: &UBig) -> f64 {
    let dropped = whole.bit_len().saturating_sub(64);
    (whole >> dropped).to_f64().value().log2() + dropped as f64
}

fn power(base: &Number, exponent: &Number) -> Result<Number, Undefined> {
    if base.is_zero() && exponent.is_negative() {
        return Err(Undefined::ZeroBase);
    }
    if base.is_negative() && !exponent.is_whole() {
        return Err(Undefined::NegativeBase);
    }
    let Some(ratio) = base.ratio().filter(|_| !base.is_float() && exponent.is_whole()) else {
        return Ok(Number::Float(finite(base)?.powf(finite(exponent)?)));
    };
    let times = match base {
        // These stay small under any exponent; only whether it is zero, odd or even matters.
        Number::Small(-1..=1) if !exponent.is_zero() => 2.0 - f64::from(is_odd(exponent)),
        _ => exponent.to_f64().abs(),
    };
    if times * log2(&ratio.numerator().unsigned_abs()).max(log2(ratio.denominator())) > MAX_BITS as f64 + 1.0
    {
        return Err(Arithmetic::TooLarge.into());
    }
    let result = Number::exact(ratio.pow(times as _))?;
    Ok(if exponent.is_negative() { Number::Small(1).divide(&result)? } else { result })
}

fn root(radicand: &Number, degree: &Number) -> Result<Number, Undefined> {
    let one = Number::Small(1);
    if degree.is_zero() {
        return Err(Undefined::ZeroDegree);
    }
    if !degree.is_whole() {
        return power(radicand, &settled(one.divide(degree)?)?);
    }
    if degree.is_negative() {
        return Ok(one.divide(&root(radicand, &degree.negated()?)?)?);
    }
    if radicand.is_negative() {
        return if is_odd(degree) {
            Ok(root(&radicand.negated()?, degree)?.negated()?)
        } else {
            Err(Undefined::EvenRoot)
        };
    }
    let exact = radicand.ratio().filter(|_| !radicand.is_float()).and_then(|ratio| {
        let degree = degree.to_i64().map_or(usize::MAX, |degree| degree as usize);
        let numerator = whole_root(&ratio.numerator().unsigned_abs(), degree)?;
        Some(RBig::from_parts(numerator.into(), whole_root(ratio.denominator(), degree)?))
    });
    match exact {
        Some(exact) => Ok(Number::exact(exact)?),
        None => Ok(Number::Float(finite(radicand)?.powf(1.0 / degree.to_f64()))),
    }
}

/// The `degree`-th root of `whole`, if that is whole.
fn whole_root(whole: &UBig, degree: usize) -> Option<UBig> {
    if whole.bit_len() <= 1 {
        return Some(whole.clone());
    }
    (degree < whole.bit_len()).then(|| floor_root(whole, degree)).filter(|root| root.pow(degree) == *whole)
}

/// Newton's method, started from the root of the leading bits. From a rougher guess it would
/// need about `degree` rounds, which for large degrees means hours.
fn floor_root(whole: &UBig, degree: usize) -> UBig {
    let root_bits = whole.bit_len().div_ceil(degree);
    let mut guess = if root_bits <= 48 {
        UBig::from(((log2(whole) / degree as f64).exp2() * (1.0 + 1e-9)) as u64 + 1)
    } else {
        let shift = root_bits / 2;
        (floor_root(&(whole >> (shift * degree)), degree) + 1u8) << shift
    };
    loop {
        let better = (&guess * (degree - 1) + whole / guess.pow(degree - 1)) / degree;
        if better >= guess {
            return guess;
        }
        guess = better;
    }
}

fn factorial(number: &Number) -> Result<Number, Undefined> {
    if !number.is_whole() || number.is_negative() {
        return Err(Undefined::Factorial);
    }
    // n! is at least (n/e)^n.
    let n = number.to_f64();
    if n * (n / std::f64::consts::E).log2() > MAX_BITS as f64 {
        return Err(Arithmetic::TooLarge.into());
    }
    Ok(Number::exact(product(1, n.max(1.0) as u64).into())?)
}

/// Halving the range keeps the factors of each multiplication alike in size.
fn product(low: u64, high: u64) -> UBig {
    if low == high {
        return low.into();
    }
    let middle = low.midpoint(high);
    product(low, middle) * product(middle + 1, high)
}
