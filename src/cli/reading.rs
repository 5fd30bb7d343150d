//! Reads the command line more leniently than its grammar can say.

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, Command, CommandFactory, Parser};

use super::args::Cli;
use crate::core::words::suggestion;

/// Options may also stand before a subcommand, and `help` stands for `--help`. A program's file can
/// have either name, and then comes first.
pub fn read(mut words: Vec<OsString>) -> Result<Cli, clap::Error> {
    if let Some(cli) = with_newer_subcommand_as_file(&words) {
        return Ok(cli);
    }
    let parsed = Cli::try_parse_from(&words);
    if parsed.as_ref().is_ok_and(|cli| cli.debugger.program.file.as_deref().is_none_or(Path::exists)) {
        return parsed;
    }
    let mut grammar = Cli::command();
    let Some(place) = first_operand(&words, &grammar) else { return parsed };
    if words[place] == "help" {
        words.remove(place);
        return Cli::try_parse_from(words.into_iter().chain(["--help".into()]));
    }
    if grammar.find_subcommand(&words[place]).is_some() {
        words[1..=place].rotate_right(1);
        return Cli::try_parse_from(words);
    }
    let Err(error) = parsed else { return parsed };
    // The parser takes any word after the file for a subcommand.
    let (Some(extra), ErrorKind::ArgumentConflict) =
        (error.get(ContextKind::InvalidSubcommand), error.kind())
    else {
        return Err(error);
    };
    let hint = suggestion(&words[place].to_string_lossy(), grammar.get_subcommands().map(Command::get_name));
    let hint = hint.as_deref().unwrap_or("; gridbug takes one FILE, and a subcommand comes before it");
    Err(grammar.error(ErrorKind::UnknownArgument, format!("unexpected argument '{extra}'{hint}")))
}

/// `gridbug test` opened a file `test` before it was a subcommand, and still does if no other is named.
fn with_newer_subcommand_as_file(words: &[OsString]) -> Option<Cli> {
    let is_such_file = |word: &OsString| (word == "test" || word == "fix") && Path::new(word).is_file();
    words.iter().find(|word| is_such_file(word))?;
    let place = first_operand(words, &Cli::command()).filter(|&place| is_such_file(&words[place]))?;
    let others = words[..place].iter().chain(&words[place + 1..]).cloned();
    Cli::try_parse_from(others.chain(["--".into(), words[place].clone()])).ok()
}

/// The place of the first word that is neither an option nor an option's value.
fn first_operand(words: &[OsString], grammar: &Command) -> Option<usize> {
    let options = grammar.get_subcommands().chain([grammar]).flat_map(Command::get_arguments);
    let spellings = |option: &Arg| {
        [
            option.get_long().map(|long| format!("--{long}")),
            option.get_short().map(|short| format!("-{short}")),
        ]
    };
    let with_values: Vec<String> =
        options.filter(|option| option.get_action().takes_values()).flat_map(spellings).flatten().collect();
    let mut place = 1;
    loop {
        match words.get(place)?.to_string_lossy().into_owned() {
            word if word == "--" => return None,
            word if word.starts_with('-') && word != "-" => {
                place += 1 + usize::from(with_values.contains(&word))
            }
            _ => return Some(place),
        }
    }
}
