//! Samples the lines of a text in one pass.

mod split;
mod table_signs;

use crate::text::Text;
use crate::{Error, Message, Result, Source, Watch};
pub use split::LineSampler;

/// Feeds all of `text` to `sampler`. If the text looks like a table whose lines are not its
/// records, this gives a sentence that says why. `header` is what the caller said, if anything.
pub fn read_all(
    sampler: &mut LineSampler,
    source: &mut dyn Source,
    text: &mut dyn Text,
    header: Option<bool>,
    watch: &mut Watch,
) -> Result<Option<Message>> {
    let mut feed = |piece: &[u8]| {
        piece.chunks(2048).try_for_each(|part| {
            sampler.feed(source, part)?;
            Ok(watch.tick(part.len())?)
        })
    };
    let mut tapped = Tapped {
        text,
        feed: &mut feed,
        failure: None,
    };
    let sign = table_signs::find(&mut tapped, header);
    let mut piece = Vec::new();
    while tapped.append(&mut piece)? {
        piece.clear();
    }
    sampler.finish()?;
    Ok(sign)
}

/// Text that goes to `feed` as well as to its reader. Once it has failed, it keeps failing.
struct Tapped<'a> {
    text: &'a mut dyn Text,
    feed: &'a mut dyn FnMut(&[u8]) -> Result<()>,
    failure: Option<Error>,
}

impl Text for Tapped<'_> {
    fn append(&mut self, out: &mut Vec<u8>) -> Result<bool> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let before = out.len();
        let more = self.text.append(out);
        let outcome = more.and_then(|more| (self.feed)(&out[before..]).map(|()| more));
        outcome.inspect_err(|error| self.failure = Some(error.clone()))
    }
}
