//! What expressions are worth. A condition may be evaluated after every step, so this is generic
//! over the machine and borrows its text.

use std::cmp::Ordering;

use super::{Expr, Family, Operator};
use crate::core::{Heading, Inspect, Layout, Number, Point, Target, Text, Unreadable, Value};

/// What an expression can see.
pub struct Scope<'a, V: ?Sized> {
    pub view: &'a V,
    pub step: u64,
    pub written: u64,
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
    #[cold]
    fn from(message: String) -> Self {
        Failure::Other(message)
    }
}

impl From<Unreadable> for Failure {
    fn from(why: Unreadable) -> Self {
        if let Unreadable::Unborn(id) = why { Failure::Unborn(id) } else { why.to_string().into() }
    }
}

impl From<Failure> for String {
    fn from(failure: Failure) -> Self {
        failure.to_string()
    }
}

pub type Sample = Result<Value, Failure>;

/// A [`Value`] that does not own its text.
enum Datum<'a> {
    Number(Number),
    Text(&'a Text),
    Heading(Heading),
}

impl<'a> Datum<'a> {
    #[inline]
    fn of(value: &'a Value) -> Self {
        match value {
            Value::Number(number) => Datum::Number(number.clone()),
            Value::Text(text) => Datum::Text(text),
        }
    }

    fn into_value(self) -> Value {
        match self {
            Datum::Number(number) => Value::Number(number),
            Datum::Text(text) => Value::Text(text.clone()),
            Datum::Heading(heading) => heading.into(),
        }
    }

    #[inline]
    fn into_number(self) -> Result<Number, Failure> {
        match self {
            Datum::Number(number) => Ok(number),
            text => Ok(text.into_value().as_number()?.clone()),
        }
    }

    /// `None` unless both are text.
    #[inline]
    fn is_same_text(&self, other: &Datum<'_>) -> Option<bool> {
        match (self, other) {
            (Datum::Number(_), _) | (_, Datum::Number(_)) => None,
            (Datum::Text(own), Datum::Text(other)) => Some(own == other),
            (Datum::Heading(own), Datum::Heading(other)) => Some(own == other),
            (Datum::Heading(heading), Datum::Text(text)) | (Datum::Text(text), Datum::Heading(heading)) => {
                let name = heading.abbreviation().as_bytes();
                let letters = name.iter().rev().map(|&letter| Some(char::from(letter)));
                Some(
                    text.len() == name.len()
                        && letters.eq((0..name.len()).map(|below| text.below_top(below))),
                )
            }
        }
    }
}

impl Expr {
    pub fn value<V: Inspect + ?Sized>(&self, scope: &Scope<'_, V>) -> Sample {
        self.datum(scope).map(Datum::into_value)
    }

    /// Whether it is still worth `sample`, under the sameness of [`Value`].
    #[inline]
    pub fn is_still<V: Inspect + ?Sized>(&self, sample: &Sample, scope: &Scope<'_, V>) -> bool {
        match (self.datum(scope), sample) {
            (Ok(Datum::Number(new)), Ok(Value::Number(old))) => new == *old,
            (Ok(new), Ok(old)) => new.is_same_text(&Datum::of(old)) == Some(true),
            (Err(new), Err(old)) => new == *old,
            _ => false,
        }
    }

    pub fn holds<V: Inspect + ?Sized>(&self, scope: &Scope<'_, V>) -> Result<bool, Failure> {
        use Operator::{And, AtLeast, AtMost, Equal, Greater, Less, Or, Unequal};
        match self {
            Expr::Not(inner) => Ok(!inner.holds(scope)?),
            Expr::Binary(And, sides) => Ok(sides[0].holds(scope)? && sides[1].holds(scope)?),
            Expr::Binary(Or, sides) => Ok(sides[0].holds(scope)? || sides[1].holds(scope)?),
            Expr::Binary(operator @ (Equal | Unequal | Less | AtMost | Greater | AtLeast), sides) => {
                let order = match (sides[0].datum(scope)?, sides[1].datum(scope)?) {
                    (Datum::Number(a), Datum::Number(b)) => compare(&a, &b),
                    (a, b) => match a.is_same_text(&b).filter(|_| matches!(operator, Equal | Unequal)) {
                        Some(same) => same.then_some(Ordering::Equal),
                        None => compare(&a.into_number()?, &b.into_number()?),
                    },
                };
                Ok(order.map_or(*operator == Unequal, |order| operator.accepts(order)))
            }
            _ => Ok(!self.datum(scope)?.into_number()?.is_zero()),
        }
    }

