//! Expressions over the state of a run, as trees. The debugger has their syntax.

mod bounds;
mod estimate;
mod evaluate;
mod quick;
mod sum;

use super::{Number, Target, Value};
pub use bounds::{Bounds, Premises};
pub use evaluate::{Failure, Sample, Scope};
pub use quick::Quick;

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Whole(i64),
    /// Text, or a number that [`Whole`](Self::Whole) cannot hold.
    Literal(Value),
    Step,
    Output,
    /// How many brackets are open.
    Nesting,
    /// Whether the coming step only moves the IP on.
    IsIdle,
    Read(Target),
    /// The DP's cell.
    Data,
    /// A place whose index is worked out each time.
    Indexed(Family, Vec<Expr>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Code,
    Data,
    Stack,
    Register(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// Division that never truncates.
    Fraction,
}

impl From<Value> for Expr {
    fn from(value: Value) -> Self {
        match value {
            Value::Number(Number::Small(whole)) => Expr::Whole(whole),
            _ => Expr::Literal(value),
        }
    }
}

impl Expr {
    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Self {
        Expr::Binary(operator, Box::new([left, right]))
    }

    pub fn as_constant(&self) -> Option<Value> {
        match self {
            Expr::Whole(whole) => Some((*whole).into()),
            Expr::Literal(value) => Some(value.clone()),
            _ => None,
        }
    }

    /// Whether `test` holds for it or for any part of it.
    pub fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    pub fn contains(&self, part: &Expr) -> bool {
        self.any(&mut |own| own == part)
    }

    /// The cells that it names by constant coordinates.
    pub fn fixed_cells(&self) -> Vec<Target> {
        let mut cells = Vec::new();
        self.any(&mut |part| {
            if let Expr::Read(cell @ (Target::Code(_) | Target::Data(_))) = *part {
                cells.push(cell);
            }
            false
        });
        cells
    }

    fn parts(&self) -> &[Expr] {
        match self {
            Expr::Indexed(_, indices) => indices,
            Expr::Not(inner) | Expr::Negate(inner) => std::slice::from_ref(inner),
            Expr::Binary(_, sides) => &**sides,
            _ => &[],
        }
    }

    fn parts_mut(&mut self) -> &mut [Expr] {
        match self {
            Expr::Indexed(_, indices) => indices,
            Expr::Not(inner) | Expr::Negate(inner) => std::slice::from_mut(inner),
            Expr::Binary(_, sides) => &mut **sides,
            _ => &mut [],
        }
    }
}
