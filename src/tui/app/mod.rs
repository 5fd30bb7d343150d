//! The debugger's screen: what it shows besides the session, and how it passes the time.

mod actions;
mod blocks;
mod cursor;
mod file;
mod mouse;
mod prompt;
mod questions;
mod typing;

use std::collections::VecDeque;
use std::time::Duration;

use ratatui::Frame;

use super::keymap::{self, Action};
use super::layout::Pane;
use super::panes::{self, Exit, Mode, Model, Popup, Tone, Views, WhyView};
use super::{Clock, Screen, Theme, Tick};
use crate::debugger::{Command, Refusal, Reply, Session, Status, written_up_to};
use crate::tui::event::{Event, Key, KeyCode};

/// How long a run goes on between two frames; also how long Esc may have to wait.
const WORK_PER_FRAME: Duration = Duration::from_millis(20);

/// How long a command may take before the next key is looked at. Most are done by then, so keys
/// that are typed ahead find the state that they were meant for.
const WORK_PER_KEY: Duration = Duration::from_millis(30);
const HURRIED_BUDGET: u64 = 1 << 10;

const ANALYSIS_PER_FRAME: Duration = Duration::from_millis(10);
const PIPE_POLL: Duration = Duration::from_millis(50);
const FILE_POLL: Duration = Duration::from_millis(500);

/// The budget of the recorded stretch that ends each slice: about 200 steps, for the trail and the changes.
const TRACE_BUDGET: u64 = 20_000;

/// How much piped input is fetched at the start, for the Input pane to show.
const INPUT_TO_SHOW: usize = 1 << 16;

/// A larger state is not for reading on a screen.
const MAX_STATE_BYTES: usize = 1 << 20;

/// Turns keys into commands, and gives the session its time.
pub struct App {
    pub(super) model: Model,
    clock: Clock,
    language: &'static str,
    history: Vec<String>,
    queued: VecDeque<String>,
    drag: Option<mouse::Drag>,
    file_checked: Option<Duration>,
    hurry: bool,
    /// Whether the file is to be read again, once it has stopped changing.
    wants_reload: bool,
    last_search: Option<String>,
    exit: Option<Exit>,
}

impl App {
    /// Opens on the code, with the first warning if there is one.
    pub fn new(mut session: Session, theme: Theme, clock: Clock) -> Self {
        session.on_screen = true;
        session.collect_input(INPUT_TO_SHOW);
        let mut app = App {
            language: session.program().language.name,
            model: Model::new(session, theme),
            clock,
            history: Vec::new(),
            queued: VecDeque::new(),
            drag: None,
            file_checked: None,
            hurry: false,
            wants_reload: false,
            last_search: None,
            exit: None,
        };
        let program = app.model.session.program();
        match program.warnings.first().cloned() {
            _ if program.is_new() => {
                app.model.say(Tone::Notice, "the program is empty: i starts typing, and Ctrl-S saves")
            }
            Some(first) => app.model.announce(&first),
            None => {}
        }
        app
    }

    /// Commands to run one after another. A faulty one ends the series.
    pub fn queue(&mut self, lines: &[String]) {
        self.queued.extend(lines.iter().cloned());
    }

    /// Why it is done. It can then be shown again.
    pub fn take_exit(&mut self) -> Option<Exit> {
        self.exit.take()
    }

    /// Takes the run to the step of a cause that has just been chosen, or has just been found.
    fn visit_chosen_cause(&mut self) {
        if self.model.focus == Pane::Why
            && let Some(row) = self.model.views.why.visit(&self.model.session)
        {
            self.model.views.code.camera.follow_anew();
            if let Some(step) = row.step {
                self.run(Command::Glance(step));
            }
        }
    }

    fn run_line(&mut self, line: &str) {
        self.parse(line).into_iter().for_each(|command| self.run(command));
    }

    fn parse(&mut self, line: &str) -> Option<Command> {
        self.model.session.parse(line).map_err(|refusal| self.refuse(refusal)).ok().flatten()
    }

