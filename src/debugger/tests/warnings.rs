use crate::testing::case;

#[test]
fn each_kind_warns_once_at_its_first_step_however_the_run_gets_there() {
    let mut rig = case("p.bf", "0>1+:05p10/$v\n ^          <").last_step(50_000).open();
    rig.run("goto 40000");
    assert!(rig.said[0].contains("at step 10, 1 / 0") && rig.said[1].contains("at step 3,055, p stores 128"));
    rig.run("goto 0 ; continue ; reverse-continue ; goto end");
    assert!(rig.session.run().warnings().count() == 2 && !rig.said.concat().contains("warning"));
}

#[test]
fn an_edit_takes_later_warnings_away_and_undo_brings_them_back() {
    let mut rig = case("p.bf", "70/.@").finish();
    rig.run("goto 2 ; set top = 1 ; continue");
    assert_eq!(rig.session.run().warnings().count(), 0);
    rig.run("undo");
    assert!(rig.said.iter().any(|text| text.starts_with("p.bf:1:3: warning")));
}

#[test]
fn quiet_turns_off_the_warnings_of_loading_and_of_running() {
    let mut quiet = case("p.bf", "\t70/a@");
    quiet.choices.quiet = true;
    assert_eq!((quiet.warnings(), quiet.finish().session.run().warnings().count()), (String::new(), 0));
}

#[test]
fn a_saved_session_brings_back_the_warnings_that_lie_ahead() {
    let mut rig = case("p.bf", "70/.@").finish();
    rig.run("goto 1 ; save s ; restart ; source s");
    assert_eq!((rig.step(), rig.session.run().warnings().next().unwrap().step), (1, Some(2)));
}

#[test]
fn an_empty_file_is_called_so() {
    for name in ["p.bf", "p.2dl", "p.gemooy", "p.gamaplee"] {
        for source in
            ["", " \n\n", "#!/bin/gridbug\n"].into_iter().take(if name == "p.gamaplee" { 2 } else { 3 })
        {
            assert!(case(name, source).warnings().ends_with(":1: warning: the program is empty"), "{name}");
        }
    }
}
