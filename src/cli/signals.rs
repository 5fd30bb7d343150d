//! The signals that ask gridbug to end. It ends by the signal itself and not with a status, since
//! only that tells a shell to leave the loop or script around it.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::say::say;

/// `timeout` and closing terminals signal twice. Only a signal this much later than the first
/// means that someone has lost patience.
pub const GRACE: Duration = Duration::from_secs(1);

static CAUGHT: AtomicI32 = AtomicI32::new(0);
static IS_DEFERRED: AtomicBool = AtomicBool::new(false);
static WRITES: Mutex<Writes> = Mutex::new(Writes { must_catch_first: false });

/// The lock on this is held while a file is written. A signal waits for it before it ends the process.
pub struct Writes {
    must_catch_first: bool,
}

fn writes() -> MutexGuard<'static, Writes> {
    WRITES.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Response {
    /// End as soon as no file is half written.
    End,
    /// Leave it to whoever asks [`caught`].
    WindDown,
}

/// The first signal that came.
pub fn caught() -> Option<i32> {
    Some(CAUGHT.load(Ordering::Relaxed)).filter(|&signal| signal != 0)
}

/// Leaves the signals alone until a file is written, and then catches them with [`Response::End`].
/// Catching them starts a thread, which a short script that writes nothing should not have to pay for.
pub fn catch_when_writing() {
    writes().must_catch_first = true;
}

/// Turns a [`Response::End`] into a [`Response::WindDown`], or back.
pub fn defer(is_deferred: bool) -> io::Result<()> {
    let begins = !IS_DEFERRED.swap(is_deferred, Ordering::Relaxed) && is_deferred;
    if begins && std::mem::take(&mut writes().must_catch_first) { catch(Response::End) } else { Ok(()) }
}

/// While this is held, no signal ends the process.
pub fn hold_off() -> MutexGuard<'static, Writes> {
    let mut writes = writes();
    // The user still wants the file, so a failure is only a warning.
    if std::mem::take(&mut writes.must_catch_first)
        && let Err(error) = catch(Response::End)
    {
        say(format_args!("gridbug: warning: a signal could interrupt the writing of a file: {error}"));
    }
    writes
}

pub fn die_by(signal: i32) -> ! {
    let _no_draft = writes();
    _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

#[cfg(unix)]
pub fn catch(response: Response) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    // Only Linux tells which signals are ignored, as `nohup` has SIGHUP, without changing them.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_wanted = |&signal: &i32| {
        mask.unwrap_or(0) >> (signal - 1) & 1 == 0 || (response == Response::WindDown && signal != SIGHUP)
    };
    let mut signals = signal_hook::iterator::Signals::new(
        [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(is_wanted),
    )?;
    std::thread::spawn(move || {
        let mut first = None;
        for signal in signals.forever() {
            _ = CAUGHT.compare_exchange(0, signal, Ordering::Relaxed, Ordering::Relaxed);
            if (response == Response::End && !IS_DEFERRED.load(Ordering::Relaxed))
                || first.get_or_insert_with(std::time::Instant::now).elapsed() > GRACE
            {
                die_by(signal);
            }
        }
    });
    Ok(())
}

/// Past `ulimit -f`, a write is to fail with an error like any other, rather than end the process.
/// A handler does that without being handed on to the user's editor, as an ignored signal would be.
pub fn survive_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        std::sync::Arc::new(AtomicBool::new(false)),
    );
}

#[cfg(not(unix))]
pub fn catch(_: Response) -> io::Result<()> {
    Ok(())
}
