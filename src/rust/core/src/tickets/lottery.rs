//! A ranking of all entrants, and the places that follow from it.

use super::ticket::{Holder, Id, Issuer};
use crate::memory::{ensure_room, reserved, zeroed};
use crate::{Result, Watch};

/// All entrants, by tier and then by ticket, lowest first. `entries` are at least 1.
pub fn rank<'a>(
    key: &str,
    ids: impl ExactSizeIterator<Item = Id<'a>>,
    entries: Option<&[i32]>,
    tiers: Option<&[i32]>,
    watch: &mut Watch,
) -> Result<Vec<Holder>> {
    let (mut holders, count) = (Vec::new(), ids.len());
    ensure_room((size_of::<Holder>() * count) as u128)?;
    reserved::<Holder>(holders.try_reserve_exact(count), count)?;
    let mut issuer = Issuer::new(key);
    for (i, id) in ids.enumerate() {
        let ticket = issuer.ticket(id, entries.map_or(1, |entries| entries[i]), watch)?;
        let (tier, row) = (tiers.map_or(0, |tiers| tiers[i]), i as i32 + 1);
        holders.push(Holder { tier, ticket, row });
    }
    holders.sort_unstable();
    Ok(holders)
}

/// A kind of place.
pub struct Kind<'a> {
    /// How many places there are of it.
    pub places: usize,
    /// For each row, whether it may have one (not 0). An open kind has no such list.
    pub eligible: Option<&'a [i32]>,
}

/// For each of the `ranked` rows, the number of the kind of place that it wins, or 0.
///
/// Each kind in turn goes to the best-ranked eligible rows that have no place yet. The places that
/// none could fill are then given to anyone, under the number after the last kind's.
pub fn award(ranked: &[i32], kinds: &[Kind], watch: &mut Watch) -> Result<Vec<i32>> {
    let mut won = zeroed::<i32>(ranked.len() as u64)?;
    let mut fill = |kind: &Kind, number: usize| {
        let may_have = |row: i32| kind.eligible.is_none_or(|rows| rows[row as usize - 1] != 0);
        let waiting = won.iter_mut().zip(ranked);
        let next = waiting.filter(|(won, row)| **won == 0 && may_have(**row));
        let mut left = kind.places;
        for (won, _) in next.take(kind.places) {
            *won = number as i32;
            left -= 1;
        }
        watch.tick(ranked.len()).map(|()| left)
    };
    let mut unfilled = Kind {
        places: 0,
        eligible: None,
    };
    for (i, kind) in kinds.iter().enumerate() {
        unfilled.places = unfilled.places.saturating_add(fill(kind, i + 1)?);
    }
    fill(&unfilled, kinds.len() + 1)?;
    Ok(won)
}
