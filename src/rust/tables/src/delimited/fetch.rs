//! The second pass: gets the records that were drawn, and looks at little else.

use super::columns::Texts;
use super::records::Records;
use super::split::{Dialect, text_of};
use crate::Result;

/// The first pass notes where one record in so many starts.
pub const STRIDE: usize = 128;

/// What it takes to find a record again. If the text has changed since, what is found is of no
/// use, so check its digest.
#[derive(Debug, Clone, Default)]
pub struct Index {
    /// How the text is cut.
    pub dialect: Dialect,
    /// The places in the text of the first record and of others at even steps.
    pub offsets: Vec<u64>,
}

impl Index {
    /// Calls `each` on the records `rows`, which count from 1 and increase.
    fn visit(
        &self,
        records: &mut Records,
        rows: &[i32],
        mut each: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        records.dialect = self.dialect;
        let index = |&row: &i32| row as usize - 1;
        for near in rows.chunk_by(|a, b| index(a) / STRIDE == index(b) / STRIDE) {
            let step = index(&near[0]) / STRIDE;
            records.skip_to_offset(self.offsets.get(step).copied().unwrap_or(u64::MAX))?;
            let (mut read, last) = (step * STRIDE, index(&near[near.len() - 1]));
            let mut wanted = near.iter().map(index).peekable();
            while read <= last {
                let Some(block) = records.next(last + 1 - read)? else {
                    return Ok(());
                };
                while let Some(row) = wanted.next_if(|&row| row < read + block.spans.len()) {
                    each(block.spans[row - read].of(block.text))?;
                }
                read += block.spans.len();
            }
        }
        Ok(())
    }

    /// The first `columns` of the records `rows`, which count from 1 and increase.
    pub fn fetch(&self, records: &mut Records, rows: &[i32], columns: usize) -> Result<Vec<Texts>> {
        let mut texts = vec![Texts::default(); columns];
        self.visit(records, rows, |record| {
            let mut cells = self.dialect.cells(record);
            let mut columns = texts.iter_mut();
            columns.try_for_each(|column| column.push(&cells.next().unwrap_or_default()))
        })?;
        Ok(texts)
    }

    /// The start of each of those records, with its cells joined by the separator.
    pub fn starts(&self, records: &mut Records, rows: &[i32]) -> Result<Vec<String>> {
        let mut starts = Vec::new();
        self.visit(records, rows, |record| {
            let cells: Vec<_> = self.dialect.cells(record).take(201).collect();
            let joined = cells.join(&self.dialect.mark());
            starts.push(text_of(&joined).chars().take(200).collect());
            Ok(())
        })?;
        Ok(starts)
    }
}
