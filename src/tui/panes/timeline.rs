//! The run from step 0 to the furthest step, with the present and the edits on it.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::core::words::grouped;
use crate::tui::App;
use crate::tui::draw::{Pad, width_of};

const START: u16 = 3;

pub fn draw(app: &mut App, pad: &mut Pad<'_>) {
    let (session, theme) = (&app.session, app.theme);
    let (furthest, speed) = (session.timeline().furthest(), format!("{} ", session.speed()));
    let end = grouped(furthest);
    let width = pad
        .area
        .width
        .saturating_sub(START + width_of(&end).next_multiple_of(4) + width_of(&speed).max(12) + 3)
        .max(2);
    let column_of = |step: u64| {
        START + (u128::from(step.min(furthest)) * u128::from(width - 1) / u128::from(furthest.max(1))) as u16
    };
    let now = column_of(session.step());

    pad.text(1, 0, "0", theme.faint());
    for column in START..START + width {
        let (symbol, style) = if column <= now { ('━', theme.accent()) } else { ('─', theme.faint()) };
        pad.symbol(column, 0, symbol, style);
    }
    if let Some((searched_to, _)) = session.progress() {
        (column_of(searched_to)..now).for_each(|column| pad.symbol(column, 0, '╍', theme.warning()));
    }
    let edits = &session.timeline().givens().edits;
    for edit in edits {
        pad.symbol(column_of(edit.step), 0, '◆', theme.warning());
    }
    let on_edit = edits.iter().any(|edit| column_of(edit.step) == now);
    pad.symbol(now, 0, if on_edit { '◈' } else { '●' }, if on_edit { theme.warning() } else { theme.key() });
    pad.text(START + width + 1, 0, &end, Style::new());
    pad.right_aligned(0, &speed, if session.playing().is_some() { theme.key() } else { theme.faint() });
    app.views.timeline = Rect { x: pad.area.x + START, width, ..pad.area };
}
