//! The R bindings of `fairdraw-core`.
//!
//! The R code checks and normalises arguments before it calls these routines. None raises an R
//! error itself: each returns a failure object instead, which the R code raises once no Rust
//! frame is left. See [`boundary`].

mod allocation;
mod arms;
mod audits;
mod boundary;
mod csv;
mod designs;
mod draws;
mod ffi;
mod files;
mod generators;
mod hook;
mod input;
mod inspection;
mod interface;
mod notation;
mod numerics;
mod permutations;
mod public;
mod quick;
mod ratstats;
mod reservoirs;
mod rng_object;
mod session;
mod tickets;
mod transaction;
mod unique_keys;
mod vectors;
mod workbooks;

use extendr_api::prelude::*;

extendr_module! {
    mod fairdraw;
    use allocation;
    use arms;
    use tickets;
    use workbooks;
    use csv;
    use inspection;
    use ratstats;
    use audits;
    use boundary;
    use designs;
    use draws;
    use files;
    use generators;
    use hook;
    use input;
    use notation;
    use numerics;
    use permutations;
    use public;
    use quick;
    use reservoirs;
}
