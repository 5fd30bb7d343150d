//! What a run without history needs in order to take any amount of input and output.

use std::rc::Rc;

use super::checkpoints::Checkpoints;
use super::{Moment, Past};

/// The start of the input is never dropped, since its byte-order mark tells how to read the rest.
const KEPT_START: usize = 4;

#[derive(Default)]
pub struct Stream {
    /// The output that the client has not taken yet.
    pub output: Vec<u8>,
    /// The moment that replays start from once the next piece is dropped. It lags a piece behind
    /// the present, so that every step since the latest read can still be replayed.
    next_start: Option<Moment>,
}

impl Stream {
    /// Drops input that was read long ago, and the steps that read it. Returns how many bytes went.
    pub fn drop_read_input(&mut self, present: &mut Moment, past: &mut Past) -> usize {
        if present.io.read
            < self.next_start.as_ref().map_or(0, |start| start.io.read) + past.limits.input_piece
        {
            return 0;
        }
        let mut dropped = 0;
        if let Some(mut start) = self.next_start.take() {
            dropped = Rc::make_mut(&mut past.inputs.input).drain(KEPT_START..start.io.read).len();
            for marks in [&mut start.io, &mut present.io] {
                marks.read -= dropped;
                marks.seen -= dropped;
            }
            past.checkpoints = Checkpoints::new(start, &past.limits);
        }
        self.next_start = Some(present.fork());
        dropped
    }
}
