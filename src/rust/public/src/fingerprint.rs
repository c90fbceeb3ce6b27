//! SHA-256 of texts and files, in lower-case hexadecimal.

use sha2::{Digest, Sha256};
use std::io::{self, Read};

/// The hash of the `pieces`, joined.
pub fn sha256(pieces: impl IntoIterator<Item: AsRef<[u8]>>) -> String {
    let hasher = pieces.into_iter().fold(Sha256::new(), Sha256::chain_update);
    hex::encode(hasher.finalize())
}

/// The hashes of a file.
#[derive(Debug, PartialEq, Eq)]
pub struct Fingerprints {
    /// As it is.
    pub exact: String,
    /// With each CRLF or CR as LF.
    pub with_lf: String,
}

/// Reads all of `input`, and calls `check` now and then.
pub fn fingerprints(
    mut input: impl Read,
    mut check: impl FnMut() -> io::Result<()>,
) -> io::Result<Fingerprints> {
    // The two are the same up to the first CR.
    let (mut exact, mut with_lf) = (Sha256::new(), None);
    let (mut buffer, mut after_cr) = (vec![0; 1 << 16], false);
    while let count @ 1.. = input.read(&mut buffer)? {
        check()?;
        if with_lf.is_none() && memchr::memchr(b'\r', &buffer[..count]).is_some() {
            with_lf = Some(exact.clone());
        }
        exact.update(&buffer[..count]);
        let Some(with_lf) = &mut with_lf else {
            continue;
        };
        let mut start = usize::from(after_cr && buffer[0] == b'\n');
        for cr in memchr::memchr_iter(b'\r', &buffer[..count]) {
            with_lf.update(&buffer[start..cr]);
            with_lf.update(b"\n");
            start = cr + 1 + usize::from(buffer[..count].get(cr + 1) == Some(&b'\n'));
        }
        with_lf.update(&buffer[start..count]);
        after_cr = buffer[count - 1] == b'\r';
    }
    let with_lf = with_lf.unwrap_or_else(|| exact.clone());
    Ok(Fingerprints {
        exact: hex::encode(exact.finalize()),
        with_lf: hex::encode(with_lf.finalize()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn line_endings_do_not_show_wherever_a_read_ends() {
        let text = b"a\r\n\r\nb\r\rc\n\r";
        for cut in 0..text.len() {
            let found = fingerprints(text[..cut].chain(&text[cut..]), || Ok(())).unwrap();
            assert_eq!(
                (found.exact, found.with_lf),
                (sha256([text]), sha256([b"a\n\nb\n\nc\n\n"]))
            );
        }
    }
}
