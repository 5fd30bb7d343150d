//! 2Dsolang's compiler.
//!
//! Operands are parsed and scans resolved once. Runs of `+ - / \` fold into additions at offsets
//! from the DP and one move. An entry's mode holds what the last test proved about the DP's byte,
//! so the test that a jump often lands on is decided here. A loop that only adds, and counts the
//! DP's byte to a goal, becomes multiplications within the stretch; one that only moves, a search.

use super::TwoDsolang;
use super::decode::{Instruction, Sight};
use super::execute::{Body, End, LoopSteps, Op};
use super::lints::{CUT_PRODUCT, Flaw};
use super::tape::{Effect, Operand, Place, Test};
use crate::core::fast::{Compile, Entry, MAX_LOOPED_STEPS, MAX_STEPS, Outcome, Stretch, Survey, Track};
use crate::core::{Heading, Plane, Target};

/// A longer scan is not worth remembering cell by cell.
const MAX_SCAN: usize = 1 << 18;

/// The longest lap of a counting loop. 255 of them must fit in a stretch.
const MAX_LAP: u64 = 120;

/// Flags in an entry's mode, whose low byte is the value in question.
const IS: u16 = 0x100;
const IS_NOT: u16 = 0x200;

impl Compile for TwoDsolang {
    type Body = Body;

    fn entry(&self) -> Entry {
        Entry { at: self.cpu.ip, heading: self.cpu.heading, mode: 0 }
    }

    fn place(&mut self, entry: Entry) {
        (self.cpu.ip, self.cpu.heading) = (entry.at, entry.heading);
    }

    fn compile(&self, entry: Entry, survey: &mut Survey<'_>) -> Option<Stretch<Body>> {
        let mut builder = Builder::new(self, entry);
        builder.add_steps(MAX_STEPS, survey);
        while builder.add_counting_loop(survey).is_some() {
            builder.add_steps(MAX_STEPS, survey);
        }
        (builder.steps > 0).then(|| builder.finish(entry, survey))
    }

    #[inline]
    fn execute(&mut self, body: &Body, _: u64, fuel: u64, track: &mut Track<'_, '_>) -> Outcome {
        body.run(self, fuel, track)
    }

    fn fits(&self, body: &Body, fuel: u64) -> bool {
        body.steps_from(&self.tape) <= fuel
    }

    fn shares_code(&self, other: &Self) -> bool {
        self.code.cells().shares_all(other.code.cells())
    }
}

fn watched_bytes<'a>(survey: &Survey<'a>) -> impl Iterator<Item = i64> + 'a {
    survey
        .guards
        .cells_read
        .iter()
        .filter_map(|target| if let Target::Data(at) = target { Some(at.x) } else { None })
}

struct Builder<'a> {
    machine: &'a TwoDsolang,
    here: Entry,
    ops: Vec<Op>,
    shift: i32,
    steps: u64,
    /// The most that the counting loops can add to `steps`.
    looped_steps: u64,
    /// Once a step has ended the stretch: how, and where it leads.
    ending: Option<(End, Vec<Entry>)>,
}

impl<'a> Builder<'a> {
    fn new(machine: &'a TwoDsolang, entry: Entry) -> Self {
        Builder { machine, here: entry, ops: Vec::new(), shift: 0, steps: 0, looped_steps: 0, ending: None }
    }

    fn finish(self, entry: Entry, survey: &Survey<'_>) -> Stretch<Body> {
        let (end, exits) = match self.ending {
            Some((End::Equals(goal), exits)) if exits[0] == entry && self.ops.is_empty() => {
                (End::Search(goal), exits)
            }
            ending => ending.unwrap_or((End::Jump, vec![self.here])),
        };
        let offsets = self.ops.iter().map(|&(Op::Add { offset, .. } | Op::Count { offset, .. })| offset);
        let reach = offsets.clone().fold(self.shift.min(0), i32::min)
            ..=offsets.clone().fold(self.shift.max(0), i32::max);
        let length = self.machine.tape.bytes.len() as i64;
        let from = |watched: i64| {
            offsets.clone().map(move |offset| (watched - i64::from(offset)).rem_euclid(length) as usize)
        };
        let mut forbidden: Vec<usize> = watched_bytes(survey).flat_map(from).collect();
        forbidden.sort_unstable();
        forbidden.dedup();
        let around_forbidden =
            forbidden.first().zip(forbidden.last()).map_or(0..0, |(&first, &last)| first..last + 1);
        let body = Body {
            ops: self.ops,
            shift: self.shift,
            reach,
            steps: self.steps,
            end,
            forbidden,
            around_forbidden,
        };
        Stretch { body, steps: self.steps + self.looped_steps, exits }
    }

