//! The program's output, with a cursor of its own.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::Model;
use super::expected::{MISMATCH_ROWS, draw_mismatch, shown_mismatch, still_wanted};
use super::signs::{Sign, signs};
use crate::core::Point;
use crate::core::words::{counted, grouped};
use crate::debugger::Session;
use crate::tui::draw::Pad;
use crate::tui::layout::Pane;

/// Wrapping starts at a multiple of this, so that the rows of an endless line hold still.
const WRAP_BLOCK: u64 = 1 << 15;

/// Places count from the start of the whole output, so they stay true as its window moves.
#[derive(Default)]
pub struct OutputView {
    /// The chosen byte; `None` for the last one.
    cursor: Option<u64>,
    /// A byte in the top row; `None` to show the end.
    top: Option<u64>,
    /// Where rows run on rather than wrap: the first column on view.
    left: Option<usize>,
    area: Rect,
}

/// A character on the screen.
struct Piece<'a> {
    place: u64,
    column: usize,
    sign: Sign<'a>,
}

/// The output's window, cut into rows.
struct Wrapped<'a> {
    first: u64,
    bytes: &'a [u8],
    /// Where each row starts.
    starts: Vec<u64>,
}

impl<'a> Wrapped<'a> {
    /// Wraps only the blocks around `near`, so that a frame's cost does not grow with the output.
    fn around(session: &'a Session, near: Option<u64>, width: usize) -> Self {
        let (dropped, window) = session.timeline().output();
        let end = dropped + window.len() as u64;
        let near = near.unwrap_or(end).clamp(dropped, end);
        let first = ((near / WRAP_BLOCK).saturating_sub(1) * WRAP_BLOCK).max(dropped);
        let bytes = &window[(first - dropped) as usize..((near + WRAP_BLOCK).min(end) - dropped) as usize];
        let (mut starts, mut column, mut is_new) = (Vec::new(), 0, true);
        for (index, sign) in signs(bytes) {
            if is_new || (column > 0 && column + sign.width_at(column) > width) {
                starts.push(first + index as u64);
                column = 0;
            }
            (column, is_new) = (column + sign.width_at(column), sign == Sign::LineEnd);
        }
        Wrapped { first, bytes, starts }
    }

    fn row_of(&self, place: u64) -> usize {
        self.starts.partition_point(|&start| start <= place).saturating_sub(1)
    }

    fn row(&self, row: usize) -> impl Iterator<Item = Piece<'_>> + '_ {
        let index =
            |row: usize| self.starts.get(row).map_or(self.bytes.len(), |start| (start - self.first) as usize);
        let (start, mut next_column) = (index(row), 0);
        signs(&self.bytes[start..index(row + 1)]).map(move |(index, sign)| {
            let column = next_column;
            next_column += sign.width_at(column);
            Piece { place: self.first + (start + index) as u64, column, sign }
        })
    }

    fn place_at(&self, row: usize, column: usize) -> Option<u64> {
        self.row(row).take_while(|piece| piece.column <= column).last().map(|piece| piece.place)
    }
}

impl OutputView {
    pub fn release(&mut self) {
        (self.cursor, self.top, self.left) = (None, None, self.left.map(|_| 0));
    }

    pub fn wraps(&self) -> bool {
        self.left.is_none()
    }

    /// Tells whether it now wraps.
    pub fn toggle_wrapping(&mut self) -> bool {
        self.left = self.wraps().then_some(0);
        self.wraps()
    }

    fn row_width(&self, pane_width: u16) -> usize {
        if self.wraps() { pane_width.max(1).into() } else { usize::MAX }
    }

