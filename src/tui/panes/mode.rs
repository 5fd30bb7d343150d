//! What the next key will mean.

use tui_input::Input;

use super::Popup;
use crate::core::{Heading, Point, Rect, Target};
use crate::debugger::{Aim, Command};

pub enum Mode {
    Keys,
    Prompt(Prompt),
    Typing(Typing),
    Selecting(Selection),
    Confirm(Question),
    Popup(Popup),
}

/// Typing onto the grid, or into running text.
pub struct Typing {
    pub heading: Heading,
    /// Whether it follows the arrows that are typed, and Enter starts a row.
    pub flows: bool,
    pub first_column: i64,
    /// The edits so far, which become one action.
    pub strokes: Vec<Stroke>,
    /// The quote of the string that is being typed.
    pub open_quote: Option<char>,
    /// Where the run goes afterwards, if it had to go to step 0 for this.
    pub returns_to: Option<Aim>,
}

/// One edit, with what Backspace brings back.
pub struct Stroke {
    pub at: Point,
    pub heading: Heading,
    pub open_quote: Option<char>,
    /// False for an edit of the run.
    pub is_rewrite: bool,
    /// Where it left the cursor; `None` if it typed nothing.
    pub next: Option<Point>,
}

/// A block between `anchor` and the cursor.
pub struct Selection {
    pub anchor: Point,
    /// While it is being moved: where it was picked up.
    pub carried_from: Option<Rect>,
}

impl Selection {
    pub fn block(&self, cursor: Point) -> Rect {
        Rect::around(self.anchor).including(cursor)
    }
}

pub enum Question {
    /// Whether to leave with unsaved code.
    Leave(Exit),
    /// Whether this command may drop unsaved edits.
    Drop(Command),
    /// Whether this command may replace a file.
    Overwrite(Command),
    /// Whether to `keep` first.
    Keep(Errand),
    /// Whether to type into the program of a run that has ended.
    TypeAfterEnd { flows: bool },
}

/// What would leave the edits after step 0 behind.
pub enum Errand {
    Command(Command),
    Typing { flows: bool },
    Selecting,
}

/// Why the debugger gives up the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Quit,
    Picker,
    /// It comes back once the user's editor has closed.
    Editor,
}

impl Mode {
    pub fn is_editing(&self) -> bool {
        matches!(self, Mode::Typing(_) | Mode::Selecting(_))
    }
}

pub struct Prompt {
    pub purpose: Purpose,
    pub line: Input,
    /// How many lines back in the history it is.
    pub recalled: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Command,
    ProgramInput,
    Cell(Target),
}

impl Prompt {
    pub fn new(purpose: Purpose, text: String) -> Self {
        Prompt { purpose, line: Input::new(text), recalled: 0 }
    }

    pub fn command(text: String) -> Self {
        Prompt::new(Purpose::Command, text)
    }

    /// A command with a gap for the user to fill.
    pub fn around(before: &str, after: &str) -> Self {
        let line = Input::new(format!("{before}{after}")).with_cursor(before.chars().count());
        Prompt { line, ..Prompt::command(String::new()) }
    }
}
