//! The debugger's conditions as side exits.
//!
//! After each step, the conditions whose inputs it changed are computed. The test may be too eager,
//! since plain steps follow where it fires: whatever 64 bits cannot decide exactly is *unsure*, and exits.

use super::builder::Builder;
use crate::compiler::ir::{Address, Code, Operand, Range, Register, Variable};
use crate::compiler::{Compile, Entry, Shape, part};
use crate::core::expr::{Expr, Family, Operator};
use crate::core::{Axis, MAX_COORDINATE, Point, Sheet, Target, Value, When};

/// The deepest value of the stack that a condition can read in compiled code.
pub const MAX_PEEK: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
pub struct Lowered {
    value: Operand,
    unsure: Operand,
}

const UNSURE: Lowered = Lowered { value: Operand::ZERO, unsure: Operand::ONE };

impl From<Operand> for Lowered {
    fn from(value: Operand) -> Self {
        Lowered { value, unsure: Operand::ZERO }
    }
}

/// The tests of one block. No condition is met at its entry, so one that is still the same needs none.
#[derive(Clone)]
pub struct Tests {
    entry: Entry,
    at_entry: Vec<Option<Lowered>>,
}

impl Tests {
    pub fn new(entry: Entry, builder: &Builder<'_>) -> Self {
        Tests { entry, at_entry: vec![None; builder.context.variant.compiled.len()] }
    }

    /// Adds the side exits for the step in hand, which leads from `from` to `next` if `taken` holds.
    pub fn after_step<R: Compile>(
        &mut self,
        rules: &R,
        builder: &mut Builder<'_>,
        (from, next): (Entry, Entry),
        taken: Operand,
    ) {
        let variant = builder.context.variant;
        if variant.guards.breakpoints.contains(next.at) {
            builder.exit_if(taken);
        }
        let mut changed = builder.touched | part::IP | part::STEP;
        if rules.seat_at(from) != rules.seat_at(next) {
            changed |= part::STACK | part::TURN;
        }
        let mover = if variant.guards.has_rows() { rules.last_to_run(next, builder) } else { Some(next) };
        let Some(mover) = mover else { return builder.exit_if(taken) };
        for ((condition, inputs), at_entry) in variant.compiled.iter().zip(&mut self.at_entry) {
            // A block with a shuffle never sees the stack as it was at its entry.
            let is_shuffled = builder.shuffle.is_some() && inputs & part::STACK != 0;
            let mut lower = |ip: Entry, is_at_entry: bool| {
                builder.seat = rules.seat_at(ip);
                Lowering { rules, builder, ip, is_at_entry }.expr(&condition.expr)
            };
            let (now, before) = match condition.when {
                When::TrueAt(at) if at == next.at => (lower(next, false), None),
                When::TrueOnEntry(y) if from.at.y != y && mover.at.y == y => (lower(mover, false), None),
                When::True if is_shuffled && inputs & changed != 0 => (lower(next, false), None),
                When::Changed if is_shuffled => (UNSURE, None),
                When::True | When::Changed if inputs & changed != 0 => {
                    (lower(next, false), Some(*at_entry.get_or_insert_with(|| lower(self.entry, true))))
                }
                _ => continue,
            };
            let is_met = match before {
                _ if builder.constant(now.unsure) == Some(1) => Operand::ONE,
                // What is unsure may depend on inputs that its operands do not show.
                Some(before) if before == now && now.unsure == Operand::ZERO => continue,
                Some(before) if condition.when == When::Changed => {
                    let differs = builder.unequal(now.value, before.value);
                    builder.or(differs, before.unsure)
                }
                _ => builder.truth(now.value),
            };
            let is_met = builder.or(now.unsure, is_met);
            let depends_on_exit = before.is_none() || inputs & part::IP != 0;
            let exits = if depends_on_exit { builder.and(taken, is_met) } else { is_met };
            builder.exit_if(exits);
        }
    }
}

struct Lowering<'b, 'a, R> {
    rules: &'b R,
    builder: &'b mut Builder<'a>,
    ip: Entry,
    /// Whether it is about the state at the block's entry, rather than after the step in hand.
    is_at_entry: bool,
}

