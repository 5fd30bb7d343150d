//! Hands each command to the part of the session that carries it out.

use std::path::PathBuf;

use super::{Refusal, Reply, Session};
use crate::debugger::command::WhileMoving;
use crate::debugger::document::WriteOptions;
use crate::debugger::expected::{Expected, MAX_BYTES};
use crate::debugger::job::Job;
use crate::debugger::scripts;
use crate::debugger::{COMMANDS, Command, Direction, Epoch, Judge, Replies, RerunTarget, StopKind};

impl Session {
    pub fn parse(&self, line: &str) -> Result<Option<Command>, Refusal> {
        Ok(Command::parse(line, self.vocabulary())?)
    }

    pub fn execute_line(&mut self, line: &str) -> Result<(), Refusal> {
        self.parse(line)?.map_or(Ok(()), |command| self.execute(command))
    }

    /// For a command that the user has not typed. Its replies are given, and not queued.
    pub fn execute_aside(&mut self, command: Command) -> Result<Vec<Reply>, Refusal> {
        let earlier = self.replies.len();
        let outcome = self.execute(command);
        let replies = self.replies.split_off(earlier);
        outcome.map(|()| replies.into())
    }

    /// Carries out a command, or starts the job that does. One that moves the present ends any other move.
    pub fn execute(&mut self, command: Command) -> Result<(), Refusal> {
        let is_seeking = self.jump_target().is_some() && !self.scripts.is_running();
        match command.traits().while_moving {
            WhileMoving::Beside => {}
            WhileMoving::BesideOnScreen if self.on_screen => {}
            WhileMoving::BesideWhileInputIsOpen if !self.timeline().inputs().input_closed => {}
            WhileMoving::GoesOnFromTarget if is_seeking => self.playing = None,
            WhileMoving::TakesOverTarget if !self.scripts.is_running() => {}
            WhileMoving::WaitsForTarget if is_seeking => {
                return Err("the run is still on its way to another step; wait, or stop it with Esc".into());
            }
            _ => self.interrupt(),
        }
        self.dispatch(command)
    }

    pub(super) fn dispatch(&mut self, command: Command) -> Result<(), Refusal> {
        self.revision += 1;
        if let Some(refusal) = command.traits().needs_screen.filter(|_| !self.on_screen) {
            return Err(refusal.into());
        }
        let is_jump = command.traits().is_jump && !self.scripts.is_restoring();
        let jumps_before = is_jump.then(|| self.workspace.annotations.jumps().clone());
        if is_jump {
            let from = self.destination();
            self.workspace.annotations.jumps_mut().leave(from);
        }
        let (stops, expected) = self.annotation_epochs();
        let epoch = self.timeline().epoch();
        let outcome = self.carry_out(command);
        if epoch != self.timeline().epoch() {
            self.history_changed();
        }
        if let (Err(_), Some(jumps)) = (&outcome, jumps_before) {
            *self.workspace.annotations.jumps_mut() = jumps;
        }
        if stops != self.annotation_epochs().0 {
            self.analyses.stops_changed();
            self.renew_checker();
        }
        if expected != self.annotation_epochs().1 {
            self.judge = self.workspace.annotations.expected().map(Judge::new);
        }
        outcome
    }

    fn annotation_epochs(&self) -> (Epoch, Option<Epoch>) {
        (
            self.workspace.annotations.stops().epoch(),
            self.workspace.annotations.expected().map(Expected::epoch),
        )
    }

    fn add_stop(&mut self, kind: StopKind) -> Result<(), Refusal> {
        let warning = kind.never_reached(self.program(), self.view());
        let replies = &mut Replies::new(
            &mut self.replies,
            self.workspace.document.program().quiet,
            self.scripts.is_restoring(),
        );
        self.workspace.annotations.add_stop(kind, self.workspace.run.present(), replies)?;
        if let Some(warning) = warning {
            replies.warn(warning);
        }
        Ok(())
    }

    fn write(&mut self, path: Option<PathBuf>, is_forced: bool) -> Result<(), Refusal> {
        let replies = &mut Replies::new(
            &mut self.replies,
            self.workspace.document.program().quiet,
            self.scripts.is_restoring(),
        );
        let options = WriteOptions { path, is_forced, adopts_file: self.on_screen };
        self.workspace.document.write(options, self.workspace.run.inputs(), &mut *self.host, replies)
    }

