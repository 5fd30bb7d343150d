use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::properties::{trace, visited_cell};
use crate::testing::{Rig, case, programs, seeded};

#[test]
fn a_log_point_reaches_into_the_past_and_never_stops_the_run() {
    let mut rig = case("p.bf", "3>1-:#v_@\n ^    <").finish();
    rig.run("log 4, 0 top, data[1, 0], 6 / top if step > 4 ; log 4,0 \"a, if\\tb\" ; disable 2");
    assert_eq!(rig.run("logs").replace(' ', "\n"), "17\t1\t1\t62\t6\n30\t1\t0\t62\tundefined");
    assert_eq!(rig.run("reverse-continue ; step 4 ; logs ; logs 2"), "4\t2\ta, if b");
    assert!(rig.refusal("logs 3").contains("no log point 3"));
    for line in ["log 4,0", "log top", "log 4,0 top,", "log 4,0 if top"] {
        assert!(rig.refusal(line).starts_with("write it as"), "{line}");
    }
    let listed = rig.run("info");
    assert_eq!(rig.run("save s ; delete ; source s ; info"), listed);
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn rows_and_their_window_are_those_of_a_scan_over_every_step(
        case in programs::any_language(),
        cells in any::<[Index; 2]>(),
        budget in select(&[40u64, 1 << 17][..]),
        steps in vec(0..4000u64, 1..5),
    ) {
        let case = case.last_step(4000);
        let cells = cells.map(|cell| visited_cell(&case, cell));
        let places = trace(&case, |rig| rig.session.view().ip().filter(|_| !rig.session.view().halted()).map(|ip| ip.at));
        let rows: Vec<(u64, u32)> = (0..).zip(&places)
            .flat_map(|(step, &at)| [(step, 1, at == Some(cells[0])), (step, 2, at == Some(cells[1]) && step % 3 == 0)])
            .filter_map(|(step, id, has_row)| has_row.then_some((step, id)))
            .collect();
        let mut rig = Rig { budget, ..case.open() };
        rig.run(&format!("goto 4000 ; log {} -step ; log {} -step if step % 3 == 0", cells[0], cells[1]));
        for step in steps {
            let printed = rig.run(&format!("goto {step} ; logs")).replace(' ', "\n");
            let past = rows.iter().filter(|row| row.0 <= rig.step());
            let lines: Vec<_> = past.map(|(step, id)| format!("{step}\t{id}\t{}", -(*step as i64))).collect();
            prop_assert_eq!(printed, lines.join("\n"));

            while rig.session.analyse(super::WANTED, budget.max(200)) {}
            let window = rig.session.analyses().logs.unwrap();
            let held: Vec<_> = window.rows.iter().map(|row| (row.step, row.id)).collect();
            let around = &rows[lines.len().saturating_sub(16)..rows.len().min(lines.len() + 16)];
            prop_assert!(around.iter().all(|row| held.contains(row)) && held.len() <= 80);
            prop_assert_eq!(held, Vec::from_iter(rows.iter().copied().filter(|row| window.covered.contains(&row.0))));
        }
    }
}
