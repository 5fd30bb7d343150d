//! Decides when the fast path does not pay.

/// Costs, in plain steps' worth of time.
const COST_TO_ENTER: u64 = 8;
const COST_TO_COMPILE: u64 = 100;
const COST_TO_TRACE_A_STEP: u64 = 6;

/// A program that runs up this debt, such as one that keeps rewriting its path, gets `REST` plain
/// steps. It so loses under 1% to the attempt.
const MAX_DEBT: u64 = 1 << 17;
const REST: u64 = 1 << 24;

/// Entering the compiled code is a cost, and every compiled step pays one off. Compiling is an
/// investment, which becomes a cost only if the code is dropped before it has paid.
#[derive(Default)]
pub struct Account {
    debt: u64,
    invested: u64,
    /// The plain steps to take before the fast path is tried again.
    pub rest: u64,
}

impl Account {
    pub fn compiled(&mut self, traced_steps: u64) {
        self.invested += COST_TO_COMPILE + COST_TO_TRACE_A_STEP * traced_steps;
    }

    pub fn dropped_code(&mut self) {
        self.debt += std::mem::take(&mut self.invested);
    }

    /// Books a sprint of that many steps. Tells whether a rest begins.
    pub fn sprinted(&mut self, steps: u64) -> bool {
        let owed = self.debt + COST_TO_ENTER;
        (self.debt, self.invested) =
            (owed.saturating_sub(steps), self.invested.saturating_sub(steps.saturating_sub(owed)));
        if self.debt > MAX_DEBT {
            *self = Account { debt: 0, invested: 0, rest: REST };
        }
        self.rest > 0
    }
}
