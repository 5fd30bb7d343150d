//! The real binary, without a terminal.

use std::io::{Read, Write};

use crate::folder::Folder;

#[test]
fn run_tells_how_it_ended_by_its_status_and_its_state() {
    let folder = Folder::with(&[("sum.bf", "&&+.@"), ("zero.gamaplee", "+o\n /"), ("ring.bf", "7.>v\n  ^<")]);
    for (arguments, status, stdout, state) in [
        ("sum.bf|--max-steps|5", 0, "5 ", "halted"),
        ("sum.bf|--max-steps|4", 3, "5 ", "paused"),
        ("ring.bf", 4, "7 ", "paused"),
        ("ring.bf|--max-steps|900", 3, "7 ", "paused"),
        ("zero.gamaplee", 1, "1\n", "error"),
    ] {
        let ran = folder.gridbug(&format!("run|{arguments}|--state|state.json"), "2 3");
        assert_eq!(
            (ran.status, ran.stdout.as_str(), folder.state()["status"].as_str()),
            (status, stdout, Some(state))
        );
    }
    assert_eq!(
        folder.gridbug("run|zero.gamaplee", "").stderr,
        "zero.gamaplee:2:2: error: at step 2, 1 ÷ 0: division by zero\n   /\n   ^\n"
    );
}

#[test]
fn run_names_another_dialect_however_it_fails_to_halt() {
    let folder = Folder::with(&[("ring.b98", "&>~@"), ("count.b98", "&>1+"), ("huge.b98", "&ff*:*:*k:")]);
    for (arguments, status) in [("ring.b98|--quiet", 4), ("count.b98|--max-steps|2", 3), ("huge.b98", 1)] {
        let ran = folder.gridbug(&format!("run|{arguments}"), "7\n");
        assert!(ran.status == status && ran.stderr.contains("; try --dialect strict"), "{}", ran.stderr);
        assert!(!folder.gridbug(&format!("run|{arguments}"), "7").stderr.contains("--dialect"));
    }
}

