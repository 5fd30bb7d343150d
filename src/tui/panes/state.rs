//! The pointers and registers; and the machine's list, such as its stack.

use ratatui::style::Style;
use ratatui::text::Span;

use super::marks::ip_style;
use super::pointers;
use crate::core::words::grouped;
use crate::core::{Data, Fact, Row, Target};
use crate::tui::App;
use crate::tui::draw::{Pad, width_of};
use crate::tui::layout::Pane;

/// Each row's label, in the colours that it has on the grid, and its text.
fn lines(app: &App) -> Vec<(Span<'static>, String)> {
    let (view, theme) = (app.session.view(), app.theme);
    let layout = view.layout();
    let ip = view.ip().map(|ip| {
        let heading = ip.course().map(|course| format!(" · {course}")).unwrap_or_default();
        let label = if pointers::rows(app) > 0 { format!(" IP {} ", ip.id) } else { " IP ".to_owned() };
        (Span::styled(label, ip_style(app)), format!("at {}{heading}", ip.at))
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

/// The registers, each with its row.
fn registers(app: &App) -> Vec<(usize, Target)> {
    let facts = app.session.view().facts();
    (rows(app) - facts.len()..).zip(facts).filter_map(|(row, fact)| Some((row, fact.target?))).collect()
}

pub fn has_registers(app: &App) -> bool {
    !registers(app).is_empty()
}

/// What the chosen row shows, if one of the panes of values has the focus.
pub fn chosen_target(app: &App) -> Option<Target> {
    match app.focus {
        Pane::State => {
            registers(app).into_iter().take(app.views.state.chosen + 1).next_back().map(|(_, target)| target)
        }
        Pane::List => app.session.view().list(app.views.list.chosen, 1)?.rows.first()?.target,
        Pane::Pointers => {
            app.session
                .view()
                .about_pointer(pointers::by_number(app).get(app.views.pointers.chosen)?.id)?
                .target
        }
        _ => None,
    }
}

pub fn draw(app: &mut App, pad: &mut Pad<'_>) {
    let (lines, layout, registers) = (lines(app), app.session.layout(), registers(app));
    let focused = app.focus == Pane::State;
    let mut inside = pad.frame("State", focused);
    app.views.state.move_by(0, registers.len());
    app.views.state.shown =
        (0..lines.len()).map(|row| registers.partition_point(|own| own.0 < row)).collect();
    let column = lines.iter().map(|(label, _)| width_of(&label.content)).max().unwrap_or(0) + 1;
    for (row, (label, text)) in (0..).zip(lines) {
        inside.line(0, row, &label.into());
        inside.text(column, row, &text, Style::new());
    }
    if let Some(&(row, _)) = registers.get(app.views.state.chosen).filter(|_| focused) {
        inside.restyle(0, row as u16, inside.area.width, app.theme.selection());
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
    for ((row, index), Row { text, target }) in (0..).zip(items.clone()).zip(rows) {
        let style = match index {
            0 => Style::new().bold(),
            _ if target.is_none() && view.layout().has_stack => theme.faint(),
            _ => Style::new(),
        };
        inside.text(0, row, &text, style);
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
