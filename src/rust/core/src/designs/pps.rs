//! Samples of a fixed size whose inclusion probabilities are exactly proportional to size.
//!
//! Units whose share reaches 1 are taken with certainty. With `k` places left and the other masses
//! summing to `W`, a unit of mass `w` then has the probability `k w / W`.

use super::chance::{DIGIT_BITS, chance, long_integer};
use super::masses::{Mass, Measures, quotient};
use crate::integers::bit_length;
use crate::memory::{ensure_room, push, zeroed};
use crate::{Error, Result, Source, Watch, samplers};
use num_bigint::BigUint;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[cfg(test)]
mod tests;

/// How to choose among the units that are not certain.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Deville and Tillé's pivotal method, in random order.
    Pivotal,
    /// Equally spaced points from a random start, in the given order.
    Systematic,
}

/// Each unit's share of a sample.
pub trait Shares {
    /// The double nearest to the share of `unit`, which counts from 0.
    fn of(&self, unit: usize) -> f64;

    /// Fills `out`, which has the sample's size, with the certain units and then those chosen.
    fn draw(
        &self,
        source: &mut dyn Source,
        method: Method,
        out: &mut [i32],
        watch: &mut Watch,
    ) -> Result<()>;
}

/// The shares of a sample of `size`. With `replace` they are expected numbers of draws, which may
/// pass 1, and serve only for [`Shares::of`].
pub fn shares<'a>(
    measures: Measures<'a>,
    size: usize,
    replace: bool,
    watch: &mut Watch,
) -> Result<Box<dyn Shares + 'a>> {
    let headroom = bit_length(size as u64).max(DIGIT_BITS + 1);
    Ok(if measures.bits + headroom <= u128::BITS {
        Box::new(Exact::<u128>::new(measures, size, replace, watch)?)
    } else {
        Box::new(Exact::<BigUint>::new(measures, size, replace, watch)?)
    })
}

struct Exact<'a, T> {
    measures: Measures<'a>,
    /// In increasing order, as are the `others` that have a positive mass.
    certain: Vec<u32>,
    others: Vec<u32>,
    /// `k`
    places: T,
    /// `W`
    total: T,
}

impl<'a, T: Mass> Exact<'a, T> {
    fn new(measures: Measures<'a>, size: usize, replace: bool, watch: &mut Watch) -> Result<Self> {
        let (mut total, mut largest, mut count) = (T::zero(), T::zero(), 0);
        let mut others = zeroed(measures.units() as u64)?;
        watch.each(measures.units(), |unit| {
            let mass: T = measures.mass(unit);
            others[count] = unit as u32;
            count += usize::from(!mass.is_zero());
            total += &mass;
            if mass > largest {
                largest = mass;
            }
        })?;
        others.truncate(count);
        if count < if replace { size.min(1) } else { size } {
            return Err(Error::Invalid(format!(
                "Cannot draw `size` = {size} units, as only {count} have a positive weight. Lower \
                 `size`."
            )));
        }
        let mut shares = Self {
            measures,
            certain: Vec::new(),
            others,
            places: T::from(size as u64),
            total,
        };
        if !replace && size > 0 && largest * &shares.places >= shares.total {
            shares.take_certain(size, watch)?;
        }
        Ok(shares)
    }

    /// Only the `size` largest can be certain, and taking one never lowers another's share.
    fn take_certain(&mut self, size: usize, watch: &mut Watch) -> Result<()> {
        ensure_room(size as u128 * u128::from(self.measures.bits / 8 + 48))?;
        let mut largest = BinaryHeap::with_capacity(size);
        for &unit in &self.others {
            let entry = Reverse((self.measures.mass::<T>(unit as usize), unit));
            if largest.len() < size {
                largest.push(entry);
            } else if let Some(mut least) = largest.peek_mut().filter(|least| entry < **least) {
                *least = entry;
            }
            watch.tick(4)?;
        }
        let mut largest: BinaryHeap<_> = largest.into_iter().map(|entry| entry.0).collect();
        while let Some((mass, unit)) = largest.pop()
            && mass.clone() * &self.places >= self.total
        {
            push(&mut self.certain, unit)?;
            self.total -= mass;
            self.places -= T::one();
            watch.tick(8)?;
        }
        self.certain.sort_unstable();
        let mut certain = self.certain.iter().peekable();
        self.others
            .retain(|unit| certain.next_if_eq(&unit).is_none());
        Ok(())
    }

    /// `k w`: the unit's probability, times `W`.
    #[inline]
    fn stake(&self, unit: u32) -> T {
        self.measures.mass::<T>(unit as usize) * &self.places
    }

    /// One unit holds a stake `a` below `W`, and meets each newcomer with its stake `b`. They play
    /// a fair game until one has 0 or `W`. `chance(p, q)` is true with probability `p / q`.
    fn pivotal(
        &self,
        order: impl Iterator<Item = u32>,
        mut chance: impl FnMut(T, &T) -> bool,
        mut select: impl FnMut(u32),
        watch: &mut Watch,
    ) -> Result<()> {
        // The first newcomer takes over for certain.
        let (mut holder, mut a) = (0, T::zero());
        for newcomer in order {
            let b = self.stake(newcomer);
            a += &b;
            if a < self.total {
                if chance(b, &a) {
                    holder = newcomer;
                }
            } else {
                a -= &self.total;
                if chance(self.total.clone() - b, &(self.total.clone() - &a)) {
                    select(std::mem::replace(&mut holder, newcomer));
                } else {
                    select(newcomer);
                }
            }
            watch.tick(2)?;
        }
        Ok(())
    }

    /// Lays the stakes end to end, and selects those that cover `start`, `start + W` and so on.
    fn systematic(&self, start: T, mut select: impl FnMut(u32), watch: &mut Watch) -> Result<()> {
        let mut ahead = start;
        watch.each(self.others.len(), |i| {
            let stake = self.stake(self.others[i]);
            if ahead < stake {
                select(self.others[i]);
                ahead += &self.total;
            }
            ahead -= stake;
        })
    }
}

impl<T: Mass> Shares for Exact<'_, T> {
    fn of(&self, unit: usize) -> f64 {
        if self.certain.binary_search(&(unit as u32)).is_ok() {
            1.0
        } else if self.total.is_zero() {
            0.0
        } else {
            quotient(&self.stake(unit as u32), &self.total)
        }
    }

    fn draw(
        &self,
        source: &mut dyn Source,
        method: Method,
        out: &mut [i32],
        watch: &mut Watch,
    ) -> Result<()> {
        let mut filled = 0;
        let mut select = |unit: u32| {
            out[filled] = unit as i32 + 1;
            filled += 1;
        };
        self.certain.iter().copied().for_each(&mut select);
        watch.tick(self.certain.len())?;
        if self.places.is_zero() {
            return Ok(());
        }
        if method == Method::Systematic {
            let start = long_integer(source, &self.total.clone().into());
            let start = T::try_from(start).ok().expect("it is below the total");
            return self.systematic(start, select, watch);
        }
        let count = self.others.len();
        let mut order = zeroed::<i32>(count as u64)?;
        samplers::indices(source, count as u64, count, &mut order, watch)?;
        let order = order.iter().map(|&i| self.others[i as usize - 1]);
        self.pivotal(order, |p, q| chance(source, p, q), select, watch)
    }
}
