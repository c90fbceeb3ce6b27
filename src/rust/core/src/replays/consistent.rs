//! Rivest's consistent sampling, as in version 1.0.10 of the Python package `consistent_sampler`.
//!
//! Each id has a ticket, a decimal fraction that depends only on it and the seed. A draw takes the
//! smallest. Tickets are held here without their "0.".

use crate::generators::Prefix;
use crate::memory::ensure_room;
use crate::{Result, Watch};
use num_bigint::BigUint;
use sha2::{Digest, Sha256};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many of a ticket's digits are worked out to see whether it can matter.
const LEAD: usize = 8;

/// One draw.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Draw {
    /// The ticket's digits.
    pub ticket: String,
    /// The caller's number for the id. Two ids share a ticket only if SHA-256 collides.
    pub item: u64,
    /// 1 for the id's first draw.
    pub generation: u32,
}

/// The smallest first tickets so far. Those of a sample's size are all that it can reach.
pub struct Tickets {
    prefix: Prefix,
    /// The ends of the last two ids' messages, and the number of the last, which is not yet hashed.
    /// Hashing a message that was written just now would stall the processor.
    endings: [Vec<u8>; 2],
    pending: Option<u64>,
    size: usize,
    smallest: BinaryHeap<Draw>,
    /// No ticket whose lead is above this can join them.
    bound: u32,
}

impl Tickets {
    /// For a sample of `size` from about `ids` ids.
    pub fn new(seed: &str, size: usize, ids: u64) -> Result<Self> {
        // A ticket gains a leading nine for every 2.3 draws of its id.
        ensure_room(size as u128 * (400 + size as u128 / u128::from(ids.max(1))))?;
        Ok(Self {
            prefix: Prefix::new(&[hex::encode(Sha256::digest(seed)).as_bytes()]),
            endings: Default::default(),
            pending: None,
            size,
            smallest: BinaryHeap::new(),
            bound: u32::MAX,
        })
    }

    /// Adds the id that `parts` make, in UTF-8.
    #[inline]
    pub fn offer(&mut self, item: u64, parts: &[&[u8]]) {
        self.endings[1].clear();
        self.prefix.write_ending(parts, &mut self.endings[1]);
        self.hash_pending();
        self.endings.swap(0, 1);
        self.pending = Some(item);
    }

    #[inline]
    fn hash_pending(&mut self) {
        if let Some(item) = self.pending.take() {
            let digest = self.prefix.digest(&self.endings[0]);
            if lead(&digest) <= self.bound {
                self.keep(item, &digest);
            }
        }
    }

    #[cold]
    fn keep(&mut self, item: u64, digest: &[u8]) {
        self.smallest.push(Draw {
            ticket: digits(digest),
            item,
            generation: 1,
        });
        if self.smallest.len() > self.size {
            self.smallest.pop();
            let largest = self
                .smallest
                .peek()
                .and_then(|draw| draw.ticket[..LEAD].parse().ok());
            self.bound = largest.unwrap_or(0);
        }
    }

    /// The draws in order. Each ticket keeps its leading nines and `shown` more digits.
    pub fn draw(mut self, replace: bool, shown: usize, watch: &mut Watch) -> Result<Vec<Draw>> {
        self.hash_pending();
        let mut waiting: BinaryHeap<_> = self.smallest.into_iter().map(Reverse).collect();
        let mut draws = Vec::new();
        while draws.len() < self.size
            && let Some(Reverse(mut draw)) = waiting.pop()
        {
            if replace {
                waiting.push(Reverse(Draw {
                    ticket: next_ticket(&draw.ticket),
                    item: draw.item,
                    generation: draw.generation + 1,
                }));
            }
            watch.tick(4 * draw.ticket.len())?;
            draw.ticket
                .truncate(nines(&draw.ticket).len().saturating_add(shown));
            draws.push(draw);
        }
        Ok(draws)
    }
}

/// The hash in decimal, with at least 64 digits, backwards.
fn digits(digest: &[u8]) -> String {
    let decimal = format!("{:064}", BigUint::from_bytes_be(digest));
    decimal.chars().rev().collect()
}

/// The first [`LEAD`] of [`digits`] as a number. They need only the hash's remainder.
#[inline]
fn lead(digest: &[u8; 32]) -> u32 {
    const MODULUS: u64 = 10u64.pow(LEAD as u32);
    let (mut sum, mut place) = (0, 1);
    for word in digest.as_chunks().0.iter().rev() {
        sum += u64::from(u32::from_be_bytes(*word)) * place;
        place = (place << 32) % MODULUS;
    }
    let last = (sum % MODULUS) as u32;
    (0..LEAD as u32).fold(0, |lead, i| 10 * lead + last / 10u32.pow(i) % 10)
}

fn nines(ticket: &str) -> &str {
    &ticket[..ticket.len() - ticket.trim_start_matches('9').len()]
}

/// A uniform ticket above this one, by rejection.
fn next_ticket(ticket: &str) -> String {
    let least = format!("{ticket}0");
    let candidate =
        |i: u64| nines(ticket).to_owned() + &digits(&Sha256::digest(format!("0.{ticket}:{i}")));
    let found = (1..).map(candidate).find(|candidate| *candidate > least);
    found.expect("the range has no end")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lead_is_the_start_of_the_ticket() {
        let hashes = (0..2000u32).map(|i| Sha256::digest(i.to_be_bytes()).into());
        for digest in hashes.chain([[0; 32], [255; 32]]) {
            assert_eq!(format!("{:08}", lead(&digest)), digits(&digest)[..LEAD]);
        }
    }
}
