//! The R bindings of `fairdraw-core`.
//!
//! The R code checks and normalises arguments before it calls these routines. None raises an R
//! error itself: each returns a failure object instead, which the R code raises once no Rust
//! frame is left. See [`boundary`].

mod audits;
mod boundary;
mod designs;
mod draws;
mod ffi;
mod files;
mod generators;
mod hook;
mod input;
mod notation;
mod numerics;
mod permutations;
mod quick;
mod reservoirs;
mod rng_object;
mod session;
mod transaction;
mod vectors;

use extendr_api::prelude::*;

extendr_module! {
    mod fairdraw;
    use audits;
    use boundary;
    use designs;
    use draws;
    use files;
    use generators;
    use hook;
    use notation;
    use numerics;
    use permutations;
    use quick;
    use reservoirs;
}
