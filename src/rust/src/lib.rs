//! The R bindings. There is a folder for each crate's routines, and [`r`] for what they share.
//!
//! The R code checks and normalises arguments before it calls these routines. None raises an R
//! error itself: each returns a failure object instead, which the R code raises once no Rust
//! frame is left. See [`r::boundary`].

mod core;
mod public;
mod r;
mod tables;

use extendr_api::prelude::*;

extendr_module! {
    mod fairdraw;
    use core;
    use public;
    use r;
    use tables;
}
