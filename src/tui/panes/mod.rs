//! Draws the debugger: which panes there are and where they go. Each pane has a file of its own.

mod arrange;
mod changes;
mod chart;
mod code;
mod expected;
mod footer;
mod header;
mod heat;
mod input;
mod legend;
mod logs;
mod marks;
mod names;
mod next;
mod numbers;
mod output;
mod overview;
mod pointers;
mod popup;
mod state;
mod stops;
mod tape;
mod timeline;
mod views;
mod why;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;

use super::App;
use super::app::Mode;
use super::draw::Pad;
use super::layout::Pane;
use crate::core::Data;
pub use arrange::has_content;
pub use changes::rows as change_rows;
pub use footer::draw_hints;
pub use pointers::by_number as pointers_by_number;
pub use popup::Popup;
pub use state::{chosen_target, has_registers};
pub use views::{Follow, ListView, Views};
pub use why::rows as cause_rows;

const LEAST_WIDTH: u16 = 40;
const LEAST_HEIGHT: u16 = 10;

/// Says so, if it is.
pub fn is_too_small(pad: &mut Pad<'_>) -> bool {
    let too_small = pad.area.width < LEAST_WIDTH || pad.area.height < LEAST_HEIGHT;
    if too_small {
        pad.paragraph(
            &format!("Too small: gridbug needs {LEAST_WIDTH}×{LEAST_HEIGHT}. q quits."),
            Style::new(),
        );
    }
    too_small
}

pub fn draw(app: &mut App, frame: &mut Frame<'_>) {
    let screen = frame.area();
    let mut pad = Pad { buffer: frame.buffer_mut(), area: screen, theme: app.theme };
    app.views.forget_areas(screen);
    if is_too_small(&mut pad) {
        return;
    }
    let row = Constraint::Length(1);
    let [header, body, timeline, footer] =
        Layout::vertical([row, Constraint::Fill(1), row, row]).areas(screen);
    app.scene.update(&app.session);
    let reason_fits = header::draw(app, &mut pad.within(header));
    let message = footer::Message::of(app, body.width, reason_fits);
    let panes = arrange::all(app, message.room_for_panes(body));
    draw_panes(app, &mut pad, panes);
    timeline::draw(app, &mut pad.within(timeline));
    message.draw(&mut pad.within(body));
    if let Mode::Popup(popup) = &mut app.mode {
        popup.draw(&app.session, &mut pad.within(body));
    }
    if let Some(column) = footer::draw(app, &mut pad.within(footer)) {
        frame.set_cursor_position((column, footer.y));
    }
}

/// Only the panes that show the program itself.
pub fn draw_preview(app: &mut App, pad: &mut Pad<'_>) {
    app.views.forget_areas(pad.area);
    app.views.is_preview = true;
    app.scene.update(&app.session);
    let panes = arrange::program(app, pad.area);
    draw_panes(app, pad, panes);
}

fn draw_panes(app: &mut App, pad: &mut Pad<'_>, panes: Vec<(Pane, Rect)>) {
    for &(pane, area) in &panes {
        let pad = &mut pad.within(area);
        match pane {
            Pane::Code => code::draw(app, pad),
            Pane::Second => code::draw_second(app, pad),
            Pane::Data if app.session.layout().data == Data::Tape => tape::draw(app, pad),
            Pane::Data => numbers::draw(app, pad),
            Pane::Output => output::draw(app, pad),
            Pane::Input => input::draw(app, pad),
            Pane::Next => next::draw(app, pad),
            Pane::State => state::draw(app, pad),
            Pane::List => state::draw_list(app, pad),
            Pane::Pointers => pointers::draw(app, pad),
            Pane::Stops => stops::draw(app, pad),
            Pane::Changes => changes::draw(app, pad),
            Pane::Logs => logs::draw(app, pad),
            Pane::Why => why::draw(app, pad),
            Pane::Legend => legend::draw(app, pad),
        }
    }
    app.views.areas = panes;
}
