//! The bottom row, with the keys that do something now or the line being typed; and messages.

use ratatui::layout::Rect;
use ratatui::style::Style;
use tui_input::Input;

use super::hints::{self, Hint};
use super::{Model, Tone};
use crate::core::words::printable;
use crate::debugger::Status;
use crate::tui::draw::{Pad, fit, width_of, wrap};

const MOST_MESSAGE_ROWS: usize = 4;

/// What the mode in charge shows in the bottom row.
pub enum Footer<'a> {
    /// A label, the keys that are shown if there is room, and those that always are.
    Keys(String, Vec<Hint>, &'static [Hint]),
    /// A label, the line that is being typed, and a hint.
    Line(String, &'a Input, &'static str),
}

impl Footer<'_> {
    /// Returns the column of the terminal's cursor, while a line is being typed.
    pub fn draw(&self, pad: &mut Pad<'_>) -> Option<u16> {
        match self {
            Footer::Keys(label, hints, last) => draw_keys(label, hints, last, pad),
            Footer::Line(label, line, hint) => return Some(draw_line(label, line, hint, pad)),
        }
        None
    }
}

fn draw_keys(label: &str, hints: &[Hint], last: &[Hint], pad: &mut Pad<'_>) {
    // On a narrow screen, a question gives way to its answers.
    let label =
        fit(label, pad.area.width.saturating_sub(last.iter().map(hints::width).sum::<u16>() + 1).max(10));
    let style = pad.theme.status(Status::Waiting);
    let column = if label.is_empty() { 0 } else { pad.text(0, 0, &format!(" {label} "), style) };
    let rest = Rect { x: pad.area.x + column, width: pad.area.width - column, ..pad.area };
    hints::draw_hints(&mut pad.within(rest), hints, last);
}

fn draw_line(label: &str, line: &Input, hint: &str, pad: &mut Pad<'_>) -> u16 {
    let start = pad.text(0, 0, label, pad.theme.key());
    let room = pad.area.width.saturating_sub(start + 1);
    let symbols: Vec<char> = printable(line.value()).chars().collect();
    let (before, after) = symbols.split_at(line.cursor().min(symbols.len()));
    let mut before: String = before[before.len().saturating_sub(room.into())..].iter().collect();
    while width_of(&before) > room {
        before.remove(0);
    }
    let caret = pad.text(start, 0, &before, Style::new());
    let end = pad.text(caret, 0, &String::from_iter(after), Style::new());
    if end + 4 + width_of(hint) <= pad.area.width {
        pad.right_aligned(0, hint, pad.theme.faint());
    }
    pad.area.x + caret
}

/// The latest message, as rows at the bottom of the panes; with none, a reason that the header cut short.
pub struct Message {
    lines: Vec<String>,
    style: Style,
    /// A passing remark covers the panes. What tells how a run went must not hide its output.
    takes_room: bool,
}

impl Message {
    pub fn of(model: &Model, width: u16, reason_fits: bool) -> Self {
        let (tone, text) = match &model.message {
            Some((tone, text)) => (*tone, text.as_str()),
            None => (Tone::Notice, if reason_fits { "" } else { model.session.reason() }),
        };
        let style = match tone {
            Tone::Notice => model.theme.notice(),
            Tone::Warning => model.theme.status(Status::Waiting),
            Tone::Error => model.theme.status(Status::Error),
        };
        let mut lines = wrap(&printable(text), width.saturating_sub(2));
        lines.truncate(if text.is_empty() { 0 } else { MOST_MESSAGE_ROWS });
        let takes_room = tone == Tone::Warning || model.message.is_none();
        Message { lines, style, takes_room }
    }

    pub fn room_for_panes(&self, body: Rect) -> Rect {
        Rect { height: body.height - if self.takes_room { self.lines.len() as u16 } else { 0 }, ..body }
    }

    pub fn draw(&self, pad: &mut Pad<'_>) {
        let (width, height) = (pad.area.width, self.lines.len() as u16);
        let mut toast =
            pad.within(Rect::new(pad.area.x, pad.area.bottom().saturating_sub(height), width, height));
        toast.clear();
        for (row, line) in (0..).zip(&self.lines) {
            toast.restyle(0, row, width, self.style);
            toast.text(1, row, line, self.style);
        }
    }
}
