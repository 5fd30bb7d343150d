//! PIKOlang, by matronator: pointers on a torus, each with a number and two strings of its own.

mod describe;
mod lints;
#[cfg(test)]
mod tests;
mod thread;
mod transfers;

use std::collections::VecDeque;
use std::rc::Rc;

use super::{Language, Setup};
use crate::core::words::grouped;
use crate::core::{
    Change, Engine, Heading, Io, Listing, Machine, Note, Plain, Point, Recorder, Rules, Target, Torus, Trap,
    Unreadable, Value,
};
use thread::{Instruction, Thread};

pub static LANGUAGE: Language = Language {
    name: "piko",
    aliases: &[],
    title: "PIKOlang",
    extensions: &["piko"],
    dialects: &["standard", "playground"],
    layout: &describe::LAYOUT,
    cells_are_bytes: false,
    has_memory: false,
    sees_world: false,
    legend: &describe::LEGEND,
    markers: &[('#', |start| {
        start.ip().map(|ip| Point::new((ip.at.x - 1).rem_euclid(start.code_area().width()), ip.at.y))
    })],
    arrows: &[['^', '>', 'v', '<']],
    mirror_images: &[['?', ' ']],
    starter: "#\n",
    recognises: |_| false,
    load,
};

const MAX_POINTERS: usize = 4096;

/// Of all pointers' strings together; about 200 MB.
const MAX_CHARACTERS: usize = 1 << 25;

#[derive(Clone)]
struct Piko {
    code: Torus<char>,
    playground: bool,
    /// No pointer dies, so that with the id N is at N - 1.
    threads: Vec<Thread>,
    /// Indices into `threads`, in the order of their turns. Never empty.
    queue: VecDeque<usize>,
    characters: usize,
    halted: bool,
}

fn load(listing: &Rc<Listing>, setup: &Setup, warnings: &mut Vec<Note>) -> Result<Box<dyn Machine>, Note> {
    if listing.marks().next().is_none() {
        return Err(Note::about_file("the program is empty; it needs at least a # to start from"));
    }
    let mut code =
        Torus::load(listing, listing.width(), listing.height(), |symbol| symbol).map_err(Note::about_file)?;
    let mut starts = listing.marks().filter(|&(_, symbol)| symbol == '#').map(|(at, _)| at);
    let start = starts.next();
    if let Some(second) = starts.next() {
        return Err(Note::new(
            second,
            "this is a second #, and a program has only one start; remove one of them",
        ));
    }
    match start {
        Some(at) => code.set(at, ' '),
        None => warnings.push(Note::about_file("there is no #, so the pointer starts from 0,0")),
    }
    let threads = vec![Thread::first(code.neighbour(start.unwrap_or(Point::ORIGIN), Heading::E))];
    let playground = setup.dialect == "playground";
    Ok(Engine::boxed(
        Piko { code, playground, threads, queue: [0].into(), characters: 0, halted: false },
        Plain,
    ))
}

impl Piko {
    /// The pointer whose turn it is.
    #[inline]
    fn front(&self) -> &Thread {
        &self.threads[self.queue[0]]
    }

    fn front_mut(&mut self) -> &mut Thread {
        &mut self.threads[self.queue[0]]
    }

    fn in_turn(&self) -> impl Iterator<Item = &Thread> {
        self.queue.iter().map(|&index| &self.threads[index])
    }

    #[inline(always)]
    fn instruction(&self) -> Instruction {
        self.front().decode(self.code.get(self.front().at), self.playground)
    }

    /// Where in `threads` a register's owner is.
    #[inline]
    fn place_of(&self, owner: Option<u32>) -> Result<usize, Unreadable> {
        let Some(id) = owner else { return Ok(self.queue[0]) };
        (id as usize).checked_sub(1).filter(|&index| index < self.threads.len()).ok_or(Unreadable::Unborn(id))
    }

