//! A tape of bytes, as decimal, hex and characters.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::Model;
use super::numbers::{draw_cell, key, marks_of};
use super::views::Lattice;
use crate::core::{Point, Target};
use crate::tui::draw::{Pad, width_of};
use crate::tui::layout::Pane;

const LABELS: [&str; 4] = ["byte", "dec", "hex", "char"];
pub const ROWS: u16 = LABELS.len() as u16;
const LABEL_WIDTH: u16 = 4;

pub fn draw(model: &mut Model, pad: &mut Pad<'_>) {
    let (view, theme) = (model.session.view(), model.theme);
    let (Some(tape), Some(dp)) = (view.data_area(), view.dp()) else { return };
    let mut inside = pad.frame("Tape", model.focus == Pane::Data);
    let data = &mut model.views.data;
    let digits = width_of(&data.camera.area().max.x.max(dp.x + 9).min(tape.max.x).to_string()).max(3);
    let width = inside.area.width.saturating_sub(LABEL_WIDTH + 1);
    let cells = Rect { x: inside.area.x + LABEL_WIDTH, width, ..inside.area };
    data.camera.resize(Point::new((cells.width / (digits + 1)).max(1).into(), 1), None, Some(tape));
    data.camera.follow(dp, Some(tape));
    data.camera.confine(tape);
    // Every row of a column is the same cell.
    data.lattice =
        Lattice { scale: Point::new(1, 0), ..Lattice::of_text(cells, data.camera.origin, digits + 1) };

    for (row, label) in (0..).zip(LABELS) {
        inside.text(0, row, label, theme.faint());
    }
    let window = data.camera.area().overlap(tape).into_iter().flat_map(|window| window.points());
    for (column, at) in (LABEL_WIDTH..).step_by(usize::from(digits) + 1).zip(window) {
        let byte =
            view.read(Target::Data(at)).ok().and_then(|value| value.as_whole(0, 255).ok()).unwrap_or(0) as u8;
        let character = if byte.is_ascii_graphic() { char::from(byte).to_string() } else { String::new() };
        let style = if byte == 0 { theme.faint() } else { Default::default() };
        let texts = [
            Span::styled(at.x.to_string(), theme.faint()),
            Span::styled(byte.to_string(), style),
            Span::styled(format!("{byte:02x}"), style),
            Span::raw(character),
        ];
        let (marks, unmarked) = (marks_of(model, at), Default::default());
        for (row, text) in (0..).zip(texts) {
            draw_cell(&mut inside, (column, row), digits, text, if row == 1 { &marks } else { &unmarked });
        }
    }
    pad.footnote(key(model));
}
