//! The fast path against the plain step, and against `bft` where that is installed.

use std::io::Read;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use super::{Program, best_of_rounds, command, seconds};

/// The plain step is timed on no more than this, and compared by its rate.
const PLAIN_STEPS: u64 = 60_000_000;

const BFT_PATIENCE: Duration = Duration::from_secs(10);

/// In millions of steps a second.
struct Rates {
    plain: f64,
    plain_with_stops: f64,
    run: f64,
    debug: f64,
    bft: Option<f64>,
}

/// The programs from `first_given` on were named on the command line.
pub fn report(programs: &[Program], first_given: usize) {
    let rates: Vec<Rates> = programs.iter().map(measure).collect();
    let mut given_first = (first_given..programs.len()).chain(0..first_given);
    let yardstick = given_first.find_map(|index| Some((&programs[index].name, rates[index].bft?)));

    println!(
        "Engine, in millions of steps a second. `continue` has history, a breakpoint and a watch,\nand is held against the plain step with the same."
    );
    yardstick.iter().for_each(|(name, _)| {
        println!("Other languages than Befunge are held against bft's rate on {name}.")
    });
    println!(
        "{:<26}{:>12}{:>7}{:>7}{:>9}{:>6}{:>11}{:>16}{:>9}{:>14}{:>15}",
        "",
        "steps",
        "plain",
        "run",
        "continue",
        "bft",
        "run/plain",
        "continue/plain",
        "run/bft",
        "continue/bft",
        "continue time"
    );
    for (program, Rates { plain, plain_with_stops, run, debug, bft }) in programs.iter().zip(rates) {
        let peer = if program.is_befunge() { bft } else { yardstick.map(|(_, rate)| rate) };
        let against_bft = |ours: f64| peer.map_or("-".to_owned(), |peer| format!("{:.1}×", ours / peer));
        println!(
            "{:<26}{:>12}{plain:>7.0}{run:>7.0}{debug:>9.0}{:>6}{:>10.2}×{:>15.2}×{:>9}{:>14}{:>10.2}× run",
            program.name,
            program.steps,
            bft.map_or("-".to_owned(), |bft| format!("{bft:.0}")),
            run / plain,
            debug / plain_with_stops,
            against_bft(run),
            against_bft(debug),
            run / debug,
        );
    }
}

fn measure(program: &Program) -> Rates {
    let (plain_steps, [breakpoint, watch]) = (program.steps.min(PLAIN_STEPS), unreached_stops(program));
    let plain = |stops: &[&str]| {
        let mut debugger = program.open(plain_steps, true);
        let time =
            seconds(|| stops.iter().chain(&["continue"]).for_each(|line| _ = command(&mut debugger, line)));
        time * program.steps as f64 / plain_steps as f64
    };
    let mut bft_works = true;
    let times = best_of_rounds(|| {
        let mut output = Vec::new();
        let run = seconds(|| output = gridbug(program, &["run"]));
        let bft = bft_works.then(|| bft_time(program, &output)).flatten();
        bft_works = bft.is_some();
        let debug =
            seconds(|| gridbug(program, &["--batch", "-x", &breakpoint, "-x", &watch, "-x", "continue"]));
        [run, bft.unwrap_or(f64::MAX), debug, plain(&[]), plain(&[&breakpoint, &watch])]
    });
    let [run, bft, debug, plain, plain_with_stops] = times.map(|time| program.steps as f64 / time / 1e6);
    Rates { plain, plain_with_stops, run, debug, bft: bft_works.then_some(bft) }
}

/// The real binary's stdout.
fn gridbug(program: &Program, arguments: &[&str]) -> Vec<u8> {
    let mut process = Command::new(env!("CARGO_BIN_EXE_gridbug"));
    process.args(arguments).args([&program.path, "--max-steps", &program.steps.to_string(), "--seed", "0"]);
    process.args(program.dialect.iter().flat_map(|dialect| ["--dialect", dialect]));
    process.stdin(Stdio::null()).output().expect("gridbug starts").stdout
}

/// A breakpoint and a watched cell that the run does not stop at.
fn unreached_stops(program: &Program) -> [String; 2] {
    let unreached = |stops: &[String; 2]| {
        let mut debugger = program.open(program.steps, false);
        stops.iter().all(|stop| debugger.command(stop).is_ok())
            && debugger.command("continue").is_ok()
            && super::number(&mut debugger, "step") == program.steps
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
    let mut written = None;
    let time = seconds(|| {
        let mut process = Command::new("bft");
        process
            .args(["run", &program.path])
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = (program.is_befunge() && !expected.is_empty()).then(|| process.spawn().ok())??;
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
