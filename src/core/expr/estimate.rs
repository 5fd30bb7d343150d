//! Arithmetic in floats that knows when its result is the exact one.

use super::Operator;
use crate::core::{Number, Value};

/// Every whole number below this is a float.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// No sum of numbers up to this size can fail by growing too large.
const MAX_BYTES: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Whole,
    /// The nearest float to a fraction or a large whole number.
    Rounded,
    Float,
    /// It reads the register of a pointer that is yet to be born.
    Unborn,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Estimate(pub f64, pub Kind);

pub const UNKNOWN: Estimate = Estimate(0.0, Kind::Unknown);

impl Estimate {
    #[inline(always)]
    pub fn whole(value: f64) -> Self {
        Estimate(value, if value.abs() < EXACT { Kind::Whole } else { Kind::Rounded })
    }

    #[inline(always)]
    pub fn truth(holds: bool) -> Self {
        Estimate(u8::from(holds).into(), Kind::Whole)
    }

    #[inline(always)]
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Number(Number::Small(whole)) => Estimate::whole(*whole as f64),
            Value::Number(Number::Float(float)) => Estimate(*float, Kind::Float),
            Value::Number(big) if big.heap_bytes() <= MAX_BYTES => Estimate(big.to_f64(), Kind::Rounded),
            Value::Number(_) | Value::Text(_) => UNKNOWN,
        }
    }

    #[inline(always)]
    pub fn is_number(self) -> bool {
        self.1 <= Kind::Float
    }

    /// What is rounded is never 0, however small.
    #[inline(always)]
    pub fn is_true(self) -> bool {
        self.0 != 0.0 || self.1 == Kind::Rounded
    }

    #[inline(always)]
    pub fn combine(self, operator: Operator, other: Estimate) -> Estimate {
        let (a, b, kind) = (self.0, other.0, self.1.max(other.1));
        let result = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide | Operator::Remainder | Operator::Fraction if b == 0.0 => return UNKNOWN,
            Operator::Divide if kind == Kind::Whole => (a as i64 / b as i64) as f64,
            Operator::Remainder if kind == Kind::Whole => (a as i64 % b as i64) as f64,
            Operator::Fraction if kind == Kind::Whole => return UNKNOWN,
            Operator::Divide | Operator::Fraction => a / b,
            Operator::Remainder => a % b,
            // Rounding keeps the order of two numbers, unless it makes them one.
            _ if a == b && (self.1 == Kind::Rounded || other.1 == Kind::Rounded) => return UNKNOWN,
            _ => {
                let holds = a.partial_cmp(&b).map(|order| operator.accepts(order));
                return Estimate::truth(holds.unwrap_or(operator == Operator::Unequal));
            }
        };
        match kind {
            Kind::Float => Estimate(result, kind),
            // Adding 0 turns -0 into the 0 that whole numbers have.
            Kind::Whole if result.abs() < EXACT => Estimate(result + 0.0, kind),
            _ => UNKNOWN,
        }
    }
}
