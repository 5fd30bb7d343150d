//! Stdout behind a thread, so that a reader that has stalled cannot keep a signal from ending the run.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};

use super::signals;

pub struct Sink {
    chunks: Sender<Vec<u8>>,
    results: Receiver<io::Result<()>>,
    state: State,
}

#[derive(PartialEq, Eq)]
enum State {
    Idle,
    Writing,
    GivenUp,
}

impl Sink {
    pub fn new() -> Self {
        let ((chunks, to_write), (written, results)) = (mpsc::channel::<Vec<u8>>(), mpsc::channel());
        std::thread::spawn(move || {
            let mut stdout = io::stdout();
            to_write
                .iter()
                .try_for_each(|chunk| written.send(stdout.write_all(&chunk).and_then(|()| stdout.flush())))
        });
        Sink { chunks, results, state: State::Idle }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.flush()?;
        self.chunks.send(bytes.to_vec()).map_err(io::Error::other)?;
        self.state = State::Writing;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        while self.state == State::Writing {
            match self.results.recv_timeout(signals::GRACE / 2) {
                Ok(result) => {
                    self.state = State::Idle;
                    return result;
                }
                Err(RecvTimeoutError::Timeout) if signals::caught().is_none() => {}
                Err(_) => self.state = State::GivenUp,
            }
        }
        if self.state == State::Idle { Ok(()) } else { Err(io::ErrorKind::TimedOut.into()) }
    }
}
