//! The definition of records and cells, one cell at a time.

use std::borrow::Cow;
use std::ops::Range;

/// How a text is cut into cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Dialect {
    /// The separator, or `None` for a single column.
    pub separator: Option<u8>,
    /// Whether spaces between a separator and an opening quote are passed over.
    pub spaced: bool,
}

/// Where a cell's two parts lie. It ends where `rest` does.
struct Parts {
    quoted: Option<Range<usize>>,
    doubled: bool,
    rest: Range<usize>,
}

/// The shape of the record at the start of a text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Extent {
    /// Its bytes, up to its line ending or the end of the text.
    pub len: usize,
    pub cells: usize,
    /// Whether anything but space follows a closing quote.
    pub loose: bool,
}

impl Dialect {
    /// Text holds no NUL, so that serves for no separator.
    #[inline]
    pub(super) fn mark(self) -> u8 {
        self.separator.unwrap_or(0)
    }

    /// The cell that starts at `at`, unless its quote is never closed.
    #[inline]
    fn parts(self, text: &[u8], mut at: usize) -> Option<Parts> {
        let mark = self.mark();
        if self.spaced && at > 0 && mark != b' ' {
            let spaces = text[at..].iter().take_while(|&&byte| byte == b' ').count();
            if text.get(at + spaces) == Some(&b'"') {
                at += spaces;
            }
        }
        let open = at;
        let mut pieces = 0;
        // A doubled quote closes the cell and opens it again.
        while text.get(at) == Some(&b'"') {
            at += memchr::memchr(b'"', &text[at + 1..])? + 2;
            pieces += 1;
        }
        let ends = |&byte: &u8| byte == mark || byte == b'\n' || byte == b'\r';
        let len = text[at..].iter().position(ends);
        Some(Parts {
            quoted: (pieces > 0).then(|| open + 1..at - 1),
            doubled: pieces > 1,
            rest: at..len.map_or(text.len(), |len| at + len),
        })
    }

    /// The first record of `text`, unless a quote in it is never closed.
    pub(super) fn measure(self, text: &[u8]) -> Option<Extent> {
        let (mut extent, mut at) = (Extent::default(), 0);
        loop {
            let Parts { quoted, rest, .. } = self.parts(text, at)?;
            (extent.len, extent.cells, at) = (rest.end, extent.cells + 1, rest.end + 1);
            extent.loose |= quoted.is_some() && !is_blank(&text[rest]);
            if text.get(extent.len) != Some(&self.mark()) {
                return Some(extent);
            }
        }
    }

    /// The cells of one `record`, without their quotes.
    #[inline]
    pub(super) fn cells(self, record: &[u8]) -> impl Iterator<Item = Cow<'_, [u8]>> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let parts = (at <= record.len()).then(|| self.parts(record, at))??;
            at = parts.rest.end + 1;
            let rest = &record[parts.rest];
            Some(match parts.quoted {
                None => rest.into(),
                Some(inside) if !parts.doubled && rest.is_empty() => record[inside].into(),
                Some(inside) => unquoted(&record[inside], rest).into(),
            })
        })
    }
}

fn unquoted(inside: &[u8], rest: &[u8]) -> Vec<u8> {
    let mut second = true;
    let once = inside.iter().filter(|&&byte| {
        second ^= byte == b'"';
        second
    });
    once.chain(rest).copied().collect()
}

/// Whether a cell has only spaces, no-break spaces and control characters.
#[inline]
pub fn is_blank(mut cell: &[u8]) -> bool {
    loop {
        cell = match cell {
            [] => return true,
            [..=b' ', rest @ ..] | [0xc2, 0xa0, rest @ ..] => rest,
            _ => return false,
        }
    }
}

/// Cells are cut from UTF-8 at ASCII bytes, so they always are text.
#[inline]
pub fn text_of(cell: &[u8]) -> &str {
    str::from_utf8(cell).unwrap_or_default()
}

/// A header's cell, without the space or the stray byte-order mark around it.
pub fn name_in(cell: &str) -> &str {
    cell.trim_matches(|c| c <= ' ' || c == '\u{a0}' || c == '\u{feff}')
}
