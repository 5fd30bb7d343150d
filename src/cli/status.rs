//! The exit statuses.

pub const SUCCESS: u8 = 0;
pub const RUNTIME_ERROR: u8 = 1;
pub const BAD_USAGE: u8 = 2;
pub const STEP_LIMIT: u8 = 3;
pub const NEVER_HALTS: u8 = 4;
pub const WRONG_OUTPUT: u8 = 5;

pub const MEANINGS: [(u8, &str); 6] = [
    (SUCCESS, "success; after `run`, a Funge-98 program's q gives its own status"),
    (RUNTIME_ERROR, "`run` ended in a runtime error"),
    (BAD_USAGE, "bad usage, a bad command, or a file that cannot be read, loaded or written"),
    (STEP_LIMIT, "`run` reached --max-steps"),
    (NEVER_HALTS, "`run` proved that the program never halts"),
    (
        WRONG_OUTPUT,
        "the output of `run` differs from --expect, `test` has a case that fails, or `fix` finds none",
    ),
];

/// As shells report a process that the signal ended.
pub fn of_signal(signal: i32) -> u8 {
    128 + signal as u8
}
