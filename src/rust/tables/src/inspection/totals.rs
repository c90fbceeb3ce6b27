//! The rule for totals. A total sums a run of rows, and is unlike them.
//!
//! Rows that stand out in the same way are tried together, since subtotals all add up, while rows
//! that only lack a value do so by chance. The evidence is counted in bits.

use super::labels::{Label, label_in};
use super::stale_totals::labelled_only;
use super::subject::{Doubt, Subject, usual_kind};
use super::sums::{Fit, Series, Side};
use crate::Result;
use crate::delimited::{Kind, RowHash};
use rustc_hash::FxHashMap;

/// The evidence at which rows are likely to be totals, and at which that is nearly certain.
const LIKELY: f64 = 5.0;
const CERTAIN: f64 = 10.0;

/// What a label adds to a sum, and what being unlike the others does at an end of the table.
const LABEL_BITS: f64 = 10.0;
const END_BITS: f64 = 4.0;

/// Among more shapes of row than this, none stands out unless it is at an end of the table.
const SHAPES: usize = 32;

/// How far a run may reach if nothing shows where it ends.
const REACH: usize = 1000;

/// How some rows stand out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Mark {
    /// By a word such as "Total".
    Label,
    /// By blank cells, or by words in a column of numbers or codes.
    Shape,
    /// Only by their size.
    Size,
}

/// Rows that add up.
struct Totals {
    rows: Vec<usize>,
    /// A column in which they do.
    column: usize,
    mark: Mark,
    bits: f64,
}

/// The columns of numbers.
struct Ledger<'a> {
    subject: &'a Subject<'a>,
    series: Vec<(usize, Series<'a>)>,
    /// Whether the series hold every record, and not only those of the extract.
    whole: bool,
}

/// Some rows are the sums of others, or are labelled as if they were.
pub fn totals(subject: &Subject) -> Result<Option<Doubt>> {
    if subject.rows() < 2 {
        return Ok(None);
    }
    let usual: Vec<_> = subject
        .columns()
        .iter()
        .map(|column| usual_kind(&column.kinds))
        .collect();
    let labels = labels(subject);
    let mut ledger = Ledger::new(subject, &usual);
    let suspects = suspects(subject, &usual, &labels);
    let mut found = ledger.find(&suspects);
    if found.is_none() && ledger.widen(&labels)? {
        found = ledger.find(&suspects);
    }
    let Some(Totals {
        mut rows,
        column,
        mark,
        bits,
    }) = found
    else {
        return Ok(labelled_only(subject, &usual, &labels));
    };
    let what = format!(
        "looks like a row of totals: its {} is the sum of other rows ({})",
        subject.column_name(column),
        subject.show(rows[0])
    );
    let mut what = subject.and_others(what, &rows);
    let is_alike = |row: &usize| labels[*row] == Label::Plain && rows.binary_search(row).is_err();
    let alike: Vec<usize> = (0..subject.rows()).filter(is_alike).collect();
    if mark == Mark::Label && !alike.is_empty() {
        what += &format!(". There is such a label in {} too", subject.list(&alike));
        rows.extend(alike);
    }
    let certain = mark != Mark::Size && bits >= CERTAIN;
    Ok(Some(subject.doubt(
        &rows,
        certain,
        &what,
        &subject.removal(&rows),
    )))
}

/// Each row's strongest label.
fn labels(subject: &Subject) -> Vec<Label> {
    let mut labels = vec![Label::None; subject.rows()];
    for column in subject.columns() {
        for ((label, text), kind) in labels.iter_mut().zip(column.texts()).zip(&column.kinds) {
            if matches!(kind, Kind::Words | Kind::Code(_)) {
                *label = label_in(text).max(*label);
            }
        }
    }
    labels
}

/// Whether a cell has words where its column has numbers or codes.
fn is_stray(kind: Kind, usual: Option<Kind>) -> bool {
    match usual {
        Some(Kind::Number) => matches!(kind, Kind::Words | Kind::Code(_)),
        Some(Kind::Code(_)) => kind == Kind::Words,
        _ => false,
    }
}

/// The sets of rows that stand out in the same way, the most telling first.
fn suspects(
    subject: &Subject,
    usual: &[Option<Kind>],
    labels: &[Label],
) -> Vec<(Mark, Vec<usize>)> {
    let (count, mut sets) = (subject.rows(), Vec::new());
    for least in [Label::Mention, Label::Plain] {
        sets.push((
            Mark::Label,
            (0..count).filter(|&row| labels[row] >= least).collect(),
        ));
    }
    let mut shapes = vec![RowHash::default(); count];
    for (j, (column, &usual)) in (0..).zip(subject.columns().iter().zip(usual)) {
        for (shape, &kind) in shapes.iter_mut().zip(&column.kinds) {
            if !kind.is_value() || is_stray(kind, usual) {
                shape.add_bits(2 * j + u64::from(kind.is_value()));
            }
        }
    }
    let mut alike = FxHashMap::<RowHash, Vec<usize>>::default();
    for (row, &shape) in shapes.iter().enumerate().filter(|row| row.1.0 != 0) {
        alike.entry(shape).or_default().push(row);
    }
    let few = alike.len() <= SHAPES;
    let at_end = |rows: &Vec<usize>| rows[0] == 0 || rows[rows.len() - 1] == count - 1;
    let mut odd: Vec<_> = alike
        .into_values()
        .filter(|rows| few || at_end(rows))
        .collect();
    odd.sort_unstable();
    sets.extend(odd.into_iter().map(|rows| (Mark::Shape, rows)));
    for row in [count - 1, 0] {
        let mark = if labels[row] > Label::None {
            Mark::Label
        } else {
            Mark::Size
        };
        sets.push((mark, vec![row]));
    }
    sets.retain(|(_, rows): &(Mark, Vec<usize>)| !rows.is_empty() && 3 * rows.len() <= 2 * count);
    sets.dedup();
    sets
}

