//! 2Dsolang's compiler.
//!
//! Operands are parsed and scans resolved once. Runs of `+ - / \` fold into additions at offsets
//! from the DP and one move. An entry's mode holds what the last test proved about the DP's byte,
//! so the test that a jump often lands on is decided here. A stretch that leads back to its own
//! entry is a loop: one that counts becomes a multiplication, one that only moves a tight search.

use super::TwoDsolang;
use super::decode::{Instruction, Sight};
use super::tape::{Effect, Operand, Place, Test};
use crate::core::fast::{Compile, Entry, MAX_STEPS, Outcome, Stretch, Survey, Track};
use crate::core::{Heading, Plane, Point, Target};

/// A longer scan is not worth remembering cell by cell.
const MAX_SCAN: usize = 1 << 18;

/// Flags in an entry's mode, whose low byte is the value in question.
const IS: u16 = 0x100;
const IS_NOT: u16 = 0x200;

pub struct Body {
    /// What cannot be folded, each with the additions and the move that come before it.
    prelude: Vec<(Folded, Op)>,
    folded: Folded,
    end: End,
    /// The DP's positions from which the stretch would write a watched byte.
    forbidden: Vec<usize>,
}

/// Offsets are reduced modulo the tape's length, so no two of them name the same byte.
#[derive(Default)]
struct Folded {
    additions: Vec<(usize, u8)>,
    shift: usize,
}

enum Op {
    Tape(Effect),
    WriteByte,
    WriteNumber,
}

enum End {
    Jump,
    /// One exit for each straight heading.
    Random,
    /// Exit 1 if the test passes.
    Test(Test),
    /// Exit 1 if the DP's byte has this value. The two loops below leave by the same exit.
    Equals(u8),
    /// Laps until the DP's byte is `goal`. `inverse` times what a lap adds to it is 1.
    Count {
        goal: u8,
        inverse: u8,
    },
    /// Moves the DP until its byte has this value.
    Search(u8),
}

impl Compile for TwoDsolang {
    type Body = Body;

    fn entry(&self) -> Entry {
        Entry { at: self.cpu.ip, heading: self.cpu.heading, mode: 0 }
    }

    fn place(&mut self, entry: Entry) {
        (self.cpu.ip, self.cpu.heading) = (entry.at, entry.heading);
    }

    fn compile(&self, entry: Entry, survey: &mut Survey<'_>) -> Option<Stretch<Body>> {
        let body =
            Body { prelude: Vec::new(), folded: Folded::default(), end: End::Jump, forbidden: Vec::new() };
        let mut builder = Builder { machine: self, here: entry, body, exits: Vec::new(), moved: 0 };
        let mut steps = 0;
        while steps < MAX_STEPS && builder.exits.is_empty() && builder.add_step(survey).is_some() {
            steps += 1;
        }
        let Builder { mut body, mut exits, here, .. } = builder;
        if exits.is_empty() {
            exits.push(here);
        } else if exits[0] == entry {
            body.close_loop();
        }
        (steps > 0).then_some(Stretch { body, steps, exits })
    }

    #[inline]
    fn execute(&mut self, body: &Body, steps: u64, fuel: u64, track: &mut Track<'_, '_>) -> Outcome {
        if body.forbidden.iter().any(|&dp| dp == self.tape.dp) {
            return Outcome::Declined;
        }
        if !body.prelude.is_empty() {
            self.run_prelude(body, track);
        }
        let mut laps = 1;
        if let End::Count { goal, inverse } = body.end {
            laps = u64::from(goal.wrapping_sub(self.tape.here()).wrapping_mul(inverse));
            if laps * steps > fuel {
                laps = fuel / steps;
            }
        }
        self.run_folded(&body.folded, laps as u8);
        let exit = match body.end {
            End::Jump => 0,
            End::Random => self.cpu.random.pick(&[0, 1, 2, 3]),
            End::Test(test) => self.tape.passes(test).into(),
            End::Equals(goal) | End::Count { goal, .. } => (self.tape.here() == goal).into(),
            End::Search(goal) => {
                while self.tape.here() != goal && (laps + 1) * steps <= fuel {
                    self.tape.dp = self.tape.after(body.folded.shift);
                    laps += 1;
                }
                (self.tape.here() == goal).into()
            }
        };
        Outcome::Ran { steps: laps * steps, exit }
    }

    fn shares_code(&self, other: &Self) -> bool {
        self.code.cells().shares_all(other.code.cells())
    }
}

impl TwoDsolang {
    #[inline]
    fn run_folded(&mut self, folded: &Folded, laps: u8) {
        for &(offset, amount) in &folded.additions {
            let index = self.tape.after(offset);
            let byte = self.tape.bytes.get_mut(index);
            *byte = byte.wrapping_add(amount.wrapping_mul(laps));
        }
        self.tape.dp = self.tape.after(folded.shift);
    }

