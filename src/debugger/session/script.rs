//! Scripts, and saved sessions, which are scripts with a header.

use std::path::Path;
use std::rc::Rc;

use super::{Refusal, Reply, Run, Session};
use crate::core::words::{grouped, printable};
use crate::core::{Point, Target};
use crate::debugger::expr::{bytes_literal, literal_of};
use crate::debugger::program::language_named;
use crate::debugger::stops::Stops;
use crate::debugger::{Command, Program};
use crate::history::{EditKind, RunInputs};
use crate::source::{Source, Unit};

const HEADER: &str = "# gridbug session ";

/// A session is saved in the oldest format that can say all of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    First = 1,
    /// Its header chooses the language and the dialect, and it may have newer commands.
    Second = 2,
}

const MAX_SCRIPT_BYTES: usize = 64 << 20;
const MAX_COMMANDS: usize = 1_000_000;
const MAX_NESTING: usize = 16;

/// The scripts that are running, outermost first.
#[derive(Default)]
pub struct Scripts {
    running: Vec<Script>,
    /// The run as it was before the outermost.
    backup: Option<Box<Run>>,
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

    /// What a saved session's header says about `key`.
    fn header(&self, key: &str) -> Option<&str> {
        let mut header = self.source.lines().take_while(|line| line.starts_with('#'));
        header.find_map(|line| line.strip_prefix(&format!("# {key}:"))).map(str::trim)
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

/// What a saved session records about its program, to warn where it meets another.
fn identity(program: &Program) -> [(&'static str, String); 4] {
    let memory =
        program.start().view().data_area().map_or("none".to_owned(), |area| area.width().to_string());
    [
        ("language", program.language.name.to_owned()),
        ("dialect", program.setup.dialect.to_owned()),
        ("memory", memory),
        ("program", program.fingerprint()),
    ]
}

/// A warning for each way in which the session's program is not `program`.
fn differences(session: &Script, program: &Program) -> Vec<String> {
    let difference = |(key, ours): (&str, String)| {
        let how = match session.header(key)? {
            theirs if theirs == ours => return None,
            _ if key == "program" => "a different program".to_owned(),
            theirs => format!("{key} {}, and this run has {ours}", printable(theirs)),
        };
        Some(format!("{}: warning: this session was saved with {how}", session.name))
    };
    identity(program).into_iter().filter_map(difference).collect()
}

impl Session {
    pub(super) fn save(&mut self, path: &Path) -> Result<(), Refusal> {
        if self.program().on_disk && self.host.is_same_file(path, &self.run.program.path) {
            return Err("that is the program's own file; save the session under another name".into());
        }
        self.collect_input_unless_restoring();
        let lines = self.saved_lines();
        let text = lines.join("\n") + "\n";
        if text.len() > MAX_SCRIPT_BYTES || lines.len() > MAX_COMMANDS {
            return Err(
                "the session is beyond the limits for a script; `input clear` makes it smaller".into()
            );
        }
        self.write_file(path, text.as_bytes())?;
        self.run.kept_edits = self.timeline().inputs().edits.clone();
        self.notice(format!("saved the session in {}", path.display()));
        Ok(())
    }

    fn saved_lines(&self) -> Vec<String> {
        let commands = self.saved_commands();
        let names_stack = self.layout().has_stack
            && commands.iter().any(|line| !line.starts_with("input") && line.contains("stack"));
        let needs_second = self.program().is_recast || self.cycle().is_some() || names_stack;
        let format = if needs_second { Format::Second } else { Format::First };
        let identity = identity(self.program_on_disk()).map(|(key, value)| format!("# {key}: {value}"));
        [format!("{HEADER}{}", format as u8)].into_iter().chain(identity).chain(commands).collect()
    }

    fn saved_commands(&self) -> Vec<String> {
        let mut lines = vec![format!("seed {}", self.program().setup.seed)];
        let mut step = 0;
        let mut go_to = |lines: &mut Vec<String>, to: u64| {
            lines.extend((std::mem::replace(&mut step, to) != to).then(|| format!("goto {to}")));
        };

        let inputs = self.timeline().inputs();
        let piece_before = |next_edit: usize, from: usize| {
            let end = inputs.first_addition_in(&inputs.edits[next_edit..]);
            (&inputs.input[from..end.unwrap_or(inputs.input.len())], end.is_some() || inputs.input_closed)
        };
        let (first_piece, closed) = piece_before(0, 0);
        let pieces = first_piece.chunks(1 << 12).map(|piece| format!("input {}", bytes_literal(piece)));
        lines.extend(pieces.chain(closed.then(|| "input end".to_owned())));
        for (index, edit) in inputs.edits.iter().enumerate() {
            go_to(&mut lines, edit.step);
            lines.push(match &edit.kind {
                EditKind::Input { from } => {
                    format!("input {}", bytes_literal(piece_before(index + 1, *from).0))
                }
                EditKind::Set { target, value } => {
                    let character = value
                        .as_char()
                        .ok()
                        .filter(|&symbol| (' '..='~').contains(&symbol) && !"'\\".contains(symbol));
                    let character = character
                        .filter(|_| matches!(target, Target::Code(_)))
                        .map(|symbol| format!("'{symbol}'"));
                    format!(
                        "set {} = {}",
                        self.layout().name_of(*target),
                        character.unwrap_or_else(|| literal_of(value))
                    )
                }
            });
        }
        // Warnings are found by running, so the session runs past any that lie ahead.
        let past_warnings = self.warnings().filter_map(|note| Some(note.step? + 1)).max();
        past_warnings
            .into_iter()
            .filter(|&to| to > self.step().max(inputs.last_edit_step()))
            .for_each(|to| go_to(&mut lines, to));
        match self.cycle() {
            Some(_) => lines.extend(["loop".to_owned(), format!("goto {}", self.step())]),
            None => go_to(&mut lines, self.step()),
        }
        lines.extend(self.error().map(|_| "step".to_owned()));

        let mut last_id = 0;
        for stop in self.stops() {
            lines.push(stop.kind.to_string().replace(['\n', '\r'], " "));
            lines.extend(
                (std::mem::replace(&mut last_id, stop.id) + 1 != stop.id)
                    .then(|| format!("renumber {}", stop.id)),
            );
            lines.extend((!stop.enabled).then(|| format!("disable {}", stop.id)));
        }
        lines
    }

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
        let recast = self.program_as_saved(&script)?;
        let program = recast.as_ref().unwrap_or(self.program_on_disk());
        let mut layout = program.language.layout;
        if script.is_session() {
            differences(&script, program).into_iter().for_each(|warning| self.reply(Reply::Warning(warning)));
        }

        let mut commands = Vec::new();
        for (line, text) in (0..).zip(script.source.lines()) {
            if let Some(command) =
                Command::parse(text, layout).map_err(|why| script.fault(line, why.into()))?
            {
                commands.push((line, text.to_owned()));
                if let Command::Language(language) = command {
                    layout = language.layout;
                }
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
        self.scripts.backup.get_or_insert_with(|| Box::new(self.run.fork()));
        if let Some(program) = recast {
            (self.run.program, self.run.written) = (Rc::new(program), None);
        }
        if script.is_session() {
            self.run.stops = Stops::default();
            self.begin_again(RunInputs::new(self.limits.last_step));
        } else {
            self.scripts_read.insert(path.to_owned());
        }
        self.scripts.running.push(script);
        Ok(())
    }

    /// The program as a saved session needs it loaded, if that is not as it is now.
    fn program_as_saved(&self, script: &Script) -> Result<Option<Program>, Refusal> {
        let Some(format) = script.format else { return Ok(None) };
        let recast = match script.header("language").filter(|_| format == Format::Second) {
            Some(name) => {
                Some(self.program_on_disk().recast(language_named(name)?, script.header("dialect"))?)
            }
            None => None,
        };
        // The first release took a `#!` line for row 0, and the cells in its sessions count from there.
        let is_saved = |program: &Program| script.header("program") == Some(&program.fingerprint());
        let program = recast.as_ref().unwrap_or(self.program_on_disk());
        if is_saved(program) {
            return Ok(recast);
        }
        let mut others =
            [true, false].into_iter().filter_map(|is_code| program.with_shebang_as_code(is_code).ok());
        Ok(others.find(is_saved).or(recast))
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
            self.run.kept_edits = self.timeline().inputs().edits.clone();
            self.notice(format!("restored {}, at step {}", script.name, grouped(self.step())));
        }
        if !self.scripts.is_running() {
            self.scripts.backup = None;
        }
        Ok(())
    }

    pub(super) fn abandon_scripts(&mut self) {
        if let Some(backup) = std::mem::take(&mut self.scripts).backup {
            // A file that the script wrote stays written.
            let written = self
                .run
                .written
                .take()
                .filter(|_| self.run.program.source.bytes() == backup.program.source.bytes());
            self.run = Run { written: written.or(backup.written), ..*backup };
            self.analyses.reset();
            self.revision += 1;
        }
    }
}

impl Run {
    fn fork(&self) -> Self {
        Run {
            program: Rc::clone(&self.program),
            timeline: self.timeline.fork(),
            stops: self.stops.clone(),
            written: self.written.clone(),
            kept_edits: self.kept_edits.clone(),
            cycle: self.cycle.clone(),
            reason: self.reason.clone(),
        }
    }
}
