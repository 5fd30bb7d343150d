//! What the keys do.

use super::{App, cursor};
use crate::core::{Data, Point, Target};
use crate::debugger::{Command, Direction, Expression, Rewrite, Site, Speed, Status, StopKind, Subject};
use crate::tui::event::Key;
use crate::tui::keymap::{self, Action};
use crate::tui::layout::Pane;
use crate::tui::panes::{self, Exit, Follow, Mode, Popup, Prompt, Tone};
use crate::tui::playback::speeds;

const MAX_COUNT: u64 = 999_999_999_999_999;

/// `n` and `c` with a count are that many commands.
const MAX_REPEATS: u64 = 100_000;

impl App {
    pub(super) fn command_key(&mut self, key: Key) {
        if !self.counts(key) {
            let count = self.model.count.take();
            keymap::action_of(key).into_iter().for_each(|action| self.act(action, count));
        }
    }

    /// Tells whether the key is a digit, which it adds to the count.
    pub(super) fn counts(&mut self, key: Key) -> bool {
        let Some(digit) = key.typed().and_then(|digit| digit.to_digit(10)) else { return false };
        self.model.count = Some((self.model.count.unwrap_or(0) * 10 + u64::from(digit)).min(MAX_COUNT));
        true
    }

    pub(super) fn act(&mut self, action: Action, count: Option<u64>) {
        if !cursor::reveal_for(&mut self.model, action) {
            return self.model.say(Tone::Notice, "the cursor is out of sight; Z shows all panes again");
        }
        let times = count.unwrap_or(1);
        let is_moving = matches!(self.model.session.status(), Status::Running | Status::Waiting)
            || !self.queued.is_empty();
        match action {
            Action::Step(direction) => match (self.model.views.followed_pointer, direction) {
                (None, _) => self.run(Command::Step(direction, times)),
                (Some(id), Direction::Forward) => self.repeat(&format!("turn {id}"), times),
                (Some(id), Direction::Backward) => self.repeat(&format!("prev-turn {id}"), times),
            },
            Action::Next(Direction::Forward) => self.repeat("next", times),
            Action::Next(Direction::Backward) => self.repeat("prev", times),
            Action::Continue(Direction::Forward) => self.repeat("continue", times),
            Action::Continue(Direction::Backward) => self.repeat("reverse-continue", times),
            Action::Play(direction) => self.run(Command::Play(direction)),
            Action::PlayOrPause | Action::Cancel | Action::CancelOrQuit if is_moving => {
                self.queued.clear();
                self.model.session.interrupt();
            }
            Action::PlayOrPause => {
                self.run(Command::Play(self.model.playback.resume_direction(self.model.session.step())))
            }
            Action::Faster => self.change_speed(|now| speeds().find(|&speed| speed > now)),
            Action::Slower => self.change_speed(|now| speeds().rfind(|&speed| speed < now)),
            Action::GotoStart => self.run(Command::Goto(count.unwrap_or(0))),
            Action::GotoEnd => self.run(count.map_or(Command::GotoEnd, Command::Goto)),
            Action::Jump(direction) => self.run(Command::Jump(direction)),
            Action::Mark => self.run(match self.model.session.marks().at(self.model.session.destination()) {
                Some(_) => Command::Unmark(None),
                None => Command::Mark { step: None, text: String::new() },
            }),
            Action::NextMark(direction) => self.run(Command::NextMark(direction)),
            Action::Until => self.run(Command::Until(self.model.views.code.cursor)),
            Action::Origin => self.origin(),
            Action::Why if self.model.focus == Pane::Why => self.choose(),
            Action::Why => self.ask_why(),
            Action::WhyOperand => self.run(Command::Why(Subject::Operand)),
            Action::Break => self.toggle_breakpoint(self.model.views.code.cursor),
            Action::BreakIf => {
                self.model.mode =
                    Mode::Prompt(Prompt::command(format!("break {} if ", self.model.views.code.cursor)))
            }
            Action::Watch => self.toggle_watch(Some(cursor::target(&self.model))),
            Action::WatchAll => self.toggle_watch(None),
            Action::Log => self.toggle_log_point(),
            Action::LogValues => {
                self.model.mode =
                    Mode::Prompt(Prompt::command(format!("log {} ", self.model.views.code.cursor)))
            }
            Action::CellChanges => {
                (self.model.narrowed, self.model.views.changes) = (!self.model.narrowed, Default::default())
            }
            Action::Name => {
                let cell = self.model.session.layout().name_of(cursor::target(&self.model));
                self.model.mode = Mode::Prompt(Prompt::around("name ", &format!(" = {cell}")));
            }
            Action::Move(heading) => cursor::move_by(&mut self.model, heading, times as i64),
            Action::Page(heading) => cursor::move_by_page(&mut self.model, heading),
            Action::CursorToIp => cursor::to_ip(&mut self.model),
            Action::CursorToDp => cursor::to_dp(&mut self.model),
            Action::Focus(direction) => self.cycle_focus(direction),
            Action::Choose => self.choose(),
            Action::Remove => self.remove_stop(),
            Action::Follow => self.cycle_follow(),
            Action::Zoom => self.model.views.code.zoom_out(),
            Action::Heat => self.model.session.analyses_mut().wants_heat ^= true,
            Action::Warning => self.visit_warning(),
            Action::Remedy => match self.model.warnings.remedy(&self.model.session) {
                Some(remedy) => self.run_line(&remedy.to_string()),
                None => self.model.say(Tone::Notice, "no warning names another dialect or language"),
            },
            Action::Loop => self.run(Command::Loop),
            Action::WholeScreen => self.model.views.has_one_pane ^= true,
            Action::Unwrap => self.toggle_wrapping(),
            Action::Find => self.model.mode = Mode::Prompt(Prompt::command("find ".to_owned())),
            Action::FindNext => match self.last_search.clone() {
                Some(text) => self.run(Command::Find(text)),
                None => self.act(Action::Find, None),
            },
            Action::CursorTo => self.model.mode = Mode::Prompt(Prompt::command("cursor ".to_owned())),
            Action::Edit { flows } => self.begin_editing(flows),
            Action::Select => self.begin_selecting(),
            Action::Paste => self.paste_block(),
            Action::InsertLine(axis) => self.change_lines(Rewrite::InsertLine, axis, times),
            Action::RemoveLine(axis) => self.change_lines(Rewrite::RemoveLine, axis, times),
            Action::Editor => self.run(Command::Edit),
            Action::Picker => self.leave(Exit::Picker),
            Action::Undo => self.repeat("undo", times),
            Action::Redo => self.repeat("redo", times),
            Action::Write => self.write(),
            Action::Reload => self.run(Command::Reload { to_end: false }),
            Action::CommandLine => self.model.mode = Mode::Prompt(Prompt::command(String::new())),
            Action::Help => self.model.mode = Mode::Popup(Popup::help()),
            Action::Cancel | Action::CancelOrQuit if count.is_some() => {}
            Action::Cancel if self.model.views.has_one_pane => self.model.views.has_one_pane = false,
            Action::Cancel => {
                if matches!(self.model.focus, Pane::Why | Pane::Code) {
                    self.model.session.analyses_mut().causes = None;
                }
                self.model.views.followed_pointer.take_if(|_| self.model.focus == Pane::Code);
                self.model.narrowed = false;
                self.model.set_focus(Pane::Code);
            }
            Action::CancelOrQuit | Action::Quit => self.run(Command::Quit { asks: true }),
        }
    }

