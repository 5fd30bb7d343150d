//! Hands each command to the part of the session that carries it out.

use super::script::Scripts;
use super::{Refusal, Reply, Session};
use crate::debugger::command::WhileMoving;
use crate::debugger::job::Job;
use crate::debugger::{COMMANDS, Command, StopKind};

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
        let jumps_before =
            command.traits().is_jump.then(|| self.run.jumps.clone()).inspect(|_| self.note_jump());
        self.carry_out(command)
            .inspect_err(|_| jumps_before.into_iter().for_each(|jumps| self.run.jumps = jumps))
    }

    fn carry_out(&mut self, command: Command) -> Result<(), Refusal> {
        match command {
            Command::Step(direction, count) => self.step_by(direction, count),
            Command::Goto(step) | Command::Glance(step) => self.seek(step),
            Command::GotoEnd => self.seek(self.timeline().furthest()),
            Command::Jump(direction) => self.retrace_jump(direction)?,
            Command::Mark { step, text } => self.add_mark(step, text)?,
            Command::Unmark(step) => self.remove_mark(step)?,
            Command::Marks => self.list_marks(),
            Command::NextMark(direction) => self.go_to_mark(direction)?,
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
            Command::Break { at, condition } => self.add_break_or_log(StopKind::Break { at, condition })?,
            Command::Log { at, values, condition } => {
                self.add_break_or_log(StopKind::Log { at, values, condition })?
            }
            Command::Logs(id) => self.list_logs(id)?,
            Command::Watch(expression) => self.add_watch(expression)?,
            Command::Info => self.list_stops(),
            Command::Delete(id) => self.change_stops(|stops| stops.remove(id))?,
            Command::Enable(id, enabled) => self.change_stops(|stops| stops.enable(id, enabled))?,
            Command::Renumber(id) => self.change_stops(|stops| stops.renumber_newest(id))?,
            Command::Print(expression) => {
                let value = expression.value(self.timeline().present()).map_err(String::from)?;
                self.reply(Reply::Answer(value.show(self.layout().notation)));
            }
            Command::Name(name, expression) => self.add_name(&name, &expression)?,
            Command::Names => self.list_names(),
            Command::Unname(name) => self.run.names.remove(&name)?,
            Command::ExpectFile(path) => self.expect_file(&path).map(|()| self.confirm_expectation())?,
            Command::ExpectText(text) => self.expect_text(text)?,
            Command::Heat => self.job = Some(Job::Heat),
            Command::State => self.reply(Reply::State),
            Command::Set { place, value } => self.set(&place, &value)?,
            Command::Undo => self.undo()?,
            Command::Redo => self.redo()?,
            Command::Keep => self.keep(),
            Command::Rewrite(rewrite) => self.rewrite(&rewrite)?,
            Command::Program(text) => self.replace_text(text)?,
            Command::Find(text) => self.find(&text)?,
            Command::Display(expression) => self.add_display(expression)?,
            Command::Cursor(at) => self.reply(Reply::Places(vec![at])),
            Command::Edit => return Err("`edit` has to be typed; a script cannot open an editor".into()),
            Command::Restart { seed } => self.restart(seed)?,
            Command::Write(path) => self.write(path, false)?,
            Command::Overwrite => self.write(None, true)?,
            Command::Reload { to_end } => self.reload(to_end)?,
            Command::Language(language) => self.recast(language, None)?,
            Command::Dialect(name) => self.recast(self.program().language, Some(&name))?,
            Command::Input(bytes) => self.add_input(&bytes)?,
            Command::EndInput => self.end_input(),
            Command::ClearInput => self.clear_input(),
            Command::Save(path) => self.save(&path)?,
            Command::Source(path) => self.source(&path)?,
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
                self.scripts = Scripts::default();
                self.reply(Reply::Quit);
            }
        }
        Ok(())
    }
}
