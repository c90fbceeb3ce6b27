//! The constants of a linear congruential generator.

use crate::{Error, Result};

/// `x -> (a x + c) mod m`, with `a` and `c` below `m`, and `m` from 1 to 2^64.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lcg {
    pub(crate) a: u128,
    pub(crate) c: u128,
    pub(crate) m: u128,
}

impl Lcg {
    /// Reduces `a` and `c` modulo `m`.
    pub fn new(a: u128, c: u128, m: u128) -> Result<Self> {
        if !(1..=1 << 64).contains(&m) {
            return Err(Error::Invalid(format!(
                "`m` must be from 1 to 2^64, not {m}."
            )));
        }
        Ok(Self {
            a: a % m,
            c: c % m,
            m,
        })
    }

    /// The state after `x`.
    pub fn step(self, x: u64) -> u64 {
        ((self.a * u128::from(x) + self.c) % self.m) as u64
    }
}

/// Reads whole numbers separated by commas.
pub fn parse_numbers(text: &str) -> Result<Vec<u128>> {
    let parse = |number: &str| {
        let invalid =
            |_| Error::Invalid(format!("\"{number}\" is not a whole number below 2^128."));
        number.parse().map_err(invalid)
    };
    text.split(',').map(parse).collect()
}
