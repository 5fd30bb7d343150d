//! The real files, and the [`Host`] made of them.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::time::SystemTime;

use tempfile::NamedTempFile;

use super::feed::InputFeed;
use crate::core::words::printable;
use crate::debugger::{Feed, Host};

/// A message for a failed access, without the system's error number.
pub fn failure(verb: &str, path: &Path, error: &io::Error) -> String {
    let why = match error.kind() {
        io::ErrorKind::NotFound if verb == "read" => {
            "there is no such file; check its name and folder".to_owned()
        }
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder; name a file".to_owned(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    };
    printable(&format!("cannot {verb} {}: {why}", path.display()))
}

pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(|error| failure("read", path, &error))? > limit {
        return Err(printable(&format!(
            "{} is larger than the limit of {} MiB",
            path.display(),
            limit >> 20
        )));
    }
    Ok(bytes)
}

/// Writes beside the file and then renames, so that a failure leaves the old file whole.
pub fn write(path: &Path, fill: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<(), String> {
    let fill_file = |file: &File| {
        let mut writer = BufWriter::new(file);
        fill(&mut writer).and_then(|()| writer.flush())
    };
    let written = || {
        if is_stream(path) {
            return fill_file(&File::options().append(true).open(path)?);
        }
        // Renaming over a link would replace the link, and not the file behind it.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let draft = draft_for(&target)?;
        fill_file(draft.as_file())?;
        draft.as_file().sync_all()?;
        draft.persist(&target).map(drop).map_err(|failed| failed.error)
    };
    written().map_err(|error| failure("write", path, &error))
}

/// Finds out before a long run that its result could not be written.
pub fn check_writable(path: &Path) -> Result<(), String> {
    if is_stream(path) {
        Ok(())
    } else {
        draft_for(path).map(drop).map_err(|error| failure("write", path, &error))
    }
}

/// A device or a pipe, which must be written to and not replaced.
fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
    is_descriptor || fs::metadata(path).is_ok_and(|about| !about.is_file() && !about.is_dir())
}

fn draft_for(path: &Path) -> io::Result<NamedTempFile> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        // Opening it for writing asks the system whether that is allowed, and changes nothing.
        File::options().write(true).open(path)?;
        if old.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let draft =
        tempfile::Builder::new().prefix(".gridbug-").make_in(folder, |name| File::create_new(name))?;
    old.map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions()))?;
    Ok(draft)
}

pub struct RealHost {
    feed: InputFeed,
    last_stamp: Option<(SystemTime, u64)>,
}

impl RealHost {
    pub fn new(feed: InputFeed) -> Self {
        RealHost { feed, last_stamp: None }
    }
}

impl Host for RealHost {
    fn read(&mut self, path: &Path, limit: usize) -> Result<Vec<u8>, String> {
        read(path, limit)
    }

    fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        write(path, |file| file.write_all(bytes))
    }

    fn is_same_file(&self, a: &Path, b: &Path) -> bool {
        a == b || fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
    }

    fn was_touched(&mut self, path: &Path) -> bool {
        let about = fs::metadata(path).ok().filter(fs::Metadata::is_file);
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
