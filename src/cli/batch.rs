//! `gridbug --batch`: the debugger without a screen.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::mem::ManuallyDrop;

use anyhow::Result;

use super::args::DebuggerArgs;
use super::loading::{announced, check_outputs, load, session};
use super::meter::Meter;
use super::say::{say, say_refused};
use super::{signals, status};
use crate::core::words::printable;
use crate::debugger::{Reply, Session, Status};

pub fn run(args: &DebuggerArgs) -> Result<u8> {
    check_outputs(&args.program, None)?;
    let (session, lines) = (session(announced(load(&args.program)?), args, false)?, &args.commands);
    signals::catch_when_writing();
    // The process ends with the session, and freeing a large grid tile by tile takes long.
    let (mut session, mut meter) = (ManuallyDrop::new(session), Meter::new(false));
    if lines.is_empty() && args.session.is_none() {
        say("the program loads; give commands with -x, as in -x continue -x state");
    }
    // The empty line lets the work of --session finish.
    for line in std::iter::once("").chain(lines.iter().map(String::as_str)) {
        let mut outcome = session.execute_line(line);
        loop {
            if report(&mut session, &mut meter)? {
                return Ok(status::SUCCESS);
            }
            if outcome.is_err() || !session.is_busy() {
                break;
            }
            outcome = session.work(Session::SLICE, false);
            match (session.status(), session.completion()) {
                (Status::Waiting, _) => meter.clear(),
                (_, Some(done)) => meter.show(done.step, Some(done.share)),
                (_, None) => meter.show(session.step(), None),
            }
        }
        if let Err(refusal) = outcome {
            meter.clear();
            say_refused(line, refusal);
            return Ok(status::BAD_USAGE);
        }
    }
    Ok(status::SUCCESS)
}

/// Writes the session's replies. Tells whether one of them is to quit.
fn report(session: &mut Session, meter: &mut Meter) -> io::Result<bool> {
    while let Some(reply) = session.take_reply() {
        meter.clear();
        let mut stdout = BufWriter::new(io::stdout().lock());
        match reply {
            Reply::Quit { .. } => return Ok(true),
            Reply::State => session.run().snapshot().write_json(&mut stdout)?,
            reply if reply.is_answer() => {
                reply.into_text(session).map_or(Ok(()), |text| write_answer(&text, &mut stdout))?
            }
            reply => reply.into_text(session).map_or((), say),
        }
        stdout.flush()?;
    }
    Ok(false)
}

/// A script gets a string register as it is, but a terminal must not be steered by it.
fn write_answer(text: &str, stdout: &mut impl Write) -> io::Result<()> {
    if !io::stdout().is_terminal() {
        return writeln!(stdout, "{text}");
    }
    let safe = |row: &str| Vec::from_iter(row.split('\t').map(printable)).join("\t");
    text.split('\n').try_for_each(|row| writeln!(stdout, "{}", safe(row)))
}
