//! The thresholds that decide when and how much the compiler compiles.

/// No value here changes a result. Tests choose small ones, so that short runs meet every threshold.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// How many plain steps are taken before the next try, while the machine is in a state that has no entry.
    pub walk_without_entry: u64,
    /// A new machine takes this many plain steps first, since many machines are only asked for a few.
    pub first_rest: u64,
    /// How many plain steps are taken when compiling has stopped paying.
    pub shortest_rest: u64,
    /// The most steps in a block, not counting its folded loops and the paths from its branch.
    pub max_block_steps: u64,
    /// Once needless side exits have cost this many plain steps, better fitting blocks are translated.
    pub max_false_alarms: u64,
    /// At most this many more values of the stack go into the window when a block finds too few there.
    pub window_refill: usize,
    /// It does not pay to fold `step` out of the conditions for fewer steps than this.
    pub short_span: u64,
    /// The most weight in one region of native code.
    #[cfg(feature = "native")]
    pub max_region_weight: u64,
    /// Native code marks the page of each store into an array that is larger than this. For a smaller
    /// one, it costs less to compare all pages at each checkpoint.
    #[cfg(feature = "native")]
    pub max_unmarked_bytes: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Tuning {
            walk_without_entry: 256,
            first_rest: 1 << 11,
            shortest_rest: 1 << 14,
            max_block_steps: 1000,
            max_false_alarms: 1 << 14,
            window_refill: 512,
            short_span: 1 << 14,
            #[cfg(feature = "native")]
            max_region_weight: 1 << 14,
            #[cfg(feature = "native")]
            max_unmarked_bytes: 1 << 16,
        }
    }
}

#[cfg(test)]
impl Tuning {
    pub const SMALL: Tuning = Tuning {
        walk_without_entry: 2,
        first_rest: 0,
        shortest_rest: 1 << 6,
        max_block_steps: 120,
        max_false_alarms: 1 << 6,
        window_refill: 2,
        short_span: 1 << 6,
        #[cfg(feature = "native")]
        max_region_weight: 300,
        #[cfg(feature = "native")]
        max_unmarked_bytes: 1 << 14,
    };
}
