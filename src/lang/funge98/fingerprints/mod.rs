//! The fingerprints. A [`Fingerprint`] is a name and a list of [`Meaning`]s, each of which is what one
//! capital letter does and what *Next* calls it. [`ALL`] lists those that a program can load.

mod arithmetic;
mod cells;
mod floats;
mod forth;
mod strings;
mod subroutines;
mod timer;
mod toys;

use std::rc::Rc;

use super::letters::{LETTERS, Letters};
use super::lints;
use super::transaction::Transaction;

pub struct Fingerprint {
    pub name: &'static str,
    pub meanings: &'static [Meaning],
}

pub struct Meaning {
    pub letter: u8,
    /// A few words that follow the fingerprint's name.
    pub doc: &'static str,
    pub run: fn(&mut Transaction<'_, '_>),
}

const fn means(letter: u8, doc: &'static str, run: fn(&mut Transaction<'_, '_>)) -> Meaning {
    Meaning { letter, doc, run }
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

pub static ALL: [&Fingerprint; 16] = [
    &arithmetic::BASE,
    &arithmetic::BOOL,
    &floats::FIXP,
    &floats::FPDP,
    &floats::FPSP,
    &forth::FRTH,
    &timer::HRTI,
    &cells::INDV,
    &arithmetic::MODU,
    &NULL,
    &cells::ORTH,
    &cells::REFC,
    &arithmetic::ROMA,
    &strings::STRN,
    &subroutines::SUBR,
    &toys::TOYS,
];

impl Letters {
    /// What `letter` means now, with the name of the fingerprint that says so.
    #[inline]
    pub fn meaning(&self, letter: u8) -> Option<(&'static str, &'static Meaning)> {
        let (fingerprint, index) = self.top(letter)?;
        let Fingerprint { name, meanings } = ALL[usize::from(fingerprint)];
        Some((name, &meanings[usize::from(index)]))
    }

    /// Each fingerprint that gives some letters their meaning now, and those letters.
    pub fn by_fingerprint(&self) -> impl Iterator<Item = (&'static str, String)> {
        let letters_of = |name: &str| {
            let is_own = |letter: &u8| self.meaning(*letter).is_some_and(|(owner, _)| owner == name);
            (b'A'..=b'Z').filter(is_own).map(char::from).collect::<String>()
        };
        ALL.iter()
            .map(move |fingerprint| (fingerprint.name, letters_of(fingerprint.name)))
            .filter(|(_, letters)| !letters.is_empty())
    }
}

fn code_of(name: &str) -> i64 {
    name.bytes().fold(0, |code, letter| code << 8 | i64::from(letter))
}

impl Transaction<'_, '_> {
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
        let index_of = |code: i64| ALL.iter().position(|fingerprint| code_of(fingerprint.name) == code);
        let name_of =
            |&code: &i64| index_of(code).map_or(format!("{code:#x}"), |index| ALL[index].name.to_owned());
        let code = self.in_one_clause("pop", pop, name_of);
        if index_of(code).is_none() {
            self.refuse(lints::NO_FINGERPRINT, || lints::no_fingerprint(code, &ALL.map(|known| known.name)));
        }
        index_of(code)
    }

    pub(super) fn load_fingerprint(&mut self) {
        let Some(fingerprint) = self.pop_fingerprint() else { return };
        let (Fingerprint { name, meanings }, letters) =
            (ALL[fingerprint], Rc::make_mut(&mut self.machine.ip.letters));
        for (index, meaning) in (0..).zip(*meanings) {
            letters.push(meaning.letter, (fingerprint as u8, index));
        }
        self.push(code_of(name));
        self.push(1);
    }

    /// Each of its letters loses its present meaning, whichever fingerprint gave that.
    pub(super) fn unload_fingerprint(&mut self) {
        let Some(fingerprint) = self.pop_fingerprint() else { return };
        let letters = Rc::make_mut(&mut self.machine.ip.letters);
        for meaning in ALL[fingerprint].meanings {
            letters.pop(meaning.letter);
        }
    }
}
