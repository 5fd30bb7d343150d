//! The dialects. Each is the standard one but for a few [`Quirk`]s.

use std::rc::Rc;

use super::transaction::Transaction;
use crate::core::{Note, Remedy};

pub const NAMES: [&str; 3] = [STANDARD, STRICT, PYFUNGE];
pub const STANDARD: &str = "standard";
const STRICT: &str = "strict";
const PYFUNGE: &str = "pyfunge";

/// A way in which one dialect differs from the others.
pub struct Quirk {
    dialect: &'static str,
    /// What happens in that dialect, and what in the others.
    there: &'static str,
    elsewhere: &'static str,
}

pub const LEAVES_LINE_END: Quirk =
    Quirk { dialect: STRICT, there: "& leaves a line end unread", elsewhere: "& drops a line end" };

pub const COMPARES_BY_SIGN: Quirk =
    Quirk { dialect: PYFUNGE, there: "STRN's C gives -1, 0 or 1", elsewhere: "STRN's C gives a difference" };

pub const FILES_IGNORE_OFFSET: Quirk = Quirk {
    dialect: PYFUNGE,
    there: "i and o ignore the storage offset",
    elsewhere: "i and o add the storage offset",
};

impl Transaction<'_, '_> {
    /// Whether the run's dialect has `quirk`. An instruction asks only where the answer makes a
    /// difference, so the step is noted as one at which another dialect differs.
    pub fn follows(&mut self, quirk: &Quirk) -> bool {
        let follows = self.machine.dialect == quirk.dialect;
        let (other, words) = if follows { (STANDARD, quirk.elsewhere) } else { (quirk.dialect, quirk.there) };
        let remedy = Some(Remedy::Dialect(other));
        if self.machine.other_dialects.iter().all(|note| note.remedy != remedy) {
            let note = Note { step: Some(self.turn.io.now), remedy, ..Note::new(self.cpu().at, words) };
            Rc::make_mut(&mut self.machine.other_dialects).insert(0, note);
        }
        follows
    }
}
