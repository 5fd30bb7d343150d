use crate::testing::{Case, case};

const TWO_QUESTIONS: &str = "&#v_&#v_0.@\n  1   2\n  .   .\n  @   @";

fn asked(program: Case, commands: &str) -> (u64, String) {
    let mut rig = program.open();
    rig.run(commands);
    (rig.step(), rig.session.reason().to_owned())
}

#[test]
fn why_end_goes_to_the_last_branch_and_why_follows_its_value() {
    let mut rig = case("p.bf", TWO_QUESTIONS).input("0 0").open();
    assert_eq!(rig.run("continue ; why ; print step ; why ; print step ; why end ; print step"), "5 3 5");
    for (name, source, step) in [
        ("p.gamaplee", "+[+]o", 1),
        ("p.gamaplee", "+[_/]", 1),
        ("p.piko", "#1?=1?=;", 4),
        ("p.b98", "11w1.@", 2),
    ] {
        assert_eq!(asked(case(name, source), "why end").0, step, "{source}");
    }
    let (step, words) = asked(case("p.bf", "1.@"), "continue ; why end");
    assert!(step == 3 && words.starts_with("no branch comes before the end"));
    assert!(asked(case("p.bf", ">v\n^<").last_step(u64::MAX), "why end").1.starts_with("never halts"));
}

#[test]
fn why_not_takes_the_fewest_further_branches_and_then_the_latest() {
    let ask = |source, question| {
        asked(case("p.bf", source).input("0 0"), &format!("continue ; why not {question}"))
    };
    assert_eq!(ask(TWO_QUESTIONS, "2,1").0, 2);
    assert_eq!(ask(TWO_QUESTIONS, "6,2").0, 5);
    assert_eq!(ask(TWO_QUESTIONS, "9,3"), (9, "no branch so far has a way that leads to 9,3".to_owned()));
    assert_eq!(ask("&#v_&#v_@\n  >   >@", "7,1").0, 5);
    let (step, words) = ask("&#v_&#v_@\n  >   v\n      0\n     7_@", "5,3");
    assert!(step == 5 && words.contains("past one more branch"), "{words}");
}

#[test]
fn why_not_only_looks_as_far_back_as_the_cell_has_last_run() {
    let (step, words) = asked(case("p.bf", "0#v_1.@\n  4"), "continue ; why not 4,0");
    assert!(step == 6 && words.starts_with("no branch since 4,0 last ran, at step 3"), "{words}");
}

#[test]
fn why_not_finds_a_branch_far_back_behind_a_long_loop() {
    let source = "0#v_\"d\"::**>1-:v\n  @        ^   _@";
    assert_eq!(asked(case("p.bf", source).last_step(u64::MAX), "goto 3000000 ; why not 2,1").0, 2);
}

#[test]
fn why_not_end_tells_what_changes_from_lap_to_lap() {
    let mut rig = case("p.bf", "1>2+:#v_@\n ^    <").open();
    assert_eq!(rig.run("goto 1000 ; why not end ; print ip.x"), "7");
    assert!(
        rig.session.reason().ends_with("In a lap of 13 steps: top 155 → 157, stack[1] 155 → 157"),
        "{:?}",
        rig.said
    );
    let (_, words) = asked(case("p.gamaplee", "+1z>+<2").last_step(u64::MAX), "goto 50 ; why not end");
    assert!(words.ends_with("In a lap of 4 steps: data[1,0] 12 → 13"), "{words}");
    let (_, words) = asked(case("p.bf", ">v\n^<").last_step(u64::MAX), "loop ; why not end");
    assert_eq!(
        words,
        "no branch so far has a way that leads to an end. In a lap of 4 steps, nothing changes"
    );
    assert!(case("p.bf", "@").finish().refusal("why not end").contains("`why end`"));
}

#[test]
fn a_users_name_keeps_its_meaning() {
    let mut rig = case("p.bf", "701p0#v_@\n      @").open();
    assert_eq!(rig.run("name end = data[0,1] ; continue ; why end ; print step"), "0");
    assert_eq!(rig.run("name exit = code[6,1] ; continue ; why not exit ; print step"), "6");
}

#[test]
fn every_language_tells_where_a_value_decides_the_way() {
    let questions = [
        ("p.b98", "1k@2.@", "why end", 1),
        ("p.b98", "1k@2.@", "continue ; why not 3,0", 1),
        ("p.b98", "#v~,@\n >1.@", "continue ; why not 3,0", 1),
        ("p.2dl", "s126!&~", "why end", 4),
        ("p.2dl", "+.002&~|&&~", "continue ; why not 7,0", 1),
        ("p.gamaplee", "+++{o}", "why end", 3),
    ];
    for (name, source, question, step) in questions {
        assert_eq!(asked(case(name, source), question).0, step, "{source}");
    }
    let (_, words) = asked(case("p.b98", "#vt>1v\n v ^ _@\n >1v\n ^ _@"), "goto 50 ; why not end");
    assert!(words.starts_with("another way from this branch leads to an end"), "{words}");
}
