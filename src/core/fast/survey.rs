//! The bookkeeping of which cells the compiled stretches read and write.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{CellSet, Guards, Lints, Plane, Point, Target};

/// A cell that changed this often under compiled code is left to the plain step. Once is not
/// enough: many programs patch themselves a single time and then run for long.
const VOLATILE_AFTER: u8 = 2;

#[derive(Default)]
pub(super) struct Claims {
    /// The cells that stretches were compiled from, and the watched ones.
    pub protected: CellSet,
    /// Those of `protected` that no stretch was compiled from.
    only_watched: FxHashSet<Point>,
    /// The cells that stretches write without a check, so none may be compiled from.
    stored: FxHashSet<Point>,
    /// How often each cell changed under compiled code. This outlives the stretches.
    changes: FxHashMap<Point, u8>,
}

impl Claims {
    pub fn reset(&mut self, guards: &Guards) {
        *self = Claims { changes: std::mem::take(&mut self.changes), ..Claims::default() };
        for &target in &guards.cells_read {
            if let Target::Code(at) = target {
                self.protected.insert(at);
                self.only_watched.insert(at);
            }
        }
    }

    /// The cells that stretches were compiled from.
    pub fn sources(&self) -> impl Iterator<Item = Point> + '_ {
        self.protected.iter().filter(|at| !self.only_watched.contains(at))
    }

    /// Tells whether a change of `at` spoils a stretch.
    pub fn note_change(&mut self, at: Point) -> bool {
        let spoils = self.protected.contains(at) && !self.only_watched.contains(&at);
        if spoils {
            let changes = self.changes.entry(at).or_default();
            *changes = changes.saturating_add(1);
        }
        spoils
    }
}

/// A compiler asks this before it relies on a cell or writes to one.
pub struct Survey<'a> {
    claims: &'a mut Claims,
    pub guards: &'a Guards,
    pub lints: Lints,
    pub(super) traced_steps: u64,
}

impl<'a> Survey<'a> {
    pub(super) fn new(claims: &'a mut Claims, guards: &'a Guards, lints: Lints) -> Self {
        Survey { claims, guards, lints, traced_steps: 0 }
    }

    /// Whether the stretch may assume that `at` keeps its present value. If so, it now depends on that.
    pub fn may_rely_on(&mut self, at: Point) -> bool {
        let volatile = self.claims.changes.get(&at).is_some_and(|&changes| changes >= VOLATILE_AFTER);
        if volatile || self.claims.stored.contains(&at) {
            return false;
        }
        self.claims.protected.insert(at);
        self.claims.only_watched.remove(&at);
        true
    }

    /// Whether the stretch may include the step that runs `at`.
    pub fn may_run(&mut self, at: Point) -> bool {
        self.traced_steps += 1;
        !self.guards.may_stop_on(at) && self.may_rely_on(at)
    }

    /// Whether stretches may change code cells at all.
    pub fn may_write_code(&self) -> bool {
        self.guards.plane != Some(Plane::Code)
    }

    /// Whether the stretch may write to `at` without a check. If so, no stretch will rely on it.
    pub fn may_store_to(&mut self, at: Point) -> bool {
        let free = !self.claims.protected.contains(at);
        if free {
            self.claims.stored.insert(at);
        }
        free
    }
}
