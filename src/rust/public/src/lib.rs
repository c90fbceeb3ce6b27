//! What a public draw needs beyond its design: fingerprints, the beacon, the folder's lock and
//! a lottery's certainties. Nothing here knows of R.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod beacon;
mod chances;
mod fingerprint;
mod folder;

pub use beacon::randomness;
pub use chances::{Entrant, Prospect, prospects};
pub use fingerprint::{Fingerprints, fingerprints, sha256};
pub use folder::{Lock, commit};
