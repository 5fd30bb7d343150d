//! A window over the panes: the help, or an answer that is too long for a message.

use ratatui::layout::Constraint;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::legend;
use super::signs::{Sign, signs};
use crate::core::words::printable;
use crate::debugger::{COMMANDS, Session, expression_names};
use crate::tui::Theme;
use crate::tui::draw::{FRAME_HEIGHT, FRAME_WIDTH, Pad, width_of, wrap};
use crate::tui::keymap::{Action, KEYMAP};

const MOST_WIDTH: u16 = 120;
const KEY_COLUMN: u16 = 37;

/// No more of a text than this is shown, so that the window opens at once.
const MAX_CHARACTERS: usize = 2_000_000;

pub struct Popup {
    title: &'static str,
    /// `None` for the help.
    text: Option<String>,
    /// The rows, and the width that they were made for.
    lines: (u16, Vec<Line<'static>>),
    top: usize,
    height: u16,
}

impl Popup {
    pub fn help() -> Self {
        Popup { title: "Help", text: None, lines: Default::default(), top: 0, height: 0 }
    }

    pub fn text(title: &'static str, text: String) -> Self {
        Popup { title, text: Some(text), ..Popup::help() }
    }

    /// `rows` has tabs between its columns, which are set flush right.
    pub fn table(title: &'static str, columns: &[&str], rows: &str) -> Self {
        let header = columns.join("\t");
        let lines = || std::iter::once(header.as_str()).chain(rows.lines()).map(|line| line.split('\t'));
        let mut widths = vec![0; columns.len()];
        for line in lines() {
            widths.iter_mut().zip(line).for_each(|(width, entry)| *width = entry.chars().count().max(*width));
        }
        let aligned = lines().map(|line| {
            line.zip(&widths)
                .map(|(entry, &width)| format!("{entry:>width$}"))
                .collect::<Vec<_>>()
                .join("   ")
        });
        Popup::text(title, aligned.collect::<Vec<_>>().join("\n"))
    }

    pub fn scrolls(&self) -> bool {
        self.lines.1.len() > self.height.into()
    }

    pub fn scroll_by(&mut self, action: Option<Action>) {
        let rows = match action {
            Some(Action::Move(heading)) => heading.delta().y,
            Some(Action::Page(heading)) => (heading.delta().x + heading.delta().y) * i64::from(self.height),
            Some(Action::PlayOrPause) => self.height.into(),
            _ => 0,
        };
        self.top = self.top.saturating_add_signed(rows as isize);
    }

    pub fn draw(&mut self, session: &Session, pad: &mut Pad<'_>) {
        let room = pad.area.width.min(MOST_WIDTH).saturating_sub(FRAME_WIDTH);
        if self.lines.0 != room {
            self.lines = (
                room,
                self.text
                    .as_ref()
                    .map_or_else(|| help_lines(session, pad.theme, room), |text| text_lines(text, room)),
            );
        }
        let lines = &self.lines.1;
        let widest = lines.iter().take(200).map(Line::width).max().unwrap_or(0) as u16;
        let width = if self.text.is_some() { widest.max(width_of(self.title)).min(room) } else { room };
        self.height = lines.len().min(pad.area.height.saturating_sub(FRAME_HEIGHT).into()) as u16;
        self.top = self.top.min(lines.len() - usize::from(self.height));

        let area = pad.area.centered(
            Constraint::Length(width + FRAME_WIDTH),
            Constraint::Length(self.height + FRAME_HEIGHT),
        );
        let mut window = pad.within(area);
        window.clear();
        let mut inside = window.frame(self.title, true);
        for (row, line) in (0..self.height).zip(&lines[self.top..]) {
            inside.line(0, row, line);
        }
        if self.top + usize::from(self.height) < lines.len() {
            window.footnote(vec![vec![Span::styled("↓ more", window.theme.key())]]);
        }
    }
}

/// Breaks rows at the edge and not between words, which keeps a caret under its place.
fn text_lines(text: &str, width: u16) -> Vec<Line<'static>> {
    let (mut rows, mut used) = (vec![String::new()], 0);
    let cut = text.chars().nth(MAX_CHARACTERS).map(|_| "\n… the rest is not shown");
    let shown: String =
        text.trim_end().chars().take(MAX_CHARACTERS).chain(cut.unwrap_or_default().chars()).collect();
    for (_, sign) in signs(shown.as_bytes()) {
        if sign == Sign::LineEnd || used + sign.width_at(0) > width.into() {
            rows.push(String::new());
            used = 0;
        }
        if let Some(row) = rows.last_mut().filter(|_| sign != Sign::LineEnd) {
            *row += &sign.text();
            used += usize::from(width_of(&sign.text()));
        }
    }
    rows.into_iter().map(Line::from).collect()
}

fn help_lines(session: &Session, theme: Theme, width: u16) -> Vec<Line<'static>> {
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
