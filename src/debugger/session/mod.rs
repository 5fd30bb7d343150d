//! A session: one program, its timeline and stop points, and the work in hand.

mod arrival;
mod causes;
mod cycles;
mod dispatch;
mod expectation;
mod finding;
mod heat;
mod logs;
mod motion;
mod turns;

use std::collections::VecDeque;
use std::path::Path;
use std::task::Poll;

use super::Task;
use super::analysis::Analyses;
use super::editing::{check_size, with_possible_edits_in_text};
use super::job::{Found, Goal, Job};
use super::run::Waiting;
use super::scripts::Scripts;
use super::{
    Arrival, Command, Cycle, Direction, DroppedEdits, Expression, Host, Judge, Limits, Marks, Met, Names,
    Program, Refusal, Replies, Reply, Run, Snapshot, Speed, Status, Stop, StopKind, Unsaved, Vocabulary,
    Workspace,
};
use crate::core::expr::Sample;
use crate::core::{Inspect, Layout, Note, Rect, Target, Trap};
use crate::history::Timeline;

/// Where a run is to be once it has been made again.
#[derive(Clone, Copy)]
pub enum RerunTarget {
    Step(u64),
    End,
}

pub struct Session {
    workspace: Workspace,
    judge: Option<Judge>,
    host: Box<dyn Host>,
    job: Option<Job>,
    waiting: Option<Waiting>,
    scripts: Scripts,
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
        Session::of(Workspace::new(program, |program| Run::new(program, limits)), host)
    }

    fn of(workspace: Workspace, host: Box<dyn Host>) -> Self {
        Session {
            workspace,
            judge: None,
            host,
            job: None,
            waiting: None,
            scripts: Scripts::default(),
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
        let limits = Limits { last_step, history_bytes: 0 };
        Session::of(Workspace::new(program, |program| Run::without_history(program, limits)), host)
    }

    /// Whether the run is held up until the user types input.
    pub fn wants_typed_input(&self) -> bool {
        self.waiting == Some(Waiting::ForUser)
    }

    /// Takes what the host's file or pipe already holds, until there are `enough` bytes.
    pub fn collect_input(&mut self, enough: usize) {
        self.workspace.run.collect_input(&mut *self.host, enough);
    }

    /// Tells whether the run can go on.
    fn fetch_input(&mut self) -> Result<bool, Refusal> {
        self.waiting = self.workspace.run.fetch_input(&mut *self.host)?;
        Ok(self.waiting.is_none())
    }

    pub fn cycle(&self) -> Option<&Cycle> {
        self.workspace.run.cycle()
    }

    fn arrival_mut(&mut self) -> &mut Arrival {
        self.workspace.arrival.get_or_insert_with(self.timeline().epoch(), Arrival::default)
    }

    fn set_reason(&mut self, reason: String) {
        self.arrival_mut().reason = reason;
    }

    pub fn aim(&self) -> RerunTarget {
        let has_ended = self.view().halted() && self.step() > 0 && self.job.is_none();
        let is_bound_for_end = matches!(&self.job, Some(Job::Forward(run)) if run.goal == Goal::End);
        if has_ended || is_bound_for_end { RerunTarget::End } else { RerunTarget::Step(self.destination()) }
    }

    pub fn run_again(&mut self, target: RerunTarget) {
        (self.waiting, self.playing) = (None, None);
        match target {
            RerunTarget::Step(step) => self.seek(step),
            RerunTarget::End => self.start(Job::forward(self.timeline(), Vec::new(), u64::MAX, Goal::End)),
        }
    }

    /// The program's rows within `block`, as `put` takes them.
    pub fn text_in(&self, block: Rect) -> Result<String, String> {
        check_size(block)?;
        let (program, _) =
            with_possible_edits_in_text(self.workspace.document.program(), self.timeline().inputs());
        Ok(program.source.text_in(block, program.unit()))
    }

    /// Makes the last `count` changes one action for `undo`.
    pub fn join_actions(&mut self, count: usize) {
        self.workspace.join_changes(count);
    }

    /// Whether the file differs from what the session read or wrote; `None` if it was not touched.
    pub fn file_changed(&mut self) -> Option<bool> {
        self.workspace.document.file_changed(&mut *self.host)
    }

    /// Whether `write` to that name would replace a file other than the program's own.
    pub fn is_another_file(&self, path: &Path) -> bool {
        self.host.has_file(path) && !self.is_own_file(path)
    }

    pub fn is_own_file(&self, path: &Path) -> bool {
        self.workspace.document.is_own_file(path, &*self.host)
    }

    pub fn unsaved(&self) -> Unsaved<'_> {
        self.workspace.document.unsaved(self.timeline().inputs())
    }

    pub fn has_unwritten_program(&self) -> bool {
        self.unsaved().has_program_changes()
    }

    pub fn has_unsaved_code(&self) -> bool {
        self.unsaved().has_code_changes()
    }

    pub fn unsaved_edits(&self) -> usize {
        self.unsaved().edit_count()
    }

    /// How many edits of the code `keep` would bring into the program.
    pub fn edits_to_keep(&self) -> usize {
        self.code_edits_after(0)
    }

    pub fn code_edits_after(&self, step: u64) -> usize {
        self.timeline().inputs().code_edits_after(step)
    }

    /// How many edits of the code `command` would drop, or leave out of a file.
    pub fn edits_dropped_by(&self, command: &Command) -> usize {
        match command.traits().dropped_edits {
            DroppedEdits::None => 0,
            DroppedEdits::AfterStart => self.edits_to_keep(),
            DroppedEdits::AfterPresent => self.code_edits_after(self.step()),
        }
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
                let outcome =
                    job.work(self.workspace.run.timeline_mut(), self.judge.as_mut(), budget, traced);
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
            self.set_reason("interrupted".to_owned());
        }
        if self.timeline().trap() == Some(&Trap::NeedsInput) {
            self.workspace.run.timeline_mut().clear_trap();
            self.set_reason("the next step needs input".to_owned());
        }
        (self.waiting, self.playing) = (None, None);
        if self.scripts.roll_back(&mut self.workspace) {
            self.history_changed();
        }
    }

    /// Runs the next command of the innermost script, or ends that script.
    fn continue_script(&mut self) -> Result<(), Refusal> {
        let Some(line) = self.scripts.next_line() else {
            if let Some(notice) = self.scripts.end_innermost(&mut self.workspace, &mut *self.host) {
                self.notice(notice);
            }
            return Ok(());
        };
        let outcome = self
            .parse(&line.text)
            .and_then(|command| command.map_or(Ok(()), |command| self.dispatch(command)));
        outcome.map_err(|refusal| self.scripts.locate(&line, refusal))
    }

    pub fn take_reply(&mut self) -> Option<Reply> {
        self.replies.pop_front()
    }

    fn replies(&mut self) -> Replies<'_> {
        Replies::new(&mut self.replies, self.workspace.document.program().quiet, self.scripts.is_restoring())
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
        self.judge = self.workspace.annotations.expected().map(Judge::new);
        self.revision += 1;
    }

    pub fn program(&self) -> &Program {
        self.workspace.document.program()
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
        self.workspace.arrival()?.met
    }

    /// Why the last move ended.
    pub fn reason(&self) -> &str {
        self.workspace.arrival().map_or("", |arrival| &arrival.reason)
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
        self.workspace.run.timeline_mut().refill_ring(budget).is_pending()
            || self
                .judge
                .as_mut()
                .is_some_and(|judge| judge.poll(self.workspace.run.timeline_mut(), budget).is_pending())
            || self.analyses.work(
                self.workspace.run.timeline_mut(),
                self.workspace.annotations.stops(),
                budget,
            )
    }
}