#[test]
fn bad_usage_exits_with_2_and_says_what_to_do() {
    let folder = Folder::with(&[("a.bf", "@"), ("notes.txt", "Dear all")]);
    for (arguments, advice) in [
        ("run|missing.bf", "no such file"),
        ("run|collatz", "--example collatz.bf"),
        ("run|.", "folder"),
        ("run|notes.txt", "--lang"),
        ("run|a.bf|--dialect|original", "standard or wide"),
        ("run|a.bf|--memory|9", "leave out --memory"),
        ("run|a.bf|--input|missing", "no such file"),
        ("run|a.bf|--state|missing/state.json", "folder does not exist"),
        ("run|a.bf|-x|step", "unexpected argument"),
        ("run|a.bf|--\x1b[2J", "unexpected argument"),
        ("run|\x1b[2J.bf", "␛[2J.bf"),
        ("a.bf|--batch|-x|stpe", "did you mean `step`?"),
        ("a.bf", "`gridbug run FILE` or `gridbug FILE --batch"),
        ("examples|colatz", "did you mean `collatz`?"),
    ] {
        let ran = folder.gridbug(arguments, "");
        assert!(
            ran.status == 2
                && ran.stdout.is_empty()
                && ran.stderr.contains(advice)
                && !ran.stderr.contains('\x1b'),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn batch_writes_only_answers_to_stdout_and_a_session_travels() {
    let folder = Folder::with(&[("a.bf", "&:*.@")]);
    let ran = folder.gridbug(
        "a.bf|--batch|-x|break 3,0|-x|continue|-x|help|-x|print top|-x|save s|-x|quit|-x|stpe",
        "12",
    );
    assert_eq!((ran.status, ran.stdout.as_str()), (0, "144\n"));
    assert_eq!(
        folder.gridbug("a.bf|--batch|-x|source s|-x|print top|-x|info", "").stdout,
        "144\n1 break 3,0\n"
    );
}

#[test]
fn options_may_stand_before_the_subcommand() {
    let folder = Folder::with(&[("p.bf", "7.@"), ("run", "8.@")]);
    for line in ["--seed|1|run|p.bf", "--quiet|--seed=1|run|p.bf", "--state|run.json|--input|run|run|p.bf"] {
        assert_eq!(folder.gridbug(line, "").stdout, "7 ", "{line}");
    }
    assert_eq!(folder.gridbug("--lang|befunge|run|--batch|-x|s|-x|p top", "").stdout, "8\n");
    let refused = folder.gridbug("--batch|run|p.bf", "");
    assert!(refused.status == 2 && refused.stderr.contains("'--batch'"), "{}", refused.stderr);
    assert!(
        folder.gridbug("p.bf|q.bf", "").stderr.contains("unexpected argument 'q.bf'; gridbug takes one FILE")
    );
    assert!(folder.gridbug("--quiet|dap", "").stderr.contains("unexpected argument '--quiet'"));
    assert!(folder.gridbug("help|export", "").stdout.contains("--pane"));
    assert!(folder.gridbug("rum|p.bf", "").stderr.contains("did you mean `run`"));
}

#[test]
fn examples_are_listed_printed_and_run_and_completions_are_served() {
    let folder = Folder::with(&[]);
    assert!(folder.gridbug("examples", "").stdout.contains("hello.piko"));
    assert!(folder.gridbug("examples|sum", "").stdout.contains("n total"));
    assert_eq!(folder.gridbug("run|--example|hello", "").stdout, "Hello, gridbug!\n");
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(folder.gridbug(&format!("completions|{shell}"), "").stdout.contains("history-limit"));
    }
}

#[test]
fn the_manual_page_has_every_option_of_the_help() {
    let folder = Folder::with(&[]);
    let page = folder.gridbug("man", "").stdout.replace("\\-", "-");
    let help = ["--help", "run|--help", "export|--help"].map(|line| folder.gridbug(line, "").stdout).concat();
    for option in help.split([' ', ',', '\n']).filter(|word| word.starts_with("--")) {
        assert!(page.contains(&format!("\\fB{option}\\fR")), "{option}");
    }
    assert!(page.contains(".TH gridbug 1") && page.contains("print EXPR") && page.contains("Ctrl-S"));
}

#[test]
fn run_flushes_before_it_waits_and_streams_long_input() {
    let folder = Folder::with(&[("ask.bf", "\"?\",&.@"), ("cat.bf", "~:1+!#@_,")]);
    let mut child = folder.spawn("run|ask.bf");
    let mut question = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut question).unwrap();
    child.stdin.take().unwrap().write_all(b"7\n").unwrap();
    assert_eq!((&question, &child.wait_with_output().unwrap().stdout[..]), (b"?", &b"7 "[..]));

    let text = "0123456789\n".repeat(400_000);
    assert!(folder.gridbug("run|cat.bf", &text).stdout == text);
}

#[test]
fn a_closed_pipe_ends_run_quietly() {
    let folder = Folder::with(&[("ones.bf", "1.")]);
    let mut child = folder.spawn("run|ones.bf|--state|state.json");
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..], folder.state()["status"].as_str()),
        (Some(0), &b""[..], Some("paused"))
    );
}

#[cfg(unix)]
#[test]
fn a_signal_ends_run_by_that_signal_once_the_state_is_written() {
    use std::os::unix::process::ExitStatusExt;
    // One program computes, one waits for input, and one is held up by a full pipe.
    for source in ["7.>1+v\n  ^  <", "7.&", "7."] {
        for (name, number) in [("INT", 2), ("TERM", 15), ("HUP", 1)] {
            let folder = Folder::with(&[("a.bf", source)]);
            let mut child = folder.spawn("run|a.bf|--state|state.json");
            child.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
            let _open_input = child.stdin.take();
            // Twice, as `timeout` does. A hang-up that the tests themselves ignore needs the TERM after it.
            folder.shell(&format!("kill -{name} {0}; kill -{name} {0}; sleep 0.1; kill {0}", child.id()));
            let signal = child.wait().unwrap().signal();
            assert!(signal == Some(number) || (name, signal) == ("HUP", Some(15)), "{name}: {signal:?}");
            assert!(folder.state()["output"].as_str().unwrap().contains("7 "));
            assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), 2);
        }
    }
}

