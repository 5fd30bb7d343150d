//! The bottom row, with the keys that do something now or the line being typed; and messages.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Mode, Model, Prompt, Purpose, Tone};
use crate::core::Data;
use crate::core::words::printable;
use crate::debugger::{Command, Direction, Status};
use crate::tui::draw::{Pad, width_of, wrap};
use crate::tui::layout::Pane;

type Hint = (&'static str, &'static str);

const MOST_MESSAGE_ROWS: usize = 4;

/// Gives the column of the terminal's cursor, while a line is being typed.
pub fn draw(model: &Model, pad: &mut Pad<'_>) -> Option<u16> {
    let theme = model.theme;
    let label = |pad: &mut Pad<'_>, text: &str| {
        let column = pad.text(0, 0, text, theme.status(Status::Waiting));
        Rect { x: pad.area.x + column, width: pad.area.width - column, ..pad.area }
    };
    match &model.mode {
        Mode::Prompt(prompt) => return Some(draw_prompt(model, prompt, pad)),
        Mode::Popup(popup) => {
            draw_hints(pad, if popup.scrolls() { &[("↑↓", "scroll")] } else { &[] }, &[("Esc", "close")])
        }
        Mode::Typing { heading, .. } => {
            let rest = label(pad, &format!(" typing {} ", heading.arrow()));
            let hints = [
                ("arrows", "move"),
                ("Tab", "turn"),
                ("Ctrl-U", "undo"),
                ("Ctrl-S", "write"),
                ("Del", "blank"),
            ];
            draw_hints(&mut pad.within(rest), &hints, &[("Esc", "done")]);
        }
        Mode::Confirm(Command::Quit { .. }) => {
            let rest = label(pad, " Quit with edits unsaved? ");
            let write = model.session.program().on_disk.then_some(("w", "write and quit"));
            draw_hints(&mut pad.within(rest), write.as_slice(), &[("y", "quit"), ("n", "stay")]);
        }
        Mode::Confirm(_) => {
            let rest = label(pad, " Reload and lose unsaved edits? ");
            draw_hints(&mut pad.within(rest), &[], &[("y", "yes"), ("n", "no")]);
        }
        Mode::Keys => {
            let rest = model.count.map_or(pad.area, |count| label(pad, &format!(" {count} ")));
            draw_hints(&mut pad.within(rest), &hints(model), &[("?", "help"), ("q", "quit")]);
        }
    }
    None
}

