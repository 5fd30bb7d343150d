//! Runs the user's editor on a place in a file.

mod command;
mod place;

use std::path::Path;

use super::files::expanded;
use crate::core::Point;
use crate::core::words::printable;
use crate::debugger::Program;
use command::Editor;

/// It returns once the editor has closed.
pub fn open(program: &Program, at: Point) -> Result<(), String> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|own| !own.trim().is_empty());
    let setting = chosen.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.to_owned());
    let editor = Editor::new(&setting, cfg!(windows));
    // No name of a file may be taken for an option.
    let path = Path::new(".").join(expanded(&program.path));
    let line = program.position_of(at).line.saturating_add(1);
    let arguments = place::arguments(&editor.name(), &path, line, program.nearest_place(at).1);
    editor.run(&arguments).map_err(|why| {
        printable(&format!("the editor `{setting}` {why}; $VISUAL or $EDITOR names the one to use"))
    })
}
