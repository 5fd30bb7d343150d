//! The tiers against each other, and the real binary against its peers where those are installed.

use gridbug::internals::Tier;

use super::peers::{self, GRIDBUG};
use super::{Program, best_of_rounds, command, ratio, report_mean, seconds};

/// The lower tiers are timed on no more than this, and compared by their rates.
const SAMPLE: u64 = 40_000_000;
const SHORT_RUNS: [u64; 2] = [10_000, 100_000];

/// In millions of steps a second.
struct Rates {
    plain: f64,
    interpreter: f64,
    run: f64,
    debug: f64,
    baseline: Option<f64>,
    /// `barfs` for Befunge-93, and fish-jit for ><>.
    compiler: Option<f64>,
    bft: Option<f64>,
}

/// Gives the rate of `bft` on each program.
pub fn report(programs: &[Program]) -> Vec<Option<f64>> {
    println!("Engine, in millions of steps a second. `continue` has history, a breakpoint and a watch.");
    println!(
        "{:<26}{:>12}{:>7}{:>13}{:>7}{:>10}{:>12}{:>12}{:>8}",
        "", "steps", "plain", "interpreter", "run", "continue", "÷ baseline", "÷ compiler", "÷ bft"
    );
    let row = |program: &Program| {
        let Rates { plain, interpreter, run, debug, baseline, compiler, bft } = measure(program);
        let [to_baseline, to_compiler, to_bft] =
            [baseline, compiler, bft].map(|peer| ratio(peer.map(|peer| debug / peer)));
        println!(
            "{:<26}{:>12}{plain:>7.0}{interpreter:>13.0}{run:>7.0}{debug:>10.0}{to_baseline:>12}{to_compiler:>12}{to_bft:>8}",
            program.name, program.steps
        );
        (compiler.map(|compiler| debug / compiler), bft)
    };
    let (to_compiler, bft): (Vec<_>, Vec<_>) = programs.iter().map(row).unzip();
    let mean = |words: &str, counts: fn(&Program) -> bool| {
        let ratios = programs.iter().zip(&to_compiler).filter(|(program, _)| counts(program));
        report_mean(&format!("`continue` ÷ {words}"), ratios.filter_map(|(_, ratio)| *ratio));
    };
    mean("barfs on the programs named", |program| program.is_befunge() && program.is_given);
    mean("fish-jit", |program| program.extension() == "fish");
    peers::baseline().inspect(|baseline| report_short_runs(programs, baseline));
    bft
}

fn measure(program: &Program) -> Rates {
    let (sample, [breakpoint, watch]) = (program.steps.min(SAMPLE), unreached_stops(program));
    let on = |tier: Tier| {
        let mut debugger = program.open(sample, tier);
        seconds(|| command(&mut debugger, "continue")) * program.steps as f64 / sample as f64
    };
    let debug = |binary: &str| {
        let arguments = ["--batch", "-x", &breakpoint, "-x", &watch, "-x", "continue"];
        seconds(|| peers::gridbug(binary, program, program.steps, &arguments))
    };
    let mut peers = match program.extension() {
        "fish" => [Some(&["fish-jit-c"][..]), None],
        _ if program.is_befunge() => [Some(&["barfs"][..]), Some(&["bft", "run"])],
        _ => [None, None],
    };
    let times = best_of_rounds(|| {
        let mut output = Vec::new();
        let run = seconds(|| output = peers::gridbug(GRIDBUG, program, program.steps, &["run"]));
        let [compiler, bft] = peers.each_mut().map(|peer| {
            let time = peer.and_then(|peer| peers::time_of(peer, program, &output));
            *peer = peer.filter(|_| time.is_some());
            time.unwrap_or(f64::MAX)
        });
        let baseline = peers::baseline().map_or(f64::MAX, |binary| debug(&binary));
        [on(Tier::Plain), on(Tier::Interpreter), run, debug(GRIDBUG), baseline, compiler, bft]
    });
    let rate = |index: usize| program.steps as f64 / times[index] / 1e6;
    let of_peer = |index: usize| (times[index] < f64::MAX).then(|| rate(index));
    Rates {
        plain: rate(0),
        interpreter: rate(1),
        run: rate(2),
        debug: rate(3),
        baseline: of_peer(4),
        compiler: of_peer(5),
        bft: of_peer(6),
    }
}

fn report_short_runs(programs: &[Program], baseline: &str) {
    const REPEATS: usize = 10;
    println!("\nShort runs: the time of the whole process over the baseline's.");
    println!("{:<26}{:>12}{:>12}", "", SHORT_RUNS[0], SHORT_RUNS[1]);
    for program in programs {
        let [shorter, longer] = SHORT_RUNS.map(|steps| {
            let [own, other] = best_of_rounds(|| {
                [GRIDBUG, baseline].map(|binary| {
                    let once = |_| {
                        seconds(|| peers::gridbug(binary, program, steps, &["--batch", "-x", "continue"]))
                    };
                    (0..REPEATS).map(once).fold(f64::MAX, f64::min)
                })
            });
            ratio(Some(own / other))
        });
        println!("{:<26}{shorter:>12}{longer:>12}", program.name);
    }
}

/// A breakpoint and a watched cell that the run does not stop at.
fn unreached_stops(program: &Program) -> [String; 2] {
    let unreached = |stops: &[String; 2]| {
        let mut debugger = program.open(program.steps, Tier::default());
        stops.iter().all(|stop| debugger.command(stop).is_ok())
            && debugger.command("continue").is_ok()
            && super::number(&mut debugger, "step") == program.steps
    };
    let watch = |cell: &str| match program.extension() {
        "2dl" => "watch data[30000]".to_owned(),
        "hxg" => "watch data[40,0]".to_owned(),
        "piko" => format!("watch code[{cell}]"),
        _ => format!("watch data[{cell}]"),
    };
    let cells = [
        "31,24", "79,24", "79,32", "-9,-9", "0,1", "4,1", "2,2", "6,2", "5,3", "4,4", "2,4", "6,4", "7,3",
        "7,1",
    ];
    let candidates = cells.map(|cell| [format!("break {cell}"), watch(cell)]);
    candidates.into_iter().find(unreached).expect("a cell that the program leaves alone")
}