    fn add_steps(&mut self, most: u64, survey: &mut Survey<'_>) {
        while self.steps < most && self.ending.is_none() && self.add_step(survey).is_some() {}
    }

    /// `None`, and nothing added, if this cell is for the plain step.
    fn add_step(&mut self, survey: &mut Survey<'_>) -> Option<()> {
        let (sight, command) = (self.sight(), self.machine.code.get(self.here.at));
        if !survey.may_run(self.here.at) || !sight.operand_cells(command).all(|at| survey.may_rely_on(at)) {
            return None;
        }
        let instruction = sight.decode(command).ok()?;
        let flaw = Flaw::of(sight, command, instruction, self.machine.tape.bytes.len());
        match instruction {
            _ if flaw.is_some_and(|flaw| survey.lints.contains(flaw.lint())) => return None,
            Instruction::Tape(Effect::Multiply(..)) if survey.lints.contains(CUT_PRODUCT) => return None,
            Instruction::Nothing => {}
            Instruction::Turn(heading) => self.here.heading = heading,
            Instruction::TurnAtRandom => {
                let exits = Heading::STRAIGHT.map(|heading| self.after(Entry { heading, ..self.here }));
                self.ending = Some((End::Random, exits.into()));
            }
            Instruction::Tape(effect) => self.add_effect(effect, survey)?,
            Instruction::Jump { test, backwards } => self.add_jump(test, backwards, survey)?,
            Instruction::WriteByte if !survey.guards.reads_output => self.end_with(End::WriteByte),
            Instruction::WriteNumber if !survey.guards.reads_output => self.end_with(End::WriteNumber),
            Instruction::Skip => {
                let closing = sight.closing('\'');
                let mut cells = sight.text_until('\'').chain([closing]).enumerate();
                cells.all(|(length, at)| length < MAX_SCAN && survey.may_rely_on(at)).then_some(())?;
                self.here.at = closing;
            }
            _ => return None,
        }
        (self.here, self.steps) = (self.after(self.here), self.steps + 1);
        Some(())
    }

