//! Expressions as the user writes them.

mod literal;
mod parse;
mod tokens;

use std::rc::Rc;

use crate::core::expr::{Expr, Failure, Operator, Sample};
use crate::core::{Inspect, Layout, Target, Value};
use crate::history::Moment;
pub use literal::{bytes_literal, characters_of, literal_of, on_one_line, read_bytes_literal};
pub use parse::names;
pub use tokens::{is_in_word, tokens};

/// A parsed expression, with the text that reads back as it.
#[derive(Clone, Debug)]
pub struct Expression {
    text: String,
    root: Rc<Expr>,
    /// Where in `text` a name without an index ends, and whether it is `data` or a register.
    bare: Vec<(usize, Bare)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bare {
    Data,
    Register,
}

impl Expression {
    /// `own_names` are only suggested for a mistyped word. [`Vocabulary`](super::Vocabulary) knows their meanings.
    pub fn parse(text: &str, layout: &'static Layout, own_names: &[&str]) -> Result<Self, String> {
        parse::parse(text.trim(), layout, own_names)
    }

    pub fn of_target(target: Target, layout: &Layout) -> Self {
        Expression { text: layout.name_of(target), root: Rc::new(Expr::Read(target)), bare: Vec::new() }
    }

    pub fn of_value(value: Value) -> Self {
        Expression { text: literal_of(&value), root: Rc::new(value.into()), bare: Vec::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its text, in brackets unless an operator beside it would leave it whole anyway.
    pub fn as_term(&self) -> String {
        match *self.root {
            Expr::Binary(..) if !self.is_bracketed() => format!("({})", self.text),
            _ => self.text.clone(),
        }
    }

    fn is_bracketed(&self) -> bool {
        let mut depth = 0;
        tokens(&self.text).all(|(start, token)| {
            depth += i32::from(token == "(") - i32::from(token == ")");
            depth > 0 || (token == ")" && start + 1 == self.text.len())
        })
    }

    pub fn tree(&self) -> &Rc<Expr> {
        &self.root
    }

    /// The one fixed target that it reads, if it is nothing else.
    pub fn as_target(&self) -> Option<Target> {
        if let Expr::Read(target) = *self.root { Some(target) } else { None }
    }

    /// N, if it is `output > N`, which changes when the output's byte N is written.
    pub fn as_output_byte(&self) -> Option<i64> {
        let Expr::Binary(Operator::Greater, sides) = &*self.root else { return None };
        if let [Expr::Output, Expr::Whole(place @ 0..)] = **sides { Some(place) } else { None }
    }

    /// With bare registers tied to the pointer whose turn it is, and, if `data`, with bare `data`
    /// tied to the cell where the DP is.
    pub fn pinned(&self, moment: &Moment, data: bool) -> Result<Self, String> {
        let (view, mut text) = (moment.view(), self.text.clone());
        for &(end, bare) in self.bare.iter().rev() {
            let index = match bare {
                Bare::Register => view.ip().filter(|_| view.layout().splits).map(|ip| format!("[{}]", ip.id)),
                Bare::Data => view
                    .dp()
                    .filter(|_| data)
                    .and_then(|dp| view.layout().data_cell(dp))
                    .map(|cell| view.layout().name_of(cell).trim_start_matches("data").to_owned()),
            };
            text.insert_str(end, &index.unwrap_or_default());
        }
        Expression::parse(&text, view.layout(), &[])
    }

    pub fn value(&self, moment: &Moment) -> Sample {
        self.root.value(&moment.scope())
    }

    /// One of its values in a few characters, shown as the place that it names at `moment` shows them.
    pub fn brief(&self, sample: &Sample, moment: &Moment) -> String {
        let layout = moment.view().layout();
        match (sample, self.place(moment)) {
            (Ok(value), Ok(target)) => layout.brief(target, value),
            (Ok(value), Err(_)) => value.brief(layout.notation),
            (Err(Failure::Unborn(_)), _) => "unborn".to_owned(),
            (Err(_), _) => "undefined".to_owned(),
        }
    }

    /// What it names, for `set`.
    pub fn place(&self, moment: &Moment) -> Result<Target, Failure> {
        let refusal = || {
            format!(
                "`{}` cannot be set; a cell, a register, a value of the stack or a pointer can",
                self.text
            )
        };
        Ok(self.root.place(&moment.scope())?.filter(|&place| place != Target::IpId).ok_or_else(refusal)?)
    }

    /// Refuses a fixed cell that lies outside the torus or the tape.
    pub fn check_cells(&self, view: &dyn Inspect) -> Result<(), String> {
        Ok(self.root.fixed_cells().into_iter().try_for_each(|cell| view.read(cell).map(drop))?)
    }
}
