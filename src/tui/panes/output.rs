//! The program's output, wrapped, with a cursor of its own.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthChar;

use super::Model;
use super::expected::{MISMATCH_ROWS, draw_mismatch, shown_mismatch, still_wanted};
use crate::core::Point;
use crate::core::words::{counted, visible};
use crate::debugger::Session;
use crate::tui::draw::Pad;
use crate::tui::layout::Pane;

const TAB_STOP: usize = 8;

/// Wrapping starts at a multiple of this, so that the rows of an endless line hold still.
const WRAP_BLOCK: u64 = 1 << 15;

/// Places count from the start of the whole output, so they stay true as its window moves.
#[derive(Default)]
pub struct OutputView {
    /// The chosen byte; `None` for the last one.
    cursor: Option<u64>,
    /// A byte in the top row; `None` to show the end.
    top: Option<u64>,
    area: Rect,
}

/// A character on the screen.
struct Piece {
    place: u64,
    column: usize,
    symbol: char,
}

/// The output's window, cut into rows.
struct Wrapped<'a> {
    first: u64,
    bytes: &'a [u8],
    /// Where each row starts.
    starts: Vec<u64>,
}

/// Characters, each with its first byte's index. Bytes that are not UTF-8 are U+FFFD.
pub fn characters(bytes: &[u8]) -> impl Iterator<Item = (usize, char)> + '_ {
    let mut end = 0;
    bytes.utf8_chunks().flat_map(move |chunk| {
        let (start, broken) = (end, end + chunk.valid().len());
        end = broken + chunk.invalid().len();
        let valid = chunk.valid().char_indices().map(move |(index, symbol)| (start + index, symbol));
        valid.chain((broken < end).then_some((broken, char::REPLACEMENT_CHARACTER)))
    })
}

fn width_at(symbol: char, column: usize) -> usize {
    match symbol {
        '\n' => 0,
        '\t' => TAB_STOP - column % TAB_STOP,
        _ => visible(symbol).width().unwrap_or(1),
    }
}

impl<'a> Wrapped<'a> {
    /// Wraps only the blocks around `near`, so that a frame's cost does not grow with the output.
    fn around(session: &'a Session, near: Option<u64>, width: u16) -> Self {
        let (dropped, window) = session.timeline().output();
        let end = dropped + window.len() as u64;
        let near = near.unwrap_or(end).clamp(dropped, end);
        let first = ((near / WRAP_BLOCK).saturating_sub(1) * WRAP_BLOCK).max(dropped);
        let bytes = &window[(first - dropped) as usize..((near + WRAP_BLOCK).min(end) - dropped) as usize];
        let (mut starts, mut column, mut is_new) = (Vec::new(), 0, true);
        for (index, symbol) in characters(bytes) {
            if is_new || (column > 0 && column + width_at(symbol, column) > width.into()) {
                starts.push(first + index as u64);
                column = 0;
            }
            (column, is_new) = (column + width_at(symbol, column), symbol == '\n');
        }
        Wrapped { first, bytes, starts }
    }

    fn row_of(&self, place: u64) -> usize {
        self.starts.partition_point(|&start| start <= place).saturating_sub(1)
    }

    fn row(&self, row: usize) -> impl Iterator<Item = Piece> + '_ {
        let index =
            |row: usize| self.starts.get(row).map_or(self.bytes.len(), |start| (start - self.first) as usize);
        let (start, mut next_column) = (index(row), 0);
        characters(&self.bytes[start..index(row + 1)]).map(move |(index, symbol)| {
            let column = next_column;
            next_column += width_at(symbol, column);
            Piece { place: self.first + (start + index) as u64, column, symbol }
        })
    }

    fn place_at(&self, row: usize, column: usize) -> Option<u64> {
        self.row(row).take_while(|piece| piece.column <= column).last().map(|piece| piece.place)
    }
}

impl OutputView {
    pub fn release(&mut self) {
        (self.cursor, self.top) = (None, None);
    }

    /// The first byte of the character under the cursor. It starts on the last one that is no line end.
    pub fn chosen_byte(&self, session: &Session) -> Option<u64> {
        let (dropped, window) = session.timeline().output();
        let last = window
            .iter()
            .rposition(|&byte| byte != b'\n' && byte & 0xc0 != 0x80)
            .or(window.len().checked_sub(1))?;
        Some(
            self.cursor
                .filter(|cursor| (dropped..dropped + window.len() as u64).contains(cursor))
                .unwrap_or(dropped + last as u64),
        )
    }

