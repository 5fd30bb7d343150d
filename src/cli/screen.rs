//! Opens the debugger on the screen, first asking what the command line leaves open.

use std::io::{self, IsTerminal};

use anyhow::{Result, anyhow};

use super::args::Cli;
use super::{ProgramFile, load, say, seed, session, signals, status};
use crate::debugger::{Choices, LoadError, Program};
use crate::lang::{EXAMPLES, LANGUAGES, LIKELIEST};
use crate::tui::{App, Ended, MenuItem, Picker, Terminal, Theme};

const NO_TERMINAL: &str =
    "the debugger needs a terminal; without one, use `gridbug run FILE` or `gridbug FILE --batch -x CMD`";

type Loader<'a> = Box<dyn Fn(usize) -> Result<Program, LoadError> + 'a>;

enum Opening<'a> {
    Ready(Box<Program>),
    Ask { title: String, items: Vec<MenuItem>, preselected: usize, load: Loader<'a> },
}

pub fn run(cli: &Cli) -> Result<u8> {
    let opening = opening(cli)?;
    if !io::stdout().is_terminal() {
        return Err(anyhow!(NO_TERMINAL));
    }
    if let Opening::Ready(program) = &opening {
        // The screen shows these too; here they remain once it has closed.
        program.notices().into_iter().for_each(say);
    }
    let (theme, mut terminal) = (
        Theme::from_environment(),
        Terminal::open(Theme::from_environment(), signals::die_by).map_err(|_| anyhow!(NO_TERMINAL))?,
    );
    let program = match opening {
        Opening::Ready(program) => *program,
        Opening::Ask { title, items, preselected, load } => {
            let mut picker = Picker::new(title, items, &load, theme);
            picker.preselect(preselected);
            match (terminal.show(&mut picker), picker.choice()) {
                (Ended::ByUser, Some(index)) => load(index)?,
                (ended, _) => return Ok(close(terminal, ended)),
            }
        }
    };
    let mut app = App::new(session(program, cli)?, theme);
    app.queue(&cli.commands);
    let ended = terminal.show(&mut app);
    Ok(close(terminal, ended))
}

fn close(terminal: Terminal, ended: Ended) -> u8 {
    const SIGHUP: i32 = 1;
    drop(terminal);
    match ended {
        Ended::ByUser => status::SUCCESS,
        Ended::BySignal(signal) => signals::die_by(signal),
        Ended::TerminalGone => status::of_signal(SIGHUP),
    }
}

fn opening(cli: &Cli) -> Result<Opening<'_>> {
    let (args, seed, choices) = (&cli.program, seed(&cli.program), cli.program.choices()?);
    let Some(path) = &args.file else {
        if args.example.is_some() {
            return Ok(Opening::Ready(Box::new(load(args)?)));
        }
        let items =
            EXAMPLES.iter().map(|example| MenuItem { name: example.name, about: example.about }).collect();
        let load = Box::new(move |index: usize| Program::of_example(&EXAMPLES[index], &choices, seed));
        return Ok(Opening::Ask {
            title: "Pick an example (sum.bf is the tutorial's), or start with `gridbug FILE`".to_owned(),
            items,
            preselected: 0,
            load,
        });
    };
    let file = ProgramFile::read(path, args)?;
    match file.load(&choices, seed) {
        Err(LoadError::UnknownLanguage(name)) if io::stdout().is_terminal() => Ok(Opening::Ask {
            title: format!("Which language is {name} in? (--lang says so at the start)"),
            items: LANGUAGES.map(|language| MenuItem { name: language.name, about: language.title }).into(),
            preselected: LANGUAGES.iter().position(|language| language.name == LIKELIEST.name).unwrap_or(0),
            load: Box::new(move |index| {
                let choices = Choices { language: Some(LANGUAGES[index].name.to_owned()), ..choices.clone() };
                file.load(&choices, seed)
            }),
        }),
        loaded => Ok(Opening::Ready(Box::new(loaded?))),
    }
}
