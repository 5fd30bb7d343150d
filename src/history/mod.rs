//! Time travel: a ring of diffs for the near past, and checkpoints with replay for the rest.
//!
//! A run is determined by its start and its [`Givens`], so any step is the checkpoint before it
//! plus a replay. [`Past`] holds what is needed for that; [`Timeline`] adds the present moment,
//! the ring and the output. All long work is done in calls that take a budget of steps.

mod checkpoints;
mod givens;
mod moment;
mod output;
mod past;
mod ring;
mod stream;
mod timeline;
mod warnings;

pub use givens::{Edit, EditKind, Givens};
pub use moment::Moment;
pub use output::OutputLog;
pub use past::Past;
pub use timeline::{TAIL, Timeline};
use warnings::Warnings;