/// The most useful first.
fn hints(model: &Model) -> Vec<Hint> {
    let (session, layout) = (&model.session, model.session.layout());
    if matches!(session.status(), Status::Running | Status::Waiting) {
        return match session.playing() {
            Some(_) => vec![
                ("space", "pause"),
                ("+", "faster"),
                ("-", "slower"),
                ("b", "break"),
                ("z", "zoom"),
                ("m", "heat"),
            ],
            None => vec![("Esc", "interrupt"), ("O", "find a loop"), ("b", "break"), ("z", "zoom")],
        };
    }
    let (ahead, behind) = (!session.timeline().is_stuck(), session.step() > 0);
    let (editable, in_data) = (!session.view().halted(), model.focus == Pane::Data);
    let cells_change = in_data || layout.data != Data::Registers;
    let (has_operand, is_at_fault) =
        (session.coming_operand().is_some(), session.is_at_wrong_step() || session.error().is_some());
    let hints: &[(bool, Hint)] = match model.focus {
        Pane::Output => &[
            (true, ("arrows", "choose")),
            (behind, ("y", "why")),
            (behind, ("o", "what printed this")),
            (true, ("Tab", "next pane")),
        ],
        Pane::Changes => &[
            (true, ("↑↓", "choose")),
            (true, ("Enter", "go there")),
            (true, ("/", "one cell or all")),
            (true, ("Tab", "next pane")),
        ],
        Pane::Logs => {
            &[(true, ("↑↓", "choose")), (true, ("Enter", "go there")), (true, ("Tab", "next pane"))]
        }
        Pane::Stops => &[
            (true, ("↑↓", "choose")),
            (true, ("Enter", "on or off")),
            (true, ("d", "delete")),
            (true, ("Tab", "next pane")),
        ],
        Pane::List | Pane::State => {
            let has_value = super::chosen_target(model).is_some();
            &[
                (true, ("↑↓", "choose")),
                (has_value, ("y", "why")),
                (has_value, ("w", "watch")),
                (true, ("Tab", "next pane")),
            ]
        }
        Pane::Pointers => &[
            (true, ("↑↓", "choose")),
            (true, ("Enter", "follow it, or all")),
            (ahead, ("s", "step")),
            (behind, ("S", "back")),
            (true, ("Tab", "next pane")),
        ],
        Pane::Why => &[
            (true, ("↑↓", "go there")),
            (true, ("→←", "open, fold")),
            (session.jump_ahead(Direction::Backward).is_some(), ("<", "back")),
            (true, ("Esc", "close")),
            (true, ("Tab", "next pane")),
        ],
        _ => &[
            (session.warnings().next().is_some(), ("!", "warning")),
            (model.remedy().is_some(), ("F", "fix")),
            (has_operand && is_at_fault, ("Y", "why this value")),
            (in_data && behind, ("y", "why")),
            (model.views.followed_pointer.is_some(), ("Esc", "all pointers")),
            (in_data, ("w", "watch")),
            (in_data && editable, ("e", "edit")),
            (ahead, ("s", "step")),
            (behind, ("S", "back")),
            (ahead, ("space", "play")),
            (ahead, ("c", "continue")),
            (!ahead && behind, ("g", "start")),
            (!ahead && behind, ("P", "play back")),
            (!in_data, ("b", "break")),
            (!in_data && cells_change, ("w", "watch")),
            (!cells_change, ("W", "watch")),
            (behind && has_operand && !is_at_fault, ("Y", "why")),
            (behind && cells_change, ("o", "origin")),
            (true, (":", "command")),
            (!in_data && editable, ("e", "edit")),
            (behind, ("m", "heat")),
            (true, ("z", "zoom")),
        ],
    };
    hints.iter().filter(|(applies, _)| *applies).map(|&(_, hint)| hint).collect()
}

/// Draws as many of `hints` as leave room for all of `last`.
pub fn draw_hints(pad: &mut Pad<'_>, hints: &[Hint], last: &[Hint]) {
    let width = |(key, action): &Hint| width_of(key) + 1 + width_of(action) + 2;
    let (theme, mut room) = (pad.theme, (pad.area.width + 1).saturating_sub(last.iter().map(width).sum()));
    let fitting =
        hints.iter().take_while(|hint| room.checked_sub(width(hint)).map(|left| room = left).is_some());
    let mut column = 1;
    for (key, action) in fitting.chain(last) {
        column = pad.text(column, 0, key, theme.key());
        column = pad.text(column + 1, 0, action, Style::new()) + 2;
    }
}

fn draw_prompt(model: &Model, prompt: &Prompt, pad: &mut Pad<'_>) -> u16 {
    let (label, hint) = match prompt.purpose {
        Purpose::Command => (":".to_owned(), "Tab completes · ↑ recalls · Esc closes "),
        Purpose::ProgramInput => {
            (" input ▸ ".to_owned(), "Enter sends · Tab without ⏎ · Ctrl-D ends · Esc debugs ")
        }
        Purpose::Cell(target) => (
            format!(" {} = ", model.session.layout().name_of(target)),
            "Enter sets · Tab, ↑, ↓ also move on · Esc cancels ",
        ),
    };
    let start = pad.text(0, 0, &label, model.theme.key());
    let room = pad.area.width.saturating_sub(start + 1);
    let symbols: Vec<char> = printable(prompt.line.value()).chars().collect();
    let (before, after) = symbols.split_at(prompt.line.cursor().min(symbols.len()));
    let mut before: String = before[before.len().saturating_sub(room.into())..].iter().collect();
    while width_of(&before) > room {
        before.remove(0);
    }
    let caret = pad.text(start, 0, &before, Style::new());
    let end = pad.text(caret, 0, &String::from_iter(after), Style::new());
    if end + 4 + width_of(hint) <= pad.area.width {
        pad.right_aligned(0, hint, model.theme.faint());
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
        let takes_room =
            tone == Tone::Warning || (model.message.is_none() && model.session.cycle().is_some());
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
