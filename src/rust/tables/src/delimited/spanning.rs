//! The records that run over several lines.

use super::records::Records;
use crate::Result;
use fairdraw_core::memory::push;

/// Each record, from 0, that has a line break in one of its first `columns` cells, with the most
/// separators that such a cell has.
pub fn spanning(records: &mut Records, columns: usize) -> Result<Vec<(usize, usize)>> {
    let (dialect, mut found, mut count) = (records.dialect, Vec::new(), 0);
    let is_broken = |text: &[u8]| memchr::memchr2(b'\n', b'\r', text).is_some();
    // The list may have had another separator before fairdraw wrote it out.
    let is_mark = |byte: &&u8| **byte == dialect.mark() || b",;\t|".contains(byte);
    while let Some(block) = records.next(usize::MAX)? {
        let texts = (count..).zip(block.spans.iter().map(|span| span.of(block.text)));
        for (record, text) in texts.filter(|it| is_broken(it.1)) {
            let cells = dialect.cells(text).take(columns);
            let broken = cells.filter(|cell| is_broken(cell));
            let marks = broken.map(|cell| cell.iter().filter(is_mark).count());
            if let Some(most) = marks.max() {
                push(&mut found, (record, most))?;
            }
        }
        count += block.spans.len();
    }
    Ok(found)
}
