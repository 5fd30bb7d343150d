//! What a letter can mean. A [`Pure`] meaning is stated once, as data, for both the plain step and the IR.

use super::look_up;
use crate::compiler::Operand;
use crate::core::Observer;
use crate::lang::funge::{Held, Step};
use crate::lang::funge98::Funge;
use crate::lang::funge98::letters::Binding;
use crate::lang::funge98::transaction::Transaction;
use crate::lang::funge98::translation::Translation;

/// A shuffle takes no more values than this.
const MAX_SHUFFLED: usize = 3;

type Run = fn(&mut Transaction<'_, '_>);
type Translate = fn(&mut Translation<'_, '_>) -> Option<()>;

#[derive(Clone, Copy)]
pub struct Meaning {
    pub letter: u8,
    /// A few words that follow the fingerprint's name.
    pub doc: &'static str,
    pub rule: Rule,
}

#[derive(Clone, Copy)]
pub enum Rule {
    Pure(Pure),
    /// Without a translation, compiled code leaves it to the plain step.
    Any(Run, Option<Translate>),
}

/// It takes a fixed number of values, gives a fixed number, and cannot fail.
#[derive(Clone, Copy)]
pub enum Pure {
    Constant(i64),
    Unary(fn(i64) -> i64),
    Binary(fn(i64, i64) -> i64),
    /// Of the values that it `takes`, it `gives` those with these indices. Both are bottom first.
    Shuffle {
        takes: usize,
        gives: &'static [usize],
    },
}

pub const fn means(letter: u8, doc: &'static str, run: Run) -> Meaning {
    Meaning { letter, doc, rule: Rule::Any(run, None) }
}

pub const fn compiled(letter: u8, doc: &'static str, run: Run, translate: Translate) -> Meaning {
    Meaning { letter, doc, rule: Rule::Any(run, Some(translate)) }
}

pub const fn pure(letter: u8, doc: &'static str, rule: Pure) -> Meaning {
    Meaning { letter, doc, rule: Rule::Pure(rule) }
}

/// The result of a letter that computes one from one value or two.
pub fn apply(binding: Binding, a: i64, b: i64) -> i64 {
    match look_up(binding).1.rule {
        Rule::Pure(Pure::Unary(function)) => function(a),
        Rule::Pure(Pure::Binary(function)) => function(a, b),
        _ => 0,
    }
}

impl<O: Observer> Step<'_, '_, Funge, O> {
    /// Does nothing and returns false unless the letter has a pure meaning.
    #[inline(never)]
    pub fn run_pure_letter(&mut self, letter: u8) -> bool {
        let Some((fingerprint, &Meaning { doc, rule: Rule::Pure(rule), .. })) =
            self.machine.ip.letters().top(letter).map(look_up)
        else {
            return false;
        };
        self.turn.title(|| format!("{fingerprint} {doc}"));
        match rule {
            Pure::Constant(value) => self.push(value),
            Pure::Unary(function) => {
                let value = self.pop();
                self.push(function(value));
            }
            Pure::Binary(function) => {
                let (a, b) = self.pop_two();
                self.push(function(a, b));
            }
            Pure::Shuffle { takes, gives } => {
                let mut taken = [Held { value: 0, from: None }; MAX_SHUFFLED];
                taken[..takes].iter_mut().rev().for_each(|held| *held = self.take());
                gives.iter().for_each(|&index| self.give(taken[index]));
            }
        }
        true
    }
}

/// Under `k`, when it `is_repeated`, only a pure letter is translated.
pub fn translate_letter(letter: u8, step: &mut Translation<'_, '_>, is_repeated: bool) -> Option<()> {
    let binding = step.funge.ip.letters().top(letter)?;
    let (a, b) = match look_up(binding).1.rule {
        Rule::Any(_, translate) => return translate.filter(|_| !is_repeated)?(step),
        Rule::Pure(Pure::Constant(value)) => {
            step.ir.push(value.into());
            return Some(());
        }
        Rule::Pure(Pure::Shuffle { takes, gives }) => {
            let taken = step.take_run(takes as i64);
            step.give_all(gives.iter().map(|&index| taken[index]));
            return Some(());
        }
        Rule::Pure(Pure::Unary(_)) => (step.ir.pop(), Operand::ZERO),
        Rule::Pure(Pure::Binary(_)) => {
            let (b, a) = (step.ir.pop(), step.ir.pop());
            (a, b)
        }
    };
    let result = match (step.ir.constant(a), step.ir.constant(b)) {
        (Some(a), Some(b)) => apply(binding, a, b).into(),
        _ => step.ir.apply(u16::from_le_bytes(binding.into()), a, b),
    };
    step.ir.push(result);
    Some(())
}
