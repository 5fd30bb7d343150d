//! The plain step, the interpreter and native code are held to the same state at the same step.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::compiler::Tier;
use crate::core::{Guards, Layout, Lints, Point, Target, Value, Visits};
use crate::debugger::checker::{StopChecker, Trigger};
use crate::debugger::{Stop, StopKind};
use crate::history::{Moment, RunInputs, Scan, Timeline, Track};
use crate::testing::expressions::{condition, with_names};
use crate::testing::programs::{self, EDGES};
use crate::testing::{Case, seeded};

#[derive(Clone, Debug)]
enum Move {
    /// Up to that many steps, to each of the first few stops.
    Run {
        steps: u64,
        stops: Vec<String>,
    },
    Count(u64),
    Edit(Index, i64),
    Fork,
    Restore,
}

fn stop() -> impl Strategy<Value = String> {
    let cell = || (0..24, 0..3).prop_map(|(x, y)| format!("{x},{y}"));
    prop_oneof![
        8 => condition().prop_map(|condition| format!("break if {condition}")),
        3 => condition().prop_map(|value| format!("watch {value}")),
        3 => (0..8, select(&[1, 1, 7, 100][..])).prop_map(|(name, divisor)| format!("watch ${name} / {divisor}")),
        3 => (cell(), condition()).prop_map(|(cell, condition)| format!("break {cell} if {condition}")),
        1 => cell().prop_map(|cell| format!("break {cell}")),
        3 => (0..4, condition()).prop_map(|(y, condition)| format!("break row {y} if {condition}")),
        1 => (0..4).prop_map(|y| format!("break row {y}")),
        1 => Just("watch".to_owned()),
    ]
}

fn any_move() -> impl Strategy<Value = Move> {
    let steps = || prop_oneof![1..300u64, 1..4000u64, 1..12_000u64];
    prop_oneof![
        6 => (steps(), vec(stop(), 0..3)).prop_map(|(steps, stops)| Move::Run { steps, stops }),
        1 => steps().prop_map(Move::Count),
        2 => (any::<Index>(), select(&EDGES[..])).prop_map(|(place, value)| Move::Edit(place, value)),
        1 => Just(Move::Fork),
        1 => Just(Move::Restore),
    ]
}

struct Runner {
    timeline: Timeline,
    fork: Option<Moment>,
    budget: u64,
}

impl Runner {
    fn new(case: &Case, tier: Tier, lints: Lints, budget: u64) -> Self {
        let input = case.input.clone().unwrap().into();
        let inputs = RunInputs { input, input_closed: true, ..RunInputs::new(u64::MAX) };
        let timeline = Timeline::new(
            case.on(tier).load().unwrap().start(),
            inputs,
            lints,
            crate::debugger::Limits { history_bytes: Some(0), ..case.limits },
        );
        Runner { timeline, fork: None, budget }
    }

    /// Tells what it saw on the way.
    fn make(&mut self, next: &Move) -> String {
        let layout = self.timeline.present().view().layout();
        match next {
            Move::Run { steps, stops } => return self.run(*steps, stops, layout),
            Move::Count(steps) => return self.count(*steps),
            Move::Edit(place, value) => {
                let (at, character) = (Point::new(place.index(12) as i64, 0), *place.get(b" #@+>v|1"));
                let (target, value) = match place.index(1000) % 4 {
                    0 if layout.has_stack => (Target::Stack(place.index(3)), *value),
                    0 | 1 => (
                        layout
                            .data_cell(Point::new(at.x % 4, 9 * i64::from(!layout.has_own_data())))
                            .unwrap(),
                        *value,
                    ),
                    _ => (Target::Code(at), character.into()),
                };
                self.fork = None;
                _ = self.timeline.set(target, Value::from(value));
            }
            Move::Fork => self.fork = Some(self.timeline.present().fork()),
            Move::Restore => self.fork.iter().for_each(|fork| self.timeline.restore(fork)),
        }
        String::new()
    }

    fn run(&mut self, steps: u64, stops: &[String], layout: &'static Layout) -> String {
        let triggers = stops.iter().map(|line| {
            Trigger::Stop(Stop {
                id: 1,
                enabled: true,
                kind: StopKind::parse(&with_names(line, layout), layout).unwrap(),
            })
        });
        let timeline = &mut self.timeline;
        let (mut checker, end) =
            (StopChecker::new(triggers, timeline.present().view()), timeline.present().step + steps);
        checker.begin(timeline.present(), drop);
        let mut hits = Vec::new();
        while timeline.present().step < end && !timeline.is_stuck() && hits.len() < 40 {
            let mut scan = Scan::new(Track::Present { timeline, unrecorded: 0..u64::MAX }, end, self.budget);
            if let Some(leg) = checker.next_leg(&mut scan) {
                hits.extend(
                    checker.first_hit(leg.moment, &leg.progress).map(|hit| (leg.moment.step, hit.index)),
                );
            }
        }
        format!("{hits:?}")
    }

    fn count(&mut self, steps: u64) -> String {
        let (mut guards, mut visits, timeline) = (Guards::default(), Visits::default(), &mut self.timeline);
        guards.counts_visits = true;
        let (guards, end) = (guards.into(), timeline.present().step + steps);
        while timeline.present().step < end && !timeline.is_stuck() {
            let mut scan = Scan::new(Track::Present { timeline, unrecorded: 0..u64::MAX }, end, self.budget);
            if let Some(more) = scan.next_leg(&guards).and_then(|leg| leg.progress.visits) {
                visits.merge(&more);
            }
        }
        visits.settle();
        let mut cells: Vec<_> =
            visits.cells().iter().map(|(at, count)| (at.x, at.y, count.runs, count.lines)).collect();
        cells.sort_unstable();
        format!("{cells:?}")
    }

    /// All that lies outside the machine.
    fn surroundings(&self) -> impl PartialEq + std::fmt::Debug + '_ {
        let (timeline, present) = (&self.timeline, self.timeline.present());
        (
            present.step,
            present.io,
            timeline.trap(),
            timeline.output(),
            Vec::from_iter(timeline.past().warnings.notes()),
        )
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_run_stops_where_exact_evaluation_after_every_step_does(case in programs::any_language(), stops in vec(stop(), 1..3)) {
        let run = Move::Run { steps: 300, stops };
        let [polled, stepped] = [1 << 17, 1].map(|budget| Runner::new(&case, Tier::Plain, Lints::NONE, budget).make(&run));
        prop_assert_eq!(polled, stepped);
    }

    #[test]
    fn all_tiers_reach_the_same_state_at_the_same_step(
        case in programs::compiled(),
        lints in select(&[Lints::ALL, Lints::NONE][..]),
        budget in select(&[40u64, 900, 1 << 17, 1 << 17][..]),
        moves in vec(any_move(), 1..4),
    ) {
        let mut plain = Runner::new(&case, Tier::Plain, lints, budget);
        let mut others = [Tier::Interpreter, Tier::EagerNative].map(|tier| (tier, Runner::new(&case, tier, lints, budget)));
        for next in &moves {
            let seen = plain.make(next);
            for (tier, other) in &mut others {
                prop_assert_eq!(&other.make(next), &seen, "{:?}, {:?}", tier, next);
                prop_assert_eq!(other.surroundings(), plain.surroundings(), "{:?}, {:?}", tier, next);
                prop_assert!(other.timeline.present().same_state(plain.timeline.present()), "{tier:?}, {next:?}");
            }
        }
    }
}
