//! The editor's breakpoints, as stop points of the session. Those from the console stay apart.

use std::mem::discriminant;
use std::path::PathBuf;

use serde_json::{Value as Json, json};

use super::client::Client;
use super::requests::{DataBreakpoint, SourceBreakpoint};
use crate::debugger::{Command, LogRow, Reply, Session, Site, Stop, tokens};

#[derive(PartialEq)]
pub enum Requested {
    InSource(PathBuf, SourceBreakpoint),
    OnData(DataBreakpoint),
}

struct Breakpoint {
    id: u64,
    requested: Requested,
    placed: Result<Placed, String>,
}

struct Placed {
    stop: Stop,
    /// Of a log message: the texts around its values.
    texts: Vec<String>,
    warning: Option<String>,
}

#[derive(Default)]
pub struct Breakpoints {
    list: Vec<Breakpoint>,
    last_id: u64,
}

pub const NOT_LAUNCHED: &str = "no program has been launched yet";

impl Breakpoints {
    /// Replaces those in that source, or with none those on data. One that stays keeps its numbers.
    pub fn replace(
        &mut self,
        source: Option<&PathBuf>,
        requests: Vec<Requested>,
        mut session: Option<&mut Session>,
        client: &Client,
    ) -> Json {
        let is_replaced = |own: &mut Breakpoint| match &own.requested {
            Requested::InSource(path, _) => Some(path) == source,
            Requested::OnData(_) => source.is_none(),
        };
        let (mut staying, gone): (Vec<_>, Vec<_>) =
            self.list.extract_if(.., is_replaced).partition(|old| requests.contains(&old.requested));
        gone.iter().for_each(|old| old.remove(session.as_deref_mut()));
        let mut reports = Vec::new();
        for requested in requests {
            let mut own = match staying.iter().position(|old| old.requested == requested) {
                Some(index) => staying.swap_remove(index),
                None => {
                    self.last_id += 1;
                    Breakpoint { id: self.last_id, requested, placed: Err(NOT_LAUNCHED.to_owned()) }
                }
            };
            if let (Some(session), Err(_)) = (session.as_deref_mut(), &own.placed) {
                own.placed = own.requested.place(session, client);
            }
            reports.push(own.report(session.as_deref(), client));
            self.list.push(own);
        }
        // Of two equal ones, only one may have been asked for again.
        staying.iter().for_each(|old| old.remove(session.as_deref_mut()));
        json!({ "breakpoints": reports })
    }

    /// Those that came before the launch.
    pub fn place_all(&mut self, session: &mut Session, client: &mut Client) {
        for own in &mut self.list {
            own.placed = own.requested.place(session, client);
            own.announce(session, client);
        }
    }

    /// Follows those that a command has moved, and lets go of those that it has deleted.
    pub fn review(&mut self, session: &Session, client: &mut Client) {
        for own in &mut self.list {
            let Ok(Placed { stop, .. }) = &mut own.placed else { continue };
            let is_it =
                |now: &&Stop| now.id == stop.id && discriminant(&now.kind) == discriminant(&stop.kind);
            match session.stops().iter().find(is_it) {
                Some(now) if now.kind.site() == stop.kind.site() => continue,
                Some(now) => *stop = now.clone(),
                None => own.placed = Err("a command in the console has deleted it".to_owned()),
            }
            own.announce(session, client);
        }
    }

    fn of_stop(&self, id: u32) -> Option<(u64, &Placed)> {
        let mut placed = self.list.iter().filter_map(|own| Some((own.id, own.placed.as_ref().ok()?)));
        placed.find(|(_, placed)| placed.stop.id == id)
    }

    pub fn id_of_stop(&self, stop: u32) -> Option<u64> {
        self.of_stop(stop).map(|(id, _)| id)
    }

    pub fn log_message(&self, row: &LogRow, session: &Session) -> String {
        let values = row.shown_values(session.layout().notation);
        match self.of_stop(row.id).and_then(|(_, placed)| placed.texts.split_first()) {
            Some((first, rest)) => {
                rest.iter().zip(values).fold(first.clone(), |message, (text, value)| message + &value + text)
            }
            None => format!("log point {}, step {}: {}", row.id, row.step, Vec::from_iter(values).join(", ")),
        }
    }
}

