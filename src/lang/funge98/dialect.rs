//! The dialects. Each is the standard one but for a few [`Quirk`]s.

pub const NAMES: [&str; 3] = [STANDARD, STRICT, PYFUNGE];
pub const STANDARD: &str = "standard";
const STRICT: &str = "strict";
const PYFUNGE: &str = "pyfunge";

/// A way in which one dialect differs from the others.
pub struct Quirk {
    dialect: &'static str,
}

pub const LEAVES_LINE_END: Quirk = Quirk { dialect: STRICT };
pub const COMPARES_BY_SIGN: Quirk = Quirk { dialect: PYFUNGE };
pub const FILES_IGNORE_OFFSET: Quirk = Quirk { dialect: PYFUNGE };

impl super::transaction::Transaction<'_, '_> {
    /// Whether the run's dialect has `quirk`. An instruction asks only where the answer makes a difference.
    pub fn follows(&mut self, quirk: &Quirk) -> bool {
        self.machine.dialect == quirk.dialect
    }
}
