//! The memory in symbols: what a block has stored, and so what its loads find.

use super::Context;
use super::values::Values;
use crate::compiler::Shape;
use crate::compiler::ir::{Address, Code, Operand};
use crate::compiler::routes::{Access, Held, Source};

#[derive(Clone, Copy)]
pub(super) struct Store {
    pub address: Address,
    pub value: Operand,
    /// Whether a side exit keeps it off the watched cells.
    is_fenced: bool,
}

pub(super) struct Stores<'a> {
    context: &'a Context<'a>,
    /// In order, and at most one for an address.
    latest: Vec<Store>,
    /// All stores again, and the loads of the values that are moved.
    accesses: Vec<Access<Address>>,
}

impl<'a> Stores<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Stores { context, latest: Vec::new(), accesses: Vec::new() }
    }

    pub fn latest(&self) -> &[Store] {
        &self.latest
    }

    pub fn accesses(&self) -> &[Access<Address>] {
        &self.accesses
    }

    pub fn add(&mut self, address: Address, held: Held, is_fenced: bool) {
        self.accesses.push(Access { address, stored: Some(held.moved().origin) });
        self.latest.retain(|store| store.address != address);
        self.latest.push(Store { address, value: held.value, is_fenced });
    }

    /// Picks up `value`, which has just been loaded from `address`.
    pub fn pick_up(&mut self, address: Address, value: Operand) -> Held {
        self.accesses.push(Access { address, stored: None });
        Held::new(value, Source::Cell(self.accesses.len() as u32 - 1))
    }

    /// What the memory held at the entry, whatever the block has stored.
    pub fn load_at_entry(&self, address: Address, values: &mut Values) -> Operand {
        values.emit(Code::Load, [address.x, address.y, Operand::ZERO], self.context.memory.values)
    }

    /// Takes the value from the block's own stores, where one may have gone to that address. A ring's byte is not cut yet.
    pub fn load(&self, address: Address, values: &mut Values) -> Operand {
        let address = values.simplified_address(address);
        let own = self.latest.iter().rposition(|store| store.address == address);
        let mut value =
            own.map_or_else(|| self.load_at_entry(address, values), |index| self.latest[index].value);
        for store in &self.latest[own.map_or(0, |index| index + 1)..] {
            let is_hit = self.hits(store, address, values);
            value = values.select(is_hit, store.value, value);
        }
        value
    }

    /// Adds a side exit for each store that goes to `address`.
    pub fn keep_off(&self, address: Address, values: &mut Values) {
        for store in &self.latest {
            let is_hit = self.hits(store, address, values);
            values.exit_if(is_hit);
        }
    }

    fn hits(&self, store: &Store, address: Address, values: &mut Values) -> Operand {
        if store.is_fenced && self.context.variant.watches(address) {
            return Operand::ZERO;
        }
        if let Shape::Ring { length } = self.context.memory.shape {
            let [own, other] = [store.address.x, address.x].map(|index| values.congruent(index, length));
            if own.register == other.register && (own.offset - other.offset) % length != 0 {
                return Operand::ZERO;
            }
        }
        let (x, y) = (values.equal(store.address.x, address.x), values.equal(store.address.y, address.y));
        values.and(x, y)
    }
}
