use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::cases::doubling;
use crate::core::{Disk, Point};
use crate::debugger::expr::bytes_literal;
use crate::debugger::{Close, Session, Verdict};
use crate::testing::{Case, Rig, case, programs, seeded};

fn expecting(program: &Case, expected: impl AsRef<[u8]>) -> Rig {
    let mut rig = program.open();
    rig.run(&format!("expect = {}", bytes_literal(expected.as_ref())));
    rig
}

fn fixes(name: &'static str, source: &str, expected: &str) -> String {
    expecting(&case(name, source).last_step(u64::MAX), expected).run("fix")
}

/// Whether it halts with the expected output in plain steps, after the commands of `fix`.
fn passes(program: &Case, fix: &str, expected: &[u8]) -> bool {
    let mut rig = expecting(&program.plain(), expected);
    rig.attempt(&format!("{} ; restart ; continue", fix.replace('\t', " ; "))).is_ok()
        && !rig.session.program().is_unfinished()
        && rig.session.verdict() == Some(&Verdict::Matches)
}

#[test]
fn one_cell_is_mended_in_every_language() {
    let bugs = [
        ("p.gemooy", "$#\n  #", "#", "put 2,1 \" \""),
        ("p.bf", "\"olleJ\",,,,,@", "Hello", "put 5,0 \"H\""),
        ("p.bf", "3>:.1-:v\n       _@", "3 2 1", "put 1,1 \"^\""),
        ("p.b98", "'a,  'b,@", "a", "put 3,0 \"@\""),
        ("p.piko", "#7+6;", "42", "put 2,0 \"*\""),
        ("p.gamaplee", "++ svo", "9", "put 2,0 \"+\""),
        ("p.2dl", "+++x004&~", "15", "put 6,0 \"5\""),
        ("p.gemooy", "$%\n  @", "@#", "put 3,1 \"#\""),
    ];
    for (name, source, expected, fix) in bugs {
        let found = fixes(name, source, expected);
        assert!(found.lines().any(|line| line == fix), "{source}: {found}");
    }
}

