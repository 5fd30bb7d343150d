//! One PIKOlang pointer: its registers and modes.

use crate::core::{Heading, Notation, Number, Observer, Place, Point, Target, Text, Turn, Value};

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

pub fn show(number: f64) -> String {
    Number::Float(number).show(Notation::JavaScript)
}

/// A text as the State pane and *Next* show it.
pub fn brief(text: &Text) -> String {
    text.brief(40)
}

/// How a condition's test is shown.
pub fn sign_of(test: char) -> char {
    if test == '!' { '≠' } else { test }
}

impl Thread {
    pub fn first(at: Point) -> Self {
        Thread {
            id: 1,
            at,
            heading: Heading::E,
            reg: 0.0,
            string: Text::default(),
            out: Text::default(),
            out_is_set: false,
            operator: None,
            quote: None,
            condition: None,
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

    /// The places of its [`REGISTERS`].
    #[inline]
    pub fn places(&self) -> [Place; 3] {
        [0, 1, 2].map(|index| Place::Register { index, owner: self.id })
    }

    /// Runs `change`, and tells `turn` if it gave the register `name` another value.
    #[inline(always)]
    pub fn change<T>(
        &mut self,
        name: &'static str,
        turn: &mut Turn<impl Observer>,
        change: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if !turn.observer.hears_registers() {
            return change(self);
        }
        let (old, result, new) = (self.register(name), change(self), self.register(name));
        if old != new {
            turn.changed(Target::Register { name, owner: Some(self.id) }, || (old, new));
        }
        result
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
            (_, Value::Text(text)) => {
                self.out = text.clone();
                self.out_is_set = true;
            }
            _ => return Err(format!("{name} holds text; write it in double quotes")),
        }
        Ok(())
    }
}
