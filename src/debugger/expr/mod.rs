//! Expressions over the state of a run.

mod evaluate;
mod literal;
mod parse;

use crate::core::{Guards, Layout, Target, Value};
use crate::history::Moment;
pub use evaluate::{Failure, Sample};
pub use literal::{bytes_literal, literal_of, read_bytes_literal};
pub use parse::names;

/// A parsed expression, with the text that reads back as it.
#[derive(Clone, Debug)]
pub struct Expression {
    text: String,
    root: Node,
    /// Where in `text` a name without an index ends, and whether it is `data` or a register.
    bare: Vec<(usize, Bare)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bare {
    Data,
    Register,
}

#[derive(Clone, Debug)]
enum Node {
    Constant(Value),
    Step,
    Output,
    Read(Target),
    /// The DP's cell.
    Data,
    /// A cell or a pointer's register, whose index is worked out each time.
    Indexed(Family, Vec<Node>),
    Not(Box<Node>),
    Negate(Box<Node>),
    Binary(Operator, Box<[Node; 2]>),
}

#[derive(Clone, Copy, Debug)]
enum Family {
    Code,
    Data,
    Stack,
    Register(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operator {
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
    /// `frac(A, B)`: division that never truncates.
    Fraction,
}

impl Expression {
    pub fn parse(text: &str, layout: &'static Layout) -> Result<Self, String> {
        parse::parse(text.trim(), layout)
    }

    pub fn of_target(target: Target, layout: &Layout) -> Self {
        Expression { text: layout.name_of(target), root: Node::Read(target), bare: Vec::new() }
    }

    pub fn of_value(value: Value) -> Self {
        Expression { text: literal_of(&value), root: Node::Constant(value), bare: Vec::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The one fixed target that it reads, if it is nothing else.
    pub fn as_target(&self) -> Option<Target> {
        if let Node::Read(target) = self.root { Some(target) } else { None }
    }

    pub fn reads_step(&self) -> bool {
        self.root.reads_step()
    }

    /// N, if it is `output > N`, which changes when the output's byte N is written.
    pub fn as_output_byte(&self) -> Option<i64> {
        let Node::Binary(Operator::Greater, sides) = &self.root else { return None };
        if let [Node::Output, Node::Constant(place)] = &**sides {
            place.as_whole(0, i64::MAX).ok()
        } else {
            None
        }
    }

    /// With bare registers tied to the pointer whose turn it is, and, if `data`, with bare `data`
    /// tied to the cell where the DP is.
    pub fn pinned(&self, moment: &Moment, data: bool) -> Result<Self, String> {
        let (view, mut text) = (moment.view(), self.text.clone());
        for &(end, bare) in self.bare.iter().rev() {
            let index = match bare {
                Bare::Register => view.ip().filter(|_| view.layout().splits).map(|ip| format!("[{}]", ip.id)),
                Bare::Data => view
                    .dp()
                    .filter(|_| data)
                    .and_then(|dp| view.layout().data_cell(dp))
                    .map(|cell| view.layout().name_of(cell).trim_start_matches("data").to_owned()),
            };
            text.insert_str(end, &index.unwrap_or_default());
        }
        Expression::parse(&text, view.layout())
    }

    /// Adds guards that trip whenever the value may change. Tells whether they are enough; if not,
    /// it has to be looked at after every step.
    pub fn guard(&self, layout: &Layout, guards: &mut Guards) -> bool {
        self.root.all_leaves(&mut |leaf| match *leaf {
            Node::Constant(_) => true,
            Node::Output => {
                guards.output = true;
                true
            }
            Node::Read(target) if is_reported(target, layout) => {
                guards.targets.push(target);
                true
            }
            _ => false,
        })
    }
}

/// Whether steps report every change of `target`.
fn is_reported(target: Target, layout: &Layout) -> bool {
    match target {
        Target::Code(_) | Target::Data(_) => true,
        Target::Register { owner, .. } => owner.is_some() == layout.splits,
        _ => false,
    }
}

impl Node {
    fn reads_step(&self) -> bool {
        !self.all_leaves(&mut |leaf| match leaf {
            Node::Indexed(_, indices) => !indices.iter().any(Node::reads_step),
            _ => !matches!(leaf, Node::Step),
        })
    }

    fn all_leaves(&self, holds: &mut impl FnMut(&Node) -> bool) -> bool {
        match self {
            Node::Not(inner) | Node::Negate(inner) => inner.all_leaves(holds),
            Node::Binary(_, sides) => sides.iter().all(|side| side.all_leaves(holds)),
            _ => holds(self),
        }
    }
}
