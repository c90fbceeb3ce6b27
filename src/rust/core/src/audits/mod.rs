//! What audits and public draws need beyond the designs.

mod arlo;
mod beacon;
mod consistent;
mod fingerprint;
mod folder;

pub use arlo::offer_items;
pub use beacon::randomness;
pub use consistent::{Draw, Tickets};
pub use fingerprint::{Fingerprints, fingerprints, sha256};
pub use folder::{Lock, commit};
