//! The one table of commands, from which parsing, help and completion come.

use super::Command;
use super::Direction::{Backward, Forward};
use super::arguments::*;
use crate::debugger::Vocabulary;
use crate::debugger::program::language_named;

#[derive(Debug)]
pub struct Spec {
    pub name: &'static str,
    pub alias: Option<&'static str>,
    pub arguments: &'static str,
    pub doc: &'static str,
    pub(super) parse: fn(&str, Vocabulary<'_>) -> Parsed,
}

const fn spec(
    name: &'static str,
    arguments: &'static str,
    doc: &'static str,
    parse: fn(&str, Vocabulary<'_>) -> Parsed,
) -> Spec {
    Spec { name, alias: None, arguments, doc, parse }
}

impl Spec {
    const fn or(self, alias: &'static str) -> Self {
        Spec { alias: Some(alias), ..self }
    }
}

#[rustfmt::skip]
pub static COMMANDS: &[Spec] = &[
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
    spec("jump", "back|forward", "take a jump in time back, or make it again",
        |text, _| match text { "back" => Ok(Command::Jump(Backward)), "forward" => Ok(Command::Jump(Forward)), _ => Err(Fault::Usage) }),
    spec("mark", "[TEXT]", "put a bookmark at this step",
        |text, _| mark(None, text)),
    spec("mark-at", "N [TEXT]", "put a bookmark at step N",
        |text, _| { let (step, text) = text.split_once(' ').unwrap_or((text, "")); mark(Some(count(step)?), text) }),
    spec("unmark", "[N]", "remove the mark at this step, or at step N",
        |text, _| optional(text, count).map(Command::Unmark)),
    spec("marks", "", "list the marks",
        |text, _| bare(text, Command::Marks)),
    spec("next-mark", "", "go to the next mark",
        |text, _| bare(text, Command::NextMark(Forward))),
    spec("prev-mark", "", "go back to a mark",
        |text, _| bare(text, Command::NextMark(Backward))),
    spec("play", "[back]", "animate up to the next stop point",
        |text, _| if text == "back" { Ok(Command::Play(Backward)) } else { bare(text, Command::Play(Forward)) }),
    spec("speed", "N|unlimited", "play at N steps a second",
        |text, _| speed(text).map(Command::Speed)),
    spec("break", "[X,Y] [if EXPR]", "stop before that cell runs, if EXPR holds",
        breakpoint).or("b"),
    spec("watch", "[EXPR]", "stop when EXPR changes; alone, any data",
        |text, words| optional(text, |text| expression(text, words)).map(Command::Watch)),
    spec("log", "X,Y EXPR,… [if EXPR]", "list values each time that cell runs",
        log_point),
    spec("logs", "[ID]", "show those rows, from step 0 to this one",
        |text, _| optional(text, id).map(Command::Logs)),
    spec("info", "", "list the stop points and log points",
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
        |text, words| expression(text, words).map(Command::Origin)).or("o"),
    spec("why", "[PLACE]", "go back to what made the value there",
        question).or("y"),
    spec("print", "EXPR", "show a value",
        |text, words| expression(text, words).map(Command::Print)).or("p"),
    spec("name", "[NAME = EXPR]", "name a cell or a value; alone, list names",
        naming),
    spec("unname", "NAME", "forget a name",
        |text, _| Ok(Command::Unname(word(text)?.to_owned()))),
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
    spec("expect", "[FILE|= \"TEXT\"]", "stop at output that differs; alone, do not",
        |text, _| expectation(text)),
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
