//! Copies input that can be read only once.

use super::MAX_RECORD;
use crate::text::cause;
use crate::{Error, Message, Result};
use std::io::{self, Read, Write};

/// Copies all of `bytes`, calling `on_read` with their running count. It refuses a line that is
/// past the limit in any encoding, since an endless one would fill the disk.
pub fn spool(
    bytes: &mut dyn Read,
    copy: &mut dyn Write,
    on_read: &mut dyn FnMut(u64) -> Result<()>,
) -> Result<()> {
    let (mut buffer, mut total, mut unbroken) = (vec![0; 1 << 16], 0, 0);
    while let count @ 1.. = bytes.read(&mut buffer).map_err(cause)? {
        let ending = memchr::memrchr2(b'\n', b'\r', &buffer[..count]);
        unbroken = ending.map_or(unbroken + count, |ending| count - ending);
        if unbroken > 4 * MAX_RECORD {
            return Err(Error::file(
                "has a line of more than 16 MiB, the limit for a record. Check that it is \
                 a table.",
            ));
        }
        copy.write_all(&buffer[..count]).map_err(unwritten)?;
        total += count as u64;
        on_read(total)?;
    }
    Ok(())
}

/// The error for a copy that cannot be written.
pub fn unwritten(error: io::Error) -> Error {
    Error::Invalid(Message::around(
        "Cannot write a copy of ",
        format!(": {error}."),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_line_is_refused() {
        let mut endless = io::repeat(b'x').take(5 * MAX_RECORD as u64);
        let refused = spool(&mut endless, &mut io::sink(), &mut |_| Ok(()));
        assert!(refused.is_err_and(|error| error.to_string().contains("16 MiB")));
    }
}
