//! How input gets from a file, a pipe or the keyboard into a timeline.

use crate::history::Timeline;

/// The most input that a run with history keeps.
pub const MAX_INPUT: usize = 32 << 20;

/// Reading this many bytes again costs nothing worth avoiding.
const SHORT_READ: usize = 1 << 12;

/// Where a program's input comes from.
pub trait InputSource {
    /// `needed` is false where the run only collects what a file or pipe already holds.
    fn more_input(&mut self, needed: bool) -> Feed;

    /// From now on, the input comes from elsewhere than the file or pipe.
    fn drop_input(&mut self) {}
}

/// An answer to the call for more input.
#[derive(Debug, PartialEq, Eq)]
pub enum Feed {
    Bytes(Vec<u8>),
    End,
    /// A pipe has nothing yet, and has to be asked again.
    Pending,
    /// There is no file or pipe, so the user has to type the input.
    Keyboard,
}

/// Whose input a run is held up for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waiting {
    ForPipe,
    ForUser,
}

pub fn collect(timeline: &mut Timeline, source: &mut dyn InputSource, enough: usize) {
    let reads_input = timeline.present().view().layout().reads_input;
    while reads_input && !timeline.inputs().input_closed && timeline.inputs().input.len() < enough {
        match source.more_input(false) {
            Feed::Bytes(bytes) => _ = timeline.add_input(&bytes),
            Feed::End => timeline.close_input(),
            Feed::Pending | Feed::Keyboard => break,
        }
    }
}

pub fn fetch(timeline: &mut Timeline, source: &mut dyn InputSource) -> Result<Option<Waiting>, String> {
    timeline.drop_read_input();
    let length = timeline.inputs().input.len();
    let unread = length - timeline.present().io.read;
    if timeline.has_history() {
        check_room(timeline, 1)?;
    } else if unread > MAX_INPUT {
        return Err(format!("one step has read past the limit of {} MiB of input", MAX_INPUT >> 20));
    }
    match source.more_input(true) {
        Feed::Bytes(bytes) => _ = timeline.add_input(&bytes),
        Feed::End => timeline.close_input(),
        Feed::Pending => return Ok(Some(Waiting::ForPipe)),
        Feed::Keyboard => return Ok(Some(Waiting::ForUser)),
    }
    // A step that is tried again reads from its start, so a long read has to grow by doubling.
    if unread > SHORT_READ {
        let most = if timeline.has_history() { MAX_INPUT } else { usize::MAX };
        collect(timeline, source, (length + unread).min(most));
    }
    Ok(None)
}

pub fn check_room(timeline: &Timeline, more: usize) -> Result<(), String> {
    if timeline.inputs().input.len() + more > MAX_INPUT {
        let limit = MAX_INPUT >> 20;
        return Err(format!(
            "the debugger keeps at most {limit} MiB of input; `gridbug run` takes any amount"
        ));
    }
    Ok(())
}
