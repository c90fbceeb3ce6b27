//! What a `fairdraw_stream *` points to.

use super::ahead::{Ahead, Draw};
use super::status::{Outcome, contained};
use fairdraw_core::generators::Engine;

/// Where a stream came from, and how that stood then.
pub enum Origin {
    /// It was opened, so there is nothing to give it back to.
    Task,
    /// A seed or a key, neither of which moves.
    Fixed,
    /// A generator object with this stored form.
    Object(Vec<u8>),
    /// The hook, whose generator had this stored form.
    Hook(Vec<u8>),
}

/// Values that the header may take, by moving `next` towards `end`.
#[repr(C)]
struct Window<T> {
    next: *const T,
    end: *const T,
}

impl<T> Window<T> {
    fn over(values: &[T]) -> Self {
        let range = values.as_ptr_range();
        Self {
            next: range.start,
            end: range.end,
        }
    }

    fn left(&self) -> usize {
        (self.end.addr() - self.next.addr()) / size_of::<T>()
    }
}

/// The header sees the first three fields. At most one of the windows has anything in it. They are
/// written at every draw, so no two handles share a cache line.
#[repr(C, align(128))]
pub struct Handle {
    /// The stream's next bytes.
    bytes: Window<u8>,
    /// Its next draws, if they are all of the kind that `tag` names.
    ready: Window<u64>,
    tag: u64,
    /// How many bytes the window began with.
    shown: usize,
    ahead: Ahead,
    engine: Engine,
    origin: Origin,
}

impl Handle {
    pub fn new(engine: Engine, origin: Origin) -> Box<Self> {
        let position = match &engine {
            Engine::Stream(stream) => stream.position(),
            _ => 0,
        };
        Box::new(Self {
            bytes: Window::over(&[]),
            ready: Window::over(&[]),
            tag: 0,
            shown: 0,
            ahead: Ahead::new(position),
            engine,
            origin,
        })
    }

    /// Empties the windows, and moves the engine past the bytes that were taken. It gives the
    /// number of draws that were not.
    #[inline(always)]
    fn close_windows(&mut self) -> usize {
        if let Engine::Stream(stream) = &mut self.engine {
            stream.consume(self.shown - self.bytes.left());
        }
        let left = self.ready.left();
        (self.bytes.end, self.ready.end, self.shown) = (self.bytes.next, self.ready.next, 0);
        left
    }

    /// Puts the engine just after what the client has had.
    #[inline(always)]
    fn catch_up(&mut self) {
        let left = self.close_windows();
        if let Engine::Stream(stream) = &mut self.engine {
            self.ahead.stop(stream, left);
        }
    }

    #[inline(always)]
    fn show_bytes(&mut self) {
        if let Engine::Stream(stream) = &mut self.engine {
            self.bytes = Window::over(stream.peek(0, 0));
            self.shown = self.bytes.left();
        }
    }

    /// Runs `body` on the engine.
    #[inline(always)]
    pub fn draw<T>(&mut self, body: impl FnOnce(&mut Engine) -> Outcome<T>) -> Outcome<T> {
        contained(|| {
            self.catch_up();
            let outcome = body(&mut self.engine);
            self.show_bytes();
            outcome
        })
    }

    /// One draw, of a kind that the client may well repeat. `single` makes it alone.
    #[inline(always)]
    pub fn repeatable(
        &mut self,
        draw: Draw,
        single: impl FnOnce(&mut Engine) -> u64,
    ) -> Outcome<u64> {
        contained(|| {
            let left = self.close_windows();
            if let Engine::Stream(stream) = &mut self.engine
                && let Some([first, rest @ ..]) = self.ahead.next(stream, draw, left)
            {
                (self.ready, self.tag) = (Window::over(rest), draw.tag());
                return Ok(*first);
            }
            let value = single(&mut self.engine);
            self.show_bytes();
            Ok(value)
        })
    }

    pub fn into_parts(mut self) -> (Engine, Origin) {
        self.catch_up();
        (self.engine, self.origin)
    }
}
