//! Tickets, and the lotteries and samples that follow from them. The R code has checked the ids.

use crate::boundary::{interrupted, respond};
use crate::ffi::SEXP;
use crate::transaction::draw;
use crate::vectors::{contents, copied, filled, optional, string_bytes, string_objects, strings};
use extendr_api::prelude::*;
use fairdraw_core::memory::push;
use fairdraw_core::tickets::{self, Holder, Id, Issuer, Kind, Ticket};
use fairdraw_core::{Result, Watch};

/// A vector of ids, none missing: UTF-8, or whole numbers.
enum Ids<'a> {
    Texts(&'a [SEXP]),
    Integers(&'a [i32]),
    Doubles(&'a [f64]),
}

impl<'a> Ids<'a> {
    fn new(ids: &'a Robj) -> Result<Self> {
        Ok(match ids.rtype() {
            Rtype::Integers => Self::Integers(contents(ids)?),
            Rtype::Doubles => Self::Doubles(contents(ids)?),
            _ => Self::Texts(string_objects(ids)?),
        })
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = Id<'a>> {
        let count = match self {
            Self::Texts(ids) => ids.len(),
            Self::Integers(ids) => ids.len(),
            Self::Doubles(ids) => ids.len(),
        };
        (0..count).map(|i| match *self {
            Self::Texts(ids) => Id::Text(string_bytes(&ids[i]).unwrap_or_default()),
            Self::Integers(ids) => Id::Whole(ids[i].into()),
            Self::Doubles(ids) => Id::Whole(ids[i] as i64),
        })
    }
}

fn hex(ticket: &Ticket) -> [u8; 64] {
    std::array::from_fn(|i| {
        b"0123456789abcdef"[(ticket[i / 16] >> (60 - i % 16 * 4)) as usize & 15]
    })
}

fn rows_and_tickets(holders: &[Holder]) -> Result<Robj> {
    let rows = filled(holders.len() as f64, |out| {
        Watch::new(&interrupted, 1).each(out.len(), |i| out[i] = holders[i].row)
    })?;
    let tickets = strings(holders.iter().map(|holder| hex(&holder.ticket)))?;
    Ok(list!(row = rows, ticket = tickets).into())
}

#[extendr]
fn rs_ticket_key(rng: Robj) -> Robj {
    respond(|| {
        draw(&rng, |engine, _| {
            strings([tickets::draw_key(engine.cryptographic()?)].iter())
        })
    })
}

#[extendr]
fn rs_tickets(key: &str, ids: Robj) -> Robj {
    respond(|| {
        let (mut issuer, watch) = (Issuer::new(key), &mut Watch::new(&interrupted, 1));
        let mut tickets = Vec::new();
        for id in Ids::new(&ids)?.iter() {
            push(&mut tickets, issuer.ticket(id, 1, watch)?)?;
        }
        strings(tickets.iter().map(hex))
    })
}

#[extendr]
fn rs_ticket_leads(key: &str, ids: Robj) -> Robj {
    respond(|| {
        let (mut issuer, watch) = (Issuer::new(key), &mut Watch::new(&interrupted, 1));
        let ids = Ids::new(&ids)?;
        filled(ids.iter().len() as f64, |out| {
            for (lead, id) in out.iter_mut().zip(ids.iter()) {
                *lead = (issuer.ticket(id, 1, watch)?[0] >> 16) as f64;
            }
            Ok(())
        })
    })
}

#[extendr]
fn rs_lowest_tickets(key: &str, ids: Robj, strata: Robj, sizes: Robj) -> Robj {
    respond(|| {
        let (ids, watch) = (Ids::new(&ids)?, &mut Watch::new(&interrupted, 1));
        let (strata, sizes) = (optional(&strata)?, contents(&sizes)?);
        rows_and_tickets(&tickets::lowest(key, ids.iter(), strata, sizes, watch)?)
    })
}

#[extendr]
fn rs_rank_entrants(key: &str, ids: Robj, entries: Robj, priority: Robj) -> Robj {
    respond(|| {
        let (ids, watch) = (Ids::new(&ids)?, &mut Watch::new(&interrupted, 1));
        let (entries, priority) = (optional(&entries)?, optional(&priority)?);
        rows_and_tickets(&tickets::rank(key, ids.iter(), entries, priority, watch)?)
    })
}

// `eligible` has, for each kind of place, a 0 or 1 for each row, or NULL if the kind is open.
#[extendr]
fn rs_award_places(ranked: Robj, places: Robj, eligible: List) -> Robj {
    respond(|| {
        let (eligible, mut kinds) = (eligible.values().collect::<Vec<_>>(), Vec::new());
        for (&places, eligible) in contents::<f64>(&places)?.iter().zip(&eligible) {
            let (places, eligible) = (places as usize, optional(eligible)?);
            kinds.push(Kind { places, eligible });
        }
        let watch = &mut Watch::new(&interrupted, 1);
        copied(&tickets::award(contents(&ranked)?, &kinds, watch)?)
    })
}

extendr_module! {
    mod tickets;
    fn rs_ticket_key;
    fn rs_tickets;
    fn rs_ticket_leads;
    fn rs_lowest_tickets;
    fn rs_rank_entrants;
    fn rs_award_places;
}
