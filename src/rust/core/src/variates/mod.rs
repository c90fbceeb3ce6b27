//! Normal and exponential variates, by Marsaglia and Tsang's ziggurat with 1,024 layers.
//!
//! [`Shape::draw`] is the definition. It uses only IEEE arithmetic and the crate `libm`, so the
//! draws do not depend on the platform.

mod tables;

use crate::generators::{Engine, Stream};
use crate::integers::kernels::{Kernel, Layers};
use crate::{Result, Source, Watch};
use std::sync::OnceLock;

/// Variates made between ticks of the watch.
const BATCH: usize = 4096;

/// A distribution.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// With mean 0 and standard deviation 1.
    Normal,
    /// With rate 1.
    Exponential,
}

impl Shape {
    /// The layers, which have equal areas. Layer 0 is the lowest, and stands for the tail too.
    pub fn layers(self) -> Layers {
        let (edges, signed) = match self {
            Self::Normal => (&tables::NORMAL, true),
            Self::Exponential => (&tables::EXPONENTIAL, false),
        };
        Layers {
            edges: bytemuck::cast_ref(edges),
            signed,
        }
    }

    /// The density, scaled to be 1 at 0.
    pub fn density(self, x: f64) -> f64 {
        match self {
            Self::Normal => libm::exp(-0.5 * x * x),
            Self::Exponential => libm::exp(-x),
        }
    }

    /// The density at each edge.
    fn heights(self) -> &'static [f64] {
        static HEIGHTS: [OnceLock<Vec<f64>>; 2] = [OnceLock::new(), OnceLock::new()];
        let heights = || {
            self.layers()
                .edges
                .iter()
                .map(|&edge| self.density(edge))
                .collect()
        };
        HEIGHTS[self as usize].get_or_init(heights)
    }

    /// One variate.
    pub fn draw<S: Source + ?Sized>(self, source: &mut S) -> f64 {
        let layers = self.layers();
        loop {
            let word = source.below(1 << 32) << 32 | source.below(1 << 32);
            let (layer, x) = layers.point(word);
            let inner = layers.edges[layer + 1];
            if x < inner {
                return layers.with_sign(x, word);
            }
            if layer == 0 {
                return layers.with_sign(self.tail(inner, source), word);
            }
            let (low, high) = (self.heights()[layer], self.heights()[layer + 1]);
            if low + source.uniform() * (high - low) < self.density(x) {
                return layers.with_sign(x, word);
            }
        }
    }

    fn tail<S: Source + ?Sized>(self, start: f64, source: &mut S) -> f64 {
        let mut exponential = || -libm::log(source.uniform());
        if self == Self::Exponential {
            return start + exponential();
        }
        loop {
            let beyond = exponential() / start;
            if beyond * beyond < 2.0 * exponential() {
                return start + beyond;
            }
        }
    }

    /// What repeated [`draw`](Self::draw)s give. The kernel takes the points that lie within their
    /// layer's inner edge, which over 99% do.
    pub fn fill_on(self, kernel: Kernel, stream: &mut Stream, mut out: &mut [f64]) {
        while !out.is_empty() {
            let bytes = stream.peek(8, 8 * (out.len() + out.len() / 32));
            let offered = out.len().min(bytes.len() / 8);
            let mut taken = kernel.inner_points(self.layers(), bytes, &mut out[..offered]);
            stream.consume(8 * taken);
            if taken < offered {
                out[taken] = self.draw(stream);
                taken += 1;
            }
            out = &mut out[taken..];
        }
    }

    /// Fills `out`, and passes each part that is done to `finish` with the index of its start.
    pub fn fill(
        self,
        engine: &mut Engine,
        out: &mut [f64],
        finish: impl Fn(usize, &mut [f64]),
        watch: &mut Watch,
    ) -> Result<()> {
        engine.cryptographic()?;
        for (number, batch) in out.chunks_mut(BATCH).enumerate() {
            match engine {
                Engine::Stream(stream) => self.fill_on(Kernel::active(), stream, batch),
                _ => batch.fill_with(|| self.draw(engine.source())),
            }
            finish(number * BATCH, batch);
            watch.tick(batch.len())?;
        }
        Ok(())
    }
}

/// Fills `out` with normals. Each parameter has one value, or one for each slot.
pub fn normals(
    engine: &mut Engine,
    mean: &[f64],
    sd: &[f64],
    out: &mut [f64],
    watch: &mut Watch,
) -> Result<()> {
    let finish = |start, values: &mut [f64]| {
        adjust(start, values, sd, 1.0, |x, sd| x * sd);
        adjust(start, values, mean, 0.0, |x, mean| x + mean);
    };
    Shape::Normal.fill(engine, out, finish, watch)
}

/// Fills `out` with exponentials. `rate` has one value, or one for each slot.
pub fn exponentials(
    engine: &mut Engine,
    rate: &[f64],
    out: &mut [f64],
    watch: &mut Watch,
) -> Result<()> {
    let finish = |start, values: &mut [f64]| adjust(start, values, rate, 1.0, |x, rate| x / rate);
    Shape::Exponential.fill(engine, out, finish, watch)
}

/// Applies `operation` to each value, which starts at this index, and to its parameter. There is
/// one parameter for all values, or one for each. It does nothing if that one is `neutral`.
fn adjust(
    start: usize,
    values: &mut [f64],
    parameters: &[f64],
    neutral: f64,
    operation: impl Fn(f64, f64) -> f64,
) {
    match *parameters {
        [one] if one == neutral => {}
        [one] => values.iter_mut().for_each(|x| *x = operation(*x, one)),
        _ => (values.iter_mut().zip(&parameters[start..]))
            .for_each(|(x, &each)| *x = operation(*x, each)),
    }
}
