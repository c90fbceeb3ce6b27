//! Inspects a population.

use extendr_api::prelude::*;

extendr_module! {
    mod inspection;
}
