//! Funge-space: an array around the program, which compiled code works on, and single cells beyond it.

use std::cell::Cell;

use super::cell::{BLANK, COMMENT};
use super::far::Far;
use super::line::Line;
use crate::core::{Paged, Point, Rect};
use crate::lang::Capacity;

/// Only a file that is itself larger than the first figure gets a larger array, up to the second.
const USUAL_CELLS: i64 = 1 << 22;
const MAX_CELLS: i64 = 1 << 25;

/// One step of the IP takes as long as looking at this many cells of the array; a far cell takes several.
const CELLS_PER_STEP: u64 = 8;
const COST_OF_A_FAR_LOOK: u64 = 64;

#[derive(Clone)]
pub struct Space {
    pub area: Rect,
    pub near: Paged<i64>,
    pub far: Far,
    /// The next three are no part of the state.
    has_reached_far: bool,
    hull: Cell<Hull>,
    cells_searched: Cell<u64>,
}

/// A rectangle around all cells of the array that are not blank. Compiled code does not keep it tight.
#[derive(Clone, Copy)]
struct Hull {
    area: Option<Rect>,
    /// `None` if it is the smallest such; else how often it has been used since.
    loose_uses: Option<i64>,
}

/// Where a search has ended.
#[derive(Clone, Copy)]
pub struct Found {
    pub at: Point,
    pub cell: i64,
    has_wrapped: bool,
}

impl PartialEq for Space {
    fn eq(&self, other: &Self) -> bool {
        self.near == other.near && self.far == other.far
    }
}

impl Space {
    /// A blank space whose array covers `file`.
    pub fn around(file: Rect, capacity: &Capacity) -> Self {
        let Capacity { array_margin: margin, least_array, .. } = *capacity;
        let cells = (file.width() * file.height()).saturating_mul(2).clamp(USUAL_CELLS, MAX_CELLS);
        let width = (file.width() + 2 * margin).max(least_array.x).min(cells);
        let height = (file.height() + 2 * margin).max(least_array.y).min(cells / width);
        let top = ((height - file.height()) / 2).clamp(0, margin);
        let area = Rect::sized(Point::new(-margin, -top), width, height);
        Space {
            area,
            near: Paged::filled(BLANK, (width * height) as usize),
            far: Far::beside(area),
            has_reached_far: false,
            hull: Cell::new(Hull { area: None, loose_uses: None }),
            cells_searched: Cell::new(0),
        }
    }

    #[inline(always)]
    pub fn get(&self, at: Point) -> i64 {
        match self.area.try_index_of(at) {
            Some(index) => self.near.get(index),
            None => self.get_far(at),
        }
    }

    /// The same, a little quicker.
    #[inline(always)]
    pub fn read(&mut self, at: Point) -> i64 {
        match self.area.try_index_of(at) {
            Some(index) => self.near.read(index),
            None => self.get_far(at),
        }
    }

    /// Gets a cell as data, and not as code.
    #[inline(always)]
    pub fn fetch(&mut self, at: Point) -> i64 {
        self.has_reached_far |= !self.area.contains(at);
        self.read(at)
    }

    /// Whether any far cell has been fetched or set.
    #[inline]
    pub fn has_reached_far(&self) -> bool {
        self.has_reached_far
    }

    pub fn has_far_cell_in_line(&self, start: Point, delta: Point) -> bool {
        let line = Line { start, delta };
        let (first, last) = line.whole_span();
        self.far.first_on(line, first, last, &mut 0).is_some()
    }

    #[inline(never)]
    fn get_far(&self, at: Point) -> i64 {
        self.note_search(COST_OF_A_FAR_LOOK / 2);
        self.far.get(at)
    }

    #[inline]
    pub fn set(&mut self, at: Point, value: i64) {
        if !self.area.contains(at) {
            *self.cells_searched.get_mut() += COST_OF_A_FAR_LOOK;
            self.has_reached_far = true;
            return self.far.set(at, value);
        }
        *self.near.get_mut(self.area.index_of(at)) = value;
        let hull = self.hull.get_mut();
        match hull.area {
            _ if value != BLANK => hull.area = Some(Rect::grown(hull.area, at)),
            Some(Rect { min, max }) if [min.x, max.x].contains(&at.x) || [min.y, max.y].contains(&at.y) => {
                hull.loose_uses.get_or_insert(0);
            }
            _ => {}
        }
    }

