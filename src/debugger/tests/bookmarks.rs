use crate::testing::{Rig, case};

fn endless() -> Rig {
    case("p.bf", ">1+").open()
}

#[test]
fn jumps_are_taken_back_in_turn_and_single_steps_are_none() {
    let mut rig = endless();
    rig.run("goto 50 ; step ; step 9 ; goto 60 ; until 2,0 ; back");
    let mut after = |line: &str| rig.run(&format!("jump {line} ; print step"));
    assert_eq!(
        ["back", "back", "back", "forward", "forward", "forward"].map(&mut after),
        ["60", "51", "0", "51", "60", "81"]
    );
    rig.run("jump back ; goto 7");
    assert!(rig.refusal("jump forward").contains("no jump"));
    rig.run("jump back");
    rig.refusal("until 99,99");
    assert_eq!(rig.run("jump forward ; print step"), "7");
}

#[test]
fn marks_are_visited_in_order_and_saved() {
    let mut rig = endless();
    rig.run("goto 90 ; mark second lap ; goto 10 ; mark ; mark-at 5 gone ; unmark 5 ; goto 0 ; save s");
    rig.run("unmark 90 ; mark ; source s");
    assert_eq!(rig.session.timeline().furthest(), 90);
    assert_eq!(rig.run("marks ; next-mark ; print step ; next-mark"), "10\t\n90\tsecond lap 10");
    assert_eq!(rig.said, ["mark", "mark: second lap"]);
    assert!(rig.refusal("next-mark").contains("no mark after"));
    assert_eq!(rig.run("prev-mark ; print step ; jump back ; print step"), "10 90");
}
