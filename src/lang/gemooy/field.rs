//! Gemooy's cells, packed two bits each so that a long run's grid stays small.

use std::rc::Rc;

use crate::core::{Grid, Point, Rect, Value};

/// The first three are in the order that incrementing goes round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Blank,
    /// `#`
    Act,
    /// `@`
    Turn,
    /// A blank that the file shows as some other character, until it is written.
    Comment,
}

impl Cell {
    pub const VALUES: [Cell; 3] = [Cell::Blank, Cell::Act, Cell::Turn];

    /// 0, 1 or 2: its place in [`Cell::VALUES`].
    #[inline]
    pub fn rank(self) -> usize {
        if self == Cell::Comment { 0 } else { self as usize }
    }

    #[inline]
    pub fn plus(self, increments: usize) -> Cell {
        Cell::VALUES[(self.rank() + increments) % 3]
    }

    #[inline]
    pub fn symbol(self) -> char {
        [' ', '#', '@'][self.rank()]
    }

    pub fn value(self) -> Value {
        self.symbol().into()
    }

    pub fn of_symbol(symbol: char) -> Option<Cell> {
        Cell::VALUES.into_iter().find(|cell| cell.symbol() == symbol)
    }
}

const SIDE: i64 = 8;

/// A square of cells, with one number for each of its rows.
type Block = [u16; SIDE as usize];

#[inline]
fn block_of(at: Point) -> Point {
    Point::new(at.x >> SIDE.ilog2(), at.y >> SIDE.ilog2())
}

#[inline]
fn row_and_shift(at: Point) -> (usize, u32) {
    ((at.y & (SIDE - 1)) as usize, 2 * (at.x & (SIDE - 1)) as u32)
}

#[inline]
fn unpack(block: &Block, at: Point) -> Cell {
    let (row, shift) = row_and_shift(at);
    match block[row] >> shift & 3 {
        0 => Cell::Blank,
        1 => Cell::Act,
        2 => Cell::Turn,
        _ => Cell::Comment,
    }
}

#[inline]
fn pack(block: &mut Block, at: Point, cell: Cell) {
    let (row, shift) = row_and_shift(at);
    block[row] = block[row] & !(3 << shift) | (cell as u16) << shift;
}

fn area_of(block: Point) -> Rect {
    Rect::sized(Point::new(block.x * SIDE, block.y * SIDE), SIDE, SIDE)
}

#[derive(Clone, Default)]
pub struct Field(Grid<Block, 8>);

impl Field {
    #[inline(always)]
    pub fn get(&self, at: Point) -> Cell {
        self.0.read(block_of(at), move |block| unpack(block, at))
    }

    #[inline(always)]
    pub fn rank(&self, at: Point) -> usize {
        self.0.read(block_of(at), move |block| {
            // The rank of each of the four cells, in two bits. A table in memory would cost a load.
            const RANKS: usize = 0b00_10_01_00;
            RANKS >> (2 * unpack(block, at) as usize) & 3
        })
    }

    /// Native code calls this for every store, so the usual case stays free of further calls.
    #[inline(always)]
    pub fn set(&mut self, at: Point, cell: Cell) {
        match self.0.open_cell(block_of(at)) {
            Some(block) if cell != Cell::Blank => pack(block, at, cell),
            _ => self.set_anywhere(at, cell),
        }
    }

    #[inline(never)]
    fn set_anywhere(&mut self, at: Point, cell: Cell) {
        self.0.update(block_of(at), |block| {
            pack(block, at, cell);
            cell == Cell::Blank
        });
    }

    /// How many squares of 32 × 32 cells are in use.
    #[inline]
    pub fn tiles(&self) -> usize {
        self.0.tiles()
    }

    pub fn bytes_beyond(&self, base: &Self) -> usize {
        self.0.bytes_beyond(&base.0, |_| 0)
    }

    /// Some cell in `area` that is not blank, if one of the first few blocks there has one.
    pub fn sample(&self, area: Rect) -> Cell {
        const MAX_BLOCKS: usize = 32;
        if area.min == area.max {
            return self.get(area.min);
        }
        let (mut found, mut blocks) = (None, 0);
        self.0.any_in(Rect { min: block_of(area.min), max: block_of(area.max) }, |place, block| {
            let shared = area_of(place).overlap(area).filter(|_| *block != Block::default());
            let points = shared.into_iter().flat_map(Rect::points);
            found = points.map(|at| unpack(block, at)).find(|&cell| cell != Cell::Blank);
            blocks += 1;
            found.is_some() || blocks == MAX_BLOCKS
        });
        found.unwrap_or(Cell::Blank)
    }

    /// Every `#` and `@`, in reading order.
    pub fn cells(&self) -> impl Iterator<Item = (Point, Cell)> + '_ {
        let mut blocks = self.0.positions().into_iter().peekable();
        let bands = std::iter::from_fn(move || {
            let y = blocks.peek()?.y;
            Some(std::iter::from_fn(|| blocks.next_if(|block| block.y == y)).collect::<Rc<[Point]>>())
        });
        let row_of = move |band: Rc<[Point]>, row: i64| {
            (0..band.len())
                .map(move |index| (area_of(band[index]).min + Point::new(0, row), self.0.get(band[index])))
        };
        let rows = bands.flat_map(move |band| (0..SIDE).flat_map(move |row| row_of(Rc::clone(&band), row)));
        let in_use = rows.filter(|(first, block)| block[row_and_shift(*first).0] != 0);
        let cells = in_use.flat_map(|(first, block)| {
            (0..SIDE).map(move |x| first + Point::new(x, 0)).map(move |at| (at, unpack(&block, at)))
        });
        cells.filter(|(_, cell)| cell.rank() != 0)
    }
}

/// A comment equals a blank.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        let without_comments = |row: u16| row ^ (3 * (row & row >> 1 & 0x5555));
        self.0.equals(&other.0, |a, b| a.map(without_comments) == b.map(without_comments))
    }
}
