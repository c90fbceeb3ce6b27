//! Cryptographic generators and exactly unbiased samplers. Nothing here knows of R or of files.
//!
//! [`generators`] make bits, [`integers`] turns bits into bounded integers behind the
//! [`Source`] trait, and [`samplers`] are written once over that trait. [`designs`] build on the
//! samplers.
//!
//! Every draw is frozen: a seed must give the same result on every platform, on every code
//! path and in every release.

#![deny(unsafe_code)]
#![warn(missing_docs)]

pub mod designs;
mod error;
pub mod generators;
pub mod integers;
pub mod memory;
pub mod numerics;
pub mod rearrangements;
pub mod replays;
pub mod samplers;
pub mod tickets;
pub mod variates;
mod watch;

pub use error::{Error, Result};
pub use integers::Source;
pub use watch::Watch;
