//! Draws from streams of unknown length.

use crate::boundary::{interrupted, respond};
use crate::chunks::Chunks;
use crate::transaction::draw;
use crate::vectors::{copied, doubles, strings};
use extendr_api::prelude::*;
use fairdraw_core::lines::{Decoder, LineSampler, read_all};
use fairdraw_core::memory::{push, zeroed};
use fairdraw_core::samplers::reservoir::{choose_slot, place};
use fairdraw_core::{Error, Watch};
use std::io::BufReader;

// Which of the next `count` items enter the reservoir, from 1, and their slots, from 0.
#[extendr]
fn rs_reservoir_offer(size: f64, seen: f64, count: f64, rng: Robj) -> Robj {
    respond(|| {
        draw(&rng, |engine, watch| {
            let (mut items, mut slots) = (Vec::new(), Vec::new());
            for item in 0..count as u64 {
                if let Some(slot) =
                    choose_slot(engine.cryptographic()?, seen as u64 + item, size as u64)
                {
                    push(&mut items, item as f64 + 1.0)?;
                    push(&mut slots, slot as f64)?;
                }
                watch.tick(1)?;
            }
            Ok(list!(items = copied(&items)?, slots = copied(&slots)?).into())
        })
    })
}

// Plays out the `slots` of the items that follow the `held` ones. Gives, for each slot of the
// reservoir, the number of its item among them all.
#[extendr]
fn rs_reservoir_settle(size: f64, held: f64, slots: Robj) -> Robj {
    respond(|| {
        let watch = &mut Watch::new(&interrupted, 1);
        let mut order = zeroed::<f64>(held as u64)?;
        watch.each(order.len(), |i| order[i] = i as f64 + 1.0)?;
        for (i, &slot) in doubles(&slots)?.iter().enumerate() {
            if !(0.0..size.min(order.len() as f64 + 1.0)).contains(&slot) {
                return Err(Error::Invalid("The reservoir is damaged.".into()));
            }
            place(
                &mut order,
                size as u64,
                slot as usize,
                held + i as f64 + 1.0,
            )?;
            watch.tick(1)?;
        }
        copied(&order)
    })
}

#[extendr]
fn rs_sample_lines(read: Robj, size: f64, header: bool, encoding: Robj, rng: Robj) -> Robj {
    respond(|| {
        let mut decoder = Decoder::new(encoding.as_str())?;
        draw(&rng, |engine, watch| {
            let mut sampler = LineSampler::new(size as u64, header);
            let input = BufReader::with_capacity(1 << 16, Chunks::new(&read));
            read_all(
                &mut sampler,
                engine.cryptographic()?,
                &mut decoder,
                input,
                watch,
            )?;
            let header = strings(sampler.header.as_slice(), watch)?;
            Ok(list!(header = header, lines = strings(&sampler.sample, watch)?).into())
        })
    })
}

extendr_module! {
    mod reservoirs;
    fn rs_reservoir_offer;
    fn rs_reservoir_settle;
    fn rs_sample_lines;
}
