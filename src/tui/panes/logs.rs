//! The rows of the log points, around the present or the chosen row, with a chart for each column of numbers.

use ratatui::style::Style;
use ratatui::text::Span;

use super::Model;
use super::chart::chart;
use super::logs_view::key_of;
use crate::core::words::grouped;
use crate::debugger::{LogWindow, Session, StopKind};
use crate::tui::draw::{Pad, fit, width_of};
use crate::tui::layout::Pane;

const MOST_CHARTS: usize = 4;
const MOST_VALUE_WIDTH: u16 = 24;

/// Each enabled log point's id, and the titles of its columns.
fn columns(session: &Session) -> Vec<(u32, Vec<String>)> {
    let logs = session.stops().iter().filter(|stop| stop.enabled).filter_map(|stop| {
        let StopKind::Log { values, .. } = &stop.kind else { return None };
        Some((stop.id, values.iter().map(|value| session.names().label(value.text())).collect()))
    });
    logs.collect()
}

/// The title of each column of numbers, and its values up to the row `last`.
fn charts(session: &Session, window: &LogWindow, last: usize) -> Vec<(String, Vec<f64>)> {
    let all = columns(session).into_iter().flat_map(|(id, titles)| {
        titles.into_iter().enumerate().map(move |(column, title)| {
            let rows = window.rows.iter().take(last + 1).filter(|row| row.id == id);
            let numbers =
                rows.filter_map(|row| Some(row.values[column].as_ref().ok()?.as_number().ok()?.to_f64()));
            (title, numbers.filter(|number| number.is_finite()).collect::<Vec<_>>())
        })
    });
    all.filter(|(_, numbers)| !numbers.is_empty()).take(MOST_CHARTS).collect()
}

pub fn rows(session: &Session) -> usize {
    if !session.annotations().stops().has_log_points() {
        return 0;
    }
    let of_window = |window: &LogWindow| window.rows.len() + charts(session, window, window.rows.len()).len();
    1 + session.analyses().logs.map_or(0, of_window).max(1)
}

pub fn draw(model: &mut Model, pad: &mut Pad<'_>) {
    let (session, view, theme, focused) =
        (&model.session, &mut model.views.logs, model.theme, model.focus == Pane::Logs);
    let mut inside = pad.frame("Logs", focused);
    view.shown.clear();
    let Some(window) = session.analyses().logs else { return };
    let (now, furthest) = (session.step(), session.timeline().furthest());
    let (chosen, height) = (view.index_in(window, now), usize::from(inside.area.height));

    let chart_rows = charts(session, window, window.rows.len()).len().min(height.saturating_sub(2) / 2);
    let room = height.saturating_sub(1 + chart_rows);
    let first = (chosen + 1 + room / 3).min(window.rows.len()).saturating_sub(room);
    let items = first..window.rows.len().min(first + room);
    let (logs, notation) = (columns(session), session.layout().notation);
    // Only several log points need a column for the id.
    let line = |step: String, id: u32, values: Vec<String>| -> Vec<String> {
        [step].into_iter().chain((logs.len() > 1).then(|| format!("#{id}"))).chain(values).collect()
    };
    // With several log points, the titles are those of the chosen row's.
    let titled = logs.iter().find(|(id, _)| window.rows.get(chosen).is_none_or(|row| row.id == *id));
    let mut table = vec![titled.map_or(Vec::new(), |(id, titles)| line("step".into(), *id, titles.clone()))];
    view.shown.push(None);
    for row in window.rows.range(items.clone()) {
        let values = row.values.iter().map(|value| value.as_ref().ok());
        let values = values.map(|value| value.map_or("undefined".into(), |own| own.brief(notation)));
        table.push(line(grouped(row.step), row.id, values.collect()));
        view.shown.push(Some(key_of(row)));
    }
    let width_at = |column: usize| {
        let widths = table.iter().filter_map(|texts| texts.get(column)).map(|text| width_of(text));
        widths.fold(0, u16::max).min(MOST_VALUE_WIDTH + 2)
    };
    let current = window.rows_up_to(now).checked_sub(1).map(|last| key_of(&window.rows[last]));
    for ((row, texts), key) in (0..).zip(&table).zip(&view.shown) {
        let is_current = key.is_some() && *key == current;
        let style = match key {
            None => theme.name(),
            Some((step, _)) if *step > now => theme.faint(),
            _ if is_current => Style::new().bold(),
            _ => Style::new(),
        };
        inside.text(0, row, if is_current { "▸" } else { "" }, theme.key());
        (0..).zip(texts).fold(1, |left, (column, text)| {
            let (width, text) = (width_at(column), fit(text, width_at(column)));
            inside.text(left + width - width_of(&text), row, &text, style);
            left + width + 2
        });
        if focused && row > 0 && items.start + usize::from(row) - 1 == chosen {
            inside.highlight(row);
        }
    }

    let shown = charts(session, window, items.end.saturating_sub(1));
    let left = shown.iter().map(|(title, _)| width_of(title)).fold(0, u16::max).min(inside.area.width / 3);
    for (row, (title, numbers)) in (inside.area.height - chart_rows as u16..).zip(shown) {
        let bars = chart(&numbers, inside.area.width.saturating_sub(left + 2));
        inside.text(1, row, &fit(&title, left), theme.name());
        inside.text(left + 2, row, &bars, theme.watch());
    }

    let is_settled = window.is_settled(view.anchor().unwrap_or(now), furthest);
    if window.rows.is_empty() && is_settled {
        inside.text(1, 1, "no rows up to the furthest step", theme.faint());
    }
    let share = u128::from(window.covered.end - window.covered.start) * 100 / u128::from(furthest + 1);
    let notes = [
        (!is_settled).then(|| Span::styled(format!("searching, {share}%"), theme.warning())),
        (items.start > 0).then(|| Span::styled("↑ earlier", theme.faint())),
        (items.end < window.rows.len()).then(|| Span::styled("↓ later", theme.faint())),
    ];
    pad.footnote(notes.into_iter().flatten().map(|note| vec![note]).collect());
}
