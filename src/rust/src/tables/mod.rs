//! The routines of `fairdraw-tables`.

mod csv;
mod file;
mod input;
mod looks;
mod rule;
mod workbook;

use extendr_api::prelude::*;

extendr_module! {
    mod tables;
    use csv;
    use file;
    use input;
    use looks;
    use rule;
    use workbook;
}
