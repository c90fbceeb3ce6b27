//! Who wins or loses a lottery whatever the seed.

use crate::r::boundary::respond;
use crate::r::vectors::{contents, copied};
use extendr_api::prelude::*;

// 1 for each entrant who is sure of a place, -1 if they cannot win, and otherwise 0. `kinds` has a
// bit for each of the `places` that they may have.
#[extendr]
fn rs_prospects(tiers: Robj, kinds: Robj, places: Robj) -> Robj {
    respond(|| {
        let each = contents::<i32>(&tiers)?
            .iter()
            .zip(contents::<i32>(&kinds)?);
        let entrants = Vec::from_iter(each.map(|(&tier, &kinds)| (tier, kinds as u32)));
        let places = Vec::from_iter(contents::<f64>(&places)?.iter().map(|&it| it as i64));
        let found = fairdraw_public::prospects(&entrants, &places);
        copied(&Vec::from_iter(found.into_iter().map(|it| it as i32)))
    })
}

extendr_module! {
    mod chances;
    fn rs_prospects;
}
