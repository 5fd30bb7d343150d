//! What a run costs with a condition, with the heat map, and with the search for a cycle.

use gridbug::internals::{Options, Tier, load};

use super::{Program, best_of_rounds, command, number, ratio, seconds};

/// Long enough for compiling to be a small part of it.
const SAMPLE: u64 = 4_000_000_000;

/// A countdown of over 10^9 steps that ends in a ring.
const LATE_CYCLE: &str = "\"d\":*:*>1-:#v_>v\n       ^    < ^<";

/// None is ever met, and none is decided by the ranges of its values alone.
fn conditions(program: &Program) -> &'static [&'static str] {
    match program.extension() {
        "2dl" => &[
            "step == 99999999999",
            "ip.y == 31",
            "dp.x == 9000",
            "data == 131 && data[99] == 77",
            "data + dp.x == 9000",
        ],
        "gemooy" => &["step == 99999999999", "ip.y == 31", "dp.y > 900000000", "data == 64 && dp.x < -9000"],
        "hxg" => &[
            "step == 99999999999",
            "ip.y == 31",
            "data == -77777777",
            "dp.x == 9000",
            "data[1,1] == -77777777",
        ],
        "b98" => {
            &["step == 99999999999", "ip.id == 9", "top == -77777777", "depth > 9000", "data[79,24] == 7"]
        }
        "piko" => {
            &["ip.y == 31", "reg == -2.5", "string == \"ab\" || reg[2] < 0", "step > 5 && reg * 2 + 1 == 0"]
        }
        "gamaplee" => {
            &["dp.y == 9", "data == -2.5", "data[dp.x, dp.y - 1] < 0", "step > 5 && copy * 2 + data == -1"]
        }
        _ => &[
            "step == 99999999999",
            "ip.y == 31",
            "top == -77777777",
            "depth > 9000",
            "stack[2] == -77777777",
            "data[79,24] == 7",
            "step > 5 && top + stack[1] == -77777777",
            "top + step == -77777777777",
        ],
    }
}

/// `bft` has that peer's rate on each program; others than Befunge's are held against the first.
pub fn report(programs: &[Program], bft: &[Option<f64>]) {
    let yardstick = bft.iter().find_map(|&rate| rate);
    println!(
        "\nQuestions, on up to 4 × 10^9 steps: millions of steps a second, and the time over that of `continue` alone."
    );
    println!("{:<26}{:<52}{:>8}{:>8}{:>8}", "", "", "rate", "time", "÷ bft");
    let with_pointers = ["pointers.b98", "crowd.b98"]
        .map(|name| Program::read(&format!("{}/benches/funge98/{name}", env!("CARGO_MANIFEST_DIR")), None));
    for (program, bft) in programs.iter().zip(bft).chain(with_pointers.iter().zip(&[None; 2])) {
        let steps = program.steps.min(SAMPLE);
        let timed = |setup: &str, line: &str| {
            let mut debugger = program.open(steps, Tier::default());
            command(&mut debugger, setup);
            let time = seconds(|| command(&mut debugger, line));
            (number(&mut debugger, "step") == steps).then_some(time)
        };
        let row = |title: &str, setup: &str, line: &str| {
            if timed(setup, line).is_none() {
                return println!("{:<26}{title:<52}{:>8}", program.name, "is met");
            }
            let [alone, time] =
                best_of_rounds(|| [timed("", "continue"), timed(setup, line)].map(Option::unwrap));
            let rate = steps as f64 / time / 1e6;
            let to_bft = ratio(bft.or(yardstick).map(|bft| rate / bft));
            println!("{:<26}{title:<52}{rate:>8.0}{:>8}{to_bft:>8}", program.name, ratio(Some(time / alone)));
        };
        let anywhere = conditions(program).iter().map(|condition| format!("break if {condition}"));
        for line in
            anywhere.chain([format!("break row {} if {}", busy_row(program, steps), conditions(program)[2])])
        {
            row(&line, &line, "continue");
        }
        row("heat", "continue", "heat");
        row("goto, which does not look for a cycle", "", &format!("goto {steps}"));
    }
    report_late_cycle();
}

/// The row that the IP is in halfway through.
fn busy_row(program: &Program, steps: u64) -> u64 {
    let mut debugger = program.open(steps, Tier::default());
    command(&mut debugger, &format!("goto {}", steps / 2));
    number(&mut debugger, "ip.y")
}

fn report_late_cycle() {
    let open = || load("late.bf", LATE_CYCLE.as_bytes(), Options::default()).expect("it loads");
    let mut debugger = open();
    command(&mut debugger, "continue");
    let steps = number(&mut debugger, "step");
    let [proof, run] = best_of_rounds(|| {
        ["continue", &format!("goto {steps}")].map(|line| seconds(|| command(&mut open(), line)))
    });
    println!(
        "A short cycle from step {steps} on is proved in {} the time of running there.",
        ratio(Some(proof / run))
    );
}
