//! The command line: arguments in, exit status out.

mod args;
mod batch;
mod editor;
mod feed;
mod files;
mod folder;
mod host;
mod menus;
mod meter;
mod replace;
mod run;
mod screen;
mod signals;
mod sink;

use std::fmt::Display;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, anyhow, bail};
use clap::{CommandFactory, Parser};

use crate::core::words::{printable, suggestion};
use crate::debugger::{Choices, Limits, LoadError, Program, Session};
use crate::lang::{EXAMPLES, Example};
use crate::source::MAX_BYTES;
use args::{Action, Cli, ProgramArgs};
use feed::InputFeed;
use folder::Flusher;
use host::RealHost;

mod status {
    pub const SUCCESS: u8 = 0;
    pub const RUNTIME_ERROR: u8 = 1;
    pub const BAD_USAGE: u8 = 2;
    pub const STEP_LIMIT: u8 = 3;
    pub const NEVER_HALTS: u8 = 4;
    pub const WRONG_OUTPUT: u8 = 5;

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
            check_outputs(args, state.as_deref())?;
            let (program, host) = (announced(load(args)?), host(args, false)?);
            let session = Session::without_history(program, host, args.last_step());
            return run::run(expecting(session, args)?, state.as_deref(), args.folder()?.map(Flusher::new));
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
            check_outputs(&cli.program, None)?;
            return batch::run(session(announced(load(&cli.program)?), &cli)?, &cli.commands);
        }
        None => return screen::run(&cli),
    }
    Ok(status::SUCCESS)
}

fn limits(cli: &Cli) -> Limits {
    Limits { last_step: cli.program.last_step(), history_bytes: cli.history_limit.saturating_mul(1 << 20) }
}

fn session(program: Program, cli: &Cli) -> Result<Session> {
    expecting(Session::new(program, host(&cli.program, !cli.batch)?, limits(cli)), &cli.program)
}

fn expecting(mut session: Session, args: &ProgramArgs) -> Result<Session> {
    args.expect.iter().try_for_each(|path| session.expect_file(path))?;
    Ok(session)
}

fn host(args: &ProgramArgs, on_screen: bool) -> Result<Box<RealHost>> {
    let feed = InputFeed::open(args.input.as_deref(), args.is_from_stdin(), on_screen);
    Ok(Box::new(RealHost::new(feed.map_err(|why| anyhow!(why))?, args.input_path())))
}

fn announced(program: Program) -> Program {
    program.notices().into_iter().for_each(say);
    program
}

/// No output may overwrite a file that the run reads.
fn check_outputs(args: &ProgramArgs, state: Option<&Path>) -> Result<()> {
    let outputs =
        state.map(|path| (path, "--state")).into_iter().chain([(Path::new("/dev/stdout"), "the output")]);
    for (path, output) in outputs {
        if let Some((_, what)) = args.files_read().find(|(read, _)| files::is_same_file(read, path)) {
            bail!("{output} would overwrite {what}; choose another file");
        }
    }
    Ok(())
}

fn load(args: &ProgramArgs) -> Result<Program> {
    match (&args.file, &args.example) {
        (Some(path), _) => Ok(ProgramFile::read(path, args)?.load(&args.choices()?, seed(args))?),
        (None, Some(name)) => Ok(Program::of_example(example_named(name)?, &args.choices()?, seed(args))?),
        (None, None) => bail!("name a program's file, or one of `gridbug examples` with --example"),
    }
}

/// A program's bytes, which can be loaded as one language after another.
struct ProgramFile {
    /// `None` for stdin.
    path: Option<PathBuf>,
    bytes: Vec<u8>,
}

impl ProgramFile {
    const STDIN_NAME: &str = "stdin";

    fn read(path: &Path, args: &ProgramArgs) -> Result<Self> {
        if args.is_from_stdin() {
            let bytes = files::read_from(io::stdin(), Path::new(Self::STDIN_NAME), MAX_BYTES);
            return Ok(ProgramFile { path: None, bytes: bytes.map_err(|why| anyhow!(why))? });
        }
        let bytes = files::read(path, MAX_BYTES).map_err(|why| match path.to_str().map(example_named) {
            Some(Ok(example)) => anyhow!("{why}, or use --example {}", example.name),
            _ => anyhow!(why),
        })?;
        Ok(ProgramFile { path: Some(path.to_owned()), bytes })
    }

    fn load(&self, choices: &Choices, seed: u64) -> Result<Program, LoadError> {
        let name = self.path.as_deref().unwrap_or(Path::new(Self::STDIN_NAME));
        let mut program = Program::load(name, self.bytes.clone(), choices, seed)?;
        program.on_disk = self.path.is_some();
        Ok(program)
    }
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
