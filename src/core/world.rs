//! What a program can learn of the world besides its input. A replay must be the run, so every
//! answer is given once and then remembered.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::words::grouped;
use super::{Io, Trap};

/// The files that a program reads may have this size together, and so may those that it writes.
pub const MAX_FILE_BYTES: usize = 8 << 20;
pub const MAX_FILES: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub struct World {
    /// When the run began, in seconds since 1970.
    pub started: i64,
    /// The name of the program's file.
    pub argument: String,
    /// A program without a folder has no files.
    pub folder: Option<Arc<Folder>>,
    pub edition: Edition,
}

/// Which of gridbug's rules a run follows. A saved session is a replay, so it keeps those that it was made with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edition {
    /// Only old saved sessions have it. The page on Funge-98 tells how it differs.
    First,
    #[default]
    Second,
}

/// One folder of the real disk. No name leads out of it.
pub trait Disk: Debug + Send + Sync {
    /// At most `limit` bytes of a regular file.
    fn read(&self, name: &str, limit: usize) -> Option<Vec<u8>>;

    fn can_write(&self, name: &str) -> bool;
}

/// What a folder has answered about one name; `None` where it has not been asked.
#[derive(Clone, Debug, Default)]
pub struct Known {
    pub contents: Option<Option<Arc<[u8]>>>,
    pub is_writable: Option<bool>,
}

#[derive(Debug, Default)]
pub struct Folder {
    /// A saved session has a folder's answers, but no right to its disk.
    disk: Option<Arc<dyn Disk>>,
    known: Mutex<BTreeMap<String, Known>>,
}

impl Folder {
    pub fn new(disk: Option<Arc<dyn Disk>>, known: BTreeMap<String, Known>) -> Arc<Self> {
        Arc::new(Folder { disk, known: Mutex::new(known) })
    }

    pub fn disk(&self) -> Option<Arc<dyn Disk>> {
        self.disk.clone()
    }

    pub fn known(&self) -> BTreeMap<String, Known> {
        self.answers().clone()
    }

    /// Forgets all that it has answered beyond what `earlier` has.
    pub fn reset_to(&self, earlier: &Folder) {
        *self.answers() = earlier.known();
    }

    fn answers(&self) -> MutexGuard<'_, BTreeMap<String, Known>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn read(&self, name: &str, io: &Io<'_>) -> Result<Option<Arc<[u8]>>, Trap> {
        if let Some(contents) = self.about(name)?.contents {
            return Ok(contents);
        }
        let size = |known: &Known| Some(known.contents.as_ref()?.as_ref()?.len());
        let used: usize = self.answers().values().filter_map(size).sum();
        let room = MAX_FILE_BYTES.saturating_sub(used);
        let contents = self.disk_for(io)?.and_then(|disk| disk.read(name, room + 1));
        if contents.as_ref().is_some_and(|bytes| bytes.len() > room) {
            let limit = MAX_FILE_BYTES >> 20;
            return Err(format!("the files read would pass their limit of {limit} MiB").into());
        }
        let contents = contents.map(Arc::from);
        self.answers().entry(name.to_owned()).or_default().contents = Some(contents.clone());
        Ok(contents)
    }

    pub fn can_write(&self, name: &str, io: &Io<'_>) -> Result<bool, Trap> {
        if let Some(is_writable) = self.about(name)?.is_writable {
            return Ok(is_writable);
        }
        let is_writable = self.disk_for(io)?.is_none_or(|disk| disk.can_write(name));
        self.answers().entry(name.to_owned()).or_default().is_writable = Some(is_writable);
        Ok(is_writable)
    }

    /// Every new answer comes through here, so a step that is only looked at neither gets nor leaves one.
    fn disk_for(&self, io: &Io<'_>) -> Result<Option<&dyn Disk>, Trap> {
        if io.reaches_disk { Ok(self.disk.as_deref()) } else { Err(Trap::NeedsInput) }
    }

    fn about(&self, name: &str) -> Result<Known, String> {
        let known = self.answers();
        let fresh = || (known.len() < MAX_FILES).then(Known::default);
        let limit = || format!("the program has named its limit of {} files", grouped(MAX_FILES));
        known.get(name).cloned().or_else(fresh).ok_or_else(limit)
    }
}
