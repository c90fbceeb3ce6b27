//! Rules for a second table above, below or beside the one that is read.

use super::subject::{Doubt, Subject};
use crate::Result;
use crate::delimited::{Column, Kind, Likeness, Row, excerpt};

/// A title has no more lines than this, apart from comments and labels such as "Date:".
const TITLE_LINES: usize = 6;

/// What was passed over at the top of a file is more than a few sparse lines.
pub fn above(subject: &Subject) -> Option<Doubt> {
    let layout = subject.file?.layout;
    let is_remark =
        |row: &&Row| row.raw.starts_with('#') || row.is_label() || row.raw.contains(": ");
    let rows: Vec<&Row> = layout.above.iter().filter(|row| !is_remark(row)).collect();
    let mark = layout.dialect.separator.unwrap_or(0);
    let split = |row: &&&Row| row.filled() > 1 && !row.is_prose(mark);
    let terse = rows.iter().filter(|row| !row.is_wordy()).count();
    let outnumber = rows.len() > subject.rows();
    let tabular = rows.iter().filter(split).count() >= 3;
    let long = rows.len() > TITLE_LINES;
    if !(tabular || long || outnumber && terse >= 3) {
        return None;
    }
    let has_records = (1..layout.above.len().min(5))
        .any(|i| layout.above[i].likeness(&layout.above[i + 1..], 2) == Likeness::Record);
    let (first, start) = (&layout.above[0], layout.skip + 1);
    Some(Doubt::in_file(
        first.line,
        outnumber && (long || tabular && has_records),
        &format!(
            "starts {} rows that are more than a title, so they may be a second table: {}. They \
             would be passed over for the table at line {start}",
            layout.above.len(),
            excerpt(&first.raw)
        ),
        &format!(
            "If they are the list, save them in a file of their own. If the list starts at line \
             {start}, pass `skip = {}`.",
            layout.skip
        ),
    ))
}

/// The rows hold a second table.
pub fn within(subject: &Subject) -> Result<Option<Doubt>> {
    Ok(below(subject).or_else(|| beside(subject)))
}

/// The names come up again in the same order, as when a list is printed in blocks side by side.
fn beside(subject: &Subject) -> Option<Doubt> {
    let names: Vec<&String> = subject
        .names
        .iter()
        .filter(|name| !name.is_empty())
        .collect();
    let width = 1 + names.iter().skip(1).position(|name| *name == names[0])?;
    (width > 1 && names.chunks(width).all(|block| block == &names[..width])).then(|| {
        let cause = format!(
            "The columns' names start again at {}, so there may be a second table beside the \
             first. Each row counts as one record.",
            excerpt(names[0])
        );
        Doubt::general(
            Vec::new(),
            cause,
            "If it holds several, put the blocks one below the other.",
        )
    })
}

/// After a blank row comes a new header, with rows of its own.
fn below(subject: &Subject) -> Option<Doubt> {
    let mut breaks = (2..subject.rows().saturating_sub(1)).filter(|&row| subject.after_blank(row));
    // A list with gaps all through it is one list, so only the first few are tried.
    let found = breaks.by_ref().take(20).find_map(|gap| {
        let has_cells = |&row: &usize| subject.filled(row).nth(1).is_some();
        // It may have a title.
        let row = (gap..subject.rows() - 1).take(3).find(has_cells)?;
        Some((row, is_new_header(subject, gap, row)?))
    });
    found.map(|(row, certain)| {
        let what = format!(
            "looks like the header of a second table: {}",
            subject.show(row)
        );
        let remedy = "Its rows can be drawn like the others. Keep one table, and remove the rest.";
        subject.doubt(&[row], certain, &what, remedy)
    })
}

/// Whether a `row` of words heads other things than the rows above the `gap` hold, and if so
/// whether that is nearly certain.
fn is_new_header(subject: &Subject, gap: usize, row: usize) -> Option<bool> {
    if subject.kinds(row).any(|kind| kind == Kind::Number) {
        return None;
    }
    let count = |test: &dyn Fn(&[Kind], Kind, Kind) -> bool| {
        let passes = |column: &&Column| {
            let before = &column.kinds[gap.saturating_sub(50)..gap];
            test(before, column.kinds[row], column.kinds[row + 1])
        };
        subject.columns().iter().filter(passes).count()
    };
    let is_typed = |kind: &Kind| matches!(kind, Kind::Number | Kind::Code(_));
    let words_among_numbers = count(&|before, own, _| {
        own == Kind::Words && !before.contains(&own) && before.iter().any(is_typed)
    });
    let heads_numbers = count(&|_, own, next| own == Kind::Words && next == Kind::Number);
    let other_columns = count(&|before, own, next| {
        let used = before.iter().filter(|kind| kind.is_value()).count();
        own.is_value() == next.is_value()
            && if own.is_value() {
                used == 0
            } else {
                used + 1 >= before.len() && used > 1
            }
    });
    let signs = [words_among_numbers, heads_numbers, other_columns];
    match signs.iter().filter(|&&columns| columns > 0).count() {
        0 => None,
        1 => Some(false),
        _ => Some(signs.iter().sum::<usize>() > 2),
    }
}
