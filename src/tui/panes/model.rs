//! A session and all that the screen shows with it.

use super::{Mode, Views};
use crate::core::Note;
use crate::debugger::Session;
use crate::tui::Theme;
use crate::tui::layout::Pane;
use crate::tui::playback::Playback;
use crate::tui::scene::Scene;
use crate::tui::warnings::WarningCursor;

pub struct Model {
    pub session: Session,
    pub theme: Theme,
    pub mode: Mode,
    pub focus: Pane,
    pub views: Views,
    pub scene: Scene,
    /// Shown until the next key.
    pub message: Option<(Tone, String)>,
    /// The count typed before a key.
    pub count: Option<u64>,
    pub file_changed: bool,
    /// The rows of the block that was last copied.
    pub clipboard: Option<String>,
    /// Whether the Changes pane is narrowed to the cursor's cell.
    pub narrowed: bool,
    pub warnings: WarningCursor,
    pub playback: Playback,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Notice,
    Warning,
    Error,
}

impl Model {
    pub fn new(session: Session, theme: Theme) -> Self {
        Model {
            views: Views::new(session.view()),
            session,
            theme,
            mode: Mode::Keys,
            focus: Pane::Code,
            scene: Scene::default(),
            message: None,
            count: None,
            file_changed: false,
            clipboard: None,
            narrowed: false,
            warnings: WarningCursor::default(),
            playback: Playback::default(),
        }
    }

    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        self.message = Some((tone, text.into()));
    }

    pub fn is_saying(&self, tone: Tone) -> bool {
        self.message.as_ref().is_some_and(|(own, _)| *own == tone)
    }

    /// Shows a new warning. The first of several stays on view, since the later ones tend to follow from it.
    pub fn announce(&mut self, note: &Note) {
        if !self.is_saying(Tone::Warning) {
            let text = self.warnings.announce(note, &self.session);
            self.say(Tone::Warning, text);
        }
    }

    /// The data's cursor rides on the DP until its pane is entered, and again once the code's is.
    pub fn set_focus(&mut self, pane: Pane) {
        let views = &mut self.views;
        match pane {
            Pane::Data => views.data.hold(views.data.cursor(self.session.view())),
            Pane::Code => views.data.is_held = false,
            _ => {}
        }
        if pane != Pane::Output {
            views.output.release();
        }
        if pane != Pane::Logs {
            views.logs.release();
        }
        self.focus = pane;
    }
}
