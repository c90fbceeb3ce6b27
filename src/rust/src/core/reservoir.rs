//! Draws from streams of unknown length.

use crate::r::boundary::{interrupted, respond};
use crate::r::transaction::draw;
use crate::r::vectors::{contents, copied};
use extendr_api::prelude::*;
use fairdraw_core::memory::{push, zeroed};
use fairdraw_core::samplers::reservoir::{choose_slot, place};
use fairdraw_core::{Error, Watch};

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
        for (i, &slot) in contents::<f64>(&slots)?.iter().enumerate() {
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

extendr_module! {
    mod reservoir;
    fn rs_reservoir_offer;
    fn rs_reservoir_settle;
}
