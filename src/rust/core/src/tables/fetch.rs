//! The second pass: gets the records that were drawn, and parses little else.

use super::columns::Texts;
use super::records::{Record, Records};
use crate::Result;

/// Where a record starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Checkpoint {
    /// The record's number, from 0.
    pub index: usize,
    /// Its place in the text.
    pub offset: u64,
}

/// The first `columns` of the records `rows`, which count from 1 and increase. If the text has
/// changed since the `checkpoints` were noted, the result is of no use, so check its digest.
pub fn fetch(
    records: &mut Records,
    separator: Option<u8>,
    checkpoints: &[Checkpoint],
    rows: &[i32],
    columns: usize,
) -> Result<Vec<Texts>> {
    records.set_separator(separator);
    let (mut texts, mut record) = (vec![Texts::default(); columns], Record::default());
    let (mut ahead, mut read) = (checkpoints, 0);
    for &row in rows {
        let passed = ahead.partition_point(|checkpoint| checkpoint.index < row as usize);
        if let Some(nearest) = ahead[..passed].last() {
            records.skip_to_offset(nearest.offset)?;
            (ahead, read) = (&ahead[passed..], nearest.index);
        }
        while read < row as usize && records.next(&mut record)? {
            read += 1;
        }
        for (column, texts) in texts.iter_mut().enumerate() {
            texts.push(record.field(column))?;
        }
    }
    Ok(texts)
}