    fn repeat(&mut self, line: &str, times: u64) {
        self.queued =
            std::iter::repeat_n(line.to_owned(), times.clamp(1, MAX_REPEATS) as usize - 1).collect();
        self.run_line(line);
    }

    fn toggle_wrapping(&mut self) {
        let wraps = self.model.views.output.toggle_wrapping();
        self.model.say(
            Tone::Notice,
            if wraps {
                "long rows of output wrap"
            } else {
                "long rows of output run on; in that pane, h and l scroll"
            },
        );
    }

    fn change_speed(&mut self, choose: impl Fn(Speed) -> Option<Speed>) {
        choose(self.model.session.speed()).into_iter().for_each(|speed| self.run(Command::Speed(speed)));
    }

    pub(super) fn expression_of(&self, target: Target) -> Expression {
        Expression::of_target(target, self.model.session.layout())
    }

    fn visit_warning(&mut self) {
        let Some(note) = self.model.warnings.take_next(&self.model.session) else {
            return self.model.say(Tone::Notice, "there has been no warning so far");
        };
        if let Some(step) = note.step {
            self.run(Command::Goto(step));
        }
        cursor::place_in_code(&mut self.model, note.at);
        let text = self.model.warnings.show(&note, "");
        self.model.say(Tone::Warning, text);
    }

    fn ask_why(&mut self) {
        self.run(Command::Why(match cursor::output_byte(&self.model) {
            Some(byte) => Subject::Output(Some(Expression::of_value((byte as i64).into()))),
            None => Subject::Place(self.expression_of(cursor::target(&self.model))),
        }));
    }

    fn origin(&mut self) {
        match cursor::output_byte(&self.model) {
            Some(place) => {
                self.model.set_focus(Pane::Code);
                self.run_line(&format!("origin output > {place}"));
            }
            None => self.run(Command::Origin(self.expression_of(cursor::target(&self.model)))),
        }
    }

    /// Deletes the stop point that `is_it` picks out, or else adds one with `add`.
    fn toggle(&mut self, is_it: impl Fn(&StopKind) -> bool, add: Command) {
        let existing = self.model.session.stops().iter().find(|stop| is_it(&stop.kind));
        self.run(existing.map_or(add, |stop| Command::Delete(Some(stop.id))));
    }

