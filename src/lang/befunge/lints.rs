//! What Befunge-93's rules swallow, though it is likely a mistake.

use super::{Befunge, Instruction, Operator};
use crate::core::words::quoted_char;
use crate::core::{Lint, Note, Point, Remedy};

pub const CUT_VALUE: Lint = Lint(0);
pub const OFF_TORUS: Lint = Lint(1);
pub const ZERO_DIVISOR: Lint = Lint(2);
pub const NO_INSTRUCTION: Lint = Lint(3);
pub const OVERFLOW: Lint = Lint(4);
pub const CUT_OUTPUT: Lint = Lint(5);
pub const NO_NUMBER: Lint = Lint(6);

pub const WIDE: Remedy = Remedy::Dialect("wide");
const FUNGE_98: Remedy = Remedy::Language("funge98");

/// What Funge-98 adds in two dimensions. Its capitals mean nothing until a `(` has run.
const LATER_INSTRUCTIONS: &str = "abcdefijknoqrstuwxyz'();=[]{}";

/// What `,` can write without loss: a byte, with or without a sign.
pub const BYTES: std::ops::RangeInclusive<i64> = -128..=255;

/// Whether a cell that does nothing looks as if it might. Loading warns of the tabs that matter.
#[inline]
pub fn is_stray(cell: i64) -> bool {
    cell != i64::from(b' ') && cell != i64::from(b'\t')
}

#[inline]
pub fn of_calculation(operator: Operator, a: i64, b: i64) -> Option<Lint> {
    let overflows = match operator {
        Operator::Add => a.checked_add(b).is_none(),
        Operator::Subtract => a.checked_sub(b).is_none(),
        Operator::Multiply => a.checked_mul(b).is_none(),
        Operator::Divide | Operator::Remainder => return (b == 0).then_some(ZERO_DIVISOR),
        Operator::Greater => false,
    };
    overflows.then_some(OVERFLOW)
}

/// The words for each warning, while the IP is still on its cell.
impl Befunge {
    fn note(&self, text: String) -> Note {
        Note::new(self.cpu.ip, text)
    }

    fn sign(&self) -> char {
        char::from(self.torus.get(self.cpu.ip) as u8)
    }

    pub(super) fn cut_value(&self, value: i64, cell: i64, at: Point) -> Note {
        self.note(format!(
            "p stores {value} at {at}, but a cell holds only -128 to 127, so it becomes {cell}; --{WIDE} has 64-bit cells"
        ))
        .with_remedy(WIDE)
    }

    pub(super) fn off_torus(&self, at: Point) -> Note {
        let (sign, area) = (self.sign(), self.torus.area());
        let loss = if self.instruction() == Instruction::Put { "its value is dropped" } else { "it gives 0" };
        let what = format!(
            "{sign} reaches cell {at}, off the torus of {} × {}, so {loss}",
            area.width(),
            area.height()
        );
        if self.file_area.contains(at) {
            return self
                .note(format!("{what}; --{WIDE} fits the torus to the file, and --{FUNGE_98} has no edges"))
                .with_remedy(WIDE);
        }
        self.note(format!("{what}; --{FUNGE_98} has no edges")).with_remedy(FUNGE_98)
    }

    pub(super) fn bad_calculation(&self, operator: Operator, a: i64, b: i64) -> Note {
        let (sign, result) = (self.sign(), operator.apply(a, b));
        self.note(match operator {
            Operator::Divide | Operator::Remainder => format!("{a} {sign} 0 divides by zero, which gives 0"),
            _ => format!("{a} {sign} {b} does not fit in 64 bits, and wraps to {result}"),
        })
    }

    pub(super) fn no_instruction(&self) -> Note {
        let cell = self.torus.get(self.cpu.ip);
        let symbol = u8::try_from(cell).ok().filter(u8::is_ascii_graphic).map(char::from);
        let name = symbol.map_or_else(|| format!("the value {cell}"), quoted_char);
        let what = format!("the IP runs {name}, which is no Befunge-93 instruction and does nothing");
        match symbol {
            Some('V') => self.note(format!("{what}; a small v heads south")),
            Some(symbol) if LATER_INSTRUCTIONS.contains(symbol) => {
                self.note(format!("{what}; if this is Funge-98, use --{FUNGE_98}")).with_remedy(FUNGE_98)
            }
            _ => self.note(format!("{what}; keep titles, comments and data off its path")),
        }
    }

    pub(super) fn cut_output(&self, value: i64) -> Note {
        self.note(format!(", writes one byte, so {value} comes out as {}; . writes a number", value as u8))
    }

    pub(super) fn no_number(&self, found: Option<char>) -> Note {
        self.note(match found {
            Some(found) => format!(
                "& finds {} in the input, not a number, so it gives -1 and leaves that unread",
                quoted_char(found)
            ),
            None => "& wants a number and the input is empty, so it gives -1; pipe one in, or use --input"
                .to_owned(),
        })
    }
}
