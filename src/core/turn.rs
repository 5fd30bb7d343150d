//! One step, as the instruction that takes it sees it.

use super::{Event, Io, Observer, Place, Point, Random, Role, Source, Spelling, Stretch, Target, Value};

/// An instruction changes its machine, and tells its turn what it does. The turn passes that on to
/// an [`Observer`]. Words are worked out only in a rehearsal.
///
/// This is all of an instruction that halves a data cell:
///
/// ```text
/// turn.begin(1, ip, ['h', ' ']);
/// turn.read(Place::Data(dp));
/// turn.made(Place::Data(dp), || format!("{old} ÷ 2"));
/// grid.set(dp, new);
/// turn.changed(Target::Data(dp), || (old.into(), new.into()));
/// say!(turn, "Halve cell {dp}, to {new}.");
/// ```
///
/// Only steps that are known not to trap are traced, so a store may be told before it is made.
pub struct Turn<'a, 'io, O> {
    pub io: &'a mut Io<'io>,
    pub observer: &'a mut O,
}

/// [`Turn::say`] with the arguments of `format!`.
macro_rules! say {
    ($turn:expr, $($sentence:tt)+) => {
        $turn.say(|| format!($($sentence)+))
    };
}
pub(crate) use say;

/// `words` in a form that can be called through a reference.
fn once(words: impl FnOnce() -> String) -> impl FnMut() -> String {
    let mut words = Some(words);
    move || words.take().map(|words| words()).unwrap_or_default()
}

impl<O: Observer> Turn<'_, '_, O> {
    /// Every instruction starts with this. `pointer` is the id of the pointer that runs it.
    pub fn begin(&mut self, pointer: u32, at: Point, spelling: Spelling) {
        self.observer.hear(Event::Begin { pointer, at, spelling });
    }

    /// An instruction calls this before it reads what it has stored itself.
    pub fn begin_round(&mut self) {
        self.observer.hear(Event::BeginRound);
    }

    /// Names further code cells that the instruction depends on. They are only walked if they are wanted.
    pub fn uses(&mut self, role: Role, cells: impl IntoIterator<Item = Point>) {
        self.observer.hear(Event::Use(role, &mut cells.into_iter()));
    }

    /// Names an operand. The one that matters most is read last.
    pub fn read(&mut self, place: impl Into<Option<Place>>) {
        self.observer.hear(Event::Read(place.into()));
    }

    /// The place of what is written to the output next.
    pub fn output(&self) -> Place {
        Place::Output(self.io.marks().written)
    }

    /// `to` gets a copy of the value in `from`.
    pub fn moved(&mut self, to: Place, from: Place) {
        self.observer.hear(Event::Store(to, Source::Copy(from)));
    }

    /// The `count` slots from `to` up get the values of those from `from` up.
    pub fn moved_stretch(&mut self, to: Place, from: Place, count: usize, is_reversed: bool) {
        if count > 0 {
            self.observer
                .hear(Event::Store(to, Source::Stretch(from, Stretch { count: count as u32, is_reversed })));
        }
    }

    /// `to` gets a value that is made from the operands read so far. `words` tell how, as "6 × 7" does.
    pub fn made(&mut self, to: Place, words: impl FnOnce() -> String) {
        self.make(to, Source::Operands, words);
    }

    /// Like [`made`](Self::made), for a value that comes from `from` alone, whatever has been read.
    pub fn made_from(&mut self, to: Place, from: impl Into<Option<Place>>, words: impl FnOnce() -> String) {
        self.make(to, Source::Only(from.into()), words);
    }

    fn make(&mut self, to: Place, source: Source, words: impl FnOnce() -> String) {
        if let Some(narration) = self.observer.narration() {
            narration.note_making(to, source, &mut once(words));
        }
        self.observer.hear(Event::Store(to, source));
    }

    /// Input is about to be read into these places. A rehearsal has none, so it never gets to the stores.
    pub fn awaits_input(&mut self, places: impl IntoIterator<Item = Place>) {
        if let Some(narration) = self.observer.narration() {
            places.into_iter().for_each(|place| narration.mark_written(place));
        }
    }

    /// A cell or register has taken another value. `values` gives the old one and the new one.
    #[inline(always)]
    pub fn changed(&mut self, target: Target, values: impl FnOnce() -> (Value, Value)) {
        self.observer.changed(target, values);
    }

    /// Chooses `ways[taken]`. The instruction must act on what is returned, and take its words from that.
    pub fn branch<W: Copy, const N: usize>(&mut self, ways: [W; N], taken: usize) -> W {
        ways[self.observer.branched(N, taken)]
    }

    /// A branch that takes any of its ways with the same chance.
    pub fn random_branch<W: Copy, const N: usize>(&mut self, ways: [W; N], random: &mut Random) -> W {
        self.branch(ways, random.between(0, N as u32 - 1) as usize)
    }

    /// A branch with two ways: whether a test holds.
    pub fn test(&mut self, holds: bool) -> bool {
        self.observer.branched(2, holds.into()) != 0
    }

    /// A branch whose ways cannot be listed, such as a jump by a count.
    pub fn computed_branch(&mut self) {
        self.observer.branched(1, 0);
    }

    /// The end of a construct that branches, whose way has been decided before. It sets the course as a
    /// branch does, but looks at no value.
    pub fn end_of_condition(&mut self) {
        self.observer.branched(0, 0);
    }

    /// Adds a sentence to *Next*. A step that says none gets one from its title and its clauses.
    pub fn say(&mut self, sentence: impl FnOnce() -> String) {
        if let Some(narration) = self.observer.narration() {
            narration.wording.say(&mut once(sentence));
        }
    }

    /// Names the instruction, as "Turn left" does.
    pub fn title(&mut self, title: impl FnOnce() -> String) {
        if let Some(narration) = self.observer.narration() {
            narration.wording.set_title(&mut once(title));
        }
    }

    /// Adds a clause such as "push 42".
    pub fn clause(&mut self, verb: &'static str, object: impl FnOnce() -> String) {
        if let Some(narration) = self.observer.narration() {
            narration.wording.add_clause(verb, &mut once(object));
        }
    }

    /// Turns clauses off or on, so that many pushes can be told as one. Returns whether they were off.
    pub fn mute(&mut self, is_muted: bool) -> bool {
        self.observer.narration().is_some_and(|narration| narration.wording.mute(is_muted))
    }

    /// Whether the step runs on a copy, only to be described. A frame waits for that, so an
    /// instruction leaves out slow work there once it has said what it does.
    pub fn is_rehearsal(&mut self) -> bool {
        self.observer.narration().is_some()
    }
}