    fn wrapped<'a>(&self, session: &'a Session, near: Option<u64>) -> Wrapped<'a> {
        Wrapped::around(session, near, self.row_width(self.area.width))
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
        let wrapped = self.wrapped(session, Some(cursor));
        let row = wrapped.row_of(cursor);
        self.cursor = if by.y == 0 {
            let places: Vec<u64> =
                signs(wrapped.bytes).map(|(index, _)| wrapped.first + index as u64).collect();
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
        let column =
            wrapped.row(row).find(|piece| Some(piece.place) >= self.cursor).map_or(0, |piece| piece.column);
        self.left =
            self.left.map(|left| left.max((column + 2).saturating_sub(self.area.width.into())).min(column));
    }

    pub fn scroll(&mut self, session: &Session, by: Point) {
        self.left = self.left.map(|left| left.saturating_add_signed(by.x as isize));
        let wrapped = self.wrapped(session, self.top);
        let top = self.top_row(&wrapped).saturating_add_signed(by.y as isize);
        self.top = wrapped
            .starts
            .get(top)
            .copied()
            .filter(|_| top + usize::from(self.area.height) < wrapped.starts.len());
    }

    pub fn click(&mut self, session: &Session, at: Position) {
        let wrapped = self.wrapped(session, self.top);
        let (column, row) = (at.x.saturating_sub(self.area.x), at.y.saturating_sub(self.area.y));
        self.cursor = wrapped
            .place_at(self.top_row(&wrapped) + usize::from(row), usize::from(column) + self.left.unwrap_or(0))
            .or(self.cursor);
    }

    fn top_row(&self, wrapped: &Wrapped<'_>) -> usize {
        let last_page = wrapped.starts.len().saturating_sub(self.area.height.into());
        self.top.map_or(last_page, |top| wrapped.row_of(top).min(last_page))
    }
}

/// About how many rows the output takes, counting no further than `most`.
pub fn rows(model: &Model, width: u16, most: usize) -> usize {
    let (session, width) = (&model.session, model.views.output.row_width(width));
    let window = session.timeline().output().1;
    let text =
        [&window[window.len().saturating_sub(most * width.min(256))..], &still_wanted(session)].concat();
    let rows: usize =
        text.split_inclusive(|&byte| byte == b'\n').map(|line| line.len().div_ceil(width)).sum();
    rows + shown_mismatch(session).map_or(0, |_| MISMATCH_ROWS.into())
}

fn draw_sign(
    view: &OutputView,
    pad: &mut Pad<'_>,
    (column, row): (usize, u16),
    sign: &Sign<'_>,
    style: Style,
) {
    let column = column.checked_sub(view.left.unwrap_or(0)).and_then(|column| u16::try_from(column).ok());
    column.into_iter().for_each(|column| _ = pad.line(column, row, &Line::styled(sign.text(), style)));
}

/// Goes on in grey from `column` and `row` with what the program should still write.
fn draw_still_wanted(
    wanted: &[u8],
    view: &OutputView,
    pad: &mut Pad<'_>,
    (mut column, mut row): (usize, u16),
) {
    let style = pad.theme.faint().italic();
    for (_, sign) in signs(wanted) {
        if sign == Sign::LineEnd || column + sign.width_at(column) > view.row_width(pad.area.width) {
            (column, row) = (0, row + 1);
        }
        draw_sign(view, pad, (column, row), &sign, style);
        column += sign.width_at(column);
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
    let (mut end, mut widest) = ((0, 0), 0);
    let wrapped = view.wrapped(session, view.top);
    let (top, cursor) = (view.top_row(&wrapped), view.chosen_byte(session).filter(|_| focused));
    for row in 0..inside.area.height {
        for Piece { place, column, sign } in wrapped.row(top + usize::from(row)) {
            let style = match mismatch {
                _ if cursor == Some(place) => theme.selection(),
                Some(mismatch) if place >= mismatch.agreed => theme.error(),
                _ if sign.is_stand_in() => theme.stand_in(),
                _ => Style::new(),
            };
            end = if sign == Sign::LineEnd { (0, row + 1) } else { (column + sign.width_at(column), row) };
            widest = widest.max(end.0);
            draw_sign(view, &mut inside, (column, row), &sign, style);
        }
    }
    view.left = view.left.map(|left| left.min(widest.saturating_sub(1)));
    let columns = view.left.map(|left| (left, left + usize::from(inside.area.width)));
    let has_room = top + usize::from(inside.area.height) >= wrapped.starts.len();
    let wanted = if has_room { still_wanted(session) } else { Vec::new() };
    draw_still_wanted(&wanted, view, &mut inside, end);
    let (dropped, window) = session.timeline().output();
    if !wanted.is_empty() {
        pad.footnote(vec![vec![Span::styled("grey: still wanted", theme.faint().italic())]]);
    }
    pad.corner_note(&counted(dropped + window.len() as u64, "byte"), 6);
    if let Some((first, end)) = columns.filter(|&(first, end)| first > 0 || end < widest) {
        let note = format!("columns {}–{} of {}", first + 1, end.min(widest), grouped(widest));
        pad.footnote(vec![vec![Span::styled(note, theme.faint())]]);
    } else if dropped > 0 {
        pad.footnote(vec![vec![Span::styled("the oldest text is not shown", theme.faint())]]);
    }
}
