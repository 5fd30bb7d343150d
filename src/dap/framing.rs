//! Messages on a stream: `Content-Length: N`, a blank line, and N bytes.

use std::io::Write;

pub const MAX_MESSAGE_BYTES: usize = 4 << 20;

/// So much of a line's end is enough to tell a header.
const LINE_END_BYTES: usize = 64;

pub fn write_framed(out: &mut Vec<u8>, body: &str) {
    _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len());
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("a message has no valid Content-Length")]
    NoLength,
    #[error("a message is larger than the limit of {} MiB", MAX_MESSAGE_BYTES >> 20)]
    TooLarge,
    #[error("a message is shorter than its Content-Length")]
    CutShort,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Between,
    NoLengthYet,
    /// After a fault, which has been reported.
    Lost,
    Header {
        length: usize,
    },
    Body {
        length: usize,
    },
}

/// Takes a stream apart, a byte at a time.
///
/// A line that ends in a length always begins a message, since JSON cannot hold such a line. So a
/// wrong length costs only its own message, and no length is ever waited out.
#[derive(Default)]
pub struct Deframer {
    state: State,
    line_end: Vec<u8>,
    body: Vec<u8>,
}

impl Deframer {
    /// Gives what the byte completes.
    pub fn take(&mut self, byte: u8) -> Option<Result<Vec<u8>, Fault>> {
        let line = self.take_line(byte);
        let (state, outcome) = match (self.state, line.as_deref().and_then(length_in), line.as_deref()) {
            (State::Body { .. }, Some(length), _) => (State::Header { length }, Some(Err(Fault::CutShort))),
            (_, Some(length), _) => (State::Header { length }, None),
            (State::Body { length }, ..) => {
                self.body.push(byte);
                if self.body.len() < length {
                    return None;
                }
                (State::Between, Some(Ok(std::mem::take(&mut self.body))))
            }
            (State::Header { length }, _, Some([])) if length > MAX_MESSAGE_BYTES => {
                (State::Lost, Some(Err(Fault::TooLarge)))
            }
            (State::Header { length: 0 }, _, Some([])) => (State::Between, Some(Ok(Vec::new()))),
            (State::Header { length }, _, Some([])) => (State::Body { length }, None),
            (State::Between, _, None) if !byte.is_ascii_whitespace() => (State::NoLengthYet, None),
            (State::NoLengthYet, _, Some([])) => (State::Lost, Some(Err(Fault::NoLength))),
            _ => return None,
        };
        self.state = state;
        self.body = Vec::new();
        outcome
    }

    /// The end of the line that the byte ends.
    fn take_line(&mut self, byte: u8) -> Option<Vec<u8>> {
        if byte == b'\n' {
            return Some(std::mem::take(&mut self.line_end).trim_ascii().to_ascii_lowercase());
        }
        if self.line_end.len() == 2 * LINE_END_BYTES {
            self.line_end.drain(..LINE_END_BYTES);
        }
        self.line_end.push(byte);
        None
    }
}

fn length_in(line: &[u8]) -> Option<usize> {
    let (name, digits) = line.split_at(line.iter().rposition(|byte| !byte.is_ascii_digit())? + 1);
    let is_length = !digits.is_empty() && name.trim_ascii_end().ends_with(b"content-length:");
    is_length.then(|| String::from_utf8_lossy(digits).parse().unwrap_or(usize::MAX))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn messages(stream: &[u8]) -> Vec<Result<String, Fault>> {
        let mut deframer = Deframer::default();
        let taken = stream.iter().filter_map(|&byte| deframer.take(byte));
        taken.map(|message| message.map(|body| String::from_utf8_lossy(&body).into_owned())).collect()
    }

    #[test]
    fn each_fault_is_told_once_and_the_next_message_is_read() {
        let faults = [
            ("Content-Length: 99999999999999999999999\r\n\r\n{\n\n}", Fault::TooLarge),
            ("Content-Length: 5000000\r\n\r\n", Fault::TooLarge),
            ("Content-Length: -2\r\n\r\n{}", Fault::NoLength),
            ("Content-Type: text\r\n\r\n{}", Fault::NoLength),
            ("Content-Length: 500\r\n\r\n{}", Fault::CutShort),
        ];
        for (stream, fault) in faults {
            let stream = format!("{stream}A: b\r\ncontent-length:2\r\nC: d\r\n\r\n[]\r\n\r\n");
            assert_eq!(messages(stream.as_bytes()), [Err(fault), Ok("[]".to_owned())], "{stream}");
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_message_is_read_whatever_comes_before_it(junk in "(Content-Length: ?|[0-9]{1,3}|\r\n|\n|.){0,12}", text in ".{0,200}") {
            let (mut stream, body) = (junk.into_bytes(), serde_json::json!([text]).to_string());
            write_framed(&mut stream, &body);
            prop_assert_eq!(messages(&stream).pop(), Some(Ok(body)));
        }
    }
}
