use std::collections::BTreeSet;

use crate::testing::{Case, case};

#[test]
fn commands_do_what_the_manual_says() {
    for (source, input, output) in [
        ("-&/++&\\&~", "", "2552255"),
        ("+++|&-;000~", "", "321"),
        ("+.001&|:002&|g000&|l001&|~", "", "1"),
        (":q  &|,q  +&~", "", "1"),
        ("s007x040&d#00&n003&~", "", "241254"),
        ("S005009p005X005003&D005002&*005&Z005m005&~", "", "30510255"),
        ("\"Hi\"\\%'&'wa\\ww@000000~", "", "iaw\""),
        ("$002010000  ~", "+&", "1"),
        ("&$002020000&~", "a", "0"),
        ("i&i&~", "A", "650"),
        ("s038!!007007&~", "", "387"),
        ("_}&|&~\n ] {", "", "0"),
    ] {
        assert_eq!(case("p.2dl", source).input(input).output(), output, "{source}");
    }
}

#[test]
fn the_original_dialect_has_32_bytes_and_no_later_commands() {
    let mut rig = case("p.2dl", "\\s009+&~").dialect("original").finish();
    assert_eq!((rig.run("print dp.x"), &rig.state()["output"]), ("31".to_owned(), &"1".into()));
}

#[test]
fn errors_change_nothing_and_mention_the_other_dialect_where_it_helps() {
    for (source, why, mentions) in [
        ("_", "never finds", false),
        ("_}\n ]}\n {[", "never finds", false),
        ("@099000", "outside", false),
        ("d000", "0 ÷ 0", true),
        ("sx", "malformed", true),
        ("!005004", "from 5 to 4", true),
    ] {
        let rig = case("p.2dl", source).finish();
        let error = rig.session.run().error().unwrap();
        assert!(
            rig.step() == 0 && error.contains(why) && error.contains("--dialect original") == mentions,
            "{error}"
        );
    }
}

#[test]
fn text_closes_itself_after_a_full_lap() {
    let lap = format!("w{}\\", "-".repeat(30));
    assert_eq!(case("p.2dl", lap).last_step(1).output(), format!("{}w", "-".repeat(30)));
    assert_eq!(case("p.2dl", "'+").open().run("step ; print ip.x"), "1");
}

#[test]
fn the_preview_marks_operands_and_the_scan() {
    let rig = case("p.2dl", ".000}  |\n    ]  {").open();
    let preview = rig.session.view().preview();
    assert_eq!(preview.text, "Is the DP's 0 = 0? Yes: jump on to the | at 7,0.");
    assert_eq!((preview.reads.len(), preview.scan.len()), (3, 9));
}

#[test]
fn every_random_outcome_occurs_and_one_seed_is_pinned() {
    let outcomes = |source: &str, what: &str| -> BTreeSet<String> {
        (0..60)
            .map(|seed| Case { seed, ..case("p.2dl", source) }.open().run(&format!("step ; print {what}")))
            .collect()
    };
    assert_eq!(outcomes("?", "ip.dir"), ["N", "E", "S", "W"].map(String::from).into());
    assert_eq!(outcomes("!254257", "data"), ["254", "255", "0", "1"].map(String::from).into());
    assert_eq!(Case { seed: 42, ..case("p.2dl", "!000255&!001006&~") }.output(), "1613");
}

#[test]
fn what_the_rules_swallow_gets_a_warning() {
    for (source, words) in [
        (".0 |~", "the operand \"0 |\" of . is malformed"),
        (".300|~", "compares with 300"),
        ("s300~", "stores 300 as 44"),
        ("s100x003~", "100 × 3 = 300 is stored as 44"),
        ("V~", "a small v"),
        ("'~", "this ' is never closed"),
        ("w~", "this w is never closed"),
        ("\"€\"~", "'€' is stored as 172"),
    ] {
        assert!(case("p.2dl", source).run_warnings().contains(words), "{source}");
    }
    let mut short = case("p.2dl", "p007~");
    short.choices.memory = Some(5);
    assert!(short.run_warnings().contains("takes 7 for byte 2"));
    assert_eq!(case("p.2dl", "-+\\ a 'V' \"é\" .255|~").run_warnings(), "");
}
