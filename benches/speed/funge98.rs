//! Funge-98 against cfunge where that is installed, and Befunge programs against themselves as Befunge-93.

use gridbug::internals::Tier;

use super::peers::{self, GRIDBUG};
use super::{Program, best_of_rounds, command, own_programs, ratio, report_mean, seconds};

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
    report_beyond_befunge(programs);
    report_wrapping();
}

/// The programs in `benches/funge98`, and the `.b98` files that were named.
fn report_beyond_befunge(programs: &[Program]) {
    println!("\n{:<26}{:>12}{:>10}{:>10}", "", "steps", "time", "÷ cfunge");
    let row = |program: &Program| {
        let output = peers::gridbug(GRIDBUG, program, program.steps, &["run"]);
        let [own, cfunge] = best_of_rounds(|| {
            let own =
                seconds(|| peers::gridbug(GRIDBUG, program, program.steps, &["--batch", "-x", "continue"]));
            [own, peers::time_of(&["cfunge", "-S"], program, &output).unwrap_or(f64::MAX)]
        });
        let to_cfunge = (cfunge < f64::MAX).then(|| cfunge / own);
        println!("{:<26}{:>12}{:>7.0} ms{:>10}", program.name, program.steps, own * 1e3, ratio(to_cfunge));
        to_cfunge
    };
    let own = own_programs("funge98");
    report_mean("`continue` ÷ cfunge", own.iter().filter_map(|path| row(&Program::read(path, None))));
    let given = programs.iter().filter(|program| program.extension() == "b98");
    report_mean("`continue` ÷ cfunge on the programs named", given.filter_map(row));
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
