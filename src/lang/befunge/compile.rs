//! Befunge-93's compiler: it runs a stretch on a stack of symbols instead of numbers.
//!
//! Each symbol is a register plus a constant. Pushes, swaps, duplicates and added constants
//! therefore leave no operation behind, and arithmetic and branches on constants are done here.
//! What remains is three-address code that pops its inputs at the start and pushes its
//! results at the end. A pop from the empty stack gives 0 there as it does in the plain step.
//!
//! An entry's mode is 1 inside a string.

use super::execute::{Body, Code, End, Op, Symbol};
use super::{Befunge, Instruction, Operator, branched, lints};
use crate::core::fast::{Compile, Entry, MAX_STEPS, Outcome, Stretch, Survey, Track};
use crate::core::{Heading, Lint, Point};

/// One instruction takes at most four new registers.
const LAST_REGISTER: u8 = u8::MAX - 4;

impl Compile for Befunge {
    type Body = Body;

    fn entry(&self) -> Entry {
        Entry { at: self.cpu.ip, heading: self.cpu.heading, mode: self.cpu.in_string.into() }
    }

    fn place(&mut self, entry: Entry) {
        (self.cpu.ip, self.cpu.heading, self.cpu.in_string) = (entry.at, entry.heading, entry.mode == 1);
    }

    fn compile(&self, entry: Entry, survey: &mut Survey<'_>) -> Option<Stretch<Body>> {
        let mut builder = Builder {
            machine: self,
            here: entry,
            inputs: Vec::new(),
            ops: Vec::new(),
            stack: Vec::new(),
            registers: 0,
        };
        let mut steps = 0;
        let (end, exits) = loop {
            let has_room = steps < MAX_STEPS && builder.registers < LAST_REGISTER;
            let flow = if has_room && survey.may_run(builder.here.at) {
                builder.add_step(survey)
            } else {
                Flow::Plain
            };
            match flow {
                Flow::Plain => break (End::Jump, vec![builder.here]),
                Flow::Next => (builder.here, steps) = (builder.leaving(builder.here.heading), steps + 1),
                Flow::End(end, exits) => {
                    steps += 1;
                    break (end, exits);
                }
            }
        };
        (steps > 0).then_some(Stretch {
            body: Body { inputs: builder.inputs, ops: builder.ops, results: builder.stack, end },
            steps,
            exits,
        })
    }

    #[inline]
    fn execute(&mut self, body: &Body, steps: u64, _: u64, track: &mut Track<'_, '_>) -> Outcome {
        body.run(self, steps, track)
    }

    fn shares_code(&self, other: &Self) -> bool {
        self.torus.cells().shares_all(other.torus.cells())
    }
}

enum Flow {
    /// The step is compiled, and the stretch goes on.
    Next,
    /// The step is compiled, and is the stretch's last.
    End(End, Vec<Entry>),
    /// The step is left to the plain step.
    Plain,
}

struct Builder<'a> {
    machine: &'a Befunge,
    here: Entry,
    inputs: Vec<u8>,
    ops: Vec<Op>,
    stack: Vec<Symbol>,
    registers: u8,
}

