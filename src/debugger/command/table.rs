//! The one table of commands, from which parsing, help and completion come.

use std::path::PathBuf;

use super::Direction::{Backward, Forward};
use super::{Command, Speed};
use crate::core::words::grouped;
use crate::core::{Layout, MAX_COORDINATE, Point};
use crate::debugger::Expression;
use crate::debugger::expr::read_bytes_literal;
use crate::debugger::program::language_named;

/// The largest count or step number that a command takes.
const MAX_COUNT: u64 = 1_000_000_000_000_000_000;

type Parsed = Result<Command, Fault>;

#[derive(Debug)]
pub struct Spec {
    pub name: &'static str,
    pub alias: Option<&'static str>,
    pub arguments: &'static str,
    pub doc: &'static str,
    pub(super) parse: fn(&str, &'static Layout) -> Parsed,
}

pub(super) enum Fault {
    /// The arguments have the wrong shape.
    Usage,
    Other(String),
}

impl From<String> for Fault {
    fn from(why: String) -> Self {
        Fault::Other(why)
    }
}

const fn spec(
    name: &'static str,
    arguments: &'static str,
    doc: &'static str,
    parse: fn(&str, &'static Layout) -> Parsed,
) -> Spec {
    Spec { name, alias: None, arguments, doc, parse }
}

impl Spec {
    const fn or(self, alias: &'static str) -> Self {
        Spec { alias: Some(alias), ..self }
    }
}

#[rustfmt::skip]
pub static COMMANDS: [Spec; 36] = [
    spec("step", "[N]", "go N steps forwards, past any stop point",
        |text, _| Ok(Command::Step(Forward, optional(text, count)?.unwrap_or(1)))).or("s"),
    spec("back", "[N]", "go N steps backwards",
        |text, _| Ok(Command::Step(Backward, optional(text, count)?.unwrap_or(1)))),
    spec("goto", "N|end", "go to step N, or the furthest step reached",
        |text, _| if text == "end" { Ok(Command::GotoEnd) } else { count(text).map(Command::Goto) }),
    spec("next", "", "go to the next step that does something",
        |text, _| bare(text, Command::Next(Forward))).or("n"),
    spec("prev", "", "go back to a step that did something",
        |text, _| bare(text, Command::Next(Backward))),
    spec("continue", "", "run to the next stop point, or the end",
        |text, _| bare(text, Command::Continue(Forward))).or("c"),
    spec("reverse-continue", "", "run back to a stop point, or step 0",
        |text, _| bare(text, Command::Continue(Backward))).or("rc"),
    spec("until", "X,Y", "continue until the IP is on that cell",
        |text, _| point(text).map(Command::Until)).or("u"),
    spec("finish", "", "continue until the innermost bracket is left",
        |text, _| bare(text, Command::Finish)),
    spec("loop", "", "prove that the run never halts, and go there",
        |text, _| bare(text, Command::Loop)),
    spec("play", "[back]", "animate up to the next stop point",
        |text, _| if text == "back" { Ok(Command::Play(Backward)) } else { bare(text, Command::Play(Forward)) }),
    spec("speed", "N|unlimited", "play at N steps a second",
        |text, _| speed(text).map(Command::Speed)),
    spec("break", "[X,Y] [if EXPR]", "stop before that cell runs, if EXPR holds",
        breakpoint).or("b"),
    spec("watch", "[EXPR]", "stop when EXPR changes; alone, any data",
        |text, layout| optional(text, |text| expression(text, layout)).map(Command::Watch)),
    spec("info", "", "list the breakpoints and watches",
        |text, _| bare(text, Command::Info)).or("i"),
    spec("delete", "[ID]", "remove a stop point; alone, all of them",
        |text, _| optional(text, id).map(Command::Delete)).or("d"),
    spec("disable", "ID", "keep a stop point, but do not stop there",
        |text, _| Ok(Command::Enable(id(text)?, false))),
    spec("enable", "ID", "stop there again",
        |text, _| Ok(Command::Enable(id(text)?, true))),
    spec("renumber", "ID", "number the newest stop point, as `save` does",
        |text, _| id(text).map(Command::Renumber)),
    spec("origin", "EXPR", "go back to the step that last changed EXPR",
        |text, layout| expression(text, layout).map(Command::Origin)).or("o"),
    spec("print", "EXPR", "show a value",
        |text, layout| expression(text, layout).map(Command::Print)).or("p"),
    spec("state", "", "show the whole state as JSON",
        |text, _| bare(text, Command::State)),
    spec("heat", "", "list how often each cell has run",
        |text, _| bare(text, Command::Heat)),
    spec("set", "TARGET = EXPR", "change a cell, a register or a pointer",
        assignment),
    spec("undo", "", "take the last edit back",
        |text, _| bare(text, Command::Undo)),
    spec("write", "[FILE]", "write the program with its step-0 edits",
        |text, _| optional(text, path).map(Command::Write)),
    spec("input", "\"TEXT\"|end|clear", "add input, end it, or forget what is unread",
        |text, _| input(text)),
    spec("save", "FILE", "write the session as a script",
        |text, _| path(text).map(Command::Save)),
    spec("source", "FILE", "run a script, such as a saved session",
        |text, _| path(text).map(Command::Source)),
    spec("restart", "", "start again, with the same input and seed",
        |text, _| bare(text, Command::Restart { seed: None })),
    spec("seed", "N", "start again with this random seed",
        |text, _| Ok(Command::Restart { seed: Some(whole(text, u64::MAX)?) })),
    spec("reload", "", "read the file again and replay to this step",
        |text, _| bare(text, Command::Reload)),
    spec("lang", "NAME", "load the program again as that language",
        |text, _| Ok(Command::Language(language_named(word(text)?).map_err(|why| why.to_string())?))),
    spec("dialect", "NAME", "load it again in that dialect",
        |text, _| Ok(Command::Dialect(word(text)?.to_owned()))),
    spec("help", "[COMMAND]", "list the commands, or explain one",
        |text, _| optional(text, |name| Ok(Spec::named(name)?)).map(Command::Help)).or("h"),
    spec("quit", "", "leave gridbug",
        |text, _| bare(text, Command::Quit)).or("q"),
];

fn bare(text: &str, command: Command) -> Parsed {
    if text.is_empty() { Ok(command) } else { Err(Fault::Usage) }
}

fn word(text: &str) -> Result<&str, Fault> {
    if text.is_empty() || text.len() > 40 || text.contains(char::is_whitespace) {
        Err(Fault::Usage)
    } else {
        Ok(text)
    }
}

fn optional<T>(text: &str, parse: impl Fn(&str) -> Result<T, Fault>) -> Result<Option<T>, Fault> {
    (!text.is_empty()).then(|| parse(text)).transpose()
}

/// Takes a number as the screen shows it, too: with commas between its thousands.
fn whole(text: &str, limit: u64) -> Result<u64, Fault> {
    let digits = text.replace([',', '_'], "");
    if digits.is_empty()
        || !digits.bytes().all(|digit| digit.is_ascii_digit())
        || (text.contains(',') && grouped(&digits) != text)
    {
        return Err(Fault::Usage);
    }
    let number = digits.parse().ok().filter(|&number| number <= limit);
    Ok(number.ok_or_else(|| format!("that number is above the limit of {}", grouped(limit)))?)
}

fn count(text: &str) -> Result<u64, Fault> {
    whole(text, MAX_COUNT)
}

fn id(text: &str) -> Result<u32, Fault> {
    whole(text, 1_000_000_000).map(|id| id as u32)
}

fn speed(text: &str) -> Result<Speed, Fault> {
    if text == "unlimited" {
        return Ok(Speed::Unlimited);
    }
    Some(count(text)?)
        .filter(|&rate| rate > 0)
        .map(Speed::StepsPerSecond)
        .ok_or_else(|| "the least speed is 1".to_owned().into())
}

fn point(text: &str) -> Result<Point, Fault> {
    let coordinate = |text: &str| {
        let (sign, digits) = text.trim().strip_prefix('-').map_or((1, text.trim()), |digits| (-1, digits));
        if digits.contains(',') {
            Err(Fault::Usage)
        } else {
            Ok(sign * whole(digits, MAX_COORDINATE as u64)? as i64)
        }
    };
    let (x, y) = text.split_once(',').ok_or(Fault::Usage)?;
    Ok(Point::new(coordinate(x)?, coordinate(y)?))
}

fn expression(text: &str, layout: &'static Layout) -> Result<Expression, Fault> {
    if text.trim().is_empty() { Err(Fault::Usage) } else { Ok(Expression::parse(text, layout)?) }
}

fn breakpoint(text: &str, layout: &'static Layout) -> Parsed {
    let Some((place, condition)) = text.split_once("if") else {
        return Ok(Command::Break { at: Some(point(text)?), condition: None });
    };
    Ok(Command::Break { at: optional(place, point)?, condition: Some(expression(condition, layout)?) })
}

fn assignment(text: &str, layout: &'static Layout) -> Parsed {
    // The sign that assigns is the first one outside the target's index.
    let mut depth = 0i64;
    let sign = text.find(|symbol: char| {
        depth += i64::from(symbol == '[') - i64::from(symbol == ']');
        symbol == '=' && depth == 0
    });
    let (place, value) = text.split_at(sign.ok_or(Fault::Usage)?);
    Ok(Command::Set { place: expression(place, layout)?, value: expression(&value[1..], layout)? })
}

fn quoted(text: &str) -> Result<Vec<u8>, Fault> {
    let (bytes, length) = text.starts_with('"').then(|| read_bytes_literal(text)).ok_or(Fault::Usage)??;
    if length == text.len() { Ok(bytes) } else { Err(Fault::Usage) }
}

fn input(text: &str) -> Parsed {
    match text {
        "end" => Ok(Command::EndInput),
        "clear" => Ok(Command::ClearInput),
        _ => quoted(text).map(Command::Input),
    }
}

/// The rest of the line, with or without double quotes around it.
fn path(text: &str) -> Result<PathBuf, Fault> {
    let name = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    if name.is_empty() { Err(Fault::Usage) } else { Ok(name.into()) }
}
