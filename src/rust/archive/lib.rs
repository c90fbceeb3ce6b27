//! Packs the bindings and all that they need into one static library.
//!
//! Cargo starts such a library only when every other crate is finished. Since the bindings are a
//! crate apart, they compile on one processor while the core compiles on another.

use fairdraw_bindings as _;