    /// Tells whether the session took it.
    fn run_unasked(&mut self, command: Command) -> bool {
        let syncs_file =
            matches!(command, Command::Reload { .. } | Command::Write(None) | Command::Overwrite);
        let outcome = self.model.session.execute(command);
        let taken = outcome.is_ok();
        self.model.file_changed &= !(taken && syncs_file);
        outcome.unwrap_or_else(|refusal| self.refuse(refusal));
        self.work(if self.hurry { Duration::ZERO } else { WORK_PER_KEY });
        taken
    }

    fn refuse(&mut self, refusal: Refusal) {
        self.queued.clear();
        match refusal {
            Refusal::Command(why) => self.model.say(Tone::Error, why),
            Refusal::InFile(message) => {
                self.model.mode = Mode::Popup(Popup::text("Error: nothing was changed", message))
            }
        }
    }

    /// Drives the session for about that long, and shows what comes of it.
    fn work(&mut self, time: Duration) {
        let (start, budget) = ((self.clock)(), if time.is_zero() { HURRIED_BUDGET } else { Session::SLICE });
        self.show_replies();
        while self.model.session.is_busy() && !self.model.session.wants_typed_input() {
            let is_last = (self.clock)() >= start + time;
            let traced = is_last && !time.is_zero();
            let outcome = self.model.session.work(if traced { TRACE_BUDGET } else { budget }, traced);
            self.show_replies();
            outcome.unwrap_or_else(|refusal| self.refuse(refusal));
            if is_last || self.model.session.status() == Status::Waiting {
                break;
            }
        }
        self.offer_input_prompt();
    }

    /// What the panes remember is of no use once the program is read as another language.
    fn follow_language(&mut self) {
        let language = self.model.session.program().language.name;
        if std::mem::replace(&mut self.language, language) != language {
            (self.model.views, self.model.focus, self.model.narrowed) =
                (Views::new(self.model.session.view()), Pane::Code, false);
        }
    }

    fn show_replies(&mut self) {
        self.follow_language();
        while let Some(reply) = self.model.session.take_reply() {
            match reply {
                Reply::Answer(text) if text.is_empty() => self.model.say(Tone::Notice, "the text is empty"),
                Reply::Answer(text) | Reply::Help(text) if text.len() > 150 || text.contains('\n') => {
                    self.model.mode = Mode::Popup(Popup::text("Answer", text));
                }
                Reply::Table { title, columns, rows } => {
                    self.model.mode = Mode::Popup(Popup::table(title, columns, &rows))
                }
                Reply::Causes(_) => {
                    self.model.views.why = WhyView::at_root();
                    self.model.views.most_rows[Pane::Why as usize] = 0;
                    self.model.set_focus(Pane::Why);
                }
                Reply::Places(places) => cursor::to_next_match(&mut self.model, &places),
                Reply::Logs => self.model.set_focus(Pane::Logs),
                Reply::State => self.model.mode = Mode::Popup(Popup::text("State", self.state_text())),
                // A warning is not to be pushed aside by the good news that follows it.
                Reply::Notice(_) if matches!(self.model.message, Some((Tone::Warning, _))) => {}
                Reply::Answer(text) | Reply::Help(text) | Reply::Notice(text) => {
                    self.model.say(Tone::Notice, text)
                }
                Reply::Warning(text) => {
                    self.model.say(Tone::Warning, text.lines().next().unwrap_or_default())
                }
                Reply::Finding(note) => self.model.announce(&note),
                Reply::Stopped(_) | Reply::Failed(_) | Reply::NeverHalts(_) | Reply::Mismatch(_) => {
                    self.model.views.code.camera.follow_anew()
                }
                Reply::Quit => self.exit = Some(Exit::Quit),
            }
        }
    }

