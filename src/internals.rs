//! What the binary, the benchmarks, the fuzzers and the README's picture need. Nothing here is
//! promised to stay.
#![allow(missing_docs)]

pub use crate::cli::main;
pub use crate::compiler::Tier;
use crate::debugger::{Choices, Limits};
pub use crate::tui::{App, Offscreen};
use crate::tui::{Terminal, Theme};
use crate::{Debugger, Error};

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub dialect: Option<&'static str>,
    pub tier: Tier,
    pub last_step: Option<u64>,
}

pub fn load(file_name: &str, source: &[u8], options: Options) -> Result<Debugger, Error> {
    let choices =
        Choices { dialect: options.dialect.map(String::from), tier: options.tier, ..Choices::default() };
    let limits = Limits { last_step: options.last_step.unwrap_or(u64::MAX), ..Limits::default() };
    Debugger::load_with(file_name, source, &choices, limits)
}

pub fn offscreen(debugger: Debugger, width: u16, height: u16) -> Offscreen<App> {
    Offscreen::new(App::new(debugger.0, Theme::Full), width, height)
}

/// Runs `work` while the terminal is taken over as it is for the debugger.
pub fn with_terminal(work: impl FnOnce()) -> std::io::Result<()> {
    Terminal::open(Theme::Full, std::process::exit).map(|_taken| work())
}
