//! The cursor of whichever pane has the focus.

use super::{App, Tone};
use crate::core::{Heading, MAX_COORDINATE, Point, Target};
use crate::tui::camera::everywhere;
use crate::tui::layout::Pane;
use crate::tui::panes;

impl App {
    /// What `w`, `o`, `y` and `a` act on.
    pub(super) fn chosen_target(&self) -> Target {
        panes::chosen_target(self).unwrap_or_else(|| self.cursor_target())
    }

    pub(super) fn chosen_output_byte(&self) -> Option<u64> {
        self.views.output.chosen_byte(&self.session).filter(|_| self.focus == Pane::Output)
    }

    /// The cell that `e` acts on. Code that is text never changes, so there it is the data's.
    pub(in crate::tui) fn cursor_target(&self) -> Target {
        let layout = self.session.layout();
        let in_data = layout.code_is_text || (self.views.data.is_held && layout.has_own_data());
        if in_data {
            Target::Data(self.views.data.cursor(self.session.view()))
        } else {
            Target::Code(self.views.code.cursor)
        }
    }

    /// The data's cursor rides on the DP until its pane is entered, and again once the code's is.
    pub(super) fn set_focus(&mut self, pane: Pane) {
        match pane {
            Pane::Data => self.views.data.hold(self.views.data.cursor(self.session.view())),
            Pane::Code => self.views.data.is_held = false,
            _ => {}
        }
        if pane != Pane::Output {
            self.views.output.release();
        }
        if pane != Pane::Logs {
            self.views.logs.release();
        }
        self.focus = pane;
    }

    pub(super) fn move_cursor(&mut self, heading: Heading, distance: i64) {
        let (way, distance) = (heading.delta(), distance.min(MAX_COORDINATE));
        let by = Point::new(way.x * distance, way.y * distance);
        match self.focus {
            Pane::Data => self.place_data_cursor(self.views.data.cursor(self.session.view()) + by),
            Pane::Output => self.views.output.move_cursor(&self.session, by),
            Pane::List => {
                self.views.list.move_by(by.y, self.session.view().list(0, 0).map_or(0, |list| list.len))
            }
            pane @ (Pane::State | Pane::Pointers) => self.views.list_of(pane).move_by(by.y, usize::MAX),
            Pane::Why => self.move_among_causes(heading, distance),
            Pane::Logs => self.views.logs.move_by(&self.session, by.y),
            Pane::Stops => self.views.stops.move_by(by.y, self.session.stops().len()),
            Pane::Changes => {
                let rows = panes::change_rows(self).count();
                self.views.changes.move_by(by.y, rows);
            }
            _ => {
                let (code, stride) = (&self.views.code, self.views.code.stride());
                // A cursor that the view has left behind comes along, rather than pulling the view back.
                let from = if code.camera.is_placed() && code.is_text() {
                    code.camera.area().nearest(code.cursor)
                } else {
                    code.cursor
                };
                let far = |cells: i64, stride: i64| cells.saturating_mul(stride).clamp(-(1 << 60), 1 << 60);
                self.place_code_cursor(from + Point::new(far(by.x, stride.x), far(by.y, stride.y)));
            }
        }
    }

    pub(super) fn page_size(&self, heading: Heading) -> i64 {
        let size = match self.focus {
            Pane::Code => self.views.code.page(),
            Pane::Data => self.views.data.camera.size,
            pane => self
                .views
                .area_of(pane)
                .map_or(Point::ORIGIN, |area| Point::new(area.width.into(), i64::from(area.height) - 2)),
        };
        (if heading.delta().x == 0 { size.y } else { size.x } - 1).max(1)
    }

    pub(super) fn place_code_cursor(&mut self, at: Point) {
        let view = self.session.view();
        let limits = if view.layout().code_has_edges() { view.code_area() } else { everywhere() };
        self.views.code.put_cursor(limits.nearest(at), view.code_area());
        self.set_focus(Pane::Code);
    }

    pub(super) fn place_data_cursor(&mut self, at: Point) {
        let limits = self.session.view().data_area();
        self.views.data.hold(limits.unwrap_or(everywhere()).nearest(at));
        self.views.data.camera.show(self.views.data.cursor(self.session.view()), limits);
        self.set_focus(Pane::Data);
    }

    pub(super) fn cursor_to_ip(&mut self) {
        self.session.view().ip().into_iter().for_each(|ip| self.place_code_cursor(ip.at));
    }

    pub(super) fn cursor_to_dp(&mut self) {
        match self.session.view().dp() {
            Some(dp) if self.session.layout().has_own_data() => self.place_data_cursor(dp),
            Some(dp) => self.place_code_cursor(dp),
            None => self.say(Tone::Notice, "this language has no data pointer"),
        }
    }
}
