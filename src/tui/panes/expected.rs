//! What the Output pane shows of the expected output: what is still to come, or where it differs.

use ratatui::style::Style;

use crate::core::words::grouped;
use crate::debugger::{Difference, Mismatch, Session};
use crate::tui::draw::{Pad, width_of};
use crate::tui::scene::Scene;

pub const MISMATCH_ROWS: u16 = 2;

/// The mismatch, once the present has come to it.
pub fn shown_mismatch(session: &Session) -> Option<&Mismatch> {
    let halted = session.view().halted();
    session.mismatch().filter(|mismatch| mismatch.step.map_or(halted, |step| step <= session.step()))
}

/// The start of the text that is still to come, as long as all is well.
pub fn still_wanted<'a>(scene: &'a Scene, session: &Session) -> &'a [u8] {
    scene.still_wanted.get_or_init(|| match_output(session))
}

fn match_output(session: &Session) -> Vec<u8> {
    const ENOUGH: usize = 1 << 12;
    let (Some(expected), (0, written), None) =
        (session.annotations().expected(), session.timeline().output(), shown_mismatch(session))
    else {
        return Vec::new();
    };
    let mut matcher = expected.matcher();
    let agrees = matcher.take(written) == written.len();
    matcher.rest().iter().copied().take(if agrees { ENOUGH } else { 0 }).collect()
}

/// In the pad's last rows.
pub fn draw_mismatch(session: &Session, mismatch: &Mismatch, pad: &mut Pad<'_>) {
    let (Difference { line, column, wanted, written }, theme) = (&mismatch.difference, pad.theme);
    let agreed: usize =
        wanted.chars().zip(written.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
    let label = if session.is_at_wrong_step() { "this writes" } else { "written" };
    let left = width_of(label) + 1;
    // What agrees gives way to what does not.
    let mut before = &wanted[..agreed];
    while width_of(before) > pad.area.width.saturating_sub(left) / 2 {
        before = &before[before.chars().next().map_or(0, char::len_utf8)..];
    }
    let top = pad.area.height.saturating_sub(MISMATCH_ROWS);
    let mut end = 0;
    let rows = [("wanted", wanted, theme.success()), (label, written, theme.error())];
    for (row, (label, text, style)) in (top..).zip(rows) {
        pad.text(0, row, label, theme.faint());
        let start = pad.text(left, row, before, Style::new());
        end = end.max(match &text[agreed..] {
            "" => pad.text(start, row, "(the end)", theme.faint()),
            rest => pad.text(start, row, rest, style.underlined()),
        });
    }
    let place = format!("line {}, column {}", grouped(line), grouped(column));
    if end + 2 + width_of(&place) <= pad.area.width {
        pad.right_aligned(top, &place, theme.faint());
    }
}
