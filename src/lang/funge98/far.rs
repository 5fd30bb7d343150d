//! The cells that lie far from the program, in order, so that the next one on a line is found without a walk.
//!
//! They are kept in **strips** of a few neighbours in a row. A large table then needs a small tree, and
//! a single cell wastes little.

use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;

use imbl::OrdSet;

use super::cell::BLANK;
use super::line::Line;
use crate::core::scattered::{self, Scattered};
use crate::core::{Point, Rect};

const STRIP: i64 = 4;
type Strip = [i64; STRIP as usize];
const BLANK_STRIP: Strip = [BLANK; STRIP as usize];

/// The cells outside the array.
#[derive(Clone)]
pub struct Far {
    /// By y, then by the strip's number in its row. No strip is all blank.
    rows: Scattered<Strip>,
    len: usize,
    /// The strips above and below the array again, by their number and then y. Pointers seldom go
    /// along any other column, so the rest are spared this second tree.
    columns: OrdSet<(i64, i64)>,
    numbers_in_columns: RangeInclusive<i64>,
    /// The least and the greatest x, if they are known. It is no part of the state.
    sides: Cell<Option<(i64, i64)>>,
    recent: RefCell<Recent>,
}

/// Copies of the strips that have been read lately, blank ones too. A look at one is many times quicker than
/// a search of the tree. It is no part of the state.
#[derive(Default)]
struct Recent {
    /// By a hash of their keys. It stays empty for the first searches, since many copies of a machine make only a few.
    strips: Vec<Option<((i64, i64), Strip)>>,
    searches: usize,
}

impl Clone for Recent {
    fn clone(&self) -> Self {
        Recent::default()
    }
}

impl Recent {
    const ROOM: usize = 1 << 14;
    const FIRST_SEARCHES: usize = 1 << 12;

    #[inline]
    fn index_of((y, number): (i64, i64)) -> usize {
        y.wrapping_mul(1237).wrapping_add(number) as usize % Self::ROOM
    }

    #[inline]
    fn get_mut(&mut self, key: (i64, i64)) -> Option<&mut Strip> {
        let (own, strip) = self.strips.get_mut(Self::index_of(key))?.as_mut()?;
        (*own == key).then_some(strip)
    }

    fn note_search(&mut self, key: (i64, i64), found: Strip) {
        self.searches += 1;
        if self.searches > Self::FIRST_SEARCHES {
            self.strips.resize(Self::ROOM, None);
            self.strips[Self::index_of(key)] = Some((key, found));
        }
    }
}

impl PartialEq for Far {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.rows.diff(&other.rows).next().is_none()
    }
}

#[inline]
fn number_of(x: i64) -> i64 {
    x.div_euclid(STRIP)
}

#[inline]
fn place_in_strip(x: i64) -> usize {
    x.rem_euclid(STRIP) as usize
}

/// Those of a strip that are not blank, from west to east.
fn cells_of((&(y, number), strip): (&(i64, i64), &Strip)) -> impl DoubleEndedIterator<Item = (Point, i64)> {
    let cell = move |place: i64| (Point::new(number * STRIP + place, y), strip[place as usize]);
    (0..STRIP).map(cell).filter(|&(_, value)| value != BLANK)
}

impl Far {
    /// An empty one, for the cells outside `array`.
    pub fn beside(array: Rect) -> Self {
        Far {
            rows: Scattered::new(),
            len: 0,
            columns: OrdSet::new(),
            numbers_in_columns: number_of(array.min.x)..=number_of(array.max.x),
            sides: Cell::new(None),
            recent: RefCell::default(),
        }
    }

