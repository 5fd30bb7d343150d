//! The annotations as a list of plain texts, which can be stored and merged.

use serde::{Deserialize, Serialize};

use super::{Annotations, StopKind};
use crate::core::Inspect;
use crate::debugger::Expression;
use crate::debugger::expected::Expected;
use crate::debugger::expr::{bytes_literal, read_bytes_literal};

/// One stop point, name or mark, or the expected output. Stored files have this form, so it may only grow.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Entry {
    Stop { command: String, enabled: bool },
    Name { name: String, meaning: String },
    Mark { step: u64, text: String },
    Expected { literal: String },
}

impl Entry {
    pub fn all_of(annotations: &Annotations) -> Vec<Entry> {
        let Annotations { stops, names, marks, expected, .. } = annotations;
        let stops = stops
            .list()
            .iter()
            .map(|stop| Entry::Stop { command: stop.kind.to_string(), enabled: stop.enabled });
        let names = names
            .list()
            .iter()
            .map(|own| Entry::Name { name: own.name.clone(), meaning: own.meaning.clone() });
        let marks = marks.iter().map(|(step, text)| Entry::Mark { step, text: text.to_owned() });
        // The next start does not have a case's input, so its output would be wrong there.
        let expected = expected
            .iter()
            .filter(|own| own.case().is_none())
            .map(|own| Entry::Expected { literal: bytes_literal(own.file()) });
        stops.chain(names).chain(marks).chain(expected).collect()
    }

    /// Whether it can name a cell, and so fits only one layout of the text.
    pub fn has_cells(&self) -> bool {
        matches!(self, Entry::Stop { .. } | Entry::Name { .. })
    }

    /// Whether only one of the two can be there.
    pub fn clashes_with(&self, other: &Entry) -> bool {
        match (self, other) {
            (Entry::Name { name, .. }, Entry::Name { name: other, .. }) => name == other,
            (Entry::Mark { step, .. }, Entry::Mark { step: other, .. }) => step == other,
            (Entry::Expected { .. }, Entry::Expected { .. }) => true,
            _ => self == other,
        }
    }

    /// It is refused if it names something that the machine does not have.
    pub fn add_to(&self, annotations: &mut Annotations, view: &dyn Inspect) -> Result<(), String> {
        let annotations = annotations.changing();
        match self {
            Entry::Stop { command, enabled } => {
                let kind = StopKind::parse(command, view.layout())?;
                kind.check_cells(view)?;
                if let StopKind::Watch(expression) = &kind {
                    expression.check_cells(view)?;
                }
                let id = annotations.stops.add(kind)?;
                annotations.stops.enable(id, *enabled)
            }
            Entry::Name { name, meaning } => {
                let meaning = Expression::parse(meaning, view.layout(), &[])?;
                meaning.check_cells(view)?;
                annotations.names.define(name, &meaning, view.layout())
            }
            Entry::Mark { step, text } => annotations.marks.put(*step, text.clone()),
            Entry::Expected { literal } => {
                annotations.expected = Some(Expected::new(read_bytes_literal(literal)?.0)?);
                Ok(())
            }
        }
    }
}
