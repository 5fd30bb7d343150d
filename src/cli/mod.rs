//! The command line: arguments in, exit status out.

mod args;
mod batch;
mod feed;
mod files;
mod meter;
mod run;
mod screen;

use std::fmt::Display;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, anyhow, bail};
use clap::{CommandFactory, Parser};

use crate::core::words::{printable, suggestion};
use crate::debugger::{Limits, LoadError, Program, Session};
use crate::lang::{EXAMPLES, Example};
use crate::source::MAX_BYTES;
use args::{Action, Cli, ProgramArgs};
use feed::InputFeed;
use files::RealHost;

mod status {
    pub const SUCCESS: u8 = 0;
    pub const RUNTIME_ERROR: u8 = 1;
    pub const BAD_USAGE: u8 = 2;
    pub const STEP_LIMIT: u8 = 3;

    /// As shells report a process that the signal ended.
    pub fn of_signal(signal: i32) -> u8 {
        128 + signal as u8
    }
}

/// Like `eprintln!`, but a closed stderr is no reason to panic.
fn say(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

/// Runs the `gridbug` command with the process's arguments.
pub fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(help) if !help.use_stderr() => help.exit(),
        Err(error) => {
            error.to_string().trim_end().split('\n').map(printable).for_each(say);
            return status::BAD_USAGE.into();
        }
    };
    dispatch(cli).unwrap_or_else(|error| report(&error)).into()
}

fn report(error: &anyhow::Error) -> u8 {
    match (error.downcast_ref::<io::Error>(), error.downcast_ref::<LoadError>()) {
        // Whoever read the output has had enough, as `head` does.
        (Some(error), _) if error.kind() == io::ErrorKind::BrokenPipe => return status::SUCCESS,
        (Some(error), _) => {
            say(format_args!("gridbug: {}", files::failure("write", Path::new("the output"), error)))
        }
        (_, Some(LoadError::Source(message))) => say(message),
        _ => say(format_args!("gridbug: {error}")),
    }
    status::BAD_USAGE
}

fn dispatch(cli: Cli) -> Result<u8> {
    let mut stdout = io::stdout();
    match &cli.action {
        Some(Action::Run { program: args, state }) => {
            let (program, feed) = (announced(load(args)?), open_feed(args, false)?);
            return run::run(&program, feed, args.max_steps.unwrap_or(u64::MAX), state.as_deref());
        }
        Some(Action::Examples { name: Some(name) }) => {
            stdout.write_all(example_named(name)?.source.as_bytes())?
        }
        Some(Action::Examples { name: None }) => {
            EXAMPLES
                .iter()
                .try_for_each(|example| writeln!(stdout, "{:<20} {}", example.name, example.about))?;
        }
        Some(Action::Completions { shell }) => {
            // Straight to stdout, the generator would panic on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "gridbug", &mut script);
            stdout.write_all(&script)?;
        }
        None if cli.batch => {
            return batch::run(session(announced(load(&cli.program)?), &cli)?, &cli.commands);
        }
        None => return screen::run(&cli),
    }
    Ok(status::SUCCESS)
}

fn session(program: Program, cli: &Cli) -> Result<Session> {
    let host = RealHost::new(open_feed(&cli.program, !cli.batch)?);
    let last_step = cli.program.max_steps.unwrap_or(u64::MAX);
    Ok(Session::new(
        program,
        Box::new(host),
        Limits { last_step, history_bytes: cli.history_limit.saturating_mul(1 << 20) },
    ))
}

fn open_feed(args: &ProgramArgs, on_screen: bool) -> Result<InputFeed> {
    InputFeed::open(args.input.as_deref(), on_screen).map_err(|why| anyhow!(why))
}

fn announced(program: Program) -> Program {
    program.notices().into_iter().for_each(say);
    program
}

fn load(args: &ProgramArgs) -> Result<Program> {
    match (&args.file, &args.example) {
        (Some(path), _) => Ok(Program::load(path, read_program(path)?, &args.choices(), seed(args))?),
        (None, Some(name)) => Ok(Program::of_example(example_named(name)?, &args.choices(), seed(args))?),
        (None, None) => bail!("name a program's file, or one of `gridbug examples` with --example"),
    }
}

fn read_program(path: &Path) -> Result<Vec<u8>> {
    files::read(path, MAX_BYTES).map_err(|why| match path.to_str().map(example_named) {
        Some(Ok(example)) => anyhow!("{why}, or use --example {}", example.name),
        _ => anyhow!(why),
    })
}

/// A fresh seed has six digits, so that it is easy to read off the screen and type again.
fn seed(args: &ProgramArgs) -> u64 {
    args.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000)
}

fn example_named(name: &str) -> Result<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name || example.stem() == name).ok_or_else(|| {
        let hint = suggestion(name, EXAMPLES.iter().map(Example::stem));
        anyhow!(
            "there is no example `{}`{}",
            printable(name),
            hint.as_deref().unwrap_or("; `gridbug examples` lists them")
        )
    })
}
