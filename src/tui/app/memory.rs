//! Remembers the annotations and the unsaved code of a file, so that no end of the process loses them.
//!
//! [`Memory`] decides what is written and when, and a [`Store`] holds the bytes. All gridbugs on one file
//! share its **notes**, the record of its annotations. Each has a **draft** of its own, the record with its
//! unsaved code, which the next start offers if nobody has it open any more.

use std::time::Duration;

use super::driver::Driver;
use super::modes::{Flow, Mode};
use crate::debugger::{BadRecord, Command, Epoch, Program, Record, Reply};
use crate::tui::event::Key;
use crate::tui::keymap;
use crate::tui::panes::{Footer, Model, Tone};

/// With a screen that sleeps for half a second, an edit is stored within one and a half.
const INTERVAL: Duration = Duration::from_millis(800);

/// Where records are kept between starts. An error is a whole message.
pub trait Store {
    fn read_notes(&mut self, program: &Program) -> Option<Vec<u8>>;

    fn write_notes(&mut self, program: &Program, bytes: &[u8]) -> Result<(), String>;

    /// Replaces this gridbug's draft, or removes it.
    fn write_draft(&mut self, program: &Program, bytes: Option<&[u8]>) -> Result<(), String>;

    /// The newest draft that no gridbug has open, and that this one has not claimed before.
    fn claim_draft(&mut self, program: &Program) -> Option<Vec<u8>>;

    /// Removes the draft that was claimed last.
    fn remove_claimed(&mut self);
}

pub struct Memory {
    store: Box<dyn Store>,
    next_look: Duration,
    /// What the session was like when all was last stored.
    stored_for: Option<(Epoch, [Epoch; 2], bool, bool)>,
    /// The notes that were there at the start. One of them that is missing later has been deleted here.
    found: Option<Record>,
    /// This gridbug's own notes, as they were last stored or recalled.
    notes: Record,
    has_warned: bool,
}

/// Asks whether to take the unsaved edits of an earlier start.
struct Offer {
    draft: Record,
    is_for_same_file: bool,
}

impl Memory {
    /// Brings back the notes, and offers a draft if there is one. `queued` are the commands of `-x`.
    pub fn open(mut store: Box<dyn Store>, queued: &[String], driver: &mut Driver) -> Self {
        // A saved session that is being opened brings its own annotations and text.
        let recalls = !driver.session().is_busy();
        let model = &mut driver.model;
        let program = model.session.program();
        let stored = (recalls && program.on_disk).then(|| store.read_notes(program)).flatten();
        let found = match stored.map(|bytes| Record::read(&bytes)) {
            Some(Err(BadRecord::Damaged)) => {
                model.say(Tone::Warning, "what was remembered of this file is damaged, and is left out");
                None
            }
            stored => stored.and_then(Result::ok),
        };
        let recall = found.clone().map(|record| Command::Recall(record.without_stops(queued)));
        for reply in recall.and_then(|recall| model.session.execute_aside(recall).ok()).unwrap_or_default() {
            match reply {
                Reply::Notice(text) => model.say(Tone::Notice, format!("{text}; --fresh starts without")),
                Reply::Warning(text) => model.say(Tone::Warning, text),
                _ => {}
            }
        }
        let present = model.session.record(true);
        let notes = model.session.record(false).for_file_of(found.as_ref().unwrap_or(&present));
        while recalls && let Some(bytes) = store.claim_draft(driver.session().program()) {
            match Record::read(&bytes) {
                Ok(draft) if draft.has_draft() && !draft.has_same_draft(&present) => {
                    driver.open(Offer { is_for_same_file: draft.is_for_same_file(&present), draft });
                    break;
                }
                Ok(_) => store.remove_claimed(),
                // Somebody may still get something out of it.
                Err(_) => {}
            }
        }
        Memory { store, next_look: Duration::ZERO, stored_for: None, found, notes, has_warned: false }
    }

    /// Stores what has changed, if that is due. Returns whether there is something new to show.
    pub fn poll(&mut self, now: Duration, model: &mut Model) -> bool {
        if now < self.next_look {
            return false;
        }
        self.next_look = now + INTERVAL;
        let had_warned = self.has_warned;
        self.flush(true, model);
        self.has_warned != had_warned
    }

    /// Stores what has changed, and returns whether that worked. A failure is tried again, but said only once.
    pub fn flush(&mut self, keeps_draft: bool, model: &mut Model) -> bool {
        let outcome = self.store_changes(keeps_draft, model);
        if let Err(why) = &outcome
            && !std::mem::replace(&mut self.has_warned, true)
        {
            model.say(Tone::Warning, format!("this work is not being remembered: {why}"));
        }
        outcome.is_ok()
    }

    fn store_changes(&mut self, keeps_draft: bool, model: &Model) -> Result<(), String> {
        let (session, unsaved) = (&model.session, model.session.unsaved());
        let (program, has_draft) = (session.program(), keeps_draft && unsaved.has_only_copy());
        let state =
            Some((session.timeline().epoch(), session.annotations().epochs(), has_draft, program.on_disk));
        if self.stored_for == state {
            return Ok(());
        }
        self.store.write_draft(program, has_draft.then(|| session.record(true).to_bytes()).as_deref())?;
        let notes = session.record(false);
        let is_blank = notes.is_empty() && self.notes.is_empty() && self.found.is_none();
        if program.on_disk && !unsaved.has_moved_cells && notes != self.notes && !is_blank {
            let seen = Vec::from_iter(self.found.iter().chain([&self.notes]));
            let merged = match self.store.read_notes(program).map(|bytes| Record::read(&bytes)) {
                Some(Err(BadRecord::Newer)) => {
                    return Err("a newer gridbug keeps its notes on this file".to_owned());
                }
                Some(Ok(stored)) => notes.clone().merged(&stored, &seen),
                _ => notes.clone(),
            };
            self.store.write_notes(program, &merged.to_bytes())?;
            self.notes = notes;
        }
        self.stored_for = state;
        Ok(())
    }
}

impl Mode for Offer {
    /// Esc leaves the draft for a later start.
    fn key(&mut self, key: Key, driver: &mut Driver) -> Flow {
        let is_settled = match key.typed().map(|letter| letter.to_ascii_lowercase()) {
            Some('y') => driver.execute(Command::Recall(self.draft.clone())),
            Some('n') => true,
            _ if keymap::cancels(key) => false,
            _ => return Flow::Stay,
        };
        // The old draft goes only once this gridbug's own holds its edits.
        if let Some(memory) = driver.memory.as_mut().filter(|_| is_settled)
            && memory.flush(true, &mut driver.model)
        {
            memory.store.remove_claimed();
        }
        Flow::Close
    }

    fn is_question(&self) -> bool {
        true
    }

    fn footer(&self, _: &Model) -> Footer<'_> {
        let text = match self.is_for_same_file {
            true => "Take your unsaved edits from last time?",
            false => "Take unsaved edits of an older version?",
        };
        Footer::Keys(text.to_owned(), Vec::new(), &[("y", "take"), ("n", "discard"), ("Esc", "later")])
    }
}
