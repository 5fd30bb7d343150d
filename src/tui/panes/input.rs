//! The program's input: what it has read, and what is left.

use ratatui::style::Style;

use super::Model;
use super::output::characters;
use crate::core::words::{grouped, visible};
use crate::tui::draw::{Pad, width_of};

fn shown(bytes: &[u8]) -> String {
    characters(bytes).map(|(_, symbol)| if symbol == '\n' { '⏎' } else { visible(symbol) }).collect()
}

pub fn draw(model: &Model, pad: &mut Pad<'_>) {
    let (timeline, theme) = (model.session.timeline(), model.theme);
    let input = timeline.inputs().input_at(model.session.step());
    let (read, left) = input.bytes.split_at(timeline.present().io.read.min(input.bytes.len()));
    let mut inside = pad.frame("Input", false);
    let width = usize::from(inside.area.width);

    let mut before = shown(&read[read.len().saturating_sub(2 * width)..]);
    while usize::from(width_of(&before)) > width / 2 {
        before.remove(0);
    }
    let column = inside.text(0, 0, &before, theme.faint());
    let column = inside.text(column, 0, "▸", theme.key());
    let column = inside.text(column, 0, &shown(&left[..left.len().min(4 * width)]), Style::new().bold());
    if input.closed && usize::from(column) + 4 <= width {
        inside.text(column + 1, 0, "end", theme.faint());
    }
    pad.corner_note(&format!("{} read, {} left", grouped(read.len()), grouped(left.len())), 5);
}
