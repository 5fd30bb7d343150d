//! Decides when the fast path does not pay. All amounts are in plain steps' worth of time.

use super::Tuning;

/// The debt at which a rest begins, and the most credit that old savings are good for.
const MAX_DEBT: i64 = 1 << 14;
const MAX_CREDIT: i64 = 1 << 22;

/// Each rest in a row is twice as long as the last, up to this. A program that never gains
/// from the compiler so loses under half a percent to it.
const LONGEST_REST: u64 = 1 << 23;

/// Compiled steps earn credit; translating, and going in and out of compiled code, spend it.
pub struct Throttle {
    credit: i64,
    /// The plain steps to take before the fast path is tried again.
    pub rest: u64,
    next_rest: u64,
    shortest_rest: u64,
}

impl Throttle {
    pub fn new(tuning: Tuning) -> Self {
        let Tuning { first_rest, shortest_rest, .. } = tuning;
        Throttle { credit: 0, rest: first_rest, next_rest: shortest_rest, shortest_rest }
    }

    /// How much may be spent before a rest.
    pub fn allowance(&self) -> u64 {
        (self.credit + MAX_DEBT) as u64
    }

    pub fn book(&mut self, gain: u64, cost: u64) {
        self.credit = (self.credit + gain as i64 - cost as i64).min(MAX_CREDIT);
        if self.credit > 8 * MAX_DEBT {
            self.next_rest = self.shortest_rest;
        } else if self.credit <= -MAX_DEBT {
            let overdraft = (-self.credit / MAX_DEBT) as u64;
            self.credit = 0;
            self.rest = self.next_rest * overdraft;
            self.next_rest = (self.next_rest * 2).min(LONGEST_REST);
        }
    }
}
