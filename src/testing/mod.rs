//! What the tests of all modules share.

pub mod expressions;
pub mod layers;
pub mod programs;

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proptest::test_runner::{Config, RngSeed};
use serde_json::Value as Json;

use crate::compiler::{Tier, Tuning};
use crate::debugger::Threads;
use crate::debugger::{
    Choices, Feed, FolderEntry, Host, InputSource, Limits, Program, Replies, Reply, Session,
};
use crate::lang::Capacity;

/// The same cases on every run. `PROPTEST_CASES` asks for more of them, and `PROPTEST_RNG_SEED` for others.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    let seed = std::env::var("PROPTEST_RNG_SEED").ok().and_then(|seed| seed.parse().ok()).unwrap_or(93);
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

/// The notices and warnings that a part of a session gives during `act`.
pub fn said(act: impl FnOnce(&mut Replies<'_>)) -> Vec<String> {
    let mut queue = VecDeque::new();
    act(&mut Replies::new(&mut queue, false, false));
    let text = |reply| if let Reply::Notice(text) | Reply::Warning(text) = reply { Some(text) } else { None };
    queue.into_iter().filter_map(text).collect()
}

/// Files in memory, which a test and its sessions share. Writing to a name with "full" in it fails.
#[derive(Clone, Default)]
pub struct Disk(Rc<RefCell<HashMap<PathBuf, Vec<u8>>>>);

impl Disk {
    pub fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        self.0.borrow_mut().insert(name.into(), bytes.as_ref().to_vec());
    }

    pub fn remove(&self, name: &str) {
        self.0.borrow_mut().remove(Path::new(name));
    }

    pub fn try_get(&self, name: &str) -> Option<Vec<u8>> {
        self.0.borrow().get(Path::new(name)).cloned()
    }

    pub fn get(&self, name: &str) -> Vec<u8> {
        self.try_get(name).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.get(name)).unwrap()
    }
}

struct TestHost {
    disk: Disk,
    piped: Option<Vec<u8>>,
    last_seen: Option<Vec<u8>>,
    threads: usize,
}

impl Host for TestHost {
    fn read(&mut self, path: &Path, _: usize) -> Result<Vec<u8>, String> {
        self.disk.0.borrow().get(path).cloned().ok_or_else(|| format!("cannot read {}", path.display()))
    }

    fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        let name = path.to_string_lossy();
        (!name.contains("full"))
            .then(|| self.disk.put(&name, bytes))
            .ok_or_else(|| "no space left".to_owned())
    }

    fn list(&self, folder: &Path) -> Result<Vec<FolderEntry>, String> {
        let entry = |(path, bytes): (&PathBuf, &Vec<u8>)| {
            let name = path.strip_prefix(folder).ok()?.to_str()?.to_owned();
            Some(FolderEntry { name, stamp: rustc_hash::FxBuildHasher.hash_one(bytes) })
        };
        let mut entries = Vec::from_iter(self.disk.0.borrow().iter().filter_map(entry));
        entries.sort();
        Ok(entries)
    }

    fn threads(&self) -> Threads {
        Threads { count: self.threads, start: |work| std::thread::Builder::new().spawn(work).is_ok() }
    }

    fn has_file(&self, path: &Path) -> bool {
        self.disk.0.borrow().contains_key(path)
    }

    fn was_touched(&mut self, path: &Path) -> bool {
        let contents = self.read(path, usize::MAX).ok();
        std::mem::replace(&mut self.last_seen, contents.clone()) != contents
    }
}

impl InputSource for TestHost {
    /// A pipe gives a few bytes at a time, so that steps have to wait in the middle of reading.
    fn more_input(&mut self, _: bool) -> Feed {
        match &mut self.piped {
            None => Feed::Keyboard,
            Some(bytes) if bytes.is_empty() => Feed::End,
            Some(bytes) => Feed::Bytes(bytes.drain(..bytes.len().min(3)).collect()),
        }
    }

