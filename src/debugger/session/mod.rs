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
use super::run::Waiting;
use super::{
    Annotations, Cycle, Direction, Expression, Host, Judge, Limits, MAX_INPUT, Marks, Met, Names, Program,
    Refusal, Replies, Reply, Run, Snapshot, Speed, Status, Stop, StopKind, Vocabulary,
};
use crate::core::expr::Sample;
use crate::core::{Inspect, Layout, Note, Target, Trap};
use crate::history::Timeline;
pub use revisions::Aim;
use script::Scripts;
use undo::Actions;
use unsaved::Kept;

/// The state that is rolled back if a script fails.
struct Workspace {
    program: Rc<Program>,
    run: Run,
    annotations: Annotations,
    judge: Option<Judge>,
    actions: Actions,
    kept: Kept,
    reason: String,
    met: Option<Met>,
}

pub struct Session {
    workspace: Workspace,
    /// What the program's file held when it was last read or written.
    file_text: Rc<[u8]>,
    host: Box<dyn Host>,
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
        let program = Rc::new(program);
        Session::of_run(Run::new(Rc::clone(&program), limits), program, host)
    }

    fn of_run(run: Run, program: Rc<Program>, host: Box<dyn Host>) -> Self {
        let file_text = program.source.shared_bytes();
        Session {
            workspace: Workspace {
                program,
                run,
                annotations: Annotations::default(),
                judge: None,
                actions: Actions::default(),
                kept: Kept { text: Rc::clone(&file_text), edits: Vec::new() },
                reason: String::new(),
                met: None,
            },
            file_text,
            host,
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
        let (program, limits) = (Rc::new(program), Limits { last_step, history_bytes: 0 });
        Session::of_run(Run::without_history(Rc::clone(&program), limits), program, host)
    }

    /// Whether the run is held up until the user types input.
    pub fn wants_typed_input(&self) -> bool {
        self.waiting == Some(Waiting::ForUser)
    }

    /// Takes what the host's file or pipe already holds, until there are `enough` bytes.
    pub fn collect_input(&mut self, enough: usize) {
        self.workspace.run.collect_input(&mut *self.host, enough);
    }

    fn collect_input_unless_restoring(&mut self) {
        if !self.scripts.is_restoring() {
            self.collect_input(MAX_INPUT);
        }
    }

    /// Tells whether the run can go on.
    fn fetch_input(&mut self) -> Result<bool, Refusal> {
        self.waiting = self.workspace.run.fetch_input(&mut *self.host)?;
        Ok(self.waiting.is_none())
    }

    pub fn cycle(&self) -> Option<&Cycle> {
        self.workspace.run.cycle()
    }

    pub fn take_output(&mut self) -> Vec<u8> {
        self.workspace.run.timeline_mut().take_output()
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
                let outcome = job.work(
                    self.workspace.run.timeline_mut(),
                    self.workspace.judge.as_mut(),
                    budget,
                    traced,
                );
                self.follow_up(outcome)?;
            }
        }
        Ok(())
    }

    fn follow_up(&mut self, outcome: Poll<Option<Found>>) -> Result<(), Refusal> {
        while let Some(note) = self.workspace.run.timeline_mut().past_mut().warnings.take_new() {
            self.reply(Reply::Finding(note));
        }
        match outcome {
            Poll::Pending => self.heed_proof(),
            Poll::Ready(None) if self.timeline().trap() == Some(&Trap::NeedsInput) => {
                self.waiting = Some(Waiting::ForPipe);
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
            self.workspace.reason = "interrupted".to_owned();
        }
        if self.timeline().trap() == Some(&Trap::NeedsInput) {
            self.workspace.run.timeline_mut().clear_trap();
            self.workspace.reason = "the next step needs input".to_owned();
        }
        (self.waiting, self.playing) = (None, None);
        self.abandon_scripts();
    }

    pub fn take_reply(&mut self) -> Option<Reply> {
        self.replies.pop_front()
    }

    fn replies(&mut self) -> Replies<'_> {
        Replies::new(&mut self.replies, self.workspace.program.quiet, self.scripts.is_restoring())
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
        self.workspace.judge = self.workspace.annotations.expected().map(Judge::new);
        self.forget_reason();
        self.revision += 1;
    }

    pub fn program(&self) -> &Program {
        &self.workspace.program
    }

    pub fn timeline(&self) -> &Timeline {
        self.workspace.run.timeline()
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
        self.workspace.annotations.stops().list()
    }

    pub fn names(&self) -> &Names {
        self.workspace.annotations.names()
    }

    pub fn marks(&self) -> &Marks {
        self.workspace.annotations.marks()
    }

    pub fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary { layout: self.layout(), names: self.names() }
    }

    pub fn name_of(&self, target: Target) -> String {
        self.vocabulary().name_of(target)
    }

    pub fn stop_in_words(&self, kind: &StopKind) -> String {
        self.workspace.annotations.stop_in_words(kind, self.timeline().present())
    }

    pub fn brief(&self, expression: &Expression, sample: &Sample) -> String {
        expression.brief(sample, self.timeline().present())
    }

    /// The step that `jump` would go to.
    pub fn jump_ahead(&self, direction: Direction) -> Option<u64> {
        self.workspace.annotations.jumps().peek(self.destination(), direction)
    }

    /// Those of loading, then those of the run up to its furthest step.
    pub fn warnings(&self) -> impl Iterator<Item = &Note> {
        self.workspace.run.warnings()
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The stop point that ended the last move.
    pub fn met(&self) -> Option<Met> {
        self.workspace.met
    }

    /// Why the last move ended.
    pub fn reason(&self) -> &str {
        &self.workspace.reason
    }

    pub fn error(&self) -> Option<&str> {
        self.workspace.run.error()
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
        self.workspace.run.snapshot()
    }

    pub fn analyses(&self) -> &Analyses {
        &self.analyses
    }

    pub fn analyses_mut(&mut self) -> &mut Analyses {
        &mut self.analyses
    }

    /// Does a slice of the replays that only the screen needs. Tells whether there was anything to do.
    pub fn analyse(&mut self, budget: u64) -> bool {
        self.workspace.run.timeline_mut().refill_ring(budget)
            || self
                .workspace
                .judge
                .as_mut()
                .is_some_and(|judge| judge.work(self.workspace.run.timeline(), budget))
            || self.analyses.work(
                self.workspace.run.timeline_mut(),
                self.workspace.annotations.stops(),
                budget,
            )
    }
}
