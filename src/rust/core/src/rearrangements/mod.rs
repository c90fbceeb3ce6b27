//! The rearrangements of a permutation test, and the linear statistics of each.

use crate::integers::Bounds;
use crate::memory::zeroed;
use crate::{Result, Source, Watch, samplers};

mod inversion;

pub use inversion::{Inversion, keep_lowest};

/// Cells of rearrangements made at a time, when they are only summarised.
const CELLS: usize = 4096;

/// Where rearrangements come from.
pub enum Supply<'a> {
    /// At random.
    Drawn(&'a mut dyn Source),
    /// Each distinct one in turn. This holds the label that each unit gets in the next, and starts
    /// with each stratum's labels in increasing order, or with every sign 0.
    Listed(&'a mut [i32]),
}

/// A run of rearrangements of some units.
pub struct Rearrangements<'a, 'b> {
    /// The number of units.
    pub units: usize,
    /// The lengths of the strata, which lie end to end. A rearrangement gives each place a unit,
    /// from 1, of its stratum. With no strata at all, it gives each unit a 1 to keep its sign or a
    /// 0 to change it.
    pub strata: &'a [i32],
    /// Where they come from.
    pub supply: Supply<'b>,
}

/// A statistic of one value for each unit.
pub enum Linear<'a> {
    /// The sum of the values with their new signs.
    Signed,
    /// The sum of each place's weight times its unit's value. Places at the end may have none.
    Weighted(&'a [f64]),
    /// The sum of the values in each of so many groups, given each place's group from 1.
    Grouped(&'a [i32], usize),
    /// A difference of two groups' means, where each value is the total of a cluster.
    Contrast(Contrast<'a>),
}

/// The clusters of a two-group test. Their totals must add up to zero in each stratum.
pub struct Contrast<'a> {
    /// The number of rows in each cluster.
    pub sizes: &'a [i32],
    /// How many places at the start of each stratum are the first group's.
    pub firsts: &'a [i32],
}

impl Rearrangements<'_, '_> {
    /// Fills `out` with consecutive rearrangements.
    pub fn fill(&mut self, out: &mut [i32], watch: &mut Watch) -> Result<()> {
        let (units, strata) = (self.units, self.strata);
        match (&mut self.supply, strata) {
            (Supply::Drawn(source), []) => {
                samplers::integers(*source, Bounds::Fixed(2), 0, out, watch)
            }
            (Supply::Drawn(source), [_]) => {
                samplers::indices(*source, units as u64, units, out, watch)
            }
            (Supply::Drawn(source), _) => out.chunks_mut(units).try_for_each(|order| {
                spans(strata).try_for_each(|(start, len)| {
                    let part = &mut order[start..start + len];
                    samplers::indices(*source, len as u64, len, part, watch)?;
                    part.iter_mut().for_each(|unit| *unit += start as i32);
                    Ok(())
                })
            }),
            (Supply::Listed(labels), _) => out.chunks_mut(units).try_for_each(|order| {
                list_next(labels, strata, order);
                watch.tick(4 * units)
            }),
        }
    }

    /// Fills `out` with the statistic of consecutive rearrangements.
    pub fn summarise(
        &mut self,
        values: &[f64],
        statistic: &Linear,
        out: &mut [f64],
        watch: &mut Watch,
    ) -> Result<()> {
        let width = if let Linear::Grouped(_, count) = statistic {
            *count
        } else {
            1
        };
        if let (Supply::Drawn(source), [_], Linear::Weighted(weights)) =
            (&mut self.supply, self.strata, statistic)
        {
            return weigh_first_places(*source, values, weights, out, watch);
        }
        let at_once = CELLS.div_ceil(self.units);
        let mut cells = zeroed::<i32>((at_once * self.units) as u64)?;
        for results in out.chunks_mut(at_once * width) {
            let cells = &mut cells[..results.len() / width * self.units];
            self.fill(cells, watch)?;
            for (cells, result) in cells.chunks(self.units).zip(results.chunks_mut(width)) {
                statistic.apply(values, self.strata, cells, result);
            }
        }
        Ok(())
    }
}

/// The same sums as from whole permutations by `indices`, without the steps that cannot change
/// them. It deals the values themselves, and for places without a weight only uses up the draws.
fn weigh_first_places(
    source: &mut dyn Source,
    values: &[f64],
    weights: &[f64],
    out: &mut [f64],
    watch: &mut Watch,
) -> Result<()> {
    let units = values.len();
    let (mut picks, mut deck) = (zeroed::<u32>(units as u64)?, zeroed::<f64>(units as u64)?);
    for sum in out {
        source.fill_u32(Bounds::Falling(units as u64), &mut picks);
        deck.copy_from_slice(values);
        let mut total = 0.0;
        for ((&pick, weight), last) in picks.iter().zip(weights).zip((0..units).rev()) {
            total += weight * deck[pick as usize];
            deck[pick as usize] = deck[last];
        }
        *sum = total;
        watch.tick(units)?;
    }
    Ok(())
}

impl Linear<'_> {
    #[inline]
    fn apply(&self, values: &[f64], strata: &[i32], cells: &[i32], result: &mut [f64]) {
        let value = |unit: i32| values[unit as usize - 1];
        match self {
            Self::Signed => result[0] = dot(cells, values, |kept| f64::from(2 * kept - 1)),
            Self::Weighted(weights) => result[0] = dot(cells, weights, value),
            Self::Grouped(groups, _) => {
                result.fill(0.0);
                for (&unit, &group) in cells.iter().zip(*groups) {
                    result[group as usize - 1] += value(unit);
                }
            }
            Self::Contrast(contrast) => result[0] = contrast.apply(values, strata, cells),
        }
    }
}

impl Contrast<'_> {
    /// The strata's differences are averaged with the weights `m (n - m) / n`, for `m` of `n` rows
    /// in the first group. A difference times its weight is that group's total.
    fn apply(&self, totals: &[f64], strata: &[i32], cells: &[i32]) -> f64 {
        let (mut total, mut weight) = (0.0, 0.0);
        for ((start, len), &firsts) in spans(strata).zip(self.firsts) {
            let rows: i32 = self.sizes[start..start + len].iter().sum();
            let mut first_rows = 0;
            for &unit in &cells[start..start + firsts as usize] {
                total += totals[unit as usize - 1];
                first_rows += self.sizes[unit as usize - 1];
            }
            weight += f64::from(first_rows) * f64::from(rows - first_rows) / f64::from(rows);
        }
        if weight > 0.0 { total / weight } else { 0.0 }
    }
}

