//! How loading, running, `state` and a frame grow with the size of the program.

use gridbug::internals::{Options, Tier, load, offscreen};

use super::{GROWING, best_of_rounds, command, seconds};

/// The bytes of a large real program.
const USUAL_SIZE: usize = 2_000_000;
const ROW: usize = 1000;
const FRAMES: u32 = 20;

/// For each language: a name, the first cells, and what the rows repeat.
const FILLERS: [(&str, &str, &str); 6] = [
    ("large.gemooy", "$%", "@ #  "),
    ("large.piko", "#", "1+2 ="),
    ("large.gamaplee", "", "+>+v:"),
    ("large.2dl", "", "+/+& "),
    ("large.bf", "", "12+. "),
    ("large.b98", "", "1a+. "),
];

fn source(start: &str, filler: &str, size: usize) -> Vec<u8> {
    let row = filler.repeat(ROW / filler.len()) + "\n";
    (start.to_owned() + &row.repeat(size / ROW)).into_bytes()
}

fn options(name: &str, last_step: usize) -> Options {
    Options {
        dialect: name.ends_with(".bf").then_some("wide"),
        tier: Tier::default(),
        last_step: Some(last_step as u64),
    }
}

pub fn report() {
    println!(
        "\nScaling: the time for a 20 MB program over that for a 2 MB one, each run for as many steps as it has bytes."
    );
    println!("{:<26}{:>9}{:>9}{:>9}{:>16}", "", "load", "run", "state", "20 MB load, ms");
    for (name, start, filler) in FILLERS {
        let times_of = |size: usize| {
            let (source, mut loaded) = (source(start, filler, size), None);
            let loading = seconds(|| loaded = load(name, &source, options(name, size)).ok());
            let mut debugger = loaded.expect("it loads");
            [
                loading,
                seconds(|| command(&mut debugger, "continue")),
                seconds(|| command(&mut debugger, "state")),
            ]
        };
        let times: [f64; 6] = best_of_rounds(|| {
            let both = [times_of(USUAL_SIZE), times_of(10 * USUAL_SIZE)];
            std::array::from_fn(|index| both[index / 3][index % 3])
        });
        let ratio = |index: usize| times[3 + index] / times[index];
        println!("{name:<26}{:>8.1}×{:>8.1}×{:>8.1}×{:>16.0}", ratio(0), ratio(1), ratio(2), times[3] * 1e3);
    }

    println!("\nThe time for 20,000 edits over that for 5,000.");
    for (name, before_each) in [("at one step", "print 0"), ("one at each step", "step")] {
        let time_of = |count: u32| {
            let mut debugger = load("loop.bf", b">1$", options("loop.bf", 1 << 20)).expect("it loads");
            seconds(|| {
                for index in 0..count {
                    command(&mut debugger, before_each);
                    command(&mut debugger, &format!("set code[5,5] = {}", index % 100));
                }
                ["goto 0", "goto end"].map(|line| command(&mut debugger, line))
            })
        };
        let [few, many] = best_of_rounds(|| [time_of(5_000), time_of(20_000)]);
        println!("{name:<26}{:>8.1}×", many / few);
    }

    println!("\nOne frame at 200 × 60, in ms, at each zoom, with the state changed since the frame before.");
    let large = FILLERS.map(|(name, start, filler)| (name, source(start, filler, 10 * USUAL_SIZE), 100_000));
    let grown = [1_000, 100_000_000].map(|steps| (GROWING.0, GROWING.1.to_vec(), steps));
    for (name, source, steps) in grown.into_iter().chain(large) {
        let mut debugger = load(name, &source, options(name, 2 * steps)).expect("it loads");
        command(&mut debugger, &format!("goto {steps}"));
        let mut screen = offscreen(debugger, 200, 60);
        let times = [(); 4].map(|()| {
            let [time] = best_of_rounds(|| [seconds(|| (0..FRAMES / 2).for_each(|_| screen.press("Ss")))]);
            let time = time * 1e3 / f64::from(FRAMES);
            screen.press("z");
            format!("{time:>7.2}")
        });
        println!("{name:<16}{steps:>10}{}", times.concat());
    }
}
