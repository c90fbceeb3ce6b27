//! Prints the rates, in GB/s, at which AES and SHA-256 make keystream in cache. For `bench/run.R`.

use fairdraw_core::generators::{Stream, StreamKind};
use std::hint::black_box;
use std::time::Instant;

fn rate(stream: &mut Stream) -> f64 {
    let (start, end) = (Instant::now(), stream.position() + 10_000_000);
    while stream.position() < end {
        let count = black_box(stream.peek(32, usize::MAX / 2)).len();
        stream.consume(count);
    }
    1e7 / start.elapsed().as_nanos() as f64
}

fn main() {
    for kind in [StreamKind::Aes, StreamKind::Sha256] {
        let mut stream = Stream::new(kind, b"1");
        let mut rates: Vec<f64> = (0..51).map(|_| rate(&mut stream)).collect();
        rates.sort_by(f64::total_cmp);
        println!("{}", rates[25]);
    }
}
