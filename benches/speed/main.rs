//! Speed and memory, as ratios from one run: `cargo bench [-- [PART...] [FILE[=INPUT]...]]`.

mod build;
mod causes;
mod engine;
mod funge98;
mod history;
mod peers;
mod questions;
mod repair;
mod scaling;

use std::time::{Duration, Instant};

use gridbug::Debugger;
use gridbug::internals::{Options, Tier, load};

/// A program that grows its grid for ever.
const GROWING: (&str, &[u8]) = ("rope.gemooy", include_bytes!("../../assets/examples/rope.gemooy"));

/// Without one of these among the arguments, all are measured.
const PARTS: [&str; 9] =
    ["engine", "questions", "causes", "funge98", "history", "scaling", "repair", "orders", "build"];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, path, steps] = &arguments[..]
        && flag == history::CHILD_FLAG
    {
        return history::child(path, steps.parse().expect("a number of steps"));
    }
    let mut paths = own_programs("programs");
    paths.push(format!("{}/assets/examples/{}", env!("CARGO_MANIFEST_DIR"), GROWING.0));
    let (parts, given): (Vec<String>, Vec<String>) =
        arguments.into_iter().partition(|argument| PARTS.contains(&argument.as_str()));
    let wants = |part: &str| parts.is_empty() || parts.iter().any(|own| own == part);
    if wants("repair") {
        repair::report(&given);
    }
    if wants("orders") {
        repair::report_orders(&given);
    }
    if wants("build") {
        build::report();
    }
    // The other parts first run each program to its end, which takes long.
    if !PARTS[..6].iter().any(|part| wants(part)) {
        return;
    }
    let given = given.iter().map(|path| Program { is_given: true, ..Program::read(path, None) });
    let programs: Vec<Program> = given.chain(paths.iter().map(|path| Program::read(path, None))).collect();
    let bft = if wants("engine") { engine::report(&programs) } else { vec![None; programs.len()] };
    if wants("questions") {
        questions::report(&programs, &bft);
    }
    if wants("causes") {
        causes::report();
    }
    if wants("funge98") {
        funge98::report(&programs);
    }
    if wants("history") {
        history::report(&programs);
    }
    if wants("scaling") {
        scaling::report();
    }
}

/// The paths of the files in that folder of `benches`.
fn own_programs(folder: &str) -> Vec<String> {
    let files =
        std::fs::read_dir(format!("{}/benches/{folder}", env!("CARGO_MANIFEST_DIR"))).expect("the folder");
    let mut paths: Vec<String> =
        files.map(|entry| entry.expect("a program").path().display().to_string()).collect();
    paths.sort();
    paths
}

struct Program {
    path: String,
    name: String,
    source: Vec<u8>,
    input: String,
    dialect: Option<&'static str>,
    steps: u64,
    /// Whether the command line named it.
    is_given: bool,
}

impl Program {
    /// A `.b93` file gets the wide dialect, which the large programs of that extension need.
    fn read(argument: &str, steps: Option<u64>) -> Self {
        let (path, input) = argument.split_once('=').unwrap_or((argument, ""));
        let source = std::fs::read(path).unwrap_or_else(|error| panic!("cannot read {path}: {error}"));
        let name = path.rsplit('/').next().unwrap_or(path).to_owned();
        let program = Program {
            path: path.to_owned(),
            dialect: name.ends_with(".b93").then_some("wide"),
            name,
            source,
            input: input.to_owned(),
            steps: 0,
            is_given: false,
        };
        Program { steps: steps.unwrap_or_else(|| program.length()), ..program }
    }

    /// One that has no file.
    fn written(name: &str, source: &str, steps: u64) -> Self {
        let (path, name, source) = (String::new(), name.to_owned(), source.into());
        Program { path, name, source, input: String::new(), dialect: None, steps, is_given: false }
    }

    fn extension(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default()
    }

    fn is_befunge(&self) -> bool {
        ["bf", "b93", "befunge"].contains(&self.extension())
    }

    fn open(&self, last_step: u64, tier: Tier) -> Debugger {
        let options = Options { dialect: self.dialect, tier, last_step: Some(last_step) };
        let mut debugger = load(&self.name, &self.source, options).expect("it loads");
        if !self.input.is_empty() {
            command(&mut debugger, &format!("input {:?}", self.input));
        }
        debugger
    }

    /// The steps to measure: all of a program that ends within reach, else a fixed number.
    fn length(&self) -> u64 {
        let (reach, sample) = match self.extension() {
            "piko" | "gamaplee" => (10_000_000, 10_000_000),
            "gemooy" => (100_000_000, 100_000_000),
            "2dl" => (20_000_000_000, 1_000_000_000),
            _ => (2_000_000_000, 60_000_000),
        };
        let mut debugger = self.open(reach, Tier::default());
        command(&mut debugger, "continue");
        match number(&mut debugger, "step") {
            steps if steps < reach => steps,
            _ => sample,
        }
    }
}

fn command(debugger: &mut Debugger, line: &str) -> String {
    debugger.command(line).unwrap_or_else(|error| panic!("{line}: {error}"))
}

fn number(debugger: &mut Debugger, expression: &str) -> u64 {
    command(debugger, &format!("print {expression}")).trim().parse().expect("a whole number")
}

fn ratio(ratio: Option<f64>) -> String {
    ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}×"))
}

/// Prints the geometric mean and the least of some ratios, if there are any.
fn report_mean(words: &str, ratios: impl Iterator<Item = f64>) {
    let ratios: Vec<f64> = ratios.collect();
    let Some(least) = ratios.iter().copied().reduce(f64::min) else { return };
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!(
        "{words}: {} in the geometric mean of {}, and {} at least",
        ratio(Some(mean)),
        ratios.len(),
        ratio(Some(least))
    );
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
}

/// The least of each time over several rounds, which is the one that other work disturbed least.
/// Times that are to be compared share a round, so that a slow spell of the machine hits them alike.
fn best_of_rounds<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    const ROUNDS: usize = 7;
    const ENOUGH: Duration = Duration::from_secs(5);
    let (start, mut least) = (Instant::now(), [f64::MAX; N]);
    for _ in (0..ROUNDS).take_while(|_| start.elapsed() < ENOUGH) {
        least.iter_mut().zip(round()).for_each(|(least, time)| *least = least.min(time));
    }
    least
}
