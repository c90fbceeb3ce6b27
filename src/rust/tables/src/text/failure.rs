//! Explains why bytes could not be read.

use crate::{Error, Message};
use std::io;

/// Our own error, if `error` wraps one, and otherwise one that explains it.
pub fn cause(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|other| match other.raw_os_error() {
        None if other.kind() == io::ErrorKind::Unsupported => Error::file(format!(
            "is compressed in a way that fairdraw does not support ({other}). Unpack it, and pass \
             the file inside."
        )),
        Some(_) => Error::Invalid(Message::around("Cannot read ", format!(": {other}."))),
        None => Error::file(format!(
            "is a compressed file that is damaged or cut short ({other}). Get it again."
        )),
    })
}
