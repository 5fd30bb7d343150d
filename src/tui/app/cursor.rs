//! The cursor of whichever pane has the focus.

use super::App;
use crate::core::{Heading, MAX_COORDINATE, Point, Rect, Target};
use crate::tui::camera::everywhere;
use crate::tui::keymap::Action;
use crate::tui::layout::Pane;
use crate::tui::panes::{self, Tone};

impl App {
    /// Brings the cursors into view for an action that uses one. Tells whether that could be done.
    pub(super) fn has_cursor_for(&mut self, action: Action) -> bool {
        use Action::*;
        let focus = self.model.focus;
        let pane = match action {
            Origin | Why if matches!(focus, Pane::Output | Pane::Why) => return true,
            Watch | Origin | Why | Name if panes::chosen_target(&self.model).is_some() => return true,
            Watch | Origin | Why | Name | CellChanges if matches!(self.cursor_target(), Target::Data(_)) => {
                Pane::Data
            }
            Edit { flows: false } if focus == Pane::Data => Pane::Data,
            Watch | Origin | Why | Name | CellChanges | Break | BreakIf | Until | Log | LogValues => {
                Pane::Code
            }
            Edit { .. } | Select | Paste | InsertLine(_) | RemoveLine(_) | Editor => Pane::Code,
            _ => return true,
        };
        panes::bring_cursor_into_view(&mut self.model);
        self.model.views.code.parked = None;
        self.model.views.data.bring_cursor_into_view(self.model.session.view());
        !self.model.views.has_one_pane || focus == pane
    }

    /// What `w`, `o`, `y` and `a` act on.
    pub(super) fn chosen_target(&self) -> Target {
        panes::chosen_target(&self.model).unwrap_or_else(|| self.cursor_target())
    }

    pub(super) fn chosen_output_byte(&self) -> Option<u64> {
        self.model.views.output.chosen_byte(&self.model.session).filter(|_| self.model.focus == Pane::Output)
    }

    /// The cell that `e` acts on. A run never changes code that is text, so there it is the data's.
    pub(in crate::tui) fn cursor_target(&self) -> Target {
        let layout = self.model.session.layout();
        let in_data = layout.code_is_text || (self.model.views.data.is_held && layout.has_own_data());
        if in_data {
            Target::Data(self.model.views.data.cursor(self.model.session.view()))
        } else {
            Target::Code(self.model.views.code.cursor)
        }
    }

    /// The data's cursor rides on the DP until its pane is entered, and again once the code's is.
    pub(super) fn set_focus(&mut self, pane: Pane) {
        match pane {
            Pane::Data => self.model.views.data.hold(self.model.views.data.cursor(self.model.session.view())),
            Pane::Code => self.model.views.data.is_held = false,
            _ => {}
        }
        if pane != Pane::Output {
            self.model.views.output.release();
        }
        if pane != Pane::Logs {
            self.model.views.logs.release();
        }
        self.model.focus = pane;
    }

    pub(super) fn move_cursor(&mut self, heading: Heading, distance: i64) {
        let (way, distance) = (heading.delta(), distance.min(MAX_COORDINATE));
        let by = Point::new(way.x * distance, way.y * distance);
        match self.model.focus {
            Pane::Data => {
                self.place_data_cursor(self.model.views.data.cursor(self.model.session.view()) + by)
            }
            Pane::Output => self.model.views.output.move_cursor(&self.model.session, by),
            Pane::List => self
                .model
                .views
                .list
                .move_by(by.y, self.model.session.view().list(0, 0).map_or(0, |list| list.len)),
            pane @ (Pane::State | Pane::Pointers) => self.model.views.list_of(pane).move_by(by.y, usize::MAX),
            Pane::Why => self.move_among_causes(heading, distance),
            Pane::Logs => self.model.views.logs.move_by(&self.model.session, by.y),
            Pane::Stops => self.model.views.stops.move_by(by.y, self.model.session.stops().len()),
            Pane::Changes => {
                let rows = panes::change_rows(&self.model).count();
                self.model.views.changes.move_by(by.y, rows);
            }
            _ => {
                let (from, stride) = (self.model.views.code.cursor, self.model.views.code.stride());
                let far = |cells: i64, stride: i64| cells.saturating_mul(stride).clamp(-(1 << 60), 1 << 60);
                self.place_code_cursor(from + Point::new(far(by.x, stride.x), far(by.y, stride.y)));
            }
        }
    }

    pub(super) fn page_size(&self, heading: Heading) -> i64 {
        let size = match self.model.focus {
            Pane::Code => self.model.views.code.page(),
            Pane::Data => self.model.views.data.camera.size,
            pane => self
                .model
                .views
                .area_of(pane)
                .map_or(Point::ORIGIN, |area| Point::new(area.width.into(), i64::from(area.height) - 2)),
        };
        (if heading.delta().x == 0 { size.y } else { size.x } - 1).max(1)
    }

    pub(super) fn place_code_cursor(&mut self, at: Point) {
        let view = self.model.session.view();
        let limits = match view.layout().code_has_edges() {
            // Typing beyond the edge makes the program larger.
            true if self.model.mode.is_editing() => Rect { min: Point::ORIGIN, ..everywhere() },
            true => view.code_area(),
            false => everywhere(),
        };
        self.model.views.code.put_cursor(limits.nearest(at), view.code_area());
        self.set_focus(Pane::Code);
    }

    pub(super) fn place_data_cursor(&mut self, at: Point) {
        let limits = self.model.session.view().data_area();
        self.model.views.data.hold(limits.unwrap_or(everywhere()).nearest(at));
        self.model.views.data.camera.show(self.model.views.data.cursor(self.model.session.view()), limits);
        self.set_focus(Pane::Data);
    }

    /// Goes to the first of `places` after the cursor, or else to the first of all.
    pub(super) fn visit_next(&mut self, places: &[Point]) {
        let cursor = self.model.views.code.cursor.reading_order();
        let index = places.iter().position(|at| at.reading_order() > cursor).unwrap_or(0);
        places.get(index).into_iter().for_each(|&at| self.place_code_cursor(at));
        if places.len() > 1 {
            self.say(
                Tone::Notice,
                format!("match {} of {}, at {} · ; goes to the next", index + 1, places.len(), places[index]),
            );
        }
    }

    pub(super) fn cursor_to_ip(&mut self) {
        self.model.session.view().ip().into_iter().for_each(|ip| self.place_code_cursor(ip.at));
    }

    pub(super) fn cursor_to_dp(&mut self) {
        match self.model.session.view().dp() {
            Some(dp) if self.model.session.layout().has_own_data() => self.place_data_cursor(dp),
            Some(dp) => self.place_code_cursor(dp),
            None => self.say(Tone::Notice, "this language has no data pointer"),
        }
    }
}
