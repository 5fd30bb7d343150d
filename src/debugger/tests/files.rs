use crate::debugger::FileState;
use crate::testing::case;

fn written(name: &'static str, source: &[u8], edits: &str) -> Vec<u8> {
    let mut rig = case(name, source).open();
    rig.run(&format!("{edits} ; write"));
    assert!(!rig.session.unsaved().has_own_text);
    rig.disk.get(name)
}

#[test]
fn write_keeps_comments_encoding_and_line_ends() {
    let edits = "set data[2,1] = '@' ; set data[1,3] = '#'";
    assert_eq!(written("p.gemooy", b"$% caf\xe9\r\n #", edits), b"$% caf\xe9\r\n #@\r\n\r\n #\r\n");
    assert_eq!(written("p.bf", b"\xff\xfe1\0.\0@\0\r\0", "set data[0,0] = '7'"), b"\xff\xfe7\0.\0@\0\r\0");
    assert_eq!(
        written("p.bf", "\u{feff}é\u{a0}1.@".as_bytes(), "set data[3,0] = '2'"),
        "\u{feff}é\u{a0}2.@".as_bytes()
    );
}

#[test]
fn write_moves_the_marks_of_pointers_that_were_set() {
    assert_eq!(written("p.gemooy", b"$ %\n #", "set dp.x = 0 ; set dp.y = 1"), b"$  \n%#");
    assert_eq!(written("p.piko", b"#1 2;", "set ip.x = 3"), b" 1#2;");
}

#[test]
fn write_refuses_what_the_file_cannot_express() {
    for (name, source, edit) in [
        ("p.gemooy", &b"$%\n #"[..], "set data[-1,0] = '#'"),
        ("p.gemooy", b" $%\n  #", "set data[1,0] = '#'"),
        ("p.piko", b"#1;", "set reg = 4"),
        ("p.piko", b"#1;", "set code[1,0] = '#'"),
        ("p.2dl", b"+~", "set data[0] = 4"),
        ("p.2dl", b"+~\xe9", "set code[0,0] = '字'"),
        ("p.bf", b"1.@", "set data[0,0] = 10"),
    ] {
        let mut rig = case(name, source).open();
        rig.run(edit);
        assert!(rig.refusal("write").starts_with("nothing was written"), "{edit}");
        assert_eq!(rig.disk.get(name), source);
    }
}

#[test]
fn write_loses_neither_the_edits_nor_anothers_changes() {
    let mut rig = case("p.bf", "1.@").open();
    rig.run("set data[0,0] = '2'");
    assert_eq!(rig.refusal("write full"), "no space left");
    rig.disk.put("p.bf", "3.@");
    assert!(rig.refusal("write").contains("changed on disk"));
    assert!(rig.refusal("save p.bf").contains("own file"));
    assert!(rig.session.unsaved().has_own_text);
}

#[test]
fn reload_keeps_stops_input_and_step_and_survives_a_broken_file() {
    let mut rig = case("p.gamaplee", "n+++o").input("10").open();
    rig.run("break 4,0 ; step 3 ; set copy = 1");
    rig.disk.put("p.gamaplee", "n--[o");
    assert!(rig.session.poll_file() && rig.session.unsaved().file == FileState::Changed);
    assert!(rig.refusal("reload").starts_with("p.gamaplee:1:4: error:"));
    rig.disk.put("p.gamaplee", "n---o");
    assert_eq!(rig.run("reload ; print step ; print data ; print copy ; continue ; print step"), "3 8 0 4");
    assert!(rig.session.poll_file() && rig.session.unsaved().file == FileState::Same);
}

#[test]
fn the_language_of_a_txt_is_guessed_only_where_it_is_plain() {
    assert!(case("a.txt", "$ %\n #@").warnings().contains("read as Gemooy"));
    assert!(case("a.txt", "+++o # three").warnings().contains("read as Gamaplee"));
    for unclear in
        ["Dear all", "", "# only a comment", "+[o", "#@ $", ">#1&:*.@", "+++&~", "v #1+2;", ">:#,_@ o\nq"]
    {
        assert!(case("a.txt", unclear).load().is_err_and(|why| why.contains("--lang")), "{unclear}");
    }
    for name in ["A.B93", "a.bef", "a.be", "a.bf93"] {
        assert_eq!(case(name, "@").load().unwrap().language.name, "befunge");
    }
}

#[test]
fn a_small_file_with_a_huge_torus_is_refused() {
    let source = format!("#{}{}", "1".repeat(10_000), "\n".repeat(10_000));
    for case in [case("p.piko", &source), case("p.2dl", &source), case("p.bf", &source).dialect("wide")] {
        assert!(case.load().is_err_and(|why| why.contains("limit is 67,108,864 cells")));
    }
}

#[test]
fn a_shebang_line_is_no_row_but_messages_count_it_and_write_keeps_it() {
    assert_eq!(case("p.bf", "#!/usr/bin/env gridbug\n00g,@").output(), "0");
    assert_eq!(case("p.bf", "#!1.@").output(), "1 ");
    assert!(case("p.2dl", "#! /bin/gridbug\r\n+\t~").warnings().starts_with("p.2dl:2:2: warning: a tab"));
    assert_eq!(case("p.gamaplee", "#!/bin/gridbug\n+o").open().run("print ip.y"), "1");
    assert!(case("script", "#!/bin/gridbug\n$ %\n #@").warnings().contains("read as Gemooy"));
    assert_eq!(written("p.bf", b"#!/bin/gridbug\n1.@", "set code[0,0] = '2'"), b"#!/bin/gridbug\n2.@");
    assert_eq!(written("p.bf", b"#!/bin/gridbug", "set code[1,0] = '@'"), b"#!/bin/gridbug\n @\n");
}

#[test]
fn dialect_and_lang_keep_the_stop_points_the_input_and_the_edited_program() {
    let mut rig = case("p.bf", "&05p05g.@").input("200").open();
    rig.run("set code[8,0] = ' ' ; set code[9,0] = '@' ; break 7,0 ; watch top ; disable 2 ; continue ; set top = 1");
    assert_eq!(rig.run("dialect wide ; print step ; print top ; print code[9,0]"), "7 200 64");
    assert!(
        rig.said[0] == "loaded as Befunge-93, wide, dropping 1 edit" && rig.session.unsaved().has_own_text
    );
    assert_eq!(rig.session.run().warnings().count(), 0);
    assert!(rig.refusal("dialect original").contains("standard or wide"));
    assert!(rig.refusal("lang befunje").contains("did you mean `befunge`?"));
    assert_eq!(rig.run("lang 2dsolang ; info"), "1 break 7,0");
    assert!(rig.said.concat().contains("stop point 2 is deleted: this language has no `top`"));
}

#[test]
fn an_edit_does_not_make_a_text_a_draft_in_another_language() {
    let mut rig = case("p.bf", "+[o").open();
    rig.run("put 0,0 \"-\"");
    assert!(rig.refusal("lang gamaplee").contains("error"));
}
