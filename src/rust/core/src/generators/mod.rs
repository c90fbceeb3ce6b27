//! Sources of bits.

mod aes_ctr;
mod classic;
mod cryptorandom;
mod entropy;
mod fields;
mod generator;
mod lcg;
mod sha_ctr;
mod sha_prefix;
mod snapshot;
mod stored;
mod stream;

pub use classic::{Classic, ClassicKind};
pub use cryptorandom::Cryptorandom;
pub use entropy::{os_digits, os_key};
pub use generator::{Engine, Generator, Kind};
pub use lcg::{Lcg, parse_numbers};
pub(crate) use sha_prefix::Prefix;
pub use snapshot::Snapshot;
pub use stream::{Stream, StreamKind};

/// Bytes in one block of any byte stream: one SHA-256 digest, or two AES blocks.
const BLOCK: usize = 32;
