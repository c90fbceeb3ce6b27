//! The arithmetic of totals: whether a value is the sum of a run next to it, and how unlikely that
//! is to be chance.

use num_integer::Integer;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// How many other totals a run may reach across.
const LEVELS: usize = 200;

/// What a supposed total that does not add up takes from the evidence.
const MISS_BITS: f64 = 4.0;

/// A way to look from a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
}

/// A run that adds up to a value.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Run {
    /// Its values other than zero.
    terms: usize,
    /// Roughly, chance gives such a run once in 2^`bits` tries.
    bits: f64,
}

/// How well some values do as the totals of a column.
#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    /// Which of them add up.
    pub members: Vec<usize>,
    /// How many of those are evidence.
    pub tries: usize,
    /// That evidence.
    pub bits: f64,
}

/// A column of numbers, with 0 where there is none.
pub struct Series<'a> {
    pub values: Cow<'a, [f64]>,
    /// The largest amount that its values seem to be multiples of.
    step: f64,
    has_negative: bool,
}

/// The sum of some values, and how many are not zero.
#[derive(Debug, Clone, Copy, Default)]
struct Sum {
    value: f64,
    terms: usize,
}

impl Sum {
    fn plus(self, value: f64) -> Self {
        Self {
            value: self.value + value,
            terms: self.terms + usize::from(value != 0.0),
        }
    }
}

impl<'a> Series<'a> {
    pub fn new(values: Cow<'a, [f64]>) -> Self {
        let some = values.iter().step_by(values.len() / 64 + 1);
        let millionths = some.map(|value| (value.abs() * 1e6).round() as u64);
        Self {
            step: millionths.fold(0, |step, value| value.gcd(&step)).max(1) as f64 / 1e6,
            has_negative: values.iter().any(|&value| value < 0.0),
            values,
        }
    }

    /// How the values at `places` do as totals, if two in three add up. A run lies on one `side`,
    /// and may end anywhere within `reach` rows.
    pub fn fit(&self, places: &[usize], side: Side, reach: usize) -> Option<Fit> {
        let (mut runs, mut misses) = (Vec::new(), 0);
        for (i, &at) in places.iter().enumerate() {
            let free = || Some(self.free_run(at, side, reach)?.0);
            match self.bounded_run(at, side, places).or_else(free) {
                Some(run) => runs.push((i, run)),
                None if misses > runs.len() / 2 + 1 => return None,
                None => misses += 1,
            }
        }
        let sums = || runs.iter().filter(|run| run.1.terms > 1);
        if 2 * misses > runs.len() || 3 * sums().count() < runs.len() || runs.is_empty() {
            return None;
        }
        // A value that records have too is like them, and one that comes up again is a pattern.
        let value = |&(i, _): &(usize, Run)| self.values[places[i]].to_bits();
        let mut fresh: FxHashSet<u64> = sums().map(value).collect();
        for (place, other) in self.values.iter().enumerate() {
            if fresh.contains(&other.to_bits()) && places.binary_search(&place).is_err() {
                fresh.remove(&other.to_bits());
            }
        }
        let evidence = sums().filter(|run| fresh.remove(&value(run)));
        let bits: Vec<f64> = evidence.map(|run| run.1.bits).collect();
        (!bits.is_empty()).then(|| Fit {
            members: runs.iter().map(|run| run.0).collect(),
            tries: bits.len(),
            bits: bits.iter().sum::<f64>() - MISS_BITS * misses as f64,
        })
    }

    /// The run, if `sum` is `total`. Amounts that were rounded for display may be a little off.
    fn run(&self, sum: Sum, total: f64) -> Option<Run> {
        let error = (sum.value - total).abs();
        let fractional = self.step < 1.0 && sum.terms > 2;
        let rounding = if fractional {
            self.step.min(0.01) * (sum.terms as f64).sqrt() * 0.6
        } else {
            0.0
        };
        let near = error <= 1e-9 * total.abs() || error <= rounding.min(1e-4 * total.abs());
        let chances = (total.abs() / (self.step + 2.0 * error)).clamp(1.0, 1e6);
        (near && sum.terms > 0 && total != 0.0).then(|| Run {
            terms: sum.terms,
            bits: chances.log2() + self.bits_of_size(sum.terms),
        })
    }

    /// A sum of many values is far larger than any of them, unless they cancel.
    fn bits_of_size(&self, terms: usize) -> f64 {
        match self.has_negative {
            true => 0.0,
            false => 2.0 * (terms.max(2) as f64 - 1.0).log2(),
        }
    }

    /// The places on one `side` of `at`, nearest first.
    fn beside(&self, at: usize, side: Side) -> impl Iterator<Item = usize> {
        let (count, step) = match side {
            Side::Above => (at, -1),
            Side::Below => (self.values.len() - 1 - at, 1),
        };
        (1..=count as isize).map(move |i| at.wrapping_add_signed(step * i))
    }

    /// The run that ends at one of the other `totals`, which increase, or at the table's edge.
    /// Those totals are not terms.
    fn bounded_run(&self, at: usize, side: Side, totals: &[usize]) -> Option<Run> {
        let (total, mut sum) = (self.values[at], Sum::default());
        let rank = totals.partition_point(|&other| other < at);
        let nth_bound = |n: usize| match side {
            Side::Above => totals.get(rank.wrapping_sub(n + 1)),
            Side::Below => totals.get(rank + n + 1),
        };
        let mut passed = 0;
        for place in self.beside(at, side) {
            if nth_bound(passed) != Some(&place) {
                sum = sum.plus(self.values[place]);
            } else if let Some(run) = self.run(sum, total) {
                return Some(run);
            } else {
                passed += 1;
            }
            if passed > LEVELS || self.is_past(sum, total) {
                return None;
            }
        }
        self.run(sum, total)
    }

    /// The run that ends wherever it adds up, within `reach` rows, and its farthest place. So many
    /// ends are tried that it means less.
    fn free_run(&self, at: usize, side: Side, reach: usize) -> Option<(Run, usize)> {
        let (total, mut sum) = (self.values[at], Sum::default());
        for place in self.beside(at, side).take(reach) {
            sum = sum.plus(self.values[place]);
            if (sum.value - total).abs() <= 1e-9 * total.abs() {
                let mut run = self.run(sum, total)?;
                run.bits -= (sum.terms as f64).log2() + 1.0;
                return Some((run, place));
            } else if self.is_past(sum, total) {
                break;
            }
        }
        None
    }

    fn is_past(&self, sum: Sum, total: f64) -> bool {
        !self.has_negative && sum.value > 1.001 * total
    }

    /// The totals, in order, if the whole column is runs that each have theirs on one end, and
    /// perhaps a grand total beyond the last. Their runs are on this `side`.
    pub fn tiling(&self, side: Side) -> Option<Vec<usize>> {
        let len = self.values.len();
        let (mut at, step) = match side {
            Side::Above => (len.checked_sub(1)?, -1),
            Side::Below => (0, 1),
        };
        let mut totals = Vec::new();
        let all = self
            .values
            .iter()
            .fold(Sum::default(), |sum, &x| sum.plus(x));
        let third = Sum {
            value: all.value / 3.0,
            terms: all.terms / 2,
        };
        if self.run(third, self.values[at]).is_some() {
            totals.push(at);
            at = at.wrapping_add_signed(step);
        }
        while at < len {
            let (_, end) = self.free_run(at, side, len)?;
            totals.push(at);
            let mut beyond = self.beside(end, side);
            at = beyond
                .find(|&place| self.values[place] != 0.0)
                .unwrap_or(len);
        }
        totals.sort_unstable();
        Some(totals)
    }
}
