//! The ticket of one id.

use crate::generators::Prefix;
use crate::{Result, Watch};

/// A SHA-256 digest as four big-endian words, which compare as its hexadecimal text does.
pub type Ticket = [u64; 4];

/// What names a unit.
#[derive(Debug, Clone, Copy)]
pub enum Id<'a> {
    /// UTF-8, hashed as it stands.
    Text(&'a [u8]),
    /// Hashed in plain decimal.
    Whole(i64),
}

/// A row and its ticket. Holders compare by tier, and then by ticket.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Holder {
    /// The place of the row's priority among all, or 0 if there are none.
    pub tier: i32,
    /// The row's lowest ticket.
    pub ticket: Ticket,
    /// The row, from 1.
    pub row: i32,
}

/// Works out tickets under one key.
pub struct Issuer {
    key: Prefix,
    ending: Vec<u8>,
}

impl Issuer {
    /// The key is hashed here, once.
    pub fn new(key: &str) -> Self {
        Self {
            key: Prefix::new(&[key.as_bytes()]),
            ending: Vec::new(),
        }
    }

    /// The lowest of the digests of `key,id`, `key/2,id` and so on up to `key/entries,id`.
    pub fn ticket(&mut self, id: Id, entries: i32, watch: &mut Watch) -> Result<Ticket> {
        let (mut id_digits, mut entry_digits) = ([0; 20], [0; 20]);
        let id = match id {
            Id::Text(text) => text,
            Id::Whole(number) => decimal(number, &mut id_digits),
        };
        let work = 4 + id.len() / 16;
        let mut lowest = self.digest(&[b",", id]);
        for entry in 2..=entries {
            let entry = decimal(entry.into(), &mut entry_digits);
            lowest = lowest.min(self.digest(&[b"/", entry, b",", id]));
            watch.tick(work)?;
        }
        watch.tick(work).map(|()| lowest)
    }

    #[inline]
    fn digest(&mut self, parts: &[&[u8]]) -> Ticket {
        self.ending.clear();
        self.key.write_ending(parts, &mut self.ending);
        bytemuck::cast::<_, Ticket>(self.key.digest(&self.ending)).map(u64::from_be)
    }
}

/// Writes `number` at the end of `room`.
fn decimal(number: i64, room: &mut [u8; 20]) -> &[u8] {
    let (mut rest, mut start) = (number.unsigned_abs(), room.len());
    loop {
        start -= 1;
        room[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            break;
        }
    }
    if number < 0 {
        start -= 1;
        room[start] = b'-';
    }
    &room[start..]
}
