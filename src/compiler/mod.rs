//! One compiler for all languages. A language translates single instructions; the rest is here.
//!
//! [`translate`] joins instructions into blocks of the [`ir`], with the debugger's guards and the
//! language's lints as side exits. A [`cache`] links the blocks, and runs them on the
//! [`interpreter`] or, once they are hot, as [`native`] code. The [`executor`] takes plain steps wherever a block will not do.
//!
//! Invariants, which together keep step numbers and stops exact:
//! - A block runs whole or not at all. Where a limit falls inside one, plain steps finish the way.
//! - No step of a block meets a guard, warns, traps, halts or reads input.
//! - No block changes a cell that any block relies on. When something else does, the blocks that
//!   rely on that cell are invalidated.

mod cache;
mod code_map;
mod executor;
mod fence;
mod frame;
mod interpreter;
mod ir;
mod jit;
#[cfg_attr(any(not(feature = "native"), target_family = "wasm"), path = "native/absent.rs")]
mod native;
mod part;
mod routes;
mod slot;
mod span;
#[cfg(test)]
mod tests;
mod throttle;
mod translate;
mod tuning;
mod variant;

use std::hash::{Hash, Hasher};

use crate::core::{Heading, Paged, Place, Point, Pointer, Random, Rect, Rules, Target};
pub use executor::Compiled;
pub use frame::Words;
pub use ir::{Address, Code, Operand, Range, Register, Shuffle};
pub use routes::Held;
pub use translate::{Builder, FIELD_REACH, exact};
pub use tuning::Tuning;

/// How far a machine's code is compiled. All give the same results; tests and benchmarks compare them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tier {
    /// Not at all.
    Plain,
    /// To the IR.
    Interpreter,
    /// To native code too where that pays, in a build that has it.
    #[default]
    Native,
    /// To native code at once, and the run waits for it.
    EagerNative,
}

/// Where the IP stands, and so where a block can begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub at: Point,
    pub heading: Heading,
    /// Whatever else the language's translation knows there.
    pub mode: u32,
    /// The same of the pointers that wait for their turns; 0 where there is none.
    pub waiting: [u32; MAX_WAITING],
}

/// A block can take turns among this many pointers besides the first.
pub const MAX_WAITING: usize = 3;

/// Every sprint looks one up, and the derived hash takes twice as long.
impl Hash for Entry {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let [first, second, third] = self.waiting.map(u64::from);
        state.write_i64(self.at.x << 32 ^ self.at.y << 3 ^ self.heading as i64);
        state.write_u64(u64::from(self.mode) ^ first << 32 ^ second << 21 ^ third << 10);
    }
}

impl Entry {
    /// For a pointer that runs alone.
    pub fn new(at: Point, heading: Heading, mode: u32) -> Self {
        Entry { at, heading, mode, waiting: [0; MAX_WAITING] }
    }
}

/// Where an instruction leads.
pub enum Flow {
    Next(Entry),
    /// To the entry with this index. Of two, any value but 0 takes the second; of more, the value must be an index.
    Branch(Operand, Vec<Entry>),
    /// To one of these, by [`Compile::random`].
    Random([Entry; ir::MAX_EXITS]),
}

/// The cells that a program loads and stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memory {
    pub shape: Shape,
    /// What a cell can hold. It includes 0.
    pub values: Range,
    /// Whether there are cells beyond an array of rows too, which cost a call each.
    pub has_far_cells: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The code's own cells within this area, as an array of rows. Any others are far, or left to plain steps.
    Rows(Rect),
    /// An array of bytes apart from the code, round which the DP goes.
    Ring { length: i64 },
    /// The code's own cells, without edges.
    Plane,
    /// Cells apart from the code, among which the DP moves. Those within this area are an array of rows.
    Field(Rect),
}

