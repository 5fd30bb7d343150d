//! The folder of `--files`. Every access goes through a handle on it that no name or link can lead out of.

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions};

use super::files::{expanded, failure};
use crate::core::{Disk, Inspect};

#[derive(Debug)]
pub struct RealFolder(Dir);

impl RealFolder {
    pub fn open(path: &Path) -> Result<Self, String> {
        let opened = Dir::open_ambient_dir(expanded(path), ambient_authority());
        opened.map(RealFolder).map_err(|error| failure("open the folder", path, &error))
    }

    /// A new file takes the old one's name, so that no hard link carries the change elsewhere.
    fn write(&self, name: &Path, bytes: &[u8]) -> io::Result<()> {
        let name = self.0.canonicalize(name).unwrap_or_else(|_| name.to_owned());
        let draft = name.with_file_name(format!(".gridbug-{}", std::process::id()));
        let mut file = self.0.open_with(&draft, OpenOptions::new().write(true).create_new(true))?;
        let old = self.0.metadata(&name).ok();
        let written = old
            .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
            .and_then(|()| file.write_all(bytes))
            .and_then(|()| self.0.rename(&draft, &self.0, &name));
        written.inspect_err(|_| _ = self.0.remove_file(&draft))
    }
}

impl Disk for RealFolder {
    fn read(&self, name: &str, limit: usize) -> Option<Vec<u8>> {
        // Opening a pipe would wait for ever.
        self.0.metadata(name).ok().filter(|about| about.is_file())?;
        let mut bytes = Vec::new();
        self.0.open(name).ok()?.take(limit as u64).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }

    fn can_write(&self, name: &str) -> bool {
        let has_folder = || {
            Path::new(name).parent().is_some_and(|folder| folder == Path::new("") || self.0.is_dir(folder))
        };
        match self.0.metadata(name) {
            Ok(about) => about.is_file() && !about.permissions().readonly(),
            Err(error) => error.kind() == io::ErrorKind::NotFound && has_folder(),
        }
    }
}

/// Puts the files of a run's state on the disk.
pub struct Flusher {
    folder: RealFolder,
    written: HashMap<String, Arc<[u8]>>,
}

impl Flusher {
    pub fn new(folder: RealFolder) -> Self {
        Flusher { folder, written: HashMap::new() }
    }

    pub fn flush(&mut self, view: &dyn Inspect) -> Result<(), String> {
        for (name, bytes) in view.files() {
            if self
                .written
                .insert(name.to_owned(), Arc::clone(bytes))
                .is_none_or(|old| !Arc::ptr_eq(&old, bytes))
            {
                self.folder
                    .write(Path::new(name), bytes)
                    .map_err(|error| failure("write", Path::new(name), &error))?;
            }
        }
        Ok(())
    }
}
