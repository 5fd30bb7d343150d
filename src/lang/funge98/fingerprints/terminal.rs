//! TERM: the cursor and the screen, as ANSI codes in the output.

use super::{Fingerprint, means};
use crate::lang::funge98::transaction::Transaction;

pub static TERM: Fingerprint = Fingerprint {
    name: "TERM",
    meanings: &[
        means(b'C', "clear the screen", |step| step.write(b"\x1b[H\x1b[2J", None)),
        means(b'D', "cursor down", |step| move_cursor(step, 'B', 'A')),
        means(b'G', "place the cursor", |step| {
            let at = step.pop_vector();
            match (u64::try_from(at.x), u64::try_from(at.y)) {
                (Ok(x), Ok(y)) => step.write(format!("\x1b[{};{}H", y + 1, x + 1).as_bytes(), None),
                _ => step.reject(|| format!("the negative place ({at})")),
            }
        }),
        means(b'H', "cursor home", |step| step.write(b"\x1b[H", None)),
        means(b'L', "clear the rest of the line", |step| step.write(b"\x1b[K", None)),
        means(b'S', "clear the rest of the screen", |step| step.write(b"\x1b[J", None)),
        means(b'U', "cursor up", |step| move_cursor(step, 'A', 'B')),
    ],
};

/// `forwards` and `backwards` are the letters of the codes for a positive and a negative count.
fn move_cursor(step: &mut Transaction<'_, '_>, forwards: char, backwards: char) {
    let rows = step.pop();
    // A terminal takes a count of 0 for 1.
    if rows != 0 {
        let way = if rows > 0 { forwards } else { backwards };
        step.write(format!("\x1b[{}{way}", rows.unsigned_abs()).as_bytes(), None);
    }
}
