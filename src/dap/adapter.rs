//! Hands each request to the part that answers it, or refuses one that comes at the wrong time.

use serde_json::{Value as Json, json};

use super::breakpoints::{Breakpoints, NOT_LAUNCHED, Requested};
use super::client::{Client, Outcome};
use super::debuggee::{Debuggee, Phase};
use super::framing::Fault;
use super::requests::{
    Evaluate, Initialize, Launch, NewValue, Place, Request, SetBreakpoints, SetDataBreakpoints, Step, Ticket,
};
use super::{console, threads, values, variables};
use crate::debugger::Direction::{Backward, Forward};
use crate::debugger::{Command, Session};

/// Loads what `launch` names.
pub type Opener<'a> = &'a dyn Fn(&Launch) -> Result<Session, String>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Initialized,
    Configured,
    Disconnected,
}

pub struct Adapter<'a> {
    open: Opener<'a>,
    stage: Stage,
    pub client: Client,
    breakpoints: Breakpoints,
    debuggee: Option<Debuggee>,
    /// Why the last `launch` has failed.
    launch_error: Option<String>,
}

impl<'a> Adapter<'a> {
    pub fn new(open: Opener<'a>) -> Self {
        Adapter {
            open,
            stage: Stage::New,
            client: Client::default(),
            breakpoints: Breakpoints::default(),
            debuggee: None,
            launch_error: None,
        }
    }

    pub fn is_done(&self) -> bool {
        self.stage == Stage::Disconnected
    }

    /// Whether [`work`](Self::work) has something to do.
    pub fn is_busy(&self) -> bool {
        self.debuggee.as_ref().is_some_and(Debuggee::is_running)
    }

    pub fn work(&mut self) {
        if let Some(debuggee) = self.debuggee.as_mut().filter(|debuggee| debuggee.is_running()) {
            debuggee.work(&mut self.client);
            self.settle();
        }
    }

    fn settle(&mut self) {
        if let Some(debuggee) = &mut self.debuggee {
            debuggee.settle(&mut self.breakpoints, &mut self.client);
        }
    }

    pub fn receive(&mut self, message: Result<Vec<u8>, Fault>) {
        let body = message.map_err(|fault| (Ticket::default(), fault.to_string()));
        match body.and_then(|body| Request::parse(&body)) {
            Ok(request) => self.serve(request),
            // No request waits for this response, so the console has it too.
            Err((ticket, why)) => {
                self.client.respond(&ticket, Err(why.clone()));
                self.client.remark(&format!("gridbug: {why}"));
            }
        }
        if !self.is_busy() {
            self.settle();
        }
    }

    fn serve(&mut self, request: Request) {
        if request.ticket.command == "evaluate"
            && let (Ok(asked), Ok(debuggee)) = (request.arguments::<Evaluate>(), live(&mut self.debuggee))
            && (asked.context.as_deref() == Some("repl")
                || !self.client.has_console()
                    && debuggee.session.vocabulary().expression(&asked.expression).is_err())
        {
            return debuggee.obey(&asked, request.ticket, &mut self.client);
        }
        let outcome = self.answer(&request);
        let has_succeeded = outcome.is_ok();
        self.client.respond(&request.ticket, outcome);
        if has_succeeded {
            self.follow_up(&request.ticket.command);
        } else if matches!(request.ticket.command.as_str(), "launch" | "configurationDone")
            && let Some(why) = &self.launch_error
        {
            // Helix writes over a launch's error with its own progress, so this has to come after either request.
            self.client.remark(&format!("gridbug: {why}"));
        }
    }

    fn answer(&mut self, request: &Request) -> Outcome {
        let (client, session) = (&self.client, self.debuggee.as_mut().map(|debuggee| &mut debuggee.session));
        match (request.ticket.command.as_str(), self.stage) {
            ("disconnect" | "setExceptionBreakpoints", _) => Ok(Json::Null),
            ("initialize", Stage::New) => self.initialize(request.arguments()?),
            (_, Stage::New) => Err("`initialize` has to come first".to_owned()),
            (command @ "initialize", _) | (command @ "configurationDone", Stage::Configured) => {
                Err(format!("`{command}` has been done already"))
            }
            ("configurationDone", _) => match &self.launch_error {
                Some(why) => Err(format!("the launch has failed: {why}")),
                None => Ok(Json::Null),
            },
            ("launch", _) if session.is_some() => Err("a program has been launched already".to_owned()),
            ("launch", _) => {
                let launched =
                    request.arguments().and_then(|launch| Ok(Debuggee::new((self.open)(&launch)?, &launch)));
                self.launch_error = launched.as_ref().err().cloned();
                self.debuggee = Some(launched?);
                Ok(Json::Null)
            }
            ("attach", _) => Err("gridbug runs programs itself; use `launch`".to_owned()),
            ("setBreakpoints", _) => {
                let SetBreakpoints { source, breakpoints } = request.arguments()?;
                let in_source = |requested| Requested::InSource(source.path.clone(), requested);
                let requests = breakpoints.into_iter().flatten().map(in_source).collect();
                Ok(self.breakpoints.replace(Some(&source.path), requests, session, client))
            }
            ("setDataBreakpoints", _) => {
                let requests =
                    request.arguments::<SetDataBreakpoints>()?.breakpoints.into_iter().map(Requested::OnData);
                Ok(self.breakpoints.replace(None, requests.collect(), session, client))
            }
            ("threads", _) => {
                Ok(threads::list(self.debuggee.as_ref().map_or(&[], |debuggee| &debuggee.threads)))
            }
            ("terminate", _) => session.map(|_| Json::Null).ok_or(NOT_LAUNCHED.to_owned()),
            ("completions", _) => {
                console::completions(session.ok_or(NOT_LAUNCHED)?, request.arguments()?, client)
            }
            ("pause", _) if live(&mut self.debuggee)?.is_running() => Ok(Json::Null),
            ("pause", _) => Err("the program is not running".to_owned()),
            ("continue", _) => Ok(stopped(&mut self.debuggee)?.resume(Command::Continue(Forward))),
            ("reverseContinue", _) => Ok(stopped(&mut self.debuggee)?.resume(Command::Continue(Backward))),
            ("stepIn", _) => Ok(stopped(&mut self.debuggee)?.resume(Command::Step(Forward, 1))),
            ("stepOut", _) => Ok(stopped(&mut self.debuggee)?.resume(Command::Finish)),
            (command @ ("next" | "stepBack"), _) => {
                let direction = if command == "next" { Forward } else { Backward };
                let is_single = request.arguments::<Step>()?.granularity.as_deref() == Some("instruction");
                let step = if is_single { Command::Step(direction, 1) } else { Command::Next(direction) };
                Ok(stopped(&mut self.debuggee)?.resume(step))
            }
            _ => self.inspect(request),
        }
    }

