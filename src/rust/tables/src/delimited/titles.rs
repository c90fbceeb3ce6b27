//! Finds where a table starts below its title.

use super::kinds::Likeness;
use super::options::Header;
use super::rows::{Row, usual_width};

/// No more rows than this are ever passed over unasked.
const TITLE_ROWS: usize = 50;

/// Where a table starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// At this row.
    At(usize),
    /// At the first row or at this one.
    Unsure(usize),
}

/// What most rows of a table with several columns are like.
struct Norm {
    separator: u8,
    width: usize,
    /// How many columns have anything in them.
    used: usize,
    first_is_used: bool,
    /// Whether few separators are followed by a space.
    tight: bool,
    second_is_record: bool,
}

impl Norm {
    fn new(rows: &[Row], separator: u8) -> Self {
        let width = usual_width(rows);
        let usual = || rows.iter().filter(|row| row.cells.len() == width);
        let is_used = |&i: &usize| usual().any(|row| !row.cells[i].is_empty());
        Self {
            separator,
            width,
            used: (0..width).filter(is_used).count(),
            first_is_used: is_used(&0),
            tight: 2 * usual().filter(|row| row.is_prose(separator)).count() < usual().count(),
            second_is_record: rows.len() < 2 || rows[1].likeness(&rows[2..], 1) == Likeness::Record,
        }
    }

    /// R and pandas leave the column of row names without a name.
    fn is_complete(&self, row: &Row) -> bool {
        row.filled() + usize::from(self.first_is_used && row.cells[0].is_empty()) >= self.used
    }

    /// A sentence may have as many commas as the table, and a label such as "Date:" as many cells.
    fn is_sentence(&self, row: &Row) -> bool {
        let prose = row.is_prose(self.separator);
        match row.cells.len() == self.width && row.filled() > 1 {
            true => !self.second_is_record && (self.tight && prose || row.is_label()),
            false => prose || row.is_label(),
        }
    }

    fn is_sparse(&self, row: &Row) -> bool {
        row.filled() <= (self.used / 2).max(1) || self.is_sentence(row)
    }

    fn could_be_title(&self, rows: &[Row]) -> bool {
        rows.len() <= TITLE_ROWS && rows.iter().all(|row| self.is_sparse(row))
    }

    /// Where a table with a header starts, if its `first` complete row is not at the top.
    fn start_of_header(&self, rows: &[Row], first: usize) -> Start {
        let (row, below) = (&rows[first], &rows[first + 1..]);
        let sparse = self.could_be_title(&rows[..first]);
        let set_apart = row.after_blank && first <= TITLE_ROWS;
        let typed = row.likeness(below, 1) == Likeness::Heading;
        let worded = rows[0].is_wordy() && !self.is_complete(&rows[0]);
        let long = below.len() >= 2 * first && !row.is_prose(self.separator);
        let signs = [sparse, set_apart, typed, sparse && worded && long];
        if signs.iter().filter(|&&sign| sign).count() >= 2 && row.could_be_names() {
            Start::At(first)
        } else if self.is_sparse(&rows[0]) {
            Start::Unsure(first)
        } else {
            Start::At(0)
        }
    }

    /// The same for a table without one.
    fn start_of_records(&self, rows: &[Row], first: usize) -> Start {
        let is_text = |row: &Row| row.filled() == 1 && row.could_be_names();
        let text = first <= TITLE_ROWS && rows[..first].iter().all(is_text);
        match (text, rows[first].after_blank, rows[0].is_wordy()) {
            (true, true, true) => Start::At(first),
            (true, true, false) | (true, false, true) => Start::Unsure(first),
            _ => Start::At(0),
        }
    }
}

/// The rows above the first complete one are a title only if there is some sign of that.
pub fn find_start(rows: &[Row], separator: Option<u8>, header: Header) -> Start {
    let norm = separator.map(|separator| Norm::new(rows, separator));
    let Some(norm) = norm.filter(|norm| norm.used > 1) else {
        return start_of_column(rows, header);
    };
    let is_first = |row: &Row| norm.is_complete(row) && !norm.is_sentence(row);
    match rows.iter().position(is_first) {
        None | Some(0) => Start::At(0),
        Some(first) if header == Header::Rows(0) => norm.start_of_records(rows, first),
        Some(first) => norm.start_of_header(rows, first),
    }
}

/// In a single column, only a blank row sets a title apart.
fn start_of_column(rows: &[Row], header: Header) -> Start {
    let gap = (1..rows.len().min(TITLE_ROWS)).find(|&i| rows[i].after_blank);
    let is_note = |row: &&Row| {
        ["# ", "```"].iter().any(|mark| row.raw.starts_with(mark)) || row.raw.contains(": ")
    };
    let notes = rows.iter().take_while(is_note).count();
    let Some(first) = gap.or((1..rows.len()).contains(&notes).then_some(notes)) else {
        return Start::At(0);
    };
    let (title, row, below) = (&rows[..first], &rows[first], &rows[first + 1..]);
    // A list may have blank rows anywhere, so the rows above must also look unlike the next.
    let apart = title.iter().all(Row::is_wordy) && (first == 1 || !row.is_wordy());
    let spaced = below.first().is_none_or(|next| next.after_blank);
    match row.likeness(below, 2) {
        _ if header == Header::Rows(0) => Start::At(0),
        Likeness::Heading if gap.is_some() && title.iter().all(Row::could_be_names) => {
            Start::At(first)
        }
        Likeness::Unknown if apart && !spaced => Start::Unsure(first),
        Likeness::Unknown if (1..rows.len()).contains(&notes) => Start::Unsure(notes),
        _ => Start::At(0),
    }
}
