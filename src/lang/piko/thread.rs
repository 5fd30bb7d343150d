//! One PIKOlang pointer: its registers and modes, and what a cell does to them.

use crate::core::{Heading, Io, Notation, Number, Point, Recorder, Target, Text, Value};

pub const REGISTERS: [&str; 3] = ["reg", "string", "out"];

#[derive(Clone)]
pub struct Thread {
    pub id: u32,
    pub at: Point,
    pub heading: Heading,
    pub reg: f64,
    pub string: Text,
    pub out: Text,
    /// Only the playground tells an unset `out` from an empty one.
    pub out_is_set: bool,
    pub operator: Option<char>,
    /// In string mode, the quote that opened it.
    pub quote: Option<char>,
    pub condition: Option<Condition>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Condition {
    pub test: Option<char>,
    pub operand: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    Nothing,
    OpenString(char),
    Append(char),
    CloseString,
    OpenCondition,
    ChooseTest(char),
    Operand(f64),
    CloseCondition(Condition),
    Turn(Heading),
    Operator(char),
    Value(f64),
    RoundDown,
    PrintReg,
    MoveString,
    MoveCharacter,
    PrintOut,
    Clear,
    Split,
    Halt,
}

pub fn show(number: f64) -> String {
    Number::Float(number).show(Notation::JavaScript)
}

fn print(io: &mut Io<'_>, line: &str) {
    io.write(line.as_bytes());
    io.write(b"\n");
}

impl Thread {
    pub fn first(at: Point) -> Self {
        let (string, out, operator, quote, condition) = Default::default();
        Thread {
            id: 1,
            at,
            heading: Heading::E,
            reg: 0.0,
            string,
            out,
            out_is_set: false,
            operator,
            quote,
            condition,
        }
    }

    #[inline]
    pub fn characters(&self) -> usize {
        self.string.len() + self.out.len()
    }

    pub fn same_state(&self, other: &Self, playground: bool) -> bool {
        let plain = |thread: &Self| {
            // All NaNs act alike, and the two zeros do not.
            let reg = (!thread.reg.is_nan()).then_some(thread.reg.to_bits());
            let modes = (thread.operator, thread.quote, thread.condition, playground && thread.out_is_set);
            (thread.id, thread.at, thread.heading, reg, modes)
        };
        plain(self) == plain(other) && self.string == other.string && self.out == other.out
    }

    /// What `cell` means in this pointer's mode.
    #[inline(always)]
    pub fn decode(&self, cell: char, playground: bool) -> Instruction {
        let value = f64::from(cell.to_digit(10).unwrap_or(cell.into()));
        if let Some(quote) = self.quote {
            return if cell == quote { Instruction::CloseString } else { Instruction::Append(cell) };
        }
        match (cell, self.condition) {
            ('"' | '\'', _) => Instruction::OpenString(cell),
            (' ', _) => Instruction::Nothing,
            ('=' | '<' | '>' | '!', Some(Condition { test: None, .. })) => Instruction::ChooseTest(cell),
            ('?', Some(condition)) if condition.test.is_some() || !playground => {
                Instruction::CloseCondition(condition)
            }
            (_, Some(_)) => Instruction::Operand(value),
            ('+' | '-' | '*' | '/', _) if self.operator.is_none() => Instruction::Operator(cell),
            ('_', _) => Instruction::RoundDown,
            ('=', _) => Instruction::PrintReg,
            ('&', _) => Instruction::MoveString,
            ('~', _) => Instruction::MoveCharacter,
            (':', _) => Instruction::PrintOut,
            ('!', _) => Instruction::Clear,
            ('?', _) => Instruction::OpenCondition,
            (';', _) => Instruction::Halt,
            ('|', _) if !playground => Instruction::Split,
            _ => Heading::of_arrow(cell).map_or(Instruction::Value(value), Instruction::Turn),
        }
    }

    /// Carries out all of an instruction that concerns this pointer alone.
    #[inline]
    pub fn run(
        &mut self,
        instruction: Instruction,
        playground: bool,
        io: &mut Io<'_>,
        log: &mut impl Recorder,
    ) {
        if !log.hears_registers() || matches!(instruction, Instruction::Nothing | Instruction::Turn(_)) {
            return self.apply(instruction, playground, io);
        }
        let before = REGISTERS.map(|name| self.register(name));
        self.apply(instruction, playground, io);
        for (name, old) in REGISTERS.into_iter().zip(before) {
            let new = self.register(name);
            if old != new {
                log.changed(Target::Register { name, owner: Some(self.id) }, || (old, new));
            }
        }
    }