/// Four running sums keep the processor busy.
#[inline]
fn dot(cells: &[i32], weights: &[f64], value: impl Fn(i32) -> f64) -> f64 {
    let (cells, last_cells) = cells[..weights.len()].as_chunks::<4>();
    let (weights, last_weights) = weights.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (cells, weights) in cells.iter().zip(weights) {
        (0..4).for_each(|lane| sums[lane] += value(cells[lane]) * weights[lane]);
    }
    let rest = last_cells
        .iter()
        .zip(last_weights)
        .map(|(&cell, weight)| value(cell) * weight);
    sums.into_iter().chain(rest).sum()
}

fn spans(strata: &[i32]) -> impl Iterator<Item = (usize, usize)> {
    strata.iter().scan(0, |end, &len| {
        *end += len as usize;
        Some((*end - len as usize, len as usize))
    })
}

/// Writes the rearrangement that `labels` stand for, and moves them on as an odometer moves.
fn list_next(labels: &mut [i32], strata: &[i32], order: &mut [i32]) {
    let mut carry = true;
    if strata.is_empty() {
        order.copy_from_slice(labels);
        for sign in labels.iter_mut() {
            (*sign, carry) = (*sign ^ i32::from(carry), carry && *sign == 1);
        }
    }
    for (start, len) in spans(strata) {
        let order = &mut order[start..start + len];
        // A stable insertion sort by label. Where a list is short enough to make, few units move.
        for (i, &label) in labels[start..start + len].iter().enumerate() {
            let mut place = i;
            while place > 0 && labels[order[place - 1] as usize - 1] > label {
                order[place] = order[place - 1];
                place -= 1;
            }
            order[place] = (start + i + 1) as i32;
        }
        carry = carry && !next_in_order(&mut labels[start..start + len]);
    }
}

/// Steps to the next arrangement in dictionary order. After the last it goes back to the first,
/// and gives false.
fn next_in_order(labels: &mut [i32]) -> bool {
    let Some(pivot) = labels.windows(2).rposition(|pair| pair[0] < pair[1]) else {
        labels.reverse();
        return false;
    };
    let larger = labels.iter().rposition(|&label| label > labels[pivot]);
    labels.swap(pivot, larger.expect("the pivot's neighbour is larger"));
    labels[pivot + 1..].reverse();
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn listing_meets_each_distinct_rearrangement_once() {
        // 4! / (2! 1! 1!) times 3! / (1! 2!), and 2^5.
        let cases: [(&[i32], &[i32], usize); 2] =
            [(&[1, 1, 2, 3, 1, 2, 2], &[4, 3], 36), (&[0; 5], &[], 32)];
        for (start, strata, count) in cases {
            let (mut labels, units) = (start.to_vec(), start.len());
            let (supply, mut out) = (Supply::Listed(&mut labels), vec![0; count * units]);
            Rearrangements {
                units,
                strata,
                supply,
            }
            .fill(&mut out, &mut Watch::never())
            .unwrap();
            assert_eq!(out.chunks(units).collect::<BTreeSet<_>>().len(), count);
            assert_eq!(labels, start);
        }
    }
}
