//! A newcomer's first wait: a release build from nothing.

use std::process::Command;

use super::seconds;

/// The sources of the dependencies are already on the disk, since this benchmark has been built.
pub fn report() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--release", "--locked", "--offline", "--quiet", "--jobs", "2", "--target-dir"]);
    build.arg(folder.path()).current_dir(env!("CARGO_MANIFEST_DIR"));
    let time = seconds(|| assert!(build.status().expect("cargo starts").success()));
    println!("\nA clean release build with two jobs takes {time:.0} s.");
}
