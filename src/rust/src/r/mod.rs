//! What touches R itself: its jumps, its vectors, its generator, and the C interface.

pub mod arguments;
pub mod boundary;
pub mod ffi;
mod hook;
mod interface;
pub mod rng_object;
mod session;
pub mod transaction;
pub mod vectors;

use extendr_api::prelude::*;

extendr_module! {
    mod r;
    use boundary;
    use hook;
}
