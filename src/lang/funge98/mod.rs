//! Funge-98, by Chris Pressey, in two dimensions.

mod far;
mod line;
mod space;