    /// How many cells are not blank.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, at: Point) -> i64 {
        let (key, place, mut recent) =
            ((at.y, number_of(at.x)), place_in_strip(at.x), self.recent.borrow_mut());
        if let Some(strip) = recent.get_mut(key) {
            return strip[place];
        }
        let strip = *self.rows.get(&key).unwrap_or(&BLANK_STRIP);
        recent.note_search(key, strip);
        strip[place]
    }

    pub fn set(&mut self, at: Point, value: i64) {
        let (number, place) = (number_of(at.x), place_in_strip(at.x));
        let copy = self.recent.get_mut().get_mut((at.y, number));
        if copy.is_some_and(|strip| std::mem::replace(&mut strip[place], value) == value) {
            return;
        }
        let old = match self.rows.get_mut(&(at.y, number)) {
            Some(strip) => {
                let old = std::mem::replace(&mut strip[place], value);
                if value == BLANK && *strip == BLANK_STRIP {
                    self.rows.remove(&(at.y, number));
                    self.columns.remove(&(number, at.y));
                }
                old
            }
            None if value == BLANK => return,
            None => {
                let mut strip = BLANK_STRIP;
                strip[place] = value;
                self.rows.insert((at.y, number), strip);
                if self.numbers_in_columns.contains(&number) {
                    self.columns.insert((number, at.y));
                }
                BLANK
            }
        };
        self.len = self.len + usize::from(value != BLANK) - usize::from(old != BLANK);
        let sides = self.sides.get_mut();
        *sides = match *sides {
            Some((west, east)) if value != BLANK => Some((west.min(at.x), east.max(at.x))),
            known => known.filter(|&(west, east)| at.x != west && at.x != east),
        };
    }

    /// In reading order.
    pub fn cells(&self) -> impl Iterator<Item = (Point, i64)> {
        self.rows.iter().flat_map(cells_of)
    }

    /// Those of the first `most` strips in the rows of `area` that lie within it.
    pub fn cells_in(&self, area: Rect, most: usize) -> impl Iterator<Item = (Point, i64)> {
        let rows = self.rows.range((area.min.y, number_of(area.min.x))..=(area.max.y, number_of(area.max.x)));
        rows.take(most).flat_map(cells_of).filter(move |&(at, _)| area.contains(at))
    }

    /// `work` counts the strips that it has to read.
    pub fn bounds(&self, work: &mut u64) -> Option<Rect> {
        let (north, south) = (self.rows.get_min()?.0.0, self.rows.get_max()?.0.0);
        let (west, east) = self.sides.get().unwrap_or_else(|| {
            *work += self.rows.len() as u64;
            self.cells().fold((i64::MAX, i64::MIN), |(west, east), (at, _)| (west.min(at.x), east.max(at.x)))
        });
        self.sides.set(Some((west, east)));
        Some(Rect { min: Point::new(west, north), max: Point::new(east, south) })
    }

    /// The first of the line's cells from `number` to `last` that it holds. `work` counts the looks.
    pub fn first_on(&self, line: Line, mut number: i128, last: i128, work: &mut u64) -> Option<i128> {
        while number <= last && self.len > 0 {
            let at = line.cell(number);
            *work += 1;
            if self.get(at) != BLANK {
                return Some(number);
            }
            let (gap, stride) = match line.delta {
                Point { x: dx, y: 0 } => (self.next_in_row(at, dx > 0)?.abs_diff(at.x), dx),
                Point { x: dx, y: dy } => (self.next_row(at, dx == 0, dy > 0)?.abs_diff(at.y), dy),
            };
            number += i128::from(gap.div_ceil(stride.unsigned_abs()));
        }
        None
    }

    /// The x of the nearest cell beyond `at` in its row.
    fn next_in_row(&self, at: Point, is_eastwards: bool) -> Option<i64> {
        let (y, number) = (at.y, number_of(at.x));
        let x_of = |(cell, _): (Point, i64)| cell.x;
        if is_eastwards {
            self.rows.range((y, number)..=(y, i64::MAX)).flat_map(cells_of).map(x_of).find(|&x| x > at.x)
        } else {
            self.rows.range((y, i64::MIN)..=(y, number)).flat_map(cells_of).map(x_of).rfind(|&x| x < at.x)
        }
    }

    /// The nearest row beyond `at` that has a cell. If `is_upright`, it may pass over rows that have none in that column.
    fn next_row(&self, at: Point, is_upright: bool, is_southwards: bool) -> Option<i64> {
        let (number, y) = (number_of(at.x), at.y.checked_add(if is_southwards { 1 } else { -1 })?);
        if is_upright && self.numbers_in_columns.contains(&number) {
            let key = (number, y);
            let next = if is_southwards { self.columns.get_next(&key) } else { self.columns.get_prev(&key) };
            return next.filter(|next| next.0 == number).map(|next| next.1);
        }
        let next = if is_southwards {
            self.rows.get_next(&(y, i64::MIN))
        } else {
            self.rows.get_prev(&(y, i64::MAX))
        };
        next.map(|(key, _)| key.0)
    }

    pub fn bytes_beyond(&self, base: &Self) -> usize {
        scattered::bytes_beyond(
            &self.rows,
            &base.rows,
            |_| size_of::<Strip>(),
            self.rows.len() * size_of::<Strip>(),
        )
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::testing::seeded;

    fn point(reach: i64) -> impl Strategy<Value = Point> {
        (-reach..=reach, -reach..=reach).prop_map(|(x, y)| Point::new(x, y))
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn far_cells_act_as_a_map(
            writes in vec((point(12), select(&[BLANK, 0, 7][..])), 1..150),
            warm_ups in select(&[0, Recent::FIRST_SEARCHES][..]),
            starts in vec((point(14), point(2)), 20),
        ) {
            let (mut far, mut map) = (Far::beside(Rect::around(Point::ORIGIN)), BTreeMap::new());
            (0..warm_ups).for_each(|_| _ = far.get(Point::ORIGIN));
            for (at, value) in writes {
                far.set(at, value);
                map.insert(at.reading_order(), value);
                map.retain(|_, value| *value != BLANK);
                let bounds = map.keys().fold(None, |all, &(y, x)| Some(Rect::grown(all, Point::new(x, y))));
                prop_assert_eq!((far.len(), far.bounds(&mut 0), far.get(at)), (map.len(), bounds, value));
            }
            prop_assert!(far.cells().map(|(at, value)| (at.reading_order(), value)).eq(map.clone()));
            for (start, delta) in starts.into_iter().filter(|&(_, delta)| delta != Point::ORIGIN) {
                let line = Line { start, delta };
                let walked = (0..=40).find(|&number| map.contains_key(&line.cell(number).reading_order()));
                prop_assert_eq!(far.first_on(line, 0, 40, &mut 0), walked);
            }
        }
    }
}