    fn state_text(&self) -> String {
        match written_up_to(MAX_STATE_BYTES, |room| self.model.session.snapshot().write_json(room)) {
            (json, true) => String::from_utf8_lossy(&json).into_owned(),
            (_, false) => {
                "The state is too large to show here. `gridbug FILE --batch -x state` writes all of it."
                    .to_owned()
            }
        }
    }

    /// Tells whether the analyses moved on, and whether they have more to do.
    fn analyse(&mut self) -> (bool, bool) {
        self.model.session.analyses_mut().wants_change_log =
            self.model.narrowed.then(|| cursor::cell(&self.model));
        self.model.session.analyses_mut().wants_logs_at = self.model.views.logs.anchor();
        let (start, mut moved) = ((self.clock)(), false);
        while !self.model.session.is_busy() && self.model.session.analyse(Session::SLICE) {
            moved = true;
            if (self.clock)() >= start + ANALYSIS_PER_FRAME {
                return (true, true);
            }
        }
        (moved, false)
    }

    fn key(&mut self, key: Key) {
        let is_for_prompt = matches!(self.model.mode, Mode::Prompt(_)) && prompt::line_edit(key).is_some();
        // A terminal sends Alt as an Esc before the key, so an Esc that comes with the next key looks the same.
        if key.alt && !is_for_prompt {
            self.key(Key::plain(KeyCode::Esc));
            return self.key(Key { alt: false, ..key });
        }
        self.model.message = None;
        match std::mem::replace(&mut self.model.mode, Mode::Keys) {
            Mode::Keys => self.command_key(key),
            Mode::Prompt(prompt) => self.prompt_key(prompt, key),
            Mode::Typing(typing) => self.typing_key(typing, key),
            Mode::Selecting(selection) => self.selecting_key(selection, key),
            Mode::Confirm(question) => self.answer(question, key),
            Mode::Popup(mut popup) => match keymap::action_of(key) {
                Some(
                    Action::Cancel | Action::CancelOrQuit | Action::Quit | Action::Help | Action::Choose,
                ) => {}
                Some(Action::CommandLine) => self.command_key(key),
                action => {
                    popup.scroll_by(action);
                    self.model.mode = Mode::Popup(popup);
                }
            },
        }
    }
}

impl Screen for App {
    fn handle(&mut self, event: Event, hurry: bool) {
        self.hurry = hurry;
        match event {
            Event::Key(key) => self.key(key.canonical()),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => self.paste(&text),
            _ => {}
        }
        self.visit_chosen_cause();
        self.hurry = false;
        self.follow_language();
        self.offer_input_prompt();
    }

    fn tick(&mut self) -> Tick {
        let before = (self.model.session.revision(), self.model.session.status(), self.queued.len());
        let now = (self.clock)();
        while !self.model.session.is_busy()
            && !self.is_done()
            && (self.clock)() < now + WORK_PER_FRAME
            && let Some(line) = self.queued.pop_front()
        {
            self.parse(&line).into_iter().for_each(|command| self.run_queued(command));
        }
        let until_next_step = self.model.playback.advance(&mut self.model.session, now);
        self.work(WORK_PER_FRAME);
        let (analysed, has_more_to_analyse) = self.analyse();
        self.visit_chosen_cause();
        let sleep = match self.model.session.status() {
            Status::Waiting if self.model.session.wants_typed_input() => FILE_POLL,
            Status::Waiting => PIPE_POLL,
            _ if self.model.session.is_busy() || !self.queued.is_empty() || has_more_to_analyse => {
                Duration::ZERO
            }
            _ => until_next_step.min(FILE_POLL),
        };
        let changed =
            before != (self.model.session.revision(), self.model.session.status(), self.queued.len());
        Tick { redraw: self.check_file(now) || changed || analysed, sleep }
    }

    fn draw(&mut self, frame: &mut Frame<'_>) {
        panes::draw(&mut self.model, frame);
    }

    fn is_done(&self) -> bool {
        self.exit.is_some()
    }
}
