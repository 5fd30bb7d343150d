//! What generated code and its caller agree on.

use super::plan::Target;
use crate::compiler::ir::Variable;
use crate::compiler::slot::LINKS;

/// The function gives `slot × WAYS_OUT` plus the link that it left by, or `BEFORE` if the block did not run.
pub const WAYS_OUT: usize = 8;
pub const BEFORE: usize = LINKS;

/// What [`codegen`](super::codegen) made of a plan.
pub struct MachineCode {
    pub bytes: Vec<u8>,
    pub alignment: u64,
    pub target: Target,
    /// How many counters it needs.
    pub counters: usize,
    pub needs_log: bool,
}

/// All that a region can reach. It is the function's first argument.
#[repr(C)]
pub struct Context {
    pub fuel: i64,
    pub variables: [i64; Variable::COUNT],
    /// These four are the frame's, as addresses in its window.
    pub top: *mut i64,
    pub floor: *mut i64,
    pub bottom: *mut i64,
    pub ceiling: *mut i64,
    pub cells: *mut u8,
    pub page_marks: *mut u8,
    pub code_flags: *const u8,
    /// Of a plane: the corner and the size of the area beyond which no cell is protected.
    pub code_area: [i64; 4],
    pub counters: *mut u64,
    pub log: *mut i64,
    pub host: *mut (),
    /// By [`Helper`].
    pub helpers: [*const (); Helper::ALL.len()],
}

/// A function of the host and three numbers, which gives a number.
#[derive(Clone, Copy)]
pub enum Helper {
    Load,
    Store,
    IsProtected,
    WriteByte,
    WriteNumber,
    PickExit,
    Apply,
    PeekAside,
    PopAside,
    PushAside,
    DepthAside,
    PointerId,
}

impl Helper {
    /// In the order of their numbers.
    #[rustfmt::skip]
    pub const ALL: [Helper; 12] = {
        use Helper::*;
        [
            Load, Store, IsProtected, WriteByte, WriteNumber, PickExit, Apply, PeekAside, PopAside, PushAside,
            DepthAside, PointerId,
        ]
    };
}
