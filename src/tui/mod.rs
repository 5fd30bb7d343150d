//! The screen. [`App`] holds what is shown and turns keys into commands; `panes` draws it.

mod app;
mod camera;
mod draw;
mod event;
mod film;
mod keymap;
mod layout;
mod offscreen;
mod panes;
mod picker;
mod playback;
mod scene;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod warnings;

use std::rc::Rc;
use std::time::Duration;

use ratatui::Frame;

pub use app::{App, Exit};
use event::Event;
pub use film::{Film, PANES};
pub use keymap::KEYMAP;
pub use offscreen::Offscreen;
pub use picker::{MenuItem, Picker};
pub use terminal::{Ended, Terminal, escape_codes};
pub use theme::Theme;

/// Tells the time since some fixed moment. A screen has no other source of time.
pub type Clock = Rc<dyn Fn() -> Duration>;

/// Something that fills the terminal until it is done.
pub trait Screen {
    /// With `hurry`, more events are waiting and this one must not take long.
    fn handle(&mut self, event: Event, hurry: bool);

    /// Does a frame's worth of work.
    fn tick(&mut self) -> Tick;

    fn draw(&mut self, frame: &mut Frame<'_>);

    fn is_done(&self) -> bool;
}

pub struct Tick {
    pub redraw: bool,
    /// How long the screen can sleep if no event comes.
    pub sleep: Duration,
}
