//! What the binary, the benchmarks and the fuzzers need. Nothing here is
//! promised to stay.
#![allow(missing_docs)]

pub use crate::cli::main;
pub use crate::compiler::Tier;
use crate::dap::{Adapter, Deframer, Launch};
use crate::debugger::{Choices, Limits};
use crate::lang::{EXAMPLES, Example};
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
    Offscreen::new(|clock| App::new(debugger.0, Theme::Full, clock), width, height)
}

/// Runs `work` while the terminal is taken over as it is for the debugger.
pub fn with_terminal(work: impl FnOnce()) -> std::io::Result<()> {
    Terminal::open(Theme::Full, std::process::exit).map(|_taken| work())
}

/// What `gridbug dap` answers to `stream`, where `launch` opens one of the examples.
pub fn serve_editor(stream: &[u8], example: usize, options: Options) -> Vec<u8> {
    let Example { name, source, .. } = &EXAMPLES[example % EXAMPLES.len()];
    let open =
        |_: &Launch| load(name, source.as_bytes(), options).map(|own| own.0).map_err(|why| why.to_string());
    let (mut adapter, mut deframer) = (Adapter::new(&open), Deframer::default());
    for message in stream.iter().filter_map(|&byte| deframer.take(byte)) {
        adapter.receive(message);
        (0..3).for_each(|_| adapter.work());
    }
    adapter.client.take_unsent()
}
