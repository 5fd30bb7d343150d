//! The cases, and which of them the program passes as it is now.

use ratatui::style::Style;

use super::Model;
use crate::core::words::grouped;
use crate::debugger::Standing;
use crate::tui::draw::{Pad, fit, width_of};
use crate::tui::layout::Pane;

const TITLE: &str = "Cases";

pub fn draw(model: &mut Model, pad: &mut Pad<'_>) {
    let (session, theme, focused) = (&model.session, model.theme, model.focus == Pane::Cases);
    let (cases, grades) = (session.cases().list(), session.grades());
    let present = session.annotations().expected().and_then(|expected| expected.case());
    let mut inside = pad.frame(TITLE, focused);
    let (items, width) = (model.views.cases.lay_out(cases.len(), inside.area.height), inside.area.width);
    for (row, index) in (0..).zip(items.clone()) {
        let (mark, style, note) = match grades.get(index) {
            None => ("·", theme.faint(), String::new()),
            Some(grade) if grade.standing == Standing::Ok => ("✓", theme.success(), String::new()),
            Some(grade) if grade.standing == Standing::Endless => {
                ("✗", theme.error(), "never halts".to_owned())
            }
            Some(grade) if grade.standing == Standing::Limit => {
                ("?", theme.warning(), "has not ended".to_owned())
            }
            Some(grade) => {
                ("✗", theme.error(), format!("{} at step {}", grade.standing.word(), grouped(grade.step)))
            }
        };
        let name = &cases[index].name;
        let note = if 3 + width_of(name).min(10) + width_of(&note) > width { "" } else { &note };
        let name_style = if present == Some(name) { Style::new().bold().underlined() } else { Style::new() };
        inside.text(0, row, mark, style);
        inside.text(2, row, &fit(name, width.saturating_sub(3 + width_of(note))), name_style);
        inside.right_aligned(row, note, theme.faint());
        if focused && index == model.views.cases.chosen {
            inside.highlight(row);
        }
    }
    let passed = grades.iter().filter(|grade| grade.standing == Standing::Ok).count();
    let tally = match grades.len() < cases.len() {
        true => "running".to_owned(),
        false => format!("{} of {} pass", grouped(passed), grouped(cases.len())),
    };
    pad.corner_note(&tally, width_of(TITLE));
    pad.scroll_footnote(items, cases.len());
}
