//! The routines of `fairdraw-public`, and the JSON of plans and records.

mod chances;
mod folder;
mod json;
mod unique_keys;

use extendr_api::prelude::*;

extendr_module! {
    mod public;
    use chances;
    use folder;
    use json;
}
