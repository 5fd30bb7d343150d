//! The [`Host`] made of the real files and input.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::feed::InputFeed;
use super::{files, replace};
use crate::debugger::{Feed, Host};

pub struct RealHost {
    feed: InputFeed,
    /// Where the program's input comes from.
    input: PathBuf,
    last_stamp: Option<(SystemTime, u64)>,
}

impl RealHost {
    pub fn new(feed: InputFeed, input: &Path) -> Self {
        RealHost { feed, input: input.to_owned(), last_stamp: None }
    }
}

impl Host for RealHost {
    fn read(&mut self, path: &Path, limit: usize) -> Result<Vec<u8>, String> {
        files::read(path, limit)
    }

    fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        if files::is_same_file(path, &self.input) {
            return Err("that file holds the program's input; choose another name".to_owned());
        }
        replace::write(path, |file| file.write_all(bytes))
    }

    fn has_file(&self, path: &Path) -> bool {
        files::expanded(path).is_file()
    }

    fn is_same_file(&self, a: &Path, b: &Path) -> bool {
        a == b || files::is_same_file(a, b)
    }

    fn was_touched(&mut self, path: &Path) -> bool {
        let about = fs::metadata(files::expanded(path)).ok().filter(fs::Metadata::is_file);
        let stamp = about.and_then(|about| Some((about.modified().ok()?, about.len())));
        std::mem::replace(&mut self.last_stamp, stamp) != stamp
    }

    fn more_input(&mut self, needed: bool) -> Feed {
        self.feed.next(needed)
    }

    fn drop_input(&mut self) {
        self.feed.detach();
    }
}
