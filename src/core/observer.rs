//! What can watch a step.

use super::{Change, Io, Narration, Place, Point, Rules, Spelling, Stretch, Target, Trap, Turn, Value};

/// Hears what an instruction does on its [`Turn`](super::Turn). Steps are generic over it and every
/// method does nothing by default, so what an observer does not listen to costs nothing.
pub trait Observer {
    /// A cell or a register took another value. `values` gives the old one and the new one.
    fn changed(&mut self, _target: Target, _values: impl FnOnce() -> (Value, Value))
    where
        Self: Sized,
    {
    }

    /// If this is false, a step may skip the work of finding which registers it changed.
    fn hears_registers(&self) -> bool {
        false
    }

    /// An observer that implements any of the methods below must return true here, unless it only hears [`Event::Change`].
    fn hears_details(&self) -> bool {
        false
    }

    fn hear(&mut self, _event: Event<'_>) {}

    /// The instruction has a choice of `ways`, and by its rules takes number `taken`. It then takes
    /// the one that is returned, so an observer can send a copy of the machine another way.
    /// One way stands for ways that cannot be listed, and none for a step without a choice.
    fn branched(&mut self, _ways: usize, taken: usize) -> usize {
        taken
    }

    /// The observer of a rehearsal returns itself here, and so gets the step's words.
    fn narration(&mut self) -> Option<&mut Narration> {
        None
    }
}

/// Something that an instruction does.
pub enum Event<'a> {
    /// The pointer with the id `pointer` begins the instruction in cell `at`.
    Begin { pointer: u32, at: Point, spelling: Spelling },
    /// From now on, a source means what the instruction's earlier stores have left there.
    BeginRound,
    /// What the instruction does depends on these code cells, besides its own.
    Use(Role, &'a mut dyn Iterator<Item = Point>),
    /// It takes an operand. `None` is one of the zeros beyond the bottom of a stack.
    Read(Option<Place>),
    /// It stores a value, which may be the one that was there.
    Store(Place, Source),
    /// A cell or a register has taken another value. Only an observer that is chosen at run time is told this.
    Change(&'a Change),
}

/// What a code cell is to the instruction that uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It spells an operand. The screen marks it as read.
    Operand,
    /// The instruction passes over it, as a jump's scan does. The screen shades it.
    Scanned,
    /// Its character is taken as a value, or would be if it were another, as in a string.
    Literal,
    /// The IP passes it without a step, as it does Funge-98's blanks.
    Passed,
    /// It matters in some other way. The screen marks neither this nor the two above.
    Unmarked,
}

/// Where a stored value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// It is a copy of the value in this place.
    Copy(Place),
    /// The same for the slots from this one up, which go to as many from the store's own up.
    Stretch(Place, Stretch),
    /// It is made from all operands that the instruction has read. The last one matters most.
    Operands,
    /// It is made from the value in this place alone, or from none.
    Only(Option<Place>),
}

/// Nobody watches.
impl Observer for () {}

/// The changes of a [`Diff`](super::Diff), which it gets from a [`Relay`].
impl Observer for Vec<Change> {
    fn hears_registers(&self) -> bool {
        true
    }

    fn hear(&mut self, event: Event<'_>) {
        if let Event::Change(change) = event {
            self.push(change.clone());
        }
    }
}

/// Passes everything on to an observer that is chosen at run time. All such observers then share one
/// compiled copy of each language's step, and each further copy adds seconds to a build.
struct Relay<'a> {
    listener: &'a mut dyn Observer,
    hears_details: bool,
    /// The cells and registers that have changed.
    targets: Vec<Target>,
}

impl Observer for Relay<'_> {
    fn changed(&mut self, target: Target, values: impl FnOnce() -> (Value, Value)) {
        let (old, new) = values();
        self.targets.push(target);
        self.listener.hear(Event::Change(&Change { target, old, new }));
    }

    fn hears_registers(&self) -> bool {
        self.listener.hears_registers()
    }

    fn hears_details(&self) -> bool {
        self.hears_details
    }

    fn hear(&mut self, event: Event<'_>) {
        if self.hears_details {
            self.listener.hear(event);
        }
    }

    fn branched(&mut self, ways: usize, taken: usize) -> usize {
        self.listener.branched(ways, taken)
    }

    fn narration(&mut self) -> Option<&mut Narration> {
        if self.hears_details { self.listener.narration() } else { None }
    }
}

/// Takes one step under `listener`. Returns the cells and registers that it has changed.
#[inline(never)]
pub(super) fn observe(
    rules: &mut impl Rules,
    io: &mut Io<'_>,
    listener: &mut dyn Observer,
) -> Result<Vec<Target>, Trap> {
    let mut relay = Relay { hears_details: listener.hears_details(), listener, targets: Vec::new() };
    rules.execute(Turn { io, observer: &mut relay }).map(|()| relay.targets)
}
