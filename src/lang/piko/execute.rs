//! PIKOlang's instructions.

use super::thread::{Condition, Thread, brief, show, sign_of};
use super::{MAX_POINTERS, Piko, lints};
use crate::core::words::{grouped, quoted_char};
use crate::core::{Heading, Kind, Observer, Place, Role, Trap, Turn, say};
use crate::lang::legend::{Legend, crib, row};

#[rustfmt::skip]
pub static LEGEND: Legend = Legend::new(&[
    row(Kind::Turn, "> < ^ v", "head east, west, north, south").crib("head that way"),
    crib(Kind::Literal, "0-9 a…", "a value for reg"),
    row(Kind::Data, "+ - * /", "make this operator pending; while another is pending, the cell counts as a value")
        .crib("apply to the next value"),
    row(Kind::Branch, "?", "start a condition"),
    crib(Kind::Branch, "?<5?", "test reg (= < > !); turn right if it fails"),
    row(Kind::Literal, "\" '", "append every cell to `string`, blanks included, until the same quote comes again"),
    crib(Kind::Text, "\"…\"", "append to string"),
    row(Kind::Data, "& ~", "move the whole of `string` to the end of `out`, in order; move its last character, if it has one")
        .crib("move string, its last character to out"),
    row(Kind::Io, "= :", "print `reg`; print `out`, then empty it").crib("print reg, print out"),
    row(Kind::Data, "_ !", "round `reg` down; clear `reg`, `string` and `out`, but not a pending operator")
        .crib("round down, clear all"),
    row(Kind::Branch, "|", "split the pointer in two").crib("split off a twin"),
    row(Kind::Halt, ";", "print `out`, or `reg` when `out` is empty, then halt every pointer").crib("print and halt"),
]);

#[inline]
fn value_of(cell: char) -> f64 {
    cell.to_digit(10).unwrap_or(cell.into()).into()
}

/// Prints the register `from`, whose text is `line`.
#[inline]
fn print(from: Place, line: impl FnOnce() -> String, turn: &mut Turn<impl Observer>) {
    turn.read(from);
    turn.moved(turn.output(), from);
    if !turn.is_rehearsal() {
        turn.io.write(line().as_bytes());
        turn.io.write(b"\n");
    }
}

impl Piko {
    /// Runs the cell of `threads[index]`.
    #[inline(always)]
    pub(super) fn run_cell(&mut self, index: usize, turn: &mut Turn<impl Observer>) -> Result<(), Trap> {
        let front = &mut self.threads[index];
        let (cell, [reg, string, out]) = (self.code.get(front.at), front.places());
        // The characters of a text all count as the same instruction.
        turn.begin(front.id, front.at, [front.quote.unwrap_or(cell), ' ']);
        // Whatever is no instruction is a value, so any character can stand in any cell.
        turn.uses(Role::Literal, [front.at]);
        match (cell, front.quote, front.condition) {
            (_, Some(quote), _) if cell == quote => {
                front.quote = None;
                say!(turn, "End the text; string is {}.", brief(&front.string));
            }
            (_, Some(_), _) => {
                self.check_room(1)?;
                self.characters += 1;
                let front = &mut self.threads[index];
                turn.made_from(string, string, || {
                    format!("{} and {}", brief(&front.string), quoted_char(cell))
                });
                front.change("string", turn, |front| front.string.push(cell));
                say!(turn, "Append {} to string.", quoted_char(cell));
            }
            ('"' | '\'', ..) => {
                front.quote = Some(cell);
                say!(turn, "Begin text: cells up to the next {cell} go into string.");
            }
            (' ', ..) => say!(turn, "A blank: move on {}.", front.heading),
            ('=' | '<' | '>' | '!', _, Some(condition @ Condition { test: None, .. })) => {
                front.condition = Some(Condition { test: Some(cell), ..condition });
                say!(turn, "The test will be reg {} the operand.", sign_of(cell));
            }
            ('?', _, Some(condition)) if condition.test.is_some() || !self.playground => {
                front.end_condition(condition, self.playground, turn);
            }
            (_, _, Some(condition)) => {
                lints::check_digits(&self.code, front, cell, turn.io);
                front.condition = Some(Condition { operand: value_of(cell), ..condition });
                say!(turn, "The test's operand is {}.", show(value_of(cell)));
            }
            ('?', ..) => {
                front.condition = Some(Condition::default());
                say!(turn, "Begin a condition on reg.");
            }
            ('+' | '-' | '*' | '/', ..) if front.operator.is_none() => {
                front.operator = Some(cell);
                say!(turn, "{cell} waits for the next value.");
            }
            ('_', ..) => {
                let old = front.reg;
                front.change("reg", turn, |front| front.reg = old.floor());
                turn.made_from(reg, reg, || format!("{} rounded down", show(old)));
                say!(turn, "Round reg down from {} to {}.", show(old), show(front.reg));
            }
            ('=', ..) => {
                print(reg, || show(front.reg), turn);
                say!(turn, "Print reg: {}.", show(front.reg));
            }
            ('&', ..) => front.move_string(turn),
            ('~', ..) => front.move_character(turn),
            (':', ..) => {
                if self.playground && !front.out_is_set {
                    print(out, || "null".to_owned(), turn);
                    say!(turn, "out is unset: print null.");
                } else {
                    print(out, || front.out.to_string(), turn);
                    say!(turn, "Print out, {}, and empty it.", brief(&front.out));
                }
                self.characters -= front.out.len();
                front.clear_out("emptied", turn);
            }
            ('!', ..) => {
                self.characters -= front.characters();
                front.change("reg", turn, |front| front.reg = 0.0);
                turn.made_from(reg, None, || "cleared".to_owned());
                front.change("string", turn, |front| front.string = Default::default());
                turn.made_from(string, None, || "cleared".to_owned());
                front.clear_out("cleared", turn);
                say!(turn, "Zero reg, and empty string and out.");
            }
            (';', ..) => {
                self.halted = true;
                let has_out = if self.playground { front.out_is_set } else { !front.out.is_empty() };
                if has_out {
                    print(out, || front.out.to_string(), turn);
                    say!(turn, "Print out, {}, and halt.", brief(&front.out));
                } else {
                    print(reg, || show(front.reg), turn);
                    say!(turn, "Print reg, {}, and halt.", show(front.reg));
                }
            }
            ('|', ..) if !self.playground => self.split(turn)?,
            _ => match Heading::of_arrow(cell) {
                Some(heading) => {
                    front.heading = heading;
                    say!(turn, "Head {heading}.");
                }
                None => {
                    lints::check_value(&self.code, front, cell, turn.io);
                    front.take_value(value_of(cell), turn);
                }
            },
        }
        Ok(())
    }

