//! What the next key will mean.

use tui_input::Input;

use super::Popup;
use crate::core::{Heading, Point, Target};
use crate::debugger::Command;

pub enum Mode {
    Keys,
    Prompt(Prompt),
    /// Typing onto the grid, with the cells typed so far.
    Typing {
        heading: Heading,
        typed: Vec<Point>,
    },
    /// Asks before a command loses edits.
    Confirm(Command),
    Popup(Popup),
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
