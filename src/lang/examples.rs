//! The example programs that are built into the binary.

pub struct Example {
    /// A file name, whose extension tells the language.
    pub name: &'static str,
    pub about: &'static str,
    pub source: &'static str,
}

impl Example {
    pub fn stem(&self) -> &'static str {
        self.name.split('.').next().unwrap_or(self.name)
    }
}

macro_rules! examples {
    ($($name:literal: $about:literal,)*) => {
        &[$(Example { name: $name, about: $about, source: include_str!(concat!("../../assets/examples/", $name)) },)*]
    };
}

pub static EXAMPLES: &[Example] = examples! {};
