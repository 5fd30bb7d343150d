//! A program's text as rows of cells.

use crate::core::{Point, Rect};

/// Rows of any length, in one allocation. Beyond them all is blank.
#[derive(Debug, Default)]
pub struct Listing {
    cells: Vec<char>,
    row_ends: Vec<u32>,
    width: usize,
}

impl Listing {
    pub fn push_row(&mut self, row: impl Iterator<Item = char>) {
        let start = self.cells.len();
        self.cells.extend(row);
        self.width = self.width.max(self.cells.len() - start);
        self.row_ends.push(self.cells.len() as u32);
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.row_ends.len()
    }

    /// At least one cell, even for an empty file.
    pub fn area(&self) -> Rect {
        Rect::sized(Point::ORIGIN, self.width.max(1) as i64, self.height().max(1) as i64)
    }

    pub fn row(&self, y: i64) -> &[char] {
        let Some(y) = usize::try_from(y).ok().filter(|&y| y < self.height()) else { return &[] };
        let start = y.checked_sub(1).map_or(0, |above| self.row_ends[above]);
        &self.cells[start as usize..self.row_ends[y] as usize]
    }

    pub fn rows(&self) -> impl Iterator<Item = (i64, &[char])> {
        (0..self.height() as i64).map(|y| (y, self.row(y)))
    }

    pub fn get(&self, at: Point) -> char {
        usize::try_from(at.x).ok().and_then(|x| self.row(at.y).get(x).copied()).unwrap_or(' ')
    }

    /// The cells that are not blank, in reading order.
    pub fn marks(&self) -> impl Iterator<Item = (Point, char)> + '_ {
        let cells =
            self.rows().flat_map(|(y, row)| (0..).zip(row).map(move |(x, &cell)| (Point::new(x, y), cell)));
        cells.filter(|&(_, cell)| cell != ' ')
    }
}

#[cfg(test)]
impl From<&str> for Listing {
    fn from(text: &str) -> Self {
        let mut listing = Listing::default();
        text.lines().for_each(|line| listing.push_row(line.chars()));
        listing
    }
}
