//! Conditions that are checked after every plain step, as code for a machine with one accumulator.
//!
//! It computes [`Estimate`]s. Where those are not sure, the exact evaluation has the last word;
//! that takes ten times as long, since its values are large and own memory.

use std::hint::black_box;
use std::rc::Rc;

use super::estimate::{Estimate, Kind, UNKNOWN};
use super::sum::Sum;
use super::{Expr, Failure, Family, Operator, Sample, Scope};
use crate::core::{Axis, Heading, Inspect, MAX_COORDINATE, Number, Point, Target, Text, Unreadable, Value};

/// An expression that needs more is always evaluated exactly.
const TEMPORARIES: usize = 8;

/// A value that needs no other to be computed first.
#[derive(Clone, Debug)]
#[repr(u8)]
enum Leaf {
    Step,
    Output,
    Nesting,
    IsIdle,
    Ip(Axis),
    IpId,
    Delta(Axis),
    Dp(Axis),
    /// Apart from the other targets, reading it needs no second jump.
    Register(&'static str, Option<u32>),
    Read(Target),
    /// The data cell that lies this far from the DP's.
    Data(Point),
    HasText(Target, Box<Text>),
}

#[derive(Clone, Debug)]
#[repr(u8)]
enum Op {
    Constant(Estimate),
    Load(Leaf),
    /// The place whose index is in the accumulator, or whose x is in that temporary and whose y is.
    Member(Family, Option<usize>),
    HasHeading(Option<Heading>),
    Keep(usize),
    /// With that temporary on the left.
    Combine(Operator, usize),
    /// With that constant on the right.
    CombineWith(Operator, Estimate),
    /// Makes a truth of the accumulator, and skips that many if it is this one.
    SkipIf(bool, usize),
    GiveUp,
}

#[derive(Clone, Debug)]
pub struct Quick {
    expr: Rc<Expr>,
    ops: Vec<Op>,
    /// If it has any, it can only be met where one of them holds. Most steps fail them all, and need no more.
    first_tests: Vec<Sum<Leaf>>,
}

/// The code follows from the expression.
impl PartialEq for Quick {
    fn eq(&self, other: &Self) -> bool {
        self.expr == other.expr
    }
}

impl Quick {
    pub fn new(expr: &Rc<Expr>) -> Self {
        let mut ops = Vec::new();
        compile(expr, 0, &mut ops);
        Quick { expr: Rc::clone(expr), ops, first_tests: first_tests_of(expr).unwrap_or_default() }
    }

    pub fn sample(&self, scope: &Scope<'_, impl Inspect>) -> Sample {
        self.expr.value(&scope.erased())
    }

    /// Whether its first tests show that it is not met.
    #[inline(always)]
    pub fn surely_fails(&self, scope: &Scope<'_, impl Inspect>) -> bool {
        for sum in &self.first_tests {
            if !sum.surely_fails(
                #[inline(always)]
                |leaf| leaf.read(scope),
            ) {
                return false;
            }
        }
        !self.first_tests.is_empty()
    }

    /// Whether it holds or fails.
    #[inline(never)]
    pub fn is_met(&self, scope: &Scope<'_, impl Inspect>) -> bool {
        if self.surely_fails(scope) {
            return false;
        }
        match self.estimate(scope) {
            Estimate(_, Kind::Unborn) => false,
            Estimate(_, Kind::Unknown) => {
                !matches!(self.expr.holds(&scope.erased()), Ok(false) | Err(Failure::Unborn(_)))
            }
            number => number.is_true(),
        }
    }

    /// Whether it is still worth `sample`, under the sameness of [`Value`].
    #[inline]
    pub fn is_still(&self, sample: &Sample, scope: &Scope<'_, impl Inspect>) -> bool {
        let is_surely_same = match (sample, &*self.expr) {
            (Ok(Value::Text(old)), Expr::Read(Target::Heading)) => {
                scope.view.ip().and_then(|ip| ip.heading).is_some_and(|heading| is_name_of(old, heading))
            }
            (Ok(Value::Text(old)), Expr::Read(register)) => scope.view.text(*register) == Some(old),
            (Ok(old), _) => {
                let (old, new) = (Estimate::of(old), self.estimate(scope));
                old.0 == new.0 && old.1 == new.1 && matches!(old.1, Kind::Whole | Kind::Float)
            }
            (Err(Failure::Unborn(_)), Expr::Read(_)) => self.estimate(scope).1 == Kind::Unborn,
            _ => false,
        };
        is_surely_same || self.sample(scope) == *sample
    }

