//! What audits and public draws need beyond the designs.

mod arlo;
mod consistent;
mod fingerprint;

pub use arlo::offer_items;
pub use consistent::{Draw, Tickets};
pub use fingerprint::{Fingerprints, fingerprints, sha256};
