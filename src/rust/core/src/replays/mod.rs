//! The draws of other programs, which audits have to redo.

mod arlo;
mod consistent;
mod ratstats;
mod rivest;

pub use arlo::offer_items;
pub use consistent::{Draw, Tickets};
pub use ratstats::ratstats;
pub use rivest::rivest;
