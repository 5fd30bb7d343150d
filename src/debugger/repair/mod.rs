//! `fix`: tries small changes to a program until it writes what is expected.
//!
//! A [`Problem`] is the program and its cases. The [`search`] goes through the stages, and keeps the
//! [`Findings`] up to date. It runs nothing itself, but gives orders to a `Crew` of workers:
//!
//! | File | Its job |
//! | --- | --- |
//! | `survey.rs` | which cells a failing run uses, and from which step on |
//! | `candidates.rs` | the [`Change`]s that are worth trying there |
//! | `field.rs` | those that are still in the running, and the patience that they get next |
//! | `trial.rs` | one run against the expected output |
//! | `worker.rs` | tries each change from the step that first uses it, and proves a fix on the real text |
//! | `crew.rs` | hands orders to threads, and gives their reports back in order |
//! | `prospects.rs` | which single changes to go on from, in the search for two |
//!
//! A report depends on nothing but its order, and work is counted rather than timed. So the findings
//! are the same on any machine and with any number of threads.

mod candidates;
mod change;
mod crew;
mod field;
mod findings;
mod problem;
mod prospects;
mod search;
mod survey;
mod trial;
mod worker;

pub use change::{Change, changed};
pub use crew::Threads;
pub use findings::{Close, Findings, Fix};
pub use problem::{Goal, Problem, Tactics};
pub use prospects::Prospect;
pub use search::search;