    /// Any cell of the array within `changed` may have changed.
    #[inline]
    pub fn loosen_hull(&mut self, changed: Rect) {
        let Hull { area, loose_uses } = self.hull.get_mut();
        *area = Some(Rect::joined(*area, changed));
        loose_uses.get_or_insert(0);
    }

    /// What the searches since the last call have cost, counted in plain steps.
    #[inline]
    pub fn take_effort(&self) -> u64 {
        if self.cells_searched.get() < CELLS_PER_STEP {
            0
        } else {
            self.cells_searched.take() / CELLS_PER_STEP
        }
    }

    /// The smallest rectangle around all cells that are not blank.
    pub fn bounds(&self) -> Option<Rect> {
        let mut looks = 0;
        let far = self.far.bounds(&mut looks);
        self.note_search(looks * CELLS_PER_STEP);
        let corners = far.into_iter().flat_map(|far| [far.min, far.max]);
        corners.fold(self.near_bounds(), |all, at| Some(Rect::grown(all, at)))
    }

    pub fn near_bounds(&self) -> Option<Rect> {
        let Hull { area: Some(loose), loose_uses: Some(_) } = self.hull.get() else {
            return self.hull.get().area;
        };
        let mut tight = None;
        for y in loose.min.y..=loose.max.y {
            let row = self.area.index_of(Point::new(loose.min.x, y));
            let mut marks = (0..loose.width()).filter(|&x| self.near.get(row + x as usize) != BLANK);
            for x in [marks.next(), marks.next_back()].into_iter().flatten() {
                tight = Some(Rect::grown(tight, Point::new(loose.min.x + x, y)));
            }
        }
        self.note_search((loose.width() * loose.height()) as u64);
        self.hull.set(Hull { area: tight, loose_uses: None });
        tight
    }

    fn note_search(&self, cells: u64) {
        self.cells_searched.set(self.cells_searched.get() + cells);
    }

    /// A loose hull is made tight once searching it has cost as much as tightening does.
    fn hull(&self) -> Option<Rect> {
        let Hull { area, loose_uses } = self.hull.get();
        self.hull.set(Hull { area, loose_uses: loose_uses.map(|uses| uses + 1) });
        if loose_uses > area.map(|area| area.width().max(area.height())) { self.near_bounds() } else { area }
    }

    /// The first cell from `at` on that is not blank.
    #[inline(always)]
    pub fn seek(&self, at: Point, delta: Point) -> Option<Found> {
        self.seek_in_hull(at, delta).map_or_else(|start| self.seek_further(Line { start, delta }), Some)
    }

    /// Most searches go straight, and end within the hull. Any other gives up with the cell that it has come to.
    #[inline(always)]
    fn seek_in_hull(&self, at: Point, delta: Point) -> Result<Found, Point> {
        let Rect { min, max } = self.hull.get().area.filter(|hull| hull.contains(at)).ok_or(at)?;
        let further = match (delta.x, delta.y) {
            (1, 0) => max.x - at.x,
            (-1, 0) => at.x - min.x,
            (0, 1) => max.y - at.y,
            (0, -1) => at.y - min.y,
            _ => return Err(at),
        };
        let line = Line { start: at, delta };
        self.first_in_array(line, 0, further.into())
            .map(|(_, found)| found)
            .ok_or_else(|| line.cell(further.into()))
    }

    /// The first that is not blank of the line's cells from `first` to `last`, which lie in the array, and its number.
    #[inline(always)]
    fn first_in_array(&self, line: Line, first: i128, last: i128) -> Option<(i128, Found)> {
        let stride = line.delta.y.wrapping_mul(self.area.width()).wrapping_add(line.delta.x) as isize;
        let count = (first <= last).then(|| (last - first) as usize + 1)?;
        let found = self.near.first_other_than(BLANK, self.area.index_of(line.cell(first)), stride, count);
        self.note_search(found.map_or(count, |(passed, _)| passed) as u64);
        let (number, cell) = found.map(|(passed, cell)| (first + passed as i128, cell))?;
        Some((number, Found { at: line.cell(number), cell, has_wrapped: false }))
    }

    /// Whether `at` lies within the bounds. Finding those can take long, and cells on both sides of `at`
    /// along `delta` prove it sooner.
    pub fn is_in_bounds(&self, at: Point, delta: Point) -> bool {
        [delta, Point::ORIGIN - delta].into_iter().all(|way| self.seek_in_hull(at, way).is_ok())
            || self.bounds().is_some_and(|bounds| bounds.contains(at))
    }

