//! What a Funge-98 program can reach of the real disk.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use tempfile::TempDir;

/// `inner` is the program's folder, and `secret.txt` lies beside it.
fn folders() -> TempDir {
    let root = TempDir::new().unwrap();
    fs::create_dir_all(root.path().join("inner/deep")).unwrap();
    fs::write(root.path().join("inner/a.txt"), "A").unwrap();
    fs::write(root.path().join("secret.txt"), "S").unwrap();
    root
}

fn string(name: &str) -> String {
    format!("0\"{}\"", name.chars().rev().collect::<String>())
}

/// It writes the file's first character, or nothing if `i` reflects.
fn reader(name: &str) -> String {
    format!("050{}#@i05g,@", string(name))
}

/// It puts its own first character, a 1, into the file and writes a +, or nothing if `o` reflects.
fn writer(name: &str) -> String {
    format!("11001{}#@o'+,@", string(name))
}

fn gridbug(root: &Path, source: &str, arguments: &[&str]) -> String {
    fs::write(root.join("p.b98"), source).unwrap();
    let ran =
        Command::new(env!("CARGO_BIN_EXE_gridbug")).current_dir(root).args(arguments).assert().success();
    String::from_utf8(ran.get_output().stdout.clone()).unwrap()
}

fn run(root: &Path, source: &str) -> String {
    gridbug(root, source, &["run", "p.b98", "--files", "inner"])
}

#[test]
fn run_reads_and_writes_inside_the_folder() {
    let root = folders();
    assert_eq!(
        ["a.txt", "./deep/../a.txt", "none.txt"].map(|name| run(root.path(), &reader(name))),
        ["A", "A", ""]
    );
    assert_eq!(
        ["deep/b.txt", "none/b.txt", "deep"].map(|name| run(root.path(), &writer(name))),
        ["+", "", ""]
    );
    assert_eq!(fs::read_to_string(root.path().join("inner/deep/b.txt")).unwrap(), "1");
    assert_eq!(gridbug(root.path(), &reader("secret.txt"), &["run", "p.b98"]), "");
}

#[cfg(unix)]
#[test]
fn no_name_leads_out_of_the_folder() {
    use std::os::unix::fs::symlink;

    let root = folders();
    let (secret, inner) = (root.path().join("secret.txt"), root.path().join("inner"));
    symlink("../secret.txt", inner.join("link")).unwrap();
    symlink(&secret, inner.join("absolute")).unwrap();
    symlink("..", inner.join("up")).unwrap();
    symlink("../new.txt", inner.join("dangling")).unwrap();
    let absolute = secret.to_str().unwrap();
    for name in [
        "../secret.txt",
        "deep/../../secret.txt",
        absolute,
        "link",
        "absolute",
        "up/secret.txt",
        "up/new.txt",
        "dangling",
    ] {
        assert_eq!([reader(name), writer(name)].map(|source| run(root.path(), &source)), ["", ""], "{name}");
    }
    fs::hard_link(&secret, inner.join("twin")).unwrap();
    assert_eq!(run(root.path(), &writer("twin")), "+");
    assert_eq!(fs::read_to_string(&secret).unwrap(), "S");
    assert!(!root.path().join("new.txt").exists());
}

#[test]
fn the_debugger_writes_no_file_and_a_saved_session_needs_none() {
    let root = folders();
    let source =
        format!("11001{}o050{}i060{}if5+y.05g,06g,@", string("b.txt"), string("a.txt"), string("b.txt"));
    let state = gridbug(
        root.path(),
        &source,
        &["p.b98", "--files", "inner", "--batch", "-x", "continue", "-x", "save s", "-x", "state"],
    );
    assert!(state.contains(" A1\"") && !root.path().join("inner/b.txt").exists(), "{state}");

    fs::remove_dir_all(root.path().join("inner")).unwrap();
    let restore = ["p.b98", "--batch", "-x", "source s", "-x", "state"];
    assert_eq!(gridbug(root.path(), &source, &restore), state);

    let saved = fs::read_to_string(root.path().join("s")).unwrap();
    let started = saved.lines().find(|line| line.starts_with("# started")).unwrap();
    fs::write(root.path().join("s"), saved.replace(started, "# started: 0")).unwrap();
    assert!(
        gridbug(root.path(), &source, &restore).contains(&format!("\"{} A1\"", (70 << 16) + (1 << 8) + 1))
    );
}

#[test]
fn looking_at_a_step_asks_the_disk_nothing() {
    let root = folders();
    // Each stops on its `i` or `o`, where `why` looks at the coming step.
    for (source, steps) in
        [(format!("050{}i@", string("a.txt")), 11), (format!("11001{}o@", string("a.txt")), 13)]
    {
        let saved_after = |commands: &[&str]| {
            let mut arguments = vec!["p.b98", "--files", "inner", "--batch"];
            arguments.extend(commands.iter().chain(&["save s"]).flat_map(|command| ["-x", command]));
            gridbug(root.path(), &source, &arguments);
            fs::read_to_string(root.path().join("s")).unwrap()
        };
        let before_it = format!("step {steps}");
        assert!(!saved_after(&[&before_it, "why"]).contains("a.txt"), "{source}");
        assert!(saved_after(&[&before_it, "step"]).contains("a.txt"), "{source}");
    }
}