impl<R: Compile> Lowering<'_, '_, R> {
    fn expr(&mut self, expr: &Expr) -> Lowered {
        let whole = |constant: i64| Lowered::from(Operand::from(constant));
        match expr {
            Expr::Whole(constant) => whole(*constant),
            Expr::Step => {
                let step = self.builder.variable(Variable::Step);
                let later = self.builder.looped.plus(self.builder.steps as i64);
                if self.is_at_entry { step } else { self.builder.calculate(Code::Add, step, later) }.into()
            }
            Expr::Output => {
                let more = if self.is_at_entry { 0 } else { self.builder.written };
                self.builder.variable(Variable::Written).plus(more).into()
            }
            Expr::Read(Target::Ip(axis)) => whole(axis.of(self.ip.at)),
            Expr::Read(Target::Delta(axis)) => {
                self.rules.pointer_at(self.ip).0.delta.map_or(UNSURE, |delta| whole(axis.of(delta)))
            }
            Expr::Read(Target::IpId) => match self.rules.pointer_at(self.ip) {
                (ip, true) => whole(ip.id.into()),
                _ => {
                    let args = [0, self.builder.seat as i64, 0].map(Operand::from);
                    self.builder.emit(Code::PointerId, args, Range::COUNT).into()
                }
            },
            Expr::Read(Target::Register { .. }) if self.rules.registers().is_some() => match self.is_at_entry
            {
                true => self.builder.variable(Variable::OwnRegister).into(),
                false => self.builder.register(Register::Own).value.into(),
            },
            Expr::Read(Target::Dp(Axis::X)) => self.dp().x.into(),
            Expr::Read(Target::Dp(Axis::Y)) => self.dp().y.into(),
            Expr::Read(Target::Depth) => self.depth().into(),
            Expr::Read(Target::Stack(below)) => self.stack(whole(*below as i64)),
            Expr::Read(Target::Code(at)) => self.cell(Family::Code, whole(at.x), whole(at.y)),
            Expr::Read(Target::Data(at)) => self.cell(Family::Data, whole(at.x), whole(at.y)),
            Expr::Data => match (self.dp(), self.builder.context.memory.shape) {
                (dp, Shape::Field(_)) if self.is_at_entry => {
                    self.cell(Family::Data, dp.x.into(), dp.y.into())
                }
                (_, Shape::Field(_)) => {
                    self.builder.near_dp(Point::ORIGIN).map_or(UNSURE, |address| self.load(address))
                }
                (address, _) => self.load(address),
            },
            Expr::Indexed(Family::Register(_), _) => UNSURE,
            Expr::Indexed(family, indices) => {
                let (x, y) = (self.expr(&indices[0]), indices.get(1).map_or(whole(0), |y| self.expr(y)));
                if *family == Family::Stack { self.stack(x) } else { self.cell(*family, x, y) }
            }
            Expr::Not(inner) => {
                let inner = self.expr(inner);
                Lowered { value: self.builder.not(inner.value), ..inner }
            }
            Expr::Negate(inner) => {
                let inner = self.expr(inner);
                self.binary(Operator::Subtract, whole(0), inner)
            }
            Expr::Binary(operator, sides) => match (self.text(&sides[0]), self.text(&sides[1]), operator) {
                (Some(a), Some(b), Operator::Equal) => whole((a == b).into()),
                (Some(a), Some(b), Operator::Unequal) => whole((a != b).into()),
                _ => {
                    let (a, b) = (self.expr(&sides[0]), self.expr(&sides[1]));
                    self.binary(*operator, a, b)
                }
            },
            Expr::Literal(_) | Expr::Nesting | Expr::IsIdle | Expr::Read(_) => UNSURE,
        }
    }

    fn text(&self, expr: &Expr) -> Option<Value> {
        match expr {
            Expr::Read(Target::Heading) => Some(self.ip.heading.into()),
            Expr::Literal(text @ Value::Text(_)) => Some(text.clone()),
            _ => None,
        }
    }

    fn binary(&mut self, operator: Operator, left: Lowered, right: Lowered) -> Lowered {
        let (values, a, b) = (&mut **self.builder, left.value, right.value);
        let mut checked = |code: Code| {
            let overflows = values.overflows(code, a, b);
            (values.calculate(code, a, b), overflows)
        };
        let (value, unsure) = match operator {
            Operator::And | Operator::Or => {
                let (a, b) = (values.truth(a), values.truth(b));
                let (value, goes_on) = if operator == Operator::And {
                    (values.and(a, b), a)
                } else {
                    (values.or(a, b), values.not(a))
                };
                let unsure = values.and(goes_on, right.unsure);
                return Lowered { value, unsure: values.or(left.unsure, unsure) };
            }
            Operator::Equal => (values.equal(a, b), Operand::ZERO),
            Operator::Unequal => (values.unequal(a, b), Operand::ZERO),
            Operator::Less => (values.less(a, b), Operand::ZERO),
            Operator::Greater => (values.less(b, a), Operand::ZERO),
            Operator::AtLeast | Operator::AtMost => {
                let fails = if operator == Operator::AtLeast { values.less(a, b) } else { values.less(b, a) };
                (values.not(fails), Operand::ZERO)
            }
            Operator::Add => checked(Code::Add),
            Operator::Subtract => checked(Code::Subtract),
            Operator::Multiply => checked(Code::Multiply),
            Operator::Remainder => (values.calculate(Code::Remainder, a, b), values.not(b)),
            Operator::Divide => {
                let extremes = (values.equal(a, i64::MIN.into()), values.equal(b, (-1).into()));
                let (overflows, by_zero) = (values.and(extremes.0, extremes.1), values.not(b));
                (values.calculate(Code::Divide, a, b), values.or(overflows, by_zero))
            }
            Operator::Fraction => return UNSURE,
        };
        Lowered { value, unsure: self.any([left.unsure, right.unsure, unsure]) }
    }

