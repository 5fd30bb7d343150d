//! What a session tells its client.

use crate::core::words::printable;
use crate::core::{Note, Point};

/// Why a command was not carried out. The session is as it was before.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{0}")]
    Command(String),
    /// The message begins with its place in a file.
    #[error("{0}")]
    InFile(String),
}

impl From<String> for Refusal {
    fn from(why: String) -> Self {
        Refusal::Command(printable(&why))
    }
}

impl From<&str> for Refusal {
    fn from(why: &str) -> Self {
        why.to_owned().into()
    }
}

/// Something that a client shows.
#[derive(Debug, PartialEq)]
pub enum Reply {
    /// The result of `print` or `info`.
    Answer(String),
    /// Lines with tabs between their columns.
    Table {
        title: &'static str,
        columns: &'static [&'static str],
        rows: String,
    },
    /// The client is to write [`Session::snapshot`].
    State,
    /// A screen is to show its pane of log rows.
    Logs,
    /// A screen is to show its tree of causes. Other clients have these lines for the hops.
    Causes(Vec<String>),
    /// Cells of the code, in reading order. A screen puts its cursor on the next one.
    Places(Vec<Point>),
    Help(String),
    Notice(String),
    Warning(String),
    /// A warning about a cell of the program.
    Finding(Note),
    /// A move ended, for this reason.
    Stopped(String),
    /// A move ended in a runtime error.
    Failed(String),
    /// A move ended with this proof.
    NeverHalts(Note),
    /// A move ended because the output is not as expected.
    Mismatch(Note),
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Paused,
    Running,
    Waiting,
    Halted,
    Error,
}