#[test]
fn each_stage_only_runs_if_those_before_have_found_nothing() {
    assert!(fixes("p.bf", "\"olelH\",,,,,@", "Hello").starts_with("put 3,0 \"le\"\n"));
    assert!(fixes("p.bf", "\"oleH\",,,,,@", "Hello").starts_with(r#"put 2,0 "lleH\",,,,,@""#));
    assert!(fixes("p.bf", "\"olxleH\",,,,,@", "Hello").starts_with(r#"put 3,0 "leH\",,,,,@ ""#));
    assert_eq!(fixes("p.bf", "\"ylleJ\",,,,,@", "Hello"), "put 5,0 \"H\"\tput 1,0 \"o\"");
}

#[test]
fn another_dialect_or_language_comes_first_and_undo_takes_it_back() {
    assert!(fixes("p.bf", "55*8*05p05g.@", "200").starts_with("dialect wide\nlang funge98"));
    let mut rig = expecting(&case("p.bf", "a2*.@"), "20");
    rig.run("break 3,0 if data[0,0] > 0 ; fix 1");
    assert_eq!(
        (rig.session.program().kind().as_str(), rig.run("continue ; print top").as_str()),
        ("Funge-98", "20")
    );
    assert_eq!(rig.run("undo ; print top"), "0");
    assert_eq!((rig.session.program().kind().as_str(), rig.session.stops().len()), ("Befunge-93", 1));
    assert_eq!(rig.run("redo ; print top"), "20");
}

#[test]
fn a_fix_holds_for_every_case_even_while_one_is_being_debugged() {
    let mut rig = doubling(case("p.bf", "&2+.@"));
    assert_eq!(rig.run("case one ; fix"), "put 2,0 \"*\"\nput 1,0 \":\"");
    assert_eq!(
        rig.run("print code[2,0] ; fix 2 ; test ; undo ; fix 1 ; print code[2,0]"),
        "43 one\tok ten\tok two\tok 42"
    );
    assert_eq!(rig.run("fix"), "");
    assert_eq!(rig.said, ["no fix is needed: the program passes all 3 cases"]);
    assert!(rig.run("undo ; expect = \"2\" ; fix").contains("put 1,0 \"1\""));
    assert!(rig.refusal("fix 99").starts_with("there is no fix 99"));
    assert!(case("p.bf", "@").open().refusal("fix").contains("--expect"));
}

#[test]
fn stop_points_follow_the_cells_that_a_fix_shifts() {
    let mut rig = expecting(&case("p.bf", "\"oleH\",,,,,@"), "Hello");
    assert_eq!(rig.run("break 11,0 ; fix 1 ; continue ; print ip.x ; print output"), "12 5");
}

#[test]
fn without_a_fix_it_names_the_suspects_and_why_it_has_ended() {
    let mut rig = expecting(&case("p.bf", "\"xxxlleJ\",,,,,,,@"), "Hello, world");
    assert_eq!(rig.run("fix"), "");
    assert!(
        rig.said[0]
            .starts_with("p.bf:1:8: suspect: if 'J' at 7,0 becomes 'H', the output has 4 more bytes right")
    );
    assert!(rig.said.last().unwrap().starts_with("found no fix; used up its allowance"), "{:?}", rig.said);
}

#[test]
fn a_fix_of_a_program_with_chance_names_the_seed() {
    let mut rig = expecting(&case("p.gamaplee", "?_+o"), "2");
    assert_ne!(rig.run("fix"), "");
    assert!(rig.said.last().unwrap().contains("with seed 1 only"), "{:?}", rig.said);
    let mut rig = expecting(&case("p.bf", "\"iG\",,@"), "Hi");
    rig.run("fix");
    assert!(!rig.said.last().unwrap().contains("seed"));
}

#[test]
fn an_interrupted_search_keeps_what_it_has_found() {
    let mut rig = expecting(&case("p.bf", "1>:.:9-#v_@\n ^    +2<"), "1 2 3 4 5 6 7 8 9");
    rig.session.execute_line("fix").unwrap();
    while rig.session.findings().unwrap().fixes().is_empty() {
        rig.session.work(100, false).unwrap();
    }
    rig.session.interrupt();
    assert_eq!(rig.session.findings().unwrap().close, Some(Close::Interrupted));
    assert_eq!(rig.run("# the replies"), "put 7,1 \"1\"");
    rig.session.execute_line("fix 1").unwrap();
    assert!(!rig.session.is_searching());
}

#[test]
fn it_asks_for_the_input_that_the_program_itself_needs() {
    let mut rig = expecting(&Case { input: None, ..case("p.bf", "&3*.@") }, "42");
    rig.run("fix");
    assert!(rig.session.wants_typed_input());
    assert_eq!(rig.run("input \"21\\n\""), "put 1,0 \"2\"");
}

#[test]
fn a_candidate_leaves_no_trace_in_what_the_run_knows_of_its_folder() {
    #[derive(Debug)]
    struct FolderOfFs;

    impl Disk for FolderOfFs {
        fn read(&self, name: &str, _: usize) -> Option<Vec<u8>> {
            (name == "f").then(|| b"Q".to_vec())
        }

        fn can_write(&self, _: &str) -> bool {
            true
        }
    }

    let mut program = case("p.b98", "0500\"g\"i05g,@");
    program.choices.disk = Some(Arc::new(FolderOfFs));
    let mut rig = expecting(&program, "Q");
    assert_eq!(rig.run("fix"), "put 5,0 \"f\"");
    assert!(rig.session.program().setup.world.folder.as_ref().unwrap().known().is_empty());
}

#[test]
fn candidates_that_eat_memory_or_print_for_ever_are_dropped() {
    for (name, source) in [("p.gamaplee", "+++++1zsv:^;2o"), ("p.b98", "ff*:*:*k:@"), ("p.bf", "\" \",")] {
        let mut rig = expecting(&case(name, source).last_step(u64::MAX), "no such text");
        assert_eq!(rig.run("fix"), "");
    }
}

/// The program with one of its characters replaced, and the result that it had before.
fn spoilt(program: &Case, place: Index, symbol: Index) -> Option<(Case, Vec<u8>)> {
    let rig = program.load().ok().map(|_| program.finish()).filter(|rig| rig.session.view().halted())?;
    let alphabet = Vec::from_iter(rig.session.program().language.legend.alphabet());
    let places =
        Vec::from_iter((0..program.source.len()).filter(|&place| program.source[place].is_ascii_graphic()));
    let mut spoilt = program.clone();
    spoilt.source[*places.get(place.index(places.len().max(1)))?] = *symbol.get(&alphabet) as u8;
    spoilt.load().ok().and(Some((spoilt, rig.session.run().result().ok()?)))
}

fn tiny() -> impl Strategy<Value = Case> {
    let grid = |name, start: &'static str, symbols: &'static str| {
        let symbols = proptest::collection::vec(select(Vec::from_iter(symbols.chars())), 9);
        symbols.prop_map(move |cells| {
            case(
                name,
                format!("{start}{}\n{}\n", String::from_iter(&cells[..6]), String::from_iter(&cells[6..])),
            )
        })
    };
    prop_oneof![
        grid("p.bf", "", "12+:..v<_#\"g@@ "),
        grid("p.b98", "", "1a+:..v<j;'k@@ "),
        grid("p.piko", "#", "12+==v<?\";; "),
        grid("p.gamaplee", "", "++-soo>v') "),
        grid("p.2dl", "", "++&&v<|_x0~~ "),
        grid("p.gemooy", "$%", "#@  "),
    ]
}

/// The fixes of one cell that the plainest search finds: each is put into the text, and run from the start.
fn plainest_search(program: &Case, expected: &[u8], session: &Session) -> BTreeSet<String> {
    let (language, area) = (session.program().language, session.program().area());
    let symbols = Vec::from_iter(language.legend.alphabet().chain([' ']));
    let line = |at: Point, symbol: char| format!("put {at} {}", bytes_literal(symbol.to_string().as_bytes()));
    // Beyond the end of a row of running text, all cells are alike.
    let counts = |at: &Point| !language.layout.code_is_text || at.x <= session.program().row_length(at.y);
    let lines =
        area.points().filter(counts).flat_map(|at| symbols.iter().map(move |&symbol| line(at, symbol)));
    lines.filter(|line| passes(program, line, expected)).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_listed_fix_gives_the_expected_output_with_any_number_of_threads(program in programs::any_language(), place: Index, symbol: Index) {
        let Some((mut program, expected)) = spoilt(&program.last_step(300), place, symbol) else { return Ok(()) };
        program.limits.search_work = 1 << 22;
        let mut rig = expecting(&program, &expected);
        let found = rig.run("fix");
        for fix in found.lines() {
            prop_assert!(passes(&program, fix, &expected), "{fix}");
        }
        let mut parallel = expecting(&Case { threads: 3, ..program }, &expected);
        prop_assert_eq!((parallel.run("fix"), parallel.said), (found, rig.said));
    }

    #[test]
    fn stage_one_finds_what_the_plainest_search_does(program in tiny(), place: Index, symbol: Index) {
        let Some((mut program, expected)) = spoilt(&program.last_step(60), place, symbol) else { return Ok(()) };
        // Compiling every candidate at once, as the tests do elsewhere, would use up the allowance.
        program.choices.tuning = Default::default();
        let mut rig = expecting(&program, &expected);
        rig.run("fix");
        let findings = rig.session.findings().unwrap();
        if findings.close != Some(Close::NoneNeeded) {
            let (text, legend) = (rig.session.program(), rig.session.program().language.legend);
            let is_plain = |symbol: char| symbol == ' ' || legend.alphabet().any(|own| own == symbol);
            let puts = findings.all_fixes().iter().filter(|fix| {
                matches!(fix.changes[..], [crate::debugger::Change::Put(at, symbol)] if text.area().contains(at) && is_plain(symbol))
            });
            let found = BTreeSet::from_iter(puts.map(|fix| fix.commands(text)));
            prop_assert_eq!(found, plainest_search(&program, &expected, &rig.session));
        }
    }
}