    #[inline(never)]
    fn seek_further(&self, line: Line) -> Option<Found> {
        let found_at = |at: Point| Found { at, cell: self.get(at), has_wrapped: false };
        if line.delta == Point::ORIGIN {
            return Some(found_at(line.start)).filter(|found| found.cell != BLANK);
        }
        let (in_array, (earliest, last)) = (self.hull().and_then(|hull| line.span(hull)), line.whole_span());
        let first_from = |from: i128| {
            let near = in_array.and_then(|(low, high)| self.first_in_array(line, low.max(from), high));
            let mut looks = 0;
            let far = self.far.first_on(line, from, near.map_or(last, |(number, _)| number), &mut looks);
            self.note_search(COST_OF_A_FAR_LOOK * looks);
            far.map(|number| found_at(line.cell(number))).or(near.map(|(_, found)| found))
        };
        first_from(0).or_else(|| Some(Found { has_wrapped: true, ..first_from(earliest)? }))
    }

    /// The first cell from `at` on that is neither blank nor in a comment.
    #[inline(always)]
    pub fn next_instruction(&self, mut at: Point, delta: Point) -> Option<Found> {
        // With an odd number of `;` on a line, it takes two laps for all of it to be outside a comment once.
        const MAX_LAPS: u8 = 3;
        let (mut laps, mut in_comment) = (0, false);
        while laps <= MAX_LAPS {
            let found = self.seek(at, delta)?;
            match found.cell {
                COMMENT => in_comment = !in_comment,
                _ if in_comment => {}
                _ => return Some(found),
            }
            let overflows = found.at.x.checked_add(delta.x).and(found.at.y.checked_add(delta.y)).is_none();
            at = found.at + delta;
            laps += u8::from(found.has_wrapped || overflows || delta == Point::ORIGIN);
            self.note_search(if self.area.contains(found.at) {
                CELLS_PER_STEP / 2
            } else {
                COST_OF_A_FAR_LOOK
            });
        }
        None
    }

    /// The cells of the array that a search from `from` has passed to find `to`. If `to` is no
    /// instruction, the search has found none, and they are all of its line.
    pub fn cells_passed(&self, from: Point, to: Point, delta: Point) -> impl Iterator<Item = Point> + use<> {
        let (area, is_lost) = (self.area, matches!(self.get(to), BLANK | COMMENT));
        let line = move |start: Point, delta: Point| {
            let next = move |&at: &Point| (delta != Point::ORIGIN).then(|| at + delta);
            std::iter::successors(Some(start), next).take_while(move |&at| area.contains(at))
        };
        let onwards = line(from, delta).take_while(move |&at| is_lost || at != to);
        let has_wrapped = move |_: &()| is_lost || line(from, delta).all(|at| at != to);
        let after_wrap = std::iter::once(()).filter(has_wrapped);
        onwards.chain(after_wrap.flat_map(move |()| line(to - delta, Point::ORIGIN - delta)))
    }

    /// One move. Beyond the bounds, it goes to the cell of its line that lies just before them.
    pub fn wrapped(&self, at: Point, delta: Point) -> Point {
        let line = Line { start: at + delta, delta };
        let passed = self.bounds().filter(|bounds| delta != Point::ORIGIN && !bounds.contains(line.start));
        passed.and_then(|bounds| line.span(bounds)).map_or(line.start, |(first, _)| line.cell(first - 1))
    }

    /// The cells that are not blank, in reading order.
    pub fn cells(&self) -> impl Iterator<Item = (Point, i64)> {
        let near = self.near_bounds().into_iter().flat_map(Rect::points).map(|at| (at, self.get(at)));
        let (mut near, mut far) =
            (near.filter(|&(_, cell)| cell != BLANK).peekable(), self.far.cells().peekable());
        std::iter::from_fn(move || {
            let limit = far.peek().map(|(at, _)| at.reading_order());
            near.next_if(|(at, _)| limit.is_none_or(|limit| at.reading_order() < limit))
                .or_else(|| far.next())
        })
    }

    pub fn bytes_beyond(&self, base: &Self) -> usize {
        self.near.bytes_beyond(&base.near) + self.far.bytes_beyond(&base.far)
    }
}
