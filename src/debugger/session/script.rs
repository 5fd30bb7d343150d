//! `source`: runs scripts, and so opens saved sessions.

use std::path::Path;
use std::rc::Rc;

use super::format::{Format, HEADER, MAX_COMMANDS, MAX_SCRIPT_BYTES, identity};
use super::world::world_of;
use super::{Refusal, Reply, Session, Workspace};
use crate::core::Point;
use crate::core::words::{grouped, printable};
use crate::debugger::program::language_named;
use crate::debugger::{Command, Names, Program, Vocabulary};
use crate::source::{Source, Unit};

const MAX_NESTING: usize = 16;

/// The scripts that are running, outermost first.
#[derive(Default)]
pub struct Scripts {
    running: Vec<Script>,
    /// The run as it was before the outermost.
    backup: Option<Box<Workspace>>,
}

struct Script {
    name: String,
    source: Source,
    /// The commands still to come, last first, each with its line counted from 0.
    commands: Vec<(i64, String)>,
    /// `None` for a script that is no saved session.
    format: Option<Format>,
}

impl Scripts {
    pub fn is_running(&self) -> bool {
        !self.running.is_empty()
    }

    pub fn is_restoring(&self) -> bool {
        self.running.last().is_some_and(Script::is_session)
    }
}

impl Script {
    fn is_session(&self) -> bool {
        self.format.is_some()
    }

    /// The keys and values of a saved session's header.
    fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        let header = self.source.lines().take_while(|line| line.starts_with('#'));
        header
            .filter_map(|line| line.strip_prefix("# ")?.split_once(':'))
            .map(|(key, value)| (key, value.trim()))
    }

    fn header(&self, key: &str) -> Option<&str> {
        self.headers().find(|(own, _)| *own == key).map(|(_, value)| value)
    }

    fn fault(&self, line: i64, refusal: Refusal) -> Refusal {
        let Refusal::Command(why) = refusal else { return refusal };
        let (place, excerpt) = self.source.locate(Point::new(0, line), Unit::Character);
        Refusal::InFile(format!(
            "{}:{place}: error: line {}: {why}\n{}",
            self.name,
            line + 1,
            excerpt.unwrap_or_default()
        ))
    }
}

/// A warning for each way in which the session's program is not `program`.
fn differences(session: &Script, program: &Program) -> Vec<String> {
    let has_own_text = session.source.lines().any(|line| line.starts_with("program "));
    let difference = |(key, ours): (&str, String)| {
        let how = match session.header(key)? {
            theirs if theirs == ours => return None,
            _ if key == "program" && has_own_text => return None,
            _ if key == "program" => "a different program".to_owned(),
            theirs => format!("{key} {}, and this run has {ours}", printable(theirs)),
        };
        Some(format!("{}: warning: this session was saved with {how}", session.name))
    };
    identity(program).into_iter().filter_map(difference).collect()
}

