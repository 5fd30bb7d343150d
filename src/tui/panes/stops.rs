//! The breakpoints with their hits, and the watches with their values and charts.

use ratatui::style::Style;

use super::Model;
use super::chart::chart;
use crate::core::words::counted;
use crate::debugger::{Stop, StopKind};
use crate::tui::draw::{Pad, fit, width_of};
use crate::tui::layout::Pane;

/// The recent values of a watched number, oldest first; none until it has changed.
fn course(model: &Model, stop: &Stop) -> Vec<f64> {
    let Some(change_log) = model.session.analyses().chart(stop.id) else { return Vec::new() };
    // What the first change overwrote is often a filler, such as a blank's 32, that would flatten the rest.
    let first = change_log.rows.front().filter(|_| change_log.rows.len() < 3).map(|first| &first.old);
    let values = first.into_iter().chain(change_log.rows.iter().map(|row| &row.new));
    let numbers = values.filter_map(|value| Some(value.as_number().ok()?.to_f64()));
    numbers.filter(|number| number.is_finite()).collect()
}

/// Each row's stop point, and whether the row is its chart.
fn lines(model: &Model) -> Vec<(usize, bool)> {
    let rows_of = |(index, stop): (usize, &Stop)| {
        [(index, false), (index, true)].into_iter().take(1 + usize::from(course(model, stop).len() > 1))
    };
    model.session.stops().iter().enumerate().flat_map(rows_of).collect()
}

pub fn rows(model: &Model) -> usize {
    lines(model).len()
}

pub fn draw(model: &mut Model, pad: &mut Pad<'_>) {
    let (theme, focused, mut lines) = (model.theme, model.focus == Pane::Stops, lines(model));
    let mut inside = pad.frame("Stops", focused);
    let (height, width) = (usize::from(inside.area.height), inside.area.width);
    let items = model.views.stops.lay_out(model.session.stops().len(), inside.area.height);
    if lines.len() > height {
        lines = items.map(|index| (index, false)).collect();
    }
    model.views.stops.shown = lines.iter().map(|&(index, _)| index).collect();

    let session = &model.session;
    for (row, (index, is_chart)) in (0..).zip(lines) {
        let stop = &session.stops()[index];
        let (mark, mark_style) = match stop.kind {
            _ if !stop.enabled => ("○", theme.faint()),
            StopKind::Break { .. } => ("●", theme.breakpoint()),
            StopKind::Log { .. } => ("≡", theme.name()),
            _ => ("◆", theme.watch()),
        };
        if is_chart {
            inside.text(4, row, &chart(&course(model, stop), width.saturating_sub(4)), theme.watch());
            continue;
        }
        let note = match session.analyses().hits(stop.id, session.step()) {
            _ if !stop.enabled => "off".to_owned(),
            Some(hits) => counted(hits, if stop.kind.is_log() { "row" } else { "hit" }),
            None => String::new(),
        };
        // A watch's value matters more than the end of its expression.
        let meaning = session.annotations().stop_in_words(&stop.kind, session.run().present());
        let words = format!("{} {meaning}", stop.id);
        let note =
            if 3 + width_of(&words) + width_of(&note) > width && stop.enabled { String::new() } else { note };
        let room = width.saturating_sub(2 + if note.is_empty() { 0 } else { width_of(&note) + 1 });
        let value_start = words.rfind(" = ").filter(|_| matches!(stop.kind, StopKind::Watch(_)));
        let (name, value) = words.split_at(value_start.unwrap_or(words.len()));
        let name = fit(name, room.saturating_sub(width_of(value)).max(room / 2));
        let style = if stop.enabled { Style::new() } else { theme.faint() };
        inside.text(0, row, mark, mark_style);
        inside.text(2, row, &fit(&format!("{name}{value}"), room), style);
        inside.right_aligned(row, &note, theme.faint());
        if focused && index == model.views.stops.chosen {
            inside.highlight(row);
        }
    }
}
