//! `gridbug test` and `gridbug fix`.

use crate::folder::Folder;

fn doubling(source: &str) -> Folder {
    Folder::with(&[("p.bf", source), ("a.in", "1"), ("a.out", "2\r\n"), ("b.in", "2"), ("b.ans", "4")])
}

#[test]
fn test_prints_a_line_for_each_case_and_exits_with_how_they_went() {
    let failing = doubling("&2+.@").gridbug("test|p.bf|--cases|.", "");
    assert_eq!((failing.status, &*failing.stdout), (5, "a\twrong\nb\tok\n"));
    assert!(failing.stderr.starts_with("p.bf:1:4: wrong output: case a: "), "{}", failing.stderr);
    let folder = doubling("&2*.@");
    let statuses = ["test|p.bf|--cases|.", "test|p.bf", "test|p.bf|--cases|.|--expect|a.out"];
    assert_eq!(statuses.map(|arguments| folder.gridbug(arguments, "").status), [0, 2, 2]);
}

#[test]
fn new_case_makes_the_folder() {
    let folder = doubling("&2*.@");
    folder.gridbug("p.bf|--batch|-x|continue|-x|new-case big", "21\n");
    assert_eq!([folder.read("p.cases/big.in"), folder.read("p.cases/big.out")], ["21\n", "42 "]);
    assert_eq!(folder.gridbug("test|p.bf", "").stdout, "big\tok\n");
}

#[test]
fn fix_prints_only_commands_and_writes_no_file() {
    let folder = doubling("&2+.@");
    let found = folder.gridbug("fix|p.bf|--cases|.", "");
    assert_eq!((found.status, &*found.stdout), (0, "put 2,0 \"*\"\nput 1,0 \":\"\n"));
    assert!(found.stderr.starts_with("p.bf:1:3: fix 1: '+' at 2,0 becomes '*'"), "{}", found.stderr);
    assert_eq!(folder.read("p.bf"), "&2+.@");
    assert!(folder.gridbug("fix|p.bf|--expect|b.ans", "3").stdout.contains("put 1,0 \"1\""));
    assert_eq!(folder.gridbug("fix|p.bf", "").status, 2);
}

#[test]
fn fix_mends_a_text_that_does_not_load_and_says_when_it_finds_nothing() {
    let folder =
        Folder::with(&[("p.gamaplee", "+[+o"), ("want", "2"), ("q.bf", "@"), ("far", "out of reach")]);
    assert!(folder.gridbug("fix|p.gamaplee|--expect|want", "").stdout.contains("put 4,0 \"]\""));
    let none = folder.gridbug("fix|q.bf|--expect|far|--max-steps|3", "");
    assert_eq!((none.status, &*none.stdout), (5, ""));
    assert!(none.stderr.contains("found no fix; tried all"), "{}", none.stderr);
}

#[test]
fn a_file_called_test_still_opens() {
    let folder = Folder::with(&[("test", "7.@"), ("p.bf", "@")]);
    assert_eq!(folder.gridbug("test|--lang|befunge|--batch|-x|step|-x|print top", "").stdout, "7\n");
    assert!(folder.gridbug("test|p.bf", "").stderr.contains("no case"));
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_search_with_what_it_has_found() {
    let folder = Folder::with(&[("p.bf", "\"xxxlleJ\",,,,,,,@"), ("want", "Hello, world")]);
    let script = "p.bf|--expect|want|--effort|100000|--batch|-x|print 1|-x|fix";
    let mut child = folder.spawn(script);
    drop(child.stdin.take());
    std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0; 2]).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(500));
    folder.shell(&format!("kill -TERM {}", child.id()));
    let output = child.wait_with_output().unwrap();
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&output.status), Some(15));
    assert!(String::from_utf8_lossy(&output.stderr).contains("found no fix; stopped after"));
}