impl Session {
    pub(super) fn source(&mut self, path: &Path) -> Result<(), Refusal> {
        if self.scripts.running.len() == MAX_NESTING {
            return Err(format!("`source` nests deeper than the limit of {MAX_NESTING}").into());
        }
        let (name, source) =
            (printable(&path.to_string_lossy()), Source::decode(self.host.read(path, MAX_SCRIPT_BYTES)?));
        let format = match source.lines().next().and_then(|line| line.strip_prefix(HEADER)).map(str::trim) {
            None => None,
            Some("1") => Some(Format::First),
            Some("2") => Some(Format::Second),
            Some(version) => {
                return Err(format!(
                    "{name} is a session of format {version}; opening it needs a newer gridbug"
                )
                .into());
            }
        };
        let mut script = Script { name, format, source, commands: Vec::new() };
        let program = self.program_as_saved(&script)?;
        let mut layout = program.language.layout;
        if script.is_session() {
            differences(&script, &program)
                .into_iter()
                .for_each(|warning| self.reply(Reply::Warning(warning)));
        }

        let (mut commands, mut has_called) = (Vec::new(), false);
        let mut names = if script.is_session() { Names::default() } else { self.names().clone() };
        for (line, text) in (0..).zip(script.source.lines()) {
            let command = match Command::parse(text, Vocabulary { layout, names: &names }) {
                // A script that this one calls may give names.
                Err(_) if has_called => {
                    commands.push((line, text.to_owned()));
                    None
                }
                parsed => parsed.map_err(|why| script.fault(line, why.into()))?,
            };
            commands.extend(command.as_ref().map(|_| (line, text.to_owned())));
            match command {
                Some(Command::Language(language)) => layout = language.layout,
                Some(Command::Source(_)) => has_called = true,
                // If it is refused, the run will say so at its line.
                Some(Command::Name(name, meaning)) => _ = names.define(&name, &meaning, layout),
                _ => {}
            }
            if commands.len() > MAX_COMMANDS {
                return Err(format!(
                    "{} has more than the limit of {} commands",
                    script.name,
                    grouped(MAX_COMMANDS)
                )
                .into());
            }
        }
        commands.reverse();
        script.commands = commands;

        if !self.scripts.is_running() && !script.is_session() {
            // What the script drew from a pipe would be lost if it were taken back.
            self.collect_input_unless_restoring();
        }
        self.scripts.backup.get_or_insert_with(|| Box::new(self.workspace.fork()));
        if script.is_session() {
            self.workspace.start_over(program);
        } else {
            self.workspace.document.protect(path.to_owned(), "a script that `source` has read");
        }
        self.scripts.running.push(script);
        Ok(())
    }

    /// The program that a script starts from. For a saved session that is the file's, loaded as it was then.
    fn program_as_saved(&self, script: &Script) -> Result<Rc<Program>, Refusal> {
        let Some(format) = script.format else { return Ok(Rc::clone(self.workspace.document.program())) };
        let mut program = self.workspace.document.program_on_disk()?;
        if let Some(name) = script.header("language").filter(|_| format == Format::Second) {
            let recast = program.in_language(language_named(name)?, script.header("dialect"))?;
            program = Rc::new(match recast.language.sees_world {
                true => recast.in_world(world_of(script.headers(), &recast.setup.world)?)?,
                false => recast,
            });
        }
        // The first release took a `#!` line for row 0, and the cells in its sessions count from there.
        let is_saved = |program: &Program| script.header("program") == Some(&program.fingerprint());
        if is_saved(&program) {
            return Ok(program);
        }
        let mut others =
            [true, false].into_iter().filter_map(|is_code| program.with_shebang_as_code(is_code).ok());
        Ok(others.find(is_saved).map(Rc::new).unwrap_or_else(|| Rc::clone(&program)))
    }

    /// Runs the next command of the innermost script, or ends that script.
    pub(super) fn continue_script(&mut self) -> Result<(), Refusal> {
        let depth = self.scripts.running.len();
        let Some(script) = self.scripts.running.last_mut() else { return Ok(()) };
        if let Some((line, text)) = script.commands.pop() {
            let outcome = self
                .parse(&text)
                .and_then(|command| command.map_or(Ok(()), |command| self.dispatch(command)));
            return outcome.map_err(|refusal| self.scripts.running[depth - 1].fault(line, refusal));
        }
        if let Some(script) = self.scripts.running.pop().filter(Script::is_session) {
            self.host.drop_input();
            self.workspace.document.note_saved(&self.workspace.run.inputs().edits);
            self.notice(format!("restored {}, at step {}", script.name, grouped(self.step())));
        }
        if !self.scripts.is_running() {
            self.scripts.backup = None;
        }
        Ok(())
    }

    pub(super) fn abandon_scripts(&mut self) {
        if let Some(backup) = std::mem::take(&mut self.scripts).backup {
            self.workspace.roll_back_to(*backup);
            self.history_changed();
        }
    }
}
