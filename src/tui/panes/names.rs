//! The user's names, as the panes show them.

use ratatui::text::Span;

use super::Model;
use crate::core::{Data, Target};
use crate::debugger::Session;

/// No border has room for more.
const MOST_ON_A_BORDER: usize = 16;

/// For a pane's border: the named places that it shows, with their values.
pub fn values(model: &Model, is_shown: impl Fn(Target) -> bool) -> Vec<Vec<Span<'static>>> {
    let (view, names) = (model.session.view(), model.session.names().list());
    let named = names.iter().filter_map(|own| Some((own, own.target.filter(|&target| is_shown(target))?)));
    let entries = named.filter_map(|(own, target)| {
        let value = view.layout().brief(target, &view.value_of(target).ok()?);
        Some(vec![
            Span::styled("· ", model.theme.faint()),
            Span::styled(own.name.clone(), model.theme.name()),
            Span::raw(format!(": {value}")),
        ])
    });
    entries.take(MOST_ON_A_BORDER).collect()
}

/// A language's words about `cells`, with the name after each that has one.
pub fn added_to<'a>(session: &Session, text: &str, cells: impl Iterator<Item = &'a Target>) -> String {
    let (mut text, mut done) = (text.to_owned(), Vec::new());
    for (&cell, name) in cells.filter_map(|cell| Some((cell, session.names().of(*cell)?))) {
        let place = match cell {
            _ if done.contains(&cell) => continue,
            Target::Data(at) if session.layout().data == Data::Tape => format!("byte {}", at.x),
            Target::Code(at) | Target::Data(at) => format!(" {at}"),
            _ => session.layout().name_of(cell),
        };
        let mut ends = text.match_indices(&place).map(|(start, _)| start + place.len());
        match ends.find(|&end| !text[end..].starts_with(|next: char| next.is_ascii_digit())) {
            Some(end) => text.insert_str(end, &format!(" ({name})")),
            None => text += &format!(" This uses {name}."),
        }
        done.push(cell);
    }
    text
}
