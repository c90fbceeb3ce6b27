//! Writes the CSV files of a public draw.

use extendr_api::prelude::*;

extendr_module! {
    mod csv;
}
