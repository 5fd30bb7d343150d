use crate::testing::{Case, Rig, case};

/// The cases of a program that doubles its input.
pub fn doubling(program: Case) -> Rig {
    let rig = program.open();
    let files = [("one.in", "1\n"), ("one.out", "2\n"), ("two.in", "2"), ("two.out", "4"), ("ten.in", "10")];
    for (name, text) in
        files.into_iter().chain([("ten.ans", "20\r\n"), ("ten.out", "stale"), (".#ten.out", "")])
    {
        rig.disk.put(&format!("p.cases/{name}"), text);
    }
    rig
}

#[test]
fn test_grades_the_cases_in_order_and_places_each_failure() {
    let mut rig = doubling(case("p.bf", "&2+.@").input("7"));
    assert_eq!(rig.run("goto 2 ; test"), "one\twrong ten\twrong two\tok");
    assert!(rig.said[0].starts_with("p.bf:1:4: wrong output: case one: at step 3, "), "{:?}", rig.said);
    assert_eq!(
        (rig.said.last().unwrap().as_str(), rig.step()),
        ("passed 1 of 3 cases; `fix` looks for a change that mends it", 2)
    );
    assert_eq!(rig.run("goto 0 ; set code[2,0] = '*' ; test"), "one\tok ten\tok two\tok");
}

#[test]
fn each_way_to_fail_has_its_word() {
    let programs = [
        (case("p.bf", "@"), "wrong"),
        (case("p.bf", ">v\n^<"), "endless"),
        (case("p.bf", ">v\n^<").last_step(u64::MAX), "endless"),
        (case("p.bf", ">1+v\n^  <").last_step(5000), "limit"),
        (case("p.bf", ">1+v\n^  <").plain().last_step(u64::MAX), "limit"),
        (case("p.gamaplee", "+1Z_/2o"), "error"),
        (case("p.gemooy", "$%"), "wrong"),
    ];
    for (program, word) in programs {
        let mut rig = program.open();
        rig.disk.put("t/a.out", "1");
        assert_eq!(rig.run("cases t ; test"), format!("a\t{word}"), "{program:?}");
    }
}

#[test]
fn case_starts_again_with_its_input_and_output() {
    let mut rig = doubling(case("p.bf", "&2+.@").input("7"));
    assert_eq!(rig.run("cases"), "one\nten\ntwo");
    assert_eq!(rig.run("continue ; case ten ; print step ; continue ; print top"), "0 12");
    assert!(rig.session.is_at_wrong_step());
    assert!(rig.refusal("case tenn").contains("`ten`"));
    assert!(rig.attempt("cases none ; test").unwrap_err().contains("NAME.out"));
}

#[test]
fn new_case_writes_the_input_and_the_expected_output_or_else_the_output() {
    let mut rig = case("p.bf", "&2*.@").input("21").open();
    rig.run("continue ; new-case first ; expect = \"43\" ; new-case second one");
    assert_eq!(
        ["first.in", "first.out", "second one.out"].map(|name| rig.disk.text(&format!("p.cases/{name}"))),
        ["21", "42 ", "43"]
    );
    assert_eq!(rig.run("test"), "first\tok second one\twrong");
    assert!(rig.refusal("new-case first").contains("already has a case"));
    assert!(rig.refusal("new-case ../up").contains("without a folder"));

    let mut grid = case("p.gemooy", "$%#").finish();
    assert_eq!(grid.run("new-case a ; test"), "a\tok");
    assert_eq!(grid.disk.try_get("p.cases/a.in"), None);
}

#[test]
fn a_saved_session_keeps_the_folder_and_the_case_but_may_write_none() {
    let mut rig = case("p.bf", "&.@").open();
    rig.disk.put("t/a.in", "5");
    rig.disk.put("t/a.out", "5");
    rig.run("cases t ; case a ; step ; save s");
    let mut later = case("p.bf", "&.@").open_on(&rig.disk);
    assert_eq!(later.run("source s ; print top ; test"), "5 a\tok");
    assert_eq!(later.session.annotations().expected().unwrap().case(), Some("a"));
    rig.disk.put("s", rig.disk.text("s") + "new-case b\n");
    assert!(later.refusal("source s").contains("is refused"));
}
