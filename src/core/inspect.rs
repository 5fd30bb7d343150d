//! How a machine describes itself, so that nothing outside `lang` asks which language it runs.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::words::visible;
use super::{
    Heading, Hexagon, Layout, Note, Number, Place, Point, Pointer, Preview, Random, Recipe, Rect, Rehearse,
    StackId, Target, Text, Trap, Unreadable, Value,
};

/// What an instruction is for; the screen colours by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Blank,
    Comment,
    /// It steers other instructions, and does nothing when it is run.
    Guide,
    Literal,
    /// Part of a string.
    Text,
    Data,
    Turn,
    Branch,
    Io,
    Halt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glyph {
    pub symbol: char,
    pub kind: Kind,
}

impl Glyph {
    pub const BLANK: Glyph = Glyph { symbol: ' ', kind: Kind::Blank };
}

/// A labelled row of the State pane.
#[derive(Debug)]
pub struct Fact {
    pub label: &'static str,
    pub text: String,
    /// The register that this row shows.
    pub target: Option<Target>,
}

impl Fact {
    pub fn new(label: &'static str, text: impl Into<String>) -> Self {
        Fact { label, text: text.into(), target: None }
    }

    pub fn of_register(name: &'static str, text: String) -> Self {
        Fact { label: name, text, target: Some(Target::Register { name, owner: None }) }
    }
}

/// A pane of rows, such as a stack.
#[derive(Debug)]
pub struct List {
    pub title: &'static str,
    /// How many rows there are in all.
    pub len: usize,
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub struct Row {
    pub text: String,
    /// The value that this row shows.
    pub target: Option<Target>,
}

pub trait Inspect: Rehearse {
    fn layout(&self) -> &'static Layout;

    fn halted(&self) -> bool;

    /// Whether it has halted, or is about to end by an error in a language where programs do.
    fn has_ended(&self) -> bool {
        self.halted()
            || (self.layout().ends_by_error && matches!(self.rehearse(None).trap, Some(Trap::Error(_))))
    }

    /// Whether what the coming step does depends on the input.
    fn is_about_to_read(&self) -> bool {
        self.rehearse(None).trap == Some(Trap::NeedsInput)
    }

    /// The pointer whose turn it is.
    fn ip(&self) -> Option<Pointer>;

    /// That pointer's cell, or 0,0 if there is none.
    fn ip_cell(&self) -> Point {
        self.ip().map_or(Point::ORIGIN, |ip| ip.at)
    }

    /// All instruction pointers, in the order of their turns.
    fn pointers(&self) -> Vec<Pointer> {
        self.ip().into_iter().collect()
    }

    /// How many of them take turns. The others wait until an instruction calls on them.
    fn running_pointers(&self) -> usize {
        self.pointers().len()
    }

    /// The ids of the pointers in row `y`, in ascending order.
    fn occupants(&self, y: i64) -> Vec<u32> {
        let mut ids: Vec<u32> = self.pointers().iter().filter(|ip| ip.at.y == y).map(|ip| ip.id).collect();
        ids.sort_unstable();
        ids
    }

    /// The row of the pointer with that id, if it still runs. It is asked after every step, of the one that took it.
    #[inline]
    fn row_of(&self, _id: u32) -> Option<i64> {
        debug_assert!(!self.layout().splits, "the default knows one pointer");
        self.ip().map(|ip| ip.at.y)
    }

    /// The state of one of several pointers, in a few words.
    fn about_pointer(&self, _id: u32) -> Option<Row> {
        None
    }

    fn dp(&self) -> Option<Point> {
        None
    }

    /// The way that the DP faces, if it does.
    fn dp_heading(&self) -> Option<Heading> {
        None
    }

    /// The DP, in a language whose data lies in the code's own cells.
    fn dp_in_code(&self) -> Option<Point> {
        self.dp().filter(|_| self.layout().has_dp_in_code())
    }

    /// The value of a cell or a register. Pointers are read by [`value_of`](Self::value_of).
    fn read(&self, target: Target) -> Result<Value, Unreadable>;

    /// Whether a register holds nothing. It then reads as 0.
    fn is_empty(&self, _register: &str) -> bool {
        false
    }

    /// The value of a target that holds text, without a copy. A language that has such must supply this.
    fn text(&self, _target: Target) -> Option<&Text> {
        None
    }

    #[inline(always)]
    fn value_of(&self, target: Target) -> Result<Value, Unreadable> {
        let value = match target {
            Target::Ip(axis) => self.ip().map(|ip| axis.of(ip.at).into()),
            Target::IpId => self.ip().map(|ip| i64::from(ip.id).into()),
            Target::Heading => self.ip().and_then(|ip| match ip.heading {
                Some(heading) => Some(heading.into()),
                None => Some(Value::Text(ip.delta?.to_string().as_str().into())),
            }),
            Target::Delta(axis) => self.ip().and_then(|ip| ip.delta).map(|delta| axis.of(delta).into()),
            Target::Dp(axis) => self.dp().map(|dp| axis.of(dp).into()),
            _ => return self.read(target),
        };
        value.ok_or(Unreadable::Lacking)
    }

