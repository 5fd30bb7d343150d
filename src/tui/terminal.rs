//! Takes over the terminal, runs a screen on it, and gives it back however that ends.

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event,
    KeyCode, KeyEventKind, KeyModifiers, MouseEventKind,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;

use super::Screen;

/// A terminal that goes away sends no event, so it is looked for this often.
const LONGEST_SLEEP: Duration = Duration::from_millis(500);

/// After this much of one burst of events, the rest are handled in a hurry.
const UNHURRIED: Duration = Duration::from_millis(100);

/// Even an endless burst gets a frame this often.
const LONGEST_BURST: Duration = Duration::from_millis(250);

static TAKEN: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ended {
    ByUser,
    BySignal(i32),
    TerminalGone,
}

enum Message {
    Event(Event),
    End(Ended),
    Suspend(Stopping),
    Resumed,
}

#[derive(Clone, Copy)]
enum Stopping {
    /// Ctrl-Z is for the whole job: a wrapper script or the rest of a pipeline too.
    Job,
    /// A signal from outside has already reached whom it was meant for.
    Process,
}

pub struct Terminal {
    /// Never dropped: its destructor writes to a terminal that may be gone, and panics if it is.
    inner: std::mem::ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    messages: Receiver<Message>,
}

fn take() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    TAKEN.store(true, Ordering::SeqCst);
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        Clear(ClearType::All),
        EnableMouseCapture,
        EnableBracketedPaste
    )
}

/// Safe to call twice, and on a terminal that is gone.
fn give_back() {
    if TAKEN.swap(false, Ordering::SeqCst) {
        _ = execute!(
            io::stdout(),
            DisableBracketedPaste,
            DisableMouseCapture,
            LeaveAlternateScreen,
            cursor::Show
        );
        _ = terminal::disable_raw_mode();
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

impl Terminal {
    /// `die_by` ends the process where a signal finds the screen too busy to end by itself.
    pub fn open(die_by: fn(i32) -> !) -> io::Result<Self> {
        let (sender, messages) = mpsc::channel();
        forward_signals(sender.clone(), die_by)?;
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report_panic(panic);
        }));
        let inner =
            ratatui::Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
        let terminal = Terminal { inner: std::mem::ManuallyDrop::new(inner), messages };
        take()?;
        std::thread::spawn(move || forward_events(&sender));
        Ok(terminal)
    }

    pub fn show(&mut self, screen: &mut impl Screen) -> Ended {
        let mut redraw = true;
        while !screen.is_done() {
            let tick = screen.tick(Instant::now());
            let failed = (redraw || tick.redraw) && self.inner.draw(|frame| screen.draw(frame)).is_err();
            if failed || !io::stdout().is_terminal() {
                return Ended::TerminalGone;
            }
            let sleep = if screen.is_done() { Duration::ZERO } else { tick.sleep.min(LONGEST_SLEEP) };
            let mut message = self.messages.recv_timeout(sleep).ok();
            redraw = message.is_some();
            // All that waits is handled before the next frame, so a held key builds no backlog.
            let burst = Instant::now();
            while let Some(current) = message.take() {
                match current {
                    Message::Event(event) => screen.handle(event, burst.elapsed() > UNHURRIED),
                    Message::End(ended) => return ended,
                    Message::Suspend(stopping) => self.suspend(stopping),
                    Message::Resumed => self.retake(),
                }
                if !screen.is_done() && burst.elapsed() < LONGEST_BURST {
                    message = self.messages.try_recv().ok();
                }
            }
        }
        Ended::ByUser
    }

    fn suspend(&mut self, stopping: Stopping) {
        give_back();
        stop(stopping);
        self.retake();
    }

    /// After a stop, the shell may have changed anything about the terminal.
    fn retake(&mut self) {
        _ = terminal::disable_raw_mode();
        _ = take();
        // Both buffers become blank like the screen, so the next frame draws every cell.
        self.inner.swap_buffers();
        self.inner.swap_buffers();
    }
}

fn forward_events(sender: &Sender<Message>) {
    loop {
        let message = match event::read() {
            Ok(Event::Key(key)) if key.kind == KeyEventKind::Release => continue,
            Ok(Event::Mouse(mouse)) if mouse.kind == MouseEventKind::Moved => continue,
            Ok(Event::Key(key))
                if (key.code, key.modifiers) == (KeyCode::Char('z'), KeyModifiers::CONTROL) =>
            {
                Message::Suspend(Stopping::Job)
            }
            // A key right after Esc arrives as that key with Alt, which is bound to nothing.
            Ok(Event::Key(key))
                if key.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT
                    && key.code.as_char().is_some() =>
            {
                _ = sender.send(Message::Event(Event::Key(KeyCode::Esc.into())));
                Message::Event(Event::Key(key.code.into()))
            }
            Ok(event) => Message::Event(event),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(_) => return drop(sender.send(Message::End(Ended::TerminalGone))),
        };
        if sender.send(message).is_err() {
            return;
        }
    }
}

/// SIGTSTP keeps its default action, and is blocked and waited for rather than caught. That action
/// alone knows not to stop a job that no shell could continue.
#[cfg(unix)]
fn forward_signals(sender: Sender<Message>, die_by: fn(i32) -> !) -> io::Result<()> {
    use nix::sys::signal::{SigSet, Signal};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    /// How long the screen gets to end by itself; one step on huge numbers can hold it up.
    const GRACE: Duration = Duration::from_secs(1);

    let (stops, stop_sender) = (SigSet::from(Signal::SIGTSTP), sender.clone());
    stops.thread_block()?;
    std::thread::spawn(move || {
        while stops.wait().is_ok() && stop_sender.send(Message::Suspend(Stopping::Process)).is_ok() {}
    });
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCONT])?;
    std::thread::spawn(move || {
        for signal in signals.forever() {
            if signal == SIGCONT {
                _ = sender.send(Message::Resumed);
            } else {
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
fn stop(stopping: Stopping) {
    use nix::sys::signal::{SigSet, Signal, kill, raise};
    use nix::unistd::Pid;

    let stops = SigSet::from(Signal::SIGTSTP);
    _ = stops.thread_unblock();
    _ = match stopping {
        Stopping::Job => kill(Pid::from_raw(0), Signal::SIGTSTP),
        Stopping::Process => raise(Signal::SIGTSTP),
    };
    _ = stops.thread_block();
}

#[cfg(not(unix))]
fn forward_signals(_: Sender<Message>, _: fn(i32) -> !) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
fn stop(_: Stopping) {}