#[cfg(unix)]
#[test]
fn an_endless_source_is_refused_by_its_limit() {
    let ran = Folder::with(&[]).gridbug("run|/dev/zero|--lang|befunge", "");
    assert!(ran.status == 2 && ran.stderr.contains("limit of 32 MiB"));
}

#[cfg(unix)]
#[test]
fn write_goes_through_links_keeps_permissions_and_fails_whole() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real.bf", "1.@")]);
    let real = folder.0.path().join("real.bf");
    let set_mode =
        |mode: u32| std::fs::set_permissions(&real, std::fs::Permissions::from_mode(mode)).unwrap();
    symlink(&real, folder.0.path().join("link.bf")).unwrap();
    set_mode(0o750);
    assert_eq!(folder.gridbug("link.bf|--batch|-x|set code[0,0] = '2'|-x|write", "").status, 0);
    assert_eq!(
        (folder.read("real.bf").as_str(), real.metadata().unwrap().permissions().mode() & 0o777),
        ("2.@", 0o750)
    );

    // A limit of 0 on the size of files is a full disk.
    let full =
        folder.shell("trap '' XFSZ; ulimit -f 0; gridbug real.bf --batch -x 'set code[0,0] = 51' -x write");
    assert!(full.status == 2 && full.stderr.contains("cannot write real.bf"));
    set_mode(0o440);
    assert_eq!(folder.gridbug("real.bf|--batch|-x|set code[0,0] = '3'|-x|write", "").status, 2);
    assert_eq!(
        (folder.read("real.bf").as_str(), std::fs::read_dir(folder.0.path()).unwrap().count()),
        ("2.@", 2)
    );
}

#[test]
fn a_dash_reads_the_program_from_stdin() {
    let folder = Folder::with(&[("in", "6")]);
    assert_eq!(folder.gridbug("run|-|--lang|befunge93|--input|in", "&:*.@").stdout, "36 ");
    assert!(folder.gridbug("run|-", "1.@").stderr.contains("stdin: cannot tell the language"));
    assert!(folder.gridbug("-|--batch|-x|write", "+o").stderr.contains("no file yet"));
}

#[cfg(unix)]
#[test]
fn no_output_overwrites_a_file_that_the_run_reads() {
    let files = [("p.bf", "&.@"), ("in", "5"), ("script", "step")];
    let folder = Folder::with(&files);
    folder.shell("ln p.bf hard; ln -s in soft");
    for line in [
        "gridbug run p.bf --state p.bf",
        "gridbug run p.bf --state hard",
        "gridbug run p.bf --input in --state soft",
        "gridbug run p.bf --state in < in",
        "gridbug run - --lang befunge --state p.bf < p.bf",
        "gridbug run p.bf >> p.bf",
        "gridbug p.bf --batch -x 'save hard'",
        "gridbug p.bf --batch --input in -x 'save ./in'",
        "gridbug p.bf --batch -x 'write in' < in",
        "gridbug p.bf --batch -x 'source script' -x 'save script'",
    ] {
        assert_eq!(folder.shell(line).status, 2, "{line}");
        assert!(files.iter().all(|(name, text)| folder.read(name) == *text), "{line}");
    }
    assert_eq!(folder.shell("gridbug p.bf --batch -x 'save s' -x 'source s' -x 'save s'").status, 0);
    folder.shell("gridbug run p.bf --state out < in >> out");
    assert!(folder.read("out").starts_with("5 {"));
}

