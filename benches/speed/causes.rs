//! What `why` and a log point cost when they are asked about a long past.

use gridbug::internals::Tier;

use super::{Program, best_of_rounds, command, number, ratio, seconds};

const STEPS: u64 = 1_000_000_000;

/// Each leaves a value alone, or moves it, in a countdown that outlasts the run.
const RESTING: (&str, &str) = ("resting.bf", "7955p\"d\":*:*>1-:#v_@\n            ^    <");
const SWAPPED: (&str, &str) = ("swapped.bf", "7\"d\":*:*>\\\\1-:#v_@\n        ^      <");
const STORED: (&str, &str) = ("stored.bf", "755p\"d\":*:*>55g55p1-:#v_@\n           ^          <");
const BRANCHING: (&str, &str) =
    ("branching.bf", "78>55g1+7%:55p2%v\n  ^\\            _v\n  ^              <");
const ROLLED: (&str, &str) = ("rolled.b98", "\"HTRF\"4(n789v\n            >R");
const SWAPPED_FISH: (&str, &str) = ("swapped.fish", "780v\n   >1+@$}");
const ON_TAPE: (&str, &str) = ("resting.2dl", "s007/|+x003/+x005/|-;000\\\\=");
const PASTED: (&str, &str) = ("pasted.gamaplee", "+++>+1Z<:;>+2");

fn program((name, source): (&str, &str), steps: u64) -> Program {
    Program::written(name, source, steps)
}

/// The time for `question` after the run, over that of running on the `yardstick`.
fn report_question(program: &Program, question: &str, yardstick: Tier) {
    let run = |tier: Tier| {
        let mut debugger = program.open(program.steps, tier);
        (seconds(|| command(&mut debugger, &format!("goto {}", program.steps))), debugger)
    };
    let [asking, running] = best_of_rounds(|| {
        let (_, mut debugger) = run(Tier::default());
        assert_eq!(number(&mut debugger, "step"), program.steps);
        let asking = seconds(|| question.split(" ; ").for_each(|line| drop(command(&mut debugger, line))));
        assert!(!question.starts_with("why") || number(&mut debugger, "step") < 100);
        [asking, run(yardstick).0]
    });
    let against = if yardstick == Tier::Plain { "plain steps" } else { "the run" };
    println!(
        "{:<18}{:>12}  {question:<48}{:>8.0} ms{:>8} {against}",
        program.name,
        program.steps,
        asking * 1e3,
        ratio(Some(asking / running))
    );
}

pub fn report() {
    println!("\nCauses and logs, asked after the run. Each value was made in the first 100 steps.");
    for (source, question) in [
        (RESTING, "why stack[depth - 1]"),
        (RESTING, "why data[5,5]"),
        (ON_TAPE, "why data[0]"),
        (SWAPPED, "why stack[depth - 1]"),
        (STORED, "why data[5,5]"),
        (BRANCHING, "why stack[depth - 1]"),
        (ROLLED, "why stack[depth - 1]"),
        (SWAPPED_FISH, "why stack[depth - 1]"),
        (RESTING, "log 4,0 top ; logs"),
        (RESTING, "log 13,0 top if top % 100000 == 0 ; logs"),
    ] {
        report_question(&program(source, STEPS), question, Tier::default());
    }
    report_question(&program(RESTING, STEPS / 100), "log 13,0 top ; logs", Tier::Plain);
    report_question(&program(PASTED, STEPS / 10), "why data[0,0]", Tier::Plain);
}
