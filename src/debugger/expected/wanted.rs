//! The text that a program should write, and how far some output agrees with it.

use std::rc::Rc;

use crate::history::Epoch;
use crate::source::Source;

pub const MAX_BYTES: usize = 8 << 20;

/// How many bytes of a line are shown on each side of a difference.
const CONTEXT: usize = 24;

/// The output that a program should write. Clones share the text.
#[derive(Clone)]
pub struct Expected {
    file: Rc<[u8]>,
    at_start: Matcher,
    epoch: Epoch,
    case: Option<Rc<str>>,
}

impl Expected {
    pub fn new(file: Vec<u8>) -> Result<Self, String> {
        if file.len() > MAX_BYTES {
            return Err(format!("the expected output holds at most {} MiB", MAX_BYTES >> 20));
        }
        Ok(Expected { at_start: Matcher::new(&file), file: file.into(), epoch: Epoch::fresh(), case: None })
    }

    pub fn of_case(self, name: &str) -> Self {
        Expected { case: Some(name.into()), ..self }
    }

    /// The case that it belongs to. It then only goes with that case's input.
    pub fn case(&self) -> Option<&str> {
        self.case.as_deref()
    }

    /// The bytes as the user gave them.
    pub fn file(&self) -> &[u8] {
        &self.file
    }

    /// A matcher that has taken no output yet.
    pub fn matcher(&self) -> Matcher {
        self.at_start.clone()
    }

    /// It tells this text from every other that has been expected.
    pub fn epoch(&self) -> Epoch {
        self.epoch
    }
}

/// A place in the wanted text. Since no line of that ends in a blank, the place alone tells which
/// bytes may come next.
#[derive(Clone)]
pub struct Matcher {
    /// The file as its decoded lines, and as its very bytes: a program's own output, kept in a file,
    /// always matches. Those that still fit, each with its place; never none.
    readings: Vec<(Rc<[u8]>, usize)>,
    /// What has come since the last byte that counted: line ends beyond the text's end, then blanks.
    extra_lines: usize,
    extra_blanks: usize,
}

/// Where output and wanted text part. Both texts are of that line, and begin at the same column.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    pub line: usize,
    pub column: usize,
    pub wanted: String,
    pub written: String,
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r')
}

/// Without what does not count.
fn joined<'a>(lines: impl Iterator<Item = &'a [u8]>) -> Rc<[u8]> {
    let trimmed =
        lines.map(|line| &line[..line.iter().rposition(|&byte| !is_blank(byte)).map_or(0, |last| last + 1)]);
    let mut text = trimmed.collect::<Vec<_>>().join(&b'\n');
    while text.pop_if(|last| *last == b'\n').is_some() {}
    text.into()
}

impl Matcher {
    pub fn new(file: &[u8]) -> Self {
        let decoded = joined(Source::decode(file.to_vec()).lines().map(str::as_bytes));
        let mut readings = vec![(decoded, 0), (joined(file.split(|&byte| byte == b'\n')), 0)];
        readings.dedup();
        Matcher { readings, extra_lines: 0, extra_blanks: 0 }
    }

    /// Takes bytes for as long as they can be part of a match, and tells how many those are.
    pub fn take(&mut self, bytes: &[u8]) -> usize {
        bytes.iter().take_while(|&&byte| self.take_byte(byte)).count()
    }

    fn take_byte(&mut self, byte: u8) -> bool {
        let advance = |text: &[u8], place: usize| match text.get(place) {
            Some(&wanted) if wanted == byte => Some(1),
            None if byte == b'\n' => Some(0),
            None | Some(b'\n') if is_blank(byte) => Some(0),
            _ => None,
        };
        let Some(first) = self.readings.iter().find_map(|(text, place)| advance(text, *place)) else {
            return false;
        };
        self.readings.retain_mut(|(text, place)| advance(text, *place).map(|by| *place += by).is_some());
        (self.extra_lines, self.extra_blanks) = match (first, byte) {
            (0, b'\n') => (self.extra_lines + 1, 0),
            (0, _) => (self.extra_lines, self.extra_blanks + 1),
            _ => (0, 0),
        };
        true
    }

    pub fn is_complete(&self) -> bool {
        self.readings.iter().any(|(text, place)| *place == text.len())
    }

    /// How many bytes of the wanted text it has met.
    pub fn agreed(&self) -> usize {
        self.readings[0].1
    }

    /// What is still to be written.
    pub fn rest(&self) -> &[u8] {
        let (text, place) = &self.readings[0];
        &text[*place..]
    }

    /// What there is to say if `next` follows; with none, if the output ends here.
    pub fn difference(&self, next: &[u8]) -> Difference {
        let (text, place) = &self.readings[0];
        let (done, rest) = text.split_at(*place);
        let line =
            done.rsplit(|&byte| byte == b'\n').next().filter(|_| self.extra_lines == 0).unwrap_or_default();
        let is_whole = |byte: &&u8| **byte & 0xc0 != 0x80;
        let before = &line[line.len().saturating_sub(CONTEXT)..];
        let before = &before[before.iter().position(|byte| is_whole(&byte)).unwrap_or(0)..];
        let shown = |parts: &[&[u8]]| String::from_utf8_lossy(&parts.concat()).replace('\n', "⏎");
        let up_to_line_end = |bytes: &[u8]| {
            let length = bytes.iter().position(|&byte| byte == b'\n').map_or(bytes.len(), |end| end.max(1));
            let cut = (CONTEXT..length).find(|&cut| is_whole(&&bytes[cut])).unwrap_or(length);
            bytes[..cut].to_vec()
        };
        let blanks = if next.is_empty() { 0 } else { self.extra_blanks };
        Difference {
            line: 1 + done.iter().filter(|&&byte| byte == b'\n').count() + self.extra_lines,
            column: 1 + line.iter().filter(is_whole).count() + blanks,
            wanted: shown(&[before, &up_to_line_end(rest)]),
            written: shown(&[before, &b" ".repeat(blanks.min(CONTEXT)), &up_to_line_end(next)]),
        }
    }
}
