//! Times the parts of a draw apart from R, on each kernel, in nanoseconds for each value.

use fairdraw_core::Watch;
use fairdraw_core::generators::{Stream, StreamKind};
use fairdraw_core::integers::Bounds;
use fairdraw_core::integers::kernels::Kernel;
use fairdraw_core::samplers::indices;
use fairdraw_core::variates::Shape;
use std::hint::black_box;
use std::time::Instant;

/// The best of many short runs, since the machine only ever adds time.
fn report(name: &str, values: usize, mut work: impl FnMut()) {
    let repeats = 1 + 200_000 / values;
    let run = |_| {
        let start = Instant::now();
        (0..repeats).for_each(|_| work());
        start.elapsed().as_secs_f64()
    };
    let best = (0..100).map(run).fold(f64::MAX, f64::min);
    println!("{name:<44}{:6.2}", 1e9 * best / (repeats * values) as f64);
}

fn main() {
    for kind in [StreamKind::Aes, StreamKind::Sha256] {
        let mut stream = Stream::new(kind, b"1");
        report(&format!("{kind:?} keystream, 4 bytes"), 2048, || {
            let count = black_box(stream.peek(32, 8192)).len();
            stream.consume(count);
        });
    }
    let stream = &mut Stream::new(StreamKind::Aes, b"1");
    for kernel in Kernel::available() {
        let name = |what: &str| format!("{}: {what}", kernel.name());
        for n in [100, 1000, 10_000, 100_000] {
            let (mut picks, mut deck) = (vec![0; n], vec![0i32; n]);
            report(&name(&format!("keystream and rejection, {n}")), n, || {
                kernel.fill_u32(stream, Bounds::Falling(n as u64), black_box(&mut picks));
            });
            report(&name(&format!("swaps, {n}")), n, || {
                kernel.swap_with_picks(black_box(&mut deck), 0, bytemuck::cast_slice(&picks));
            });
        }
        let (mut narrow, mut wide, mut doubles) = ([0; 1024], [0; 1024], [0.0; 1024]);
        report(&name("integers below 2^20 + 1"), 1024, || {
            kernel.fill_u32(stream, Bounds::Fixed((1 << 20) + 1), black_box(&mut narrow));
        });
        report(&name("integers below 10^12"), 1024, || {
            kernel.fill_u64(stream, Bounds::Fixed(10u64.pow(12)), black_box(&mut wide));
        });
        for shape in [Shape::Normal, Shape::Exponential] {
            report(&name(&format!("{shape:?}")), 1024, || {
                shape.fill_on(kernel, stream, black_box(&mut doubles))
            });
        }
    }
    for (n, size) in [
        (100, 10),
        (20, 20),
        (1000, 1000),
        (10_000, 10_000),
        (100_000, 100_000),
        (1_000_000, 1_000_000),
        (1_000_000, 1000),
    ] {
        let mut out = vec![0i32; size];
        report(&format!("{size} of {n}"), size, || {
            indices(stream, n, size, black_box(&mut out), &mut Watch::never()).expect("it fits");
        });
    }
}