    fn any<const N: usize>(&mut self, truths: [Operand; N]) -> Operand {
        truths.into_iter().fold(Operand::ZERO, |all, truth| self.builder.or(all, truth))
    }

    fn dp(&mut self) -> Address {
        if self.is_at_entry {
            let [x, y] = [Variable::DpX, Variable::DpY].map(|axis| self.builder.variable(axis));
            return Address { x, y };
        }
        self.builder.dp(0)
    }

    fn depth(&mut self) -> Operand {
        match self.rules.inner_depth(self.ip) {
            Some(depth) => (depth as i64).into(),
            None if self.is_at_entry => {
                self.builder.stacks[self.builder.seat].depth_at_entry(&mut self.builder.values)
            }
            None => self.builder.depth(),
        }
    }

    fn stack(&mut self, index: Lowered) -> Lowered {
        let below = self.builder.constant(index.value).and_then(|below| usize::try_from(below).ok());
        let Some(below) = below.filter(|&below| below <= MAX_PEEK) else { return UNSURE };
        let value = match self.rules.inner_depth(self.ip) {
            Some(depth) if below >= depth => Operand::ZERO,
            _ if self.is_at_entry => {
                self.builder.stacks[self.builder.seat].peek_at_entry(below, &mut self.builder.values).value
            }
            _ => self.builder.peek(below).value,
        };
        Lowered { value, ..index }
    }

    fn cell(&mut self, family: Family, x: Lowered, y: Lowered) -> Lowered {
        let (is_off, address) = match self.builder.context.memory.shape {
            Shape::Ring { .. } | Shape::Field(_) if family == Family::Code => {
                let Some(value) = self.fixed_code(x.value, y.value) else { return UNSURE };
                return Lowered { value: value.into(), unsure: self.any([x.unsure, y.unsure]) };
            }
            Shape::Ring { length } => {
                let is_off = self.builder.is_outside(x.value, Range::new(0, length - 1));
                (is_off, Address::index(x.value))
            }
            Shape::Rows(_) if self.builder.context.memory.has_far_cells => {
                (self.is_beyond_commands(x, y), self.builder.locate_anywhere(x.value, y.value))
            }
            Shape::Rows(_) | Shape::Field(_) => self.builder.locate(x.value, y.value, false),
            Shape::Plane => (self.is_beyond_commands(x, y), Address { x: x.value, y: y.value }),
        };
        let cell = self.load(address);
        Lowered { unsure: self.any([x.unsure, y.unsure, is_off, cell.unsure]), ..cell }
    }

    /// Whether a coordinate is larger than a command may name.
    fn is_beyond_commands(&mut self, x: Lowered, y: Lowered) -> Operand {
        let limits = Range::new(-MAX_COORDINATE, MAX_COORDINATE);
        let sides = [x, y].map(|side| self.builder.is_outside(side.value, limits));
        self.any(sides)
    }

    /// A cell of code that lies apart from the memory.
    fn fixed_code(&mut self, x: Operand, y: Operand) -> Option<i64> {
        let at = Point::new(self.builder.constant(x)?, self.builder.constant(y)?);
        let value = self.rules.read(Target::Code(at)).ok()?.as_whole(0, i64::MAX).ok()?;
        self.builder.rely_on(at).map(|()| value)
    }

    fn load(&mut self, address: Address) -> Lowered {
        let stored =
            if self.is_at_entry { self.builder.load_at_entry(address) } else { self.builder.load(address) };
        let unsure =
            if R::HAS_SHEET { self.builder.equal(stored, Sheet::ELSEWHERE.into()) } else { Operand::ZERO };
        Lowered { value: R::value_of_cell(self.builder, stored), unsure }
    }
}
