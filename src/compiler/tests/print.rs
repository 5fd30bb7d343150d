//! The IR as text, for the snapshots.

use std::fmt::{Display, Formatter, Result};

use crate::compiler::Entry;
use crate::compiler::ir::{Address, Block, Code, Effect, Op, Operand, Premise, Selector};
use crate::compiler::jit::Jit;
use crate::compiler::slot::Body;

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match (self.register, self.offset) {
            (0, constant) => write!(f, "{constant}"),
            (register, 0) => write!(f, "r{register}"),
            (register, offset) => write!(f, "r{register}{offset:+}"),
        }
    }
}

impl Display for Address {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if self.y == Operand::ZERO {
            write!(f, "[{}]", self.x)
        } else {
            write!(f, "[{}, {}]", self.x, self.y)
        }
    }
}

impl Display for Entry {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} {}", self.at, self.heading.arrow())?;
        self.waiting.iter().filter(|&&word| word != 0).try_for_each(|word| write!(f, " and {word:#x}"))?;
        if self.mode == 0 { Ok(()) } else { write!(f, " mode {:#x}", self.mode) }
    }
}

impl Display for Op {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let [a, b, c] = self.args;
        let sign = match self.code {
            Code::Get(variable) => return write!(f, "{variable:?}"),
            Code::Peek => return write!(f, "stack[{a}]"),
            Code::PeekAside => return write!(f, "seat {b}'s stack[{a}]"),
            Code::PointerId => return write!(f, "seat {b}'s id"),
            Code::DepthAside => return write!(f, "seat {b}'s depth"),
            Code::Apply(function) => return write!(f, "function {function:#x}({a}, {b})"),
            Code::Load => return write!(f, "load {}", Address { x: a, y: b }),
            Code::Select => return write!(f, "if {a} then {b} else {c}"),
            Code::AddOverflows => return write!(f, "overflows({a} + {b})"),
            Code::SubtractOverflows => return write!(f, "overflows({a} - {b})"),
            Code::MultiplyOverflows => return write!(f, "overflows({a} * {b})"),
            Code::ExitIf => return write!(f, "side exit if {a}"),
            Code::ExitIfUnfenced => return write!(f, "side exit at the fence if {a}"),
            Code::ExitIfProtected => {
                return write!(f, "side exit if {} is protected", Address { x: a, y: b });
            }
            Code::Add => "+",
            Code::Subtract => "-",
            Code::Multiply => "*",
            Code::Divide => "/",
            Code::Remainder => "%",
            Code::Wrap => "mod",
            Code::Equal => "==",
            Code::Unequal => "!=",
            Code::Less => "<",
            Code::AtLeast => ">=",
            Code::Below => "unsigned <",
            Code::NotBelow => "unsigned >=",
            Code::And => "and",
            Code::Or => "or",
        };
        write!(f, "{a} {sign} {b}")
    }
}

impl Display for Effect {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Effect::Store(address, value) => write!(f, "store {address} = {value}"),
            Effect::Set(variable, value) => write!(f, "{variable:?} = {value}"),
            Effect::PopAside(seat, count) => write!(f, "pop {count} on seat {seat}"),
            Effect::PushAside(seat, value) => write!(f, "push {value} on seat {seat}"),
            Effect::WriteByte(value) => write!(f, "write byte {value}"),
            Effect::WriteNumber(value) => write!(f, "write number {value}"),
            Effect::Count(counter, amount) => write!(f, "counter {counter} += {amount}"),
            Effect::Log(index, value) => write!(f, "log[{index}] = {value}"),
        }
    }
}

impl Display for Block {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if let Some(shuffle) = self.shuffle {
            writeln!(f, "  {shuffle:?}")?;
        }
        for premise in &self.premises {
            match *premise {
                Premise::Word(address, value) => {
                    writeln!(f, "  next version unless {} == {value}", Address::from(address))?
                }
                Premise::Slot(below, value) => {
                    writeln!(f, "  next version unless stack[{below}] == {value}")?
                }
                Premise::Depth(depth) => writeln!(f, "  next version unless the depth is {depth}")?,
            }
        }
        for (register, op) in (1..).zip(&self.ops) {
            match op {
                Op { exits: true, .. } => writeln!(f, "  side exit if {op}"),
                _ if op.code.is_side_exit() => writeln!(f, "  {op}"),
                _ => writeln!(f, "  r{register} = {op}"),
            }?;
        }
        if self.looped != Operand::ZERO {
            writeln!(f, "  steps += {}", self.looped)?;
        }
        if self.pops > 0 {
            writeln!(f, "  pop {}", self.pops)?;
        }
        self.pushes.iter().try_for_each(|value| writeln!(f, "  push {value}"))?;
        self.effects.iter().try_for_each(|effect| writeln!(f, "  {effect}"))?;
        for (index, exit) in self.exits.iter().enumerate() {
            match self.selector {
                Selector::Random => write!(f, "  at random "),
                Selector::Value(_) if self.exits.len() == 1 => write!(f, "  "),
                Selector::Value(_) if index + 1 == self.exits.len() => write!(f, "  else "),
                Selector::Value(value) => write!(f, "  if {value} == {index} "),
            }?;
            writeln!(f, "go to {}, steps += {}", exit.entry, exit.steps)?;
        }
        Ok(())
    }
}

/// The blocks of the cache in use.
impl Display for Jit {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.caches.iter().take(1).flat_map(|cache| &cache.slots).try_for_each(|slot| match &slot.body {
            Body::Missing => Ok(()),
            Body::Plain => writeln!(f, "{}: plain step", slot.entry),
            Body::Block(block) => write!(f, "{}:\n{block}", slot.entry),
        })
    }
}
