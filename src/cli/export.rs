//! `gridbug export`.

use std::io::Write;

use anyhow::{Error, Result, anyhow};

use super::args::ExportArgs;
use super::loading::{announced, check_outputs, load, session};
use super::say::say_refused;
use super::{replace, signals, status};
use crate::export::{self, Background, Format, RangeOptions, Settings};

pub fn run(args: &ExportArgs) -> Result<u8> {
    let (debugger, path) = (&args.debugger, &args.output);
    let format = Format::of_file(path)
        .ok_or_else(|| anyhow!("the name after -o has to end in .gif, .svg or .cast"))?;
    check_outputs(&debugger.program, Some((path, "-o")))?;
    signals::catch_when_writing();
    replace::check_writable(path).map_err(Error::msg)?;
    let mut session = session(announced(load(&debugger.program)?), debugger, false)?;
    session.has_screen = true;
    session.finish_work()?;
    for line in &debugger.commands {
        if let Err(refusal) = session.execute_line(line).and_then(|()| session.finish_work()) {
            say_refused(line, refusal);
            return Ok(status::BAD_USAGE);
        }
    }
    let settings = Settings {
        range: RangeOptions { from: args.from, to: args.to, speed: args.speed },
        size: args.size,
        pane: args.pane.as_deref(),
        shows_heat: args.heat,
        keys: args.keys.as_deref().unwrap_or_default(),
        format,
        background: if args.light { Background::Light } else { Background::Dark },
    };
    let bytes = export::film(session, &settings)?;
    replace::write(path, |file| file.write_all(&bytes)).map_err(Error::msg)?;
    Ok(status::SUCCESS)
}
