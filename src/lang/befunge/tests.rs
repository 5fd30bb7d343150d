use std::collections::BTreeSet;

use crate::testing::{Case, case};

#[test]
fn commands_do_what_the_manual_says() {
    for (source, input, output) in [
        ("07-2/.07-2%.50/.50%.@", "", "-3 -1 0 0 "),
        ("32`.0!.12\\..:..$.@", "", "1 1 1 2 0 0 0 "),
        ("\"a  b\",,,,#.@", "", "b  a"),
        ("1#v_0|\n@.<  2\n     .\n     @", "", "0 "),
        ("\"@\"60p1.", "", ""),
        ("99*4*01p01g.\"d\"0g.@", "", "68 0 "),
        ("&.&.&.~.~.~.@", " -12\n+3xé", "-12 3 -1 120 -61 -87 "),
        ("2:*:*:*:*:*:*.@", "", "0 "),
    ] {
        assert_eq!(case("p.bf", source).input(input).output(), output, "{source}");
    }
}

#[test]
fn the_wide_dialect_has_large_cells_and_a_torus_that_fits() {
    let source = format!("99*4*01p01g.~.{}@", " ".repeat(90));
    assert_eq!(case("p.bf", &source).dialect("wide").input([0xe9]).output(), "324 233 ");
    assert!(
        case("p.bf", &source)
            .warnings()
            .contains("p.bf:1:105: warning: text beyond 80 × 25 cells is dropped; use --dialect wide")
    );
}

#[test]
fn brainfuck_and_an_empty_first_row_get_warnings_but_befunge_does_not() {
    for brainfuck in [
        "++++[>++++<-]>.",
        ",[.,]",
        "Set cell 0 to eight\n++++++++ and loop [ add one >+ then back <- ] print it >.",
    ] {
        assert!(case("p.bf", brainfuck).warnings().contains("Brainfuck"), "{brainfuck}");
    }
    for befunge in [">+<-.,", "\"[ok]\",,,,@", "v [a+b, a-b, a.b, b>a]\n@"] {
        assert_eq!(case("p.bf", befunge).warnings(), "");
    }
    assert!(case("p.bf", "\n1.@").warnings().contains("first row is empty"));
}

#[test]
fn the_stack_has_a_limit_at_one_exact_step() {
    let mut rig = case("p.bf", "1".repeat(80)).last_step(u64::MAX).finish();
    assert!(rig.session.run().error().unwrap().contains("5,000"));
    assert_eq!(rig.run("print step ; goto 5 ; print depth"), "5000 5");
}

#[test]
fn the_preview_marks_the_cell_of_a_put() {
    let mut rig = case("p.bf", "\"A\"12p").open();
    rig.run("step 5");
    assert_eq!(rig.preview(), "Put 65 ('A') into cell 1,2, which holds 32 (blank).");
    assert_eq!(rig.session.view().preview().writes.len(), 1);
}

#[test]
fn why_tells_of_a_zero_that_is_written_after_other_output() {
    let mut rig = case("p.bf", "7..@").finish();
    rig.run("why output");
    assert_eq!(rig.said, ["\"0 \" is made by . at 2,0: the stack was empty"]);
}

#[test]
fn every_random_heading_occurs_and_one_seed_is_pinned() {
    let heading = |seed: u64| Case { seed, ..case("p.bf", "?") }.open().run("step ; print ip.dir");
    assert_eq!((0..40).map(heading).collect::<BTreeSet<_>>(), ["N", "E", "S", "W"].map(String::from).into());
    assert_eq!(heading(42), "S");
}

#[test]
fn what_the_rules_swallow_gets_a_warning_with_its_values_and_its_remedy() {
    let wide_file = format!("7\"d\"0p@{}x", " ".repeat(100));
    for (source, input, words) in [
        ("55*8*05p@", "", &["1:8: warning: at step 7, p stores 200 at 0,5", "-56", "--dialect wide"][..]),
        ("7\"d\"0p@", "", &["1:6", "100,0", "dropped", "--lang funge98"]),
        ("001-g@", "", &["0,-1", "gives 0"]),
        (&wide_file, "", &["--dialect wide"]),
        ("70%@", "", &["7 % 0", "gives 0"]),
        ("a@", "", &["'a'", "--lang funge98"]),
        ("V@", "", &["'V'", "small v"]),
        ("é@", "", &["the value -61"]),
        ("2:*:*:*:*:*:*@", "", &["4294967296 * 4294967296", "wraps to 0"]),
        ("\"d\"3*,@", "", &["300 comes out as 44"]),
        ("&@", "x", &["finds 'x'"]),
        ("&@", "", &["the input is empty"]),
    ] {
        let said = case("p.bf", source).input(input).run_warnings();
        assert!(
            said.lines().count() == 1 && words.iter().all(|word| said.contains(word)),
            "{source}: {said}"
        );
    }
}

#[test]
fn idioms_get_no_warning() {
    for source in ["\"quick\",,,,,@ a remark", "$.@", "#x01-,\t@", "&&~@", "88*2*1-00p@"] {
        assert_eq!(case("p.bf", source).input("1\n").run_warnings(), "", "{source}");
    }
}

#[test]
fn the_preview_tells_that_a_value_is_cut_short() {
    let mut rig = case("p.bf", "55*8*05p").open();
    rig.run("step 7");
    assert_eq!(rig.preview(), "Put 200 into cell 0,5, cut short to -56.");
}

#[test]
fn any_value_of_the_stack_can_be_read_and_set() {
    let mut rig = case("p.bf", "123...@").open();
    assert_eq!(
        rig.run("step 3 ; print stack[0] ; print stack[2] ; print stack[3] ; print stack[depth - 2]"),
        "3 1 0 2"
    );
    rig.run("set stack[1] = 7 ; set stack[4] = 9 ; save s");
    assert_eq!(rig.state()["registers"]["stack"].to_string().replace('"', ""), "[9,0,1,7,3]");
    assert!(rig.disk.text("s").starts_with("# gridbug session 2"));
    assert!(rig.refusal("print stack[-1]").contains("from 0"));
    assert!(rig.refusal("set stack[999999999] = 1").contains("limit"));

    let mut deep = case("p.bf", ">:1+").last_step(80_000).finish();
    assert_eq!(
        deep.run("print top - stack[700] ; set stack[700] = -1 ; print stack[700] + stack[701]"),
        "700 298"
    );
}
