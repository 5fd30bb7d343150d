//! The Debug Adapter Protocol, as one more client of a session.

mod adapter;
mod breakpoints;
mod client;
mod console;
mod debuggee;
mod framing;
mod requests;
mod threads;
mod transcript;
mod values;
mod variables;

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{self, TryRecvError};

pub use adapter::Adapter;
use adapter::Opener;
pub use framing::Deframer;
pub use requests::Launch;

/// A move gets this many slices before the next request is looked at. Most are done by then, so
/// requests that are sent ahead find the state that they were meant for.
const SLICES_PER_MOVE: usize = 16;
const MAX_WAITING_MESSAGES: usize = 1024;

/// Serves one editor, until it disconnects or its stream ends.
pub fn serve(input: impl Read + Send + 'static, mut output: impl Write, open: Opener<'_>) -> io::Result<()> {
    let (sender, messages) = mpsc::sync_channel(MAX_WAITING_MESSAGES);
    std::thread::spawn(move || {
        let bytes = BufReader::new(input).bytes().map_while(Result::ok);
        let mut deframer = Deframer::default();
        _ = bytes.filter_map(|byte| deframer.take(byte)).try_for_each(|message| sender.send(message));
    });
    let mut adapter = Adapter::new(open);
    let mut send = |adapter: &mut Adapter<'_>| {
        output.write_all(&adapter.client.take_unsent()).and_then(|()| output.flush())
    };
    while !adapter.is_done() {
        let was_busy = adapter.is_busy();
        match if was_busy { messages.try_recv() } else { messages.recv().map_err(TryRecvError::from) } {
            Ok(message) => adapter.receive(message),
            Err(TryRecvError::Empty) => {}
            Err(TryRecvError::Disconnected) => break,
        }
        if !was_busy && adapter.is_busy() {
            send(&mut adapter)?;
            std::thread::sleep(adapter.client.time_to_digest());
        }
        for _ in 0..if was_busy { 1 } else { SLICES_PER_MOVE } {
            adapter.work();
        }
        send(&mut adapter)?;
    }
    Ok(())
}
