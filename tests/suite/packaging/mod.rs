//! The commands that an installed tristack has. packaging/python/tests has the wheel's own tests.

mod kernel;
mod playground;
