//! A comparison such as `2 * a + b == 7`, as one weighted sum whose sign decides it.

use std::cmp::Ordering;

use super::estimate::Estimate;
use super::{Expr, Operator};

/// However an expression of 500 terms rounds, it errs by less than this share of its terms' sizes.
const ROUNDING: f64 = 1.0 / (1u64 << 40) as f64;

/// Between these sizes, no float on the way has lost digits by being too small or too large.
const LEAST: f64 = 1e-200;
const MOST: f64 = 1e200;

/// The left side less the right one. A leaf `L` is something that is read.
#[derive(Clone, Debug)]
pub struct Sum<L> {
    terms: Vec<(L, f64)>,
    constant: f64,
    /// The sum of the sizes of the constants, which may have cancelled out.
    constant_size: f64,
    /// Whether the comparison holds where the sum is below 0, and where it is above.
    holds: [bool; 2],
}

impl<L> Sum<L> {
    /// `None` unless both sides only add, subtract and multiply by whole numbers.
    pub fn of_comparison(
        operator: Operator,
        [left, right]: &[Expr; 2],
        leaf_of: fn(&Expr) -> Option<L>,
    ) -> Option<Self> {
        let holds = [Ordering::Less, Ordering::Greater].map(|order| operator.accepts(order));
        let mut sum = Sum { terms: Vec::new(), constant: 0.0, constant_size: 0.0, holds };
        sum.add(left, 1.0, leaf_of)?;
        sum.add(right, -1.0, leaf_of)?;
        Some(sum)
    }

    /// The test of a leaf that is 0 or 1.
    pub fn of_truth(leaf: L) -> Self {
        Sum { terms: vec![(leaf, 1.0)], constant: -0.5, constant_size: 0.5, holds: [false, true] }
    }

    fn add(&mut self, expr: &Expr, weight: f64, leaf_of: fn(&Expr) -> Option<L>) -> Option<()> {
        match expr {
            _ if weight == 0.0 || weight.abs() > u64::MAX as f64 => return None,
            Expr::Whole(_) | Expr::Literal(_) => {
                let constant = Some(Estimate::of(&expr.as_constant()?)).filter(|own| own.is_number())?;
                self.constant += weight * constant.0;
                self.constant_size += (weight * constant.0).abs();
            }
            Expr::Negate(inner) => self.add(inner, -weight, leaf_of)?,
            Expr::Binary(operator @ (Operator::Add | Operator::Subtract), sides) => {
                self.add(&sides[0], weight, leaf_of)?;
                self.add(&sides[1], if *operator == Operator::Add { weight } else { -weight }, leaf_of)?;
            }
            Expr::Binary(Operator::Multiply, sides) => {
                let ([Expr::Whole(factor), other] | [other, Expr::Whole(factor)]) = &**sides else {
                    return None;
                };
                self.add(other, weight * *factor as f64, leaf_of)?;
            }
            _ => self.terms.push((leaf_of(expr)?, weight)),
        }
        Some(())
    }

    /// It is false where the sides are so close that rounding might matter, or a leaf is no number.
    #[inline(always)]
    pub fn surely_fails(&self, read: impl Fn(&L) -> Estimate) -> bool {
        let (mut sum, mut size) = (self.constant, self.constant_size);
        for (leaf, weight) in &self.terms {
            let value = read(leaf);
            if !value.is_number() {
                return false;
            }
            sum += weight * value.0;
            size += (weight * value.0).abs();
        }
        sum.abs() > size * ROUNDING + LEAST && size < MOST && !self.holds[usize::from(sum > 0.0)]
    }
}
