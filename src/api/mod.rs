//! The public face of the library.

pub(crate) mod threads;
