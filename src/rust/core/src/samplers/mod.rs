//! Sampling algorithms. Items are numbered from 1, and results go straight into the caller's slice.
//!
//! Where a function takes `size` and `out`, it fills `out` with consecutive samples of that size.

mod independent;
mod indices;
pub mod reservoir;
mod sparse;
mod textbook;
mod vitter;
mod weighted;

pub use independent::{bytes, draw_key, integers, uniforms};
pub use indices::{dense, indices, narrow, simple, small};
pub use sparse::sparse;
pub use textbook::by_method;
pub use weighted::weighted;

/// Draws handled at a time: few enough to stay in the first-level cache.
const BATCH: usize = 1024;
