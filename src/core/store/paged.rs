//! An array of fixed length in pages that clones share.

use std::rc::Rc;

use super::RC_OVERHEAD;

const PAGE: usize = 512;

#[derive(Clone)]
pub struct Paged<T> {
    pages: Vec<Rc<[T; PAGE]>>,
    len: usize,
}

impl<T: Copy> Paged<T> {
    /// All pages start as one, so the part that is never written costs only its pointers.
    pub fn filled(value: T, len: usize) -> Self {
        let page = Rc::new([value; PAGE]);
        Paged { pages: vec![page; len.div_ceil(PAGE)], len }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, index: usize) -> T {
        self.pages[index / PAGE][index % PAGE]
    }

    #[inline]
    pub fn get_mut(&mut self, index: usize) -> &mut T {
        &mut Rc::make_mut(&mut self.pages[index / PAGE])[index % PAGE]
    }

    pub fn iter(&self) -> impl Iterator<Item = T> + '_ {
        self.pages.iter().flat_map(|page| page.iter().copied()).take(self.len)
    }

    /// Whether both hold the very same pages, which proves them equal without reading a cell.
    pub fn shares_all(&self, other: &Self) -> bool {
        self.pages_beyond(other) == 0
    }

    pub fn bytes_beyond(&self, base: &Self) -> usize {
        size_of_val(self.pages.as_slice()) + self.pages_beyond(base) * (RC_OVERHEAD + size_of::<[T; PAGE]>())
    }

    fn pages_beyond(&self, base: &Self) -> usize {
        self.pages.iter().zip(&base.pages).filter(|(own, base)| !Rc::ptr_eq(own, base)).count()
    }
}

impl<T: PartialEq> PartialEq for Paged<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len
            && self.pages.iter().zip(&other.pages).all(|(own, other)| Rc::ptr_eq(own, other) || own == other)
    }
}
