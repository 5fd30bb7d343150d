//! Befunge programs as Funge-98, against themselves as Befunge-93 and against cfunge where that is installed.

use gridbug::internals::Tier;

use super::peers::{self, GRIDBUG};
use super::{Program, best_of_rounds, command, ratio, seconds};

const LAPS: u64 = 3_000_000;

pub fn report(programs: &[Program]) {
    println!("\nFunge-98: `continue` in the real binary, and its speed over that of the others.");
    println!("{:<26}{:>10}{:>14}{:>10}", "", "time", "÷ Befunge-93", "÷ cfunge");
    for program in programs.iter().filter(|program| program.is_befunge()) {
        let [older, newer] = [&[][..], &["--lang", "funge98"]];
        let plain = Program { dialect: None, ..Program::read(&program.path, Some(program.steps)) };
        let run = |program: &Program, lang: &[&str], how: &[&str]| {
            peers::gridbug(GRIDBUG, program, program.steps, &[how, lang].concat())
        };
        let output = run(program, older, &["run"]);
        if run(&plain, newer, &["run"]) != output {
            println!("{:<26}writes something else as Funge-98", program.name);
            continue;
        }
        let [own, as_older, cfunge] = best_of_rounds(|| {
            let debug = |program, lang| seconds(|| run(program, lang, &["--batch", "-x", "continue"]));
            let cfunge = peers::time_of(&["cfunge", "-S"], program, &output);
            [debug(&plain, newer), debug(program, older), cfunge.unwrap_or(f64::MAX)]
        });
        let to_cfunge = ratio((cfunge < f64::MAX).then(|| cfunge / own));
        println!(
            "{:<26}{:>7.0} ms{:>14}{to_cfunge:>10}",
            program.name,
            own * 1e3,
            ratio(Some(as_older / own))
        );
    }
    report_wrapping();
}

/// The IP's row and column are otherwise blank, so every step wraps.
fn report_wrapping() {
    let [distant, small] = best_of_rounds(|| {
        ["1000000000000,1000000000000", "3,3"].map(|cell| {
            let mut debugger = Program::written("wrap.b98", "z", LAPS).open(LAPS, Tier::Plain);
            command(&mut debugger, &format!("set data[{cell}] = 1"));
            seconds(|| command(&mut debugger, &format!("goto {LAPS}")))
        })
    });
    println!(
        "Wrapping with a cell at 10^12,10^12 takes {} the time with one at 3,3.",
        ratio(Some(distant / small))
    );
}