    pub fn move_cursor(&mut self, session: &Session, by: Point) {
        let Some(cursor) = self.chosen_byte(session) else { return };
        let wrapped = Wrapped::around(session, Some(cursor), self.area.width);
        let row = wrapped.row_of(cursor);
        self.cursor = if by.y == 0 {
            let places: Vec<u64> =
                characters(wrapped.bytes).map(|(index, _)| wrapped.first + index as u64).collect();
            let index = places.partition_point(|&place| place < cursor).saturating_add_signed(by.x as isize);
            places.get(index).or(places.last()).copied()
        } else {
            let column = wrapped.row(row).find(|piece| piece.place >= cursor).map_or(0, |piece| piece.column);
            wrapped.place_at(
                row.saturating_add_signed(by.y as isize).min(wrapped.starts.len().saturating_sub(1)),
                column,
            )
        };
        let (row, top) = (wrapped.row_of(self.cursor.unwrap_or(cursor)), self.top_row(&wrapped));
        let top = top.max((row + 1).saturating_sub(self.area.height.into())).min(row);
        self.top = wrapped.starts.get(top).copied();
    }

    pub fn scroll(&mut self, session: &Session, rows: i64) {
        let wrapped = Wrapped::around(session, self.top, self.area.width);
        let top = self.top_row(&wrapped).saturating_add_signed(rows as isize);
        self.top = wrapped
            .starts
            .get(top)
            .copied()
            .filter(|_| top + usize::from(self.area.height) < wrapped.starts.len());
    }

    pub fn click(&mut self, session: &Session, at: Position) {
        let wrapped = Wrapped::around(session, self.top, self.area.width);
        let (column, row) = (at.x.saturating_sub(self.area.x), at.y.saturating_sub(self.area.y));
        self.cursor =
            wrapped.place_at(self.top_row(&wrapped) + usize::from(row), column.into()).or(self.cursor);
    }

    fn top_row(&self, wrapped: &Wrapped<'_>) -> usize {
        let last_page = wrapped.starts.len().saturating_sub(self.area.height.into());
        self.top.map_or(last_page, |top| wrapped.row_of(top).min(last_page))
    }
}

/// About how many rows the output takes, counting no further than `most`.
pub fn rows(session: &Session, width: u16, most: usize) -> usize {
    let (width, window) = (usize::from(width.max(1)), session.timeline().output().1);
    let text = [&window[window.len().saturating_sub(most * width)..], &still_wanted(session)].concat();
    let rows: usize =
        text.split_inclusive(|&byte| byte == b'\n').map(|line| line.len().div_ceil(width)).sum();
    rows + shown_mismatch(session).map_or(0, |_| MISMATCH_ROWS.into())
}

/// Goes on in grey from `column` and `row` with what the program should still write.
fn draw_still_wanted(session: &Session, pad: &mut Pad<'_>, (mut column, mut row): (usize, u16)) {
    let style = pad.theme.faint().italic();
    for (_, symbol) in characters(&still_wanted(session)) {
        if symbol == '\n' || column + width_at(symbol, column) > pad.area.width.into() {
            (column, row) = (0, row + 1);
        }
        if !matches!(symbol, '\n' | '\t') {
            pad.symbol(column as u16, row, visible(symbol), style);
        }
        column += width_at(symbol, column);
    }
}

pub fn draw(model: &mut Model, pad: &mut Pad<'_>) {
    let (session, view, theme, focused) =
        (&model.session, &mut model.views.output, model.theme, model.focus == Pane::Output);
    let mut inside = pad.frame("Output", focused);
    let mismatch = shown_mismatch(session);
    if let Some(mismatch) = mismatch {
        draw_mismatch(session, mismatch, &mut inside);
        inside.area.height = inside.area.height.saturating_sub(MISMATCH_ROWS);
    }
    view.area = inside.area;
    let mut end = (0, 0);
    let wrapped = Wrapped::around(session, view.top, inside.area.width);
    let (top, cursor) = (view.top_row(&wrapped), view.chosen_byte(session).filter(|_| focused));
    for row in 0..inside.area.height {
        for Piece { place, column, symbol } in wrapped.row(top + usize::from(row)) {
            let shown = if matches!(symbol, '\n' | '\t') { ' ' } else { visible(symbol) };
            let style = match mismatch {
                Some(mismatch) if place >= mismatch.agreed => theme.error(),
                _ if shown == symbol => Style::new(),
                _ => theme.faint(),
            };
            end = if symbol == '\n' { (0, row + 1) } else { (column + width_at(symbol, column), row) };
            inside.symbol(
                column as u16,
                row,
                shown,
                if cursor == Some(place) { theme.selection() } else { style },
            );
        }
    }
    let has_room = top + usize::from(inside.area.height) >= wrapped.starts.len();
    if has_room {
        draw_still_wanted(session, &mut inside, end);
    }
    let (dropped, window) = session.timeline().output();
    if has_room && !still_wanted(session).is_empty() {
        pad.footnote(vec![vec![Span::styled("grey: still wanted", theme.faint().italic())]]);
    }
    pad.corner_note(&counted(dropped + window.len() as u64, "byte"), 6);
    if dropped > 0 {
        pad.footnote(vec![vec![Span::styled("the oldest text is not shown", theme.faint())]]);
    }
}
