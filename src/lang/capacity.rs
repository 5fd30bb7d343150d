//! How large the state of a machine may grow.

/// A step that would pass one of these limits is a runtime error. Tests choose small ones, so that
/// their random programs reach them.
#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    pub stack_values: usize,
}

impl Default for Capacity {
    fn default() -> Self {
        Capacity { stack_values: 1 << 25 }
    }
}

#[cfg(test)]
impl Capacity {
    pub const SMALL: Capacity = Capacity { stack_values: 5000 };
}
