//! What all languages share. Nothing here knows a terminal, a clock or a file.
//!
//! A language implements [`Rules`], which takes one step, and [`Inspect`], which describes the state.
//! An [`Engine`] joins those with an [`Executor`], a way to take many steps, into the [`Machine`]
//! that the rest of gridbug drives. A run ends early at its [`Guards`], or at a [`Trap`].
//!
//! An instruction is stated once, in [`Rules::execute`]. It acts on a [`Turn`], which holds the
//! program's [`Io`] and tells an [`Observer`] what the instruction does:
//!
//! | Observer | What it makes of a step |
//! | --- | --- |
//! | `Vec<Change>` | the [`Diff`] that takes the step back |
//! | the [`stepper`]'s own | whether the step has met a guard |
//! | [`Trace`] | a [`Transfer`] for each store, which `why` follows |
//! | [`Narration`] | the [`Preview`] for *Next*, and the [`Recipe`] of a value that the step makes |
//! | any other, through [`Machine::observe`] | the cells that `fix` tries, the effects that `compare` compares, the ways that `why not` follows |
//!
//! A narration comes from a **rehearsal**: the coming step, taken on a copy of the machine that has
//! no input and cannot reach the disk of its [`World`].
//!
//! A [`Target`] names a part of a machine as an expression does, such as `top`. A [`Place`] names
//! where a value lies, and means the same at every step. Both hold a [`Value`]. State is built from
//! [`Stack`], [`Deque`], [`Paged`], [`Torus`], [`Grid`] and [`Sheet`], whose clones share memory.

mod diff;
mod engine;
mod entries;
pub mod expr;
mod geometry;
mod guards;
mod hexagon;
pub mod honeycomb;
mod index;
mod inspect;
mod io;
mod layout;
mod lint;
mod machine;
mod narration;
mod number;
mod observer;
mod polls;
mod random;
pub mod stepper;
mod store;
mod strings;
mod target;
mod trace;
mod transfer;
mod turn;
mod unreadable;
mod value;
mod visits;
mod wording;
pub mod words;
mod world;

pub use diff::{Change, Diff};
pub use engine::{Engine, Executor, Plain};
pub use geometry::{Heading, MAX_COORDINATE, Point, Pointer, Rect};
pub use guards::{Condition, Guards, When};
pub use hexagon::Hexagon;
pub use index::{as_index, as_offset};
pub use inspect::{Fact, Glyph, Inspect, Kind, List, Row};
pub use io::{Input, Io, IoMarks, Trap};
pub use layout::{Data, Layout};
pub use lint::{Lint, Lints, Note, Remedy, with_advice};
pub use machine::{Machine, Pace, Progress, Rehearse, Rules};
pub use narration::{MAX_SCANNED, Narration, Preview};
pub use number::{Arithmetic, MAX_BITS, Notation, Number};
pub use observer::{Event, Observer, Role, Source};
pub use random::Random;
#[cfg(feature = "native")]
pub use store::PAGE;
pub use store::{CellSet, Deque, Grid, Listing, Paged, Sheet, Stack, Torus, scattered};
pub use strings::glyphs_with_strings;
pub use target::{Axis, Plane, Target};
pub use trace::{Shortcut, Trace};
pub use transfer::{Place, Recipe, Round, Spelling, StackId, Stretch, Transfer};
pub use turn::Turn;
pub(crate) use turn::say;
pub use unreadable::Unreadable;
pub use value::{Text, Value};
pub use visits::{Count, MAX_VISITED_CELLS, Path, Visits};
pub use world::{Disk, Edition, Folder, Known, MAX_FILE_BYTES, World};
