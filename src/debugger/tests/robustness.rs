//! Nothing that can be loaded or typed causes a panic or a hang.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::debugger::COMMANDS;
use crate::testing::{case, programs, seeded};

const NAMES: &[&str] = &["p.gemooy", "p.piko", "p.gamaplee", "p.2dl", "p.bf", "p.txt"];

const MARKS: &[&[u8]] = &[b"", b"", b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];

const WORDS: &[&str] = &[
    " ",
    " ",
    "0",
    "1",
    "3",
    "-",
    ",",
    "2.5",
    "1000000000000",
    "99999999999999999999",
    "if",
    "row ",
    "column ",
    "1,0 ",
    "to ",
    "rotate",
    "=",
    "==",
    "(",
    ")",
    "[",
    "]",
    "+",
    "*",
    "/",
    "%",
    "!",
    "&&",
    "<",
    "data",
    "data[",
    "code[",
    "reg",
    "reg[",
    "string",
    "top",
    "depth",
    "copy",
    "step",
    "output",
    "ip.x",
    "ip.y",
    "ip.dir",
    "dp.x",
    "'#'",
    "'",
    "\"N\"",
    "\"\\xff\\n\"",
    "\\",
    "frac(",
    "float(\"NaN\")",
    "float(\"inf\")",
    "end",
    "clear",
    "é",
    "\u{1b}",
    "s",
    " = ",
    "1,1",
];

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_bytes_load_or_are_refused(
        name in select(NAMES),
        mark in select(MARKS),
        bytes in vec(prop_oneof![3 => 32..127u8, 1 => any::<u8>(), 1 => select(&b"\n\r\t \xc2\xa0"[..])], 0..120),
    ) {
        let case = case(name, [mark, &bytes].concat()).input(&bytes).last_step(300);
        if let Ok(program) = case.load() {
            prop_assert!(!program.notices().concat().contains(|symbol: char| symbol.is_control() && symbol != '\n'));
            let mut rig = case.open();
            for _ in 0..30 {
                prop_assert!(rig.session.view().halted() || !rig.preview().is_empty());
                rig.run("step");
            }
            rig.run("continue ; goto 0");
            prop_assert!(rig.session.run().error().is_some() || rig.everything() == case.open().everything());
            // A file that is written without edits is the same file, or is refused.
            prop_assert!(rig.attempt("write").is_err() || rig.disk.get(name) == case.source);
        }
    }

    #[test]
    fn any_text_is_carried_out_or_refused(
        case in programs::any_language(),
        lines in vec(prop_oneof![9 => (0..COMMANDS.len() + 8, vec(select(WORDS), 0..6)).prop_map(|(command, words)| {
            format!("{} {}", COMMANDS.get(command).map_or("set", |spec| spec.name), words.concat())
        }), 1 => any::<String>()], 1..25),
    ) {
        let mut rig = case.last_step(400).open();
        for line in lines.iter().filter(|line| !line.contains(" ; ")) {
            let before = rig.state_text();
            if let Err(why) = rig.attempt(line) {
                prop_assert!(!why.is_empty() && !why.contains(char::from(27)));
                prop_assert_eq!(rig.state_text(), before);
            }
        }
    }
}
