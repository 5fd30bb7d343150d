//! How each editor is told a place in a file. They differ in what a column is.

use std::ffi::OsString;
use std::path::Path;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

/// The default of the editors that count on the screen.
const TAB_WIDTH: usize = 8;

/// `name` is the editor's file name in lower case. `line` counts from 1, and `before` is its text before the place.
pub fn arguments(name: &str, path: &Path, line: i64, before: &str) -> Vec<OsString> {
    let [byte, character, unit, grapheme, on_screen] = [
        before.len(),
        before.chars().count(),
        before.encode_utf16().count(),
        before.graphemes(true).count(),
        width(before),
    ]
    .map(|count| count + 1);
    let with_place =
        |column: usize| OsString::from_iter([path.into(), OsString::from(format!(":{line}:{column}"))]);
    let option = match name.split('.').next().unwrap_or_default() {
        "hx" | "helix" => return vec![with_place(grapheme)],
        "subl" | "zed" => return vec![with_place(character)],
        "code" | "codium" => return vec!["--goto".into(), with_place(unit)],
        "notepad" => return vec![path.into()],
        // Debian's small Vim has no functions.
        "vim" if name == "vim.tiny" => format!("+normal! {line}G{on_screen}|"),
        "vim" | "nvim" | "gvim" => format!("+call cursor({line},{byte})"),
        "nano" => format!("+{line},{on_screen}"),
        "emacs" | "emacsclient" => format!("+{line}:{on_screen}"),
        "kak" => format!("+{line}:{byte}"),
        "micro" => format!("+{line}:{grapheme}"),
        _ => format!("+{line}"),
    };
    vec![option.into(), path.into()]
}

fn width(text: &str) -> usize {
    text.chars().fold(0, |width, symbol| match symbol {
        '\t' => width + TAB_WIDTH - width % TAB_WIDTH,
        // A control character is drawn like ^A.
        _ => width + symbol.width().unwrap_or(2),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_editor_is_told_the_place_in_its_own_way() {
        let told = |name| arguments(name, Path::new("p.bf"), 3, "1\te\u{301}😀");
        for (name, option) in [
            ("nvim", "+call cursor(3,10)"),
            ("vim.tiny", "+normal! 3G12|"),
            ("nano", "+3,12"),
            ("emacs", "+3:12"),
            ("kak", "+3:10"),
            ("micro", "+3:5"),
            ("ed", "+3"),
        ] {
            assert_eq!(told(name), [option, "p.bf"]);
        }
        assert_eq!(told("hx"), ["p.bf:3:5"]);
        assert_eq!(told("subl.exe"), ["p.bf:3:6"]);
        assert_eq!(told("code.cmd"), ["--goto", "p.bf:3:7"]);
    }
}
