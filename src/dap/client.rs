//! The editor: how it counts, and what is to be sent to it.

use std::time::Duration;

use serde_json::{Value as Json, json};

use super::framing::write_framed;
use super::requests::{Initialize, Ticket};
use crate::core::Point;
use crate::debugger::Program;
use crate::source::Position;

/// What editors call themselves.
const HELIX: &str = "hx";
const NEOVIM: &str = "neovim";
const VS_CODE: &str = "vscode";

/// A response's body, or its error.
pub type Outcome = Result<Json, String>;

#[derive(Default)]
pub struct Client {
    pub habits: Initialize,
    last_seq: u64,
    unsent: Vec<u8>,
}

impl Client {
    pub fn take_unsent(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.unsent)
    }

    fn send(&mut self, mut message: Json) {
        self.last_seq += 1;
        message["seq"] = self.last_seq.into();
        write_framed(&mut self.unsent, &message.to_string());
    }

    pub fn respond(&mut self, ticket: &Ticket, outcome: Outcome) {
        let mut response = json!({ "type": "response", "request_seq": ticket.seq, "command": ticket.command, "success": outcome.is_ok() });
        match outcome {
            Ok(Json::Null) => {}
            Ok(body) => response["body"] = body,
            Err(why) => {
                // Helix shows only the body. The text is no variable of the format, since Neovim misreads a % in one.
                response["body"] = json!({ "error": { "id": 1, "format": why } });
                response["message"] = why.into();
            }
        }
        self.send(response);
    }

    pub fn tell(&mut self, event: &str, body: Json) {
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    /// A line of gridbug's own in the console.
    pub fn remark(&mut self, line: &str) {
        self.tell("output", json!({ "category": "console", "output": format!("{line}\n") }));
    }

    fn is_helix(&self) -> bool {
        self.habits.client_id.as_deref() == Some(HELIX)
    }

    /// Helix has no console, so there a command may stand where an expression is asked for.
    pub fn has_console(&self) -> bool {
        !self.is_helix()
    }

    /// Helix takes no key, not even the one to pause, until its `evaluate` has a response.
    pub fn freezes_until_answered(&self) -> bool {
        self.is_helix()
    }

    /// Helix 25.07 neither follows a program nor pauses it until after a first stop. One that names no
    /// thread has no other effect there.
    pub fn catch_attention(&mut self) {
        if self.is_helix() {
            self.tell("stopped", json!({ "reason": "entry" }));
        }
    }

    /// Helix 25.07 loses a stop that comes together with the response to its move.
    pub fn time_to_digest(&self) -> Duration {
        Duration::from_millis(if self.is_helix() { 40 } else { 0 })
    }

    /// The protocol counts UTF-16 units, but two editors take a column for their own kind.
    pub fn columns_in(&self, text: &str) -> i64 {
        match self.habits.client_id.as_deref() {
            Some(NEOVIM) => text.len() as i64,
            Some(HELIX) => text.chars().count() as i64,
            _ => text.encode_utf16().count() as i64,
        }
    }

    fn first_line(&self) -> i64 {
        self.habits.lines_start_at1.unwrap_or(true).into()
    }

    pub fn first_column(&self) -> i64 {
        self.habits.columns_start_at1.unwrap_or(true).into()
    }

    /// These two count a completion's start from 0, though they say that their columns start at 1.
    pub fn first_completion_column(&self) -> i64 {
        if matches!(self.habits.client_id.as_deref(), Some(NEOVIM | VS_CODE)) {
            0
        } else {
            self.first_column()
        }
    }

    /// `object`, with the `source`, `line` and `column` of a cell.
    pub fn located(&self, object: Json, program: &Program, at: Point) -> Json {
        self.placed(object, program, program.position_of(at))
    }

    /// The same for a cursor, which can only go where the file has text or a line's end.
    pub fn located_in_text(&self, object: Json, program: &Program, at: Point) -> Json {
        let (line, before) = program.nearest_place(at);
        self.placed(object, program, Position { line, column: self.columns_in(before) })
    }

    fn placed(&self, mut object: Json, program: &Program, Position { line, column }: Position) -> Json {
        let path = &program.path;
        object["source"] = json!({ "name": path.file_name().unwrap_or_default().to_string_lossy(), "path": path.to_string_lossy() });
        object["line"] = counted(line, self.first_line()).into();
        object["column"] = counted(column, self.first_column()).into();
        object
    }

    pub fn line_of(&self, program: &Program, at: Point) -> i64 {
        counted(program.position_of(at).line, self.first_line())
    }

    /// With no column, the row's first cell.
    pub fn cell_at(&self, program: &Program, line: i64, column: Option<i64>) -> Option<Point> {
        let column = column.map_or(0, |column| column.saturating_sub(self.first_column()));
        program.cell_at(Position { line: line.saturating_sub(self.first_line()), column })
    }
}

fn counted(number: i64, first: i64) -> i64 {
    number.saturating_add(first).min(i32::MAX.into())
}
