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

    /// Gets a cell as data, and not as code.
    #[inline(always)]
    pub fn fetch(&mut self, at: Point) -> i64 {
        self.has_reached_far |= !self.area.contains(at);
        self.get(at)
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
        self.note_search(COST_OF_A_FAR_LOOK);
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

    /// Any cell of the array may have changed.
    pub fn forget_bounds(&mut self) {
        self.hull.set(Hull { area: Some(self.area), loose_uses: Some(0) });
    }

    /// What the searches since the last call have cost, counted in plain steps.
    #[inline]
    pub fn take_effort(&self) -> u64 {
        self.cells_searched.take() / CELLS_PER_STEP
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

    /// The first cell from `at` on that is not blank, and whether the way there wraps.
    #[inline(always)]
    pub fn seek(&self, at: Point, delta: Point) -> Option<(Point, bool)> {
        self.seek_in_hull(at, delta)
            .map(|found| (found, false))
            .or_else(|| self.seek_further(Line { start: at, delta }))
    }

    /// Most searches end here. It gives up where the way leaves the hull.
    #[inline(always)]
    fn seek_in_hull(&self, mut at: Point, delta: Point) -> Option<Point> {
        let hull = self.hull.get().area.filter(|hull| hull.contains(at) && delta != Point::ORIGIN)?;
        let stride = delta.y.wrapping_mul(self.area.width()).wrapping_add(delta.x) as usize;
        let (mut index, mut passed) = (self.area.index_of(at), 0);
        while hull.contains(at) && self.near.get(index) == BLANK {
            at = at + delta;
            index = index.wrapping_add(stride);
            passed += 1;
        }
        self.note_search(passed);
        hull.contains(at).then_some(at)
    }

    /// Whether `at` lies within the bounds. Finding those can take long, and cells on both sides of `at`
    /// along `delta` prove it sooner.
    pub fn is_in_bounds(&self, at: Point, delta: Point) -> bool {
        [delta, Point::ORIGIN - delta].into_iter().all(|way| self.seek_in_hull(at, way).is_some())
            || self.bounds().is_some_and(|bounds| bounds.contains(at))
    }

    #[inline(never)]
    fn seek_further(&self, line: Line) -> Option<(Point, bool)> {
        if line.delta == Point::ORIGIN {
            return (self.get(line.start) != BLANK).then_some((line.start, false));
        }
        let (in_array, (earliest, last)) = (self.hull().and_then(|hull| line.span(hull)), line.whole_span());
        let first_from = |from: i128| {
            let (low, high) = in_array.map_or((0, -1), |(low, high)| (low.max(from), high));
            let near =
                (low..=high).find(|&number| self.near.get(self.area.index_of(line.cell(number))) != BLANK);
            let mut looks = 0;
            let far = self.far.first_on(line, from, near.unwrap_or(last), &mut looks);
            self.note_search((near.unwrap_or(high) - low).max(0) as u64 + COST_OF_A_FAR_LOOK * looks);
            far.or(near).map(|number| line.cell(number))
        };
        first_from(0).map(|at| (at, false)).or_else(|| first_from(earliest).map(|at| (at, true)))
    }

    /// The first cell from `at` on that is neither blank nor in a comment.
    #[inline]
    pub fn next_instruction(&self, mut at: Point, delta: Point) -> Option<Point> {
        // With an odd number of `;` on a line, it takes two laps for all of it to be outside a comment once.
        const MAX_LAPS: u8 = 3;
        let (mut laps, mut in_comment) = (0, false);
        while laps <= MAX_LAPS {
            let (found, wraps) = self.seek(at, delta)?;
            match self.get(found) {
                COMMENT => in_comment = !in_comment,
                _ if in_comment => {}
                _ => return Some(found),
            }
            let overflows = found.x.checked_add(delta.x).and(found.y.checked_add(delta.y)).is_none();
            at = found + delta;
            laps += u8::from(wraps || overflows || delta == Point::ORIGIN);
            self.note_search(if self.area.contains(found) { CELLS_PER_STEP / 2 } else { COST_OF_A_FAR_LOOK });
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
