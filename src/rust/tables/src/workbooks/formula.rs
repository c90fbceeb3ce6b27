//! Finds the formulas that sum up other rows. Nothing is calculated.

use crate::stated::{Address, Summary, Table, address_of};
use rustc_hash::FxHashSet;
use std::ops::RangeInclusive;

/// The functions that make one number of many rows.
const AGGREGATES: &str = "SUM SUBTOTAL AGGREGATE SUMIF SUMIFS SUMPRODUCT AVERAGE AVERAGEIF \
    AVERAGEIFS MEDIAN MIN MAX COUNT COUNTA COUNTIF COUNTIFS";

/// Those that may stand around one, and leave it a total.
const WRAPPERS: &str = "ROUND ROUNDUP ROUNDDOWN IF IFERROR ABS";

/// Those that give a range whose ends cannot be read off.
const FINDERS: &str = "OFFSET INDEX INDIRECT";

/// The last row of a range that may be anywhere.
const UNKNOWN_ROW: u32 = u32::MAX;

/// A function whose brackets are open.
struct Call {
    name: String,
    /// The argument that is being read, from 0.
    argument: usize,
}

impl Call {
    fn is_among(&self, names: &str) -> bool {
        names.split(' ').any(|it| it == self.name)
    }

    /// Whether its present argument only chooses what is summed, as a total's label does.
    fn chooses(&self) -> bool {
        match self.name.as_str() {
            "IF" => self.argument == 0,
            "SUMIF" | "AVERAGEIF" | "COUNTIF" | "COUNTIFS" => self.argument % 2 == 1,
            "SUMIFS" | "AVERAGEIFS" => self.argument > 0 && self.argument.is_multiple_of(2),
            _ => self.is_among(FINDERS),
        }
    }
}

/// What a formula has, as far as it has been read.
#[derive(Default)]
struct Reading {
    /// The rows and columns of each of its references to this sheet.
    areas: Vec<[RangeInclusive<u32>; 2]>,
    calls: Vec<Call>,
    /// How many of those calls aggregate, and how many are at an argument that only chooses.
    aggregating: usize,
    choosing: usize,
    aggregates: bool,
    /// Whether it aggregates a range that has a name or is worked out, and so may be anywhere.
    unplaced: bool,
    /// Whether it does anything but add.
    more: bool,
    /// Whether it adds 1, as `MAX(A$1:A7)+1` does to number the rows.
    counts_on: bool,
}

/// The formula of a cell, if it sums up other rows of its `sheet`. It may be in Excel's notation or
/// in OpenDocument's.
pub fn summary(text: &str, address: Address, sheet: &str, tables: &[Table]) -> Option<Summary> {
    let text = in_excels_notation(text);
    let (mut found, mut rest) = (Reading::default(), text.as_str());
    while !rest.is_empty() {
        rest = found.step(rest, address, sheet, tables);
    }
    let rows = || found.areas.iter().map(|area| &area[0]);
    let unknown = found.unplaced.then_some(UNKNOWN_ROW);
    let first_row = rows().map(|rows| *rows.start()).chain(unknown).min()?;
    let last_row = rows().map(|rows| *rows.end()).chain(unknown).max()?;
    let own_column = |area: &[RangeInclusive<u32>; 2]| area[1].contains(&address.1);
    let several = first_row < last_row;
    // The difference of two cells above may be a record's.
    let adds = (!found.more || found.areas.len() > 2) && found.areas.iter().all(own_column);
    let is_other = rows().all(|rows| !rows.contains(&address.0));
    (is_other && !found.counts_on && (found.aggregates || adds && several)).then(|| Summary {
        address,
        last_row,
        plain: !found.more && several && found.areas.iter().any(own_column),
        text: text.chars().take(60).collect(),
    })
}

/// A formula that cannot be read may be one.
pub fn unreadable(address: Address) -> Summary {
    Summary {
        address,
        last_row: UNKNOWN_ROW,
        plain: false,
        text: String::new(),
    }
}

/// OpenDocument has `of:=SUM([.B2:.B8])`, and `[$Other.B2]` on another sheet.
fn in_excels_notation(text: &str) -> String {
    let Some((_, open)) = text.split_once(":=") else {
        return text.trim_start_matches('=').into();
    };
    let mut pieces = open.split('[');
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (inside, rest) = piece.split_once(']').unwrap_or((piece, ""));
        let ends = inside
            .split(':')
            .map(|end| end.rsplit('.').next().unwrap_or_default());
        let sheet = inside.split(':').next().and_then(|it| it.rsplit_once('.'));
        let sheet = sheet.map_or("", |it| it.0.trim_start_matches('$'));
        let mark = if sheet.is_empty() { "" } else { "!" };
        text += &[sheet, mark, &Vec::from_iter(ends).join(":"), rest].concat();
    }
    text
}

