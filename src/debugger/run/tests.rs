use super::*;
use crate::testing::{case, said};

/// Gives its answers in order, and then waits for the keyboard.
struct Answers(Vec<Feed>);

impl InputSource for Answers {
    fn more_input(&mut self, _: bool) -> Feed {
        if self.0.is_empty() { Feed::Keyboard } else { self.0.remove(0) }
    }
}

fn run_of(source: &str) -> Run {
    let case = case("p.bf", source);
    Run::new(Rc::new(case.load().unwrap()), case.limits)
}

fn go_to(run: &mut Run, step: u64) {
    while run.timeline_mut().approach(step, 1000).is_pending() {}
}

fn set_top(run: &mut Run, value: &str) -> Vec<String> {
    let parse = |text| Expression::parse(text, run.view().layout(), &[]).unwrap();
    let (top, value) = (parse("top"), parse(value));
    said(|replies| run.set(&top, &value, &Names::default(), replies).unwrap())
}

#[test]
fn an_edit_makes_another_run_and_leaves_a_fork_alone() {
    let mut run = run_of("12+.@");
    go_to(&mut run, 2);
    let (mut fork, epoch) = (run.fork(), run.timeline().epoch());
    set_top(&mut run, "40");
    assert_ne!(run.timeline().epoch(), epoch);
    go_to(&mut run, 9);
    go_to(&mut fork, 9);
    assert_eq!((run.timeline().output().1, fork.timeline().output().1), (&b"41 "[..], &b"3 "[..]));

    go_to(&mut run, 1);
    assert_eq!(set_top(&mut run, "5"), ["set top to 5 at step 1, which drops 1 later edit"]);
}

#[test]
fn it_tells_whose_input_it_waits_for() {
    let (mut run, mut source) = (run_of("~,@"), Answers(vec![Feed::Pending, Feed::Bytes(b"x".to_vec())]));
    go_to(&mut run, 9);
    assert_eq!(run.timeline().trap(), Some(&Trap::NeedsInput));
    assert_eq!(run.fetch_input(&mut source), Ok(Some(Waiting::ForPipe)));
    assert_eq!(run.fetch_input(&mut source), Ok(None));
    assert_eq!(run.fetch_input(&mut source), Ok(Some(Waiting::ForUser)));
    go_to(&mut run, 9);
    assert_eq!(run.timeline().output().1, b"x");
}

#[test]
fn typed_input_comes_after_what_the_pipe_holds() {
    let (mut run, mut source) = (run_of("~,~,@"), Answers(vec![Feed::Bytes(b"a".to_vec())]));
    assert!(said(|replies| run.add_input(b"b", &mut source, replies).unwrap()).is_empty());
    go_to(&mut run, 9);
    assert_eq!(run.timeline().output().1, b"ab");
}