impl Builder<'_> {
    fn add_step(&mut self, survey: &mut Survey<'_>) -> Flow {
        let cell = self.machine.torus.get(self.here.at);
        let instruction = Instruction::decode(cell, self.here.mode == 1);
        let may_give: &[Lint] = match instruction {
            Instruction::Nothing if lints::is_stray(cell) => &[lints::NO_INSTRUCTION],
            Instruction::Calculate(_) => &[lints::OVERFLOW, lints::ZERO_DIVISOR],
            Instruction::Get | Instruction::Put => &[lints::OFF_TORUS, lints::CUT_VALUE],
            Instruction::WriteByte => &[lints::CUT_OUTPUT],
            _ => &[],
        };
        match instruction {
            _ if may_give.iter().any(|&lint| survey.lints.contains(lint)) => return Flow::Plain,
            Instruction::Nothing => {}
            Instruction::Push(value) => self.stack.push(Symbol::constant(value)),
            Instruction::Calculate(operator) => {
                let (b, a) = (self.pop(), self.pop());
                let result = self.calculate(operator, a, b);
                self.stack.push(result);
            }
            Instruction::Not => {
                let value = self.pop();
                let known = value.as_constant().map(|value| Symbol::constant((value == 0).into()));
                let result = known.unwrap_or_else(|| self.emit(Code::Not, value, Symbol::ZERO));
                self.stack.push(result);
            }
            Instruction::Turn(heading) => self.here.heading = heading,
            Instruction::TurnAtRandom => {
                return Flow::End(End::Random, Heading::STRAIGHT.map(|heading| self.leaving(heading)).into());
            }
            Instruction::Branch(if_zero) => {
                let value = self.pop();
                let Some(known) = value.as_constant() else {
                    return Flow::End(
                        End::Branch(value),
                        [0, 1].map(|value| self.leaving(branched(if_zero, value))).into(),
                    );
                };
                self.here.heading = branched(if_zero, known);
            }
            Instruction::Quote => self.here.mode ^= 1,
            Instruction::Duplicate => {
                let value = self.pop();
                self.stack.extend([value, value]);
            }
            Instruction::Swap => {
                let (b, a) = (self.pop(), self.pop());
                self.stack.extend([b, a]);
            }
            Instruction::Discard => _ = self.pop(),
            Instruction::WriteNumber | Instruction::WriteByte if survey.guards.reads_output => {
                return Flow::Plain;
            }
            Instruction::WriteNumber => self.write(Code::WriteNumber),
            Instruction::WriteByte => self.write(Code::WriteByte),
            Instruction::Bridge => self.here = self.leaving(self.here.heading),
            Instruction::Get => self.get(),
            Instruction::Put if survey.may_write_code() => return self.put(survey),
            Instruction::Put | Instruction::ReadNumber | Instruction::ReadByte | Instruction::Halt => {
                return Flow::Plain;
            }
        }
        Flow::Next
    }

    fn leaving(&self, heading: Heading) -> Entry {
        Entry { at: self.machine.torus.neighbour(self.here.at, heading), heading, ..self.here }
    }

    fn emit(&mut self, code: Code, a: Symbol, b: Symbol) -> Symbol {
        self.registers += 1;
        self.ops.push(Op { code, result: self.registers, a, b });
        Symbol { register: self.registers, offset: 0 }
    }

    fn pop(&mut self) -> Symbol {
        self.stack.pop().unwrap_or_else(|| {
            self.registers += 1;
            self.inputs.push(self.registers);
            Symbol { register: self.registers, offset: 0 }
        })
    }

    fn write(&mut self, code: Code) {
        let value = self.pop();
        self.emit(code, value, Symbol::ZERO);
    }

    fn calculate(&mut self, operator: Operator, a: Symbol, b: Symbol) -> Symbol {
        match (operator, a.as_constant(), b.as_constant()) {
            (_, Some(a), Some(b)) => Symbol::constant(operator.apply(a, b)),
            (Operator::Add | Operator::Subtract, _, Some(b)) => {
                Symbol { offset: operator.apply(a.offset, b), ..a }
            }
            (Operator::Add, Some(a), _) => Symbol { offset: operator.apply(a, b.offset), ..b },
            (Operator::Add, ..) => self.emit(Code::Add, a, b),
            (Operator::Subtract, ..) => self.emit(Code::Subtract, a, b),
            (Operator::Multiply, ..) => self.emit(Code::Multiply, a, b),
            (Operator::Divide, ..) => self.emit(Code::Divide, a, b),
            (Operator::Remainder, ..) => self.emit(Code::Remainder, a, b),
            (Operator::Greater, ..) => self.emit(Code::Greater, a, b),
        }
    }

    /// The cell that two symbols name, if they are constants within the torus.
    fn fixed_cell(&self, x: Symbol, y: Symbol) -> Option<Point> {
        Some(Point::new(x.as_constant()?, y.as_constant()?)).filter(|&at| self.machine.torus.contains(at))
    }

    fn index_of(&self, at: Point) -> Symbol {
        Symbol::constant(self.machine.torus.index(at) as i64)
    }

    fn get(&mut self) {
        let (y, x) = (self.pop(), self.pop());
        let value = match self.fixed_cell(x, y) {
            Some(at) => self.emit(Code::Load, self.index_of(at), Symbol::ZERO),
            None => self.emit(Code::Get, x, y),
        };
        self.stack.push(value);
    }

    fn put(&mut self, survey: &mut Survey<'_>) -> Flow {
        let (y, x, value) = (self.pop(), self.pop(), self.pop());
        match self.fixed_cell(x, y).filter(|&at| survey.may_store_to(at)) {
            Some(at) => {
                self.emit(Code::Store, self.index_of(at), value);
                Flow::Next
            }
            None => Flow::End(End::Put([value, x, y]), vec![self.leaving(self.here.heading), self.here]),
        }
    }
}