    pub(super) fn toggle_breakpoint(&mut self, at: Point) {
        let cells = self.model.session.view().instruction_at(at);
        let is_it = |kind: &StopKind| matches!(kind, StopKind::Break { at: Some(Site::Cell(own)), .. } if cells.contains(*own));
        self.toggle(is_it, Command::Break { at: Some(Site::Cell(at)), condition: None });
    }

    /// It logs what the language's instructions work on.
    fn toggle_log_point(&mut self) {
        let (at, layout) = (self.model.views.code.cursor, self.model.session.layout());
        let values = match layout.registers {
            _ if layout.has_stack => "top, stack[1]",
            _ if layout.data == Data::Tape => "data, dp.x",
            _ if layout.has_dp => "data, dp.x, dp.y",
            registers => registers.first().unwrap_or(&"step"),
        };
        let cells = self.model.session.view().instruction_at(at);
        if let Ok(Some(add)) = self.model.session.parse(&format!("log {at} {values}")) {
            self.toggle(
                |kind| matches!(kind, StopKind::Log { at: Site::Cell(at), .. } if cells.contains(*at)),
                add,
            );
        }
    }

    /// With no target, on all the data.
    pub(super) fn toggle_watch(&mut self, target: Option<Target>) {
        let is_it = |kind: &StopKind| match kind {
            StopKind::Watch(expression) => target.is_some() && expression.as_target() == target,
            StopKind::WatchAll => target.is_none(),
            StopKind::Break { .. } | StopKind::Log { .. } => false,
        };
        self.toggle(is_it, Command::Watch(target.map(|target| self.expression_of(target))));
    }

    pub(super) fn choose(&mut self) {
        let command = match self.model.focus {
            Pane::Changes => panes::change_rows(&self.model)
                .nth(self.model.views.changes.chosen)
                .map(|row| Command::Goto(row.step)),
            Pane::Stops => self
                .model
                .session
                .stops()
                .get(self.model.views.stops.chosen)
                .map(|stop| Command::Enable(stop.id, !stop.enabled)),
            Pane::Code | Pane::Data => Some(Command::Print(self.expression_of(cursor::cell(&self.model)))),
            Pane::Logs => self
                .model
                .views
                .logs
                .chosen_step(&self.model.session)
                .map(Command::Goto)
                .inspect(|_| self.model.views.logs.release()),
            Pane::State | Pane::List => {
                panes::chosen_target(&self.model).map(|target| Command::Print(self.expression_of(target)))
            }
            Pane::Output => return self.origin(),
            Pane::Pointers => return self.follow_chosen_pointer(),
            Pane::Why => return self.model.views.why.toggle(&mut self.model.session),
            _ => None,
        };
        if self.model.focus == Pane::Changes {
            self.model.views.changes = Default::default();
        }
        command.into_iter().for_each(|command| self.run(command));
    }

    fn remove_stop(&mut self) {
        match self
            .model
            .session
            .stops()
            .get(self.model.views.stops.chosen)
            .filter(|_| self.model.focus == Pane::Stops)
        {
            Some(stop) => self.run(Command::Delete(Some(stop.id))),
            None => self.model.say(Tone::Notice, "d deletes a row of the Stops pane; Tab goes there"),
        }
    }

    fn cycle_focus(&mut self, direction: Direction) {
        // Keys can come faster than frames.
        self.model.scene.update(&self.model.session);
        let has_cursor = |&pane: &Pane| match pane {
            Pane::State => panes::has_registers(&self.model),
            _ => panes::has_content(&self.model, pane),
        };
        let mut order: Vec<Pane> = Pane::FOCUSABLE.into_iter().filter(has_cursor).collect();
        if direction == Direction::Backward {
            order.reverse();
        }
        let place = order.iter().position(|&pane| pane == self.model.focus);
        self.model.set_focus(place.map_or(Pane::Code, |place| order[(place + 1) % order.len()]));
    }

    fn follow_chosen_pointer(&mut self) {
        let chosen =
            panes::pointers_by_number(&self.model).get(self.model.views.pointers.chosen).map(|ip| ip.id);
        self.model.views.followed_pointer = chosen.filter(|_| self.model.views.followed_pointer != chosen);
        self.model.views.follow = Follow::Ip;
        self.model.views.code.camera.follow_anew();
    }

    fn cycle_follow(&mut self) {
        let (follow, what) = match self.model.views.follow {
            Follow::Ip if self.model.session.layout().has_dp_in_code() => (Follow::Dp, "the DP"),
            Follow::Ip | Follow::Dp => (Follow::Nothing, "nothing"),
            Follow::Nothing => (Follow::Ip, "the IP"),
        };
        self.model.views.follow = follow;
        self.model.views.code.camera.follow_anew();
        self.model.say(Tone::Notice, format!("the view follows {what}"));
    }
}