    fn check_room(&self, more: usize) -> Result<(), String> {
        if self.characters + more > MAX_CHARACTERS {
            return Err(format!(
                "the strings have reached their limit of {} characters",
                grouped(MAX_CHARACTERS)
            ));
        }
        Ok(())
    }

    fn twin(&self) -> Result<Thread, String> {
        if self.queue.len() >= MAX_POINTERS {
            return Err(format!("this split would pass the limit of {} pointers", grouped(MAX_POINTERS)));
        }
        let front = self.front();
        self.check_room(front.characters())?;
        let heading = front.heading.turned(2);
        Ok(Thread {
            id: self.queue.len() as u32 + 1,
            at: self.code.neighbour(front.at, heading),
            heading,
            ..front.clone()
        })
    }
}

impl Rules for Piko {
    /// The front pointer, the queue's length and the count of characters.
    type Memo = (Thread, usize, usize);

    #[inline(always)]
    fn step(&mut self, io: &mut Io<'_>, log: &mut impl Recorder) -> Result<(), Trap> {
        let instruction = self.instruction();
        let twin = if instruction == Instruction::Split { Some(self.twin()?) } else { None };
        self.check_room(matches!(instruction, Instruction::Append(_)).into())?;
        self.warn_of(instruction, io);
        if log.traces() {
            self.tell_transfers(instruction, io, log);
        }

        let front = &mut self.threads[self.queue[0]];
        self.characters -= front.characters();
        front.run(instruction, self.playground, io, log);
        self.characters += front.characters();
        self.halted = instruction == Instruction::Halt;
        if !self.halted {
            front.at = self.code.neighbour(front.at, front.heading);
            // `rotate_left` is a call to `memmove` wherever it is not inlined.
            if self.queue.len() > 1
                && let Some(turn) = self.queue.pop_front()
            {
                self.queue.push_back(turn);
            }
        }
        if let Some(twin) = twin {
            self.characters += twin.characters();
            self.queue.push_back(self.threads.len());
            self.threads.push(twin);
        }
        Ok(())
    }

    fn memo(&self) -> Self::Memo {
        (self.front().clone(), self.queue.len(), self.characters)
    }

    fn undo(&mut self, (front, pointers, characters): Self::Memo, _: &[Change]) {
        if !self.halted {
            self.threads.truncate(pointers);
            self.queue.truncate(pointers);
            self.queue.rotate_right(1);
        }
        (*self.front_mut(), self.characters, self.halted) = (front, characters, false);
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        match target {
            Target::Code(at) => self.code.set(self.code.check(at)?, value.as_char()?),
            Target::Register { name, owner } => {
                let place = self.place_of(owner)?;
                if let Value::Text(text) = value {
                    self.check_room(text.len())?;
                }
                self.threads[place].set_register(name, value)?;
                self.characters = self.threads.iter().map(Thread::characters).sum();
            }
            Target::Ip(axis) => self.front_mut().at = self.code.check(axis.moved(self.front().at, value)?)?,
            Target::Heading => self.front_mut().heading = value.as_heading(&Heading::STRAIGHT)?,
            _ => return Err(Unreadable::Lacking.into()),
        }
        Ok(())
    }

    fn same_state(&self, other: &Self) -> bool {
        (self.queue.len(), self.halted) == (other.queue.len(), other.halted)
            && self.in_turn().zip(other.in_turn()).all(|(own, other)| own.same_state(other, self.playground))
            && self.code == other.code
    }

    fn bytes_beyond(&self, base: &Self) -> usize {
        let strings = |thread: &Thread| {
            let base = base.threads.get(thread.id as usize - 1).unwrap_or(&base.threads[0]);
            size_of::<Thread>()
                + thread.string.bytes_beyond(&base.string)
                + thread.out.bytes_beyond(&base.out)
        };
        self.code.cells().bytes_beyond(base.code.cells()) + self.threads.iter().map(strings).sum::<usize>()
    }
}
