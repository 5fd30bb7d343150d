//! The user's names for cells and other expressions.
//!
//! A name is replaced by its meaning before a command is parsed, and put back where text is shown.
//! So a stop point outlives the names that it was written with, and takes on later ones.

use crate::core::words::printable;
use crate::core::{Layout, Target};
use crate::debugger::Expression;
use crate::debugger::expr::{is_in_word, names as built_in_names, tokens};

const MAX_NAMES: usize = 1000;
const MAX_LETTERS: usize = 32;

#[derive(Clone, Debug)]
pub struct Name {
    pub name: String,
    /// The text that takes its place: one term.
    pub meaning: String,
    /// The fixed place that it stands for, if it is nothing else.
    pub target: Option<Target>,
    is_constant: bool,
}

/// The names in the order in which they were given.
#[derive(Clone, Debug, Default)]
pub struct Names(Vec<Name>);

/// The words that an expression may use: those of the language, and the user's names.
#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    pub layout: &'static Layout,
    pub names: &'a Names,
}

impl Vocabulary<'_> {
    /// The user's name for `target`, or else the expression.
    pub fn name_of(&self, target: Target) -> String {
        self.names.of(target).map_or_else(|| self.layout.name_of(target), str::to_owned)
    }

    pub fn expression(&self, text: &str) -> Result<Expression, String> {
        let names = self.names.list();
        let expanded: String = tokens(text)
            .map(|(_, token)| {
                names.iter().find(|own| own.name == token).map_or(token, |own| own.meaning.as_str())
            })
            .collect();
        Expression::parse(&expanded, self.layout, &Vec::from_iter(names.iter().map(|own| own.name.as_str())))
    }
}

impl Names {
    pub fn list(&self) -> &[Name] {
        &self.0
    }

    /// Replaces an earlier meaning of the name.
    pub fn define(&mut self, name: &str, expression: &Expression, layout: &Layout) -> Result<(), String> {
        let is_word =
            name.starts_with(char::is_alphabetic) && name.chars().all(is_in_word) && !name.contains('.');
        if !is_word || name.chars().count() > MAX_LETTERS {
            return Err(format!("a name is a letter and then letters, digits or _, {MAX_LETTERS} at most"));
        }
        if built_in_names(layout).contains(&name) || ["if", "frac", "float"].contains(&name) {
            return Err(format!("`{name}` already means something; choose another name"));
        }
        if self.0.len() == MAX_NAMES && self.0.iter().all(|own| own.name != name) {
            return Err(format!("there are {MAX_NAMES} names, which is the limit; `unname` some"));
        }
        let target = expression.as_target();
        let meaning = target.map_or_else(|| expression.as_term(), |target| layout.name_of(target));
        self.0.retain(|own| own.name != name);
        let is_constant = expression.tree().as_constant().is_some();
        self.0.push(Name { name: name.to_owned(), meaning, target, is_constant });
        Ok(())
    }

    pub(super) fn define_from_text(
        &mut self,
        name: &str,
        meaning: &str,
        layout: &'static Layout,
    ) -> Result<(), String> {
        self.define(name, &Expression::parse(meaning, layout, &[])?, layout)
    }

    pub(super) fn remove(&mut self, name: &str) -> Result<(), String> {
        let index = self.0.iter().position(|own| own.name == name);
        self.0.remove(
            index.ok_or_else(|| format!("there is no name `{}`; `name` lists them", printable(name)))?,
        );
        Ok(())
    }

    /// The newest name of that place.
    pub fn of(&self, target: Target) -> Option<&str> {
        self.0.iter().rfind(|own| own.target == Some(target)).map(|own| own.name.as_str())
    }

    /// `text`, with each name in place of its meaning.
    pub fn label(&self, text: &str) -> String {
        let (mut labelled, mut done) = (String::new(), 0);
        for (start, token) in tokens(text) {
            let stands_here = |own: &&Name| {
                let after = text[start..].strip_prefix(&own.meaning);
                after.is_some_and(|after| !after.starts_with(|next| is_in_word(next) || next == '['))
            };
            if start >= done {
                // A constant would label every number that happens to equal it.
                let name = self.0.iter().filter(|own| !own.is_constant).rfind(stands_here);
                labelled += name.map_or(token, |own| &own.name);
                done = start + name.map_or(token, |own| &own.meaning).len();
            }
        }
        labelled
    }
}