    /// Adds the twin to `threads`. It joins the queue once its parent has gone to the back.
    #[inline]
    fn split(&mut self, turn: &mut Turn<impl Observer>) -> Result<(), String> {
        if self.threads.len() >= MAX_POINTERS {
            return Err(format!("this split would pass the limit of {} pointers", grouped(MAX_POINTERS)));
        }
        let front = self.front();
        self.check_room(front.characters())?;
        let (id, heading) = (self.threads.len() as u32 + 1, front.heading.turned(2));
        let twin = Thread { id, at: self.code.neighbour(front.at, heading), heading, ..front.clone() };
        for (to, from) in twin.places().into_iter().zip(front.places()) {
            turn.moved(to, from);
        }
        say!(turn, "Split: go on, and send twin {id} {heading}.");
        self.characters += twin.characters();
        self.threads.push(twin);
        Ok(())
    }
}

impl Thread {
    #[inline(always)]
    fn take_value(&mut self, value: f64, turn: &mut Turn<impl Observer>) {
        let (old, [reg, ..]) = (self.reg, self.places());
        let new = match self.operator {
            Some('+') => old + value,
            Some('-') => old - value,
            Some('*') => old * value,
            Some(_) => old / value,
            None => value,
        };
        self.change("reg", turn, |thread| thread.reg = new);
        if let Some(operator) = self.operator.take() {
            let formula = || format!("{} {operator} {}", show(old), show(value));
            turn.made_from(reg, reg, formula);
            say!(turn, "Set reg to {} = {}.", formula(), show(new));
        } else {
            turn.made_from(reg, None, || "a literal".to_owned());
            say!(turn, "Set reg to {}.", show(new));
        }
    }

    #[inline(always)]
    fn end_condition(&mut self, condition: Condition, playground: bool, turn: &mut Turn<impl Observer>) {
        let Condition { test, operand } = condition;
        self.condition = None;
        turn.read(self.places()[0]);
        let Some(test) = test else {
            lints::check_unused_operand(self, operand, turn.io);
            turn.end_of_condition();
            return say!(turn, "End the condition without a test.");
        };
        let fails = turn.test(match test {
            '=' => self.reg != operand,
            '<' => self.reg >= operand,
            '>' => self.reg <= operand,
            _ => self.reg == operand,
        });
        if fails {
            self.heading = self.heading.turned(if playground && matches!(test, '<' | '!') { -2 } else { 2 });
        }
        turn.say(|| {
            let answer =
                if fails { format!("No: turn {}", self.heading) } else { "Yes: go straight on".to_owned() };
            format!("Is {} {} {}? {answer}.", show(self.reg), sign_of(test), show(operand))
        });
    }

    #[inline]
    fn move_string(&mut self, turn: &mut Turn<impl Observer>) {
        let [_, string, out] = self.places();
        turn.read(string);
        turn.read(out);
        turn.made(out, || format!("{} and {}", brief(&self.out), brief(&self.string)));
        turn.made_from(string, None, || "emptied".to_owned());
        say!(turn, "Move string, {}, to the end of out.", brief(&self.string));
        if !turn.is_rehearsal() {
            turn.io.effort += self.string.len() as u64;
            let moved = self.change("string", turn, |thread| std::mem::take(&mut thread.string));
            self.change("out", turn, |thread| thread.out.extend(moved.bottom_first()));
            self.out_is_set = true;
        }
    }

    #[inline]
    fn move_character(&mut self, turn: &mut Turn<impl Observer>) {
        let [_, string, out] = self.places();
        turn.read(string);
        turn.read(out);
        let Some(last) = self.string.below_top(0) else {
            return say!(turn, "string is empty, so nothing moves to out.");
        };
        turn.made(out, || format!("{} and the last of {}", brief(&self.out), brief(&self.string)));
        turn.made_from(string, string, || format!("{} less its last", brief(&self.string)));
        say!(turn, "Move {} from string to out.", quoted_char(last));
        self.change("string", turn, |thread| thread.string.pop());
        self.change("out", turn, |thread| thread.out.push(last));
        self.out_is_set = true;
    }

    #[inline]
    fn clear_out(&mut self, words: &str, turn: &mut Turn<impl Observer>) {
        self.change("out", turn, |thread| thread.out = Default::default());
        turn.made_from(self.places()[2], None, || words.to_owned());
        self.out_is_set = false;
    }
}
