//! Points, headings and rectangles. x grows to the east and y to the south.

use std::fmt;
use std::ops::{Add, Sub};

/// The largest coordinate that a command may name. A pointer set there is still more than a
/// century of steps away from overflowing a [`Grid`](super::Grid).
pub const MAX_COORDINATE: i64 = 1_000_000_000_000;

/// Sums and differences wrap, as coordinates do in a space without edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    pub x: i64,
    pub y: i64,
}

impl Point {
    pub const ORIGIN: Point = Point::new(0, 0);

    pub const fn new(x: i64, y: i64) -> Self {
        Point { x, y }
    }

    #[inline]
    pub fn toward(self, heading: Heading) -> Self {
        self + heading.delta()
    }

    /// The key that sorts points as text is read: by row, then by column.
    pub fn reading_order(self) -> (i64, i64) {
        (self.y, self.x)
    }
}

impl Add for Point {
    type Output = Point;

    #[inline]
    fn add(self, other: Point) -> Point {
        Point::new(self.x.wrapping_add(other.x), self.y.wrapping_add(other.y))
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x.wrapping_sub(other.x), self.y.wrapping_sub(other.y))
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.x, self.y)
    }
}

/// The eight headings, in clockwise order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Heading {
    N,
    NE,
    E,
    SE,
    S,
    SW,
    W,
    NW,
}

impl Heading {
    pub const ALL: [Heading; 8] =
        [Self::N, Self::NE, Self::E, Self::SE, Self::S, Self::SW, Self::W, Self::NW];
    pub const STRAIGHT: [Heading; 4] = [Self::N, Self::E, Self::S, Self::W];
    pub const DIAGONAL: [Heading; 4] = [Self::NE, Self::SE, Self::SW, Self::NW];

    #[inline]
    pub fn delta(self) -> Point {
        const DELTAS: [(i8, i8); 8] = [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)];
        let (x, y) = DELTAS[self as usize];
        Point::new(x.into(), y.into())
    }

    #[inline]
    pub fn of_delta(delta: Point) -> Option<Self> {
        use Heading::*;
        const BY_DELTA: [[Option<Heading>; 3]; 3] =
            [[Some(NW), Some(N), Some(NE)], [Some(W), None, Some(E)], [Some(SW), Some(S), Some(SE)]];
        let index = |coordinate: i64| usize::try_from(coordinate.wrapping_add(1) as u64).ok();
        *BY_DELTA.get(index(delta.y)?)?.get(index(delta.x)?)?
    }

    /// Turned clockwise by `eighths` of a circle; anticlockwise when negative.
    #[inline]
    pub fn turned(self, eighths: i8) -> Self {
        Self::ALL[(self as i8 + eighths).rem_euclid(8) as usize]
    }

    pub fn is_straight(self) -> bool {
        (self as u8).is_multiple_of(2)
    }

    /// The heading that `>`, `<`, `^` or `v` points to.
    #[inline]
    pub fn of_arrow(arrow: char) -> Option<Self> {
        match arrow {
            '>' => Some(Self::E),
            '<' => Some(Self::W),
            '^' => Some(Self::N),
            'v' => Some(Self::S),
            _ => None,
        }
    }

    pub fn abbreviation(self) -> &'static str {
        ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"]
            [self as usize]
    }

    pub fn arrow(self) -> char {
        ['↑', '↗', '→', '↘', '↓', '↙', '←', '↖'][self as usize]
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.name(), self.arrow())
    }
}

/// An instruction pointer as the debugger sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pointer {
    /// Counted from [`Layout::first_pointer`](super::Layout::first_pointer), in order of birth.
    pub id: u32,
    pub at: Point,
    /// What a step adds to its place. One that runs through text has none.
    pub delta: Option<Point>,
    /// `None` for a pointer whose delta leads to no neighbour.
    pub heading: Option<Heading>,
}

impl Pointer {
    /// The pointer of a language that has only one.
    #[inline]
    pub fn only(at: Point, heading: Heading) -> Self {
        Pointer { id: 1, at, delta: Some(heading.delta()), heading: Some(heading) }
    }

    /// The pointer of a language whose code is running text.
    pub fn in_text(at: Point) -> Self {
        Pointer { id: 1, at, delta: None, heading: None }
    }

    /// For a flying pointer, the arrow that comes nearest.
    pub fn arrow(self) -> Option<char> {
        let roughly = |delta: Point| Heading::of_delta(Point::new(delta.x.signum(), delta.y.signum()));
        self.delta.map(|delta| roughly(delta).map_or('·', Heading::arrow))
    }