    /// Where the value of a target lies now. `None` for a pointer, and beyond the stack's bottom.
    fn locate(&self, target: Target) -> Option<Place> {
        match target {
            Target::Code(at) => Some(Place::Code(at)),
            Target::Data(at) => Some(Place::Data(at)),
            Target::Register { name, owner } => Some(Place::Register {
                index: self.layout().registers.iter().position(|&own| own == name)? as u8,
                owner: owner.unwrap_or(self.ip().map_or(1, |ip| ip.id)),
            }),
            Target::Stack(below) => {
                let index = self.depth().checked_sub(below.saturating_add(1))?;
                Some(Place::Slot { stack: StackId::ONLY, index })
            }
            _ => None,
        }
    }

    /// How many values the stack holds.
    fn depth(&self) -> usize {
        0
    }

    /// The whole torus, or in a language without edges a rectangle around all code.
    fn code_area(&self) -> Rect;

    fn hexagon(&self) -> Option<Hexagon> {
        self.layout().code_is_hexagon.then(|| Hexagon::filling(self.code_area()))
    }

    /// How many cells row `y` has, in a language whose IP wraps at the end of each.
    fn row_length(&self, _y: i64) -> Option<i64> {
        None
    }

    /// Up to `most` of the [variables](Layout::is_variable) that are not 0.
    fn variables(&self, _most: usize) -> Vec<Point> {
        Vec::new()
    }

    /// The cells that the data pointer can reach, where they are limited.
    fn data_area(&self) -> Option<Rect> {
        None
    }

    /// A code cell as it is drawn; blank beyond the code.
    fn glyph(&self, at: Point) -> Glyph;

    /// The cells `xs` of row `y`. It saves a dynamic call for each.
    fn glyphs(&self, xs: RangeInclusive<i64>, y: i64) -> Vec<Glyph> {
        xs.map(|x| self.glyph(Point::new(x, y))).collect()
    }

    /// If `row[start]` begins something other than a string that takes in the cells after it, such
    /// as a comment: how many it takes in, and the kind that they all get.
    fn span_at(&self, _row: &[Glyph], _start: usize) -> Option<(usize, Kind)> {
        None
    }

    /// The kind of some cell in `area` that is not blank, for a zoomed-out view. It may look at only `samples` cells a side.
    fn kind_in(&self, area: Rect, samples: usize) -> Kind {
        let Some(area) = area.overlap(self.code_area()) else { return Kind::Blank };
        let mut kinds = area.samples(samples).map(|at| self.glyph(at).kind);
        kinds.find(|&kind| kind != Kind::Blank).unwrap_or(Kind::Blank)
    }

    /// The cells of the instruction at `at`; the IP stands on the first.
    fn instruction_at(&self, at: Point) -> Rect {
        Rect::around(at)
    }

    /// The instruction at `at`, safe to show.
    fn spelling_at(&self, at: Point) -> String {
        let cells: String =
            self.instruction_at(at).points().map(|at| visible(self.glyph(at).symbol)).collect();
        if cells == " " { "blank".to_owned() } else { cells }
    }

    /// The data cells that are not blank or 0, in reading order.
    fn data_cells(&self) -> Box<dyn Iterator<Item = (Point, Value)> + '_> {
        Box::new(std::iter::empty())
    }

    /// The stacks of the pointer whose turn it is, and the values of each, bottom first.
    fn stacks(&self) -> Vec<Box<dyn Iterator<Item = Number> + '_>> {
        Vec::new()
    }

    fn stack_count(&self) -> usize {
        self.stacks().len()
    }

    /// What the pointer whose turn it is adds to the coordinates of its data.
    fn storage_offset(&self) -> Option<Point> {
        None
    }

    /// The status with which a machine that has halted ends the process.
    fn exit_status(&self) -> u8 {
        0
    }

    /// The files that the program has written, by name.
    fn files(&self) -> Vec<(&str, &Arc<[u8]>)> {
        Vec::new()
    }

    /// The generator of a language that has chance.
    fn random(&self) -> Option<&Random> {
        None
    }

    /// How many brackets are open, in a language that has them.
    fn nesting(&self) -> Option<usize> {
        None
    }

    /// The dialects in which a step so far would have gone otherwise, the latest to part ways first.
    /// Each is the remedy of a note on the first such step, whose text tells what happens there.
    fn other_dialects(&self) -> &[Note] {
        &[]
    }

    /// Whether the coming step only moves the IP on.
    fn is_idle(&self) -> bool;

    fn facts(&self) -> Vec<Fact> {
        Vec::new()
    }

    /// At most `count` rows, from row `first` on, of the machine's stack or its like.
    fn list(&self, _first: usize, _count: usize) -> Option<List> {
        None
    }

    /// Explains the coming step of a machine that has not halted.
    fn preview(&self) -> Preview {
        self.rehearse(None).into_preview()
    }

    /// How the coming step makes what it stores in `made`. With no place, only the operands matter:
    /// all that the step works on.
    fn recipe(&self, made: Option<Place>) -> Recipe {
        self.rehearse(made).into_recipe()
    }
}
