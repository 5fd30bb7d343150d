//! What expressions are worth.

use std::cmp::Ordering;

use super::{Expression, Family, Node, Operator};
use crate::core::{Inspect, Layout, Number, Point, Target, Unreadable, Value};
use crate::history::Moment;

/// What an expression can see.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    view: &'a dyn Inspect,
    step: u64,
    written: u64,
}

impl<'a> From<&'a Moment> for Scope<'a> {
    fn from(moment: &'a Moment) -> Self {
        Scope { view: moment.view(), step: moment.step, written: moment.io.written }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Failure {
    /// The register of a pointer that is yet to be born. A running watch or condition waits for it.
    #[error("there is no pointer {0} at this step")]
    Unborn(u32),
    #[error("{0}")]
    Other(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Failure::Other(message)
    }
}

impl From<Failure> for String {
    fn from(failure: Failure) -> Self {
        failure.to_string()
    }
}

pub type Sample = Result<Value, Failure>;

impl Expression {
    pub fn value<'a>(&self, scope: impl Into<Scope<'a>>) -> Sample {
        self.root.value(scope.into())
    }

    pub fn holds<'a>(&self, scope: impl Into<Scope<'a>>) -> Result<bool, Failure> {
        self.root.holds(scope.into())
    }

    /// What it names, for `set`.
    pub fn place<'a>(&self, scope: impl Into<Scope<'a>>) -> Result<Target, Failure> {
        let place = self.root.place(scope.into())?;
        Ok(place.ok_or_else(|| {
            format!(
                "`{}` cannot be set; a cell, a register, a value of the stack or a pointer can",
                self.text
            )
        })?)
    }

    /// Refuses a fixed cell that lies outside the torus or the tape.
    pub fn check_cells(&self, view: &dyn Inspect) -> Result<(), String> {
        let mut fault = Ok(());
        self.root.all_leaves(&mut |leaf| {
            if let Node::Read(cell @ (Target::Code(_) | Target::Data(_))) = *leaf {
                fault = view.read(cell).map(drop);
            }
            fault.is_ok()
        });
        Ok(fault?)
    }
}

impl Node {
    fn value(&self, scope: Scope<'_>) -> Sample {
        match self {
            Node::Constant(value) => Ok(value.clone()),
            Node::Step => Ok((scope.step as i64).into()),
            Node::Output => Ok((scope.written as i64).into()),
            Node::Read(_) | Node::Data | Node::Indexed(..) => {
                let value =
                    self.place(scope)?.map_or(Err(Unreadable::Lacking), |target| scope.view.value_of(target));
                value.map_err(|why| {
                    if let Unreadable::Unborn(id) = why {
                        Failure::Unborn(id)
                    } else {
                        why.to_string().into()
                    }
                })
            }
            Node::Not(inner) => Ok(truth(!inner.holds(scope)?)),
            Node::Negate(inner) => Ok(negate(&inner.value(scope)?)?),
            Node::Binary(Operator::And, sides) => Ok(truth(sides[0].holds(scope)? && sides[1].holds(scope)?)),
            Node::Binary(Operator::Or, sides) => Ok(truth(sides[0].holds(scope)? || sides[1].holds(scope)?)),
            Node::Binary(operator, sides) => {
                Ok(combine(*operator, &sides[0].value(scope)?, &sides[1].value(scope)?)?)
            }
        }
    }

    fn holds(&self, scope: Scope<'_>) -> Result<bool, Failure> {
        Ok(!self.value(scope)?.as_number()?.is_zero())
    }

    fn place(&self, scope: Scope<'_>) -> Result<Option<Target>, Failure> {
        let layout = scope.view.layout();
        Ok(match self {
            Node::Read(target) => Some(*target),
            Node::Data => scope.view.dp().and_then(|dp| layout.data_cell(dp)),
            Node::Indexed(family, indices) => {
                let values = indices.iter().map(|index| index.value(scope)).collect::<Result<Vec<_>, _>>()?;
                Some(target_in(*family, &values, layout)?)
            }
            _ => None,
        })
    }
}

fn truth(holds: bool) -> Value {
    Value::Number(holds.into())
}

pub(super) fn negate(value: &Value) -> Result<Value, String> {
    Ok(Value::Number(value.as_number()?.negated()?))
}

pub(super) fn target_in(family: Family, indices: &[Value], layout: &Layout) -> Result<Target, String> {
    let coordinate = |index: usize| indices.get(index).map_or(Ok(0), Value::as_coordinate);
    match family {
        Family::Code => Ok(Target::Code(Point::new(coordinate(0)?, coordinate(1)?))),
        Family::Data => {
            Ok(layout.data_cell(Point::new(coordinate(0)?, coordinate(1)?)).ok_or(Unreadable::Lacking)?)
        }
        Family::Stack => Ok(Target::Stack(indices[0].as_whole(0, i64::MAX)? as usize)),
        Family::Register(name) => {
            Ok(Target::Register { name, owner: Some(indices[0].as_whole(1, u32::MAX.into())? as u32) })
        }
    }
}

fn combine(operator: Operator, left: &Value, right: &Value) -> Result<Value, String> {
    if let (Operator::Equal | Operator::Unequal, Value::Text(left), Value::Text(right)) =
        (operator, left, right)
    {
        return Ok(truth((left == right) == (operator == Operator::Equal)));
    }
    let (a, b) = (left.as_number()?, right.as_number()?);
    let is = |wanted: fn(Ordering) -> bool| compare(a, b).is_some_and(wanted).into();
    Ok(Value::Number(match operator {
        Operator::Equal => is(Ordering::is_eq),
        Operator::Unequal => compare(a, b).is_none_or(Ordering::is_ne).into(),
        Operator::Less => is(Ordering::is_lt),
        Operator::AtMost => is(Ordering::is_le),
        Operator::Greater => is(Ordering::is_gt),
        Operator::AtLeast => is(Ordering::is_ge),
        Operator::And => (!a.is_zero() && !b.is_zero()).into(),
        Operator::Or => (!a.is_zero() || !b.is_zero()).into(),
        Operator::Add => a.add(b)?,
        Operator::Subtract => a.subtract(b)?,
        Operator::Multiply => a.multiply(b)?,
        Operator::Divide if a.is_whole() && b.is_whole() => a.subtract(&a.remainder(b)?)?.divide(b)?,
        Operator::Divide | Operator::Fraction => a.divide(b)?,
        Operator::Remainder => a.remainder(b)?,
    }))
}

/// A float meets a fraction as the fraction's nearest float, so that a float equals the digits it prints as.
fn compare(a: &Number, b: &Number) -> Option<Ordering> {
    if (a.is_float() || b.is_float()) && !a.is_whole() && !b.is_whole() {
        return a.to_f64().partial_cmp(&b.to_f64());
    }
    a.compare(b)
}