    fn carry_out(&mut self, command: Command) -> Result<(), Refusal> {
        let (step, destination, target) = (self.step(), self.destination(), self.aim());
        let replies = &mut Replies::new(
            &mut self.replies,
            self.workspace.document.program().quiet,
            self.scripts.is_restoring(),
        );
        let (annotations, present) = (&mut self.workspace.annotations, self.workspace.run.present());
        match command {
            Command::Step(direction, count) => self.step_by(direction, count),
            Command::Goto(step) | Command::Glance(step) => self.seek(step),
            Command::GotoEnd => self.seek(self.timeline().furthest()),
            Command::Jump(direction) => {
                let step = annotations.jumps_mut().retrace(destination, direction)?;
                self.seek(step);
            }
            Command::Mark { step, text } => {
                annotations.add_mark(step.unwrap_or(destination), text, replies)?
            }
            Command::Unmark(step) => annotations.remove_mark(step.unwrap_or(destination), replies)?,
            Command::Marks => annotations.list_marks(replies),
            Command::NextMark(direction) => self.seek(self.marks().beside(destination, direction)?),
            Command::Next(direction) => self.next(direction),
            Command::Turn(direction, id) => self.go_to_turn(direction, id)?,
            Command::Play(direction) => {
                self.playing = Some(direction);
                self.play_on(1);
            }
            Command::Speed(speed) => self.set_speed(speed),
            Command::Continue(direction) => self.run_to_stop(direction, u64::MAX),
            Command::Until(at) => self.until(at)?,
            Command::Finish => self.finish()?,
            Command::Loop => self.find_cycle(),
            Command::Origin(expression) => self.origin(&expression)?,
            Command::Why(subject) => self.why(&subject)?,
            Command::Break { at, condition } => self.add_stop(StopKind::Break { at, condition })?,
            Command::Log { at, values, condition } => {
                self.add_stop(StopKind::Log { at, values, condition })?
            }
            Command::Logs(id) => self.list_logs(id)?,
            Command::Watch(expression) => _ = annotations.add_watch(expression, present, replies)?,
            Command::Info => annotations.list_stops(present, replies),
            Command::Delete(id) => annotations.stops_mut().remove(id)?,
            Command::Enable(id, enabled) => annotations.stops_mut().enable(id, enabled)?,
            Command::Renumber(id) => annotations.stops_mut().renumber_newest(id)?,
            Command::Print(expression) => {
                let value = expression.value(self.timeline().present()).map_err(String::from)?;
                self.reply(Reply::Answer(value.show(self.layout().notation)));
            }
            Command::Name(name, expression) => {
                annotations.add_name(&name, &expression, present.view(), replies)?
            }
            Command::Names => annotations.list_names(replies),
            Command::Unname(name) => annotations.remove_name(&name)?,
            Command::ExpectFile(path) => {
                annotations.expect(Some(self.host.read(&path, MAX_BYTES)?), replies)?;
                self.workspace.document.protect(path, "the expected output");
            }
            Command::ExpectText(text) => annotations.expect(text, replies)?,
            Command::Heat => self.job = Some(Job::Heat),
            Command::State => self.reply(Reply::State),
            Command::Set { place, value } => self
                .workspace
                .edit_run(|run, annotations| run.set(&place, &value, annotations.names(), replies))?,
            Command::Undo | Command::Redo => {
                let direction =
                    if matches!(command, Command::Undo) { Direction::Backward } else { Direction::Forward };
                let is_other_text = self.workspace.retrace(direction, replies)?;
                self.run_again(if is_other_text { target } else { RerunTarget::Step(destination) });
            }
            Command::Keep => {
                if self.workspace.keep(target, replies) {
                    self.run_again(target);
                }
            }
            Command::Rewrite(rewrite) => {
                self.workspace.rewrite(&rewrite, replies).map(|()| self.run_again(target))?
            }
            Command::Program(text) => {
                self.workspace.replace_text(text, replies).map(|()| self.run_again(target))?
            }
            Command::Find(text) => self.find(&text)?,
            Command::Display(expression) => annotations.add_display(expression, present, replies)?,
            Command::Cursor(at) => self.reply(Reply::Places(vec![at])),
            Command::Edit => return Err("`edit` has to be typed; a script cannot open an editor".into()),
            Command::Restart { seed } => self.workspace.restart(seed, replies)?,
            Command::Write(path) => self.write(path, false)?,
            Command::Overwrite => self.write(None, true)?,
            Command::Reload { to_end } => {
                self.workspace.reload(&mut *self.host, replies)?;
                self.run_again(if to_end { target } else { RerunTarget::Step(step) });
            }
            Command::Language(language) => {
                self.workspace.load_as(language, None, replies).map(|()| self.seek(step))?
            }
            Command::Dialect(name) => {
                self.workspace.load_as(self.workspace.document.program().language, Some(&name), replies)?;
                self.seek(step);
            }
            Command::Input(bytes) => {
                self.workspace.edit_run(|run, _| run.add_input(&bytes, &mut *self.host, replies))?;
                self.waiting = None;
            }
            Command::EndInput => {
                self.workspace.run.end_input(&mut *self.host, replies);
                self.waiting = None;
            }
            Command::ClearInput => {
                self.workspace.edit_run(|run, _| run.clear_input(&mut *self.host, replies))
            }
            Command::Save(path) => scripts::save(&path, &mut self.workspace, &mut *self.host, replies)?,
            Command::Source(path) => {
                self.scripts.source(&path, &mut self.workspace, &mut *self.host, replies)?
            }
            Command::Help(topic) => {
                let specs = topic.map_or(COMMANDS, std::slice::from_ref);
                let lines: Vec<_> =
                    specs.iter().map(|spec| format!("{:<24} {}", spec.usage(), spec.doc)).collect();
                self.reply(Reply::Help(lines.join("\n")));
            }
            Command::WriteAndQuit => {
                self.write(None, false).and_then(|()| self.carry_out(Command::Quit { asks: false }))?
            }
            Command::Quit { .. } => {
                self.scripts.stop();
                self.reply(Reply::Quit);
            }
        }
        Ok(())
    }
}