impl<'a> Ledger<'a> {
    fn new(subject: &'a Subject<'a>, usual: &[Option<Kind>]) -> Self {
        let columns = subject.columns().iter().enumerate();
        let numbers = columns.filter(|column| usual[column.0] == Some(Kind::Number));
        Self {
            subject,
            series: numbers
                .map(|(j, column)| (j, Series::new((&column.values).into())))
                .collect(),
            whole: false,
        }
    }

    /// If a row of a large table outweighs those near it, turns to all of that column.
    fn widen(&mut self, labels: &[Label]) -> Result<bool> {
        let count = self.subject.rows();
        if count == self.subject.extract.records {
            return Ok(false);
        }
        let tried = |&row: &usize| row == 0 || row + 3 >= count || labels[row] == Label::Plain;
        let rows: Vec<usize> = (0..count).filter(tried).collect();
        let outweighs = |values: &[f64], row: usize| {
            let near = values[row.saturating_sub(20)..count.min(row + 21)].iter();
            let others = near
                .map(|x| x.abs())
                .filter(|&x| x > 0.0 && x < values[row].abs() / 4.0);
            others.clone().count() >= 5 && values[row].abs() > 2.0 * others.sum::<f64>()
        };
        let is_telling =
            |(_, series): &&(usize, Series)| rows.iter().any(|&row| outweighs(&series.values, row));
        let Some(&(column, _)) = self.series.iter().find(is_telling) else {
            return Ok(false);
        };
        if let Some(mut values) = (self.subject.whole_column)(column)? {
            values.resize(self.subject.extract.records, 0.0);
            (self.series, self.whole) = (vec![(column, Series::new(values.into()))], true);
        }
        Ok(self.whole)
    }

    fn find(&self, suspects: &[(Mark, Vec<usize>)]) -> Option<Totals> {
        // The more that are tried, the more will add up by chance.
        let shapes = suspects.iter().filter(|set| set.0 == Mark::Shape).count();
        let tried = suspects.iter().flat_map(|(mark, rows)| {
            let odds = if *mark == Mark::Shape { shapes } else { 1 };
            [Side::Above, Side::Below].map(|side| (*mark, rows, side, (odds as f64).log2()))
        });
        let likely = |totals: &Totals| totals.bits >= LIKELY;
        let mut found = tried.filter_map(|(mark, rows, side, odds)| {
            let totals = self.try_rows(mark, rows, side)?;
            Some(Totals {
                bits: totals.bits - odds,
                ..totals
            })
        });
        found.find(likely).or_else(|| self.tilings().find(likely))
    }

    /// Those of `rows` that add up, if most do in some column.
    fn try_rows(&self, mark: Mark, rows: &[usize], side: Side) -> Option<Totals> {
        let place = |&row: &usize| match self.whole {
            true => self.subject.extract.places[row].index,
            false => row,
        };
        let places: Vec<usize> = rows.iter().map(place).collect();
        let reach = match (mark, rows.len()) {
            (Mark::Size, _) | (Mark::Shape, 4..) => 0,
            (_, 1) if self.whole => usize::MAX,
            _ => REACH,
        };
        let fit =
            |(column, series): &(usize, Series)| Some((*column, series.fit(&places, side, reach)?));
        let mut fits: Vec<(usize, Fit)> = self.series.iter().filter_map(fit).collect();
        // A column that copies another proves nothing.
        fits.sort_by(|a, b| b.1.bits.total_cmp(&a.1.bits));
        fits.dedup_by_key(|fit| fit.1.bits);
        let (column, best) = fits.first()?;
        // A total has little in it but sums.
        let has_number = |(j, _): &&(usize, Series)| {
            let column = &self.subject.columns()[*j];
            column.values[rows[best.members[0]]] != 0.0
        };
        let others = self
            .series
            .iter()
            .filter(has_number)
            .count()
            .saturating_sub(fits.len());
        let cost = 2.0 * (1.0 + others as f64).log2();
        let net = |(_, fit): &(usize, Fit)| fit.bits - cost * fit.tries as f64;
        let bonus = match mark {
            Mark::Label => LABEL_BITS,
            Mark::Shape if rows[rows.len() - 1] + 1 == self.subject.rows() => END_BITS,
            _ => 0.0,
        };
        Some(Totals {
            rows: best.members.iter().map(|&i| rows[i]).collect(),
            column: *column,
            mark,
            bits: net(&fits[0])
                + fits[1..].iter().map(|fit| net(fit).max(0.0)).sum::<f64>()
                + bonus,
        })
    }

    /// Subtotals that look like any other row, in a column that is made of nothing but their runs.
    fn tilings(&self) -> impl Iterator<Item = Totals> {
        let sides = |series| [Side::Above, Side::Below].map(|side| (series, side));
        let tried = self.series.iter().filter(|_| !self.whole).flat_map(sides);
        tried.filter_map(|((column, series), side)| {
            let rows = series.tiling(side)?;
            let fit = series.fit(&rows, side, 0).filter(|fit| fit.tries > 1)?;
            // These rows were chosen for adding up, so each means less.
            let choice = (series.values.len() as f64 / rows.len() as f64).log2() + 2.0;
            let (column, bits) = (*column, fit.bits - choice * fit.tries as f64 - LIKELY);
            Some(Totals {
                rows,
                column,
                mark: Mark::Size,
                bits,
            })
        })
    }
}
