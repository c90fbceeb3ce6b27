//! The C interface, for other packages.
