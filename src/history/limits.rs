//! The numbers that bound a run, and the sizes in which its past is kept and searched.

/// Users set the first two. Tests also make the others small, so that short runs reach them.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The step that no run goes past.
    pub last_step: u64,
    /// `None` for a run that only goes forwards, and so takes any amount of input and output.
    pub history_bytes: Option<usize>,
    /// The steps between the first checkpoints. Closer together, they would cost more than they save.
    pub first_spacing: u64,
    /// A large torus makes even an unchanged checkpoint costly, so each of its bytes asks for this spacing.
    pub spacing_per_byte: u64,
    /// A run without history drops its input in pieces of at least this many bytes.
    pub input_piece: usize,
    /// The steps before a run first looks for a cycle.
    pub first_probe: u64,
    /// The work, in plain steps, that may go into checking output which the run has not written yet.
    pub look_ahead: u64,
    /// The work that `test` gives a case, if there is no last step.
    pub case_work: u64,
    /// The work that `fix` may do, on all cores together.
    pub search_work: u64,
    /// The log rows that are kept at hand on each side of a step.
    pub log_margin: usize,
    /// `why` traces pieces of this many steps, whose transfers are still cached when they are read.
    pub traced_piece: u64,
    /// Where a value keeps moving, it skims pieces of this many steps, whose records may take so many bytes.
    pub skimmed_piece: u64,
    pub skimmed_bytes: usize,
    /// It cuts a segment into at most this many pieces, whose starts take at most so many bytes.
    pub pieces: u64,
    pub piece_bytes: usize,
    /// The transfers that it keeps at once.
    pub transfers: u64,
    /// After so many steps without a store it runs under a guard, which takes as long to compile as they to trace.
    pub quiet_steps: u64,
    /// That run follows up this many stores, in the hope that one of them is the last.
    pub stores_tested: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            last_step: u64::MAX,
            history_bytes: Some(256 << 20),
            first_spacing: 1 << 16,
            spacing_per_byte: 64,
            input_piece: 1 << 20,
            first_probe: 1 << 17,
            look_ahead: 1 << 26,
            case_work: 1 << 32,
            search_work: 1_000_000_000,
            log_margin: 128,
            traced_piece: 1 << 13,
            skimmed_piece: 1 << 21,
            skimmed_bytes: 8 << 20,
            pieces: 1024,
            piece_bytes: 64 << 20,
            transfers: 1 << 18,
            quiet_steps: 1 << 18,
            stores_tested: 16,
        }
    }
}
