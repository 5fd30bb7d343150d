//! How something that was worked out from a run knows that it is out of date.

use std::sync::atomic::{AtomicU64, Ordering};

/// Names one version of something that can change, such as a run. No two versions of anything
/// have the same epoch, so a result for one run is never taken for that of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Epoch(u64);

impl Default for Epoch {
    fn default() -> Self {
        Epoch::fresh()
    }
}

impl Epoch {
    /// An epoch that has not been used before.
    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Epoch(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A value with the epoch, or epochs, that it was worked out for. Asked with any other, it is absent,
/// so nothing has to reset it.
pub struct Derived<T, Key = Epoch>(Option<(Key, T)>);

impl<T, Key> Default for Derived<T, Key> {
    fn default() -> Self {
        Derived(None)
    }
}

impl<T, Key: Copy + PartialEq> Derived<T, Key> {
    pub fn new(key: Key, value: Option<T>) -> Self {
        Derived(value.map(|value| (key, value)))
    }

    pub fn get(&self, key: Key) -> Option<&T> {
        self.0.as_ref().filter(|(own, _)| *own == key).map(|(_, value)| value)
    }

    pub fn get_mut(&mut self, key: Key) -> Option<&mut T> {
        self.0.take_if(|(own, _)| *own != key);
        self.0.as_mut().map(|(_, value)| value)
    }

    pub fn get_or_insert_with(&mut self, key: Key, make: impl FnOnce() -> T) -> &mut T {
        self.0.take_if(|(own, _)| *own != key);
        &mut self.0.get_or_insert_with(|| (key, make())).1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_there_for_its_own_epoch_only() {
        let (first, second) = (Epoch::fresh(), Epoch::fresh());
        let mut derived = Derived::new(first, Some("old"));
        assert_eq!((derived.get(first), derived.get(second)), (Some(&"old"), None));
        assert_eq!(*derived.get_or_insert_with(first, || "new"), "old");
        assert_eq!(*derived.get_or_insert_with(second, || "new"), "new");
        assert_eq!(derived.get_mut(first), None);
    }
}
