//! Chooses the panes from what the machine has, and gives each its place.

use ratatui::layout::Rect;

use super::content::content;
use super::expected::{MISMATCH_ROWS, shown_mismatch};
use super::{Model, changes, code, fixes, legend, next, other, pointers, state, stops, tape, why_view};
use crate::core::{Data, Point};
use crate::tui::draw::{FRAME_HEIGHT, FRAME_WIDTH};
use crate::tui::layout::{HeightRange, Pane, above, beside, stack};

const LEAST_SIDE: u16 = 34;
const MOST_SIDE: u16 = 52;
const LEAST_CODE: u16 = 20;

/// Narrower than this, the side panes go below the program.
const TWO_COLUMNS: u16 = 64;

/// The same where the code and the data stand side by side.
const THREE_COLUMNS: u16 = 120;

/// No pane asks for more rows than this on its own account.
fn most_rows(pane: Pane) -> usize {
    if pane == Pane::Output { 200 } else { 24 }
}

/// The rows of content that a pane has now.
fn rows_now(model: &Model, pane: Pane, width: u16) -> usize {
    let (session, width) = (&model.session, width.saturating_sub(FRAME_WIDTH));
    match pane {
        Pane::Code | Pane::Legend | Pane::Second => 1,
        Pane::Data => session.layout().has_own_data().into(),
        Pane::Output => super::output::rows(model, width, most_rows(pane)),
        Pane::Input => (!model.views.is_preview && !session.timeline().inputs().input.is_empty()).into(),
        Pane::Logs => super::logs::rows(session),
        Pane::Why => why_view::rows(session).len(),
        Pane::Fixes => fixes::rows(model, width),
        Pane::Other => other::rows(session, width),
        Pane::Cases => session.cases().list().len(),
        Pane::Next => next::rows(model, width),
        Pane::State => state::rows(model),
        Pane::List => session.view().list(0, 0).map_or(0, |list| list.len),
        Pane::Pointers => pointers::rows(model),
        Pane::Stops => stops::rows(model),
        Pane::Changes => {
            changes::rows(model).take(most_rows(pane)).count().max(model.changes_of_one_cell.into())
        }
    }
}

pub fn has_content(model: &Model, pane: Pane) -> bool {
    model.views.most_rows[pane as usize] > 0 || rows_now(model, pane, LEAST_SIDE) > 0
}

/// `None` for a pane that has nothing to show, and has had nothing since step 0.
fn heights_of(model: &mut Model, pane: Pane, area: Rect) -> Option<HeightRange> {
    let width = area.width;
    let now = rows_now(model, pane, width).min(most_rows(pane)) as u16;
    let holds_its_place = match pane {
        Pane::Stops | Pane::Input | Pane::Other | Pane::Cases => false,
        Pane::Output | Pane::Logs | Pane::Why | Pane::Fixes => now > 0,
        _ => model.session.step() > 0,
    };
    let most = &mut model.views.most_rows[pane as usize];
    *most = if holds_its_place { now.max(*most) } else { now };
    let rows = *most + FRAME_HEIGHT;
    if *most == 0 {
        if model.focus == pane {
            model.focus = Pane::Code;
        }
        return None;
    }
    let range = |least, fair, most| HeightRange { pane, least, fair, most };
    let exactly = |rows| range(rows, rows, rows);
    Some(match pane {
        Pane::Next => exactly(rows.max(if width <= LEAST_SIDE && area.height > 15 { 5 } else { 4 })),
        Pane::List | Pane::Pointers | Pane::Cases => range(rows.min(5), rows.min(9), rows),
        Pane::State | Pane::Input => exactly(rows),
        Pane::Stops => range(rows.min(5), rows, rows),
        Pane::Legend => {
            let lines = legend::lines(&model.session, model.theme, width.saturating_sub(FRAME_WIDTH));
            let rows = lines.len() as u16 + FRAME_HEIGHT;
            range(6, rows, rows)
        }
        Pane::Data if model.session.layout().data == Data::Tape => exactly(tape::ROWS + FRAME_HEIGHT),
        Pane::Data => range(7, 9, 16),
        Pane::Code => {
            let typed_at = if model.editing.is_some() { model.views.code.cursor } else { Point::ORIGIN };
            let rows = (content(&model.session).including(typed_at).height() + 3).clamp(6, 1000) as u16
                + u16::from(!model.session.layout().code_is_text);
            range(rows.min(area.height / 3 + 1).max(4).min(area.height), rows, rows)
        }
        Pane::Logs => range(rows.min(6), rows.min(area.height / 3).max(rows.min(6)), rows),
        Pane::Why | Pane::Other => range(rows.min(7), rows, rows),
        Pane::Fixes => range(rows.min(9), rows.min(13), rows),
        Pane::Output => {
            let least = shown_mismatch(&model.session).map_or(3, |_| rows.min(3 + MISMATCH_ROWS));
            range(least, rows.min(area.height / 5).max(least), rows)
        }
        _ => range(3, rows.min(9), rows),
    })
}

