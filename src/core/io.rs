//! A program's input and output, as a step sees them.

use encoding_rs::{Encoding, UTF_8, UTF_16LE, WINDOWS_1252};

use super::{Lint, Lints, Note, Point};

/// Why a step could not be taken. The machine is as it was before the attempt.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trap {
    Error(String),
    NeedsInput,
}

impl From<String> for Trap {
    fn from(message: String) -> Self {
        Trap::Error(message)
    }
}

/// The input that is known so far.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub bytes: &'a [u8],
    /// Whether the end of `bytes` is the end of the input, rather than a reason to wait.
    pub closed: bool,
}

/// How far a run has come in its input and output. The bytes themselves live outside the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IoMarks {
    pub read: usize,
    /// How much input the run depends on, look-ahead included. The end counts as one more byte.
    pub seen: usize,
    pub written: u64,
}

pub struct Io<'a> {
    input: Input<'a>,
    marks: IoMarks,
    fresh: &'a mut Vec<u8>,
    /// Whether a folder may put a new question to its disk.
    pub(super) reaches_disk: bool,
    /// The step at which the run began.
    pub step: u64,
    /// The plain step that is being taken.
    pub now: u64,
    /// Work beyond that of ordinary steps, in steps' worth, so that slow steps end a slice early.
    pub effort: u64,
    /// The lints that have not warned yet.
    pub lints: Lints,
    /// A run returns after the step that adds to these, so that they all belong to its last step.
    pub warnings: Vec<(Lint, Note)>,
}

impl<'a> Io<'a> {
    /// Output is appended to `fresh`.
    pub fn new(input: Input<'a>, marks: IoMarks, fresh: &'a mut Vec<u8>) -> Self {
        Io {
            input,
            marks,
            fresh,
            reaches_disk: true,
            step: 0,
            now: 0,
            effort: 0,
            lints: Lints::NONE,
            warnings: Vec::new(),
        }
    }

    /// For steps that are only looked at. One that wants input, or anything new from the disk, traps
    /// with [`Trap::NeedsInput`].
    pub fn cut_off(fresh: &'a mut Vec<u8>) -> Self {
        Io::new(Input { bytes: &[], closed: false }, IoMarks::default(), fresh).without_disk()
    }

    /// A step that wants anything new from the disk then traps with [`Trap::NeedsInput`].
    pub fn without_disk(self) -> Self {
        Io { reaches_disk: false, ..self }
    }

    #[inline]
    pub fn warn(&mut self, lint: Lint, note: impl FnOnce() -> Note) {
        if self.lints.contains(lint) {
            self.add_warning(lint, note);
        }
    }

    /// [`warn`](Self::warn) with a note that has no remedy.
    #[inline]
    pub fn warn_at(&mut self, lint: Lint, at: Point, text: impl FnOnce() -> String) {
        self.warn(lint, || Note::new(at, text()));
    }

    #[cold]
    #[inline(never)]
    fn add_warning(&mut self, lint: Lint, note: impl FnOnce() -> Note) {
        self.lints = self.lints.without(lint);
        self.warnings.push((lint, note()));
    }

    /// Whether a run with that budget has to return before its next step.
    #[inline]
    pub fn ends_run(&self, budget: u64) -> bool {
        self.effort > budget || !self.warnings.is_empty()
    }

    /// Whether the input has ended without a single byte.
    pub fn has_no_input(&self) -> bool {
        self.input.closed && self.input.bytes.is_empty()
    }

    pub fn marks(&self) -> IoMarks {
        self.marks
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) {
        self.fresh.extend_from_slice(bytes);
        self.marks.written += bytes.len() as u64;
        self.effort += bytes.len() as u64;
    }

    pub fn write_number(&mut self, number: i64) {
        self.write(number.to_string().as_bytes());
    }

    pub fn write_char(&mut self, character: char) {
        self.write(character.encode_utf8(&mut [0; 4]).as_bytes());
    }

