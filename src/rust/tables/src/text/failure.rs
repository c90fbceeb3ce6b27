//! Explains why bytes could not be read.

use crate::Error;
use std::io;

/// Our own error, if `error` wraps one, and otherwise one that explains it.
pub fn cause(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|other| {
        Error::Invalid(match other.raw_os_error() {
            None if other.kind() == io::ErrorKind::Unsupported => format!(
                "`file` is compressed in a way that fairdraw does not support ({other}). Unpack \
                 it, and pass the file inside."
            ),
            Some(_) => format!("Cannot read `file`: {other}."),
            None => format!(
                "`file` is a compressed file that is damaged or cut short ({other}). Get it again."
            ),
        })
    })
}
