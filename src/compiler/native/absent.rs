//! Stands for the native back end in a build without it. Every block stays on the interpreter.

use super::frame::Frame;
use super::interpreter::Host;
use super::slot::{Leaving, Slot};
use super::{Compile, Tier, Tuning};

pub struct Native;

impl Native {
    pub fn new(_: Tier, _: Tuning) -> Self {
        Native
    }

    pub fn is_available(&self) -> bool {
        false
    }

    pub fn add_slot(&mut self) {}

    pub fn note_start(&mut self, _: usize) {}

    pub fn note_departure(&mut self, _: usize) {}

    pub fn is_compiling(&self) -> bool {
        false
    }

    pub fn note_run(&mut self, _: usize, _: u64) -> bool {
        false
    }

    pub fn run<R>(&self, _: usize, _: &mut Frame, _: &mut Host<'_, '_, R>, _: &mut [u64]) -> Option<Leaving> {
        None
    }

    pub fn invalidate(&mut self, _: usize) {}

    pub fn review(&mut self, _: &[Slot], _: &mut impl Compile) {}
}
