//! Cryptographic generators and exactly unbiased samplers. Nothing here knows of R.
//!
//! [`generators`] make bits, [`integers`] turns bits into bounded integers behind the
//! [`Source`] trait, and [`samplers`] are written once over that trait. [`designs`] build on the
//! samplers. [`text`], [`lines`] and [`tables`] read files.
//!
//! Every draw is frozen: a seed must give the same result on every platform, on every code
//! path and in every release.

#![deny(unsafe_code)]
#![warn(missing_docs)]

pub mod audits;
pub mod csv;
pub mod designs;
mod error;
pub mod generators;
pub mod inspection;
pub mod integers;
pub mod lines;
pub mod memory;
pub mod numerics;
pub mod permutations;
pub mod ratstats;
pub mod samplers;
pub mod tables;
pub mod text;
pub mod tickets;
pub mod variates;
mod watch;
pub mod workbooks;

pub use error::{Error, Result};
pub use integers::Source;
pub use watch::Watch;
