//! Chooses the panes from what the machine has, and gives each its place.

use ratatui::layout::{Constraint, Layout, Rect};

use super::{changes, code, legend, next, state, stops, tape};
use crate::core::Data;
use crate::tui::App;
use crate::tui::draw::{FRAME_HEIGHT, FRAME_WIDTH};
use crate::tui::layout::{Pane, Wish, above, beside, stack};

const LEAST_SIDE: u16 = 34;
const MOST_SIDE: u16 = 52;
const LEAST_CODE: u16 = 20;

/// Narrower than this, the side panes go below the program.
const TWO_COLUMNS: u16 = 64;

/// The same where the code and the data stand side by side.
const THREE_COLUMNS: u16 = 120;

/// No pane asks for more rows than this on its own account.
const MOST_ROWS: usize = 16;

/// The rows of content that a pane has now.
fn rows_now(app: &App, pane: Pane, width: u16) -> usize {
    let (session, width) = (&app.session, width.saturating_sub(FRAME_WIDTH));
    match pane {
        Pane::Code | Pane::Legend | Pane::Second => 1,
        Pane::Data => session.layout().has_own_data().into(),
        Pane::Output => super::output::rows(session, width, MOST_ROWS),
        Pane::Input => (!session.timeline().givens().input.is_empty()).into(),
        Pane::Next => next::rows(app, width),
        Pane::State => state::rows(app),
        Pane::List => session.view().list(0, 0).map_or(0, |list| list.len),
        Pane::Stops => stops::rows(app),
        Pane::Changes => changes::rows(app).take(MOST_ROWS).count().max(app.narrowed.into()),
    }
}

pub fn has_content(app: &App, pane: Pane) -> bool {
    app.views.most_rows[pane as usize] > 0 || rows_now(app, pane, LEAST_SIDE) > 0
}

/// `None` for a pane that has nothing to show, and has had nothing since step 0.
fn wish(app: &mut App, pane: Pane, width: u16) -> Option<Wish> {
    let now = rows_now(app, pane, width).min(MOST_ROWS) as u16;
    let holds_its_place = app.session.step() > 0 && !matches!(pane, Pane::Stops | Pane::Input);
    let most = &mut app.views.most_rows[pane as usize];
    *most = if holds_its_place { now.max(*most) } else { now };
    let rows = *most + FRAME_HEIGHT;
    if *most == 0 && app.focus == pane {
        app.focus = Pane::Code;
    }
    (*most > 0).then(|| match pane {
        Pane::Next => Wish { pane, least: rows, fair: rows.max(5), most: rows.max(5) },
        Pane::State | Pane::Input => Wish::exactly(pane, rows),
        Pane::Stops => Wish { pane, least: 3, fair: rows, most: rows },
        Pane::Legend => {
            let rows = legend::lines(&app.session, app.theme, width.saturating_sub(FRAME_WIDTH)).len() as u16
                + FRAME_HEIGHT;
            Wish { pane, least: 6, fair: rows, most: rows }
        }
        _ => Wish { pane, least: 3, fair: rows.clamp(4, 9), most: rows.max(4) },
    })
}

fn column(app: &mut App, area: Rect, panes: &[Pane]) -> Vec<(Pane, Rect)> {
    let wishes: Vec<Wish> = panes.iter().filter_map(|&pane| wish(app, pane, area.width)).collect();
    stack(area, &wishes, app.focus)
}

pub fn all(app: &mut App, body: Rect) -> Vec<(Pane, Rect)> {
    const FACTS: [Pane; 2] = [Pane::Next, Pane::State];
    const LISTS: [Pane; 4] = [Pane::Stops, Pane::List, Pane::Changes, Pane::Legend];
    if body.width < if app.session.layout().data == Data::Grid { THREE_COLUMNS } else { TWO_COLUMNS } {
        let [top, bottom] = above(body, (body.height * 10 / 21).min(16));
        let mut panes = program(app, top);
        if body.width < TWO_COLUMNS {
            panes.extend(column(app, bottom, &[&FACTS[..], &LISTS].concat()));
        } else {
            let [left, right] = beside(bottom, body.width / 2);
            panes.extend(column(app, left, &FACTS).into_iter().chain(column(app, right, &LISTS)));
        }
        return panes;
    }
    let side_width = app.views.side_width.unwrap_or((body.width * 3 / 10).clamp(LEAST_SIDE, MOST_SIDE));
    let [main, side] = beside(body, side_width.clamp(LEAST_CODE, body.width - LEAST_CODE));
    app.views.divider = Rect { x: side.x - 1, width: 2, ..side };
    let mut panes = program(app, main);
    panes.extend(column(app, side, &[&FACTS[..], &LISTS].concat()));
    panes
}

/// The code, its data, and its input and output.
pub fn program(app: &mut App, area: Rect) -> Vec<(Pane, Rect)> {
    let data = app.session.layout().data;
    let (area, numbers) = match data {
        // Text code is as wide as it is; the numbers can use all the rest.
        Data::Grid => {
            let wanted = (app.session.program().area().width() + 8).clamp(36, 200) as u16;
            let [code, numbers] = beside(area, area.width - wanted.min(area.width * 3 / 5));
            (code, Some((Pane::Data, numbers)))
        }
        _ => (area, None),
    };
    let code_rows = (code::content(&app.session).height() + 5).clamp(6, 1000) as u16;
    let mut wishes = vec![Wish {
        pane: Pane::Code,
        least: (area.height / 2).max(4).min(area.height),
        fair: code_rows,
        most: code_rows,
    }];
    wishes.extend((data == Data::Tape).then_some(Wish::exactly(Pane::Data, tape::ROWS + FRAME_HEIGHT)));
    wishes.extend([Pane::Output, Pane::Input].into_iter().filter_map(|pane| wish(app, pane, area.width)));
    if data == Data::Tape && wishes.len() > 3 {
        wishes[0].least = (area.height / 3).max(4).min(area.height);
    }
    let mut panes = stack(area, &wishes, app.focus);

    if let Some((_, grid)) = panes.iter_mut().find(|(pane, _)| *pane == Pane::Code)
        && code::needs_second(app, *grid)
    {
        let [main, second] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length((grid.height / 3).clamp(6, 14))])
                .areas(*grid);
        *grid = main;
        panes.push((Pane::Second, second));
    }
    panes.extend(numbers);
    panes
}
