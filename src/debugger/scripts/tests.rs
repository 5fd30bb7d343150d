use std::path::Path;

use super::*;
use crate::debugger::Rewrite;
use crate::testing::{Disk, case, said};

struct Bench {
    scripts: Scripts,
    workspace: Workspace,
    host: Box<dyn Host>,
    disk: Disk,
}

impl Bench {
    fn new() -> Self {
        let (case, disk) = (case("p.bf", "1.@"), Disk::default());
        let workspace = Workspace::new(case.load().unwrap(), case.limits);
        Bench { scripts: Scripts::default(), workspace, host: case.host(&disk), disk }
    }

    fn source(&mut self, name: &str, text: &str) -> Result<(), String> {
        self.disk.put(name, text);
        let (script, mut outcome) = (Script::read(Path::new(name), &mut *self.host)?, Ok(()));
        said(|replies| outcome = self.scripts.source(script, &mut self.workspace, &mut *self.host, replies));
        Ok(outcome?)
    }

    fn text(&self) -> &[u8] {
        self.workspace.document.program().source.bytes()
    }
}

#[test]
fn a_mistyped_line_is_refused_before_any_runs() {
    let mut bench = Bench::new();
    assert!(
        bench.source("a", "step\n\nstpe").unwrap_err().starts_with("a:3:1: error: line 3: unknown command")
    );
    assert!(!bench.scripts.is_running());
}

#[test]
fn an_inner_script_runs_first_and_a_refusal_names_its_own_line() {
    let mut bench = Bench::new();
    bench.source("outer", "# a comment\nsource inner\nback").unwrap();
    let calling = bench.scripts.next_line().unwrap();
    bench.source("inner", "step").unwrap();
    assert!(
        bench.scripts.locate(&calling, "no".into()).to_string().starts_with("outer:2:1: error: line 2: no")
    );

    assert_eq!(bench.scripts.next_line().unwrap().text, "step");
    assert!(bench.scripts.next_line().is_none());
    assert_eq!(bench.scripts.end_innermost(&mut bench.workspace, &mut *bench.host), None);
    assert_eq!(bench.scripts.next_line().unwrap().text, "back");
}

#[test]
fn a_rollback_goes_to_before_the_outermost_script() {
    let mut bench = Bench::new();
    for (name, text) in [("outer", "2"), ("inner", "3")] {
        bench.source(name, "step").unwrap();
        said(|replies| {
            bench.workspace.rewrite(&Rewrite::Put(Default::default(), text.into()), replies).unwrap()
        });
    }
    assert_eq!(bench.text(), b"3.@");
    assert!(bench.scripts.roll_back(&mut bench.workspace));
    assert_eq!((bench.text(), bench.scripts.is_running()), (&b"1.@"[..], false));
    assert!(!bench.scripts.roll_back(&mut bench.workspace));
}

#[test]
fn what_save_writes_is_taken_for_a_session() {
    let mut bench = Bench::new();
    said(|replies| save(Path::new("s"), &mut bench.workspace, &mut *bench.host, replies).unwrap());
    bench.source("s", &bench.disk.text("s")).unwrap();
    assert!(bench.scripts.is_restoring());
    let lines = Vec::from_iter(std::iter::from_fn(|| Some(bench.scripts.next_line()?.text)));
    assert_eq!(lines, ["seed 1", "input end"]);
    assert_eq!(
        bench.scripts.end_innermost(&mut bench.workspace, &mut *bench.host).unwrap(),
        Reply::Notice("restored s, at step 0".into())
    );
}
