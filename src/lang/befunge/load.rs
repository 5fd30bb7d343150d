//! Loads a Befunge-93 program, and warns of the usual mishaps.

use std::rc::Rc;

use super::lints::WIDE;
use super::{Befunge, Cpu, as_cell};
use crate::core::{Heading, Listing, Machine, Note, Point, Random, Stack, Torus};
use crate::lang::{Setup, empty_first_row};

const WIDTH: usize = 80;
const HEIGHT: usize = 25;

pub fn load(
    listing: &Rc<Listing>,
    setup: &Setup,
    warnings: &mut Vec<Note>,
) -> Result<Box<dyn Machine>, Note> {
    let wide = setup.dialect == "wide";
    let (width, height) =
        if wide { (listing.width().max(WIDTH), listing.height().max(HEIGHT)) } else { (WIDTH, HEIGHT) };
    let torus = Torus::load(listing, width, height, |byte| as_cell(u32::from(byte).into(), wide))
        .map_err(Note::about_file)?;

    if let Some(at) = brainfuck_loop(listing) {
        let text = "this looks like Brainfuck, which also uses .bf; gridbug runs it as Befunge-93";
        warnings.push(Note::new(at, text));
    }
    if let Some((at, _)) = listing.marks().find(|&(at, _)| !torus.contains(at)) {
        let text = format!("text beyond 80 × 25 cells is dropped; use --{WIDE} to keep it");
        warnings.push(Note::new(at, text).with_remedy(WIDE));
    }
    warnings.extend(empty_first_row(listing));

    let random = Random::new(setup.seed);
    let cpu = Cpu { ip: Point::ORIGIN, heading: Heading::E, in_string: false, halted: false, random };
    let max_depth = setup.capacity.stack_values;
    let file_area = listing.area();
    Ok(setup.engine(Befunge { torus, stack: Stack::default(), max_depth, wide, file_area, cpu }))
}

/// The first `[` of a text that is plainly Brainfuck. Square brackets mean nothing in Befunge-93,
/// so the sign is that they pair up around Brainfuck's commands, in a text that either has little
/// else or, if it has comments, lacks Befunge's `@`.
fn brainfuck_loop(listing: &Listing) -> Option<Point> {
    let is_command = |symbol: char| "+-<>[].,".contains(symbol);
    let (mut depth, mut commands, mut others, mut looped, mut halts) =
        (0usize, 0usize, 0usize, 0usize, false);
    for (_, symbol) in listing.marks() {
        match symbol {
            '[' => depth += 1,
            ']' => depth = depth.checked_sub(1)?,
            '+' | '-' | '<' | '>' | '.' | ',' => looped += usize::from(depth > 0),
            _ => halts |= symbol == '@',
        }
        *if is_command(symbol) { &mut commands } else { &mut others } += 1;
    }
    let plain = depth == 0 && ((looped > 0 && commands > 9 * others) || (looped >= 4 && !halts));
    listing.marks().find(|&(_, symbol)| plain && symbol == '[').map(|(at, _)| at)
}
