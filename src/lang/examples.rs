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

pub static EXAMPLES: &[Example] = examples! {
    "rope.gemooy": "Lays a rope of diagonal strands for ever",
    "invert.gemooy": "Inverts a column of cells, then halts",
    "orbits.piko": "Splits into four pointers that circle",
    "countdown.piko": "Counts down from 10 to liftoff",
    "hello.piko": "Builds a greeting from three strings",
    "pascal.gamaplee": "Fills the grid with Pascal's triangle",
    "wander.gamaplee": "A random walk that counts its visits",
    "factorials.gamaplee": "Reads n and lists 1! to n! exactly",
    "sort.2dl": "Sorts the letters of a word on the tape",
    "shout.2dl": "Reads a line and repeats it in capitals",
    "steer.2dl": "Writes the arrows you type into its code",
    "bounce.bf": "Draws a bouncing ball's path on its torus",
    "collatz.bf": "Prints the Collatz sequence of 27",
    "sum.bf": "Should add 1 to 5, but has a bug to find",
    "guess.bf": "Has you guess a random number from 1 to 9",
    "primes.b98": "Sifts the primes below 100, in hexadecimal",
    "relay.b98": "Two pointers pass letters through a cell",
};
