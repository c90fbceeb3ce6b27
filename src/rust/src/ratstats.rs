//! Replays RAT-STATS.

use crate::boundary::{interrupted, respond};
use crate::vectors::filled;
use extendr_api::prelude::*;
use fairdraw_core::{Watch, ratstats};

#[extendr]
fn rs_sample_ratstats(n: f64, size: f64, seed: f64) -> Robj {
    respond(|| {
        let watch = &mut Watch::new(&interrupted, 4);
        filled(size, |out| ratstats::sample(seed, n as u32, out, watch))
    })
}

extendr_module! {
    mod ratstats;
    fn rs_sample_ratstats;
}
