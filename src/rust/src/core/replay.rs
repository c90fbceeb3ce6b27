//! The draws of other programs, which audits have to redo.

use crate::r::boundary::{interrupted, progress, respond};
use crate::r::vectors::{
    contents, copied, filled, string_bytes, string_objects, strings, whole_numbers,
};
use extendr_api::prelude::*;
use fairdraw_core::memory::zeroed;
use fairdraw_core::replays::{self, Tickets};
use fairdraw_core::{Result, Watch};
use std::io::Write;

#[extendr]
fn rs_sample_rivest(n: f64, size: f64, seed: &str, replace: bool) -> Robj {
    respond(|| {
        let watch = &mut Watch::new(&interrupted, 1);
        whole_numbers!(n, size, |out| replays::rivest(
            seed, n as u64, replace, out, watch
        ))
    })
}

#[extendr]
fn rs_sample_ratstats(n: f64, size: f64, seed: f64) -> Robj {
    respond(|| {
        let watch = &mut Watch::new(&interrupted, 4);
        filled(size, |out| replays::ratstats(seed, n as u32, out, watch))
    })
}

fn finish(tickets: Tickets, replace: bool, digits: f64) -> Result<Robj> {
    let draws = tickets.draw(replace, digits as usize, &mut Watch::new(&interrupted, 1))?;
    let items: Vec<f64> = draws.iter().map(|draw| draw.item as f64).collect();
    let generations: Vec<i32> = draws.iter().map(|draw| draw.generation as i32).collect();
    Ok(list!(
        item = copied(&items)?,
        ticket = strings(draws.iter().map(|draw| format!("0.{}", draw.ticket)))?,
        generation = copied(&generations)?
    )
    .into())
}

// `ids` are strings in UTF-8, or whole doubles.
#[extendr]
fn rs_sample_consistent(ids: Robj, size: f64, seed: &str, replace: bool, digits: f64) -> Robj {
    respond(|| {
        let mut tickets = Tickets::new(seed, size as usize, ids.len() as u64)?;
        let (watch, mut text) = (&mut Watch::new(&interrupted, 1), Vec::new());
        for (item, id) in (1..).zip(string_objects(&ids)?) {
            let id = string_bytes(id).unwrap_or_default();
            tickets.offer(item, &[id]);
            watch.tick(8 + id.len() / 8)?;
        }
        for (item, &id) in (1..).zip(contents::<f64>(&ids)?) {
            text.clear();
            write!(text, "{}", id as i64).expect("a vector takes any bytes");
            tickets.offer(item, &[&text]);
            watch.tick(8)?;
        }
        finish(tickets, replace, digits)
    })
}

// `ids` is a list of character vectors in UTF-8, each as long as `counts`.
#[extendr]
fn rs_sample_arlo(
    ids: List,
    counts: Robj,
    size: f64,
    seed: &str,
    replace: bool,
    show: Robj,
) -> Robj {
    respond(|| {
        let (ids, counts): (Vec<Robj>, _) = (ids.values().collect(), contents::<f64>(&counts)?);
        let columns = ids.iter().map(string_objects).collect::<Result<Vec<_>>>()?;
        let batches = counts.iter().enumerate().map(|(row, &count)| {
            let cells = columns.iter().map(|column| string_bytes(&column[row]));
            (
                cells.map(|cell| str::from_utf8(cell?).ok()).collect(),
                count as u64,
            )
        });
        let mut tickets = Tickets::new(seed, size as usize, counts.iter().sum::<f64>() as u64)?;
        replays::offer_items(&mut tickets, batches, &mut progress(&show, 1 << 19))?;
        finish(tickets, replace, 18.0)
    })
}

// Whether some strings are all ASCII and all different, which R takes several times as long to say.
#[extendr]
fn rs_distinct_ascii(texts: Robj) -> Robj {
    respond(|| {
        let (texts, watch) = (string_objects(&texts)?, &mut Watch::new(&interrupted, 4));
        let (mut addresses, mut ascii) = (zeroed::<u64>(texts.len() as u64)?, true);
        watch.each(texts.len(), |i| {
            ascii &= string_bytes(&texts[i]).is_some_and(<[u8]>::is_ascii);
            // R keeps one copy of each.
            addresses[i] = texts[i] as u64;
        })?;
        addresses.sort_unstable();
        Ok((ascii && addresses.windows(2).all(|pair| pair[0] != pair[1])).into())
    })
}

extendr_module! {
    mod replay;
    fn rs_sample_rivest;
    fn rs_sample_ratstats;
    fn rs_sample_consistent;
    fn rs_sample_arlo;
    fn rs_distinct_ascii;
}