fn column(model: &mut Model, area: Rect, panes: &[Pane]) -> Vec<(Pane, Rect)> {
    let ranges: Vec<HeightRange> = panes.iter().filter_map(|&pane| heights_of(model, pane, area)).collect();
    let mut panes = stack(area, &ranges, model.focus);
    if let Some((_, grid)) = panes.iter_mut().find(|(pane, _)| *pane == Pane::Code)
        && code::needs_second(model, *grid)
    {
        let [main, second] = above(*grid, (grid.height / 3).clamp(6, 14));
        *grid = main;
        panes.push((Pane::Second, second));
    }
    panes
}

/// Code that is text is as wide as it is; the numbers beside it can use all the rest.
fn code_and_numbers(model: &mut Model, area: Rect, left: &[Pane], right: &[Pane]) -> Vec<(Pane, Rect)> {
    let wanted = (model.session.program().area().width() + 8).clamp(38, 200) as u16;
    let [code, numbers] = beside(area, area.width - wanted.min(area.width / 2 + area.width / 20));
    [column(model, code, left), column(model, numbers, right)].concat()
}

pub fn all(model: &mut Model, body: Rect) -> Vec<(Pane, Rect)> {
    use Pane::{
        Cases, Changes, Code, Fixes, Input, Legend, List, Logs, Next, Other, Output, Pointers, State, Stops,
        Why,
    };
    const SIDE: [Pane; 8] = [Next, State, Cases, Pointers, Stops, List, Changes, Legend];
    if model.views.has_one_pane && has_content(model, model.focus) {
        return vec![(model.focus, body)];
    }
    if body.width < TWO_COLUMNS {
        let [top, bottom] = above(body, (body.height / 2).min(16));
        return [program(model, top), column(model, bottom, &SIDE)].concat();
    }
    if body.width < THREE_COLUMNS && model.session.layout().data == Data::Grid {
        let left = [Code, Other, Why, Next, Output, Input, Stops];
        return code_and_numbers(
            model,
            body,
            &left,
            &[Fixes, Pane::Data, State, Cases, Logs, List, Changes, Legend],
        );
    }
    let side_width = model.views.side_width.unwrap_or((body.width / 10 * 3).clamp(LEAST_SIDE, MOST_SIDE));
    let [main, side] = beside(body, side_width.clamp(LEAST_CODE, body.width - LEAST_CODE));
    model.views.divider = Rect { x: side.x - 1, width: 2, ..side };
    [program(model, main), column(model, side, &SIDE)].concat()
}

/// The code, its data, and its input and output.
pub fn program(model: &mut Model, area: Rect) -> Vec<(Pane, Rect)> {
    if model.session.layout().data == Data::Grid {
        let left = [Pane::Code, Pane::Other, Pane::Why, Pane::Output, Pane::Input];
        return code_and_numbers(model, area, &left, &[Pane::Fixes, Pane::Data, Pane::Logs]);
    }
    column(
        model,
        area,
        &[Pane::Code, Pane::Other, Pane::Fixes, Pane::Data, Pane::Why, Pane::Output, Pane::Logs, Pane::Input],
    )
}
