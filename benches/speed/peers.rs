//! Whole processes: gridbug's real binary, and what it is held against.

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use super::{Program, seconds};

const PATIENCE: Duration = Duration::from_secs(20);

pub const GRIDBUG: &str = env!("CARGO_BIN_EXE_gridbug");

/// Another build of gridbug to compare with, such as the last release.
pub fn baseline() -> Option<String> {
    std::env::var("GRIDBUG_BASELINE").ok()
}

/// Gives its stdout.
pub fn gridbug(binary: &str, program: &Program, steps: u64, arguments: &[&str]) -> Vec<u8> {
    let mut process = Command::new(binary);
    process.args(arguments).args([&program.path, "--max-steps", &steps.to_string(), "--seed", "0"]);
    process.args(program.dialect.iter().flat_map(|dialect| ["--dialect", dialect]));
    let mut child = process
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .expect("gridbug starts");
    // A program need not wait for its input.
    _ = child.stdin.take().map(|mut stdin| stdin.write_all(program.input.as_bytes()));
    child.wait_with_output().expect("gridbug ends").stdout
}

/// How long another interpreter takes to write `expected`; `None` if it is missing, or writes something else.
pub fn time_of(peer: &[&str], program: &Program, expected: &[u8]) -> Option<f64> {
    let mut written = None;
    let time = seconds(|| {
        let mut process = Command::new(peer[0]);
        process.args(&peer[1..]).arg(&program.path);
        process.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = (!expected.is_empty()).then(|| process.spawn().ok())??;
        _ = child.stdin.take()?.write_all(program.input.as_bytes());
        // Not every peer writes the blank after a last number.
        let wanted = expected.trim_ascii_end().len() as u64;
        let ((sender, receiver), stdout) = (mpsc::channel(), child.stdout.take()?.take(wanted));
        std::thread::spawn(move || {
            sender.send(std::io::BufReader::new(stdout).bytes().flatten().collect::<Vec<u8>>())
        });
        written = receiver.recv_timeout(PATIENCE).ok();
        child.kill().and_then(|()| child.wait()).ok()
    });
    (written.as_deref() == Some(expected.trim_ascii_end())).then_some(time)
}
