//! The observer of a rehearsal, which gives the [`Preview`] and the [`Recipe`] of the coming step.

use super::wording::Wording;
use super::{Data, Event, Layout, Observer, Place, Point, Recipe, Role, Source, StackId, Target, Trap};

/// A preview lists at most this many reads and writes, and a scan of this many cells.
const MAX_MARKED: usize = 2000;
pub const MAX_SCANNED: usize = 100_000;

const MAX_OPERANDS: usize = 8;

/// The coming step, in words and as cells to mark.
#[derive(Debug, Default)]
pub struct Preview {
    pub text: String,
    pub reads: Vec<Target>,
    pub writes: Vec<Target>,
    /// Code cells that the step passes over, such as a jump's scan.
    pub scan: Vec<Point>,
}

pub struct Narration {
    pub wording: Wording,
    /// The operands, in the order in which they were read.
    pub operands: Vec<Target>,
    /// The operand that the step's first store came from, once there has been a store. It leads a recipe.
    pub first_source: Option<Option<Target>>,
    pub(super) trap: Option<Trap>,
    layout: &'static Layout,
    /// The pointer that takes the step, and the symbol of its instruction.
    began: Option<(u32, char)>,
    stack: StackBefore,
    marks: Preview,
    /// The place whose recipe is wanted, the words for its latest store, and that store's source.
    wanted: Option<Place>,
    making: Option<(String, Source)>,
}

/// The pointer's stack as it was before the step, since operands are named by where they lay then.
struct StackBefore {
    id: Option<StackId>,
    depth: usize,
    /// The slots from this index up have been read. What the step finds there later, it pushed itself.
    unread: usize,
    /// How many values have been read beyond the bottom.
    zeros: usize,
}

impl Narration {
    /// `top` is the place of the stack's top value, if there is one.
    pub(super) fn new(layout: &'static Layout, top: Option<Place>, wanted: Option<Place>) -> Self {
        let (id, depth) = match top {
            Some(Place::Slot { stack, index }) => (Some(stack), index + 1),
            _ => (None, 0),
        };
        Narration {
            wording: Wording::default(),
            operands: Vec::new(),
            first_source: None,
            trap: None,
            layout,
            began: None,
            stack: StackBefore { id, depth, unread: depth, zeros: 0 },
            marks: Preview::default(),
            wanted,
            making: None,
        }
    }

    pub fn into_preview(self) -> Preview {
        let failure = if let Some(Trap::Error(why)) = self.trap { Some(why) } else { None };
        Preview { text: self.wording.into_text(failure), ..self.marks }
    }

    pub fn into_recipe(self) -> Recipe {
        let mut operands: Vec<Target> = self.operands.iter().take(MAX_OPERANDS).rev().copied().collect();
        match (self.wanted, &self.making, self.first_source) {
            // What a repeated instruction stores also depends on the count.
            (_, Some((_, Source::Only(from))), _) if !self.wording.is_nested => {
                operands = Vec::from_iter(from.and_then(|from| self.target_of(from)));
            }
            (None, _, Some(Some(source))) => {
                operands.retain(|&operand| operand != source);
                operands.insert(0, source);
            }
            _ => {}
        }
        let text = match (self.making, self.began) {
            _ if self.wanted.is_none() => String::new(),
            _ if self.trap == Some(Trap::NeedsInput) => "input".to_owned(),
            (_, Some((_, symbol))) if self.wording.is_nested => format!("repeated by {symbol}"),
            (Some((words, _)), _) if !words.is_empty() => words,
            _ => self.wording.as_call(),
        };
        Recipe { text, operands }
    }

    pub(super) fn note_making(&mut self, to: Place, source: Source, words: super::wording::Words<'_>) {
        // A rehearsal's output begins at 0, whatever the run has written.
        if self.wanted == Some(to) || matches!((self.wanted, to), (Some(Place::Output(_)), Place::Output(_)))
        {
            self.making = Some((words(), source));
        }
    }

    pub(super) fn mark_written(&mut self, place: Place) {
        if !matches!(place, Place::Slot { .. }) && self.marks.writes.len() < MAX_MARKED {
            self.marks.writes.extend(self.target_of(place));
        }
    }

    fn note_read(&mut self, place: Option<Place>) {
        let target = match place {
            Some(Place::Slot { index, .. }) if index >= self.stack.unread => None,
            Some(place) => self.target_of(place),
            None => Some(Target::Stack(self.stack.depth + self.stack.zeros)),
        };
        let Some(target) = target.filter(|_| self.operands.len() < MAX_MARKED) else { return };
        self.operands.push(target);
        match place {
            None => self.stack.zeros += 1,
            Some(Place::Slot { index, .. }) => self.stack.unread = index,
            // A tape's bytes are named by operands in the code, and those cells are what is marked.
            Some(Place::Data(_)) if self.layout.data == Data::Tape => {}
            Some(_) => self.marks.reads.push(target),
        }
    }

    fn note_store(&mut self, to: Place, source: Source) {
        self.mark_written(to);
        if self.first_source.is_none() {
            self.first_source = Some(match source {
                Source::Copy(from) => self.target_of(from).filter(|from| self.operands.contains(from)),
                Source::Only(Some(from)) => self.target_of(from),
                Source::Stretch(..) | Source::Operands | Source::Only(None) => None,
            });
        }
    }

    /// How an expression names `place` before the step.
    fn target_of(&self, place: Place) -> Option<Target> {
        match (place, place.as_target(self.layout)) {
            (Place::Slot { stack, index }, _) if Some(stack) == self.stack.id => {
                self.stack.depth.checked_sub(index + 1).map(Target::Stack)
            }
            (_, Some(Target::Register { name, owner }))
                if owner == self.began.map(|(pointer, _)| pointer) =>
            {
                Some(Target::Register { name, owner: None })
            }
            (_, target) => target,
        }
    }
}

impl Observer for Narration {
    fn hears_details(&self) -> bool {
        true
    }

    fn hear(&mut self, event: Event<'_>) {
        match event {
            Event::Begin { pointer, spelling: [symbol, _], .. } => {
                self.wording.is_nested = self.began.is_some();
                self.began.get_or_insert((pointer, symbol));
            }
            Event::Use(Role::Operand, cells) => self.marks.reads.extend(cells.map(Target::Code)),
            Event::Use(Role::Scanned, cells) => {
                self.marks.scan.extend(cells.take(MAX_SCANNED - self.marks.scan.len()))
            }
            Event::Use(..) | Event::BeginRound | Event::Change(_) => {}
            Event::Read(place) => self.note_read(place),
            Event::Store(to, source) => self.note_store(to, source),
        }
    }

    fn narration(&mut self) -> Option<&mut Narration> {
        Some(self)
    }
}
