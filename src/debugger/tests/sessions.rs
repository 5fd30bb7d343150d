use crate::testing::{Case, case};

/// Sessions as releases saved them. They must open whole for ever, so never change them.
const VERSION_1: &str = include_str!("../../../tests/fixtures/version-1.session");
const VERSION_2: &str = include_str!("../../../tests/fixtures/version-2.session");
const VERSION_2_NOTES: &str = include_str!("../../../tests/fixtures/version-2-notes.session");
const VERSION_2_WORLD: &str = include_str!("../../../tests/fixtures/version-2-world.session");

fn program() -> Case {
    case("p.gamaplee", "nv?*v;o")
}

#[test]
fn a_session_is_saved_as_documented() {
    let mut rig = Case { seed: 7, ..program().input(b"2.5\n\xff") }.open();
    rig.run(r#"set copy = frac(1, 3) ; goto 3 ; set data = float("1.5") ; step"#);
    rig.run("break 5,0 if copy != 0 ; watch ; watch data[0,2] ; delete 2 ; disable 3 ; save s");
    assert_eq!(rig.disk.text("s"), VERSION_1.replace("\r\n", "\n"));
}

#[test]
fn a_version_1_session_opens_whole_however_it_was_stored() {
    let utf16 = [0xfeff]
        .into_iter()
        .chain(VERSION_1.replace('\n', "\r\n").encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [VERSION_1.into(), format!("\u{feff}{}", VERSION_1.replace('\n', "\r")).into_bytes(), utf16]
    {
        let mut rig = program().open();
        rig.disk.put("s", bytes);
        rig.run("source s");
        assert_eq!(rig.said, ["restored s, at step 4"]);
        assert_eq!(
            rig.run("print data[0,2] ; print copy * 3 ; info"),
            "3.75 1 1 break 5,0 if copy != 0\n3 watch data[0,2] = 3.75 (disabled)"
        );
        assert_eq!(
            (rig.session.program().setup.seed, &rig.session.timeline().inputs().input[..]),
            (7, &b"2.5\n\xff"[..])
        );
    }
}

#[test]
fn a_session_for_another_program_warns_and_a_newer_one_is_refused() {
    let mut rig = case("p.gamaplee", "nv?*v;O").open();
    rig.disk.put("s", VERSION_1);
    rig.run("source s");
    assert_eq!(rig.said[0], "s: warning: this session was saved with a different program");
    rig.disk.put("s", "# gridbug session 3\n");
    assert!(rig.refusal("source s").contains("newer gridbug"));
}

#[test]
fn a_saved_error_comes_back_as_an_error() {
    let mut rig = case("p.gamaplee", "+/").finish();
    let state = rig.state_text();
    rig.run("save s ; restart ; source s");
    assert_eq!(rig.state_text(), state);
}

#[test]
fn a_faulty_line_is_named_and_its_script_changes_nothing() {
    let mut rig = program().input("4").open();
    for faulty in ["stpe", "print 1 / 0", "source missing", "source s"] {
        rig.disk.put("s", format!("# a comment\nset copy = 5\nwatch copy\ngoto 2\n\n{faulty}\n"));
        let why = rig.refusal("source s");
        assert!(why.starts_with("s:6:1: error:") && why.contains(faulty), "{why}");
        assert!(rig.session.stops().is_empty() && rig.session.timeline().inputs().edits.is_empty());
    }
    // What the script drew from the pipe is not lost with it.
    assert_eq!(rig.run("step ; print data"), "4");
}

#[test]
fn a_session_from_when_a_shebang_line_was_row_0_keeps_its_cells() {
    let mut rig = case("p.gemooy", "#!/bin/gridbug\n$\n\n  %@\n").open();
    rig.disk.put("s", include_str!("../../../tests/fixtures/version-1-shebang.session"));
    rig.run("source s");
    assert_eq!(rig.said, ["restored s, at step 1"]);
    assert_eq!(rig.run("print dp.y ; print data[3,3] ; print data[1,2]"), "3 64 35");
}

#[test]
fn a_session_brings_back_the_language_and_dialect_that_commands_chose() {
    let file = case("p.gamaplee", "55*8*05p05g.@");
    let mut rig = file.open();
    rig.run("lang befunge ; dialect wide ; break if top == 200 ; continue ; save s");
    assert!(rig.disk.text("s").starts_with("# gridbug session 2\n"));
    let mut other = file.open_on(&rig.disk);
    assert_eq!(other.run("source s ; delete ; continue ; print data[0,5]"), "200");
    other.disk.put("script", "lang piko\nprint reg\nprint 1 / 0");
    assert!(other.refusal("source script").contains("division by zero"));
}

#[test]
fn a_version_2_session_is_saved_as_documented_and_opens_whole() {
    let file = case("p.bf", "12>v\n  ^<");
    let mut rig = file.open();
    rig.run("dialect wide ; step 2 ; set stack[1] = 300 ; loop ; goto 3 ; watch stack[1] ; save s");
    assert_eq!(rig.disk.text("s"), VERSION_2.replace("\r\n", "\n"));
    let mut other = file.open_on(&rig.disk);
    assert_eq!(other.run("source s ; print step ; info"), "3 1 watch stack[1] = 300");
    assert_eq!(
        (other.session.program().setup.dialect, other.session.run().cycle().unwrap().period),
        ("wide", 4)
    );
}

#[test]
fn logs_names_marks_and_the_expected_output_come_back() {
    let mut rig = case("p.bf", "67*:05p.@").open();
    rig.disk.put("s", VERSION_2_NOTES);
    rig.run("source s");
    assert_eq!(rig.said, ["restored s, at step 7"]);
    assert_eq!(rig.run("logs ; name ; marks ; print total"), "3\t1\t42\t1 total = data[0,5] 3\tproduct 42");
    rig.run("save t");
    assert_eq!(rig.disk.text("t"), VERSION_2_NOTES.replace("\r\n", "\n"));
    rig.run("goto 0 ; continue");
    assert!(rig.session.is_at_wrong_step());
}

#[test]
fn the_time_and_the_files_of_a_funge98_run_come_back() {
    let mut rig = case("p.b98", "05 0 0\"txt.a\"i05g,f5+y.0 5 0 0\"on\"#@i").open();
    rig.disk.put("s", VERSION_2_WORLD);
    rig.run("source s ; save t");
    assert_eq!((rig.step(), rig.state()["output"].as_str()), (32, Some("h8260631 ")));
    assert_eq!(rig.disk.text("t"), VERSION_2_WORLD.replace("\r\n", "\n"));
}

#[test]
fn a_session_keeps_the_edition_of_the_rules_that_it_was_made_with() {
    const SESSION: &str = include_str!("../../../tests/fixtures/version-2-edition.session");
    let (mut rig, session) = (case("p.b98", "37*y$").last_step(50).open(), SESSION.replace("\r\n", "\n"));
    let older = session.replace("# edition: 2\n", "");
    for (text, clock_stands) in [(&session, false), (&older, true), (&session, false), (&older, true)] {
        rig.disk.put("s", text);
        rig.run("source s ; save t ; loop");
        assert_eq!((&rig.disk.text("t"), rig.session.run().cycle().is_some()), (text, clock_stands));
    }
    rig.run("dialect standard ; loop");
    assert!(rig.session.run().cycle().is_none());
    for (edition, why) in [("edition: 3", "needs a newer gridbug"), ("edition: x", "damaged line `edition`")]
    {
        rig.disk.put("s", session.replace("edition: 2", edition));
        assert!(rig.refusal("source s").contains(why));
    }
}

#[test]
fn text_that_the_file_lacks_comes_back() {
    const SESSION: &str = include_str!("../../../tests/fixtures/version-2-text.session");
    let mut rig = case("p.bf", "1v\r\n >.@\r\n").open();
    rig.run("break 2,1 ; insert row 1 ; set code[0,0] = '7' ; step 2 ; save s");
    assert_eq!(rig.disk.text("s"), SESSION);
    let mut later = case("p.bf", "1v\r\n >.@\r\n").open();
    later.disk.put("s", SESSION);
    assert_eq!(later.run("source s ; continue ; print ip.y ; print top ; write"), "2 7");
    assert_eq!(later.disk.text("p.bf"), "7v\r\n\r\n >.@\r\n");
}

#[test]
fn control_characters_are_saved_as_escapes_and_mean_the_same() {
    let mut rig = case("p.bf", "12+.@").open();
    rig.run(
        "break 1,0 if \"a\nb\" !=\r\"a b\" ; name esc = '\x1b' ; log 0,0 \"\u{2028}\t\", '\n' ; mark \x1b[2J",
    );
    let before = rig.run("continue ; print step ; print esc ; logs ; marks");
    rig.run("goto 0 ; save s ; source s");
    assert_eq!(rig.run("continue ; print step ; print esc ; logs ; marks"), before);
    assert!(
        rig.disk
            .text("s")
            .chars()
            .all(|symbol| symbol == '\n' || crate::core::words::visible(symbol) == symbol)
    );
}

#[test]
fn a_saved_session_writes_nothing_starts_nothing_and_quits_nothing() {
    let mut rig = case("p.bf", "12+.@").open();
    rig.disk.put("notes", "mine");
    for line in ["write notes", "w", "write!", "wq", "save notes", "edit", "quit", " q!"] {
        rig.disk.put("sent", format!("# gridbug session 1\nprogram \"@\"\n{line}\n"));
        assert!(rig.refusal("source sent").starts_with("sent:3:1: error: line 3: `"), "{line}");
        rig.disk.put("inner", format!("step\n{line}"));
        rig.disk.put("middle", "source inner");
        for (called, place) in [("inner", "sent:3:1"), ("middle", "middle:1:1")] {
            rig.disk.put("sent", format!("# gridbug session 2\nprogram \"@\"\nsource {called}\n"));
            let why = rig.refusal("source sent");
            assert!(
                why.starts_with(place) && why.contains("inner:2: `") && why.contains("may not write"),
                "{why}"
            );
        }
    }
    assert_eq!((rig.disk.text("notes"), rig.disk.text("p.bf")), ("mine".to_owned(), "12+.@".to_owned()));

    rig.disk.put("sent", "# gridbug session 1\nput 0,0 \"7\"");
    rig.disk.put("mine", "source sent\nwrite");
    rig.run("source mine");
    assert_eq!((rig.disk.text("p.bf").as_str(), rig.said.last().unwrap().as_str()), ("72+.@", "wrote p.bf"));
}

#[test]
fn a_session_of_any_format_brings_its_setup_and_clears_the_rest() {
    for format in [1, 2] {
        let mut rig = case("p.bf", "\\~").open();
        rig.run("dialect wide ; expect = \"9\" ; name a = top ; mark ; break 0,0");
        let header =
            format!("# gridbug session {format}\n# language: 2dsolang\n# dialect: original\n# memory:");
        rig.disk.put("s", format!("{header} 16\n"));
        assert_eq!(rig.run("source s ; info ; name ; marks"), "");
        let (session, setup) = (&rig.session, &rig.session.program().setup);
        assert_eq!(
            (session.program().language.name, setup.dialect, setup.memory),
            ("2dsolang", "original", Some(16))
        );
        assert!(session.annotations().expected().is_none());
        for size in ["0", "99999999999", "x"] {
            rig.disk.put("s", format!("{header} {size}\n"));
            assert!(rig.refusal("source s").contains("damaged line `memory`"));
        }
    }
}

#[test]
fn a_failed_script_leaves_unsaved_what_it_wrote_and_took_back() {
    let mut rig = case("p.bf", "1.@").open();
    rig.disk.put("s", "put 0,0 \"7\"\nwrite\ndelete 99");
    rig.refusal("source s");
    assert!(rig.disk.text("p.bf") == "7.@" && rig.session.unsaved().has_only_copy());
}

#[test]
fn a_file_that_has_become_the_sessions_own_text_is_no_other_program() {
    let mut rig = case("p.bf", "12+.@").open();
    rig.run("set code[0,0] = '7' ; save s ; write");
    rig.run("source s");
    assert_eq!(rig.said, ["restored s, at step 0"]);
}

#[test]
fn collecting_the_rest_of_a_pipe_keeps_the_error_of_a_read() {
    let mut rig = case("p.gamaplee", "+n").input("v12345\n").finish();
    rig.run("save s");
    assert_eq!(rig.state()["status"], "error");
    rig.run("restart ; source s");
    assert_eq!(rig.state()["status"], "error");
}
