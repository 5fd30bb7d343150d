//! `why`, and the tree of causes.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::compiler::Tier;
use crate::debugger::{Branching, Limits, Session};
use crate::testing::{Case, Rig, case, seeded};

fn said(rig: &mut Rig, lines: &str) -> String {
    rig.run(lines);
    rig.said.join("\n")
}

/// With every node opened, down to that depth.
fn tree(mut rig: Rig, lines: &str, deepest: usize) -> String {
    rig.session.has_screen = true;
    rig.run(lines);
    let rows = |session: &mut Session| {
        while session.analyse(super::WANTED, Session::SLICE) {}
        session.analyses().causes.unwrap().rows(session.vocabulary())
    };
    while let Some(row) =
        rows(&mut rig.session).iter().find(|row| row.branching == Branching::Closed && row.depth < deepest)
    {
        rig.session.causes_mut().as_mut().unwrap().set_open(row.node, true);
    }
    let lines = rows(&mut rig.session).into_iter().map(|row| {
        let words: Vec<String> = [row.label, row.value, Some(row.text)].into_iter().flatten().collect();
        format!(
            "{}{} @{}\n",
            "  ".repeat(row.depth),
            words.join(" "),
            row.step.map_or("-".into(), |step| step.to_string())
        )
    });
    lines.collect()
}

#[test]
fn the_hops_are_reported_latest_first_with_their_names() {
    let mut rig = case("p.bf", "67*1\\:05p$$05g.@").open();
    rig.run("name total = data[0,5] ; goto 14");
    assert_eq!(
        said(&mut rig, "why top"),
        "step 13: moved by g at 13,0 from total\nstep 8: moved by p at 8,0 into total\n\
         step 5: moved by : at 5,0\nstep 4: moved by \\ at 4,0\n42 is made by * at 2,0: 6 × 7"
    );
    assert_eq!(rig.run("print step ; jump back ; print step"), "2 14");
}

#[test]
fn a_question_without_an_answer_says_so_and_stays() {
    let mut rig = case("p.bf", "1 >.@").open();
    rig.run("goto 2");
    assert_eq!(said(&mut rig, "why data[3,0]"), "data[3,0] has held 46 '.' since step 0");
    assert!(said(&mut rig, "why stack[1]").contains("beyond the stack's bottom"));
    assert_eq!(rig.step(), 2);
    for (line, why) in [
        ("why top + 1", "no place that holds a value"),
        ("why depth", "`origin depth`"),
        ("why data[90,0]", "outside the grid"),
        ("why output", "nothing has been written"),
        ("why", "works on no value"),
    ] {
        assert!(rig.refusal(line).contains(why), "{line}");
    }
    rig.run("continue");
    assert!(rig.refusal("why output[2]").contains("the output has 2 bytes"));
}

#[test]
fn a_byte_of_the_output_leads_to_the_maker_of_what_was_written() {
    let mut rig = case("p.bf", "67*:.1+.@").finish();
    assert!(said(&mut rig, "why output[1]").ends_with("42 is made by * at 2,0: 6 × 7"));
    assert!(said(&mut rig, "goto end ; why output").ends_with("43 is made by + at 6,0: 42 + 1"));
    let mut rig = case("p.2dl", "whiw~").finish();
    assert_eq!(said(&mut rig, "why output[1]"), "\"hi\" is made by w at 0,0: in a text");
}

#[test]
fn alone_it_asks_about_what_the_wrong_step_writes() {
    let mut rig = case("p.gamaplee", "+++:>;so v o").open();
    assert!(
        said(&mut rig, "expect = \"3\\n6\" ; continue ; why").ends_with("9 is made by s at 6,0: 3 squared")
    );
}

#[test]
fn a_value_from_the_program_leads_to_what_picked_it_up() {
    let mut rig = case("p.bf", "10g:.@").open();
    assert!(
        said(&mut rig, "goto 4 ; why top")
            .ends_with("48 is picked up here; it was in data[1,0] since step 0")
    );
    assert_eq!(rig.step(), 2);
}

