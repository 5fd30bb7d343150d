use proptest::prelude::*;

use crate::testing::{Case, Rig, case, programs, seeded};

fn compared(program: &Case, other: &str) -> Rig {
    let mut rig = program.open();
    rig.disk.put("old", other);
    rig.run("compare old");
    rig
}

#[test]
fn it_goes_to_the_first_other_effect_whatever_has_moved() {
    let versions = [
        (
            "p.b98",
            "0{501-u@",
            "0{501-n@",
            6,
            "here u at 6,0 moves values to the stack below; in old, n at 6,0 pops 5, -1",
        ),
        ("p.b98", "120{@", "120n@", 3, "here { at 3,0 begins a block"),
        ("p.bf", "1 v\n  >2+4*.@", "12+3*.@", 6, "here 4 at 5,1 pushes 4; in old, 3 at 3,0 pushes 3"),
        (
            "p.bf",
            "34+.@",
            "34*.@",
            2,
            "here + at 2,0 pops 3, 4 and pushes 7; in old, * at 2,0 pops 3, 4 and pushes 12",
        ),
        ("p.b98", "1#vt2.@\n  @", "1  #vt3.@\n    @", 4, "here 2 at 4,0 pushes 2; in old, 3 at 6,0 pushes 3"),
        ("p.piko", "#5 +2=;", "#5*2=;", 3, "here 2 at 4,0 sets reg to 7; in old, 2 at 3,0 sets reg to 10"),
        ("p.gamaplee", "+ )", "+(", 1, "here ) at 2,0 sets the cell 1 east of the DP to 1"),
        ("p.2dl", "+ /&~", "+\\&~", 2, "here / at 2,0 moves the DP 1"),
        ("p.bf", "1.@", "1.2.@", 3, "here the program has ended; in old, 2 at 2,0 pushes 2"),
        ("p.bf", "1.2.@", "1.@", 2, "here 2 at 2,0 pushes 2; in old, the program has ended"),
        ("p.bf", "1v\n>>v\n ^<", "1.@", 1, "here nothing ever happens again"),
    ];
    for (name, source, other, step, words) in versions {
        let rig = compared(&case(name, source).last_step(u64::MAX), other);
        assert!(
            rig.step() == step && rig.session.reason().starts_with(words),
            "{source}: {:?} at {}",
            rig.said,
            rig.step()
        );
    }
}

#[test]
fn runs_that_agree_stay_even_if_neither_ever_halts() {
    for (source, other, words) in
        [("1  .@", "1.@", "to their end, in 2 effects"), (">1.v\n^  <", "1.", "for ever: neither halts")]
    {
        let mut rig = case("p.bf", source).last_step(u64::MAX).open();
        rig.disk.put("old", other);
        assert_eq!(rig.run("goto 2 ; compare old ; print step"), "2");
        assert!(rig.session.reason().ends_with(words), "{:?}", rig.said);
    }
}

#[test]
fn alone_it_takes_the_file_and_both_runs_get_the_same_input() {
    let mut rig = case("p.bf", "&&+3*.@").input("20 22").open();
    assert_eq!(rig.run("put 3,0 \"4\" ; compare ; print step ; print top"), "3 42");
    assert!(rig.refusal("compare none").contains("cannot read"));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_program_agrees_with_itself(program in programs::any_language()) {
        prop_assume!(program.load().is_ok());
        let mut rig = program.last_step(500).open();
        rig.run("compare");
        prop_assert!(rig.step() == 0 && rig.session.reason().contains(" agree "), "{:?}", rig.said);
    }
}
