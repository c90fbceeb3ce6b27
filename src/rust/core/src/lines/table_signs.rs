//! Notices when a text is a table whose lines are not its records.

use crate::tables::{Header, Options, Records, Wanted, layout, looks_delimited, scan};
use crate::text::Text;
use crate::{Error, Result};

/// A sentence about the first such line. It may stop reading anywhere.
pub fn find(text: &mut dyn Text, header: Option<bool>) -> Option<String> {
    match look(&mut Records::new(text), header) {
        Ok(sign) => sign.map(|(line, what)| format!("Line {line} of `file` {what}.")),
        Err(Error::Table { cause, .. }) => Some(cause),
        Err(_) => None,
    }
}

fn look(records: &mut Records, header: Option<bool>) -> Result<Option<(u64, &'static str)>> {
    let (preview, whole) = records.preview()?;
    let delimited = looks_delimited(preview, whole);
    // Only a table has a header, even if it has one column.
    if !delimited && header != Some(true) {
        return Ok(None);
    }
    let options = Options {
        header: Header::Present,
        ..Options::default()
    };
    let layout = layout(records, &options)?;
    if !layout.title.is_empty() {
        return Ok(Some((1, "is a title or a setting, above the table")));
    }
    if layout.skip > 0 {
        return Ok(Some((1, "is a blank row")));
    }
    if layout.has_heading && header.is_none() {
        return Ok(Some((
            1,
            "looks like a header, which can be drawn unless `header = TRUE`",
        )));
    }
    let wanted = Wanted {
        ragged: true,
        ..Wanted::default()
    };
    scan(records, &layout, &options, &wanted)?;
    let broken = records
        .first_broken
        .map(|line| (line, "has a line break in a quoted field"));
    Ok(broken.or(records
        .blank_lines
        .first()
        .map(|&line| (line, "is a blank row"))))
}
