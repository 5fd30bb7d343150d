//! How a language that has no `execute` yet tells an observer of its stores.

use super::{Event, Observer, Place, Point, Source, Spelling};

pub trait Recorder: Observer {
    #[inline]
    fn traces(&self) -> bool {
        self.hears_details()
    }

    #[inline]
    fn begin_round(&mut self, at: Point, spelling: Spelling) {
        self.hear(Event::Begin { pointer: 1, at, spelling });
    }

    #[inline]
    fn moved(&mut self, to: Place, from: Option<Place>) {
        self.hear(Event::Store(to, from.map_or(Source::Only(None), Source::Copy)));
    }

    #[inline]
    fn made(&mut self, to: Place, first_operand: Option<Place>) {
        self.hear(Event::Store(to, Source::Only(first_operand)));
    }
}

impl<O: Observer + ?Sized> Recorder for O {}
