//! What a workbook states about a sheet, and its text does not show.
//!
//! A sheet is read as delimited text whose lines are its rows. This goes beside that text, so that
//! neither the reader nor the rules have to guess at what is known.

use std::ops::Range;

/// A row and a column, from 0.
pub type Address = (u32, u32);

/// All that is known of a sheet beyond the text of its cells.
#[derive(Debug, Default)]
pub struct Stated {
    /// The name on its tab.
    pub name: String,
    /// The sheet's column that is the first in the text.
    pub left: u32,
    /// The rows that hold more than white space, each with the columns that it spans.
    pub filled: Vec<(u32, Range<u32>)>,
    /// The cells that hold numbers, in reading order.
    pub numbers: Vec<(Address, f64)>,
    /// The formulas that sum up other rows, in reading order.
    pub summaries: Vec<Summary>,
    /// The tables that it declares.
    pub tables: Vec<Table>,
    /// The rows that hold something and do not show.
    pub hidden: Vec<u32>,
    /// The row of each cell that holds an error.
    pub errors: Vec<u32>,
    /// The first of those, and its text.
    pub first_error: Option<(Address, String)>,
    /// Whether it has formulas, in a workbook that asks to be recalculated.
    pub stale: bool,
}

/// A formula that sums up other rows, and takes nothing from its own.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Summary {
    /// Its cell.
    pub address: Address,
    /// The last row that it takes.
    pub last_row: u32,
    /// Whether it does nothing but sum up its own column.
    pub plain: bool,
    /// The start of its text, or nothing if it cannot be read.
    pub text: String,
}

/// A part of a sheet that Excel formats as a table.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Table {
    /// The name by which formulas know it.
    pub name: String,
    /// All its rows.
    pub rows: Range<u32>,
    /// Its columns.
    pub columns: Range<u32>,
    /// Whether its first row names the columns.
    pub header: bool,
    /// Whether its last row has totals.
    pub totals: bool,
}

impl Table {
    /// The line of the text at which it starts, from 1.
    pub fn first_line(&self) -> u64 {
        u64::from(self.rows.start) + 1
    }
}

impl Stated {
    /// The number in a `line` of the text, from 1, and a `column` of it, from 0, if that is one.
    pub fn number(&self, line: u64, column: usize) -> Option<f64> {
        let address = (line as u32 - 1, self.left + column as u32);
        let found = self.numbers.binary_search_by_key(&address, |cell| cell.0);
        found.ok().map(|i| self.numbers[i].1)
    }

    /// Whether all that a `row` holds lies within the columns of a `table`. A table beside the list
    /// says nothing of the list's rows.
    pub fn spans(&self, table: &Table, row: u32) -> bool {
        let found = self.filled.binary_search_by_key(&row, |row| row.0);
        found.is_ok_and(|i| {
            let own = &self.filled[i].1;
            table.columns.start <= own.start && own.end <= table.columns.end
        })
    }

    /// The tables that have their first row to themselves, from the top down.
    pub fn lone_tables(&self) -> impl Iterator<Item = &Table> {
        (self.tables.iter()).filter(|table| self.spans(table, table.rows.start))
    }
}

/// Such as `AB12`.
pub fn cell_name((row, column): Address) -> String {
    let (mut name, mut rest) = ((u64::from(row) + 1).to_string(), u64::from(column) + 1);
    while rest > 0 {
        name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    name
}

/// The cell that is called `name`, with or without dollar signs.
pub fn address_of(name: &str) -> Option<Address> {
    let name = name.strip_prefix('$').unwrap_or(name);
    let (letters, rest) = name.split_at(name.bytes().take_while(u8::is_ascii_alphabetic).count());
    let digits = rest.strip_prefix('$').unwrap_or(rest);
    if !(1..=3).contains(&letters.len()) || digits.starts_with('+') {
        return None;
    }
    let add = |sum, letter: u8| 26 * sum + u32::from(letter & 0x1f);
    let row = digits.parse::<u32>().ok()?.checked_sub(1)?;
    Some((row, letters.bytes().fold(0, add) - 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_have_the_names_that_a_spreadsheet_gives_them() {
        for (name, address) in [("A1", (0, 0)), ("AB12", (11, 27)), ("XFD3", (2, 16383))] {
            assert_eq!(address_of(name), Some(address));
            assert_eq!(cell_name(address), name);
        }
        assert_eq!(address_of("$b$2"), Some((1, 1)));
        for name in ["A0", "A", "12", "ABCD1", "A1B", ""] {
            assert_eq!(address_of(name), None);
        }
    }
}
