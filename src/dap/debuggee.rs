//! A launched program, and what the editor has been told about it: running, stopped, or gone.

use std::ops::ControlFlow;

use serde_json::{Value as Json, json};

use super::breakpoints::Breakpoints;
use super::client::Client;
use super::console::{Answer, command_of, text_of};
use super::requests::{Evaluate, Launch, Ticket};
use super::threads;
use super::transcript::Transcript;
use crate::debugger::{Command, Direction, Reply, Session, StopKind};

const NEEDS_INPUT: &str =
    r#"the program waits for input; give it in the console, as `input "12\n"` or `input end`"#;
const HAS_ENDED: &str = "the program has ended; step back, or continue to leave it";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// Until the editor has sent its breakpoints.
    Configuring,
    Running(MoveCause),
    Stopped,
    Terminated,
}

/// What began or ended a move. It is the reason for the stop where there is no better one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MoveCause {
    Entry,
    Step,
    Continue(Direction),
    Pause,
}

pub struct Debuggee {
    pub session: Session,
    pub phase: Phase,
    /// As of the last stop.
    pub threads: Vec<u32>,
    /// The thread of the last stop.
    stopped_thread: u32,
    stops_on_entry: bool,
    /// Whether it is only to be run.
    is_unattended: bool,
    transcript: Transcript,
    answer: Option<Answer>,
    has_failed: bool,
    /// Why the move that was asked for is not made.
    refusal: Option<String>,
}

impl Debuggee {
    pub fn new(session: Session, launch: &Launch) -> Self {
        let is_unattended = launch.no_debug == Some(true);
        Debuggee {
            threads: threads::numbers(&session),
            stopped_thread: threads::pointers(&session)[0].id,
            session,
            phase: Phase::Configuring,
            stops_on_entry: launch.stop_on_entry == Some(true) && !is_unattended,
            is_unattended,
            transcript: Transcript::default(),
            answer: None,
            has_failed: false,
            refusal: None,
        }
    }

    pub fn start(&mut self, client: &mut Client) {
        client.catch_attention();
        threads::announce(&[], &self.threads, client);
        if self.is_unattended {
            _ = self.session.execute(Command::Delete(None));
        }
        if self.stops_on_entry {
            self.phase = Phase::Running(MoveCause::Entry);
        } else {
            self.session.run_from_start();
            self.phase = Phase::Running(MoveCause::Continue(Direction::Forward));
        }
    }

    pub fn is_running(&self) -> bool {
        matches!(self.phase, Phase::Running(_))
    }

    /// It always succeeds and ends in a stop, since after an error Neovim takes the program for running.
    pub fn resume(&mut self, command: Command) -> Json {
        let cause = match command {
            Command::Continue(direction) => MoveCause::Continue(direction),
            _ => MoveCause::Step,
        };
        self.refusal = self.session.execute(command).err().map(String::from);
        self.phase = Phase::Running(cause);
        let continues = cause == MoveCause::Continue(Direction::Forward);
        if continues { json!({ "allThreadsContinued": true }) } else { Json::Null }
    }

    pub fn pause(&mut self, client: &mut Client) {
        let is_going_back = self.phase == Phase::Running(MoveCause::Continue(Direction::Backward));
        let resting_step = self.session.seek_target().or(self.session.completion().map(|done| done.step));
        self.session.interrupt();
        // A search leaves the present where it is, but to an editor the program has been running.
        if is_going_back && let Some(step) = resting_step {
            _ = self.session.execute(Command::Glance(step));
        }
        self.transcript.rest_at(&self.session, client);
        self.phase = Phase::Running(MoveCause::Pause);
    }

    pub fn terminate(&mut self, client: &mut Client) {
        self.session.interrupt();
        self.send_answer(client);
        if self.session.view().halted() || self.session.run().error().is_some() {
            let status = if self.session.view().halted() { self.session.view().exit_status() } else { 1 };
            client.tell("exited", json!({ "exitCode": status }));
        }
        client.tell("terminated", json!({}));
        self.phase = Phase::Terminated;
    }

    /// A line from the console. The request is answered in [`settle`](Self::settle).
    pub fn obey(&mut self, asked: &Evaluate, ticket: Ticket, client: &mut Client) {
        self.send_answer(client);
        let answer = Answer::new(ticket);
        let obeyed = command_of(&self.session, &asked.expression)
            .and_then(|command| Ok(command.map_or(Ok(()), |command| self.session.execute(command))?));
        match obeyed {
            Ok(()) => self.answer = Some(answer),
            Err(why) => answer.refuse(why, client),
        }
        // An edit counts as a move, since only a stop makes every editor look again.
        let has_edited = self.transcript.follow_edits(&self.session);
        if self.phase == Phase::Stopped && (self.is_at_work() || has_edited) {
            threads::release(asked.frame_id.unwrap_or(self.stopped_thread), client);
            self.phase = Phase::Running(MoveCause::Step);
        }
    }

