//! Which warning `!` goes to next, and which remedy `F` applies.

use crate::core::words::grouped;
use crate::core::{Note, Remedy};
use crate::debugger::Session;

#[derive(Default)]
pub struct WarningCursor {
    /// An index into the session's warnings, which wraps round.
    next: usize,
    shown_remedy: Option<Remedy>,
}

impl WarningCursor {
    /// Moves to a new warning, and returns its message. The proof of a cycle is not among the session's warnings.
    pub fn announce(&mut self, note: &Note, session: &Session) -> String {
        let index = session.run().warnings().position(|own| own == note);
        self.next = index.unwrap_or(self.next);
        self.show(note, if index.is_some() { " · ! goes there" } else { " · O goes there" })
    }

    pub fn take_next(&mut self, session: &Session) -> Option<Note> {
        let note = session.run().warnings().nth(self.next.checked_rem(session.run().warnings().count())?)?;
        self.next += 1;
        Some(note.clone())
    }

    /// Returns the message for `note`, and remembers the remedy that it offers.
    pub fn show(&mut self, note: &Note, hint: &str) -> String {
        self.shown_remedy = note.remedy;
        let when = note.step.map(|step| format!(", step {}", grouped(step))).unwrap_or_default();
        format!("warning at {}{when}: {}{hint}{}", note.at, note.text, offer(note.remedy))
    }

    /// Returns the message for a run that has just failed, gone wrong or been proved endless, if a dialect might help.
    /// The `earlier` message, a warning, may name the true cause, so it stays in front.
    pub fn advise(&mut self, session: &Session, earlier: Option<&str>) -> Option<String> {
        let remedy = remedy_of_run(session)?;
        if let Some(earlier) = earlier.filter(|earlier| !earlier.contains(&format!("--{remedy}"))) {
            // Only one of two remedies can have the key.
            self.shown_remedy = self.shown_remedy.or(Some(remedy));
            let offer = offer(self.shown_remedy.filter(|&shown| shown == remedy));
            return Some(format!("{earlier} · or try --{remedy}{offer}"));
        }
        self.shown_remedy = Some(remedy);
        Some(format!("{}{}", session.reason(), offer(Some(remedy))))
    }

    /// The remedy that was shown last; or else that of a run that hangs or fails, or of the first warning with one.
    pub fn remedy(&self, session: &Session) -> Option<Remedy> {
        let remedies = || {
            remedy_of_run(session).into_iter().chain(session.run().warnings().filter_map(|note| note.remedy))
        };
        remedies().find(|&remedy| Some(remedy) == self.shown_remedy).or_else(|| remedies().next())
    }
}

fn remedy_of_run(session: &Session) -> Option<Remedy> {
    session.run().remedy().or_else(|| session.mismatch()?.note().remedy)
}

fn offer(remedy: Option<Remedy>) -> String {
    remedy.map(|remedy| format!(" · F\u{a0}applies\u{a0}{remedy}")).unwrap_or_default()
}
