//! What Gamaplee's rules swallow, though it is likely a mistake.

use super::Gamaplee;
use super::command::Reading;
use crate::core::{Io, Lint, Notation, Note, Number};

const ODD_COUNT: Lint = Lint(0);
const NO_INPUT: Lint = Lint(1);

impl Gamaplee {
    fn note(&self, text: String) -> Note {
        Note::new(self.commands[self.cpu.next].at(), text)
    }

    #[inline]
    pub(super) fn warn_of_count(&self, count: &Number, passes: u64, io: &mut Io<'_>) {
        if count.is_negative() || !count.is_whole() {
            io.warn(ODD_COUNT, || {
                let count = count.brief(Notation::Python, 24);
                self.note(format!(
                    "a bracket cannot repeat {count} times, so this one takes that for {passes}"
                ))
            });
        }
    }

    /// Reading text up to its end is how programs stop, but a number is asked for in order to be used.
    pub(super) fn warn_of_end(&self, reading: Reading, io: &mut Io<'_>) {
        if reading != Reading::Character && io.has_no_input() {
            let text = "the input is empty, so the program halts here; pipe some in, or use --input";
            io.warn(NO_INPUT, || self.note(text.to_owned()));
        }
    }
}
