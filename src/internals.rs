//! What the binary, the benchmarks and the fuzzers need. Nothing here is promised to stay.

pub use crate::cli::main;