impl Reading {
    /// Takes in the first thing in `text`, and gives the rest.
    fn step<'a>(&mut self, text: &'a str, own: Address, sheet: &str, tables: &[Table]) -> &'a str {
        let (word, rest) = first_word(text);
        match rest.chars().next() {
            Some('!') => {
                let (area, rest) = first_word(&rest[1..]);
                match word.trim_matches('\'').replace("''", "'") == sheet {
                    true => self.refer(area),
                    false => self.more |= self.choosing == 0,
                }
                return rest;
            }
            Some('[') => return self.refer_to_table(word, rest, own, tables),
            Some('"') if word.is_empty() => return rest[1..].split_once('"').unwrap_or_default().1,
            Some(sign) if word.is_empty() => {
                let rest = &rest[sign.len_utf8()..];
                self.sign(sign, first_word(rest.trim_start()).0);
                return rest;
            }
            Some('(') => {
                self.open(word);
                return &rest[1..];
            }
            Some('+') if word == "1" => self.counts_on |= self.choosing == 0,
            _ => self.refer(word),
        }
        rest
    }

    /// A character that is no part of a word, and the word that is `next`.
    fn sign(&mut self, sign: char, next: &str) {
        if sign == '(' {
            self.open("");
        } else if ",;)".contains(sign) {
            if let Some(call) = self.calls.pop() {
                self.choosing -= usize::from(call.chooses());
                self.aggregating -= usize::from(call.is_among(AGGREGATES));
                let argument = call.argument + 1;
                if sign != ')' {
                    self.enter(Call { argument, ..call });
                }
            }
        } else if self.choosing == 0 {
            self.counts_on |= sign == '+' && next == "1";
            self.more |= "-*/^&".contains(sign) || sign == '+' && next.parse::<f64>().is_ok();
        }
    }

    /// The `word` before a bracket is a function's name, perhaps after the start of a range.
    fn open(&mut self, word: &str) {
        let (start, name) = word.rsplit_once(':').unwrap_or(("", word));
        let name = name.rsplit('.').next().unwrap_or(name).to_ascii_uppercase();
        let call = Call { name, argument: 0 };
        if self.choosing == 0 {
            if call.is_among(FINDERS) && self.aggregating > 0 {
                self.unplaced = true;
                let start = address_of(start).map(|(row, column)| [row..=row, column..=column]);
                self.areas.extend(start);
            } else if call.is_among(AGGREGATES) {
                self.aggregates = true;
            } else {
                self.more |= !call.name.is_empty() && !call.is_among(WRAPPERS);
            }
        }
        self.enter(call);
    }

    fn enter(&mut self, call: Call) {
        self.choosing += usize::from(call.chooses());
        self.aggregating += usize::from(call.is_among(AGGREGATES));
        self.calls.push(call);
    }

    /// A name, which stands for a range if it is aggregated.
    fn name(&mut self) {
        self.unplaced |= self.aggregating > 0;
        self.more = true;
    }

    /// A cell such as `B2`, a range such as `B2:B8`, a number or a name.
    fn refer(&mut self, word: &str) {
        let (from, to) = word.split_once(':').unwrap_or((word, word));
        let span = |a: u32, b: u32| a.min(b)..=a.max(b);
        match (address_of(from), address_of(to)) {
            _ if self.choosing > 0 => (),
            (Some(a), Some(b)) => self.areas.push([span(a.0, b.0), span(a.1, b.1)]),
            // Whole columns have every row.
            _ if word.contains(':') => self.areas.push([0..=u32::MAX, 0..=u32::MAX]),
            _ if word.parse::<f64>().is_ok() => (),
            _ => self.name(),
        }
    }

    /// Such as `Sales[amount]`. `text` starts at the bracket.
    fn refer_to_table<'a>(
        &mut self,
        name: &str,
        text: &'a str,
        own: Address,
        tables: &[Table],
    ) -> &'a str {
        let mut depth = 0i64;
        let end = text.find(|c| {
            depth += i64::from(c == '[') - i64::from(c == ']');
            depth == 0
        });
        let (inside, rest) = text.split_at(end.map_or(text.len(), |end| end + 1));
        let is_meant = |table: &&Table| match name {
            "" => table.rows.contains(&own.0) && table.columns.contains(&own.1),
            _ => table.name.eq_ignore_ascii_case(name),
        };
        match tables.iter().find(is_meant) {
            _ if self.choosing > 0 => (),
            _ if inside.contains('@') || inside.contains("#This Row") => {
                self.areas.push([own.0..=own.0, own.1..=own.1])
            }
            Some(table) => {
                let last = (table.rows.end - 1).saturating_sub(table.totals.into());
                let columns = table.columns.start..=table.columns.end - 1;
                self.areas.push([table.rows.start..=last, columns]);
            }
            None => self.name(),
        }
        rest
    }
}

