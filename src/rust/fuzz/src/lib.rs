//! What the targets share.

use fairdraw_tables::Result;
use fairdraw_tables::delimited::{Options, Records, Wanted, layout, scan};
use fairdraw_tables::inspection::{File, Listing};
use fairdraw_tables::text::{Decoder, encoding_for};

/// The parts of an .xlsx file, which an input sets apart with zero bytes.
pub const XLSX: [&str; 7] = [
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "xl/styles.xml",
    "xl/sharedStrings.xml",
    "xl/worksheets/sheet1.xml",
    "xl/worksheets/_rels/sheet1.xml.rels",
    "xl/tables/table1.xml",
];
/// The same for OpenDocument.
pub const ODS: [&str; 2] = ["content.xml", "styles.xml"];

fn with_records<T>(mut bytes: &[u8], read: impl FnOnce(&mut Records) -> Result<T>) -> Result<T> {
    let on_read = &mut |_| Ok(());
    let mut text = Decoder::new(&mut bytes, encoding_for(None)?, on_read);
    read(&mut Records::new(&mut text))
}

/// Reads a table as a draw does, with every rule, and one `column` as groups and numbers. The second
/// pass must find each record that the first one counted.
pub fn read_table(bytes: &[u8], options: &Options, column: usize) -> Result<()> {
    let scan = with_records(bytes, |records| {
        let layout = &layout(records, options)?;
        let columns = Vec::from_iter(column.checked_rem(layout.names.len()));
        let wanted = Wanted {
            groups: columns.clone(),
            numbers: columns,
            extract: true,
            hashes: true,
            ..Wanted::default()
        };
        let (file, scan) = (
            File { layout, options },
            scan(records, layout, options, &wanted)?,
        );
        file.inspect_top(&[])?;
        file.inspect_rows(&scan, Some(Listing::Units), &|_| Ok(None), &[])?;
        Ok(scan)
    })?;
    let rows = Vec::from_iter(1..=scan.records as i32);
    let fetched = with_records(bytes, |records| scan.index.fetch(records, &rows, 1)).unwrap();
    assert_eq!(fetched[0].iter().len(), scan.records);
    Ok(())
}
