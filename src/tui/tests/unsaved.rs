//! No command, and nothing that happens to the file, loses work without a word.

use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::testing::seeded;
use crate::tui::Exit;

impl Offscreen<App> {
    pub(super) fn command(&mut self, line: &str) {
        self.press(":");
        self.send(Event::Paste(line.to_owned()));
        self.press("Enter");
    }

    /// Lets the screen notice what has happened to its file, and remember its work.
    pub(super) fn pause(&mut self) {
        (0..4).for_each(|_| self.wait(Duration::from_millis(300)));
    }
}

fn open_file(text: &str) -> (Offscreen<App>, Disk) {
    let disk = Disk::default();
    (open_on(&case("p.bf", text), &disk), disk)
}

#[test]
fn save_asks_before_it_replaces_any_file_but_its_own() {
    let (mut screen, disk) = open_file("1.@");
    disk.put("other.bf", "2.@");
    screen.expect(":save Space other.bf Enter", "other.bf exists. Overwrite it?");
    screen.expect("n :save Space s Enter :save Space s Enter", "saved the session in s");
    assert_eq!(disk.text("other.bf"), "2.@");
}

#[test]
fn the_editor_gets_an_edit_that_only_a_session_has() {
    let (mut screen, disk) = open_file("1.@");
    screen.expect("e7 Esc :save Space z Enter", "p.bf · unsaved");
    screen.press("E");
    assert_eq!((screen.screen.take_exit(), disk.text("p.bf").as_str()), (Some(Exit::Editor), "7.@"));
}

#[test]
fn the_last_copy_of_a_deleted_file_is_not_dropped_in_silence() {
    let (mut screen, disk) = open_file("1.@");
    disk.remove("p.bf");
    screen.expect("q", "The file is gone. Quit and lose its last copy?");
    screen.expect("n", "p.bf · unsaved · deleted on disk");
    screen.press("q w");
    assert_eq!((screen.screen.take_exit(), disk.text("p.bf").as_str()), (Some(Exit::Quit), "1.@"));
}

#[test]
fn an_old_session_does_not_replace_a_newer_file_without_asking() {
    let (mut screen, disk) = open_file("1.@");
    ["insert column 1", "save s", "write", "source s"].into_iter().for_each(|line| screen.command(line));
    screen.expect("", "restored s");
    ["program \"67*.@\"", "write", "source s"].into_iter().for_each(|line| screen.command(line));
    screen.expect("", "file has changed since this session was saved");
    for writing in ["Ctrl-S", "E", ":wq Enter", ":w Space p.bf Enter"] {
        screen.expect(writing, "The file has changed on disk. Overwrite it?");
        screen.expect("n", "p.bf · unsaved");
    }
    assert_eq!(disk.text("p.bf"), "67*.@");
    screen.expect("Ctrl-S y", "wrote p.bf");
}

#[test]
fn an_older_text_stays_known_as_older() {
    let (mut screen, disk) = open_file("1.@");
    ["insert column 1", "save s", "program \"67*.@\"", "write", "source s", "save t"]
        .into_iter()
        .for_each(|line| screen.command(line));
    let mut screen = open_on(&case("p.bf", "67*.@"), &disk);
    screen.command("source t");
    screen.expect("Ctrl-S", "The file has changed on disk. Overwrite it?");

    let (mut screen, disk) = open_file("1.@");
    screen.press("e7 Esc");
    disk.put("p.bf", "newer");
    disk.put("s", "reload\ndelete 99");
    screen.expect(":source Space s Enter y y", "nothing was changed");
    screen.expect("Esc Ctrl-S", "The file has changed on disk. Overwrite it?");
}

#[test]
fn a_script_asks_where_a_typed_command_would() {
    let (mut screen, disk) = open_file("1.@");
    disk.put("notes", "mine");
    disk.put("s", "put 0,0 \"7\"\nwrite notes\nstep 2\nquit");
    screen.expect(":source Space s Enter", "notes exists. Overwrite it?");
    screen.expect("n", "the script has stopped there");
    assert!(disk.text("notes") == "mine" && !screen.text().contains("unsaved"));
    screen.expect(":source Space s Enter y", "Quit with edits unsaved?");
    screen.expect("n", "step 2");
    assert_eq!((disk.text("notes").as_str(), screen.screen.take_exit()), ("7.@", None));
}

#[test]
fn a_command_of_the_command_line_asks_too_and_the_next_one_waits() {
    let (mut screen, disk) = open_file("1.@");
    disk.put("other.bf", "2.@");
    screen.screen.queue(&["save other.bf".into(), "step".into()]);
    screen.pause();
    screen.expect("", "other.bf exists. Overwrite it?");
    screen.expect("", "step 0");
    screen.expect("n", "step 1");
    assert_eq!(disk.text("other.bf"), "2.@");
}

const ACTIONS: [&str; 20] = [
    "put 0,0 \"1\"",
    "put 0,0 \"7\"",
    "set code[0,0] = '1'",
    "set code[1,0] = '7'",
    "insert column 1",
    "remove column 1",
    "undo",
    "redo",
    "write",
    "write!",
    "write copy",
    "save s",
    "source s",
    "source writes",
    "source fails",
    "reload",
    "dialect wide",
    "outside 1.@",
    "outside 7.@",
    "delete the file",
];

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_top_row_says_unsaved_exactly_when_the_text_differs_from_the_disk(
        actions in vec((select(&ACTIONS[..]), select(&["y", "y", "n"][..])), 1..14),
    ) {
        let (mut screen, disk) = open_file("1.@");
        disk.put("writes", "put 0,0 \"8\"\nwrite\ndelete 99");
        disk.put("fails", "insert column 0\ndelete 99");
        for (action, answer) in actions {
            match action.split_once(' ') {
                Some(("outside", text)) => disk.put("p.bf", text),
                Some(("delete", _)) => disk.remove("p.bf"),
                _ => screen.command(action),
            }
            while screen.text().contains("y yes") {
                screen.press(answer);
            }
            screen.press("Esc");
            screen.pause();
            screen.screen.model().session.execute_line("write text").unwrap();
            let differs = disk.try_get("p.bf") != Some(disk.get("text"));
            let text = screen.text();
            prop_assert_eq!(text.lines().next().unwrap().contains("unsaved"), differs, "after {}\n{}", action, text);
        }
    }
}
