//! The keys that do something now.

use ratatui::style::Style;

use super::{Exit, Model, Question, Selection, Typing};
use crate::core::Data;
use crate::core::words::counted;
use crate::debugger::{Command, Direction, Status};
use crate::tui::draw::{Pad, width_of};
use crate::tui::layout::Pane;

type Hint = (&'static str, &'static str);

/// What a mode is called, its keys, and those of them that must be on view.
pub type Offer = (String, Vec<Hint>, Vec<Hint>);

pub fn of_typing(model: &Model, typing: &Typing) -> Offer {
    let is_text = model.session.layout().code_is_text;
    let hints = [
        (true, ("arrows", "move")),
        (typing.flows && !is_text, ("Enter", "new row")),
        (!is_text, ("Tab", "turn")),
        (true, ("Ctrl-S", "write")),
        (true, ("Ctrl-U", "undo")),
        (true, ("Del", if is_text { "delete" } else { "blank" })),
    ];
    let label = if is_text { "typing".to_owned() } else { format!("typing {}", typing.heading.arrow()) };
    (label, hints.into_iter().filter(|hint| hint.0).map(|hint| hint.1).collect(), vec![("Esc", "done")])
}

pub fn of_selection(model: &Model, selection: &Selection) -> Offer {
    let block = selection.block(model.views.code.cursor);
    let size = format!("{}×{}", block.width(), block.height());
    if selection.carried_from.is_some() {
        return (
            format!("moving {size}"),
            vec![("arrows", "move it")],
            vec![("Enter", "put down"), ("Esc", "put back")],
        );
    }
    let mut hints =
        vec![("y", "copy"), ("d", "cut"), ("m", "move"), ("r", "rotate"), ("f", "mirror"), ("F", "flip")];
    hints.truncate(if model.session.layout().code_is_text { 3 } else { hints.len() });
    (format!("block {size}"), hints, vec![("Esc", "done")])
}

pub fn of_question(model: &Model, question: &Question) -> Offer {
    let edits = model.session.edits_to_keep();
    let yes_or_no = |text: &str| (text.to_owned(), &[][..], &[("y", "yes"), ("n", "no")][..]);
    let (label, hints, last): (String, &[Hint], &[Hint]) = match question {
        Question::Leave(exit) => (
            format!("{} with edits unsaved?", if *exit == Exit::Quit { "Quit" } else { "Leave" }),
            if edits > 0 { &[("k", "keep and write first")] } else { &[("w", "write first")] },
            &[("y", "yes"), ("n", "stay")],
        ),
        Question::Keep(_) => (
            format!("Keep {} made in mid-run?", counted(edits, "edit")),
            &[],
            &[("y", "keep"), ("n", "leave out"), ("Esc", "cancel")],
        ),
        Question::Drop(Command::Source(_)) => {
            yes_or_no("A saved session would replace unsaved edits. Go on?")
        }
        Question::Drop(_) => yes_or_no("Reload and lose unsaved edits?"),
        Question::Overwrite(Command::Overwrite) => yes_or_no("The file has changed on disk. Overwrite it?"),
        Question::Overwrite(_) => yes_or_no("That file exists. Overwrite it?"),
        Question::TypeAfterEnd { .. } => yes_or_no("The run has ended. Type, keep it, and run again?"),
    };
    (label, hints.to_vec(), last.to_vec())
}

/// The most useful first.
pub fn of_keys(model: &Model) -> Vec<Hint> {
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
    if session.program().is_new() && session.step() == 0 {
        return vec![("i", "type a program"), ("Ctrl-S", "write"), ("Q", "examples")];
    }
    let (ahead, behind) = (!session.timeline().is_stuck(), session.step() > 0);
    let (editable, in_data) = (!session.view().halted(), model.focus == Pane::Data);
    let cells_change = in_data || layout.data != Data::Registers;
    let (has_operand, is_at_fault) =
        (session.coming_operand().is_some(), session.is_at_wrong_step() || session.error().is_some());
    let is_unsaved = session.has_unsaved_code();
    let hints: &[(bool, Hint)] = match model.focus {
        Pane::Output => &[
            (true, ("arrows", "choose")),
            (behind, ("y", "why")),
            (!model.views.has_one_pane, ("Z", "whole screen")),
            (true, ("\\", if model.views.output.wraps() { "unwrap" } else { "wrap" })),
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
            (is_unsaved, ("Ctrl-S", if session.edits_to_keep() > 0 { "keep, write" } else { "write" })),
            (session.warnings().next().is_some(), ("!", "warning")),
            (model.warnings.remedy(session).is_some(), ("F", "fix")),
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
            (!in_data && (!behind || is_unsaved), ("i", "type")),
            (is_unsaved, ("Ctrl-U", "undo")),
            (!in_data, ("b", "break")),
            (!in_data && cells_change, ("w", "watch")),
            (!cells_change, ("W", "watch")),
            (behind && has_operand && !is_at_fault, ("Y", "why")),
            (behind && cells_change, ("o", "origin")),
            (true, (":", "command")),
            (!in_data && behind && !is_unsaved, ("i", "type")),
            (!in_data, ("v", "select")),
            (model.clipboard.is_some(), ("V", "paste")),
            (behind, ("m", "heat")),
            (true, ("z", "zoom")),
        ],
    };
    let panes = (model.views.has_one_pane, ("Z", "all panes"));
    std::iter::once(&panes).chain(hints).filter(|(applies, _)| *applies).map(|&(_, hint)| hint).collect()
}

pub fn width((key, action): &Hint) -> u16 {
    width_of(key) + 1 + width_of(action) + 2
}

/// Draws as many of `hints` as leave room for all of `last`.
pub fn draw_hints(pad: &mut Pad<'_>, hints: &[Hint], last: &[Hint]) {
    let (theme, mut room) = (pad.theme, (pad.area.width + 1).saturating_sub(last.iter().map(width).sum()));
    let fitting =
        hints.iter().take_while(|hint| room.checked_sub(width(hint)).map(|left| room = left).is_some());
    let mut column = 1;
    for (key, action) in fitting.chain(last) {
        column = pad.text(column, 0, key, theme.key());
        column = pad.text(column + 1, 0, action, Style::new()) + 2;
    }
}