    #[inline(never)]
    fn estimate(&self, scope: &Scope<'_, impl Inspect>) -> Estimate {
        // Apart, the temporaries take a few stores to set up and not sixteen.
        let (mut values, mut kinds) = ([0.0; TEMPORARIES], [Kind::Whole; TEMPORARIES]);
        let (view, mut last) = (scope.view, UNKNOWN);
        let mut ops = self.ops.iter();
        while let Some(op) = ops.next() {
            last = match *op {
                Op::Constant(constant) => constant,
                Op::Load(ref leaf) => leaf.read(scope),
                Op::Member(family, None) => read(view, member(view, family, last, Estimate::whole(0.0))),
                Op::Member(family, Some(x)) => {
                    read(view, member(view, family, Estimate(values[x], kinds[x]), last))
                }
                Op::HasHeading(heading) => view
                    .ip()
                    .and_then(|ip| ip.heading)
                    .map_or(UNKNOWN, |own| Estimate::truth(Some(own) == heading)),
                Op::Keep(index) => {
                    Estimate(values[index], kinds[index]) = last;
                    continue;
                }
                Op::Combine(operator, left) => Estimate(values[left], kinds[left]).combine(operator, last),
                Op::CombineWith(operator, right) => last.combine(operator, right),
                Op::SkipIf(truth, count) => {
                    if last.is_true() == truth {
                        ops = ops.as_slice()[count..].iter();
                    }
                    Estimate::truth(last.is_true())
                }
                Op::GiveUp => UNKNOWN,
            };
            if !last.is_number() {
                break;
            }
        }
        last
    }
}

impl Leaf {
    fn of(expr: &Expr) -> Option<Self> {
        Some(match expr {
            Expr::Step => Leaf::Step,
            Expr::Output => Leaf::Output,
            Expr::Nesting => Leaf::Nesting,
            Expr::IsIdle => Leaf::IsIdle,
            Expr::Read(Target::Ip(axis)) => Leaf::Ip(*axis),
            Expr::Read(Target::IpId) => Leaf::IpId,
            Expr::Read(Target::Delta(axis)) => Leaf::Delta(*axis),
            Expr::Read(Target::Dp(axis)) => Leaf::Dp(*axis),
            Expr::Read(Target::Register { name, owner }) => Leaf::Register(name, *owner),
            Expr::Read(target) if *target != Target::Heading => Leaf::Read(*target),
            Expr::Data => Leaf::Data(Point::ORIGIN),
            Expr::Indexed(Family::Data, indices) => {
                let [x, y] = &indices[..] else { return None };
                Leaf::Data(Point::new(distance_from_dp(x, Axis::X)?, distance_from_dp(y, Axis::Y)?))
            }
            _ => return None,
        })
    }

