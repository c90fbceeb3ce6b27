//! Tickets, and the lotteries and samples that follow from them.

use extendr_api::prelude::*;

extendr_module! {
    mod tickets;
}