    #[inline(always)]
    fn apply(&mut self, instruction: Instruction, playground: bool, io: &mut Io<'_>) {
        match instruction {
            Instruction::Nothing | Instruction::Split => {}
            Instruction::OpenString(quote) => self.quote = Some(quote),
            Instruction::Append(character) => self.string.push(character),
            Instruction::CloseString => self.quote = None,
            Instruction::OpenCondition => self.condition = Some(Condition::default()),
            Instruction::ChooseTest(test) => self.condition.get_or_insert_default().test = Some(test),
            Instruction::Operand(operand) => self.condition.get_or_insert_default().operand = operand,
            Instruction::CloseCondition(condition) => {
                (self.heading, self.condition) = (self.heading_after(condition, playground), None);
            }
            Instruction::Turn(heading) => self.heading = heading,
            Instruction::Operator(operator) => self.operator = Some(operator),
            Instruction::Value(value) => (self.reg, self.operator) = (self.combined_with(value), None),
            Instruction::RoundDown => self.reg = self.reg.floor(),
            Instruction::PrintReg => print(io, &show(self.reg)),
            Instruction::MoveString => {
                io.effort += self.string.len() as u64;
                self.out.extend(std::mem::take(&mut self.string).bottom_first());
                self.out_is_set = true;
            }
            Instruction::MoveCharacter => {
                self.out_is_set |= !self.string.is_empty();
                self.out.extend(self.string.pop());
            }
            Instruction::PrintOut => {
                print(
                    io,
                    &if playground && !self.out_is_set { "null".to_owned() } else { self.out.to_string() },
                );
                (self.out, self.out_is_set) = Default::default();
            }
            Instruction::Clear => (self.reg, self.string, self.out, self.out_is_set) = Default::default(),
            Instruction::Halt if self.ends_with_out(playground) => print(io, &self.out.to_string()),
            Instruction::Halt => print(io, &show(self.reg)),
        }
    }

    /// Whether `;` prints `out` rather than `reg`.
    pub fn ends_with_out(&self, playground: bool) -> bool {
        if playground { self.out_is_set } else { !self.out.is_empty() }
    }

    #[inline]
    pub fn combined_with(&self, value: f64) -> f64 {
        match self.operator {
            Some('+') => self.reg + value,
            Some('-') => self.reg - value,
            Some('*') => self.reg * value,
            Some(_) => self.reg / value,
            None => value,
        }
    }

    #[inline]
    pub fn heading_after(&self, Condition { test, operand }: Condition, playground: bool) -> Heading {
        let fails = match test {
            Some('=') => self.reg != operand,
            Some('<') => self.reg >= operand,
            Some('>') => self.reg <= operand,
            Some(_) => self.reg == operand,
            None => false,
        };
        match test {
            _ if !fails => self.heading,
            Some('<' | '!') if playground => self.heading.turned(-2),
            _ => self.heading.turned(2),
        }
    }

    #[inline(always)]
    pub fn register(&self, name: &str) -> Value {
        self.text(name).cloned().map_or(Value::Number(Number::Float(self.reg)), Value::Text)
    }

    #[inline]
    pub fn text(&self, name: &str) -> Option<&Text> {
        match name {
            "string" => Some(&self.string),
            "out" => Some(&self.out),
            _ => None,
        }
    }

    pub fn set_register(&mut self, name: &str, value: &Value) -> Result<(), String> {
        match (name, value) {
            ("reg", _) => {
                let number = value.as_number()?;
                if !number.is_float() && !number.to_f64().is_finite() {
                    return Err("that number is too large for a 64-bit float".to_owned());
                }
                self.reg = number.to_f64();
            }
            ("string", Value::Text(text)) => self.string = text.clone(),
            (_, Value::Text(text)) => (self.out, self.out_is_set) = (text.clone(), true),
            _ => return Err(format!("{name} holds text; write it in double quotes")),
        }
        Ok(())
    }
}
