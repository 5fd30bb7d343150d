//! A session and all that the screen shows with it.

use super::{Mode, Views};
use crate::core::Remedy;
use crate::debugger::Session;
use crate::tui::Theme;
use crate::tui::layout::Pane;
use crate::tui::scene::Scene;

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
    pub shown_remedy: Option<Remedy>,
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
            shown_remedy: None,
        }
    }

    /// That of the warning shown last, or else of the first that has one.
    pub fn remedy(&self) -> Option<Remedy> {
        let remedies = || self.session.warnings().filter_map(|note| note.remedy);
        remedies().find(|&remedy| Some(remedy) == self.shown_remedy).or_else(|| remedies().next())
    }
}