impl Breakpoint {
    fn remove(&self, session: Option<&mut Session>) {
        if let (Some(session), Ok(placed)) = (session, &self.placed) {
            _ = session.execute(Command::Delete(Some(placed.stop.id)));
        }
    }

    fn announce(&self, session: &Session, client: &mut Client) {
        let report = self.report(Some(session), client);
        client.tell("breakpoint", json!({ "reason": "changed", "breakpoint": report }));
    }

    fn report(&self, session: Option<&Session>, client: &Client) -> Json {
        let problem = self.placed.as_ref().map_or_else(Some, |placed| placed.warning.as_ref());
        let mut report = json!({ "id": self.id, "verified": problem.is_none() });
        if let Some(problem) = problem {
            report["message"] = problem.as_str().into();
        }
        if let Requested::InSource(_, requested) = &self.requested {
            report["line"] = requested.line.into();
        }
        let (Some(session), Ok(placed)) = (session, &self.placed) else { return report };
        match placed.stop.kind.site() {
            Some(Site::Cell(at)) => {
                return client.located(report, session.program(), session.view().instruction_at(at).min);
            }
            Some(row) => report["line"] = client.line_of(session.program(), row.first_cell()).into(),
            None => {}
        }
        report
    }
}

impl Requested {
    fn place(&self, session: &mut Session, client: &Client) -> Result<Placed, String> {
        let (line, texts) = self.command(session, client)?;
        let replies = session.execute_aside(session.parse(&line)?.ok_or("it is no command")?)?;
        let warning = replies
            .into_iter()
            .find_map(|reply| if let Reply::Warning(text) = reply { Some(text) } else { None });
        Ok(Placed { stop: session.stops().last().cloned().ok_or("it makes no stop point")?, texts, warning })
    }

    fn command(&self, session: &Session, client: &Client) -> Result<(String, Vec<String>), String> {
        let given = |text: &Option<String>| text.clone().filter(|text| !text.trim().is_empty());
        let checked = |text: &str| session.vocabulary().expression(text).map(|own| own.text().to_owned());
        let requested = match self {
            Requested::OnData(DataBreakpoint { data_id, access_type, condition }) => {
                if given(condition).is_some() {
                    return Err(
                        "a data breakpoint takes no condition; give `break if EXPR` in the console".into()
                    );
                }
                if access_type.as_deref().is_some_and(|access| access != "write") {
                    return Err("a data breakpoint stops only where the value changes".into());
                }
                return Ok((format!("watch {}", checked(data_id)?), Vec::new()));
            }
            Requested::InSource(path, requested) if session.is_own_file(path) => requested,
            Requested::InSource(..) => return Err("this file is not the program".to_owned()),
        };
        let at = client
            .cell_at(session.program(), requested.line, requested.column)
            .ok_or("that place is no part of the program")?;
        let site = if requested.column.is_some() { Site::Cell(at) } else { Site::Row(at.y) };
        let condition = given(&requested.condition).map(|text| checked(&text)).transpose()?;
        let condition = condition.map(|text| format!(" if {text}")).unwrap_or_default();
        let Some(message) = given(&requested.log_message) else {
            return Ok((format!("break {site}{condition}"), Vec::new()));
        };
        let (texts, values) = split_message(&message)?;
        let values = values.into_iter().map(checked).collect::<Result<Vec<_>, _>>()?;
        let values = if values.is_empty() { "step".to_owned() } else { values.join(", ") };
        Ok((format!("log {site} {values}{condition}"), texts))
    }
}

/// The texts of a log message, and the expressions in braces between them.
fn split_message(mut message: &str) -> Result<(Vec<String>, Vec<&str>), String> {
    let (mut texts, mut values) = (Vec::new(), Vec::new());
    while let Some((text, rest)) = message.split_once('{') {
        let (end, _) =
            tokens(rest).find(|&(_, token)| token == "}").ok_or("the log message has a { without its }")?;
        texts.push(text.to_owned());
        values.push(&rest[..end]);
        message = &rest[end + 1..];
    }
    texts.push(message.to_owned());
    Ok((texts, values))
}
