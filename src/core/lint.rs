//! What gridbug says about a program: notes on its cells, and the lints that find them in a run.

use std::fmt;

use super::Point;
use super::words::grouped;

/// A warning or an error about a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub at: Point,
    pub text: String,
    /// The step at which the cell is about to run; `None` for what loading finds.
    pub step: Option<u64>,
    pub remedy: Option<Remedy>,
}

impl Note {
    pub fn new(at: Point, text: impl Into<String>) -> Self {
        Note { at, text: text.into(), step: None, remedy: None }
    }

    pub fn about_file(text: impl Into<String>) -> Self {
        Note::new(Point::ORIGIN, text)
    }

    pub fn with_remedy(self, remedy: Remedy) -> Self {
        Note { remedy: Some(remedy), ..self }
    }
}

/// The words of a run that hangs or fails, followed by the [`other_dialects`](super::Inspect::other_dialects)
/// that might help.
pub fn with_advice(words: &str, other_dialects: &[Note]) -> String {
    let advice = |note: &Note| {
        Some(format!(
            "--{}, where {} (step {}, at {})",
            note.remedy?,
            note.text,
            grouped(note.step?),
            note.at
        ))
    };
    match Vec::from_iter(other_dialects.iter().filter_map(advice)).join(", or ") {
        advice if advice.is_empty() => words.to_owned(),
        advice => format!("{words}; try {advice}"),
    }
}

/// Another way to load the program, under which it may mean what its author did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    Dialect(&'static str),
    Language(&'static str),
}

/// As a command; with `--` before it, as an option.
impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Remedy::Dialect(name) => write!(f, "dialect {name}"),
            Remedy::Language(name) => write!(f, "lang {name}"),
        }
    }
}

/// A kind of thing that a language's rules swallow, though it is likely a mistake. Each language
/// numbers its own, from 0 to 31.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lint(pub u8);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lints(u32);

impl Lints {
    pub const NONE: Lints = Lints(0);
    pub const ALL: Lints = Lints(u32::MAX);

    #[inline]
    pub fn contains(self, lint: Lint) -> bool {
        self.0 >> lint.0 & 1 != 0
    }

    pub fn includes(self, other: Lints) -> bool {
        other.0 & !self.0 == 0
    }

    pub fn with(self, lint: Lint) -> Self {
        Lints(self.0 | 1 << lint.0)
    }

    pub fn without(self, lint: Lint) -> Self {
        Lints(self.0 & !(1 << lint.0))
    }
}
