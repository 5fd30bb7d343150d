//! The `gridbug` command.

fn main() -> std::process::ExitCode {
    gridbug::internals::main()
}
