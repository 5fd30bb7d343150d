//! Stop points and names move with their cells.

use super::{Reply, Session};
use crate::debugger::editing::Movement;
use crate::debugger::{Expression, Stop, StopKind};

#[derive(Clone, PartialEq)]
enum Owner {
    Stop { id: u32, enabled: bool },
    Name(String),
}

/// What becomes of one of them: its text before and after, where it has one.
///
/// A movement alone cannot bring back what was removed, nor tell a cell that a block covered from
/// the block's own. So `undo` goes by these, and by the movement only for what was added since.
#[derive(Clone)]
pub struct Moved {
    owner: Owner,
    from: Option<String>,
    to: Option<String>,
}

impl Owner {
    fn is(&self, other: &Owner) -> bool {
        match (self, other) {
            (Owner::Stop { id, .. }, Owner::Stop { id: other, .. }) => id == other,
            _ => self == other,
        }
    }
}

impl Session {
    /// Gives what takes it back.
    pub(super) fn follow_cells(&mut self, movement: Movement, known: &[Moved]) -> Vec<Moved> {
        if movement == Movement::Still {
            return Vec::new();
        }
        let stops = self
            .stops()
            .iter()
            .map(|stop| (Owner::Stop { id: stop.id, enabled: stop.enabled }, stop.kind.to_string()));
        let names =
            self.names().list().iter().map(|own| (Owner::Name(own.name.clone()), own.meaning.clone()));
        let planned = |(owner, text): (Owner, String)| {
            let before =
                known.iter().find(|moved| moved.owner.is(&owner) && moved.from.as_ref() == Some(&text));
            let to = before.map_or_else(|| movement.rewrite(&text, self.layout()), |moved| moved.to.clone());
            Moved { owner, from: Some(text), to }
        };
        let mut moves: Vec<Moved> = stops.chain(names).map(planned).collect();
        let is_free =
            |lost: &&Moved| lost.from.is_none() && !moves.iter().any(|own| own.owner.is(&lost.owner));
        moves.extend(known.iter().filter(is_free).cloned().collect::<Vec<_>>());

        for Moved { owner, from, to } in &mut moves {
            if from != to && to.as_ref().is_none_or(|text| self.put_in_place(owner, text).is_err()) {
                *to = None;
                self.forget(owner);
            }
            std::mem::swap(from, to);
        }
        self.analyses.stops_changed();
        moves
    }

    fn put_in_place(&mut self, owner: &Owner, text: &str) -> Result<(), String> {
        let layout = self.layout();
        match *owner {
            Owner::Stop { id, enabled } => {
                self.run.stops.put(Stop { id, enabled, kind: StopKind::parse(text, layout)? });
                Ok(())
            }
            Owner::Name(ref name) => {
                self.run.names.define(name, &Expression::parse(text, layout, &[])?, layout)
            }
        }
    }

    fn forget(&mut self, owner: &Owner) {
        let gone = match owner {
            Owner::Stop { id, .. } => self.run.stops.remove(Some(*id)).map(|()| format!("stop point {id}")),
            Owner::Name(name) => self.run.names.remove(name).map(|()| format!("the name {name}")),
        };
        if let Ok(what) = gone {
            self.reply(Reply::Warning(format!("{what} is gone with its cell")));
        }
    }
}
