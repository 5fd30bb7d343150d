//! What the real binary remembers, however it ends.

use std::time::{Duration, Instant};

use super::pty::{PATIENCE, Pty};

fn wait_for_draft(pty: &Pty, wanted: &str) {
    let (folder, start) = (pty.folder.path().join("state/gridbug"), Instant::now());
    let holds_it = |entry: std::fs::DirEntry| {
        entry.path().extension().is_some_and(|own| own == "draft")
            && std::fs::read_to_string(entry.path()).is_ok_and(|text| text.contains(wanted))
    };
    while !std::fs::read_dir(&folder).into_iter().flatten().flatten().any(holds_it) {
        assert!(start.elapsed() < PATIENCE, "no draft has {wanted}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn an_edit_and_a_breakpoint_come_back_after_sigkill() {
    let mut pty = Pty::start("printf 12+.@ > p.bf; debug p.bf; debug ./p.bf; debug --fresh p.bf; debug p.bf");
    pty.expect("", "q quit");
    pty.expect("3lb3he7", "p.bf · unsaved");
    wait_for_draft(&pty, "72+.@");
    assert!(pty.signal("KILL"));
    pty.expect("", "Take your unsaved edits from last time?");
    pty.expect("y", "remembered your unsaved edits, 1 stop point");
    pty.expect("c", "breakpoint 1 at 3,0");
    pty.expect("\x13", "wrote ./p.bf");
    assert_eq!(std::fs::read_to_string(pty.folder.path().join("p.bf")).unwrap(), "72+.@");
    pty.expect("q", "step 0");
    pty.expect("c", "halted");
    pty.expect("q", "remembered 1 stop point; --fresh skips that");
}

#[test]
fn a_hangup_keeps_the_very_last_edit() {
    let mut pty = Pty::start("printf 12+.@ > p.bf; debug p.bf; debug p.bf");
    pty.expect("", "q quit");
    pty.expect("e7", "p.bf · unsaved");
    assert!(pty.signal("HUP"));
    pty.expect("", "Take your unsaved edits");
    pty.expect("yc", "9 ");
}

#[test]
fn a_state_folder_that_cannot_be_written_is_a_warning() {
    for cause in ["echo > state", "ulimit -S -f 1"] {
        let mut pty = Pty::start(&format!("printf '12+.@%3000s' x > p.bf; {cause}; debug p.bf --quiet"));
        pty.expect("", "q quit");
        pty.expect("e7\r", "this work is not being remembered: cannot write in");
        pty.expect("c", "9 ");
    }
}

#[test]
fn nothing_but_the_screen_touches_the_state_folder() {
    let others = "debug p.bf --batch -x 'put 0,0 \"7\"' -x 'break 1,0'; debug run p.bf; debug export p.bf -o p.svg --keys 'b e7'";
    let mut pty = Pty::start(&format!("printf 12+.@ > p.bf; {others}; [ ! -e state ]"));
    pty.expect("", "status 0");
}
