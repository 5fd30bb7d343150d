//! A data grid of numbers.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::code::ruler_width;
use super::views::Lattice;
use crate::core::{self as model, Number, Point, Target, Value};
use crate::tui::App;
use crate::tui::draw::{Pad, width_of};
use crate::tui::layout::Pane;

const LEAST_DIGITS: u16 = 2;
const MOST_DIGITS: u16 = 9;

/// The rows that the whole value under the cursor may take.
const MOST_VALUE_ROWS: u16 = 3;

/// Up to this size, all digits of a number take no time to work out.
const QUICK_BYTES: usize = 1000;

/// The cells that a command can reach from `at`, which are to be in view with it.
fn neighbourhood(at: Point) -> model::Rect {
    model::Rect::sized(at - Point::new(2, 2), 5, 5)
}

fn number_at(app: &App, at: Point) -> Number {
    if let Ok(Value::Number(number)) = app.session.view().read(Target::Data(at)) {
        number
    } else {
        Number::default()
    }
}

/// The highlight of a data cell, and the marks to its left and right.
pub fn marks_of(app: &App, at: Point) -> (Option<Style>, [Span<'static>; 2]) {
    let (scene, theme, target) = (&app.scene, app.theme, Target::Data(at));
    let is_dp = app.session.view().dp() == Some(at);
    let mut style = if scene.preview.writes.contains(&target) {
        Some(theme.will_write())
    } else if is_dp {
        Some(theme.dp())
    } else if scene.preview.reads.contains(&target) {
        Some(theme.will_read())
    } else {
        scene.flashes.iter().find(|(flashed, _)| *flashed == target).map(|&(_, fresh)| theme.flash(fresh))
    };
    if app.views.data.is_held && app.views.data.cursor(app.session.view()) == at {
        style = Some(style.map_or(theme.cursor(), |style| style.underlined()));
    }
    let bracket =
        |symbol: &'static str| if is_dp { Span::styled(symbol, theme.dp()) } else { Span::default() };
    let after =
        if scene.watched.contains(&target) { Span::styled("◆", theme.watch()) } else { bracket("]") };
    (style, [bracket("["), after])
}

/// Draws `text` right-aligned in a cell whose first column is for its left mark.
pub fn draw_cell(
    pad: &mut Pad<'_>,
    (column, row): (u16, u16),
    digits: u16,
    text: Span<'_>,
    marks: &(Option<Style>, [Span<'_>; 2]),
) {
    let (highlight, [before, after]) = marks;
    pad.text(
        column + 1,
        row,
        &format!("{:>width$}", text.content, width = usize::from(digits)),
        highlight.unwrap_or(text.style),
    );
    pad.line(column, row, &before.clone().into());
    pad.line(column + digits + 1, row, &after.clone().into());
}

/// The key to the marks of the coming step.
pub fn key(app: &App) -> Vec<Vec<Span<'static>>> {
    let has_data = |targets: &[Target]| targets.iter().any(|target| matches!(target, Target::Data(_)));
    let dp = app.session.view().dp().map(Target::Data);
    let reads = app.scene.preview.reads.iter().any(|&read| has_data(&[read]) && Some(read) != dp);
    let keys = [
        (reads, " to be read ", app.theme.will_read()),
        (has_data(&app.scene.preview.writes), " to be written ", app.theme.will_write()),
    ];
    keys.into_iter()
        .filter(|key| key.0 && !app.views.is_preview)
        .map(|(_, text, style)| vec![Span::styled(text, style)])
        .collect()
}

pub fn draw(app: &mut App, pad: &mut Pad<'_>) {
    let (theme, notation) = (app.theme, app.session.layout().notation);
    let mut inside = pad.frame("Data", app.focus == Pane::Data);
    let value_rows = draw_whole_value(app, &mut inside);
    let rows = inside.area.height.saturating_sub(1 + value_rows);

    let window = app.views.data.camera.area();
    let widest =
        window.points().map(|at| width_of(&number_at(app, at).brief(notation, MOST_DIGITS.into()))).max();
    let (data, dp) = (&mut app.views.data, app.session.view().dp().unwrap_or_default());
    let labels = width_of(&window.min.x.to_string()).max(width_of(&window.max.x.to_string()));
    data.digits = if app.session.step() == 0 { LEAST_DIGITS } else { data.digits }
        .max(widest.unwrap_or(0))
        .max(labels)
        .max(LEAST_DIGITS);
    let (digits, left) =
        (data.digits, ruler_width(window.min.y, rows).saturating_sub(1).min(inside.area.width));
    let cells = Rect {
        x: inside.area.x + left,
        y: inside.area.y + 1,
        width: (inside.area.width - left).saturating_sub(1),
        height: rows,
    };
    if !data.camera.is_placed() {
        data.camera.origin = neighbourhood(dp).min;
    }
    data.camera.size = Point::new((cells.width / (digits + 1)).max(1).into(), rows.max(1).into());
    data.camera.follow(dp, Some(neighbourhood(dp)));
    data.lattice = Lattice::of_text(cells, data.camera.origin, digits + 1);

    let (lattice, window) = (data.lattice, data.camera.area());
    for at in window.points() {
        let Some((column, row)) = lattice.place_of(at) else { continue };
        let label = |text: String, width: u16| format!("{text:>width$}", width = usize::from(width));
        if at.y == window.min.y {
            inside.text(left + column + 1, 0, &label(at.x.to_string(), digits), theme.faint());
        }
        if at.x == window.min.x {
            inside.text(0, row + 1, &label(at.y.to_string(), left), theme.faint());
        }
        let (number, marks) = (number_at(app, at), marks_of(app, at));
        let text = match number.is_zero() && marks.0.is_none() {
            true => Span::styled("·", theme.faint()),
            false => Span::raw(number.brief(notation, digits.into())),
        };
        draw_cell(&mut inside, (left + column, row + 1), digits, text, &marks);
    }
    pad.footnote(key(app));
}

/// At the bottom, once numbers are long enough to be cut short. Gives the rows that it took.
fn draw_whole_value(app: &App, pad: &mut Pad<'_>) -> u16 {
    let (at, notation) = (app.views.data.cursor(app.session.view()), app.session.layout().notation);
    let number = number_at(app, at);
    let whole = (number.heap_bytes() < QUICK_BYTES).then(|| format!("{at} = {}", number.show(notation)));
    if app.views.data.digits < MOST_DIGITS - 1 && width_of(&number.brief(notation, 99)) <= MOST_DIGITS {
        return 0;
    }
    let (width, room) = (usize::from(pad.area.width.max(1)), MOST_VALUE_ROWS.min(pad.area.height / 3));
    let text = whole.filter(|text| text.len() <= width * usize::from(room));
    let text = text.unwrap_or_else(|| format!("{at} = {} (Enter: all)", number.brief(notation, 12)));
    let lines: Vec<&[u8]> = text.as_bytes().chunks(width).take(room.into()).collect();
    for (row, line) in (pad.area.height - lines.len() as u16..).zip(&lines) {
        pad.text(0, row, &String::from_utf8_lossy(line), Style::new().bold());
    }
    lines.len() as u16
}
