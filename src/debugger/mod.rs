//! A debugging session: commands, expressions and stop points over a timeline.
//!
//! The screen, `-x` and `source` all give [`Command`]s to one [`Session`]. A command that takes
//! time only starts a job, which the client drives in slices with [`Session::work`].

mod analysis;
mod annotations;
mod causes;
mod checker;
mod command;
mod cycle;
mod document;
mod editing;
mod expected;
mod expr;
mod heat;
mod host;
mod job;
mod logs;
mod program;
mod reply;
mod run;
mod scripts;
mod session;
mod state;
mod tally;
mod task;
#[cfg(test)]
mod tests;
mod workspace;

pub use crate::history::Epoch;
use annotations::Annotations;
pub use annotations::{Marks, Names, Site, Stop, StopKind, Vocabulary};
pub use causes::{Branching, Row as CauseRow};
pub use command::{COMMANDS, Command, Direction, DroppedEdits, Speed, Subject, complete};
pub use cycle::Cycle;
use document::Document;
pub use document::Unsaved;
pub use editing::{Rewrite, Turn};
pub use expected::{Difference, Judge, Mismatch, Verdict};
pub use expr::{Expression, names as expression_names, tokens};
pub use heat::Heat;
pub use host::{Host, Isolated};
pub use logs::{LogRow, LogWindow};
pub use program::{Choices, LoadError, Program};
pub use reply::{Arrival, Met, Refusal, Replies, Reply, Status};
pub use run::{Feed, InputSource, Limits};
use run::{MAX_INPUT, Run};
pub use session::{RerunTarget, RerunTarget as Aim, Session};
use state::Snapshot;
pub use state::{write_grid, written_up_to};
use task::{Completion, Task};
use workspace::Workspace;
