//! Reads `$EDITOR`, which is a program's path or, as for git, a command with options, and starts that.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use crate::cli::files::expanded;

/// What Windows adds to a command's name. Rust tries `.exe` by itself.
const BATCH_EXTENSIONS: [&str; 2] = [".cmd", ".bat"];

pub struct Editor {
    /// The setting, with quotes around a program's path that has blanks.
    line: String,
    /// It is a field so that both ways can be tested anywhere.
    on_windows: bool,
}

impl Editor {
    pub fn new(setting: &str, on_windows: bool) -> Self {
        let setting = setting.trim();
        let extensions: &[&str] = if on_windows { &["", ".exe", ".cmd", ".bat"] } else { &[""] };
        // Without a folder, it would be a command on the PATH, whatever files lie here.
        let is_program = |path: &str| {
            path.contains(' ')
                && path.contains(['/', '\\'])
                && extensions.iter().any(|end| expanded(Path::new(&format!("{path}{end}"))).is_file())
        };
        let ends = setting.match_indices(' ').map(|(end, _)| end).chain([setting.len()]);
        let line = match ends.rev().map(|end| setting.split_at(end)).find(|(path, _)| is_program(path)) {
            Some((path, options)) => {
                let path = expanded(Path::new(path)).to_string_lossy().into_owned();
                let quoted =
                    if on_windows { format!("\"{path}\"") } else { shell_words::quote(&path).into() };
                quoted + options
            }
            None => setting.to_owned(),
        };
        Editor { line, on_windows }
    }

    fn words(&self) -> Vec<String> {
        if !self.on_windows {
            return shell_words::split(&self.line).unwrap_or_default();
        }
        // Here a backslash escapes nothing.
        let mut is_quoted = false;
        let words = self.line.split(|symbol: char| {
            is_quoted ^= symbol == '"';
            symbol.is_whitespace() && !is_quoted
        });
        words.filter(|word| !word.is_empty()).map(|word| word.replace('"', "")).collect()
    }

    /// The program's file name, in lower case.
    pub fn name(&self) -> String {
        let sets_variable =
            |word: &str| word.split_once('=').is_some_and(|(name, _)| !name.contains(['/', '\\']));
        let words = self.words();
        let programs = words.iter().filter(|word| !sets_variable(word));
        let mut names = programs.filter_map(|path| path.rsplit(['/', '\\']).next());
        names.find(|&name| name != "env").unwrap_or_default().to_lowercase()
    }

    /// The error goes on from "the editor".
    pub fn run(&self, arguments: &[OsString]) -> Result<(), &'static str> {
        let commands =
            if self.on_windows { self.without_shell(arguments) } else { vec![self.in_shell(arguments)] };
        match commands.into_iter().find_map(|mut command| command.status().ok()) {
            Some(status) if status.success() => Ok(()),
            None if self.on_windows && !suits_batch_file(arguments) => {
                Err("is missing, or is a batch file, which would take this file's name for a command")
            }
            _ => Err("failed"),
        }
    }

    fn in_shell(&self, arguments: &[OsString]) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("{} \"$@\"", self.line), &self.line]).args(arguments);
        // Our own stdin may be the program's input.
        if let Ok(keyboard) = std::fs::File::options().read(true).write(true).open("/dev/tty") {
            command.stdin(keyboard);
        }
        command
    }

    /// The ways to start it on Windows, of which the first that exists is meant.
    fn without_shell(&self, arguments: &[OsString]) -> Vec<Command> {
        let words = self.words();
        let Some((program, options)) = words.split_first() else { return Vec::new() };
        let is_batch_file =
            |path: &str| BATCH_EXTENSIONS.iter().any(|end| path.to_lowercase().ends_with(end));
        let paths = [""].into_iter().chain(BATCH_EXTENSIONS).map(|end| format!("{program}{end}"));
        let command = |path| {
            let mut command = Command::new(path);
            command.args(options).args(arguments);
            command
        };
        paths.filter(|path| !is_batch_file(path) || suits_batch_file(arguments)).map(command).collect()
    }
}

/// Only `cmd` can run a batch file, such as VS Code's `code`. Rust quotes its arguments, but the file may unquote them.
fn suits_batch_file(arguments: &[OsString]) -> bool {
    !arguments.iter().any(|own| own.to_string_lossy().contains(['&', '|', '<', '>', '^', '%', '!', '"']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_program_is_found_among_blanks_quotes_and_options() {
        let folder = tempfile::TempDir::with_prefix("my editor's ").unwrap();
        let path = folder.path().join("nano").to_string_lossy().into_owned();
        std::fs::write(&path, "").unwrap();
        for on_windows in [false, true] {
            assert_eq!(Editor::new(&path, on_windows).words(), [&*path]);
            assert_eq!(Editor::new(&format!("{path} -w"), on_windows).words(), [&*path, "-w"]);
        }
        for setting in ["nano -w", "'/a b/nano' -w", r"/a\ b/nano", "A=/b nano", "/usr/bin/env A=b nano"] {
            assert_eq!(Editor::new(setting, false).name(), "nano");
        }
        assert_eq!(Editor::new(r#""C:\Program Files\Vim\GVim.exe" -f"#, true).name(), "gvim.exe");
    }

    #[test]
    fn on_windows_no_name_of_a_file_can_be_a_command() {
        let programs = |setting, file: &str| {
            let commands = Editor::new(setting, true).without_shell(&[file.into()]);
            assert!(commands.iter().all(|command| command.get_args().eq(["-w", file])));
            Vec::from_iter(commands.iter().map(|command| command.get_program().to_owned()))
        };
        assert_eq!(programs("code -w", "my p.bf"), ["code", "code.cmd", "code.bat"]);
        assert_eq!(programs("code -w", "a&calc.bf"), ["code"]);
        assert!(programs("Code.CMD -w", "%PATH%.bf").is_empty());
    }
}
