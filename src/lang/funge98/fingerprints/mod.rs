//! The fingerprints. A [`Fingerprint`] is a name and a list of [`Meaning`]s, each of which is what one
//! capital letter does and what *Next* calls it. [`ALL`] lists those that a program can load.

mod arithmetic;
mod cells;
mod floats;
mod formats;
mod forth;
mod integers;
mod long;
mod meaning;
mod printf;
mod rebinding;
mod sets;
mod strings;
mod subroutines;
mod terminal;
mod timer;
mod toys;

use super::letters::{Binding, LETTERS, Letters};
use super::lints;
use super::transaction::Transaction;
use crate::lang::funge::symbol_of;
use meaning::{Meaning, Pure, Rule, compiled, means, pure};
pub use meaning::{apply, translate_letter};

pub struct Fingerprint {
    pub name: &'static str,
    pub meanings: &'static [Meaning],
}

static NULL: Fingerprint = Fingerprint {
    name: "NULL",
    meanings: &{
        let mut all = [const { means(0, "letter", |step| step.reflect()) }; LETTERS];
        let mut index = 0;
        while index < LETTERS {
            all[index].letter = b'A' + index as u8;
            index += 1;
        }
        all
    },
};

pub static ALL: [&Fingerprint; 23] = [
    &arithmetic::BASE,
    &arithmetic::BOOL,
    &rebinding::FING,
    &floats::FIXP,
    &floats::FPDP,
    &formats::FPRT,
    &floats::FPSP,
    &forth::FRTH,
    &timer::HRTI,
    &integers::IMTH,
    &cells::INDV,
    &strings::JSTR,
    &long::LONG,
    &arithmetic::MODU,
    &NULL,
    &cells::ORTH,
    &cells::REFC,
    &arithmetic::ROMA,
    &sets::SETS,
    &strings::STRN,
    &subroutines::SUBR,
    &terminal::TERM,
    &toys::TOYS,
];

/// The first edition of the rules lacks these.
const NEWER: [&str; 7] = ["FING", "FPRT", "IMTH", "JSTR", "LONG", "SETS", "TERM"];

const _: () = assert!(lints::bad_argument(ALL.len() as u8 - 1).0 < 32, "a language has 32 lints");

/// The fingerprint's name, and the meaning.
#[inline]
fn look_up((fingerprint, index): Binding) -> (&'static str, &'static Meaning) {
    let Fingerprint { name, meanings } = ALL[usize::from(fingerprint)];
    (name, &meanings[usize::from(index)])
}

impl Letters {
    /// Each fingerprint that gives some letters their meaning now, and those letters.
    pub fn by_fingerprint(&self) -> impl Iterator<Item = (&'static str, String)> {
        let letters_of = |name: &str| {
            let is_own = |letter: &u8| self.top(*letter).is_some_and(|binding| look_up(binding).0 == name);
            (b'A'..=b'Z').filter(is_own).map(char::from).collect::<String>()
        };
        ALL.iter()
            .map(move |fingerprint| (fingerprint.name, letters_of(fingerprint.name)))
            .filter(|(_, letters)| !letters.is_empty())
    }
}

fn index_of(code: i64) -> Option<usize> {
    ALL.iter().position(|fingerprint| code_of(fingerprint.name) == code)
}

fn code_of(name: &str) -> i64 {
    name.bytes().fold(0, |code, letter| code << 8 | i64::from(letter))
}

impl Transaction<'_, '_> {
    /// Runs a letter that has no pure meaning.
    #[inline]
    pub(super) fn run_letter(&mut self, cell: i64) {
        let Some(binding) = self.machine.ip.letters().top(symbol_of(cell)) else {
            self.turn.title(|| "No fingerprint has this letter".to_owned());
            return self.refuse(lints::NO_INSTRUCTION, || lints::no_instruction(cell));
        };
        let (fingerprint, meaning) = look_up(binding);
        self.turn.title(|| format!("{fingerprint} {}", meaning.doc));
        self.turn.observer.letter = binding;
        if let Rule::Any(run, _) = meaning.rule {
            run(self);
        }
    }

    /// The running letter reflects at a bad `argument`, which *Next* and a warning name.
    fn reject(&mut self, argument: impl Fn() -> String) {
        let binding = self.turn.observer.letter;
        let words = || {
            let (fingerprint, meaning) = look_up(binding);
            (format!("{fingerprint}'s {} reflects at {}", char::from(meaning.letter), argument()), None)
        };
        let refuse = |step: &mut Self| step.refuse(lints::bad_argument(binding.0), words);
        self.in_one_clause("reflect", refuse, |()| format!("at {}", argument()));
    }

    /// Rejects a negative `value`. `noun` tells what it is.
    fn unless_negative(&mut self, noun: &str, value: i64) -> Option<u64> {
        if value < 0 {
            self.reject(|| format!("the negative {noun} {value}"));
        }
        u64::try_from(value).ok()
    }

    /// Rejects a negative count.
    fn pop_count(&mut self) -> Option<u64> {
        let count = self.pop();
        self.unless_negative("count", count)
    }

    /// Pops a fingerprint's name and returns its index in [`ALL`], or reflects.
    fn pop_fingerprint(&mut self) -> Option<usize> {
        let count = self.pop();
        if count < 0 {
            self.reflect();
            return None;
        }
        let pop = |step: &mut Self| {
            let cells = step.take_run(count as u64);
            cells.iter().rev().fold(0i64, |code, cell| (code << 8).wrapping_add(cell.value))
        };
        let name_of =
            |&code: &i64| index_of(code).map_or(format!("{code:#x}"), |index| ALL[index].name.to_owned());
        let code = self.in_one_clause("pop", pop, name_of);
        match index_of(code) {
            Some(index) if self.machine.is_first_edition() && NEWER.contains(&ALL[index].name) => {
                self.refuse(lints::NO_FINGERPRINT, || lints::newer_fingerprint(ALL[index].name))
            }
            Some(index) => return Some(index),
            None => self
                .refuse(lints::NO_FINGERPRINT, || lints::no_fingerprint(code, &ALL.map(|known| known.name))),
        }
        None
    }

    pub(super) fn load_fingerprint(&mut self) {
        let Some(fingerprint) = self.pop_fingerprint() else { return };
        let Fingerprint { name, meanings } = ALL[fingerprint];
        self.machine.ip.change_letters(|letters| {
            for (index, meaning) in (0..).zip(*meanings) {
                letters.push(meaning.letter, (fingerprint as u8, index));
            }
        });
        self.push(code_of(name));
        self.push(1);
    }

    /// Each of its letters loses its present meaning, whichever fingerprint gave that.
    pub(super) fn unload_fingerprint(&mut self) {
        let Some(fingerprint) = self.pop_fingerprint() else { return };
        let meanings = ALL[fingerprint].meanings;
        self.machine
            .ip
            .change_letters(|letters| meanings.iter().for_each(|meaning| letters.pop(meaning.letter)));
    }
}
