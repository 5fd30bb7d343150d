//! What a cache's blocks are compiled for, besides the program.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ir::Address;
use super::part::{Parts, inputs_of};
use super::{Memory, Shape};
use crate::core::expr::Expr;
use crate::core::{Axis, Condition, Guards, Inspect, Lints, Point, Target, When};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// A fence keeps computed stores off the watched cells, and the DP of a ring where no condition on
    /// it is met. That costs one test a block, but each false alarm costs plain steps.
    Fenced,
    /// Every condition is computed wherever it could change.
    Exact,
}

pub struct Variant {
    pub guards: Rc<Guards>,
    pub lints: Lints,
    /// The conditions that blocks test, each with the parts of the state that it reads.
    pub compiled: Vec<(Condition, Parts)>,
    /// The conditions and the cells that the fence stands in for.
    pub fenced: Vec<Condition>,
    pub fenced_cells: Vec<Point>,
    /// The address of the cell whose next store is looked for.
    pub guarded_address: Option<Point>,
    /// The addresses that conditions name, and `guarded_address`.
    watched: FxHashSet<Point>,
    inputs: Parts,
}

impl Variant {
    pub fn new(
        guards: Rc<Guards>,
        lints: Lints,
        precision: Precision,
        memory: Memory,
        view: &dyn Inspect,
    ) -> Self {
        let is_anywhere = |condition: &Condition| matches!(condition.when, When::True | When::Changed);
        let is_fenced = |condition: &Condition| {
            precision == Precision::Fenced
                && matches!(memory.shape, Shape::Ring { .. })
                && is_anywhere(condition)
                && condition.expr.contains(&Expr::Read(Target::Dp(Axis::X)))
        };
        let (fenced, compiled): (Vec<_>, Vec<_>) = guards.conditions().iter().cloned().partition(is_fenced);
        let named = compiled.iter().filter(|own| is_anywhere(own)).flat_map(|own| own.expr.fixed_cells());
        let in_memory = |cell: Target| match cell {
            _ if view.read(cell).is_err() => None,
            Target::Code(at) if memory.has_code_cell(at) => Some(at),
            Target::Data(at) if memory.has_data_cell(at) => Some(at),
            _ => None,
        };
        let guarded = guards.store_into.and_then(|place| place.as_target(view.layout())).and_then(in_memory);
        let cells: Vec<Point> = named.filter_map(in_memory).chain(guarded).collect();
        let compiled: Vec<_> = compiled.iter().map(|own| (own.clone(), inputs_of(&own.expr))).collect();
        Variant {
            guards,
            lints,
            inputs: compiled.iter().fold(0, |all, (_, inputs)| all | inputs),
            compiled,
            fenced,
            guarded_address: guarded.map(|at| memory.address_of(at)),
            watched: cells.iter().map(|&at| memory.address_of(at)).collect(),
            fenced_cells: if precision == Precision::Fenced && !matches!(memory.shape, Shape::Field(_)) {
                cells
            } else {
                Vec::new()
            },
        }
    }

    pub fn has_fence(&self) -> bool {
        !self.fenced.is_empty() || !self.fenced_cells.is_empty()
    }

    pub fn reads(&self, parts: Parts) -> bool {
        self.inputs & parts != 0
    }

    pub fn reads_target(&self, is_it: fn(Target) -> bool) -> bool {
        self.compiled
            .iter()
            .any(|(own, _)| own.expr.any(&mut |part| matches!(part, Expr::Read(target) if is_it(*target))))
    }

    pub fn watches(&self, address: Address) -> bool {
        address.as_constant().is_some_and(|address| self.watched.contains(&address))
    }
}
