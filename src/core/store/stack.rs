//! A stack whose clones share all but its top.

use std::rc::Rc;

use super::RC_OVERHEAD;

/// The newest items are a plain vector of at most `2 * CHUNK`; the older ones are frozen in a
/// chain of chunks. Freezing and thawing move `CHUNK` items, so no pattern of use thrashes.
#[derive(Clone, Debug, Default)]
pub struct Stack<T, const CHUNK: usize> {
    top: Vec<T>,
    frozen: Option<Rc<Chunk<T, CHUNK>>>,
    frozen_len: usize,
}

#[derive(Debug)]
struct Chunk<T, const CHUNK: usize> {
    items: [T; CHUNK],
    below: Option<Rc<Chunk<T, CHUNK>>>,
}

impl<T, const CHUNK: usize> Drop for Chunk<T, CHUNK> {
    // The derived drop would recurse once for every chunk.
    fn drop(&mut self) {
        let mut below = self.below.take();
        while let Some(mut chunk) = below.and_then(Rc::into_inner) {
            below = chunk.below.take();
        }
    }
}

impl<T: Copy, const CHUNK: usize> Stack<T, CHUNK> {
    #[inline]
    pub fn len(&self) -> usize {
        self.frozen_len + self.top.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        if self.top.len() == 2 * CHUNK {
            self.freeze();
        }
        self.top.push(item);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.top.pop().or_else(|| self.thaw())
    }

    /// Pops until `items` is full or the stack is empty. Tells how many it took.
    pub fn pop_into(&mut self, items: &mut [T]) -> usize {
        let at_hand = items.len().min(self.top.len());
        let (first, rest) = items.split_at_mut(at_hand);
        first.iter_mut().zip(self.top.iter().rev()).for_each(|(item, &own)| *item = own);
        self.top.truncate(self.top.len() - at_hand);
        at_hand + rest.iter_mut().map_while(|item| self.pop().map(|own| *item = own)).count()
    }

    pub fn push_all(&mut self, items: &[T]) {
        if self.top.len() + items.len() <= 2 * CHUNK {
            self.top.extend_from_slice(items);
        } else {
            self.extend(items.iter().copied());
        }
    }

    #[inline]
    pub fn below_top(&self, distance: usize) -> Option<T> {
        let Some(frozen) = distance.checked_sub(self.top.len()) else {
            return Some(self.top[self.top.len() - 1 - distance]);
        };
        let chunk = (frozen < self.frozen_len).then(|| self.chunks().nth(frozen / CHUNK))??;
        Some(chunk.items[CHUNK - 1 - frozen % CHUNK])
    }

    /// Beyond the bottom, the stack grows downwards, with default items in between.
    pub fn set_below_top(&mut self, distance: usize, item: T)
    where
        T: Default,
    {
        let above: Vec<T> = (0..distance).map(|_| self.pop().unwrap_or_default()).collect();
        self.pop();
        self.push(item);
        self.extend(above.into_iter().rev());
    }

    /// Gives back the spare room at the top, if that is more than a few items' worth.
    pub fn trim(&mut self) {
        if self.top.capacity() > self.top.len() + 8 {
            self.top.shrink_to_fit();
        }
    }

    pub fn top_first(&self) -> impl Iterator<Item = T> + '_ {
        self.top.iter().rev().chain(self.chunks().flat_map(|chunk| chunk.items.iter().rev())).copied()
    }

    pub fn bottom_first(&self) -> impl Iterator<Item = T> + '_ {
        let chunks: Vec<_> = self.chunks().collect();
        chunks.into_iter().rev().flat_map(|chunk| &chunk.items).chain(&self.top).copied()
    }

    pub fn bytes_beyond(&self, base: &Self) -> usize {
        let unshared = (self.frozen_len - self.shared_len(base)) / CHUNK;
        size_of_val(self.top.as_slice()) + unshared * (RC_OVERHEAD + size_of::<Chunk<T, CHUNK>>())
    }

    /// How many items at the bottom lie in chunks that `other` holds too.
    fn shared_len(&self, other: &Self) -> usize {
        let common = self.frozen_len.min(other.frozen_len);
        let own = self.chunks().skip((self.frozen_len - common) / CHUNK);
        let others = other.chunks().skip((other.frozen_len - common) / CHUNK);
        common - CHUNK * own.zip(others).take_while(|(own, other)| !std::ptr::eq(*own, *other)).count()
    }

    fn chunks(&self) -> impl Iterator<Item = &Chunk<T, CHUNK>> {
        std::iter::successors(self.frozen.as_deref(), |chunk| chunk.below.as_deref())
    }

    #[cold]
    fn freeze(&mut self) {
        let items = std::array::from_fn(|index| self.top[index]);
        self.top.drain(..CHUNK);
        self.frozen = Some(Rc::new(Chunk { items, below: self.frozen.take() }));
        self.frozen_len += CHUNK;
    }

    #[cold]
    fn thaw(&mut self) -> Option<T> {
        let chunk = self.frozen.take()?;
        self.top.extend_from_slice(&chunk.items);
        self.frozen = chunk.below.clone();
        self.frozen_len -= CHUNK;
        self.top.pop()
    }
}

impl<T: Copy + PartialEq, const CHUNK: usize> PartialEq for Stack<T, CHUNK> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if self.frozen.as_ref().map(Rc::as_ptr) == other.frozen.as_ref().map(Rc::as_ptr) {
            return self.top == other.top;
        }
        self.len() == other.len() && {
            let unshared = self.len() - self.shared_len(other);
            self.top_first().take(unshared).eq(other.top_first().take(unshared))
        }
    }
}

impl<T: Copy, const CHUNK: usize> Extend<T> for Stack<T, CHUNK> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}
