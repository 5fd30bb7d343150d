//! FING: changes what single letters mean.

use super::{Fingerprint, NULL, code_of, index_of, means};
use crate::lang::funge::words::with_character;
use crate::lang::funge98::letters::{Binding, Letters};
use crate::lang::funge98::transaction::Transaction;

pub static FING: Fingerprint = Fingerprint {
    name: "FING",
    meanings: &[
        means(b'X', "swap the meanings of two letters", |step| {
            rebind(step, |letters, [a, b]| {
                let [of_a, of_b] = [a, b].map(|letter| {
                    let binding = binding_of(letters, letter);
                    letters.pop(letter);
                    binding
                });
                letters.push(b, of_a);
                letters.push(a, of_b);
            })
        }),
        means(b'Y', "drop the meaning of a letter", |step| {
            rebind(step, |letters, [letter]| letters.pop(letter))
        }),
        means(b'Z', "give a letter the meaning of another", |step| {
            rebind(step, |letters, [to, from]| letters.push(to, binding_of(letters, from)))
        }),
    ],
};

/// A letter that means nothing hands on NULL's meaning, which reflects as well.
fn binding_of(letters: &Letters, letter: u8) -> Binding {
    let null = || index_of(code_of(NULL.name)).expect("NULL is among the fingerprints");
    letters.top(letter).unwrap_or_else(|| (null() as u8, letter - b'A'))
}

/// Pops letters, each as its character or as its number from 0, and lets `change` work on their meanings.
fn rebind<const COUNT: usize>(step: &mut Transaction<'_, '_>, change: fn(&mut Letters, [u8; COUNT])) {
    let mut letters = [0; COUNT];
    for (letter, value) in letters.iter_mut().zip([(); COUNT].map(|()| step.pop())) {
        *letter = match u8::try_from(value) {
            Ok(number @ 0..26) => b'A' + number,
            Ok(capital @ b'A'..=b'Z') => capital,
            _ => {
                return step
                    .reject(|| format!("{}, which is neither A to Z nor 0 to 25", with_character(value)));
            }
        };
    }
    step.machine.ip.change_letters(|all| change(all, letters));
}
