//! A session: one program, its timeline and stop points, and the work in hand.

mod arrival;
mod causes;
mod cycles;
mod dispatch;
mod edits;
mod expectation;
mod files;
mod finding;
mod format;
mod heat;
mod input;
mod logs;
mod motion;
mod recast;
mod revisions;
mod saving;
mod script;
mod turns;
mod undo;
mod unsaved;
mod world;

use std::collections::{BTreeMap, VecDeque};
use std::path::PathBuf;
use std::rc::Rc;
use std::task::Poll;

use super::analysis::Analyses;
use super::job::{Found, Job};
use super::{
    Annotations, Cycle, Direction, Expression, Host, Judge, Marks, Met, Names, Program, Refusal, Replies,
    Reply, Snapshot, Speed, Status, Stop, StopKind, Vocabulary,
};
use crate::core::expr::Sample;
use crate::core::{Inspect, Layout, Note, Target, Trap};
use crate::history::{Derived, RunInputs, Timeline};
pub use revisions::Aim;
use script::Scripts;
use undo::Actions;
use unsaved::Kept;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub last_step: u64,
    pub history_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { last_step: u64::MAX, history_bytes: 256 << 20 }
    }
}

/// Whose input the job is held up for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Waiting {
    ForHost,
    ForUser,
}

/// What a faulty script has to leave as it was.
struct Run {
    program: Rc<Program>,
    timeline: Timeline,
    annotations: Annotations,
    judge: Option<Judge>,
    actions: Actions,
    kept: Kept,
    cycle: Derived<Rc<Cycle>>,
    reason: String,
    met: Option<Met>,
}

pub struct Session {
    run: Run,
    /// What the program's file held when it was last read or written.
    file_text: Rc<[u8]>,
    host: Box<dyn Host>,
    limits: Limits,
    job: Option<Job>,
    waiting: Option<Waiting>,
    scripts: Scripts,
    /// The user's files that it has read and must not overwrite, each with what it is.
    protected_files: BTreeMap<PathBuf, &'static str>,
    analyses: Analyses,
    replies: VecDeque<Reply>,
    /// Only a session on a screen can play.
    pub on_screen: bool,
    playing: Option<Direction>,
    speed: Speed,
    /// Grows whenever the present may have changed, so that clients can cache what they draw.
    revision: u64,
}

impl Session {
    /// A budget for [`work`](Self::work) that takes a millisecond or two at most, and is still
    /// large enough for compiled code to reach its full speed.
    pub const SLICE: u64 = 1 << 17;

    pub fn new(program: Program, host: Box<dyn Host>, limits: Limits) -> Self {
        let timeline = Timeline::new(
            program.start(),
            RunInputs::new(limits.last_step),
            program.lints(),
            limits.history_bytes,
        );
        let file_text = program.source.shared_bytes();
        Session {
            run: Run {
                program: Rc::new(program),
                timeline,
                annotations: Annotations::default(),
                judge: None,
                actions: Actions::default(),
                kept: Kept { text: Rc::clone(&file_text), edits: Vec::new() },
                cycle: Derived::default(),
                reason: String::new(),
                met: None,
            },
            file_text,
            host,
            limits,
            job: None,
            waiting: None,
            scripts: Scripts::default(),
            protected_files: BTreeMap::new(),
            analyses: Analyses::default(),
            replies: VecDeque::new(),
            on_screen: false,
            playing: None,
            speed: Speed::StepsPerSecond(10),
            revision: 0,
        }
    }

    /// A session that is only to run forwards. Its client takes the output as it comes.
    pub fn without_history(program: Program, host: Box<dyn Host>, last_step: u64) -> Self {
        let timeline = Timeline::without_history(program.start(), RunInputs::new(last_step), program.lints());
        let mut session = Session::new(program, host, Limits { last_step, history_bytes: 0 });
        session.run.timeline = timeline;
        session
    }

    pub fn take_output(&mut self) -> Vec<u8> {
        self.run.timeline.take_output()
    }

    /// Whether [`work`](Self::work) has something to do.
    pub fn is_busy(&self) -> bool {
        self.job.is_some() || self.scripts.is_running()
    }

    /// Does about `budget` steps' worth of the work in hand. With `traced`, steps are recorded.
    pub fn work(&mut self, budget: u64, traced: bool) -> Result<(), Refusal> {
        self.advance(budget, traced).inspect_err(|_| self.interrupt())
    }

    /// Does all the work in hand, short of what waits for typed input.
    pub fn finish_work(&mut self) -> Result<(), Refusal> {
        while self.is_busy() && !self.wants_typed_input() {
            self.work(Session::SLICE, false)?;
        }
        Ok(())
    }

    fn advance(&mut self, budget: u64, traced: bool) -> Result<(), Refusal> {
        if self.waiting.is_some() && !self.fetch_input()? {
            return Ok(());
        }
        let Some(job) = &mut self.job else { return self.continue_script() };
        self.revision += 1;
        match job {
            Job::Heat => self.count_heat(budget)?,
            Job::Logs(_) => self.stream_logs(budget),
            Job::Why(_) => self.inquire(budget),
            Job::Judging { .. } => self.catch_judge_up(budget),
            _ => {
                let outcome = job.work(&mut self.run.timeline, self.run.judge.as_mut(), budget, traced);
                self.follow_up(outcome)?;
            }
        }
        Ok(())
    }

