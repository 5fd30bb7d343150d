//! Draws the debugger. `arrange` decides which panes there are and where they go, and each pane has a file.
//!
//! The [`Model`] is all that they draw from: the session, and the [`Views`], which hold each pane's cursor
//! and scrolling between frames. The mode in charge supplies the [`Footer`].

mod arrange;
mod canvas;
mod cases;
mod changes;
mod chart;
mod code;
mod content;
mod expected;
mod fixes;
mod footer;
mod header;
mod heat;
mod help;
mod hints;
mod input;
mod legend;
mod logs;
mod logs_view;
mod marks;
mod model;
mod names;
mod next;
mod numbers;
mod other;
mod output;
mod output_view;
mod overview;
mod pointers;
mod signs;
mod state;
mod stops;
mod tape;
mod timeline;
mod views;
mod why;
mod why_view;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;

use super::draw::Pad;
use super::layout::Pane;
use crate::core::Data;
pub use arrange::has_content;
pub use changes::rows as change_rows;
pub use code::bring_cursor_into_view;
pub use fixes::{FixesView, reveal_chosen_fix};
pub use footer::Footer;
pub use help::help_lines;
pub use hints::{draw_hints, useful_keys};
pub use model::{Editing, Model, Tone};
pub use pointers::by_number as pointers_by_number;
pub use signs::{Sign, signs};
pub use state::{chosen_target, has_registers};
pub use views::{Follow, ListView, Views};
pub use why_view::WhyView;

pub const LEAST_WIDTH: u16 = 40;
pub const LEAST_HEIGHT: u16 = 10;

/// Draws a notice instead if the area is too small, and returns whether it is.
pub fn is_too_small(pad: &mut Pad<'_>) -> bool {
    let too_small = pad.area.width < LEAST_WIDTH || pad.area.height < LEAST_HEIGHT;
    if too_small {
        let notice = format!("Too small: gridbug needs {LEAST_WIDTH}×{LEAST_HEIGHT}. q quits.");
        pad.paragraph(&notice, Style::new());
    }
    too_small
}

/// Returns the areas of the panes and of the footer, for the mode to draw in, unless there is no footer.
pub fn draw(model: &mut Model, pad: &mut Pad<'_>) -> Option<[Rect; 2]> {
    let screen = pad.area;
    model.views.forget_areas(screen);
    model.scene.update(&model.session, &model.playback);
    if let Some(pane) = model.views.alone {
        draw_panes(model, pad, vec![(pane, screen)]);
        return None;
    }
    if is_too_small(pad) {
        return None;
    }
    let row = Constraint::Length(1);
    let [header, body, timeline, footer] =
        Layout::vertical([row, Constraint::Fill(1), row, row]).areas(screen);
    let reason_fits = header::draw(model, &mut pad.within(header));
    let message = footer::Message::of(model, body.width, reason_fits);
    let panes = arrange::all(model, message.room_for_panes(body));
    draw_panes(model, pad, panes);
    timeline::draw(model, &mut pad.within(timeline));
    message.draw(&mut pad.within(body));
    Some([body, footer])
}

/// Only the panes that show the program itself.
pub fn draw_preview(model: &mut Model, pad: &mut Pad<'_>) {
    model.views.forget_areas(pad.area);
    model.views.is_preview = true;
    model.scene.update(&model.session, &model.playback);
    let panes = arrange::program(model, pad.area);
    draw_panes(model, pad, panes);
}

fn draw_panes(model: &mut Model, pad: &mut Pad<'_>, panes: Vec<(Pane, Rect)>) {
    for &(pane, area) in &panes {
        let pad = &mut pad.within(area);
        match pane {
            Pane::Code => code::draw(model, pad),
            Pane::Second => code::draw_second(model, pad),
            Pane::Data if model.session.layout().data == Data::Tape => tape::draw(model, pad),
            Pane::Data => numbers::draw(model, pad),
            Pane::Output => output::draw(model, pad),
            Pane::Input => input::draw(model, pad),
            Pane::Next => next::draw(model, pad),
            Pane::State => state::draw(model, pad),
            Pane::List => state::draw_list(model, pad),
            Pane::Pointers => pointers::draw(model, pad),
            Pane::Stops => stops::draw(model, pad),
            Pane::Changes => changes::draw(model, pad),
            Pane::Logs => logs::draw(model, pad),
            Pane::Why => why::draw(model, pad),
            Pane::Fixes => fixes::draw(model, pad),
            Pane::Other => other::draw(model, pad),
            Pane::Cases => cases::draw(model, pad),
            Pane::Legend => legend::draw(&model.session, pad),
        }
    }
    model.views.areas = panes;
}
