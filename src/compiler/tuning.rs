//! The thresholds that decide when and how much the compiler compiles.

/// No value here changes a result. Tests choose small ones, so that short runs meet every threshold.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// How many plain steps are taken before the next try, while the machine is in a state that has no entry.
    pub walk_without_entry: u64,
}

impl Default for Tuning {
    fn default() -> Self {
        Tuning { walk_without_entry: 32 }
    }
}

#[cfg(test)]
impl Tuning {
    pub const SMALL: Tuning = Tuning { walk_without_entry: 2 };
}
