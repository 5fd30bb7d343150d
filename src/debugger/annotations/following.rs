//! Stop points and names move with their cells.

use super::{Names, Stop, StopKind, Stops};
use crate::core::Layout;
use crate::debugger::Replies;
use crate::debugger::editing::Movement;

#[derive(Clone, PartialEq)]
enum Annotation {
    Stop { id: u32, enabled: bool },
    Name(String),
}

/// The text of a stop point or name before and after a movement. `None` stands for one that does not exist.
///
/// A movement alone cannot bring back what was removed, nor tell a cell that a block covered from
/// the block's own. So `undo` goes by these records, and by the movement only for what was added since.
#[derive(Clone)]
pub struct Relocation {
    annotation: Annotation,
    from: Option<String>,
    to: Option<String>,
}

impl Annotation {
    /// A stop point stays the same one when it is enabled or disabled.
    fn is(&self, other: &Annotation) -> bool {
        match (self, other) {
            (Annotation::Stop { id, .. }, Annotation::Stop { id: other, .. }) => id == other,
            _ => self == other,
        }
    }
}

/// See [`Annotations::follow`](super::Annotations::follow).
pub fn follow(
    stops: &mut Stops,
    names: &mut Names,
    movement: Movement,
    recorded: &[Relocation],
    layout: &'static Layout,
    replies: &mut Replies<'_>,
) -> Vec<Relocation> {
    if movement == Movement::Still {
        return Vec::new();
    }
    let mut relocations = plan(stops, names, movement, recorded, layout);
    for Relocation { annotation, from, to } in &mut relocations {
        let mut put = |text: &str| match *annotation {
            Annotation::Stop { id, enabled } => {
                StopKind::parse(text, layout).map(|kind| stops.put(Stop { id, enabled, kind }))
            }
            Annotation::Name(ref name) => names.define_from_text(name, text, layout),
        };
        if from != to && to.as_deref().is_none_or(|text| put(text).is_err()) {
            *to = None;
            let removed = match annotation {
                Annotation::Stop { id, .. } => stops.remove(Some(*id)).map(|()| format!("stop point {id}")),
                Annotation::Name(name) => names.remove(name).map(|()| format!("the name {name}")),
            };
            if let Ok(what) = removed {
                replies.warn(format!("{what} is gone with its cell"));
            }
        }
        std::mem::swap(from, to);
    }
    relocations
}

/// Where each stop point and name goes, followed by the recorded ones that come back.
fn plan(
    stops: &Stops,
    names: &Names,
    movement: Movement,
    recorded: &[Relocation],
    layout: &Layout,
) -> Vec<Relocation> {
    let stops = (stops.list().iter())
        .map(|stop| (Annotation::Stop { id: stop.id, enabled: stop.enabled }, stop.kind.to_string()));
    let names = names.list().iter().map(|name| (Annotation::Name(name.name.clone()), name.meaning.clone()));
    let relocate = |(annotation, text): (Annotation, String)| {
        let record =
            recorded.iter().find(|old| old.annotation.is(&annotation) && old.from.as_ref() == Some(&text));
        let to = record.map_or_else(|| movement.rewrite(&text, layout), |record| record.to.clone());
        Relocation { annotation, from: Some(text), to }
    };
    let existing: Vec<Relocation> = stops.chain(names).map(relocate).collect();
    let comes_back = |lost: &&Relocation| {
        lost.from.is_none() && !existing.iter().any(|other| other.annotation.is(&lost.annotation))
    };
    let returning: Vec<Relocation> = recorded.iter().filter(comes_back).cloned().collect();
    [existing, returning].concat()
}