    fn drop_input(&mut self) {
        self.piped.iter_mut().for_each(Vec::clear);
    }
}

/// A program and all that a run of it depends on.
#[derive(Clone)]
pub struct Case {
    pub name: &'static str,
    pub source: Vec<u8>,
    pub choices: Choices,
    /// `None` leaves the input to the keyboard.
    pub input: Option<Vec<u8>>,
    pub seed: u64,
    pub limits: Limits,
    /// How many threads a search may start.
    pub threads: usize,
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (source, input) =
            (self.source.escape_ascii(), self.input.as_deref().unwrap_or_default().escape_ascii());
        write!(
            f,
            "{} \"{source}\", input \"{input}\", seed {}, {:?}, {:?}",
            self.name,
            self.seed,
            self.choices,
            (self.limits.last_step, self.limits.history_bytes)
        )
    }
}

/// Short runs fill and thin the checkpoints, and take every path of the searches.
const SMALL_LIMITS: Limits = Limits {
    last_step: 1_000_000,
    history_bytes: Some(256 << 20),
    first_spacing: 16,
    spacing_per_byte: 0,
    input_piece: 16,
    first_probe: 64,
    look_ahead: 1 << 14,
    case_work: 1 << 22,
    search_work: 1 << 25,
    log_margin: 16,
    traced_piece: 4,
    skimmed_piece: 600,
    skimmed_bytes: 40_000,
    pieces: 4,
    piece_bytes: 20_000,
    transfers: 12,
    quiet_steps: 16,
    stores_tested: 2,
};

pub fn case(name: &'static str, source: impl AsRef<[u8]>) -> Case {
    Case {
        name,
        source: source.as_ref().to_vec(),
        choices: Choices { tuning: Tuning::SMALL, capacity: Capacity::SMALL, ..Choices::default() },
        input: Some(Vec::new()),
        seed: 1,
        limits: SMALL_LIMITS,
        threads: 0,
    }
}

impl Case {
    pub fn dialect(mut self, dialect: &str) -> Self {
        self.choices.dialect = Some(dialect.to_owned());
        self
    }

    pub fn input(self, input: impl AsRef<[u8]>) -> Self {
        Case { input: Some(input.as_ref().to_vec()), ..self }
    }

    pub fn last_step(self, last_step: u64) -> Self {
        Case { limits: Limits { last_step, ..self.limits }, ..self }
    }

    pub fn plain(&self) -> Self {
        self.on(Tier::Plain)
    }

    pub fn on(&self, tier: Tier) -> Self {
        Case { choices: Choices { tier, ..self.choices.clone() }, ..self.clone() }
    }

    pub fn load(&self) -> Result<Program, String> {
        Program::load(Path::new(self.name), self.source.clone(), &self.choices, self.seed)
            .map_err(|why| why.to_string())
    }

    pub fn warnings(&self) -> String {
        self.load().unwrap().notices().join("\n")
    }

    pub fn host(&self, disk: &Disk) -> Box<dyn Host> {
        disk.put(self.name, &self.source);
        Box::new(TestHost {
            disk: disk.clone(),
            piped: self.input.clone(),
            last_seen: None,
            threads: self.threads,
        })
    }

    pub fn session(&self, disk: &Disk) -> Session {
        Session::new(self.load().unwrap(), self.host(disk), self.limits)
    }

    pub fn session_without_history(&self, disk: &Disk) -> Session {
        Session::new(self.load().unwrap(), self.host(disk), Limits { history_bytes: None, ..self.limits })
    }

    pub fn open(&self) -> Rig {
        self.open_on(&Disk::default())
    }

    pub fn open_on(&self, disk: &Disk) -> Rig {
        Rig { session: self.session(disk), disk: disk.clone(), budget: Session::SLICE, said: Vec::new() }
    }

    /// Opens it and runs it as far as it goes.
    pub fn finish(&self) -> Rig {
        let mut rig = self.open();
        rig.run("continue");
        rig
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(self.finish().session.timeline().output().1).into_owned()
    }

