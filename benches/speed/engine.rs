//! The fast path against the plain step, and against `bft` where that is installed.

use std::io::Read;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use super::{Program, best, command, seconds};

/// The plain step is timed on no more than this, and compared by its rate.
const PLAIN_STEPS: u64 = 60_000_000;

const BFT_PATIENCE: Duration = Duration::from_secs(10);

pub fn report(programs: &[Program]) {
    println!(
        "Engine: millions of steps a second, and ratios. `continue` has history, a breakpoint and a watch."
    );
    println!(
        "{:<26}{:>14}{:>7}{:>7}{:>9}{:>6}{:>11}{:>9}{:>14}{:>14}",
        "",
        "steps",
        "plain",
        "run",
        "continue",
        "bft",
        "run/plain",
        "run/bft",
        "continue/bft",
        "continue time"
    );
    for program in programs {
        let steps = program.length();
        let rate = |steps: u64, time: f64| steps as f64 / time / 1e6;
        let plain_steps = steps.min(PLAIN_STEPS);
        let plain =
            rate(plain_steps, best(|| seconds(|| command(&mut program.open(plain_steps, true), "continue"))));

        let mut output = Vec::new();
        let run = rate(steps, best(|| seconds(|| output = gridbug(program, steps, &["run"]))));
        let [breakpoint, watch] = unreached_stops(program, steps);
        let debug = rate(
            steps,
            best(|| {
                seconds(|| {
                    gridbug(program, steps, &["--batch", "-x", &breakpoint, "-x", &watch, "-x", "continue"])
                })
            }),
        );
        let bft = bft_time(program, &output)
            .map(|first| rate(steps, best(|| bft_time(program, &output).unwrap_or(first))));

        let against_bft = |ours: f64| bft.map_or("-".to_owned(), |bft| format!("{:.1}×", ours / bft));
        println!(
            "{:<26}{steps:>14}{plain:>7.0}{run:>7.0}{debug:>9.0}{:>6}{:>10.2}×{:>9}{:>14}{:>8.2}× run",
            program.name,
            bft.map_or("-".to_owned(), |bft| format!("{bft:.0}")),
            run / plain,
            against_bft(run),
            against_bft(debug),
            run / debug,
        );
    }
}

/// The real binary's stdout.
fn gridbug(program: &Program, steps: u64, arguments: &[&str]) -> Vec<u8> {
    let mut process = Command::new(env!("CARGO_BIN_EXE_gridbug"));
    process.args(arguments).args([&program.path, "--max-steps", &steps.to_string(), "--seed", "0"]);
    process.args(program.dialect.iter().flat_map(|dialect| ["--dialect", dialect]));
    process.stdin(Stdio::null()).output().expect("gridbug starts").stdout
}

/// A breakpoint and a watched cell that the run does not stop at.
fn unreached_stops(program: &Program, steps: u64) -> [String; 2] {
    let unreached = |stops: &[String; 2]| {
        let mut debugger = program.open(steps, false);
        stops.iter().all(|stop| debugger.command(stop).is_ok())
            && debugger.command("continue").is_ok()
            && super::number(&mut debugger, "step") == steps
    };
    let watch = |cell: &str| {
        if program.name.ends_with(".2dl") {
            "watch data[30000]".to_owned()
        } else {
            format!("watch data[{cell}]")
        }
    };
    let candidates = ["31,24", "79,24", "79,32", "-9,-9"].map(|cell| [format!("break {cell}"), watch(cell)]);
    candidates.into_iter().find(unreached).expect("a cell that the program leaves alone")
}

/// How long `bft` takes to write `expected`; `None` if it is missing, or writes something else.
fn bft_time(program: &Program, expected: &[u8]) -> Option<f64> {
    let is_befunge = [".bf", ".b93", ".befunge"].iter().any(|extension| program.name.ends_with(extension));
    let mut written = None;
    let time = seconds(|| {
        let mut process = Command::new("bft");
        process
            .args(["run", &program.path])
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = (is_befunge && !expected.is_empty()).then(|| process.spawn().ok())??;
        let ((sender, receiver), stdout) =
            (mpsc::channel(), child.stdout.take()?.take(expected.len() as u64));
        std::thread::spawn(move || {
            sender.send(std::io::BufReader::new(stdout).bytes().flatten().collect::<Vec<u8>>())
        });
        written = receiver.recv_timeout(BFT_PATIENCE).ok();
        child.kill().and_then(|()| child.wait()).ok()
    });
    (written.as_deref() == Some(expected)).then_some(time)
}
