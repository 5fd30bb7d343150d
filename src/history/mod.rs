//! Time travel: a ring of diffs for the near past, and checkpoints with replay for the rest.
//!
//! A run is determined by its start and its [`RunInputs`], so any step is the checkpoint before it
//! plus a replay. [`Past`] holds what is needed for that; [`Timeline`] adds the present moment,
//! the ring and the output. All long work is done in calls that take a budget of steps.

mod checkpoints;
mod epoch;
mod inputs;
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
pub use moment::Moment;
pub use output::OutputLog;
pub use past::Past;
pub use scan::{LOOK_COST, Leg, Scan, Track};
pub use timeline::{TAIL, Timeline};
use warnings::Warnings;
pub use windows::Windows;
