//! How often and how fast `fix` mends bugs that are planted at random.

use gridbug::Debugger;
use gridbug::internals::repair::{Prospect, Tactics, alphabet, fixes, load_draft, result};
use gridbug::internals::{Options, Tier, load};
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

use super::{command, seconds};

/// Programs that halt within so many steps get bugs.
const MOST_STEPS: u64 = 100_000;

/// Every program gets this input: numbers for those that ask for some, and then its end.
const INPUT: &str = r#"input "12\n5\n3\n""#;

/// Each program gets this many bugs of one cell, of a dropped cell, and of two cells.
const BUGS: [usize; 3] = [4, 2, 1];

type Cell = (usize, usize);
type Promise = fn(&Prospect) -> f64;

/// The orders in which stage 3 could go on from the single changes.
const ORDERS: [(&str, Promise); 5] = [
    ("as stage 1 has them", |_| 0.0),
    ("most right output", |prospect| prospect.agreed),
    ("most alike output", |prospect| prospect.likeness),
    ("most code run", |prospect| prospect.coverage),
    ("the blend that `fix` uses", Prospect::promise),
];

/// A program that works.
struct Subject {
    name: String,
    rows: Vec<Vec<u8>>,
    /// The command that expects its result.
    expect: String,
    /// The cells that it runs and that are not blank.
    cells: Vec<Cell>,
    alphabet: Vec<char>,
}

#[derive(Clone, Copy, PartialEq)]
enum Damage {
    Replace(usize),
    Drop,
}

struct Bug<'a> {
    subject: &'a Subject,
    source: Vec<u8>,
    cells: Vec<Cell>,
}

/// What `fix` has made of a bug.
struct Verdict {
    is_mended: bool,
    is_in_first_three: bool,
    false_fixes: usize,
    seconds: f64,
}

fn with_input(mut debugger: Debugger) -> Debugger {
    // A language without input refuses the first.
    _ = debugger.command(INPUT);
    command(&mut debugger, "input end");
    debugger
}

fn in_plain_steps(name: &str, source: &[u8], last_step: u64) -> Option<Debugger> {
    load(name, source, Options { dialect: None, tier: Tier::Plain, last_step: Some(last_step) })
        .ok()
        .map(with_input)
}

impl Subject {
    fn read(path: &str) -> Option<Self> {
        let (name, source) = (path.rsplit('/').next()?.to_owned(), std::fs::read(path).ok()?);
        let mut debugger = in_plain_steps(&name, &source, MOST_STEPS)?;
        command(&mut debugger, "continue");
        let (output, _) = result(&debugger).filter(|(output, _)| !output.trim_ascii().is_empty())?;
        let rows = Vec::from_iter(source.split(|&byte| byte == b'\n').map(<[u8]>::to_vec));
        let cell = |line: &str| {
            let mut numbers = line.split('\t').map(|number| number.parse().ok());
            let (x, y): Cell = (numbers.next()??, numbers.next()??);
            rows.get(y).filter(|row| row.is_ascii())?.get(x)?.is_ascii_graphic().then_some((x, y))
        };
        let cells = Vec::from_iter(command(&mut debugger, "heat").lines().filter_map(cell));
        let expect =
            format!("expect = \"{}\"", String::from_iter(output.iter().map(|byte| format!("\\x{byte:02x}"))));
        (cells.len() > 1).then(|| Subject { name, rows, expect, cells, alphabet: alphabet(&debugger) })
    }

    /// A bug that changes the result, each of whose cells does so alone too.
    fn plant(&self, damage: Damage, random: &mut Pcg32) -> Option<Bug<'_>> {
        let mut pick = |count: usize| random.next_u32() as usize % count;
        let (mut rows, mut cells) = (self.rows.clone(), Vec::new());
        let count = if let Damage::Replace(count) = damage { count } else { 1 };
        for _ in 0..100 {
            let ((x, y), symbol) =
                (self.cells[pick(self.cells.len())], self.alphabet[pick(self.alphabet.len())]);
            let spoil = |rows: &mut Vec<Vec<u8>>| match damage {
                Damage::Replace(_) => rows[y][x] = symbol as u8,
                Damage::Drop => _ = rows[y].remove(x),
            };
            let mut alone = self.rows.clone();
            spoil(&mut alone);
            if !cells.contains(&(x, y)) && !self.is_met_by(&alone.join(&b'\n'), "", 2 * MOST_STEPS) {
                spoil(&mut rows);
                cells.push((x, y));
            }
            if cells.len() == count {
                return Some(Bug { subject: self, source: rows.join(&b'\n'), cells });
            }
        }
        None
    }

    /// Whether `source` gives the right result in plain steps, after the commands of `fix`.
    fn is_met_by(&self, source: &[u8], fix: &str, last_step: u64) -> bool {
        // Only a text that is typed in may have half a pair of brackets.
        let text =
            format!("program \"{}\"", String::from_iter(source.iter().map(|byte| format!("\\x{byte:02x}"))));
        let mut debugger =
            in_plain_steps(&self.name, &self.rows.join(&b'\n'), last_step).expect("it has loaded");
        let lines = [&*text].into_iter().chain(fix.split('\t')).chain([&*self.expect, "restart", "continue"]);
        lines.into_iter().all(|line| debugger.command(line).is_ok())
            && result(&debugger).is_some_and(|(_, is_right)| is_right)
    }
}

