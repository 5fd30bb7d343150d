//! `find`: looks for text in the code, in all four directions.

use super::{Program, Replies, Reply};
use crate::core::words::printable;
use crate::core::{Heading, Inspect, Point};

const MAX_PLACES: usize = 10_000;

/// A larger space is searched only where its file has text.
const MAX_CELLS: i64 = 1 << 24;

pub fn find(
    text: &str,
    program: &Program,
    view: &dyn Inspect,
    replies: &mut Replies<'_>,
) -> Result<(), String> {
    let wanted = program.source.cells_of(text, program.unit())?;
    let headings: &[Heading] = if view.layout().code_is_text { &[Heading::E] } else { &Heading::STRAIGHT };
    let begins = |&start: &Point| {
        let reads = |&heading: &Heading| {
            let cells = std::iter::successors(Some(start), |at| Some(at.toward(heading)));
            cells.zip(&wanted).skip(1).all(|(at, &symbol)| view.glyph(at).symbol == symbol)
        };
        wanted.first() == Some(&view.glyph(start).symbol) && headings.iter().any(reads)
    };
    let area = view.code_area();
    let places: Vec<Point> = match area.width().saturating_mul(area.height()) <= MAX_CELLS {
        true => area.points().filter(begins).take(MAX_PLACES).collect(),
        false => program.listing.marks().map(|(at, _)| at).filter(begins).take(MAX_PLACES).collect(),
    };
    match places.is_empty() {
        true => replies.notice(format!("the code has no `{}`", printable(text))),
        false => replies.push(Reply::Places(places)),
    }
    Ok(())
}
