//! The header's status codes.

use fairdraw_core::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The header itself gives code 1, when it has no routines to call.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum Status {
    Ok = 0,
    BadKind = 2,
    BadSeed = 3,
    BadBound = 4,
    BadArgument = 5,
    BadGenerator = 6,
    Moved = 7,
    NoMemory = 8,
    Internal = 9,
}

pub type Outcome<T = ()> = Result<T, Status>;

impl From<Error> for Status {
    fn from(error: Error) -> Self {
        match error {
            Error::OutOfMemory(_) => Self::NoMemory,
            Error::Invalid(_) => Self::BadArgument,
            _ => Self::Internal,
        }
    }
}

impl From<Outcome> for Status {
    fn from(outcome: Outcome) -> Self {
        outcome.err().unwrap_or(Self::Ok)
    }
}

/// Fails with `status` unless `sound`.
pub fn require(sound: bool, status: Status) -> Outcome {
    if sound { Ok(()) } else { Err(status) }
}

/// Runs `body`. A panic would end the client's process, so it becomes a status.
#[inline(always)]
pub fn contained<T>(body: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(Err(Status::Internal))
}
