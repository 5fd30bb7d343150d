//! The IR of small programs. Each snapshot shows one thing that the compiler does.

mod print;

use std::rc::Rc;

use insta::assert_snapshot;

use crate::core::{Condition, Guards, Input, Io, IoMarks, Lints, Pace, When};
use crate::debugger::Expression;
use crate::testing::{Case, case};

/// The program, and the blocks that a short run of it leaves behind.
fn blocks(case: Case, lints: Lints, condition: Option<&str>) -> String {
    let (mut machine, mut guards) = (case.load().unwrap().start(), Guards::default());
    if let Some(text) = condition {
        let expr = Rc::clone(Expression::parse(text, machine.view().layout(), &[]).unwrap().tree());
        guards.add(Condition { expr, when: When::True });
    }
    let mut output = Vec::new();
    let mut io = Io::new(Input { bytes: b"200", closed: true }, IoMarks::default(), &mut output);
    io.lints = lints;
    machine.run(&mut io, Pace::new(3000, u64::MAX), &Rc::new(guards));
    let question = condition.map(|text| format!("break if {text}\n\n")).unwrap_or_default();
    format!("{}\n\n{question}{}", String::from_utf8_lossy(&case.source), machine.compiled_code())
}

const SUM: &str = ":01g+01p1+:99*-!#@_";

#[test]
fn the_stack_becomes_registers_and_turns_vanish() {
    assert_snapshot!(blocks(case("p.bf", SUM).dialect("wide"), Lints::NONE, None));
}

#[test]
fn lints_become_side_exits_unless_ranges_decide_them() {
    assert_snapshot!(blocks(case("p.bf", ":9%:*55+/01p1+:99*-!#@_"), Lints::ALL, None));
}

#[test]
fn a_condition_is_tested_once_for_each_value_that_it_sees() {
    assert_snapshot!(blocks(case("p.bf", SUM).dialect("wide"), Lints::NONE, Some("top == -77")));
}

#[test]
fn a_cell_that_keeps_changing_gets_a_version_for_each_value() {
    assert_snapshot!(blocks(case("p.bf", ":2%2*\"+\"+1\\47*0p"), Lints::NONE, None));
}

const MOVER: &str = "i|.000}-//+++\\\\|:000}//%~\n {                  [\n      ]        {";

#[test]
fn a_counting_loop_becomes_a_product() {
    assert_snapshot!(blocks(case("p.2dl", MOVER), Lints::NONE, None));
}

#[test]
fn a_condition_on_the_dp_of_a_ring_becomes_one_test_of_a_fence() {
    assert_snapshot!(blocks(case("p.2dl", "+//+\\"), Lints::NONE, Some("dp.x == 9000")));
}

#[test]
fn gemooy_carries_the_value_under_the_dp_in_the_mode() {
    assert_snapshot!(blocks(case("p.gemooy", crate::lang::EXAMPLES[0].source), Lints::NONE, None));
}

#[test]
fn letters_blocks_and_repeats_only_rename_values() {
    assert_snapshot!(blocks(case("p.b98", "\"HTRF\"4(v\n        >2{R2kO+1}2P+"), Lints::NONE, None));
}

#[test]
fn a_return_has_a_version_for_each_caller() {
    assert_snapshot!(blocks(
        case("p.b98", "\"RBUS\"4(v\n        >020C020C\n09g1+:09p#v_0R\n          >0R"),
        Lints::NONE,
        None
    ));
}

#[test]
fn two_pointers_take_turns_within_a_block() {
    assert_snapshot!(blocks(case("p.b98", "#vtv\n   >1+\n >3*"), Lints::NONE, None));
}

#[test]
fn a_far_cell_has_an_address_beyond_the_array() {
    assert_snapshot!(blocks(case("p.b98", "ff*:g1+ff*:p"), Lints::NONE, None));
}
