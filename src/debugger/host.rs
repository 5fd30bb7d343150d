//! What a session needs from the world outside.

use std::path::Path;

/// The most input that a session keeps.
pub const MAX_INPUT: usize = 32 << 20;

/// An answer to the call for more of the program's input.
#[derive(Debug, PartialEq, Eq)]
pub enum Feed {
    Bytes(Vec<u8>),
    End,
    /// A pipe has nothing yet; ask again.
    Pending,
    /// There is no file or pipe, so the user has to give it.
    Keyboard,
}

/// Errors are whole messages that name the file and say what to do.
pub trait Host {
    /// Refuses a file or stream of more than `limit` bytes.
    fn read(&mut self, path: &Path, limit: usize) -> Result<Vec<u8>, String>;

    /// Replaces the file all at once, or leaves it as it was.
    fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<(), String>;

    fn has_file(&self, _path: &Path) -> bool {
        false
    }

    /// Whether both paths lead to one file.
    fn is_same_file(&self, a: &Path, b: &Path) -> bool {
        a == b
    }

    /// Whether the file may have changed since the last call. It must be cheap.
    fn was_touched(&mut self, _path: &Path) -> bool {
        false
    }

    /// `needed` is false where the session only collects what a file or pipe already holds.
    fn more_input(&mut self, needed: bool) -> Feed;

    /// From now on, the input comes from elsewhere than the file or pipe.
    fn drop_input(&mut self) {}
}

/// A host with no files and no input.
pub struct Isolated;

impl Host for Isolated {
    fn read(&mut self, path: &Path, _: usize) -> Result<Vec<u8>, String> {
        Err(format!("cannot read {}: this debugger has no files", path.display()))
    }

    fn write(&mut self, path: &Path, _: &[u8]) -> Result<(), String> {
        Err(format!("cannot write {}: this debugger has no files", path.display()))
    }

    fn more_input(&mut self, needed: bool) -> Feed {
        if needed { Feed::End } else { Feed::Pending }
    }
}
