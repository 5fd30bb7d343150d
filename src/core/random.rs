//! The seeded generator that is part of a machine's state.

use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

/// One seed gives one run in every release, so neither the stream nor the way that its bits
/// become choices may ever change.
#[derive(Clone, Debug, PartialEq)]
pub struct Random(Pcg32);

impl Random {
    pub fn new(seed: u64) -> Self {
        const STREAM: u64 = 54;
        Random(Pcg32::new(seed, STREAM))
    }

    /// A number from `low` to `high`. For the small ranges in use, the bias is below 2^-22.
    #[inline]
    pub fn between(&mut self, low: u32, high: u32) -> u32 {
        low + ((u64::from(self.0.next_u32()) * u64::from(high - low + 1)) >> 32) as u32
    }

    #[inline]
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0, choices.len() as u32 - 1) as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stream_is_pinned() {
        // PCG32's published first outputs for state 42 and stream 54 are a15c02b7, 7b47f409, ba1d3330.
        let mut random = Random::new(42);
        assert_eq!([(); 3].map(|()| random.between(0, 0xffff)), [0xa15c, 0x7b47, 0xba1d]);
    }
}
