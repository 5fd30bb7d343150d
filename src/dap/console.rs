//! Commands that are typed in the editor's console.

use serde_json::json;

use super::client::{Client, Outcome};
use super::requests::{Completions, Ticket};
use crate::debugger::{COMMANDS, Command, Reply, Session, complete, expression_names, written_up_to};

const MAX_ANSWER_BYTES: usize = 1 << 20;
/// A run that may never end is waited for this long. What it says later goes to the console by itself.
const MAX_SLICES: u32 = 64;

/// A line that is no command may be an expression.
pub fn command_of(session: &Session, line: &str) -> Result<Option<Command>, String> {
    session.parse(line).or_else(|refusal| match session.vocabulary().expression(line) {
        Ok(expression) => Ok(Some(Command::Print(expression))),
        Err(why) => Err(if begins_like_expression(session, line) { why } else { refusal.into() }),
    })
}

fn begins_like_expression(session: &Session, line: &str) -> bool {
    let first_word = line.split_whitespace().next().unwrap_or_default();
    !COMMANDS.iter().any(|spec| spec.is_called(first_word))
        && (!first_word.chars().all(|symbol| symbol.is_alphabetic() || symbol == '-')
            || expression_names(session.layout()).contains(&first_word))
}

pub fn text_of(reply: Reply, session: &Session) -> Option<String> {
    if reply != Reply::State {
        return reply.into_text(session);
    }
    let (json, is_whole) = written_up_to(MAX_ANSWER_BYTES, |room| session.run().snapshot().write_json(room));
    let excuse = "the state is too large for the console; `gridbug FILE --batch -x state` writes all of it";
    Some(if is_whole { String::from_utf8_lossy(&json).trim_end().to_owned() } else { excuse.to_owned() })
}

/// What a command has said so far. Its request is answered once it is done.
pub struct Answer {
    ticket: Ticket,
    lines: Vec<String>,
    bytes: usize,
    slices: u32,
}

impl Answer {
    pub fn new(ticket: Ticket) -> Self {
        Answer { ticket, lines: Vec::new(), bytes: 0, slices: 0 }
    }

    /// Tells whether there is room for more.
    pub fn add(&mut self, text: String) -> bool {
        self.bytes += text.len();
        self.lines.push(text);
        self.bytes <= MAX_ANSWER_BYTES
    }

    /// Counts a slice of work, and tells whether to wait no longer.
    pub fn is_overdue(&mut self, session: &Session, client: &Client) -> bool {
        let is_unpausable = client.freezes_until_answered() && session.seek_target().is_some();
        let will_end =
            session.completion().is_some() || (session.is_searching() && !client.freezes_until_answered());
        self.slices += u32::from(!will_end || is_unpausable);
        self.slices > MAX_SLICES
    }

    pub fn send(self, client: &mut Client) {
        client.respond(&self.ticket, Ok(json!({ "result": self.lines.join("\n"), "variablesReference": 0 })));
    }

    pub fn refuse(self, why: String, client: &mut Client) {
        client.respond(&self.ticket, Err(why));
    }
}

pub fn completions(session: &Session, asked: Completions, client: &Client) -> Outcome {
    let mut columns_left = asked.column.saturating_sub(client.first_column());
    let line = String::from_iter(asked.text.chars().take_while(|symbol| {
        columns_left = columns_left.saturating_sub(client.columns_in(symbol.encode_utf8(&mut [0; 4])));
        columns_left >= 0
    }));
    let (start, words) = complete(&line, session);
    let (before, stem) = line.split_at(start);
    let (start, length) =
        (client.first_completion_column() + client.columns_in(before), client.columns_in(stem));
    let targets =
        Vec::from_iter(words.iter().map(|word| json!({ "label": word, "start": start, "length": length })));
    Ok(json!({ "targets": targets }))
}
