//! What all languages share: geometry, storage, values, input and output, diffs, and the
//! [`Machine`] that the rest of gridbug drives. Nothing here knows a terminal, a clock or a file.

mod diff;
mod engine;
pub mod expr;
mod geometry;
mod guards;
mod inspect;
mod io;
mod lint;
mod machine;
mod number;
mod random;
pub mod stepper;
mod store;
mod strings;
mod transfer;
mod value;
mod visits;
pub mod words;
mod world;

pub use diff::{Axis, Change, Diff, Plane, Recorder, Target};
pub use engine::{Engine, Executor, Plain};
pub use geometry::{Heading, MAX_COORDINATE, Point, Pointer, Rect};
pub use guards::{Condition, Guards, When};
pub use inspect::{Data, Fact, Glyph, Inspect, Kind, Layout, List, Preview, Row, Unreadable};
pub use io::{Input, Io, IoMarks};
pub use lint::{Lint, Lints, Note, Remedy};
pub use machine::{Machine, Pace, Progress, Rules, Trap};
pub use number::{Arithmetic, MAX_BITS, Notation, Number};
pub use random::Random;
#[cfg(feature = "native")]
pub use store::PAGE;
pub use store::{CellSet, Grid, Listing, Paged, Stack, Torus};
pub use strings::glyphs_with_strings;
pub use transfer::{Place, Recipe, Round, Spelling, StackId, Trace, Transfer};
pub use value::{Text, Value};
pub use visits::{Count, MAX_VISITED_CELLS, Path, Visits};
pub use world::{Disk, Folder, Known, MAX_FILE_BYTES, World};
