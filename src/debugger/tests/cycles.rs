use std::collections::HashMap;

use proptest::prelude::*;
use proptest::sample::select;

use crate::core::Target;
use crate::debugger::{Command, Direction, Session};
use crate::testing::{Case, Disk, Rig, case, programs, seeded};

fn endless(name: &'static str, source: &str) -> Case {
    case(name, source).last_step(u64::MAX)
}

fn cycle_of(session: &Session) -> Option<(u64, u64)> {
    session.run().cycle().map(|cycle| (cycle.start, cycle.period))
}

/// The first state that plain stepping sees twice. It knows states only by what they show, so a
/// run that uses the generator or stacks up fingerprints, which show nothing, is left open.
fn first_repeat(case: &Case) -> Result<Option<(u64, u64)>, &'static str> {
    let (mut rig, mut seen) = (case.plain().open(), HashMap::new());
    while seen.len() as u64 == rig.step() && !rig.session.view().halted() {
        let (view, mut state) = (rig.session.view(), rig.state());
        let (preview, is_alone) = (rig.preview(), view.pointers().len() == 1);
        if ["random", "Load a fingerprint"].iter().any(|words| preview.contains(words)) || !is_alone {
            return Err("it has a state that does not show");
        }
        let asks_time = view.read(Target::Stack(0)).is_ok_and(|top| top.as_whole(1, 19).is_err());
        if preview.starts_with("Run y") || (preview.starts_with("Ask the system") && asks_time) {
            return Err("it may look at the clock");
        }
        for key in ["step", "output", "output_dropped"] {
            state[key].take();
        }
        let code: String = view.code_area().points().take(100).map(|at| view.glyph(at).symbol).collect();
        let code = (view.code_area(), Some(code).filter(|_| view.layout().has_own_data()));
        let read = rig.session.timeline().present().io.read;
        let key = format!("{state} {:?} {:?} {code:?} {read}", view.facts(), view.list(0, 50));
        if let Some(start) = seen.insert(key, rig.step()) {
            return Ok(Some((start, rig.step() - start)));
        }
        rig.run("step");
    }
    Ok(None)
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn the_proof_is_the_first_repeat_of_plain_stepping(case in programs::any_language(), budget in select(&[7u64, 1 << 17][..])) {
        let mut case = case.last_step(500);
        // The playground's unset `out` is state that does not show either.
        prop_assume!(case.choices.dialect.as_deref() != Some("playground"));
        case.choices.memory = case.choices.memory.or((case.name == "p.2dl").then_some(40));
        let Ok(repeat) = first_repeat(&case) else { return Ok(()) };
        let mut rig = Rig { budget, ..case.open() };
        rig.run("loop");
        prop_assert_eq!(cycle_of(&rig.session), repeat);
        let Some((start, period)) = repeat else { return Ok(()) };
        prop_assert_eq!(rig.step(), start);

        if rig.run("print output") == rig.run(&format!("step {period} ; print output")) {
            let rig = case.last_step(u64::MAX).finish();
            prop_assert_eq!((cycle_of(&rig.session), rig.step()), (repeat, start + period));
        }
    }
}

#[test]
fn every_language_has_its_ring() {
    for (name, source, proof) in [
        ("p.bf", "1>v\n ^<", "every 4 steps from step 2"),
        ("p.bf", "", "every 80 steps from step 0"),
        ("p.bf", "~$", "every 80 steps from step 0, with the input at its end"),
        ("p.gemooy", "  @@\n    $\n@ %  @\n@    @\n\n  @@", "every 12 steps from step 0"),
        ("p.2dl", "+", "every 8192 steps from step 0"),
        ("p.piko", "#|v\n >v\n ^<", "every 8 steps from step 4"),
        ("p.piko", "#0/0>v\n    ^<", "every 4 steps from step 4"),
        ("p.gamaplee", "+1z><2", "every 3 steps from step 2"),
    ] {
        let said = endless(name, source).finish().said;
        assert!(said.last().unwrap().ends_with(proof), "{source}: {said:?}");
    }
}

#[test]
fn a_cycle_that_writes_or_draws_lots_goes_on_and_a_limit_gets_a_warning() {
    for source in ["1.", ">?<\n ^"] {
        assert_eq!(case("p.bf", source).last_step(50_000).finish().said, ["--max-steps reached"]);
    }
    let rig = case("p.bf", ">v\n^<").last_step(9).finish();
    assert!(rig.step() == 9 && rig.said[0].starts_with("p.bf:1:2: warning: never halts"));
    assert_eq!(case("p.bf", "1.").open().run("step 500 ; loop ; print step"), "0");
}

#[test]
fn a_run_goes_on_while_a_stop_point_or_an_edit_can_still_come() {
    let mut rig = endless("p.bf", ">v\n^<").open();
    assert_eq!(rig.run("break 1,1 if step > 9000 ; continue ; print step ; delete"), "9002");
    assert_eq!(rig.run("break 5,5 if step > 9000 ; continue ; print step"), "9006");
    assert_eq!(rig.run("set code[1,0] = '@' ; goto 0 ; continue ; print step"), "9010");
    assert!(rig.session.run().cycle().is_none() && rig.session.view().halted());
}

#[test]
fn next_ends_on_a_ring_of_blanks() {
    assert_eq!(endless("p.bf", "").open().run("next ; print step ; goto end ; print step"), "80 80");
}

#[test]
fn a_session_without_history_finds_the_start_after_dropping_its_input() {
    let cat = endless("p.bf", "~:1+!#v_,\n      >v\n      ^<").input("0123456789".repeat(30));
    let mut session = cat.session_without_history(&Disk::default());
    session.execute(Command::Continue(Direction::Forward)).unwrap();
    while session.is_busy() {
        session.work(Session::SLICE, false).unwrap();
    }
    assert!(session.timeline().inputs().input.len() < 100);
    assert_eq!(session.take_output(), cat.input.clone().unwrap());
    assert_eq!(cycle_of(&session).unwrap(), cycle_of(&cat.finish().session).unwrap());
}

#[test]
fn a_saved_session_brings_the_proof_back() {
    let mut rig = endless("p.bf", "1>v\n ^<").finish();
    rig.run("goto 1 ; save s ; restart ; source s");
    assert_eq!((rig.step(), cycle_of(&rig.session)), (1, Some((2, 4))));
}

#[test]
fn a_condition_on_the_step_keeps_an_endless_run_going_only_while_it_can_be_met() {
    let mut rig = endless("p.bf", ">v\n^<").open();
    assert_eq!(rig.run("break if top == 0 && step == 300000 ; continue ; print step"), "300000");
    rig.run("continue");
    assert!(rig.said.concat().contains("repeats every 4 steps"));
}
