//! The folder in which the screen remembers each file.
//!
//! A program's notes are `KEY.json`, and each draft is `KEY-RANDOM.draft`, where KEY is a hash of the program's
//! full path. A gridbug holds a lock on its draft, which the system takes away however the process ends.

use std::fs::{self, File};
use std::hash::{BuildHasher, Hasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use fs4::FileExt;

use super::files::{self, expanded, failure};
use crate::debugger::Program;
use crate::tui::Store;

/// Beyond these, the oldest notes are removed, and after them the oldest drafts that nobody has open.
const MAX_FILES: usize = 1000;
const MAX_BYTES: u64 = 256 << 20;

const MAX_RECORD_BYTES: usize = 128 << 20;

pub struct StateFolder {
    /// `None` if the user has no home folder.
    path: Option<PathBuf>,
    /// The end of the name of this gridbug's draft.
    own_suffix: String,
    /// The key, with the path that it is for and whether that is a file. A link may lead elsewhere later.
    key: Option<(PathBuf, bool, String)>,
    /// These files are locked for as long as they are open.
    draft: Option<(PathBuf, File)>,
    claimed: Vec<(PathBuf, File)>,
}

impl StateFolder {
    pub fn of_user() -> Self {
        let chosen = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
        let usual =
            || etcetera::choose_base_strategy().ok().map(|base| base.state_dir().unwrap_or(base.cache_dir()));
        StateFolder::at(chosen.or_else(usual).map(|base| base.join("gridbug")))
    }

    fn at(path: Option<PathBuf>) -> Self {
        let own_suffix = format!("-{:016x}.draft", RandomState::new().hash_one(std::process::id()));
        StateFolder { path, own_suffix, key: None, draft: None, claimed: Vec::new() }
    }

    fn key_of(&mut self, program: &Program) -> String {
        self.key.take_if(|(path, on_disk, _)| *path != program.path || *on_disk != program.on_disk);
        self.key.get_or_insert_with(|| (program.path.clone(), program.on_disk, key_of(program))).2.clone()
    }

    /// Replaces a file all at once. The new one is locked before it has that name.
    fn write(&self, name: &str, bytes: &[u8], locks: bool) -> Result<(PathBuf, File), String> {
        let folder = self.path.as_deref().ok_or("there is no home folder; set XDG_STATE_HOME")?;
        if bytes.len() > MAX_RECORD_BYTES {
            return Err(format!("it is larger than the limit of {} MiB", MAX_RECORD_BYTES >> 20));
        }
        let written = || {
            fs::create_dir_all(folder)?;
            let mut file = tempfile::NamedTempFile::new_in(folder)?;
            file.write_all(bytes)?;
            // Without locks on this file system, the draft is still worth having.
            _ = locks && is_locked_now(file.as_file());
            Ok::<File, io::Error>(file.persist(folder.join(name))?)
        };
        let file = written().map_err(|error| failure("write in", folder, &error))?;
        prune(folder, &folder.join(name), MAX_FILES, MAX_BYTES);
        Ok((folder.join(name), file))
    }
}

impl Store for StateFolder {
    fn read_notes(&mut self, program: &Program) -> Option<Vec<u8>> {
        let name = self.key_of(program) + ".json";
        let path = self.path.as_ref()?.join(name);
        path.is_file().then(|| files::read(&path, MAX_RECORD_BYTES).ok())?
    }

    fn write_notes(&mut self, program: &Program, bytes: &[u8]) -> Result<(), String> {
        let name = self.key_of(program) + ".json";
        self.write(&name, bytes, false).map(drop)
    }

    fn write_draft(&mut self, program: &Program, bytes: Option<&[u8]>) -> Result<(), String> {
        let name = self.key_of(program) + &self.own_suffix;
        let new = bytes.map(|bytes| self.write(&name, bytes, true)).transpose()?;
        // The draft has another name once a new program has been given its file.
        if let Some((old, _locked)) = std::mem::replace(&mut self.draft, new)
            && self.draft.as_ref().is_none_or(|(path, _)| *path != old)
        {
            _ = fs::remove_file(old);
        }
        Ok(())
    }

    fn claim_draft(&mut self, program: &Program) -> Option<Vec<u8>> {
        let key = self.key_of(program);
        let is_own = |path: &Path| {
            is_draft(path) && path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&key))
        };
        let drafts = oldest_first(self.path.as_ref()?).into_iter().rev().filter(|(path, _)| is_own(path));
        let is_new = |(path, _): &(PathBuf, u64)| self.claimed.iter().all(|(claimed, _)| claimed != path);
        let (path, file) = drafts
            .filter(is_new)
            .find_map(|(path, _)| Some((path.clone(), File::open(path).ok().filter(is_locked_now)?)))?;
        let bytes = files::read_from(&file, &path, MAX_RECORD_BYTES).unwrap_or_default();
        self.claimed.push((path, file));
        Some(bytes)
    }

    fn remove_claimed(&mut self) {
        if let Some((path, _)) = self.claimed.last() {
            _ = fs::remove_file(path);
        }
    }
}