    /// The requests about the state at a stop.
    fn inspect(&mut self, request: &Request) -> Outcome {
        let session = stopped(&mut self.debuggee).map(|debuggee| &mut debuggee.session);
        let place = || {
            let Place { name, variables_reference, frame_id } = request.arguments()?;
            Ok::<_, String>((name, variables_reference.map(variables::pointer_of_reference).or(frame_id)))
        };
        match request.ticket.command.as_str() {
            "stackTrace" => threads::stack_trace(session?, request.arguments()?, &self.client),
            "scopes" => variables::scopes(session?, request.arguments()?),
            "variables" => variables::variables(session?, request.arguments()?, &self.client),
            "evaluate" => request
                .arguments()
                .and_then(|asked: Evaluate| values::evaluate(session?, &asked.expression, asked.frame_id)),
            "dataBreakpointInfo" => place().and_then(|(name, id)| values::watch_info(session?, &name, id)),
            "setVariable" | "setExpression" => place().and_then(|(name, id)| {
                values::set(session?, &name, &request.arguments::<NewValue>()?.value, id)
            }),
            other => Err(format!("gridbug does not serve `{other}`")),
        }
    }

    /// What a request leads to, once it has its response.
    fn follow_up(&mut self, command: &str) {
        let client = &mut self.client;
        match (command, &mut self.debuggee) {
            ("initialize", _) => client.tell("initialized", json!({})),
            ("configurationDone", _) => self.stage = Stage::Configured,
            ("disconnect", _) => self.stage = Stage::Disconnected,
            ("launch", Some(debuggee)) => {
                debuggee.session.program().notices().iter().for_each(|notice| client.remark(notice));
                self.breakpoints.place_all(&mut debuggee.session, client);
            }
            ("setVariable" | "setExpression", _)
                if client.habits.supports_invalidated_event == Some(true) =>
            {
                client.tell("invalidated", json!({ "areas": ["stacks", "variables"] }))
            }
            ("pause", Some(debuggee)) => debuggee.pause(client),
            ("continue", Some(debuggee)) if debuggee.session.view().halted() => debuggee.terminate(client),
            ("terminate", Some(debuggee)) if debuggee.phase != Phase::Terminated => {
                debuggee.terminate(client)
            }
            _ => {}
        }
        if let Some(debuggee) = &mut self.debuggee
            && debuggee.phase == Phase::Configuring
            && self.stage == Stage::Configured
        {
            debuggee.start(&mut self.client);
        }
    }

    fn initialize(&mut self, habits: Initialize) -> Outcome {
        if habits.path_format.as_deref().is_some_and(|format| format != "path") {
            return Err("gridbug takes files as paths, not as URIs".to_owned());
        }
        self.client.habits = habits;
        self.stage = Stage::Initialized;
        Ok(json!({
            "supportsConfigurationDoneRequest": true,
            "supportsTerminateRequest": true,
            "supportsConditionalBreakpoints": true,
            "supportsLogPoints": true,
            "supportsDataBreakpoints": true,
            "supportsStepBack": true,
            "supportsSteppingGranularity": true,
            "supportsSetVariable": true,
            "supportsSetExpression": true,
            "supportsCompletionsRequest": true,
        }))
    }
}

fn live(debuggee: &mut Option<Debuggee>) -> Result<&mut Debuggee, String> {
    let debuggee = debuggee.as_mut().ok_or(NOT_LAUNCHED)?;
    match debuggee.phase {
        Phase::Configuring => Err("the program starts after `configurationDone`".to_owned()),
        Phase::Terminated => Err("the debugging has ended".to_owned()),
        Phase::Running(_) | Phase::Stopped => Ok(debuggee),
    }
}

fn stopped(debuggee: &mut Option<Debuggee>) -> Result<&mut Debuggee, String> {
    Some(live(debuggee)?)
        .filter(|own| !own.is_running())
        .ok_or_else(|| "the program is running; pause it first".to_owned())
}