    /// The first lines of the warnings that running it gives.
    pub fn run_warnings(&self) -> String {
        let said = self.finish().said;
        let lines = said
            .iter()
            .filter_map(|text| text.lines().next())
            .filter(|line| line.contains(": warning: at step"));
        lines.collect::<Vec<_>>().join("\n")
    }

    pub fn error(&self) -> String {
        self.finish().session.run().error().expect("a runtime error").to_owned()
    }
}

/// A session that is driven by lines of text.
pub struct Rig {
    pub session: Session,
    pub disk: Disk,
    pub budget: u64,
    /// The notices, warnings and reasons of the last `run`.
    pub said: Vec<String>,
}

impl Rig {
    /// Runs commands that are separated by " ; ", and gives what they print, joined by blanks.
    pub fn attempt(&mut self, lines: &str) -> Result<String, String> {
        let mut answers = Vec::new();
        self.said.clear();
        for line in lines.split(" ; ") {
            self.session.execute_line(line).map_err(|why| why.to_string())?;
            while self.session.is_busy() && !self.session.wants_typed_input() {
                self.session.work(self.budget, false).map_err(|why| why.to_string())?;
            }
            while let Some(reply) = self.session.take_reply() {
                match reply {
                    Reply::Answer(text) | Reply::Link(text) | Reply::Table { rows: text, .. } => {
                        answers.push(text)
                    }
                    Reply::Unmet(text) => self.said.push(text),
                    Reply::Notice(text) | Reply::Warning(text) | Reply::Stopped(text) | Reply::Help(text) => {
                        self.said.push(text)
                    }
                    Reply::CellWarning(note) => {
                        self.said.push(self.session.program().message("warning", &note))
                    }
                    Reply::NeverHalts(note) | Reply::Mismatch(note) => self.said.push(note.text),
                    Reply::Places(places) => answers.extend(places.iter().map(ToString::to_string)),
                    Reply::Causes(hops) => self.said.extend(hops),
                    Reply::Untouched(_) => {}
                    Reply::Failed(_)
                    | Reply::State
                    | Reply::Logs
                    | Reply::Cases
                    | Reply::Fixes
                    | Reply::Quit { .. } => {}
                    Reply::Play(_) | Reply::Speed(_) => {}
                }
            }
        }
        Ok(answers.join(" "))
    }

    #[track_caller]
    pub fn run(&mut self, lines: &str) -> String {
        self.attempt(lines).unwrap()
    }

    /// The message of a command that must be refused and leave the state as it was.
    #[track_caller]
    pub fn refusal(&mut self, line: &str) -> String {
        let before = self.state_text();
        let why = self.attempt(line).unwrap_err();
        assert_eq!(self.state_text(), before);
        why
    }

    pub fn step(&self) -> u64 {
        self.session.step()
    }

    pub fn state_text(&self) -> String {
        let mut text = Vec::new();
        self.session.run().snapshot().write_json(&mut text).unwrap();
        String::from_utf8(text).unwrap()
    }

    pub fn state(&self) -> Json {
        serde_json::from_str(&self.state_text()).unwrap()
    }

    /// The state JSON, and all else that the machine tells about itself.
    pub fn everything(&self) -> String {
        let view = self.session.view();
        let code: String = view.code_area().points().take(600).map(|at| view.glyph(at).symbol).collect();
        let warnings: Vec<_> =
            self.session.run().warnings().filter(|note| note.step < Some(self.step())).collect();
        let read = self.session.timeline().present().io.read;
        format!(
            "{} {:?} {:?} {:?} {read} {code} {warnings:?} {:?}",
            self.state_text(),
            view.code_area(),
            view.facts(),
            view.list(0, 50),
            view.other_dialects()
        )
    }

    pub fn preview(&self) -> String {
        self.session.view().preview().text
    }
}