/// Takes the file's lock, and returns false only if another process has it.
fn is_locked_now(file: &File) -> bool {
    !matches!(FileExt::try_lock(file), Err(fs4::TryLockError::WouldBlock))
}

fn is_draft(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "draft")
}

/// Every path and symbolic link to a file gives the same key. A program that has no file goes by its name and its text.
fn key_of(program: &Program) -> String {
    let path = Path::new(".").join(expanded(&program.path));
    let in_real_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    let full = program.on_disk.then(|| fs::canonicalize(&path).ok().or_else(in_real_folder)).flatten();
    let mut hasher = fnv::FnvHasher::default();
    hasher.write(full.as_ref().unwrap_or(&program.path).as_os_str().as_encoded_bytes());
    if !program.on_disk {
        hasher.write(program.fingerprint().as_bytes());
    }
    format!("{:016x}", hasher.finish())
}

/// The folder's files, with their sizes.
fn oldest_first(folder: &Path) -> Vec<(PathBuf, u64)> {
    let about = |entry: fs::DirEntry| {
        let about = entry.metadata().ok().filter(fs::Metadata::is_file)?;
        Some((about.modified().ok(), entry.path(), about.len()))
    };
    let mut files = Vec::from_iter(fs::read_dir(folder).into_iter().flatten().flatten().filter_map(about));
    files.sort();
    files.into_iter().map(|(_, path, size)| (path, size)).collect()
}

fn prune(folder: &Path, newest: &Path, max_files: usize, max_bytes: u64) {
    let mut files = oldest_first(folder);
    files.sort_by_key(|(path, _)| is_draft(path));
    let (mut count, mut bytes) = (files.len(), files.iter().map(|(_, size)| size).sum::<u64>());
    for (path, size) in files.into_iter().filter(|(path, _)| path != newest) {
        if count <= max_files && bytes <= max_bytes {
            break;
        }
        if File::open(&path).is_ok_and(|file| is_locked_now(&file)) && fs::remove_file(path).is_ok() {
            count -= 1;
            bytes -= size;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::case;

    #[test]
    fn a_draft_is_offered_only_once_its_gridbug_has_ended() {
        let (folder, program) = (tempfile::tempdir().unwrap(), case("p.bf", "@").load().unwrap());
        let open = || StateFolder::at(Some(folder.path().join("not/there/yet")));
        let (mut first, mut second) = (open(), open());
        first
            .write_draft(&program, Some(b"old"))
            .and_then(|()| first.write_draft(&program, Some(b"first")))
            .unwrap();
        second.write_draft(&program, Some(b"second")).unwrap();
        assert_eq!(open().claim_draft(&program), None);
        drop(first);
        let mut third = open();
        assert_eq!(third.claim_draft(&case("q.bf", "@").load().unwrap()), None);
        assert_eq!(
            (third.claim_draft(&program).unwrap(), third.claim_draft(&program)),
            (b"first".to_vec(), None)
        );
        third.remove_claimed();
        second.write_draft(&program, None).unwrap();
        assert_eq!(oldest_first(&folder.path().join("not/there/yet")), []);
    }

    #[test]
    fn the_bounds_remove_notes_before_drafts_and_no_draft_that_is_open() {
        let folder = tempfile::tempdir().unwrap();
        let state = StateFolder::at(Some(folder.path().to_owned()));
        let _open = state.write("a.draft", b"12345", true).unwrap();
        ["b.draft", "c.json", "d.json"]
            .into_iter()
            .for_each(|name| _ = state.write(name, b"12345", false).unwrap());
        let left = |max_files, max_bytes| {
            prune(folder.path(), &folder.path().join("d.json"), max_files, max_bytes);
            ["a.draft", "b.draft", "c.json", "d.json"].map(|name| folder.path().join(name).exists())
        };
        assert_eq!(left(3, 99), [true, true, false, true]);
        assert_eq!(left(9, 1), [true, false, false, true]);
    }
}
