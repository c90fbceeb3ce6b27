//! Tickets, and the lotteries and samples that follow from them.
//!
//! An id's ticket is the SHA-256 of `key,id`, and the lowest comes first. It depends on no other
//! id, so the order of a list cannot matter. Rows, strata and kinds of place are numbered from 1 in
//! arguments and results, and there are fewer than 2^31 of each.

mod lottery;
mod lowest;
mod ticket;

pub use lottery::{Kind, award, rank};
pub use lowest::lowest;
pub use ticket::{Holder, Id, Issuer, Ticket};