    /// "east →", or "flying by 2,1 ↘".
    pub fn course(self) -> Option<String> {
        Some(match (self.heading, self.delta?) {
            (Some(heading), _) => heading.to_string(),
            (_, Point::ORIGIN) => "standing still".to_owned(),
            (_, delta) => format!("flying by {delta} {}", self.arrow()?),
        })
    }
}

/// A rectangle that includes both of its corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    /// No sum or difference of a few of its coordinates overflows.
    pub const DRAWABLE: Rect =
        Rect { min: Point::new(-1 << 58, -1 << 58), max: Point::new(1 << 58, 1 << 58) };

    pub fn around(at: Point) -> Self {
        Rect { min: at, max: at }
    }

    pub fn sized(min: Point, width: i64, height: i64) -> Self {
        Rect { min, max: min + Point::new(width - 1, height - 1) }
    }

    pub fn width(self) -> i64 {
        self.max.x - self.min.x + 1
    }

    pub fn height(self) -> i64 {
        self.max.y - self.min.y + 1
    }

    #[inline]
    pub fn contains(self, at: Point) -> bool {
        (self.min.x..=self.max.x).contains(&at.x) && (self.min.y..=self.max.y).contains(&at.y)
    }

    /// The index in reading order of a cell that the rectangle contains.
    #[inline]
    pub fn index_of(self, at: Point) -> usize {
        ((at.y - self.min.y) * self.width() + (at.x - self.min.x)) as usize
    }

    /// The cell that has that index.
    pub fn point_at(self, index: i64) -> Point {
        self.min + Point::new(index % self.width(), index / self.width())
    }

    /// [`index_of`](Self::index_of) any cell; `None` if it lies outside.
    #[inline(always)]
    pub fn try_index_of(self, at: Point) -> Option<usize> {
        let (within, last) = (at - self.min, self.max - self.min);
        (within.x as u64 <= last.x as u64 && within.y as u64 <= last.y as u64)
            .then(|| (within.y * (last.x + 1) + within.x) as usize)
    }

    #[inline]
    pub fn including(mut self, at: Point) -> Self {
        self.include(at);
        self
    }

    /// Grows to contain `at`. It writes only the sides that move, since Gemooy calls it at each store.
    #[inline]
    pub fn include(&mut self, at: Point) {
        for (new, min, max) in
            [(at.x, &mut self.min.x, &mut self.max.x), (at.y, &mut self.min.y, &mut self.max.y)]
        {
            if new > *max {
                *max = new;
            }
            if new < *min {
                *min = new;
            }
        }
    }

    /// The smallest rectangle around `rect`, if there is one, and `at`.
    #[inline]
    pub fn grown(rect: Option<Rect>, at: Point) -> Self {
        rect.map_or(Rect::around(at), |rect| rect.including(at))
    }

    /// The least rectangle around `rect`, if there is one, and `other`.
    #[inline]
    pub fn joined(rect: Option<Rect>, other: Rect) -> Self {
        Rect::grown(rect, other.min).including(other.max)
    }

    pub fn overlap(self, other: Rect) -> Option<Rect> {
        let min = Point::new(self.min.x.max(other.min.x), self.min.y.max(other.min.y));
        let max = Point::new(self.max.x.min(other.max.x), self.max.y.min(other.max.y));
        (min.x <= max.x && min.y <= max.y).then_some(Rect { min, max })
    }

    /// The point of this rectangle that is nearest to `at`.
    pub fn nearest(self, at: Point) -> Point {
        Point::new(at.x.clamp(self.min.x, self.max.x), at.y.clamp(self.min.y, self.max.y))
    }

    /// About that many points a side, evenly spread.
    pub fn samples(self, count: usize) -> impl Iterator<Item = Point> {
        let stride = |length: i64| (length as u64).div_ceil(count as u64) as i64;
        let every = |stride: i64, first: i64, last: i64| {
            let places = std::iter::successors(Some(first), move |place| place.checked_add(stride));
            places.take_while(move |&place| place <= last)
        };
        let (across, rows) = (stride(self.width()), every(stride(self.height()), self.min.y, self.max.y));
        // Each row starts one column later, or a regular pattern could slip between the samples.
        (0..).zip(rows).flat_map(move |(row, y)| {
            every(across, self.min.x + row % across, self.max.x).map(move |x| Point::new(x, y))
        })
    }

    /// All points, in reading order.
    pub fn points(self) -> impl Iterator<Item = Point> {
        (self.min.y..=self.max.y).flat_map(move |y| (self.min.x..=self.max.x).map(move |x| Point::new(x, y)))
    }
}
