//! An array of fixed length in pages that clones share.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use super::RC_OVERHEAD;

pub const PAGE: usize = 512;

/// Native code needs the cells in one piece, so an array can also hold a **flat** copy. That is then
/// the truth, and the pages catch up with it when they are cloned or compared. Clones have none.
pub struct Paged<T> {
    pages: RefCell<Pages<T>>,
    len: usize,
    /// Whole pages and then two spare cells, or nothing.
    flat: Vec<T>,
}

struct Pages<T> {
    list: Vec<Rc<[T; PAGE]>>,
    /// Not 0 for each page in which the flat copy may differ. Where there are none, all may.
    marks: Vec<u8>,
}

impl<T: Copy + PartialEq> Paged<T> {
    /// All pages start as one, so the part that is never written costs only its pointers.
    pub fn filled(value: T, len: usize) -> Self {
        let page = Rc::new([value; PAGE]);
        Paged::of_pages(vec![page; len.div_ceil(PAGE)], len)
    }

    fn of_pages(list: Vec<Rc<[T; PAGE]>>, len: usize) -> Self {
        Paged { pages: RefCell::new(Pages { list, marks: Vec::new() }), len, flat: Vec::new() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, index: usize) -> T {
        match self.flat.get(index) {
            Some(&cell) => cell,
            None => self.pages.borrow().list[index / PAGE][index % PAGE],
        }
    }

    /// The same as [`get`](Self::get), and quicker, since it need not count a borrow.
    #[inline(always)]
    pub fn read(&mut self, index: usize) -> T {
        match self.flat.get(index) {
            Some(&cell) => cell,
            None => self.pages.get_mut().list[index / PAGE][index % PAGE],
        }
    }

    /// Of `count` cells from `first` on, each `stride` after the last: the number of the first that is not `value`, and that cell.
    #[inline(always)]
    pub fn first_other_than(
        &self,
        value: T,
        first: usize,
        stride: isize,
        count: usize,
    ) -> Option<(usize, T)> {
        let indices =
            (0..count).map(|number| first.wrapping_add_signed(stride.wrapping_mul(number as isize)));
        let is_other = |&(_, cell): &(usize, T)| cell != value;
        if self.flat.is_empty() {
            let list = &self.pages.borrow().list[..];
            return indices.map(|index| list[index / PAGE][index % PAGE]).enumerate().find(is_other);
        }
        indices.map(|index| self.flat[index]).enumerate().find(is_other)
    }

    /// `None` beyond both ends.
    #[inline]
    pub fn try_get(&self, index: i64) -> Option<T> {
        ((index as u64) < self.len() as u64).then(|| self.get(index as usize))
    }

    /// Does nothing beyond both ends.
    #[inline]
    pub fn try_set(&mut self, index: i64, value: T) {
        if (index as u64) < self.len() as u64 {
            *self.get_mut(index as usize) = value;
        }
    }

    #[inline]
    pub fn get_mut(&mut self, index: usize) -> &mut T {
        let pages = self.pages.get_mut();
        let Some(cell) = self.flat.get_mut(index) else {
            return &mut Rc::make_mut(&mut pages.list[index / PAGE])[index % PAGE];
        };
        if let Some(mark) = pages.marks.get_mut(index / PAGE) {
            *mark = 1;
        }
        cell
    }

    pub fn iter(&self) -> impl Iterator<Item = T> + '_ {
        (0..self.len).map(|index| self.get(index))
    }

    /// Whether both hold the very same pages, which proves them equal without reading a cell.
    pub fn shares_all(&self, other: &Self) -> bool {
        self.pages_beyond(other) == 0
    }

    pub fn bytes_beyond(&self, base: &Self) -> usize {
        self.len.div_ceil(PAGE) * size_of::<Rc<T>>()
            + self.pages_beyond(base) * (RC_OVERHEAD + size_of::<[T; PAGE]>())
    }

    /// Takes over the flat copy of another state of the same array, and changes only what differs.
    pub fn reuse_flat(&mut self, old: &mut Self) {
        if old.flat.is_empty() || !self.flat.is_empty() || old.len != self.len {
            return;
        }
        old.catch_up();
        let (own, other) = (self.pages.get_mut(), old.pages.get_mut());
        (self.flat, own.marks) = (std::mem::take(&mut old.flat), std::mem::take(&mut other.marks));
        for ((cells, own), other) in self.flat.chunks_exact_mut(PAGE).zip(&own.list).zip(&other.list) {
            if !Rc::ptr_eq(own, other) {
                cells.copy_from_slice(&**own);
            }
        }
    }

    fn pages_beyond(&self, base: &Self) -> usize {
        let (own, base) = self.pages_with(base);
        own.list.iter().zip(&base.list).filter(|(own, base)| !Rc::ptr_eq(own, base)).count()
    }

    fn pages_with<'a>(&'a self, other: &'a Self) -> (Ref<'a, Pages<T>>, Ref<'a, Pages<T>>) {
        self.catch_up();
        other.catch_up();
        (self.pages.borrow(), other.pages.borrow())
    }

    fn catch_up(&self) {
        let Pages { list, marks } = &mut *self.pages.borrow_mut();
        for (index, (cells, page)) in self.flat.chunks_exact(PAGE).zip(list).enumerate() {
            if marks.get_mut(index).is_none_or(|mark| std::mem::take(mark) != 0) && **page != *cells {
                *page = Rc::<[T]>::from(cells).try_into().ok().expect("it is one page long");
            }
        }
    }
}

#[cfg(feature = "native")]
impl<T: Copy + Default> Paged<T> {
    const MAX_FLAT_BYTES: usize = 32 << 20;

    /// The index of the first spare cell, if the array is small enough for a flat copy.
    pub fn flat_end(&self) -> Option<usize> {
        (self.len * size_of::<T>() <= Self::MAX_FLAT_BYTES).then(|| self.len.next_multiple_of(PAGE))
    }

    /// Gives the flat copy, whose first spare cell holds the default value, and the marks.
    ///
    /// With `marks_pages`, the caller has to mark each page that it writes to, and there is one more mark
    /// for the spare cells. Without it there are no marks. Every call has to make the same choice.
    pub fn flatten(&mut self, marks_pages: bool) -> (&mut [T], &mut [u8]) {
        let end = self.flat_end();
        let pages = self.pages.get_mut();
        if let Some(end) = end
            && self.flat.is_empty()
        {
            self.flat.reserve_exact(end + 2);
            pages.list.iter().for_each(|page| self.flat.extend_from_slice(&**page));
            self.flat.extend([T::default(); 2]);
            pages.marks = vec![0; if marks_pages { pages.list.len() + 1 } else { 0 }];
        }
        assert_eq!(marks_pages, !pages.marks.is_empty());
        (&mut self.flat, &mut pages.marks)
    }
}

impl<T: Copy + PartialEq> Clone for Paged<T> {
    fn clone(&self) -> Self {
        self.catch_up();
        Paged::of_pages(self.pages.borrow().list.clone(), self.len)
    }
}

impl<T: Copy + PartialEq> PartialEq for Paged<T> {
    fn eq(&self, other: &Self) -> bool {
        let (own, theirs) = self.pages_with(other);
        self.len == other.len && own.list.iter().zip(&theirs.list).all(|(a, b)| Rc::ptr_eq(a, b) || a == b)
    }
}
