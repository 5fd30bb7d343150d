//! Time travel: a ring of diffs for the near past, and checkpoints with replay for the rest.
//!
//! - A [`Moment`] is a machine at a step. A run is determined by its start and its [`RunInputs`], so
//!   any step is the checkpoint before it plus a replay.
//! - [`Past`] holds those checkpoints, within the [`Limits`].
//! - [`Timeline`] adds the present moment, the ring of diffs and the output.
//! - A [`Scan`] runs a moment forwards under guards, and [`Windows`] cuts the past into ranges, latest
//!   first. Every search is made of these two, and takes a budget so that it can be done in slices.
//! - The timeline's [`Epoch`] changes when the run becomes another. A [`Derived`] value carries it.

mod checkpoints;
mod epoch;
mod inputs;
mod limits;
mod moment;
mod output;
mod past;
mod ring;
mod scan;
mod stream;
mod timeline;
mod warnings;
mod windows;

pub use epoch::{Derived, Epoch};
pub use inputs::{Edit, EditKind, RunInputs};
pub use limits::Limits;
pub use moment::Moment;
pub use output::OutputLog;
pub use past::Past;
pub use scan::{LOOK_COST, Leg, Scan, Track};
pub use timeline::{TAIL, Timeline};
use warnings::Warnings;
pub use windows::Windows;
