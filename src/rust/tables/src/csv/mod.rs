//! Writes the CSV files of a public draw, in which no text can run as a formula.

mod number;
mod text;

pub use number::write_double;
pub use text::Guard;

/// Appends a cell of text as it is, in quotes if need be.
pub fn write_text(out: &mut Vec<u8>, text: &[u8]) {
    text::write(out, text, false);
}

/// One value of a table.
#[derive(Debug, Clone, Copy)]
pub enum Cell<'a> {
    /// Written as `NA`.
    Missing,
    /// `TRUE` or `FALSE`.
    Logical(bool),
    /// A whole number.
    Integer(i32),
    /// The shortest text that reads back as this.
    Double(f64),
    /// Text in UTF-8.
    Text(&'a [u8]),
}

/// Appends a row and its LF. False if its cells are all blank, so that a reader would drop it.
pub fn write_row<'a>(
    out: &mut Vec<u8>,
    cells: impl Iterator<Item = Cell<'a>>,
    guard: Guard,
) -> bool {
    let mut filled = false;
    for (i, cell) in cells.enumerate() {
        if i > 0 {
            out.push(b',');
        }
        match cell {
            Cell::Missing => out.extend(b"NA"),
            Cell::Logical(true) => out.extend(b"TRUE"),
            Cell::Logical(false) => out.extend(b"FALSE"),
            Cell::Integer(value) => out.extend(itoa::Buffer::new().format(value).as_bytes()),
            Cell::Double(f64::NEG_INFINITY) => out.extend(b"'-Inf"),
            Cell::Double(value) => write_double(out, value),
            Cell::Text(text) if text::is_ordinary(text) => out.extend(text),
            Cell::Text(text) => {
                let guarded = guard.applies_to(text);
                text::write(out, text, guarded);
                filled = filled || guarded || !text::is_blank(text);
                continue;
            }
        }
        filled = true;
    }
    out.push(b'\n');
    filled
}