#[test]
fn the_tree_has_operands_input_and_folded_moves() {
    let rig = case("p.bf", "&7*:05p05g.@").input("6\n").open();
    insta::assert_snapshot!(tree(rig, "continue ; why output[0]", 3), @r#"
    42 * at 2,0: 6 × 7 @2
      4 moves by : p g . via data[0,5] @10
        . at 10,0 to the output @10
        g at 9,0 from data[0,5] @9
        p at 6,0 into data[0,5] @6
        : at 3,0 @3
      6 & at 0,0: input "6" @0
      7 7 at 1,0: a literal @1
    "#);
}

#[test]
fn a_long_series_is_one_line() {
    let rig = case("p.2dl", format!("s005{}%~", "+".repeat(72))).open();
    insta::assert_snapshot!(tree(rig, "continue ; why data", 2), @r"
    77 + 72 times in a row @75
      last 77 + at 75,0: 76 + 1 @75
        data[0] 76 + at 74,0: 75 + 1 @74
      first 6 + at 4,0: 5 + 1 @4
        data[0] 5 s at 0,0: a literal @0
    ");
}

#[test]
fn of_very_many_moves_only_the_ends_are_listed() {
    let mut rig = case("p.bf", "12>\\v\n  ^ <").open();
    let report = said(&mut rig, "goto 6000 ; why top");
    assert_eq!(report.lines().count(), 24 + 1 + 8 + 1);
    assert!(report.contains("… 968 more moves") && report.ends_with("a literal"), "{report}");
}

#[test]
fn an_interrupted_search_leaves_the_run_where_it_is() {
    let mut rig = case("p.bf", "7>v\n ^<").last_step(500_000).finish();
    rig.session.execute(rig.session.parse("why top").unwrap().unwrap()).unwrap();
    (0..20).for_each(|_| rig.session.work(100, false).unwrap());
    assert!(rig.session.completion().is_some_and(|done| done.step > 0 && done.share < 1.0));
    rig.session.interrupt();
    assert_eq!((rig.step(), rig.session.reason()), (500_000, "interrupted"));
}

#[test]
fn the_branch_that_led_to_a_literal_is_among_its_causes() {
    let rig = case("p.bf", "32`#v_@\n    >7.@").open();
    insta::assert_snapshot!(tree(rig, "continue ; why output", 3), @r"
    7 7 at 5,1: a literal @7
      . at 6,1 to the output @8
      via  _ at 5,0: Pop 1. It is not 0, so head west ←. @4
        1 ` at 2,0: 3 > 2 @2
          3 3 at 0,0: a literal @0
          2 2 at 1,0: a literal @1
    ");
    for (name, source, branch) in [
        ("p.gamaplee", "+[_]o", "[ at 1,0"),
        ("p.2dl", ":001|z&~", ": at 0,0"),
        ("p.piko", "#?=0?7;", "? at 4,0"),
    ] {
        let rows = tree(case(name, source).open(), "continue ; why output", 1);
        assert!(rows.contains(&format!("via  {branch}")), "{rows}");
    }
}

/// Endless loops that mostly move values, each with the places to ask about.
fn shuffling() -> impl Strategy<Value = (Case, &'static [&'static str])> {
    const ON_STACK: &[&str] = &["top", "stack[1]", "stack[2]", "data[0,5]", "data[1,5]"];
    let lap = |pieces: &'static [&'static str]| vec(select(pieces), 1..7).prop_map(|pieces| pieces.concat());
    #[rustfmt::skip]
    const FUNGE: &[&str] = &[
        "\\", "\\", ":\\$", "05g\\05p", "15g05g15p05p", "06g1+3%:06p5g\\06g5p", "06g#_", "07p\\07g", "1$", "$:", "0+", "+0",
        "35g25g35p25p", "ff*g\\", "06g1+2%:06p!#^_",
    ];
    #[rustfmt::skip]
    const FUNGE_98: &[&str] = &[
        "\\", "R", "R", "O\\$", "2L", "02-L", "2P\\$", "2k\\", "2{\\2}", "0{1u1}", "05g\\05p", "0ff*g\\0ff*p", "06g1+3%:06pL",
        "06g1+3%:06pff*g\\06gff*p", "#v_", "fy$",
    ];
    const FISH: &[&str] = &["$", "@", "r", "{", "}", "&&", "&$&", ":$~", "2[$]", "05g$05p", "06g1+3%:06p?$"];
    prop_oneof![
        lap(FUNGE).prop_map(|lap| {
            let back = " ".repeat(lap.len());
            (case("p.bf", format!("105p215p789v\n           >{lap}v\n           ^{back}<")), ON_STACK)
        }),
        lap(FUNGE_98).prop_map(|lap| {
            (case("p.b98", format!("\"HTRF\"4(105p215p789v\n                   >{lap}")), ON_STACK)
        }),
        lap(FISH).prop_map(|lap| (case("p.fish", format!("105p1789v\n        >{lap}")), ON_STACK)),
        lap(&["s#01", "s#02", "/s#01\\", "/s#02\\", "S001#00", "S002#00", "/", "\\"]).prop_map(|lap| (
            case("p.2dl", format!("s007/s009v\n         >{lap}")),
            &["data[0]", "data[1]"][..]
        )),
        lap(&["&", "{", "}", "=", "'", "\"", "{&", "=}&"])
            .prop_map(|lap| (case("p.hxg", format!("{lap:.<19}")), &["data"][..])),
    ]
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn skimming_finds_the_moves_that_tracing_does(
        (case, places) in shuffling(),
        tier in select(&[Tier::Plain, Tier::Interpreter, Tier::EagerNative][..]),
        traced_piece in select(&[4u64, 64][..]),
        step in 1..3000u64,
    ) {
        let with = |traced_piece, case: Case| {
            Case { limits: Limits { traced_piece, transfers: 1 << 16, ..case.limits }, ..case }.last_step(3000).open()
        };
        let (mut traced, mut skimmed) = (with(1 << 20, case.plain()), with(traced_piece, case.on(tier)));
        for place in places {
            let question = format!("goto {step} ; why {place}");
            prop_assert_eq!(said(&mut skimmed, &question), said(&mut traced, &question), "{}", question);
        }
    }
}

#[test]
fn moves_are_counted_beyond_the_log_of_one_sprint() {
    for tier in [Tier::Interpreter, Tier::EagerNative] {
        let case = Case { limits: Limits::default(), ..case("p.bf", "12>\\v\n  ^ <") };
        let report = said(&mut case.on(tier).open(), "goto 30000000 ; why top");
        assert!(report.contains("… 4,999,968 more moves") && report.ends_with("a literal"), "{report}");
    }
}
