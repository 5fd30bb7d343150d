//! Where an IP reflects for a reason that its author may not expect.

use super::{Funge, dialect};
use crate::core::{Lint, Note, Observer, Remedy};
use crate::lang::funge::Step;
use crate::lang::funge::lints::SHARED;
use crate::lang::funge::words::{quoted_bytes, symbol_and_name};

pub const NO_INSTRUCTION: Lint = Lint(SHARED);
pub const NO_FINGERPRINT: Lint = Lint(SHARED + 1);
pub const NO_FILES: Lint = Lint(SHARED + 2);
pub const BAD_FILE: Lint = Lint(SHARED + 3);

/// Each fingerprint has a lint of its own, so that a reflection that is meant hides few others.
pub const fn bad_argument(fingerprint: u8) -> Lint {
    Lint(SHARED + 4 + fingerprint)
}

type Words = (String, Option<Remedy>);

impl<O: Observer> Step<'_, '_, Funge, O> {
    /// Reflects, with a warning.
    #[inline]
    pub fn refuse(&mut self, lint: Lint, words: impl FnOnce() -> Words) {
        let at = self.cpu().at;
        self.turn.io.warn(lint, || {
            let (text, remedy) = words();
            Note { remedy, ..Note::new(at, text) }
        });
        self.reflect();
    }
}

pub fn no_instruction(cell: i64) -> Words {
    const OLDER: Remedy = Remedy::Language("befunge");
    let (symbol, name) = symbol_and_name(cell);
    let (why, remedy) = match symbol {
        Some('=') => ("gridbug runs no command for a program".to_owned(), None),
        Some('h' | 'l' | 'm') => ("it needs three dimensions".to_owned(), None),
        Some('V') => ("no fingerprint that is loaded has it, and a small v heads south".to_owned(), None),
        Some('A'..='Z') => ("no fingerprint that is loaded has it; ( loads one".to_owned(), None),
        _ => (format!("it is no Funge-98 instruction; with --{OLDER} it does nothing"), Some(OLDER)),
    };
    (format!("the IP reflects at {name}: {why}"), remedy)
}

pub fn no_fingerprint(code: i64, known: &[&str]) -> Words {
    let letters = code.to_be_bytes().into_iter().skip_while(|&byte| byte == 0).map(char::from);
    let name = Some(letters.collect::<String>())
        .filter(|name| !name.is_empty() && name.chars().all(|letter| letter.is_ascii_graphic()));
    let name = name.unwrap_or_else(|| format!("{code:#x}"));
    (format!("there is no fingerprint {name}, so the IP reflects; gridbug has {}", known.join(" ")), None)
}

pub fn newer_fingerprint(name: &str) -> Words {
    const AGAIN: Remedy = Remedy::Dialect(dialect::STANDARD);
    let why = format!("the saved session is older than the fingerprint {name}");
    (format!("{why}, so the IP reflects; `{AGAIN}` loads the program with it"), Some(AGAIN))
}

pub fn no_files(instruction: char) -> Words {
    (format!("{instruction} reflects, since the program has no files; --files DIR gives it a folder"), None)
}

pub fn bad_file(instruction: char, name: &[u8]) -> Words {
    let name = quoted_bytes(name);
    let verb = if instruction == 'i' { "read" } else { "write" };
    (format!("{instruction} cannot {verb} {name} inside the folder of --files, so it reflects"), None)
}
