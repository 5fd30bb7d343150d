//! The answer to `why`, as a tree.

use ratatui::style::Style;

use super::Model;
use super::why_view::rows;
use crate::core::Point;
use crate::core::words::grouped;
use crate::debugger::{Branching, CauseRow};
use crate::tui::draw::{Pad, fit, width_of};
use crate::tui::layout::Pane;

const INDENT: u16 = 2;

/// The cells that took part in the chosen row's value.
pub fn chosen_cells(model: &Model) -> Vec<Point> {
    let Some(tree) = model.session.analyses().causes.filter(|_| model.focus == Pane::Why) else {
        return Vec::new();
    };
    tree.in_sight().get(model.views.why.list.chosen).map(|&(node, _)| tree.cells(node)).unwrap_or_default()
}

pub fn draw(model: &mut Model, pad: &mut Pad<'_>) {
    let (session, theme, focused) = (&model.session, model.theme, model.focus == Pane::Why);
    let subject = session.analyses().causes.and_then(|tree| tree.subject(session.vocabulary()));
    let (Some((subject, asked)), rows) = (subject, rows(session)) else { return };
    let title = format!("Why: {subject}");
    let mut inside = pad.frame(&title, focused);
    let (items, width) = (model.views.why.list.lay_out(rows.len(), inside.area.height), inside.area.width);
    let shown = &rows[items.clone()];
    let step_of = |row: &CauseRow| row.step.map(grouped).unwrap_or_default();
    let steps_width = shown.iter().map(|row| width_of(&step_of(row))).fold(0, u16::max);
    // The chosen row keeps most of the width, however deep it lies.
    let hidden_levels =
        rows[model.views.why.list.chosen].depth.saturating_sub(usize::from(width / 5 / INDENT));
    for ((line, index), row) in (0..).zip(items.clone()).zip(shown) {
        let right = width.saturating_sub(steps_width + 1);
        let left = INDENT * row.depth.saturating_sub(hidden_levels).min(width.into()) as u16;
        let handle = match row.branching {
            Branching::Leaf => '·',
            Branching::Closed => '▸',
            Branching::Open => '▾',
        };
        inside.symbol(left, line, handle, if handle == '·' { theme.faint() } else { theme.key() });
        let parts = [
            (row.label.as_deref(), theme.name(), 1),
            (row.value.as_deref().filter(|value| !value.is_empty()), Style::new().bold(), 2),
            (Some(&row.text), if row.value.is_some() { Style::new() } else { theme.scan().not_bold() }, 0),
        ];
        parts.into_iter().fold(left + 2, |column, (text, style, gap)| {
            let put = |text| inside.text(column, line, &fit(text, right.saturating_sub(column)), style) + gap;
            text.map_or(column, put)
        });
        let is_now = row.step == Some(session.step());
        inside.right_aligned(line, &step_of(row), if is_now { Style::new().bold() } else { theme.faint() });
        if focused && index == model.views.why.list.chosen {
            inside.highlight(line);
        }
    }
    pad.corner_note("step", width_of(&title));
    let notes = [
        Some(format!("asked at step {}", grouped(asked))),
        (items.start > 0).then(|| format!("· ↑ {}", items.start)),
        (items.end < rows.len()).then(|| format!("· ↓ {}", rows.len() - items.end)),
    ];
    pad.faint_footnote(notes.into_iter().flatten());
}