    fn run_prelude(&mut self, body: &Body, track: &mut Track<'_, '_>) {
        for (folded, op) in &body.prelude {
            self.run_folded(folded, 1);
            match *op {
                Op::Tape(effect) => self
                    .tape
                    .resolve(effect)
                    .into_iter()
                    .for_each(|action| self.tape.perform(action, &mut ())),
                Op::WriteByte => track.io.write(&[self.tape.here()]),
                Op::WriteNumber => track.io.write(self.tape.here().to_string().as_bytes()),
            }
        }
    }
}

impl Body {
    /// For a stretch whose exit 0 is its own entry, where the DP's byte is known not to be the goal.
    fn close_loop(&mut self) {
        let (End::Equals(goal), true) = (&self.end, self.prelude.is_empty()) else { return };
        let Folded { additions, shift } = &self.folded;
        let per_lap = additions.iter().find(|&&(offset, _)| offset == 0).map_or(0, |&(_, amount)| amount);
        let inverse = (0..=u8::MAX).find(|inverse| inverse.wrapping_mul(per_lap) == 1);
        if additions.is_empty() {
            self.end = End::Search(*goal);
        } else if let (0, Some(inverse)) = (shift, inverse) {
            self.end = End::Count { goal: *goal, inverse };
        }
    }
}

struct Builder<'a> {
    machine: &'a TwoDsolang,
    here: Entry,
    body: Body,
    /// Empty until a branch ends the stretch.
    exits: Vec<Entry>,
    /// How far the DP has moved since the entry, as long as no `*` came between.
    moved: usize,
}

impl<'a> Builder<'a> {
    /// `None`, and nothing added, if this cell is for the plain step.
    fn add_step(&mut self, survey: &mut Survey<'_>) -> Option<()> {
        let (sight, command) = (self.sight(), self.machine.code.get(self.here.at));
        if !survey.may_run(self.here.at) || !sight.operand_cells(command).all(|at| survey.may_rely_on(at)) {
            return None;
        }
        match sight.decode(command).ok()? {
            Instruction::Nothing => {}
            Instruction::Turn(heading) => self.here.heading = heading,
            Instruction::TurnAtRandom => {
                self.body.end = End::Random;
                self.exits =
                    Heading::STRAIGHT.map(|heading| self.after(Entry { heading, ..self.here })).into();
            }
            Instruction::Tape(effect) => self.add_effect(effect, survey)?,
            Instruction::Jump { test, backwards } => self.add_jump(test, backwards, survey)?,
            Instruction::WriteByte if !survey.guards.output => self.add_op(Op::WriteByte),
            Instruction::WriteNumber if !survey.guards.output => self.add_op(Op::WriteNumber),
            Instruction::Skip => {
                let closing = sight.closing('\'');
                let mut cells = sight.text_until('\'').chain([closing]).enumerate();
                cells.all(|(length, at)| length < MAX_SCAN && survey.may_rely_on(at)).then_some(())?;
                self.here.at = closing;
            }
            _ => return None,
        }
        self.here = self.after(self.here);
        Some(())
    }

    fn sight(&self) -> Sight<'a> {
        self.machine.sight_from(self.here.at, self.here.heading)
    }

    fn after(&self, entry: Entry) -> Entry {
        Entry { at: self.machine.code.neighbour(entry.at, entry.heading), ..entry }
    }

    fn add_op(&mut self, op: Op) {
        self.body.prelude.push((std::mem::take(&mut self.body.folded), op));
    }

    fn add_effect(&mut self, effect: Effect, survey: &Survey<'_>) -> Option<()> {
        let length = self.machine.tape.bytes.len();
        let watched = survey.guards.targets.iter().filter_map(|target| match *target {
            Target::Data(Point { x, .. }) => Some(x as usize),
            _ => None,
        });
        let Folded { additions, shift } = &mut self.body.folded;
        match effect {
            Effect::Next | Effect::Previous => {
                let by = if effect == Effect::Next { 1 } else { length - 1 };
                (*shift, self.moved) = ((*shift + by) % length, (self.moved + by) % length);
            }
            _ if survey.guards.plane == Some(Plane::Data) => return None,
            Effect::Add(Place::Here, amount) => {
                match additions.iter_mut().find(|(offset, _)| offset == shift) {
                    Some((_, total)) => *total = total.wrapping_add(amount),
                    None => additions.push((*shift, amount)),
                }
                self.body
                    .forbidden
                    .extend(watched.map(|index| (index % length + length - self.moved) % length));
                self.body.forbidden.dedup();
            }
            Effect::Divide(_, Operand::Ahead(_) | Operand::Number(0)) => return None,
            _ if watched.count() > 0 => return None,
            _ => self.add_op(Op::Tape(effect)),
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
        (self.body.end, self.exits) = match comparison {
            Some((value, jumps)) => (
                End::Equals(value),
                vec![exit(!jumps, IS_NOT | u16::from(value)), exit(jumps, IS | u16::from(value))],
            ),
            None => (End::Test(test), vec![exit(false, 0), exit(true, 0)]),
        };
        Some(())
    }
}