impl Bug<'_> {
    fn mend(&self, tactics: Tactics, last_step: u64) -> Option<Verdict> {
        let mut debugger = with_input(load_draft(&self.subject.name, &self.source, last_step)?);
        command(&mut debugger, &self.subject.expect);
        let mut lines = None;
        let seconds = seconds(|| lines = fixes(&debugger, tactics));
        let (lines, (x, y)) = (lines?, self.cells[0]);
        Some(Verdict {
            is_mended: !lines.is_empty(),
            is_in_first_three: lines.iter().take(3).any(|line| line.starts_with(&format!("put {x},{y} "))),
            false_fixes: lines
                .iter()
                .filter(|line| !self.subject.is_met_by(&self.source, line, 1 << 32))
                .count(),
            seconds,
        })
    }
}

fn subjects(paths: &[String]) -> Vec<Subject> {
    let examples =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/examples")).expect("the examples");
    let mut examples =
        Vec::from_iter(examples.map(|entry| entry.expect("an example").path().display().to_string()));
    examples.sort();
    examples.iter().chain(paths).filter_map(|path| Subject::read(path)).collect()
}

fn plant_all(subjects: &[Subject], damage: Damage, count: usize) -> Vec<Bug<'_>> {
    let mut random = Pcg32::new(93, 0);
    let each = subjects.iter().flat_map(|subject| std::iter::repeat_n(subject, count));
    each.filter_map(|subject| subject.plant(damage, &mut random)).collect()
}

fn share(verdicts: &[Verdict], holds: fn(&Verdict) -> bool) -> String {
    format!(
        "{:.1}%",
        100.0 * verdicts.iter().filter(|verdict| holds(verdict)).count() as f64 / verdicts.len() as f64
    )
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

pub fn report(paths: &[String]) {
    let subjects = subjects(paths);
    println!("\nBugs planted in {} programs\n", subjects.len());
    println!("| Bug | Planted | Mended | Its cell in the first three | False fixes | Median time |");
    println!("| --- | --- | --- | --- | --- | --- |");
    let kinds = [
        ("one cell replaced", Damage::Replace(1)),
        ("one cell dropped", Damage::Drop),
        ("two cells replaced", Damage::Replace(2)),
    ];
    let mut speed_ups = Vec::new();
    for ((title, damage), count) in kinds.into_iter().zip(BUGS) {
        let mut verdicts = Vec::new();
        for bug in plant_all(&subjects, damage, count) {
            let Some(verdict) = bug.mend(Tactics::default(), u64::MAX) else { continue };
            // The slower searches are only timed on one bug of each program.
            if damage == Damage::Replace(1) && verdict.is_mended && verdicts.len() % count == 0 {
                let anew = Tactics { starts_anew: true, ..Tactics::default() };
                let plain = Tactics { first_patience: 1 << 32, ..anew };
                let times = [(anew, u64::MAX), (plain, MOST_STEPS)]
                    .map(|(tactics, last_step)| bug.mend(tactics, last_step));
                speed_ups
                    .push(times.map(|other| other.map_or(f64::NAN, |other| other.seconds / verdict.seconds)));
            }
            if !verdict.is_mended {
                eprintln!("not mended: {title} in {}, at {:?}", bug.subject.name, bug.cells);
            }
            verdicts.push(verdict);
        }
        println!(
            "| {title} | {} | {} | {} | {} | {:.3} s |",
            verdicts.len(),
            share(&verdicts, |verdict| verdict.is_mended),
            if damage == Damage::Replace(1) {
                share(&verdicts, |verdict| verdict.is_in_first_three)
            } else {
                "-".to_owned()
            },
            verdicts.iter().map(|verdict| verdict.false_fixes).sum::<usize>(),
            median(verdicts.iter().map(|verdict| verdict.seconds)),
        );
    }
    let [anew, plain] = [0, 1].map(|index| median(speed_ups.iter().map(|ratios: &[f64; 2]| ratios[index])));
    println!("\nFor one cell, `fix` is in the median");
    println!("- {anew:.2}× as fast as itself with each candidate loaded and started anew;");
    println!("- {plain:.2}× as fast as a plain search, which also gives each {MOST_STEPS} steps at once.");
}

pub fn report_orders(paths: &[String]) {
    let subjects = subjects(paths);
    // A poor order takes the whole allowance for most bugs, so every third has to do.
    let bugs = Vec::from_iter(plant_all(&subjects, Damage::Replace(2), BUGS[2]).into_iter().step_by(3));
    println!(
        "\n| Stage 3 goes on from the changes with | Mended, of {} | Median time |\n| --- | --- | --- |",
        bugs.len()
    );
    for (title, promise) in ORDERS {
        let verdicts = Vec::from_iter(
            bugs.iter().filter_map(|bug| bug.mend(Tactics { promise, ..Tactics::default() }, u64::MAX)),
        );
        let time = median(verdicts.iter().map(|verdict| verdict.seconds));
        println!("| {title} | {} | {time:.2} s |", share(&verdicts, |verdict| verdict.is_mended));
    }
}