    fn send_answer(&mut self, client: &mut Client) {
        if let Some(answer) = self.answer.take() {
            answer.send(client);
        }
    }

    fn is_at_work(&self) -> bool {
        self.session.is_busy() && !self.session.wants_typed_input()
    }

    /// Does a slice of the move.
    pub fn work(&mut self, client: &mut Client) {
        if self.is_unattended && self.session.wants_typed_input() {
            _ = self.session.execute(Command::EndInput);
        }
        if self.is_at_work()
            && !self.transcript.is_behind(&self.session)
            && let Err(refusal) = self.session.work(Session::SLICE, false)
        {
            match self.answer.take() {
                Some(answer) => answer.refuse(refusal.into(), client),
                None => self.transcript.remark(&refusal.to_string(), client),
            }
        }
        if let Some(answer) = self.answer.take_if(|answer| answer.is_overdue(&self.session, client)) {
            answer.send(client);
        }
    }

    /// Tells the editor what has come of a request, or of a slice of work.
    pub fn settle(&mut self, breakpoints: &mut Breakpoints, client: &mut Client) {
        if matches!(self.phase, Phase::Configuring | Phase::Terminated) {
            return;
        }
        self.transcript.catch_up(&mut self.session, breakpoints, client);
        if self.transcript.is_behind(&self.session) && self.is_running() {
            return;
        }
        if self.pass_on_replies(client).is_break() {
            return self.terminate(client);
        }
        if self.is_at_work() || (self.is_unattended && self.session.is_busy()) {
            return;
        }
        breakpoints.review(&self.session, client);
        self.send_answer(client);
        match self.phase {
            Phase::Running(_) if self.is_unattended => self.terminate(client),
            Phase::Running(cause) => self.stop(cause, breakpoints, client),
            _ => {}
        }
    }

    fn pass_on_replies(&mut self, client: &mut Client) -> ControlFlow<()> {
        while let Some(reply) = self.session.take_reply() {
            self.has_failed |= matches!(reply, Reply::Failed(_) | Reply::NeverHalts(_) | Reply::Mismatch(_));
            let is_rows = matches!(reply, Reply::Table { .. });
            let text = match reply {
                Reply::Quit { .. } => return ControlFlow::Break(()),
                // The stop itself says so.
                Reply::Stopped(_) if self.answer.is_none() => None,
                reply => text_of(reply, &self.session),
            };
            let Some(text) = text else { continue };
            let Some(answer) = &mut self.answer else {
                self.transcript.remark(&text, client);
                continue;
            };
            if !answer.add(text) && is_rows && self.session.is_busy() {
                answer.add("… the rest is left out; `gridbug FILE --batch` prints all".to_owned());
                self.session.interrupt();
            }
        }
        ControlFlow::Continue(())
    }

    fn stop(&mut self, cause: MoveCause, breakpoints: &Breakpoints, client: &mut Client) {
        let (session, has_failed) = (&self.session, std::mem::take(&mut self.has_failed));
        let refusal = self.refusal.take();
        let (met, has_ended) = (session.met().filter(|_| refusal.is_none()), session.view().halted());
        let stop = met.and_then(|met| session.stops().iter().find(|stop| stop.id == met.stop));
        let (reason, description) = match (stop.map(|stop| &stop.kind), cause) {
            _ if refusal.is_some() => ("step", refusal.as_deref().unwrap_or_default()),
            _ if session.wants_typed_input() => ("input", NEEDS_INPUT),
            _ if has_failed => ("exception", session.reason()),
            (Some(StopKind::Break { .. }), _) => ("breakpoint", session.reason()),
            (Some(_), _) => ("data breakpoint", session.reason()),
            _ if has_ended => ("end", HAS_ENDED),
            (_, MoveCause::Pause) => ("pause", ""),
            (_, MoveCause::Entry | MoveCause::Continue(Direction::Backward)) => ("entry", ""),
            _ => ("step", session.reason()),
        };
        let (now, pointer) = (threads::numbers(session), met.and_then(|met| met.pointer));
        let thread = pointer.unwrap_or_else(|| threads::pointers(session)[0].id);
        let mut stopped = json!({ "reason": reason, "threadId": thread, "allThreadsStopped": true });
        if !description.is_empty() {
            stopped["description"] = description.into();
        }
        if has_failed {
            stopped["text"] = description.into();
        }
        if let Some(id) = met.and_then(|met| breakpoints.id_of_stop(met.stop)) {
            stopped["hitBreakpointIds"] = json!([id]);
        }
        // Not every editor shows a description, and these call for something.
        if refusal.is_some() || [NEEDS_INPUT, HAS_ENDED].contains(&description) {
            self.transcript.remark(description, client);
        }
        self.transcript.rest_at(session, client);
        threads::announce(&self.threads, &now, client);
        client.tell("stopped", stopped);
        (self.threads, self.stopped_thread) = (now, thread);
        self.phase = Phase::Stopped;
    }
}