#[cfg(unix)]
#[test]
fn a_written_file_keeps_its_links_and_its_owner() {
    use std::os::unix::fs::MetadataExt;
    let folder = Folder::with(&[("p.bf", "1.@"), ("q.bf", "1.@"), ("long", &"x".repeat(5000))]);
    // Only root can give a file away; for anyone else the owner is trivially kept.
    folder.shell("ln p.bf hard; ln long state.json; chown 12:34 q.bf; mkdir sub; ln -s ../new sub/dangling");
    let owner = || folder.0.path().join("q.bf").metadata().map(|about| (about.uid(), about.gid())).unwrap();
    let before = owner();
    folder.shell("for f in p.bf q.bf; do gridbug $f --batch -x 'set code[4,0] = 50' -x write; done");
    assert_eq!((folder.read("hard"), folder.read("q.bf"), owner()), ("1.@ 2".into(), "1.@ 2".into(), before));
    folder.shell("gridbug run p.bf --state long; gridbug run p.bf --state sub/dangling");
    assert_eq!((folder.state()["step"].as_u64(), folder.read("new")), (Some(3), folder.read("long")));
}

#[cfg(unix)]
#[test]
fn a_writable_file_in_a_read_only_folder_is_written() {
    let folder = Folder::with(&[]);
    let line = "mkdir sub; printf 1.@ > sub/p.bf; chmod 555 sub
        gridbug sub/p.bf --batch -x 'set code[0,0] = 50' -x write; chmod 755 sub; ls -A sub; cat sub/p.bf";
    assert_eq!(folder.shell(line).stdout, "p.bf\n2.@");
}

#[cfg(unix)]
#[test]
fn a_tilde_is_the_home_folder() {
    let folder = Folder::with(&[("p.bf", "1.@")]);
    let ran = folder
        .shell("cd /; gridbug ~/p.bf --batch -x step -x 'save ~/s' -x back -x 'source ~/s' -x 'print step'");
    assert!(ran.stdout == "1\n" && folder.read("s").starts_with("# gridbug session"));
}

#[test]
fn a_stack_that_grows_for_ever_ends_at_its_limit() {
    let ran = Folder::with(&[("p.bf", &"1".repeat(80))]).gridbug("run|p.bf", "");
    assert_eq!((ran.status, ran.stderr.matches("33,554,432").count()), (1, 2), "{}", ran.stderr);
}

#[test]
fn run_ends_with_status_5_after_the_wrong_step_or_where_something_is_missing() {
    let folder =
        Folder::with(&[("p.bf", "1.2.3.@"), ("same", "1 2 3\n"), ("other", "1 7"), ("more", "1 2 3 4")]);
    for (file, status, stdout, said) in [
        ("same", 0, "1 2 3 ", ""),
        ("other", 5, "1 2 ", "p.bf:1:4: "),
        ("more", 5, "1 2 3 ", "the program has ended"),
        ("absent", 2, "", "absent"),
    ] {
        let ran = folder.gridbug(&format!("run|p.bf|--expect|{file}"), "");
        assert_eq!((ran.status, ran.stdout.as_str()), (status, stdout));
        assert!(ran.stderr.contains(said), "{}", ran.stderr);
    }
}

#[test]
fn the_option_session_opens_a_saved_session_and_no_other_file() {
    let files = [
        ("p.bf", "12+.@"),
        ("sent", "# gridbug session 1\ngoto 3\n"),
        ("bad", "# gridbug session 1\nq\n"),
        ("plain", "goto 3\n"),
    ];
    let open =
        |name: &str| Folder::with(&files).gridbug(&format!("p.bf|--batch|--session|{name}|-x|print top"), "");
    assert_eq!((open("sent").status, open("sent").stdout.as_str()), (0, "3\n"));
    for (name, start) in
        [("plain", "gridbug: plain is no saved session"), ("bad", "bad:2:1: error: line 2: `q` is refused")]
    {
        let ran = open(name);
        assert!(ran.status == 2 && ran.stdout.is_empty() && ran.stderr.starts_with(start), "{}", ran.stderr);
    }
}
