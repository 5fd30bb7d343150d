//! Cells that lie anywhere, in a tree whose nodes clones share.

use imbl::GenericOrdMap;
use imbl::ordmap::DiffItem;
use imbl::shared_ptr::RcK;

/// What a cell takes with its share of the branches, and what a copy of the branches down to it takes.
pub const BYTES_PER_CELL: usize = 112;
const BYTES_PER_PATH: usize = 4096;
/// Cells this near to each other in a row are taken to share their branches.
const NEIGHBOURS: u64 = 16;

/// By y, then x. With atomic counts, each store would take twice as long.
pub type Scattered<T> = GenericOrdMap<(i64, i64), T, RcK>;

/// An estimate, since the trees do not tell which nodes they share. `heap_bytes` tells what a cell
/// holds outside the tree, and `all_heap_bytes` is its sum.
pub fn bytes_beyond<T: PartialEq>(
    own: &Scattered<T>,
    base: &Scattered<T>,
    heap_bytes: impl Fn(&T) -> usize,
    all_heap_bytes: usize,
) -> usize {
    let (all, mut bytes, mut last) = (own.len() * BYTES_PER_CELL + all_heap_bytes, 0, None::<(i64, i64)>);
    for change in base.diff(own) {
        let (key, held) = match change {
            DiffItem::Add(&key, cell) | DiffItem::Update { new: (&key, cell), .. } => (key, heap_bytes(cell)),
            DiffItem::Remove(&key, _) => (key, 0),
        };
        let is_near = last.replace(key).is_some_and(|(y, x)| y == key.0 && x.abs_diff(key.1) <= NEIGHBOURS);
        bytes += held + if is_near { BYTES_PER_CELL } else { BYTES_PER_PATH };
        if bytes >= all {
            return all;
        }
    }
    bytes
}