    fn sight(&self) -> Sight<'a> {
        self.machine.sight_from(self.here.at, self.here.heading)
    }

    fn after(&self, entry: Entry) -> Entry {
        Entry { at: self.machine.code.neighbour(entry.at, entry.heading), ..entry }
    }

    /// The offset `by` bytes on from the DP's present one, the shorter way round.
    fn offset(&self, by: i32) -> i32 {
        let length = self.machine.tape.bytes.len() as i32;
        (self.shift + by + length / 2).rem_euclid(length) - length / 2
    }

    fn end_with(&mut self, end: End) {
        self.ending = Some((end, vec![self.after(Entry { mode: 0, ..self.here })]));
    }

    fn add_effect(&mut self, effect: Effect, survey: &Survey<'_>) -> Option<()> {
        match effect {
            Effect::Next => self.shift = self.offset(1),
            Effect::Previous => self.shift = self.offset(-1),
            _ if survey.guards.plane == Some(Plane::Data) => return None,
            Effect::Add(Place::Here, amount) => match self.ops.last_mut() {
                Some(Op::Add { offset, amount: total, each_lap: false }) if *offset == self.shift => {
                    *total = total.wrapping_add(amount)
                }
                _ => self.ops.push(Op::Add { offset: self.shift, amount, each_lap: false }),
            },
            Effect::Divide(_, Operand::Ahead(_) | Operand::Number(0)) => return None,
            _ if watched_bytes(survey).next().is_some() => return None,
            _ => self.end_with(End::Tape(effect)),
        }
        self.here.mode = 0;
        Some(())
    }

    fn add_jump(&mut self, test: Test, backwards: bool, survey: &mut Survey<'_>) -> Option<()> {
        let byte = |operand: Option<Operand>| match operand {
            Some(Operand::Number(number)) => u8::try_from(number).ok(),
            _ => None,
        };
        // For a test against one value: that value, and whether finding it means jumping.
        let comparison = match test {
            Test::Equal(operand) => byte(operand).map(|value| (value, true)),
            Test::Unequal(operand) => byte(operand).map(|value| (value, false)),
            _ => None,
        };
        let known = match comparison {
            Some((value, jumps)) if self.here.mode == IS | u16::from(value) => Some(jumps),
            Some((value, jumps)) if self.here.mode == IS_NOT | u16::from(value) => Some(!jumps),
            _ => (test == Test::Always).then_some(true),
        };
        if known == Some(false) {
            return Some(());
        }
        let mut length = 0;
        let landing = self.sight().scan(backwards, |at| {
            length += 1;
            length < MAX_SCAN && survey.may_rely_on(at)
        })?;
        if known == Some(true) {
            self.here.at = landing;
            return Some(());
        }
        let exit = |jumps: bool, mode: u16| {
            self.after(Entry { at: if jumps { landing } else { self.here.at }, mode, ..self.here })
        };
        self.ending = Some(match comparison {
            Some((value, jumps)) => (
                End::Equals(value),
                vec![exit(!jumps, IS_NOT | u16::from(value)), exit(jumps, IS | u16::from(value))],
            ),
            None => (End::Test(test), vec![exit(false, 0), exit(true, 0)]),
        });
        Some(())
    }

    fn lap_from(&self, entry: Entry, survey: &mut Survey<'_>) -> Builder<'a> {
        let mut lap = Builder::new(self.machine, entry);
        lap.add_steps(MAX_LAP, survey);
        lap
    }

    /// If the test that ended the stretch opens a counting loop, takes that loop in and goes on after it.
    fn add_counting_loop(&mut self, survey: &mut Survey<'_>) -> Option<()> {
        let Some((End::Equals(goal), ref exits)) = self.ending else { return None };
        let first = self.lap_from(exits[0], survey);
        let (_, lap_exits) =
            first.ending.as_ref().filter(|(end, _)| *end == End::Equals(goal) && first.shift == 0)?;
        let later = self.lap_from(lap_exits[0], survey);
        if (&later.ops, later.shift, &later.ending) != (&first.ops, 0, &first.ending) {
            return None;
        }
        let mut skip = Builder::new(self.machine, exits[1]);
        while skip.here != lap_exits[1]
            && skip.steps < MAX_LAP
            && skip.ending.is_none()
            && skip.add_step(survey).is_some()
        {}
        if skip.here != lap_exits[1] || skip.ending.is_some() || skip.shift != 0 || !skip.ops.is_empty() {
            return None;
        }

        let additions = first.ops.iter().filter_map(|op| {
            if let Op::Add { offset, amount, .. } = *op { Some((offset, amount)) } else { None }
        });
        let per_lap = additions
            .clone()
            .filter(|&(offset, _)| offset == 0)
            .fold(0u8, |sum, (_, amount)| sum.wrapping_add(amount));
        let inverse = (0..=u8::MAX).find(|inverse| inverse.wrapping_mul(per_lap) == 1)?;
        let steps = LoopSteps {
            skipped: skip.steps as u8,
            first_lap: first.steps as u8,
            later_lap: later.steps as u8,
        };
        let looped_steps = self.looped_steps + steps.of(u8::MAX).max(steps.of(0));
        if looped_steps + MAX_STEPS > MAX_LOOPED_STEPS {
            return None;
        }
        self.ops.push(Op::Count { offset: self.shift, goal, inverse, steps });
        for (offset, amount) in additions {
            self.ops.push(Op::Add { offset: self.offset(offset), amount, each_lap: true });
        }
        (self.here, self.looped_steps, self.ending) = (skip.here, looped_steps, None);
        Some(())
    }
}
