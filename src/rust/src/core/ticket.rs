//! Tickets, and the lotteries and samples that follow from them. The R code has checked the ids.

use crate::r::boundary::{guarded_object, interrupted, respond};
use crate::r::ffi::SEXP;
use crate::r::transaction::draw;
use crate::r::vectors::{
    contents, copied, filled, optional, string_bytes, string_objects, strings,
};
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

/// From this many tickets on, their strings are made only on demand. See `ticket-text.c`.
const MANY: usize = 1 << 13;

// As in `ffi.rs`, `SEXP` is a plain pointer.
#[allow(improper_ctypes)]
unsafe extern "C" {
    fn fairdraw_ticket_text(bytes: SEXP) -> SEXP;
}

/// The tickets as a character vector, in hexadecimal.
fn texts(tickets: impl ExactSizeIterator<Item = Ticket>) -> Result<Robj> {
    if tickets.len() < MANY {
        return strings(tickets.map(|[a, b, c, d]| format!("{a:016x}{b:016x}{c:016x}{d:016x}")));
    }
    let bytes = filled::<u8>((size_of::<Ticket>() * tickets.len()) as f64, |out| {
        for (bytes, ticket) in out.as_chunks_mut::<32>().0.iter_mut().zip(tickets) {
            *bytes = bytemuck::cast(ticket.map(u64::to_be));
        }
        Ok(())
    })?;
    // SAFETY: the call is guarded, and `bytes` is protected.
    guarded_object(|| unsafe { fairdraw_ticket_text(bytes.get()) })
}

fn rows_and_tickets(holders: &[Holder]) -> Result<Robj> {
    let rows = filled(holders.len() as f64, |out| {
        Watch::new(&interrupted, 1).each(out.len(), |i| out[i] = holders[i].row)
    })?;
    let tickets = texts(holders.iter().map(|holder| holder.ticket))?;
    Ok(list!(row = rows, ticket = tickets).into())
}

// 1 for each text in UTF-8 that is NA, or has no characters but those up to U+0020 and U+00A0.
#[extendr]
fn rs_blank_texts(texts: Robj) -> Robj {
    let is_blank = |mut text: &[u8]| {
        while let [0..=b' ', rest @ ..] | [0xc2, 0xa0, rest @ ..] = text {
            text = rest;
        }
        text.is_empty()
    };
    respond(|| {
        let texts = string_objects(&texts)?;
        filled::<i32>(texts.len() as f64, |out| {
            Watch::new(&interrupted, 1).each(out.len(), |i| {
                out[i] = string_bytes(&texts[i]).is_none_or(is_blank).into();
            })
        })
    })
}

#[extendr]
fn rs_ticket_key(rng: Robj) -> Robj {
    respond(|| {
        draw(&rng, |engine, _| {
            strings([fairdraw_core::samplers::draw_key(engine.cryptographic()?)].iter())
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
        texts(tickets.into_iter())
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
fn rs_rank_entrants(key: &str, ids: Robj, entries: Robj, tiers: Robj) -> Robj {
    respond(|| {
        let (ids, watch) = (Ids::new(&ids)?, &mut Watch::new(&interrupted, 1));
        let (entries, tiers) = (optional(&entries)?, optional(&tiers)?);
        rows_and_tickets(&tickets::rank(key, ids.iter(), entries, tiers, watch)?)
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
    mod ticket;
    fn rs_blank_texts;
    fn rs_ticket_key;
    fn rs_tickets;
    fn rs_ticket_leads;
    fn rs_lowest_tickets;
    fn rs_rank_entrants;
    fn rs_award_places;
}