    fn follow_up(&mut self, outcome: Poll<Option<Found>>) -> Result<(), Refusal> {
        while let Some(note) = self.run.timeline.past_mut().warnings.take_new() {
            self.reply(Reply::Finding(note));
        }
        match outcome {
            Poll::Pending => self.heed_proof(),
            Poll::Ready(None) if self.timeline().trap() == Some(&Trap::NeedsInput) => {
                self.waiting = Some(Waiting::ForHost);
                // A client that streams the output first shows the question that the input answers.
                if self.timeline().has_history() {
                    self.fetch_input()?;
                }
            }
            Poll::Ready(found) => self.conclude(found),
        }
        Ok(())
    }

    /// Ends the move where it has got to. An unfinished script is taken back.
    pub fn interrupt(&mut self) {
        if self.end_job().is_some() && self.playing.is_none() {
            self.run.reason = "interrupted".to_owned();
        }
        if self.timeline().trap() == Some(&Trap::NeedsInput) {
            self.run.timeline.clear_trap();
            self.run.reason = "the next step needs input".to_owned();
        }
        (self.waiting, self.playing) = (None, None);
        self.abandon_scripts();
    }

    pub fn take_reply(&mut self) -> Option<Reply> {
        self.replies.pop_front()
    }

    fn replies(&mut self) -> Replies<'_> {
        Replies::new(&mut self.replies, self.run.program.quiet, self.scripts.is_restoring())
    }

    fn reply(&mut self, reply: Reply) {
        self.replies().push(reply);
    }

    fn notice(&mut self, text: String) {
        self.replies().notice(text);
    }

    /// After any change to what the run is.
    fn history_changed(&mut self) {
        self.analyses.reset();
        self.run.judge = self.run.annotations.expected().map(Judge::new);
        self.forget_reason();
        self.revision += 1;
    }

    pub fn program(&self) -> &Program {
        &self.run.program
    }

    pub fn timeline(&self) -> &Timeline {
        &self.run.timeline
    }

    pub fn view(&self) -> &dyn Inspect {
        self.timeline().present().view()
    }

    pub fn layout(&self) -> &'static Layout {
        self.view().layout()
    }

    pub fn step(&self) -> u64 {
        self.timeline().present().step
    }

    pub fn stops(&self) -> &[Stop] {
        self.run.annotations.stops().list()
    }

    pub fn names(&self) -> &Names {
        self.run.annotations.names()
    }

    pub fn marks(&self) -> &Marks {
        self.run.annotations.marks()
    }

    pub fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary { layout: self.layout(), names: self.names() }
    }

    pub fn name_of(&self, target: Target) -> String {
        self.vocabulary().name_of(target)
    }

    pub fn stop_in_words(&self, kind: &StopKind) -> String {
        self.run.annotations.stop_in_words(kind, self.timeline().present())
    }

    pub fn brief(&self, expression: &Expression, sample: &Sample) -> String {
        expression.brief(sample, self.timeline().present())
    }

    /// The step that `jump` would go to.
    pub fn jump_ahead(&self, direction: Direction) -> Option<u64> {
        self.run.annotations.jumps().peek(self.destination(), direction)
    }

    /// Those of loading, then those of the run up to its furthest step.
    pub fn warnings(&self) -> impl Iterator<Item = &Note> {
        self.program().warnings.iter().chain(self.timeline().past().warnings.notes())
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The stop point that ended the last move.
    pub fn met(&self) -> Option<Met> {
        self.run.met
    }

    /// Why the last move ended.
    pub fn reason(&self) -> &str {
        &self.run.reason
    }

    pub fn error(&self) -> Option<&str> {
        if let Some(Trap::Error(message)) = self.timeline().trap() { Some(message) } else { None }
    }

    pub fn status(&self) -> Status {
        if self.waiting.is_some() {
            Status::Waiting
        } else if self.is_busy() || self.playing.is_some() {
            Status::Running
        } else if self.error().is_some() {
            Status::Error
        } else if self.view().halted() {
            Status::Halted
        } else {
            Status::Paused
        }
    }

    pub fn snapshot(&self) -> Snapshot<'_> {
        let (language, output) = (self.program().language.name, self.timeline().output());
        Snapshot { language, view: self.view(), step: self.step(), error: self.error(), output }
    }

    pub fn analyses(&self) -> &Analyses {
        &self.analyses
    }

    pub fn analyses_mut(&mut self) -> &mut Analyses {
        &mut self.analyses
    }

    /// Does a slice of the replays that only the screen needs. Tells whether there was anything to do.
    pub fn analyse(&mut self, budget: u64) -> bool {
        self.run.timeline.refill_ring(budget)
            || self.run.judge.as_mut().is_some_and(|judge| judge.work(&self.run.timeline, budget))
            || self.analyses.work(&mut self.run.timeline, self.run.annotations.stops(), budget)
    }
}
