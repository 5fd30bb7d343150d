//! Runs the user's editor on a place in a file.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use super::files::expanded;
use crate::core::words::printable;

/// `place` is `LINE:COLUMN`. It returns once the editor has closed.
pub fn open(path: &Path, place: &str) -> Result<(), String> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|own| !own.trim().is_empty());
    let editor = chosen.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.to_owned());
    // No name of a file may be taken for an option.
    let path = Path::new(".").join(expanded(path));
    let status = shell(&editor).args(arguments(&editor, &path, place)).status();
    match status {
        Ok(status) if status.success() => Ok(()),
        _ => {
            Err(printable(&format!("the editor `{editor}` failed; $VISUAL or $EDITOR names the one to use")))
        }
    }
}

/// The variable may hold options too, as it does for git.
fn shell(editor: &str) -> Command {
    let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    if cfg!(windows) {
        command.arg("/C").args(editor.split_whitespace());
    } else {
        command.args(["-c", &format!("{editor} \"$@\""), editor]);
        // Our own stdin may be the program's input.
        if let Ok(keyboard) = std::fs::File::options().read(true).write(true).open("/dev/tty") {
            command.stdin(keyboard);
        }
    }
    command
}

fn arguments(editor: &str, path: &Path, place: &str) -> Vec<OsString> {
    let (line, column) = place.split_once(':').unwrap_or((place, "1"));
    let name = editor.split_whitespace().next().and_then(|program| Path::new(program).file_stem()?.to_str());
    let mut with_place = path.as_os_str().to_owned();
    with_place.push(format!(":{place}"));
    let option = match name.unwrap_or_default() {
        "hx" | "helix" | "subl" | "zed" => return vec![with_place],
        "code" | "codium" => return vec!["--goto".into(), with_place],
        "notepad" => return vec![path.into()],
        "vim" | "nvim" | "gvim" => format!("+normal! {line}G{column}|"),
        "nano" => format!("+{line},{column}"),
        "emacs" | "emacsclient" | "kak" | "micro" => format!("+{place}"),
        _ => format!("+{line}"),
    };
    vec![option.into(), path.into()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_editor_is_told_the_place_in_its_own_way() {
        let told = |editor| arguments(editor, Path::new("p.bf"), "3:5");
        assert_eq!(told("/usr/bin/nano -w"), ["+3,5", "p.bf"]);
        assert_eq!(told("hx"), ["p.bf:3:5"]);
        assert_eq!(told("ed"), ["+3", "p.bf"]);
    }
}
