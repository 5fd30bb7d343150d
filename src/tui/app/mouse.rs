//! What the mouse does.

use ratatui::layout::Position;

use super::{App, cursor};
use crate::core::{Heading, Point, Target};
use crate::debugger::Command;
use crate::tui::camera::everywhere;
use crate::tui::event::{Button, Mouse, MouseKind};
use crate::tui::keymap::Action;
use crate::tui::layout::Pane;
use crate::tui::panes::{self, Mode, Selection};

const WHEEL_ROWS: i64 = 3;

/// What the held button has hold of.
#[derive(Clone, Copy)]
pub enum Drag {
    /// The end of the timeline stays as it was, so that the thumb stays under the pointer.
    Timeline {
        furthest: u64,
    },
    Divider,
    /// A cell of a pane, which is to stay under the pointer.
    Cell(Pane, Point),
}

impl App {
    pub(super) fn mouse(&mut self, event: Mouse) {
        let (at, wheel) = (event.at, event.wheel());
        match (&mut self.model.mode, wheel, event.kind) {
            (Mode::Popup(popup), Some(heading), _) => {
                (0..WHEEL_ROWS).for_each(|_| popup.scroll_by(Some(Action::Move(heading))))
            }
            (Mode::Popup(_), _, MouseKind::Press(_)) => self.model.mode = Mode::Keys,
            (Mode::Popup(_), ..) => {}
            (_, Some(heading), _) => self.scroll(at, heading),
            (Mode::Prompt(_) | Mode::Confirm(_), ..) => {}
            // The run has to stay where it is while its code is edited.
            (
                Mode::Typing(_) | Mode::Selecting(Selection { carried_from: None, .. }),
                _,
                MouseKind::Press(_) | MouseKind::Drag(_),
            ) => self
                .cell_at(Pane::Code, at)
                .into_iter()
                .for_each(|cell| cursor::place_in_code(&mut self.model, cell)),
            (Mode::Selecting(_), ..) => {}
            (_, _, MouseKind::Press(button)) => self.press(at, button),
            (_, _, MouseKind::Drag(Button::Left)) => self.drag_to(at),
            _ => self.drag = None,
        }
    }

    fn cell_at(&self, pane: Pane, at: Position) -> Option<Point> {
        match pane {
            Pane::Code => self.model.views.code.lattice.cell_at(at),
            Pane::Second => self.model.views.second.lattice.cell_at(at),
            Pane::Data => self.model.views.data.lattice.cell_at(at),
            _ => None,
        }
    }

    fn press(&mut self, at: Position, button: Button) {
        self.model.message = None;
        if self.model.views.timeline.contains(at) {
            let furthest = self.model.session.timeline().furthest();
            self.drag = Some(Drag::Timeline { furthest });
            return self.run(Command::Goto(self.step_under(at, furthest)));
        }
        if self.model.views.divider.contains(at) {
            self.drag = Some(Drag::Divider);
            return;
        }
        let Some((pane, area)) = self.model.views.pane_at(at) else { return };
        let (cell, row) = (self.cell_at(pane, at), usize::from(at.y - area.y).checked_sub(1));
        self.drag = cell.map(|cell| Drag::Cell(pane, cell));
        match (pane, cell, button) {
            (Pane::Data, Some(cell), Button::Right) => self.toggle_watch(Some(Target::Data(cell))),
            (_, Some(cell), Button::Right) => self.toggle_breakpoint(cell),
            (Pane::Data, Some(cell), _) => {
                self.model.views.data.hold(cell);
                self.model.set_focus(Pane::Data);
            }
            (_, Some(cell), _) => {
                // The view must not move under a button that is still down.
                let camera = self.model.views.code.camera;
                cursor::place_in_code(&mut self.model, cell);
                if self.model.views.code.is_text() {
                    self.model.views.code.camera = camera;
                }
            }
            (Pane::Logs, ..) => {
                self.model.set_focus(pane);
                if row.is_some_and(|row| self.model.views.logs.click(row)) {
                    self.choose();
                }
            }
            (Pane::Output, ..) => {
                self.model.set_focus(pane);
                self.model.views.output.click(&self.model.session, at);
            }
            (Pane::State, ..) if !panes::has_registers(&self.model) => {}
            (Pane::Changes | Pane::Stops | Pane::List | Pane::State | Pane::Pointers | Pane::Why, ..) => {
                self.model.set_focus(pane);
                let list = self.model.views.list_of(pane);
                if let Some(&chosen) = row.and_then(|row| list.shown.get(row)) {
                    let was_chosen = std::mem::replace(&mut list.chosen, chosen) == chosen;
                    if pane == Pane::Changes || (matches!(pane, Pane::Why | Pane::Pointers) && was_chosen) {
                        self.choose();
                    }
                }
            }
            _ => {}
        }
    }

    fn step_under(&self, at: Position, furthest: u64) -> u64 {
        let bar = self.model.views.timeline;
        let last = bar.width.saturating_sub(1).max(1);
        (u128::from(furthest) * u128::from(at.x.saturating_sub(bar.x).min(last)) / u128::from(last)) as u64
    }

    fn drag_to(&mut self, at: Position) {
        match self.drag {
            Some(Drag::Timeline { furthest }) => self.run(Command::Glance(self.step_under(at, furthest))),
            Some(Drag::Divider) => {
                self.model.views.side_width = Some(self.model.views.screen.width.saturating_sub(at.x))
            }
            Some(Drag::Cell(pane, held)) => {
                self.cell_at(pane, at).into_iter().for_each(|under| self.pan(pane, held - under))
            }
            None => {}
        }
    }

    fn scroll(&mut self, at: Position, heading: Heading) {
        let Some((pane, _)) = self.model.views.pane_at(at) else { return };
        let by = Point::new(heading.delta().x * 2 * WHEEL_ROWS, heading.delta().y * WHEEL_ROWS);
        match pane {
            Pane::Data if self.model.session.view().data_area().is_some() => {
                self.pan(pane, Point::new(by.x + by.y, 0))
            }
            Pane::Code | Pane::Second | Pane::Data => self.pan(pane, by),
            Pane::Logs => self.model.views.logs.move_by(&self.model.session, by.y),
            Pane::Output => self.model.views.output.scroll(&self.model.session, by),
            Pane::Changes | Pane::Stops | Pane::List | Pane::Pointers | Pane::Why => {
                self.model.views.list_of(pane).move_by(by.y, usize::MAX)
            }
            _ => {}
        }
    }

    fn pan(&mut self, pane: Pane, by: Point) {
        let views = &mut self.model.views;
        let (camera, lattice) = match pane {
            Pane::Data => (&mut views.data.camera, &mut views.data.lattice),
            Pane::Second => (&mut views.second.camera, &mut views.second.lattice),
            _ => (&mut views.code.camera, &mut views.code.lattice),
        };
        camera.origin = everywhere().nearest(camera.origin + by);
        // More events may come before the next frame.
        lattice.origin = lattice.origin + by;
    }
}
