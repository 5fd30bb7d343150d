//! Builds the text of *Next* from what an instruction says while it is rehearsed.

const MAX_CLAUSES: usize = 5;
const MAX_OBJECTS: usize = 4;

/// Works out some words. Were these generic, each sentence of each language would be compiled with its own copy of their code.
pub(super) type Words<'a> = &'a mut dyn FnMut() -> String;

#[derive(Default)]
pub struct Wording {
    /// The instruction's own. They take the place of the title and the clauses.
    sentences: Vec<String>,
    title: String,
    /// Each is a verb with its objects.
    clauses: Vec<(&'static str, Vec<String>)>,
    is_muted: bool,
    is_cut_short: bool,
    /// Whether another instruction has begun within the step. Such a one adds only clauses.
    pub(super) is_nested: bool,
}

impl Wording {
    pub(super) fn say(&mut self, sentence: Words<'_>) {
        if !self.is_nested {
            self.sentences.push(sentence());
        }
    }

    pub(super) fn set_title(&mut self, title: Words<'_>) {
        if !self.is_nested {
            self.title = title();
        }
    }

    /// A clause with the verb of the one before it only adds its object to that one.
    pub(super) fn add_clause(&mut self, verb: &'static str, object: Words<'_>) {
        let count = self.clauses.len();
        match self.clauses.last_mut() {
            _ if self.is_muted || self.is_cut_short => {}
            Some((last, objects)) if *last == verb && !objects[0].is_empty() => match objects.len() {
                ..MAX_OBJECTS => objects.push(object()),
                MAX_OBJECTS => objects.push("…".to_owned()),
                _ => {}
            },
            _ if count == MAX_CLAUSES => self.cut_short(),
            _ => self.clauses.push((verb, vec![object()])),
        }
    }

    pub(super) fn mute(&mut self, is_muted: bool) -> bool {
        std::mem::replace(&mut self.is_muted, is_muted)
    }

    /// The step does more than its clauses tell.
    pub fn cut_short(&mut self) {
        self.is_cut_short = true;
    }

    /// The title with what the instruction pops first, in the order in which that was pushed: "MODU remainder (7, 3)".
    pub(super) fn as_call(&self) -> String {
        match self.clauses.first() {
            Some(("pop", objects)) => {
                let arguments: Vec<&str> = objects.iter().rev().map(String::as_str).collect();
                format!("{} ({})", self.title, arguments.join(", "))
            }
            _ => self.title.clone(),
        }
    }

    pub(super) fn into_text(mut self, failure: Option<String>) -> String {
        self.sentences.extend(failure.map(|why| format!("This will fail: {why}.")));
        if !self.sentences.is_empty() {
            return self.sentences.join(" ");
        }
        let clause = |(verb, objects): &(&str, Vec<String>)| {
            format!("{verb} {}", objects.join(", ")).trim_end().to_owned()
        };
        let mut clauses: Vec<String> = self.clauses.iter().map(clause).collect();
        clauses.extend(self.is_cut_short.then(|| "and so on".to_owned()));
        let colon = if clauses.is_empty() { "" } else { ": " };
        format!("{}{colon}{}.", self.title, clauses.join("; "))
    }
}
