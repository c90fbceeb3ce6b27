//! Notices when a text is a table whose lines are not its records.

use crate::delimited::{Header, Likeness, Options, Records, Wanted, layout, looks_delimited, scan};
use crate::inspection::File;
use crate::text::Text;
use crate::{Error, Message, Result};

/// A sentence about the first such line. It may stop reading anywhere.
pub fn find(text: &mut dyn Text, header: Option<bool>) -> Option<Message> {
    match look(&mut Records::new(text), header) {
        Ok(sign) => sign,
        Err(Error::Table { cause, .. }) => Some(cause),
        Err(_) => None,
    }
}

fn look(records: &mut Records, header: Option<bool>) -> Result<Option<Message>> {
    let sign = |line: u64, what: &str| Some(Message::at_line(line, what));
    let (preview, whole) = records.preview()?;
    let delimited = looks_delimited(preview, whole);
    // Only a table has a header, even if it has one column.
    if !delimited && header != Some(true) {
        return Ok(None);
    }
    let options = &Options {
        header: Header::Present,
        ..Options::default()
    };
    let layout = &layout(records, options)?;
    let file = File { layout, options };
    if !layout.title.is_empty() {
        return Ok(sign(1, "is a title or a setting, above the table"));
    }
    if layout.skip > 0 {
        return Ok(sign(1, "is a blank row"));
    }
    if let Some((_, doubt)) = file.inspect_top(&[])?.into_iter().next() {
        return Ok(Some(doubt.cause));
    }
    let likeness = layout
        .top
        .split_first()
        .map(|(first, below)| first.likeness(below, 2));
    if header.is_none() && likeness == Some(Likeness::Heading) {
        return Ok(sign(
            1,
            "looks like a header, which can be drawn unless `header = TRUE`",
        ));
    }
    let wanted = Wanted {
        extract: true,
        ..Wanted::default()
    };
    let scan = scan(records, layout, options, &wanted)?;
    if let Some((_, doubt)) = file
        .inspect_rows(&scan, None, &|_| Ok(None), &[])?
        .into_iter()
        .next()
    {
        return Ok(Some(doubt.cause));
    }
    if let Some(ragged) = scan.ragged.filter(|_| scan.ends_alone) {
        return Err(ragged);
    }
    let passed = records.passed();
    Ok(match (passed.first_broken, passed.blank_lines.first()) {
        (Some(line), _) => sign(line, "has a line break in a quoted field"),
        (None, blank) => blank.and_then(|&line| sign(line, "is a blank row")),
    })
}