/// The name, number or reference that `text` starts with, which may be empty, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    let mut quoted = false;
    let end = text.find(|c: char| {
        quoted ^= c == '\'';
        !(quoted || c.is_alphanumeric() || "'$:._".contains(c))
    });
    text.split_at(end.unwrap_or(text.len()))
}

/// Leaves out the formulas that were filled down a column of records, such as a moving average.
/// Three or more in a row, each of which reaches one row further, are those.
pub fn without_moving(mut summaries: Vec<Summary>) -> Vec<Summary> {
    let key = |it: &Summary, step: i64| {
        let (row, column) = it.address;
        (i64::from(row) + step, column, i64::from(it.last_row) + step)
    };
    let all = FxHashSet::from_iter(summaries.iter().map(|it| key(it, 0)));
    summaries.retain(|it| {
        let has = |step| all.contains(&key(it, step));
        ![[-2, -1], [-1, 1], [1, 2]]
            .iter()
            .any(|steps| steps.map(has) == [true; 2])
    });
    summaries
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For a formula in B10, whether it is plain, if it is a summary at all.
    fn judge(text: &str) -> Option<bool> {
        let table = Table {
            name: "Sales".into(),
            rows: 0..9,
            columns: 0..3,
            header: true,
            totals: false,
        };
        summary(text, (9, 1), "My list", &[table]).map(|summary| summary.plain)
    }

    #[test]
    fn totals_are_told_from_the_formulas_of_records() {
        let plain = [
            "SUM(B2:B8)",
            "=sum($B$2:$B$9)",
            "of:=SUBTOTAL(101;[.B2:.B9])",
            "ROUND(SUM(B2:B4,B6:B9),2)",
            "+B4+B9",
            "SUM(B11:B40)",
            "SUM('My list'!B2:B9)",
            "of:=SUM([$'My list'.B2:.B9])",
            "SUM(Sales[amount])",
            "SUMIF(A2:A9,\"a-b\",B2:B9)",
            "SUMIF($A$2:$A$9,A10,$B$2:$B$9)",
            "of:=SUMIFS([.B2:.B9];[.A2:.A9];[.A10];[.C2:.C9];\">\"&[.C10])",
            "IF(TRIM(A10)=\"\",\"\",SUM( B2:B8 ))",
            "SUM(B3:OFFSET(B10,-2,0))",
            "SUM(B3:INDEX(B:B,ROW()-2))",
            "_xlfn.AGGREGATE(9,5,B2:B8)",
            "of:=COM.MICROSOFT.AGGREGATE(9;5;[.B2:.B8])",
        ];
        let doubtful = [
            "SUM(A2:A9)",
            "1000-SUM(B2:B9)",
            "SUM(B2:B9)*1.2",
            "SUM(Amounts)",
            "of:=SUBTOTAL(101;[amount])",
            "B2+B3+B4-B5",
            "SUM(B8)",
            "MAX(B2:B9)+10",
        ];
        let none = [
            "SUM(A$2:A10)",
            "SUM(C10:F10)",
            "B9+A10",
            "B9+1",
            "B9",
            "B8-B9",
            "$C$1+$C$2",
            "MAX(B$1:B9)+1",
            "1+COUNT(B$1:B9)",
            "A10/SUM(A2:A9)",
            "SUM(A:A)",
            "SUMIF(A2:A20,A10,C2:C20)",
            "IF(SUM(B2:B9)>5,A10,0)",
            "A10*Rate",
            "A10/SUM(Amounts)",
            "INDEX(B2:B9,3)",
            "SUM(Other!B2:B9)",
            "of:=SUM([$Other.B2:.B9])",
            "Sales[[#This Row],[n]]/SUM(Sales[n])",
            "VLOOKUP(\"x\",B2:C5,2)",
            "\"SUM(B2:B9)\"",
        ];
        for (texts, verdict) in [
            (&plain[..], Some(true)),
            (&doubtful, Some(false)),
            (&none, None),
        ] {
            for text in texts {
                assert_eq!(judge(text), verdict, "{text}");
            }
        }
    }

    #[test]
    fn a_moving_average_is_no_total() {
        let at = |row: u32, text: String| summary(&text, (row - 1, 1), "", &[]).unwrap();
        let moving = (4..8).map(|row| at(row, format!("AVERAGE(A{}:A{})", row - 2, row - 1)));
        let block = (9..12).map(|row| at(row, "MAX(B2:B7)".into()));
        let named = (12..15).map(|row| at(row, "SUM(North)".into()));
        let kept = without_moving(moving.chain(block).chain(named).collect());
        assert_eq!(
            Vec::from_iter(kept.iter().map(|it| it.address.0)),
            [8, 9, 10, 11, 12, 13]
        );
    }
}
