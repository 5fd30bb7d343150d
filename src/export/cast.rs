//! An asciicast, version 2: a header, then what the terminal is sent and when.

use std::io;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Size;
use serde_json::json;

use crate::tui::escape_codes;

const CLEAR_AND_HIDE_CURSOR: &str = "\x1b[2J\x1b[?25l";
const SHOW_CURSOR: &str = "\x1b[?25h";

pub struct Cast {
    lines: String,
    last: Buffer,
}

impl Cast {
    pub fn new(size: Size) -> Self {
        let header = json!({ "version": 2, "width": size.width, "height": size.height, "env": { "TERM": "xterm-256color" } });
        Cast { lines: format!("{header}\n"), last: Buffer::empty(size.into()) }
    }

    pub fn add(&mut self, frame: Buffer, time: Duration) -> io::Result<()> {
        let mut bytes = Vec::from(if time.is_zero() { CLEAR_AND_HIDE_CURSOR } else { "" });
        bytes.extend(escape_codes(&self.last, &frame)?);
        self.send(time, &String::from_utf8_lossy(&bytes));
        self.last = frame;
        Ok(())
    }

    pub fn finish(mut self, time: Duration) -> String {
        self.send(time, &format!("\x1b[{};1H{SHOW_CURSOR}", self.last.area.height));
        self.lines
    }

    fn send(&mut self, time: Duration, text: &str) {
        self.lines += &format!("{}\n", json!([time.as_millis() as f64 / 1000.0, "o", text]));
    }
}
