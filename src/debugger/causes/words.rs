//! Answers in words.

use super::{Answer, Cause, Hops, Question, Series};
use crate::core::words::{counted, grouped, visible};
use crate::core::{Place, Round, Target, Transfer};
use crate::debugger::Vocabulary;

fn instruction(round: Round) -> String {
    match round.spelling {
        [' ', _] => "blank".to_owned(),
        spelling => spelling.into_iter().filter(|&letter| letter != ' ').map(visible).collect(),
    }
}

fn name_of_place(place: Place, words: Vocabulary<'_>) -> Option<String> {
    place.as_target(words.layout).map(|target| words.name_of(target))
}

/// What was asked about: "top", "byte 7 of the output".
pub fn subject(question: &Question, words: Vocabulary<'_>) -> String {
    match (question.target, question.place) {
        (Some(target), _) => words.name_of(target),
        (_, Some(Place::Output(byte))) => format!("byte {} of the output", grouped(byte + 1)),
        _ => "the value".to_owned(),
    }
}

/// An operand's place, unless that is only somewhere on the stack.
pub fn label(question: &Question, words: Vocabulary<'_>) -> Option<String> {
    question.target.filter(|target| !matches!(target, Target::Stack(_))).map(|target| words.name_of(target))
}

pub fn value<'a>(question: &'a Question, answer: Option<&'a Answer>) -> Option<&'a str> {
    match answer.map(|answer| &answer.cause) {
        Some(Cause::Made(maker)) if question.value.is_none() => maker.value.as_deref(),
        _ => question.value.as_deref(),
    }
}

/// "* at 2,0: 6 × 7"
pub fn cause(answer: &Answer, words: Vocabulary<'_>) -> String {
    match &answer.cause {
        Cause::Made(maker) => {
            format!("{} at {}: {}", instruction(maker.store.round), maker.store.round.at, maker.recipe)
        }
        Cause::Edit { .. } => "set by an edit".to_owned(),
        Cause::Start(place) => match name_of_place(*place, words).filter(|_| answer.hops.count > 0) {
            Some(name) => format!("in {name} since step 0"),
            None => "there since step 0".to_owned(),
        },
        Cause::Nowhere => "beyond the stack's bottom".to_owned(),
    }
}

/// "+ 72 times in a row"
pub fn series(series: &Series) -> String {
    let bound = if series.is_whole { "" } else { "at least " };
    format!("{} {bound}{} times in a row", instruction(series.first.round), grouped(series.count))
}

/// "g at 9,0 from total"
pub fn hop(hop: &Transfer, words: Vocabulary<'_>) -> String {
    let from = hop.from.and_then(|from| name_of_place(from, words)).map(|name| format!(" from {name}"));
    let to = match hop.to {
        Place::Output(_) => Some(" to the output".to_owned()),
        to => name_of_place(to, words).map(|name| format!(" into {name}")),
    };
    format!(
        "{} at {}{}{}",
        instruction(hop.round),
        hop.round.at,
        from.unwrap_or_default(),
        to.unwrap_or_default()
    )
}

pub fn gap(count: u64) -> String {
    format!("… {}", counted(count, "more move"))
}

/// "3 moves by : p g, via total", in the order in which they happened.
pub fn moves(hops: &Hops, words: Vocabulary<'_>) -> String {
    let (mut instructions, mut names) = (Vec::new(), Vec::new());
    let note =
        |list: &mut Vec<String>, word: String| list.extend(Some(word).filter(|word| !list.contains(word)));
    for hop in hops.kept().rev() {
        note(&mut instructions, instruction(hop.round));
        if let Some(name) = hop.from.and_then(|from| name_of_place(from, words)) {
            note(&mut names, name);
        }
    }
    let through = if names.is_empty() { String::new() } else { format!(" via {}", names.join(", ")) };
    format!("{} by {}{through}", counted(hops.count, "move"), instructions.join(" "))
}

/// A line for each hop, latest first; and the reason for where the run then stands.
pub fn report(question: &Question, answer: &Answer, words: Vocabulary<'_>) -> (Vec<String>, String) {
    let line = |listed: Result<Transfer, u64>| match listed {
        Ok(moved) => format!("step {}: moved by {}", grouped(moved.round.step), hop(&moved, words)),
        Err(count) => gap(count),
    };
    let what = value(question, Some(answer)).map_or_else(|| subject(question, words), str::to_owned);
    let reason = match (&answer.cause, answer.step()) {
        (Cause::Made(_), _) => format!("{what} is made by {}", cause(answer, words)),
        (Cause::Edit { .. }, _) => format!("{what} is set by an edit here"),
        (Cause::Start(_), Some(_)) => format!("{what} is picked up here; it was {}", cause(answer, words)),
        (Cause::Start(_), None) => format!("{} has held {what} since step 0", subject(question, words)),
        (Cause::Nowhere, _) => {
            format!("{} is beyond the stack's bottom, where every value is 0", subject(question, words))
        }
    };
    (answer.hops.listed().map(line).collect(), reason)
}