    #[inline(always)]
    fn read(&self, scope: &Scope<'_, impl Inspect>) -> Estimate {
        let view = scope.view;
        match *self {
            // The hints keep these two from being computed ahead of every evaluation.
            Leaf::Step => Estimate::whole(black_box(scope).step as i64 as f64),
            Leaf::Output => Estimate::whole(black_box(scope).written as i64 as f64),
            Leaf::Nesting => Estimate::whole(view.nesting().unwrap_or(0) as f64),
            Leaf::IsIdle => Estimate::truth(view.is_idle()),
            Leaf::Ip(axis) => view.ip().map_or(UNKNOWN, |ip| Estimate::whole(axis.of(ip.at) as f64)),
            Leaf::IpId => view.ip().map_or(UNKNOWN, |ip| Estimate::whole(ip.id.into())),
            Leaf::Delta(axis) => {
                let delta = view.ip().and_then(|ip| ip.delta);
                delta.map_or(UNKNOWN, |delta| Estimate::whole(axis.of(delta) as f64))
            }
            Leaf::Dp(axis) => view.dp().map_or(UNKNOWN, |dp| Estimate::whole(axis.of(dp) as f64)),
            Leaf::Register(name, owner) => read(view, Some(Target::Register { name, owner })),
            Leaf::Read(ref target) => read(view, Some(*target)),
            Leaf::Data(offset) => {
                let is_nameable = |at: &Point| at.x.abs().max(at.y.abs()) <= MAX_COORDINATE;
                let cell = view.dp().map(|dp| dp + offset).filter(is_nameable);
                read(view, cell.and_then(|at| view.layout().data_cell(at)))
            }
            Leaf::HasText(register, ref text) => match view.text(register) {
                Some(own) => Estimate::truth(own.len() == text.len() && own == &**text),
                None => Some(estimate_of_rare(view.read(register)))
                    .filter(|own| !own.is_number())
                    .unwrap_or(UNKNOWN),
            },
        }
    }
}

/// N, if `expr` is the DP's coordinate plus N.
fn distance_from_dp(expr: &Expr, axis: Axis) -> Option<i64> {
    let dp = Expr::Read(Target::Dp(axis));
    let Expr::Binary(operator, sides) = expr else { return (*expr == dp).then_some(0) };
    match (operator, &**sides) {
        (Operator::Add, [own, Expr::Whole(distance @ 0..MAX_COORDINATE)]) if *own == dp => Some(*distance),
        (Operator::Subtract, [own, Expr::Whole(distance @ 0..MAX_COORDINATE)]) if *own == dp => {
            Some(-distance)
        }
        _ => None,
    }
}

/// The side of `&&` that is tried first. A test of the step number cannot fail, and is mostly true, so it can wait.
fn side_to_try([left, right]: &[Expr; 2]) -> &Expr {
    let is_of_step =
        |sides: &[Expr; 2]| matches!(sides, [Expr::Step, Expr::Whole(_)] | [Expr::Whole(_), Expr::Step]);
    let can_wait = matches!(left, Expr::Binary(_, sides) if is_truth(left) && is_of_step(sides));
    if can_wait { right } else { left }
}

/// Comparisons of which one has to hold if `expr` is to be met.
fn first_tests_of(expr: &Expr) -> Option<Vec<Sum<Leaf>>> {
    let Expr::Binary(operator, sides) = expr else { return None };
    match (operator, &**sides) {
        (Operator::And, sides) => first_tests_of(side_to_try(sides)),
        (Operator::Or, [left, right]) => Some([first_tests_of(left)?, first_tests_of(right)?].concat()),
        (
            Operator::Equal,
            [Expr::Read(register @ Target::Register { .. }), Expr::Literal(Value::Text(text))],
        ) => Some(vec![Sum::of_truth(Leaf::HasText(*register, Box::new(text.clone())))]),
        _ => Some(vec![Sum::of_comparison(*operator, sides, Leaf::of).filter(|_| is_truth(expr))?]),
    }
}

/// The temporaries from `free` on may be used.
fn compile(expr: &Expr, free: usize, ops: &mut Vec<Op>) {
    let number =
        |expr: &Expr| expr.as_constant().map(|value| Estimate::of(&value)).filter(|own| own.is_number());
    let last = match expr {
        _ if free == TEMPORARIES => Op::GiveUp,
        Expr::Whole(_) | Expr::Literal(_) => number(expr).map_or(Op::GiveUp, Op::Constant),
        Expr::Step | Expr::Output | Expr::Nesting | Expr::IsIdle | Expr::Read(_) | Expr::Data => {
            Leaf::of(expr).map_or(Op::GiveUp, Op::Load)
        }
        Expr::Indexed(family, indices) => {
            compile(&indices[0], free, ops);
            Op::Member(*family, indices.get(1).map(|y| keep_and_compile(y, free, ops)))
        }
        Expr::Not(inner) => {
            compile(inner, free, ops);
            Op::CombineWith(Operator::Equal, Estimate::whole(0.0))
        }
        Expr::Negate(inner) => {
            compile(inner, free, ops);
            Op::CombineWith(Operator::Multiply, Estimate::whole(-1.0))
        }
        Expr::Binary(operator @ (Operator::And | Operator::Or), sides) => {
            let mut right = Vec::new();
            compile(&sides[1], free, &mut right);
            right.extend((!is_truth(&sides[1])).then_some(Op::SkipIf(true, 0)));
            compile(&sides[0], free, ops);
            ops.push(Op::SkipIf(*operator == Operator::Or, right.len()));
            return ops.extend(right);
        }
        Expr::Binary(operator, sides) => match (operator, &**sides) {
            (
                Operator::Equal | Operator::Unequal,
                [Expr::Read(target), Expr::Literal(Value::Text(text))]
                | [Expr::Literal(Value::Text(text)), Expr::Read(target)],
            ) => {
                ops.push(match target {
                    Target::Heading => {
                        Op::HasHeading(Heading::ALL.into_iter().find(|&own| is_name_of(text, own)))
                    }
                    Target::Register { .. } => Op::Load(Leaf::HasText(*target, Box::new(text.clone()))),
                    _ => Op::GiveUp,
                });
                let opposite = Op::CombineWith(Operator::Equal, Estimate::whole(0.0));
                return ops.extend((*operator == Operator::Unequal).then_some(opposite));
            }
            (_, [left, right]) => {
                compile(left, free, ops);
                match number(right) {
                    Some(constant) => Op::CombineWith(*operator, constant),
                    None => Op::Combine(*operator, keep_and_compile(right, free, ops)),
                }
            }
        },
    };
    ops.push(last);
}

/// Gives the temporary that has the accumulator's old value.
fn keep_and_compile(expr: &Expr, free: usize, ops: &mut Vec<Op>) -> usize {
    ops.push(Op::Keep(free));
    compile(expr, free + 1, ops);
    free
}

fn is_truth(expr: &Expr) -> bool {
    use Operator::{Add, Divide, Fraction, Multiply, Remainder, Subtract};
    match expr {
        Expr::Binary(operator, _) => {
            !matches!(operator, Add | Subtract | Multiply | Divide | Remainder | Fraction)
        }
        _ => matches!(expr, Expr::Not(_)),
    }
}

#[inline]
fn is_name_of(text: &Text, heading: Heading) -> bool {
    let mut letters = heading.abbreviation().bytes().rev().enumerate();
    text.len() == letters.len() && letters.all(|(below, letter)| text.below_top(below) == Some(letter.into()))
}

#[inline(always)]
fn read(view: &impl Inspect, target: Option<Target>) -> Estimate {
    let Some(target) = target else { return UNKNOWN };
    // Taken apart by value, the usual results need no call to drop them.
    match view.read(target) {
        Ok(Value::Number(Number::Small(whole))) => Estimate::whole(whole as f64),
        Ok(Value::Number(Number::Float(float))) => Estimate(float, Kind::Float),
        other => estimate_of_rare(other),
    }
}

#[inline(never)]
fn estimate_of_rare(read: Result<Value, Unreadable>) -> Estimate {
    match read {
        Ok(value) => Estimate::of(&value),
        Err(Unreadable::Unborn(_)) => Estimate(0.0, Kind::Unborn),
        Err(_) => UNKNOWN,
    }
}

#[inline(always)]
fn member(view: &impl Inspect, family: Family, x: Estimate, y: Estimate) -> Option<Target> {
    let index = |Estimate(value, kind): Estimate| {
        (kind == Kind::Whole && value.abs() <= MAX_COORDINATE as f64).then_some(value as i64)
    };
    let at = Point::new(index(x)?, index(y)?);
    match family {
        Family::Code => Some(Target::Code(at)),
        Family::Data => view.layout().data_cell(at),
        Family::Stack => Some(Target::Stack(at.x.try_into().ok()?)),
        Family::Register(name) => {
            Some(Target::Register { name, owner: Some(at.x.try_into().ok().filter(|&id| id > 0)?) })
        }
    }
}
