//! The text of the help: keys, marks, the language's instructions, commands and expressions.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::legend;
use crate::core::words::printable;
use crate::debugger::{COMMANDS, Session, expression_names};
use crate::tui::Theme;
use crate::tui::draw::{width_of, wrap};
use crate::tui::keymap::KEYMAP;

const KEY_COLUMN: u16 = 37;

pub fn help_lines(session: &Session, theme: Theme, width: u16) -> Vec<Line<'static>> {
    let heading = |text: &str| Line::styled(printable(text), Style::new().bold().underlined());
    let entry = |name: String, name_width: usize, style: Style, doc: &str| {
        let padding = " ".repeat(name_width.saturating_sub(width_of(&name).into()));
        Line::from(vec![Span::styled(name, style), Span::raw(format!("{padding}{doc}"))])
    };
    let mut sections: Vec<Vec<Line<'static>>> = (KEYMAP.iter())
        .map(|(title, bindings)| {
            let keys =
                bindings.iter().map(|binding| entry(binding.label.to_owned(), 7, theme.key(), binding.doc));
            std::iter::once(heading(title)).chain(keys).collect()
        })
        .collect();
    let marks = [
        (" ↗", theme.ip(1, true), "IP: the cell that runs next"),
        ("[#]", theme.dp(), "DP: the data cell in use"),
        ("• ·", theme.trail(true), "where the IP has been"),
        ("∘ ∘", theme.faint(), "where it is going"),
        ("●", theme.breakpoint(), "a breakpoint"),
        ("◆", theme.watch(), "a watched cell"),
        ("≡", theme.name(), "a log point"),
        (" # ", theme.flash(true), "just written"),
        (" # ", theme.will_read(), "about to be read"),
        (" # ", theme.will_write(), "about to be written"),
        (" # ", theme.cycle(), "an endless loop; ↻ its start"),
        ("^A", theme.stand_in(), "a control character"),
        ("!", theme.warning(), "a warning's step"),
        ("▼", theme.name(), "a marked step"),
        ("✗", theme.error(), "the step of wrong output"),
    ];
    sections.push(
        std::iter::once(heading("Marks"))
            .chain(
                marks
                    .into_iter()
                    .filter(|mark| session.layout().has_dp || !mark.2.starts_with("DP"))
                    .map(|(mark, style, doc)| entry(mark.to_owned(), 7, style, doc)),
            )
            .collect(),
    );
    let mouse = [
        ("click", "cursor, row, or timeline"),
        ("right", "breakpoint; on data, watch"),
        ("drag", "pan, scrub, or resize"),
    ];
    sections.push(
        std::iter::once(heading("Mouse"))
            .chain(mouse.map(|(how, doc)| entry(how.to_owned(), 7, theme.key(), doc)))
            .collect(),
    );

    let mut lines = Vec::new();
    for band in sections.chunks(usize::from((width + 1) / (KEY_COLUMN + 1)).max(1)) {
        for row in 0..=band.iter().map(Vec::len).max().unwrap_or(0) {
            let cells =
                band.iter().map(|section| section.get(row).cloned().unwrap_or_default()).flat_map(|cell| {
                    let padding =
                        Span::raw(" ".repeat(usize::from(KEY_COLUMN + 1).saturating_sub(cell.width())));
                    let style = cell.style;
                    cell.spans.into_iter().map(move |span| span.patch_style(style)).chain([padding])
                });
            lines.push(Line::from_iter(cells));
        }
    }
    lines.push(heading(session.program().language.title));
    lines.extend(legend::lines(session, theme, width));
    lines.extend([Line::default(), heading("Commands, after :")]);
    lines.extend(COMMANDS.iter().map(|spec| entry(spec.usage(), 24, theme.key(), spec.doc)));
    lines.extend([Line::default(), heading("Expressions")]);
    let names = expression_names(session.layout()).join("  ");
    let text = format!(
        "{names}\nCells take an index, as in code[3,0]. Operators are as in C; 'a' is a character's code."
    );
    lines.extend(wrap(&text, width).into_iter().map(Line::from));
    lines
}
