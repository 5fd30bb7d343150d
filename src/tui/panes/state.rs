//! The pointers and registers; and the machine's list, such as its stack.

use ratatui::style::Style;
use ratatui::text::Span;

use super::marks::ip_style;
use crate::core::words::grouped;
use crate::core::{Data, Fact};
use crate::tui::App;
use crate::tui::draw::{Pad, width_of};
use crate::tui::layout::Pane;

/// Each row's label, in the colours that it has on the grid, and its text.
fn lines(app: &App) -> Vec<(Span<'static>, String)> {
    let (view, theme) = (app.session.view(), app.theme);
    let layout = view.layout();
    let ip = view.ip().map(|ip| {
        let heading = ip.heading.map(|heading| format!(" · {heading}")).unwrap_or_default();
        let which = if view.pointers().len() > 1 { format!("{} ", ip.id) } else { String::new() };
        (Span::styled(" IP ", ip_style(app)), format!("{which}at {}{heading}", ip.at))
    });
    let dp = view.dp().and_then(|dp| {
        let cell = layout.data_cell(dp)?;
        let place = if layout.data == Data::Tape { format!("byte {}", dp.x) } else { dp.to_string() };
        Some((
            Span::styled(" DP ", theme.dp()),
            format!("at {place} · holds {}", layout.brief(cell, &view.read(cell).ok()?)),
        ))
    });
    let facts =
        view.facts().into_iter().map(|Fact { label, text, .. }| (Span::styled(label, theme.faint()), text));
    ip.into_iter().chain(dp).chain(facts).collect()
}

pub fn rows(app: &App) -> usize {
    lines(app).len()
}

pub fn draw(app: &App, pad: &mut Pad<'_>) {
    let (lines, layout) = (lines(app), app.session.layout());
    let mut inside = pad.frame("State", false);
    let column = lines.iter().map(|(label, _)| width_of(&label.content)).max().unwrap_or(0) + 1;
    for (row, (label, text)) in (0..).zip(lines) {
        inside.line(0, row, &label.into());
        inside.text(column, row, &text, Style::new());
    }
    if layout.is_random {
        pad.corner_note(&format!("seed {}", app.session.program().setup.seed), 5);
    }
    let meaning = if layout.has_dp { "IP, DP: code and data pointer" } else { "IP: instruction pointer" };
    pad.footnote(vec![vec![Span::styled(meaning, app.theme.faint())]]);
}

pub fn draw_list(app: &mut App, pad: &mut Pad<'_>) {
    let (view, theme, focused) = (app.session.view(), app.theme, app.focus == Pane::List);
    let Some(whole) = view.list(0, 0) else { return };
    let mut inside = pad.frame(whole.title, focused);
    let items = app.views.list.lay_out(whole.len, inside.area.height);
    let rows = view.list(items.start, items.len()).map(|list| list.rows).unwrap_or_default();
    for ((row, index), text) in (0..).zip(items.clone()).zip(rows) {
        inside.text(0, row, &text, if index == 0 { Style::new().bold() } else { Style::new() });
        if focused && index == app.views.list.chosen {
            inside.restyle(0, row, inside.area.width, theme.selection());
        }
    }
    if whole.len == 0 {
        inside.text(0, 0, "empty at this step", theme.faint());
    }
    if items.end < whole.len {
        pad.footnote(vec![vec![Span::styled(
            format!("{} more", grouped(whole.len - items.end)),
            theme.faint(),
        )]]);
    }
}
