//! What a public draw needs beyond its design: fingerprints, the beacon and the folder's lock.
//! Nothing here knows of R.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod beacon;
mod fingerprint;
mod folder;

pub use beacon::randomness;
pub use fingerprint::{Fingerprints, fingerprints, sha256};
pub use folder::{Lock, commit};
