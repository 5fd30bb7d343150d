use crate::debugger::Limits;
use crate::lang::EXAMPLES;
use crate::testing::{Case, case};

#[test]
fn a_long_run_keeps_an_even_backbone() {
    let rig = case("p.bf", ">1+").last_step(50_000_000).finish();
    for step in (0..50).map(|million| million * 1_000_000 + 77) {
        assert!(step - rig.session.timeline().past().checkpoint_before(step) < 50_000_000 / 64);
    }
}

#[test]
fn a_growing_run_stays_within_its_limit_and_every_step_in_reach() {
    let rope = case("p.gemooy", EXAMPLES[0].source).last_step(3_000_000);
    let mut tight =
        Case { limits: Limits { history_bytes: Some(400_000), ..rope.limits }, ..rope.clone() }.finish();
    assert!((100_000..=400_000).contains(&tight.session.timeline().past().checkpoint_bytes()));
    for step in ["goto 2999999", "goto 7", "goto 1500001"] {
        let mut roomy = rope.open();
        assert_eq!((tight.run(step), tight.state_text()), (roomy.run(step), roomy.state_text()));
    }
}

#[test]
fn output_that_has_left_the_log_is_written_again_on_the_way_back() {
    let counter = case("p.bf", ">1+:.:.v\n^      <").last_step(12_000_000);
    let mut tight =
        Case { limits: Limits { history_bytes: Some(1 << 20), ..counter.limits }, ..counter.clone() }
            .finish();
    assert!(tight.state()["output_dropped"].as_u64().unwrap() > 8_000_000);
    for step in ["goto 3000000", "back 1", "goto 40", "goto end", "goto 9000000"] {
        tight.run(step);
        assert!(
            tight.state_text() == counter.clone().last_step(tight.step()).finish().state_text(),
            "{step}"
        );
    }
}
