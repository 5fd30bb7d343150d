//! PIKOlang, by matronator: pointers on a torus, each with a number and two strings of its own.
//!
//! A [`Piko`] machine is the code and a queue of [`Thread`]s. A thread is one pointer with its
//! registers and modes. A step runs the thread at the front, and sends it to the back.

mod describe;
mod execute;
mod lints;
#[cfg(test)]
mod tests;
mod thread;

use std::collections::VecDeque;
use std::rc::Rc;

use super::{Language, Setup};
use crate::core::words::grouped;
use crate::core::{
    Change, Engine, Heading, Listing, Machine, Note, Observer, Plain, Point, Rules, Target, Torus, Trap,
    Turn, Unreadable, Value,
};
use thread::Thread;

pub static LANGUAGE: Language = Language {
    title: "PIKOlang",
    extensions: &["piko"],
    dialects: &["standard", "playground"],
    markers: &[('#', |start| {
        start.ip().map(|ip| Point::new((ip.at.x - 1).rem_euclid(start.code_area().width()), ip.at.y))
    })],
    arrows: &[['^', '>', 'v', '<']],
    mirror_images: &[['?', ' ']],
    starter: "#\n",
    ..Language::new("piko", &describe::LAYOUT, &execute::LEGEND, load)
};

const MAX_POINTERS: usize = 4096;

/// The strings of all pointers may hold this many together, which takes about 200 MB.
const MAX_CHARACTERS: usize = 1 << 25;

#[derive(Clone)]
struct Piko {
    code: Torus<char>,
    playground: bool,
    /// No pointer dies, so the one with the id N is at index N - 1.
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
        let text = "this is a second #, and a program has only one start; remove one of them";
        return Err(Note::new(second, text));
    }
    match start {
        Some(at) => code.set(at, ' '),
        None => warnings.push(Note::about_file("there is no #, so the pointer starts from 0,0")),
    }
    let threads = vec![Thread::first(code.neighbour(start.unwrap_or(Point::ORIGIN), Heading::E))];
    let playground = setup.dialect == "playground";
    let rules = Piko { code, playground, threads, queue: [0].into(), characters: 0, halted: false };
    Ok(Engine::boxed(rules, Plain))
}

impl Piko {
    /// The pointer whose turn it is.
    #[inline]
    fn front(&self) -> &Thread {
        &self.threads[self.queue[0]]
    }

    #[inline]
    fn front_mut(&mut self) -> &mut Thread {
        &mut self.threads[self.queue[0]]
    }

    fn in_turn(&self) -> impl Iterator<Item = &Thread> {
        self.queue.iter().map(|&index| &self.threads[index])
    }

    /// Where in `threads` a register's owner is.
    #[inline]
    fn place_of(&self, owner: Option<u32>) -> Result<usize, Unreadable> {
        let Some(id) = owner else { return Ok(self.queue[0]) };
        (id as usize).checked_sub(1).filter(|&index| index < self.threads.len()).ok_or(Unreadable::Unborn(id))
    }

    #[inline]
    fn check_room(&self, more: usize) -> Result<(), String> {
        if self.characters + more > MAX_CHARACTERS {
            let limit = grouped(MAX_CHARACTERS);
            return Err(format!("the strings have reached their limit of {limit} characters"));
        }
        Ok(())
    }
}

impl Rules for Piko {
    /// The front pointer, the queue's length and the count of characters.
    type Memo = (Thread, usize, usize);

    #[inline(always)]
    fn execute(&mut self, mut turn: Turn<impl Observer>) -> Result<(), Trap> {
        let (index, pointers) = (self.queue[0], self.threads.len());
        self.run_cell(index, &mut turn)?;
        if self.halted {
            return Ok(());
        }
        let front = &mut self.threads[index];
        front.at = self.code.neighbour(front.at, front.heading);
        // `rotate_left` is a call to `memmove` wherever it is not inlined.
        if pointers > 1 {
            self.queue.pop_front();
            self.queue.push_back(index);
        }
        if self.threads.len() > pointers {
            self.queue.push_back(pointers);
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
        *self.front_mut() = front;
        self.characters = characters;
        self.halted = false;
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

    fn in_turn_of<T>(&mut self, id: u32, look: impl FnOnce(&Self) -> T) -> Option<T> {
        let index = self.place_of(Some(id)).ok()?;
        let place = self.queue.iter().rposition(|&own| own == index).filter(|&place| place > 0)?;
        self.queue.rotate_left(place);
        let seen = look(self);
        self.queue.rotate_right(place);
        Some(seen)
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