    /// Runs `read`, and takes back what it consumed if it traps.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Trap>) -> Result<T, Trap> {
        let before = self.marks;
        read(self).inspect_err(|_| self.rewind(before))
    }

    /// Takes back what a step that fails has read and written.
    pub fn rewind(&mut self, to: IoMarks) {
        self.fresh.truncate(self.fresh.len() - (self.marks.written - to.written) as usize);
        self.marks = to;
    }

    /// One raw byte; `None` at the end.
    pub fn read_byte(&mut self) -> Result<Option<u8>, Trap> {
        let byte = self.byte_at(self.marks.read)?;
        self.marks.read += usize::from(byte.is_some());
        Ok(byte)
    }

    /// The next raw byte if it is there already, so that reading it cannot trap.
    #[inline]
    pub fn read_byte_at_hand(&mut self) -> Option<u8> {
        (self.marks.read < self.input.bytes.len()).then(|| self.read_byte().ok())??
    }

    /// One character of text; `None` at the end.
    pub fn read_char(&mut self) -> Result<Option<char>, Trap> {
        self.read_char_if(|_| true)
    }

    /// The next character, if `wanted`; otherwise it stays unread.
    pub fn read_char_if(&mut self, wanted: impl Fn(char) -> bool) -> Result<Option<char>, Trap> {
        let next = self.char_at(self.marks.read)?.filter(|&(character, _)| wanted(character));
        let Some((character, end)) = next else { return Ok(None) };
        self.marks.read = end;
        self.effort += 1;
        Ok(Some(character))
    }

    pub fn peek_char(&mut self) -> Result<Option<char>, Trap> {
        Ok(self.char_at(self.marks.read)?.map(|(character, _)| character))
    }

    pub fn skip_while(&mut self, unwanted: impl Fn(char) -> bool) -> Result<(), Trap> {
        while self.read_char_if(&unwanted)?.is_some() {}
        Ok(())
    }

    /// Reads one of `marks` only if a digit follows it, as for a sign or a decimal point.
    pub fn read_before_digit(&mut self, marks: &[char]) -> Result<Option<char>, Trap> {
        match self.char_at(self.marks.read)? {
            Some((mark, end)) if marks.contains(&mark) => {
                let digit_follows = self.char_at(end)?.is_some_and(|(next, _)| next.is_ascii_digit());
                self.read_char_if(|_| digit_follows)
            }
            _ => Ok(None),
        }
    }

    pub fn read_digit(&mut self) -> Result<Option<char>, Trap> {
        self.read_char_if(|character| character.is_ascii_digit())
    }

    fn byte_at(&mut self, index: usize) -> Result<Option<u8>, Trap> {
        let byte = self.input.bytes.get(index).copied();
        if byte.is_none() && !self.input.closed {
            return Err(Trap::NeedsInput);
        }
        self.marks.seen = self.marks.seen.max(index.min(self.input.bytes.len()) + 1);
        Ok(byte)
    }

    /// The character at `index` and where it ends. A byte-order mark chooses the encoding and is
    /// skipped; a byte that is not UTF-8 is read as Windows-1252.
    fn char_at(&mut self, index: usize) -> Result<Option<(char, usize)>, Trap> {
        match self.byte_at(0)? {
            Some(0xef) if self.byte_at(1)? == Some(0xbb) => _ = self.byte_at(2)?,
            Some(0xfe | 0xff) => _ = self.byte_at(1)?,
            _ => {}
        }
        match Encoding::for_bom(self.input.bytes).unwrap_or((UTF_8, 0)) {
            (encoding, mark) if encoding == UTF_8 => self.utf8_at(index.max(mark)),
            (encoding, mark) => self.utf16_at(index.max(mark), encoding == UTF_16LE),
        }
    }

    fn utf8_at(&mut self, index: usize) -> Result<Option<(char, usize)>, Trap> {
        let Some(first) = self.byte_at(index)? else { return Ok(None) };
        let mut end = index + 1;
        loop {
            match str::from_utf8(&self.input.bytes[index..end]) {
                Ok(text) => return Ok(text.chars().next().map(|character| (character, end))),
                Err(cut) if cut.error_len().is_none() && self.byte_at(end)?.is_some() => end += 1,
                Err(_) => {
                    let character = WINDOWS_1252.decode_without_bom_handling(&[first]).0.chars().next();
                    return Ok(character.map(|character| (character, index + 1)));
                }
            }
        }
    }

    fn utf16_at(&mut self, index: usize, little_endian: bool) -> Result<Option<(char, usize)>, Trap> {
        let mut unit_at = |index: usize| -> Result<Option<u16>, Trap> {
            let pair = self.byte_at(index)?.zip(self.byte_at(index + 1)?);
            Ok(pair.map(|(a, b)| u16::from_le_bytes(if little_endian { [a, b] } else { [b, a] })))
        };
        let Some(first) = unit_at(index)? else { return Ok(None) };
        let second = if (0xd800..0xdc00).contains(&first) { unit_at(index + 2)? } else { None };
        let decoded = char::decode_utf16(std::iter::once(first).chain(second)).next().and_then(Result::ok);
        let character = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
        Ok(Some((character, index + 2 * character.len_utf16())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(bytes: &[u8], closed: bool) -> Result<String, Trap> {
        let mut fresh = Vec::new();
        let mut io = Io::new(Input { bytes, closed }, IoMarks::default(), &mut fresh);
        std::iter::from_fn(|| io.read_char().transpose()).collect()
    }

    #[test]
    fn text_reads_alike_in_every_encoding() {
        for bytes in [
            &b"2\xc3\xa9"[..],
            b"\xef\xbb\xbf2\xc3\xa9",
            b"2\xe9",
            b"\xff\xfe2\0\xe9\0",
            b"\xfe\xff\x002\0\xe9",
        ] {
            assert_eq!(text_of(bytes, true).unwrap(), "2é");
        }
        assert_eq!(text_of(b"\xff\xfe\x3d\xd8\x00\xde", true).unwrap(), "😀");
    }

    #[test]
    fn half_a_character_waits_for_the_rest() {
        assert_eq!(text_of(b"\xc3", false), Err(Trap::NeedsInput));
    }
}