/// The array behind any shape but [`Shape::Plane`]. It may go on beyond the cells.
pub enum Array<'a> {
    Words(&'a mut Paged<i64>),
    Bytes(&'a mut Paged<u8>),
}

impl Memory {
    pub fn new(shape: Shape, values: Range) -> Self {
        Memory { shape, values, has_far_cells: false }
    }

    /// The number of cells, if the memory is an array of rows.
    #[cfg(feature = "native")]
    fn code_cells(self) -> Option<i64> {
        if let Shape::Rows(area) = self.shape { Some(area.width() * area.height()) } else { None }
    }

    fn holds_code(self) -> bool {
        matches!(self.shape, Shape::Rows(_) | Shape::Plane)
    }

    fn has_code_cell(self, at: Point) -> bool {
        match self.shape {
            Shape::Rows(area) => area.contains(at) || (self.has_far_cells && at.y != Address::FAR),
            _ => self.holds_code(),
        }
    }

    fn has_data_cell(self, at: Point) -> bool {
        !matches!(self.shape, Shape::Field(area) if !area.contains(at))
    }

    fn address_of(self, cell: Point) -> Point {
        match self.shape {
            Shape::Rows(area) if !area.contains(cell) => Point::new(cell.x, cell.y ^ Address::FAR),
            Shape::Rows(area) | Shape::Field(area) => Point::new(area.index_of(cell) as i64, 0),
            _ => cell,
        }
    }

    /// `None` for a place that is no cell of the memory.
    fn address_of_place(self, place: Place) -> Option<Point> {
        match place {
            Place::Code(at) if self.has_code_cell(at) => Some(self.address_of(at)),
            Place::Data(at) if self.has_data_cell(at) => Some(self.address_of(at)),
            _ => None,
        }
    }

    /// The cell at an address, if there is one.
    fn cell_at(self, address: Point) -> Option<Point> {
        match self.shape {
            Shape::Rows(_) if address.y != 0 => Address::far_cell(address),
            Shape::Rows(area) | Shape::Field(area) => {
                (0..area.width() * area.height()).contains(&address.x).then(|| area.point_at(address.x))
            }
            Shape::Ring { .. } | Shape::Plane => Some(address),
        }
    }

    /// Around the cells of an array of rows that a store to `address` can reach.
    fn reach_of(self, address: Address) -> Option<Rect> {
        let Shape::Rows(area) = self.shape else { return None };
        address.as_constant().map_or(Some(area), |fixed| Rect::around(self.cell_at(fixed)?).overlap(area))
    }

    fn code_at(self, address: Point) -> Option<Point> {
        self.cell_at(address).filter(|_| self.holds_code())
    }

    fn place_at(self, address: Point) -> Option<Place> {
        self.cell_at(address).map(if self.holds_code() { Place::Code } else { Place::Data })
    }
}

/// A language that has a fast path.
pub trait Compile: Rules {
    /// Whether the memory is the array of a [`Sheet`](crate::core::Sheet), in which one word stands for all other numbers.
    const HAS_SHEET: bool = false;

    /// It never changes during a run.
    fn memory(&self) -> Memory;

    /// `None` in a state that only plain steps can go on from.
    fn entry(&self) -> Option<Entry>;

    /// What [`Builder::dp`] is at the entry.
    fn base(&self) -> Point {
        self.dp().unwrap_or_default()
    }

    /// The pointer as conditions see it at `entry`, and whether its id is known.
    fn pointer_at(&self, entry: Entry) -> (Pointer, bool) {
        (Pointer::only(entry.at, entry.heading), !self.layout().splits)
    }

    /// How many values the top stack has at `entry`, if compiled code has begun it on top of another in the window.
    fn inner_depth(&self, _entry: Entry) -> Option<usize> {
        None
    }

    /// The [seat](Builder::seat) of the stack of the pointer that has the turn at `entry`.
    fn seat_at(&self, _entry: Entry) -> usize {
        0
    }

    /// The id of the pointer whose stack has that seat, where [`pointer_at`](Self::pointer_at) does not know it.
    fn id_on_seat(&self, _seat: usize) -> u32 {
        1
    }

    /// The pointer that has just taken a step to `next`, as if it had the turn again. It is asked
    /// for the guard of a row, and gives `None` if any pointer's row might change without its step.
    fn last_to_run(&self, next: Entry, _builder: &mut Builder<'_>) -> Option<Entry> {
        Some(next)
    }

    /// Puts the IP on `entry`. Blocks do not move it themselves.
    fn place(&mut self, entry: Entry);

    /// States the rules once more, for the one instruction at `here`. `None` leaves it to the plain step.
    /// Of the machine, it may read only the code cells that it tells the builder of.
    fn translate(&self, here: Entry, builder: &mut Builder<'_>) -> Option<Flow>;

    /// These two must take any address.
    fn load(&self, address: Point) -> i64;
    fn store(&mut self, address: Point, value: i64);

    /// Blocks have run, and may have stored into these cells of an array of rows.
    fn note_stores(&mut self, _within: Rect) {}

    /// With it, native code loads and stores by itself.
    fn array(&mut self) -> Option<Array<'_>> {
        None
    }

    /// What an expression sees in a cell from which `stored` was loaded.
    fn value_of_cell(_builder: &mut Builder<'_>, stored: Operand) -> Operand {
        stored
    }

    fn place_dp(&mut self, _dp: Point) {}

    /// What [`Builder::register`] gives at the entry, in a language whose register is a number.
    fn registers(&self) -> Option<[i64; 2]> {
        None
    }

    /// It follows [`place`](Self::place).
    fn place_registers(&mut self, _entry: Entry, _registers: [i64; 2]) {}

    fn stack_mut(&mut self) -> Option<&mut dyn Words> {
        None
    }

    /// These four work on the stack that has a [seat](Builder::seat) other than 0.
    fn depth_aside(&self, _seat: usize) -> usize {
        0
    }
    fn peek_aside(&self, _seat: usize, _below: usize) -> i64 {
        0
    }
    fn pop_aside(&mut self, _seat: usize, _count: usize) {}
    fn push_aside(&mut self, _seat: usize, _value: i64) {}

    /// The language's function with that number, for [`Code::Apply`]. It depends on its arguments alone.
    fn apply(_function: u16, _a: i64, _b: i64) -> i64 {
        0
    }

    /// What loads and stores have cost beyond the usual since the last call, counted in plain steps.
    fn take_effort(&mut self) -> u64 {
        0
    }

    fn random(&mut self) -> Option<&mut Random> {
        None
    }

    /// How many steps are sure not to reach a limit on the machine's size.
    fn headroom(&self) -> u64 {
        u64::MAX
    }

    /// Whether translations that kept the IP within `area` are still right in this state.
    fn can_run_within(&self, _area: Rect) -> bool {
        true
    }

    /// Whether blocks that rely on this cell of `other` are right for this state too.
    fn agrees_with(&self, other: &Self, source: Point) -> bool {
        self.read(Target::Code(source)) == other.read(Target::Code(source))
    }

    /// Whether the code is known to be the same without reading it.
    fn shares_code(&self, _other: &Self) -> bool {
        false
    }
}
