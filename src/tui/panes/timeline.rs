//! The run from step 0 to the furthest step, with the present, the edits, marks, warnings and cycle on it.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::Model;
use crate::core::words::grouped;
use crate::tui::draw::{Pad, width_of};

const START: u16 = 3;

pub fn draw(model: &mut Model, pad: &mut Pad<'_>) {
    let (session, theme) = (&model.session, model.theme);
    let (furthest, speed) = (session.timeline().furthest(), format!("{} ", model.playback.speed));
    let end = grouped(furthest);
    let labels = START + width_of(&end).next_multiple_of(4) + width_of(&speed).max(12) + 3;
    let width = pad.area.width.saturating_sub(labels).max(2);
    let column_of = |step: u64| {
        START + (u128::from(step.min(furthest)) * u128::from(width - 1) / u128::from(furthest.max(1))) as u16
    };
    let now = column_of(session.step());

    pad.text(1, 0, "0", theme.faint());
    for column in START..START + width {
        let (symbol, style) = if column <= now { ('━', theme.accent()) } else { ('─', theme.faint()) };
        pad.symbol(column, 0, symbol, style);
    }
    let cycle_start = session.run().cycle().map(|cycle| column_of(cycle.start));
    for column in cycle_start.into_iter().flat_map(|start| start..START + width) {
        pad.restyle(column, 0, 1, theme.cycle_line());
    }
    if let Some(searched) = session.completion() {
        (column_of(searched.step)..now).for_each(|column| pad.symbol(column, 0, '╍', theme.warning()));
    }
    pad.symbol(now, 0, '●', theme.key());
    let cycle = cycle_start.map(|start| (start, '↻', theme.cycle_line().bold()));
    let warnings =
        session.run().warnings().filter_map(|note| Some((column_of(note.step?), '!', theme.warning())));
    let wrong = session.mismatch().and_then(|mismatch| mismatch.step).filter(|&step| step <= furthest);
    let wrong = wrong.map(|step| (column_of(step), '✗', theme.error()));
    let marks = session.annotations().marks().iter().map(|(step, _)| (column_of(step), '▼', theme.name()));
    for (column, mark, style) in warnings.chain(cycle).chain(marks).chain(wrong) {
        pad.symbol(column, 0, mark, if column == now { style.reversed() } else { style });
    }
    for column in session.timeline().inputs().edits.iter().map(|edit| column_of(edit.step)) {
        pad.symbol(column, 0, if column == now { '◈' } else { '◆' }, theme.warning());
    }
    pad.text(START + width + 1, 0, &end, Style::new());
    let speed_style = if model.playback.direction().is_some() { theme.key() } else { theme.faint() };
    pad.right_aligned(0, &speed, speed_style);
    model.views.timeline = Rect { x: pad.area.x + START, width, ..pad.area };
}
