//! The ways a call can fail. Messages are written for the end user.

use std::fmt;

/// Why a call failed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Error {
    /// The caller's [`Watch`](crate::Watch) asked for a stop.
    Interrupted,
    /// An allocation of about this many bytes was refused.
    OutOfMemory(u128),
    /// A stored state fails its checks.
    Damaged,
    /// A stored state has this format version, which is later than ours.
    NewerFormat(u32),
    /// The operating system gave no entropy.
    NoEntropy(String),
    /// A classic generator was asked for something that needs a cryptographic one.
    Classic,
    /// A generator gives only values that must be rejected.
    Stuck,
    /// The input cannot be used. The text names the cause and the remedy.
    Invalid(String),
}

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interrupted => write!(f, "The call was interrupted."),
            Self::OutOfMemory(..100_000_000) => {
                write!(
                    f,
                    "Cannot allocate any more memory. Ask for fewer values at a time."
                )
            }
            Self::OutOfMemory(bytes) => write!(
                f,
                "Cannot allocate {:.1} GB of memory. Ask for fewer values at a time.",
                *bytes as f64 / 1e9
            ),
            Self::Damaged => write!(
                f,
                "The generator's stored state is damaged. Load it again, or remake it from its \
                 seed with rng_new() and rng_jump()."
            ),
            Self::NewerFormat(version) => write!(
                f,
                "The generator was saved in format {version} by a newer fairdraw. Upgrade the \
                 package to use it."
            ),
            Self::NoEntropy(cause) => write!(
                f,
                "The operating system gave no random bytes ({cause}). Supply a seed."
            ),
            Self::Classic => write!(
                f,
                "`rng` is a classic generator, which is only for comparison, in random_uniform() \
                 and sample_by(). Use one from rng_new() here."
            ),
            Self::Stuck => write!(
                f,
                "The generator is stuck in a cycle of values that must be rejected. Choose other \
                 constants or another seed."
            ),
            Self::Invalid(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {}
