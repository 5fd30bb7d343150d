//! The signals that end, stop and continue a screen.

use std::io;
use std::sync::mpsc::Sender;

use super::{Message, Stopping};

/// SIGTSTP keeps its default action, and is blocked and waited for rather than caught. That action
/// alone knows not to stop a job that no shell could continue.
#[cfg(unix)]
pub fn forward(sender: Sender<Message>, die_by: fn(i32) -> !) -> io::Result<()> {
    use std::sync::atomic::Ordering;
    use std::time::Duration;

    use nix::sys::signal::{SigSet, Signal};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    use super::{Ended, LENT, give_back};

    /// How long the screen gets to end by itself; one step on huge numbers can hold it up.
    const GRACE: Duration = Duration::from_secs(1);

    let (stops, stop_sender) = (SigSet::from(Signal::SIGTSTP), sender.clone());
    stops.thread_block()?;
    std::thread::spawn(move || {
        while stops.wait().is_ok() {
            match LENT.load(Ordering::SeqCst) {
                true => stop(Stopping::Process),
                false => _ = stop_sender.send(Message::Suspend(Stopping::Process)),
            }
        }
    });
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCONT])?;
    std::thread::spawn(move || {
        for signal in signals.forever() {
            if signal == SIGCONT {
                _ = sender.send(Message::Resumed);
            } else if !(LENT.load(Ordering::SeqCst) && [SIGINT, SIGQUIT].contains(&signal)) {
                _ = sender.send(Message::End(Ended::BySignal(signal)));
                std::thread::sleep(GRACE);
                give_back();
                die_by(signal);
            }
        }
    });
    Ok(())
}

/// Returns once the process is continued, or at once if the system does not stop it.
#[cfg(unix)]
pub fn stop(stopping: Stopping) {
    use nix::sys::signal::{Signal, kill, raise};
    use nix::unistd::Pid;

    _ = unblocked(|| match stopping {
        Stopping::Job => kill(Pid::from_raw(0), Signal::SIGTSTP),
        Stopping::Process => raise(Signal::SIGTSTP),
    });
}

#[cfg(not(unix))]
pub fn forward(_: Sender<Message>, _: fn(i32) -> !) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
pub fn stop(_: Stopping) {}

/// A process that `start` starts would inherit the blocked SIGTSTP, and so could not be suspended.
#[cfg(unix)]
pub fn unblocked<T>(start: impl FnOnce() -> T) -> T {
    let stops = nix::sys::signal::SigSet::from(nix::sys::signal::Signal::SIGTSTP);
    _ = stops.thread_unblock();
    let outcome = start();
    _ = stops.thread_block();
    outcome
}

#[cfg(not(unix))]
pub fn unblocked<T>(start: impl FnOnce() -> T) -> T {
    start()
}