    /// What it names, if that is a part of the machine.
    #[inline]
    pub fn place<V: Inspect + ?Sized>(&self, scope: &Scope<'_, V>) -> Result<Option<Target>, Failure> {
        let layout = scope.view.layout();
        Ok(match self {
            Expr::Read(target) => Some(*target),
            Expr::Data => scope.view.dp().and_then(|dp| layout.data_cell(dp)),
            Expr::Indexed(family, indices) => {
                let first = indices[0].value(scope)?;
                let second = indices.get(1).map(|index| index.value(scope)).transpose()?;
                Some(family.member(&first, second.as_ref(), layout)?)
            }
            _ => None,
        })
    }

    #[inline(always)]
    fn datum<'a, V: Inspect + ?Sized>(&'a self, scope: &Scope<'a, V>) -> Result<Datum<'a>, Failure> {
        match self {
            Expr::Whole(whole) => Ok(Datum::Number((*whole).into())),
            Expr::Step => Ok(Datum::Number((scope.step as i64).into())),
            Expr::Read(target) => read(scope.view, *target),
            _ => self.compound_datum(scope),
        }
    }

    fn compound_datum<'a, V: Inspect + ?Sized>(&'a self, scope: &Scope<'a, V>) -> Result<Datum<'a>, Failure> {
        use Operator::{Add, Divide, Fraction, Multiply, Remainder, Subtract};
        Ok(Datum::Number(match self {
            Expr::Whole(_) | Expr::Step | Expr::Read(_) => return self.datum(scope),
            Expr::Literal(value) => return Ok(Datum::of(value)),
            Expr::Output => (scope.written as i64).into(),
            Expr::Nesting => (scope.view.nesting().unwrap_or(0) as i64).into(),
            Expr::IsIdle => scope.view.is_idle().into(),
            Expr::Data | Expr::Indexed(..) => {
                return read(scope.view, self.place(scope)?.ok_or(Unreadable::Lacking)?);
            }
            Expr::Negate(inner) => inner.datum(scope)?.into_number()?.negated().map_err(String::from)?,
            Expr::Binary(operator @ (Add | Subtract | Multiply | Divide | Remainder | Fraction), sides) => {
                let (a, b) = (sides[0].datum(scope)?, sides[1].datum(scope)?);
                let (a, b) = (a.into_number()?, b.into_number()?);
                let result = match operator {
                    Add => a.add(&b),
                    Subtract => a.subtract(&b),
                    Multiply => a.multiply(&b),
                    Remainder => a.remainder(&b),
                    Divide if a.is_whole() && b.is_whole() => {
                        a.remainder(&b).and_then(|rest| a.subtract(&rest)?.divide(&b))
                    }
                    _ => a.divide(&b),
                };
                result.map_err(String::from)?
            }
            Expr::Not(_) | Expr::Binary(..) => self.holds(scope)?.into(),
        }))
    }
}

#[inline(always)]
fn read<V: Inspect + ?Sized>(view: &V, target: Target) -> Result<Datum<'_>, Failure> {
    if target == Target::Heading {
        return Ok(Datum::Heading(view.ip().and_then(|ip| ip.heading).ok_or(Unreadable::Lacking)?));
    }
    if let Some(text) = view.text(target) {
        return Ok(Datum::Text(text));
    }
    match view.value_of(target)? {
        Value::Number(number) => Ok(Datum::Number(number)),
        Value::Text(_) => Err(Unreadable::Lacking.into()),
    }
}

impl Operator {
    /// For a comparison: whether it holds of two numbers in that order.
    #[inline]
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Operator::Equal => order.is_eq(),
            Operator::Less => order.is_lt(),
            Operator::AtMost => order.is_le(),
            Operator::Greater => order.is_gt(),
            Operator::AtLeast => order.is_ge(),
            _ => order.is_ne(),
        }
    }
}

impl Family {
    #[inline]
    pub fn member(self, first: &Value, second: Option<&Value>, layout: &Layout) -> Result<Target, String> {
        let point = || {
            Ok::<_, String>(Point::new(first.as_coordinate()?, second.map_or(Ok(0), Value::as_coordinate)?))
        };
        Ok(match self {
            Family::Code => Target::Code(point()?),
            Family::Data => layout.data_cell(point()?).ok_or(Unreadable::Lacking)?,
            Family::Stack => Target::Stack(first.as_whole(0, i64::MAX)? as usize),
            Family::Register(name) => {
                Target::Register { name, owner: Some(first.as_whole(1, u32::MAX.into())? as u32) }
            }
        })
    }
}

/// A float meets a fraction as the fraction's nearest float, so that a float equals the digits it prints as.
#[inline]
fn compare(a: &Number, b: &Number) -> Option<Ordering> {
    if (a.is_float() || b.is_float()) && !a.is_whole() && !b.is_whole() {
        return a.to_f64().partial_cmp(&b.to_f64());
    }
    a.compare(b)
}
