//! `gridbug run`: full speed, with no history.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use signal_hook::consts::TERM_SIGNALS;
use signal_hook::flag;

use super::feed::InputFeed;
use super::meter::Meter;
use super::{replace, say, status};
use crate::core::words::grouped;
use crate::core::{Input, Io, IoMarks, Machine, Pace, Trap};
use crate::debugger::{Feed, MAX_INPUT, Program, Session, Snapshot};
use crate::history::OutputLog;

const FLUSH_EVERY: Duration = Duration::from_millis(20);

/// The start of the input is never dropped, since its byte-order mark tells how to read the rest.
const KEPT_START: usize = 4;

enum Ending {
    Halted,
    Failed(String),
    StepLimit,
    Signal(usize),
}

struct Runner {
    machine: Box<dyn Machine>,
    step: u64,
    marks: IoMarks,
    input: Vec<u8>,
    input_closed: bool,
    log: OutputLog,
}

pub fn run(program: &Program, mut feed: InputFeed, last_step: u64, state: Option<&Path>) -> Result<u8> {
    state.map_or(Ok(()), replace::check_writable).map_err(|why| anyhow!(why))?;
    let (marks, input, log) = (IoMarks::default(), Vec::new(), OutputLog::new(0));
    let mut runner = Runner { machine: program.start(), step: 0, marks, input, input_closed: false, log };
    let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let ending = runner.run(&mut feed, last_step, &mut stdout);

    let (view, step) = (runner.machine.view(), runner.step);
    let error = if let Ok(Ending::Failed(why)) = &ending { Some(why.clone()) } else { None };
    let output = runner.log.window_before(runner.marks.written);
    let snapshot = Snapshot { language: program.language.name, view, step, error: error.as_deref(), output };
    let flushed = stdout.flush();
    state
        .map_or(Ok(()), |path| replace::write(path, |file| snapshot.write_json(file)))
        .map_err(|why| anyhow!(why))?;
    let ending = ending?;
    flushed?;
    if view.layout().result_is_grid {
        snapshot.write_grid(&mut stdout).and_then(|()| stdout.flush())?;
    }

    // A message must not go on where the program's last line broke off.
    let gap = if io::stdout().is_terminal() && output.1.last().is_some_and(|&last| last != b'\n') {
        "\n"
    } else {
        ""
    };
    let (message, status) = match ending {
        Ending::Halted => return Ok(status::SUCCESS),
        Ending::Failed(why) => (program.runtime_error(view, step, &why), status::RUNTIME_ERROR),
        Ending::StepLimit => {
            (format!("stopped at step {}: --max-steps reached", grouped(step)), status::STEP_LIMIT)
        }
        Ending::Signal(signal) => {
            (format!("interrupted at step {}", grouped(step)), status::of_signal(signal as i32))
        }
    };
    say(format_args!("{gap}{message}"));
    Ok(status)
}

/// Holds the number of a signal that asked to end. A second such signal ends the process at once.
fn catch_signals() -> io::Result<Arc<AtomicUsize>> {
    let (caught, asked_before) = (Arc::new(AtomicUsize::new(0)), Arc::new(AtomicBool::new(false)));
    for &signal in TERM_SIGNALS {
        flag::register_conditional_default(signal, Arc::clone(&asked_before))?;
        flag::register(signal, Arc::clone(&asked_before))?;
        flag::register_usize(signal, Arc::clone(&caught), signal as usize)?;
    }
    Ok(caught)
}

impl Runner {
    fn run(&mut self, feed: &mut InputFeed, last_step: u64, stdout: &mut impl Write) -> Result<Ending> {
        let (signal, guards) = (catch_signals()?, Rc::default());
        let mut meter =
            Meter::new(io::stdout().is_terminal() && !self.machine.view().layout().result_is_grid);
        let (mut fresh, mut flushed) = (Vec::new(), Instant::now());
        loop {
            match signal.load(Ordering::Relaxed) {
                _ if self.machine.view().halted() => return Ok(Ending::Halted),
                _ if self.step == last_step => return Ok(Ending::StepLimit),
                0 => {}
                signal => return Ok(Ending::Signal(signal)),
            }
            let place = self.marks.written;
            let mut io =
                Io::new(Input { bytes: &self.input, closed: self.input_closed }, self.marks, &mut fresh);
            let progress = self.machine.run(
                &mut io,
                Pace { budget: Session::SLICE, limit: last_step - self.step },
                &guards,
            );
            (self.step, self.marks) = (self.step + progress.steps, io.marks());
            self.log.write(place, &fresh);
            stdout.write_all(&fresh)?;
            fresh.clear();
            if progress.trap.is_some() || flushed.elapsed() >= FLUSH_EVERY {
                stdout.flush()?;
                flushed = Instant::now();
            }
            match progress.trap {
                Some(Trap::Error(why)) => return Ok(Ending::Failed(why)),
                Some(Trap::NeedsInput) if !self.fetch_input(feed)? => meter.clear(),
                _ => meter.show(self.step, None),
            }
        }
    }

    /// Drops what has been read, and waits a moment for more. Tells whether anything came.
    fn fetch_input(&mut self, feed: &mut InputFeed) -> Result<bool> {
        if self.marks.read > KEPT_START {
            self.input.drain(KEPT_START..self.marks.read);
            self.marks.read = KEPT_START;
        }
        if self.input.len() > MAX_INPUT {
            bail!("one step has read past the limit of {} MiB of input", MAX_INPUT >> 20);
        }
        // A step that is tried again reads from its start, so what it finds has to grow by doubling.
        let (before, mut came) = (self.input.len(), false);
        while !came || (before > 1 << 16 && self.input.len() < 2 * before) {
            match feed.next(true) {
                Feed::Bytes(bytes) => self.input.extend(bytes),
                Feed::Pending => return Ok(came),
                Feed::End | Feed::Keyboard => {
                    self.input_closed = true;
                    break;
                }
            }
            came = true;
        }
        Ok(true)
    }
}
